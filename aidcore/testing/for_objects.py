"""The checks that every kind of object should pass."""

import math
import pickle
from collections.abc import Hashable
from functools import cached_property
from numbers import Integral
from typing import Any

import numpy as np
from hypothesis import strategies as st

from aidcore.errors import OptionError
from aidcore.objects import Object
from aidcore.objects.array_input import is_instance
from aidcore.registry.lookup import as_perturbation
from aidcore.support.arrays import Array
from aidcore.testing import strategies
from aidcore.testing.checking import (
    Check,
    Property,
    checks_of,
    edited,
    require,
    require_cells,
    run_all,
)
from aidcore.testing.samples import Samples, objects_for


def _other_cells(obj: Object, data: st.DataObject) -> Array:
    edits = data.draw(strategies.edits(obj))
    return edited(obj.cells(), edits, range(len(edits)))


def _require_detached(obj: Object, array: Array, problem: str) -> None:
    """Writing to `array`, if that is possible at all, must leave `obj` as it is."""
    if array.flags.writeable:
        before, saved = obj.cells().copy(), array.copy()
        array[...] = array == 0
        is_unchanged = np.array_equal(obj.cells(), before)
        array[...] = saved
        require(is_unchanged, problem)


def _cells_fit_the_shape(kind: str, obj: Object, data: st.DataObject) -> None:
    require(isinstance(obj.shape, tuple) and obj.shape, f"shape is {obj.shape!r}, not a tuple")
    require(obj.cells().shape == obj.shape, f"cells have {obj.cells().shape}, not {obj.shape}")


def _cells_fit_the_alphabet(kind: str, obj: Object, data: st.DataObject) -> None:
    alphabet, cells = obj.alphabet, obj.cells()
    is_sound = isinstance(alphabet, tuple) and 0 < len(set(alphabet)) == len(alphabet)
    require(is_sound, f"the alphabet {alphabet!r} is no tuple of distinct symbols")
    require(cells.dtype.kind in "iu", f"cells are {cells.dtype}, not integers")
    require(np.isin(cells, range(len(alphabet))).all(), "a cell is no position in the alphabet")


def _has_a_size(kind: str, obj: Object, data: st.DataObject) -> None:
    size: object = obj.size
    require(isinstance(size, Integral) and int(size) >= 0, f"size is {size!r}, not a count")
    require(0 <= obj.bits < math.inf, f"bits is {obj.bits!r}")


def _immutable(kind: str, obj: Object, data: st.DataObject) -> None:
    _require_detached(obj, obj.cells(), "writing to cells() changes the object")
    before, cells = obj.cells().copy(), _other_cells(obj, data)
    other = obj.with_cells(cells)
    require(np.array_equal(obj.cells(), before), "with_cells changes the object itself")
    require(cells.flags.writeable, "with_cells makes the caller's array read-only")
    _require_detached(other, cells, "with_cells shares memory with the caller's array")


def _with_cells_holds_them(kind: str, obj: Object, data: st.DataObject) -> None:
    cells = _other_cells(obj, data)
    for wanted in (cells, np.zeros_like(cells)):
        other = obj.with_cells(wanted.copy())
        require(type(other) is type(obj), f"with_cells gives a {type(other).__name__}")
        require(other.alphabet == obj.alphabet, f"the alphabet becomes {other.alphabet}")
        require_cells(other.cells(), wanted, "with_cells")


def _with_cells_keeps_state(kind: str, obj: Object, data: st.DataObject) -> None:
    other = obj.with_cells(obj.cells().copy())
    for name, value in vars(obj).items():
        if not isinstance(getattr(type(obj), name, None), cached_property):
            is_kept = hasattr(other, name) and _alike(getattr(other, name), value)
            require(is_kept, f"with_cells does not keep {name} = {value!r}")


