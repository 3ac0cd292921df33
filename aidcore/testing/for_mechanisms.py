"""The checks that every mechanism should pass."""

import itertools
import math
import pickle

import numpy as np
from hypothesis import strategies as st

from aidcore.mechanisms.base import Mechanism
from aidcore.mechanisms.description import Description
from aidcore.mechanisms.searching import MechanismLike, as_mechanism
from aidcore.objects import Graph, Object
from aidcore.testing.checking import (
    TOLERANCE,
    Check,
    Property,
    checks_of,
    require,
    require_cells,
    require_close,
    run_all,
)
from aidcore.testing.samples import USUAL, Samples, objects_for

MOST_ENUMERATED = 2**6
"""The sum of 2^-bits is taken over at most this many objects of a shape."""


def _searched(mechanism: Mechanism, obj: Object) -> Description | None:
    return None if 0 in obj.shape else mechanism.search(obj, math.inf)


def _deterministic(mechanism: Mechanism, obj: Object, data: st.DataObject) -> bool:
    first, second = (_searched(mechanism, obj) for _ in range(2))
    require((first and first.bits) == (second and second.bits), "a second search finds other bits")
    return first is not None


def _describes_the_object(mechanism: Mechanism, obj: Object, data: st.DataObject) -> bool:
    if (found := _searched(mechanism, obj)) is None:
        return False
    again = Description(found.program, obj.cells(), len(obj.alphabet), found.mended)
    require_close(found.bits, again.bits, "the description, beside one of the object's own cells,")
    require(0 <= found.program.bits < math.inf, f"the program has {found.program.bits!r} bits")
    rules = found.program.rules()
    require(len(rules) == found.program.variables, "there is not one rule for each variable")
    return True


def _reads_only_earlier_cells(mechanism: Mechanism, obj: Object, data: st.DataObject) -> bool:
    """A program that looks at the cell that it predicts would describe anything in a few bits."""
    if (found := _searched(mechanism, obj)) is None:
        return False
    at = data.draw(st.integers(0, found.mended.size - 1))
    altered = found.mended.copy()
    altered.flat[at:] = (altered.flat[at:] + 1) % len(obj.alphabet)
    before, after = (found.program.expected(each).ravel() for each in (found.mended, altered))
    require_cells(after[: at + 1], before[: at + 1], f"with other cells from {at} on, expected")
    require_cells(after < 0, before < 0, "with other cells, the mask of the starting cells")
    return True


def _predicts(mechanism: Mechanism, obj: Object, data: st.DataObject) -> bool:
    if (found := _searched(mechanism, obj)) is None:
        return False
    short, long = (np.ma.getdata(found.program.predict(found.mended, steps)) for steps in (1, 3))
    require(len(long) == 3, f"a prediction of 3 steps has {len(long)}")
    require_cells(long[:1], short, "the first of 3 steps")
    require(0 <= long.min() <= long.max() < len(obj.alphabet), "it predicts unknown symbols")
    return True


def _survives_pickling(mechanism: Mechanism, obj: Object, data: st.DataObject) -> bool:
    if (found := _searched(mechanism, obj)) is None:
        return False
    clone = pickle.loads(pickle.dumps(found.program))
    require_cells(clone.expected(found.mended), found.program.expected(found.mended), "the copy")
    return True


def _is_a_code(mechanism: Mechanism, obj: Object, data: st.DataObject) -> bool:
    """Kraft's inequality, over the objects that differ from this one in its first few cells."""
    if 0 in obj.shape or isinstance(obj, Graph):
        return False
    cells, symbols = obj.cells().copy(), len(obj.alphabet)
    count = min(cells.size, int(math.log(MOST_ENUMERATED + 0.5, max(symbols, 2))))
    total = 0.0
    for first in itertools.product(range(symbols), repeat=count):
        cells.flat[:count] = first
        found = _searched(mechanism, obj.with_cells(cells))
        total += 0 if found is None else 2**-found.bits
    require(total <= 1 + TOLERANCE, f"2^-bits sums to {total:.4g} over objects of this shape")
    return True


_PROPERTIES: dict[str, Property] = {
    "deterministic": _deterministic,
    "describes-the-object": _describes_the_object,
    "reads-only-earlier-cells": _reads_only_earlier_cells,
    "predicts": _predicts,
    "survives-pickling": _survives_pickling,
}


def mechanism_checks(
    mechanism: MechanismLike, *, examples: int = 100, objects: Samples = None
) -> list[Check]:
    """List the checks for a mechanism, to use as pytest parameters.

    Parameters
    ----------
    mechanism : str, Mechanism or type
        Whatever ``mechanism=`` takes.
    examples : int, optional
        On how many seeded objects each check runs. The sum of 2^-bits takes a tenth of them.
    objects : list or hypothesis strategy, optional
        The objects to explain. By default they are the strings, matrices, space-time diagrams and
        graphs among its `kinds`. Few of those follow a rule, so pass some that do as well.

    Returns
    -------
    list of Check
        Call each one.

    Examples
    --------
    >>> mechanism_checks("recurrence")[-1]
    recurrence: is-a-code
    """
    mechanism = as_mechanism(mechanism)
    samples = objects_for(mechanism.kinds, objects, USUAL)
    checks = checks_of(mechanism, _PROPERTIES, samples, examples)
    return checks + checks_of(mechanism, {"is-a-code": _is_a_code}, samples, examples // 10 + 4)


def check_mechanism(
    mechanism: MechanismLike, *, examples: int = 100, objects: Samples = None
) -> None:
    """Run every check for a mechanism.

    Parameters
    ----------
    mechanism, examples, objects
        As for `mechanism_checks`.

    Raises
    ------
    CheckError
        It lists the checks that fail, each with an object that shows the fault.
    """
    run_all(mechanism_checks(mechanism, examples=examples, objects=objects))
