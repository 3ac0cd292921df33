"""Running small named checks on many objects, and wording their failures."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from aidcore.errors import AidError, PluginWarning, UnsupportedError
from aidcore.objects import Object
from aidcore.perturbations.edits import Edits
from aidcore.support.arrays import Array, Integers
from aidcore.support.checks import check_count

TOLERANCE = 1e-9
MOST_ELEMENTS = 24
"""How many elements of one object are perturbed one by one."""

Property = Callable[[Any, Object, st.DataObject], bool | None]
"""It raises if the subject fails on the object, and returns False if there was nothing to test."""


class CheckError(AidError, AssertionError):
    """An estimator, perturbation or kind of object that fails a check."""


@dataclass(frozen=True)
class Check:
    """One check of one estimator, perturbation or kind of object. Call it to run it.

    Attributes
    ----------
    name : str
        What must hold, such as "finite".
    subject : Estimator, Perturbation or str
        What is checked. A kind of object goes by its name.
    """

    name: str
    subject: Any
    _holds: Property
    _objects: st.SearchStrategy[Object]
    _examples: int

    @property
    def estimator(self) -> Any:
        """The `subject`, in a check of an estimator."""
        return self.subject

    def __call__(self) -> None:
        """Raise CheckError, with the simplest failing object, unless the check holds."""
        accepted = tested = False
        failure: list[str] = []

        @settings(
            max_examples=self._examples,
            derandomize=True,
            database=None,
            deadline=None,
            report_multiple_bugs=False,
            suppress_health_check=list(HealthCheck),
        )
        @given(self._objects, st.data())
        def search(obj: Object, data: st.DataObject) -> None:
            nonlocal accepted, tested
            shown = _shown(obj)
            try:
                tested |= self._holds(self.subject, obj, data) is not False
            except UnsupportedError:
                return
            except Exception as error:
                failure[:] = [f"on {shown}: {type(error).__name__}: {error}"]
                raise
            accepted |= 0 not in obj.shape

        try:
            search()
        except Exception as error:
            raise CheckError(f"{self} fails {failure[0] if failure else error}") from error
        require(
            accepted,
            f"{self} fails: it refuses every object. Declare what it takes in kinds, or pass "
            "objects= that suit it.",
        )
        if not tested:
            message = f"{self} found nothing to test. Pass objects or perturbations that reach it."
            warnings.warn(message, PluginWarning, stacklevel=2)

    def __repr__(self) -> str:
        return f"{self.subject}: {self.name}"


def _shown(obj: Object) -> str:
    try:
        return f"{type(obj).__name__}({obj.to_numpy().tolist()})"
    except Exception:  # the conversion may be the very thing that is faulty
        return f"a {type(obj).__name__}"


def checks_of(
    subject: Any,
    properties: Mapping[str, Property],
    objects: st.SearchStrategy[Object],
    examples: int,
) -> list[Check]:
    count = check_count("examples", examples, least=1)
    return [Check(name, subject, holds, objects, count) for name, holds in properties.items()]


def run_all(checks: Iterable[Check]) -> None:
    """Raise one CheckError that lists the checks that fail."""
    failures = []
    for check in checks:
        try:
            check()
        except CheckError as error:
            failures.append(str(error))
    require(not failures, "\n".join(failures))


def require(condition: object, problem: str) -> None:
    if not condition:
        raise CheckError(problem)


def require_close(found: float, expected: float, what: str) -> None:
    close = math.isclose(found, expected, rel_tol=1e-12, abs_tol=TOLERANCE)
    require(close, f"{what} gives {float(found)!r}, not {float(expected)!r}")


def require_cells(found: Array, expected: Array, what: str) -> None:
    if not np.array_equal(found, expected):
        raise CheckError(f"{what} gives {found.tolist()}, not {expected.tolist()}")


def edited(cells: Array, edits: Edits, groups: Iterable[int]) -> Array:
    """A copy of `cells` with the writes of these groups made in order."""
    table = cells.reshape(math.prod(cells.shape[:-1]), cells.shape[-1]).copy()
    for group in groups:
        for at in range(edits.offsets[group], edits.offsets[group + 1]):
            place = int(edits.rows[at]), int(edits.columns[at])
            is_inside = 0 <= place[0] < table.shape[0] and 0 <= place[1] < table.shape[1]
            require(is_inside, f"a write to {place} lies outside rows and columns {table.shape}")
            table[place] = edits.values[at]
    return table.reshape(cells.shape)


def some_positions(count: int, data: st.DataObject) -> Integers:
    """All the positions below `count`, or if they are many the two ends and some between."""
    if count <= MOST_ELEMENTS:
        return np.arange(count)
    generator = np.random.default_rng(data.draw(st.integers(0, 2**32)))
    return np.unique([0, count - 1, *generator.integers(count, size=MOST_ELEMENTS - 2)])