def _alike(one: Any, other: Any) -> bool:
    """Equality that looks into arrays, and passes what can only be compared by identity."""
    has_equality = any("__eq__" in vars(base) for base in type(one).__mro__[:-1])
    if one is other or (type(one) is type(other) and not has_equality):
        return True
    if is_instance(one, "pandas", "DataFrame", "Series", "Index"):
        return bool(one.equals(other))
    try:
        np.testing.assert_equal(one, other)
    except AssertionError:
        return False
    return True


def _converts_to_numpy(kind: str, obj: Object, data: st.DataObject) -> None:
    array: Any = obj.to_numpy()
    is_sound = isinstance(array, np.ndarray) and array.dtype.kind in "iu"
    require(is_sound, "to_numpy gives no integer array")
    require(array.flags.writeable, "to_numpy gives a read-only array, not a new one")
    _require_detached(obj, array, "to_numpy shares memory with the object")


def _equality_follows_cells(kind: str, obj: Object, data: st.DataObject) -> None:
    same, cells = obj.with_cells(obj.cells().copy()), _other_cells(obj, data)
    if not np.array_equal(cells, obj.cells()):
        require(obj.with_cells(cells) != obj, "it equals an object with other cells")
    if same == obj and isinstance(obj, Hashable):
        require(hash(same) == hash(obj), "equal objects have different hashes")


def _survives_pickling(kind: str, obj: Object, data: st.DataObject) -> None:
    clone = pickle.loads(pickle.dumps(obj))
    require(clone.alphabet == obj.alphabet, "the unpickled copy has another alphabet")
    require_cells(clone.cells(), obj.cells(), "the unpickled copy")


def _default_perturbation_applies(kind: str, obj: Object, data: st.DataObject) -> None:
    perturbation = as_perturbation(obj.default_perturbation)
    require(isinstance(obj, perturbation.kinds), f"{perturbation} does not take this kind")


_PROPERTIES: dict[str, Property] = {
    "cells-fit-the-shape": _cells_fit_the_shape,
    "cells-fit-the-alphabet": _cells_fit_the_alphabet,
    "has-a-size": _has_a_size,
    "immutable": _immutable,
    "with-cells-holds-them": _with_cells_holds_them,
    "with-cells-keeps-state": _with_cells_keeps_state,
    "converts-to-numpy": _converts_to_numpy,
    "equality-follows-cells": _equality_follows_cells,
    "survives-pickling": _survives_pickling,
    "default-perturbation-applies": _default_perturbation_applies,
}


def object_checks(
    kind: type[Object] | Object, *, examples: int = 100, objects: Samples = None
) -> list[Check]:
    """List the checks for a kind of object, to use as pytest parameters.

    Parameters
    ----------
    kind : type or Object
        A subclass of Object, or one object to check.
    examples : int, optional
        On how many seeded objects each check runs.
    objects : list or hypothesis strategy, optional
        The objects to check. By default the constructor is given 0/1 arrays, of three dimensions
        if it takes them. Pass your own if it has further arguments, with values other than the
        defaults, so that losing them shows.

    Returns
    -------
    list of Check
        Call each one.

    Examples
    --------
    >>> import aidcore as aid
    >>> object_checks(aid.String)[0]
    String: cells-fit-the-shape
    """
    if isinstance(kind, Object):
        kind, objects = type(kind), [kind] if objects is None else objects
    if not isinstance(kind, type) or not issubclass(kind, Object):
        raise OptionError(f"kind must be a subclass of Object, or one such object, not {kind!r}.")
    return checks_of(kind.__name__, _PROPERTIES, objects_for((kind,), objects, {}), examples)


def check_object(
    kind: type[Object] | Object, *, examples: int = 100, objects: Samples = None
) -> None:
    """Run every check for a kind of object.

    Parameters
    ----------
    kind : type or Object
        A subclass of Object, or one object to check.
    examples : int, optional
        On how many seeded objects each check runs.
    objects : list or hypothesis strategy, optional
        The objects to check; see `object_checks`.

    Raises
    ------
    CheckError
        It lists the checks that fail, each with an object that shows the fault.
    """
    run_all(object_checks(kind, examples=examples, objects=objects))
