"""Small named checks that every estimator should pass."""

from __future__ import annotations

import math
import pickle
from collections.abc import Callable
from dataclasses import dataclass
from numbers import Real

import numpy as np
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from aidcore.errors import AidError, UnsupportedError
from aidcore.estimation.edits import Edits
from aidcore.estimation.estimator import Estimator
from aidcore.objects import Graph, Matrix, Object, SpaceTime, String
from aidcore.registry.lookup import EstimatorLike, as_estimator
from aidcore.support.checks import check_choice, check_count
from aidcore.testing import strategies

TOLERANCE = 1e-9

Property = Callable[[Estimator, Object, st.DataObject], None]


class CheckError(AidError, AssertionError):
    """An estimator that fails a check."""


def _require(condition: bool, problem: str) -> None:
    if not condition:
        raise CheckError(problem)


def _require_equal(found: float, expected: float, what: str) -> None:
    close = math.isclose(found, expected, rel_tol=1e-12, abs_tol=TOLERANCE)
    _require(close, f"{what} gives {float(found)!r}, not {float(expected)!r}")


def _finite(estimator: Estimator, obj: Object, data: st.DataObject) -> None:
    bits: object = estimator.complexity(obj)
    _require(isinstance(bits, Real) and math.isfinite(bits), f"{bits!r} is not a finite number")


def _non_negative(estimator: Estimator, obj: Object, data: st.DataObject) -> None:
    bits = estimator.complexity(obj)
    _require(bits >= 0, f"{bits!r} is negative")


def _deterministic(estimator: Estimator, obj: Object, data: st.DataObject) -> None:
    first = estimator.complexity(obj)
    _require(estimator.complexity(obj) == first, "a second call gives another value")


def _leaves_input_alone(estimator: Estimator, obj: Object, data: st.DataObject) -> None:
    before = obj.cells().copy()
    estimator.complexity(obj)
    if (tracker := estimator.tracker(obj)) is not None:
        tracker.apply(data.draw(strategies.edits(obj)))
    _require(np.array_equal(obj.cells(), before), "the object's cells changed")


def _survives_pickling(estimator: Estimator, obj: Object, data: st.DataObject) -> None:
    clone = pickle.loads(pickle.dumps(estimator))
    _require_equal(clone.complexity(obj), estimator.complexity(obj), "the unpickled copy")


def _tracker_equals_recomputation(estimator: Estimator, obj: Object, data: st.DataObject) -> None:
    tracker = estimator.tracker(obj)
    if tracker is None:
        return
    candidates = data.draw(strategies.edits(obj))
    watch, every = tracker.watch(candidates), np.arange(len(candidates))
    for _ in range(3):
        expected = [
            estimator.complexity(_edited(obj, candidates, group)) for group in every.tolist()
        ]
        for method, values in (("probe", tracker.probe(candidates)), ("watch", watch(every))):
            for found, bits in zip(values, expected, strict=True):
                _require_equal(found, bits, method)
        _require_equal(tracker.complexity, estimator.complexity(obj), "the tracker's complexity")
        kept = data.draw(strategies.edits(obj, max_groups=3))
        for group, found in zip(range(len(kept)), tracker.apply(kept), strict=True):
            obj = _edited(obj, kept, group)
            _require_equal(found, estimator.complexity(obj), "apply")


def _edited(obj: Object, edits: Edits, group: int) -> Object:
    cells = obj.cells().copy()
    for at in range(edits.offsets[group], edits.offsets[group + 1]):
        np.atleast_2d(cells)[edits.rows[at], edits.columns[at]] = edits.values[at]
    return obj.with_cells(cells)


def _complement(obj: Object, data: st.DataObject) -> Object:
    return obj.with_cells(1 - obj.cells()) if len(obj.alphabet) == 2 else obj


def _reverse(obj: Object, data: st.DataObject) -> Object:
    return obj.with_cells(obj.cells()[::-1]) if isinstance(obj, String) else obj


def _transpose(obj: Object, data: st.DataObject) -> Object:
    return obj.with_cells(obj.cells().T)


def _relabel(obj: Object, data: st.DataObject) -> Object:
    return obj.take(data.draw(st.permutations(range(obj.size)))) if isinstance(obj, Graph) else obj


def _invariance(change: Callable[[Object, st.DataObject], Object]) -> Property:
    def holds(estimator: Estimator, obj: Object, data: st.DataObject) -> None:
        changed = change(obj, data)
        _require_equal(
            estimator.complexity(changed), estimator.complexity(obj), "the changed object"
        )

    return holds


_PROPERTIES: dict[str, Property] = {
    "finite": _finite,
    "non-negative": _non_negative,
    "deterministic": _deterministic,
    "leaves-input-alone": _leaves_input_alone,
    "survives-pickling": _survives_pickling,
    "tracker-equals-recomputation": _tracker_equals_recomputation,
}
_INVARIANCES = {
    "complement": _complement,
    "reverse": _reverse,
    "transpose": _transpose,
    "relabel": _relabel,
}


@dataclass(frozen=True)
class Check:
    """One check of one estimator. Calling it raises CheckError if it fails."""

    name: str
    estimator: Estimator
    _holds: Property
    _examples: int

    def __call__(self) -> None:
        accepted = False
        failure: list[str] = []

        @settings(
            max_examples=self._examples,
            derandomize=True,
            database=None,
            deadline=None,
            report_multiple_bugs=False,
            suppress_health_check=list(HealthCheck),
        )
        @given(_objects_for(self.estimator), st.data())
        def search(obj: Object, data: st.DataObject) -> None:
            nonlocal accepted
            shown = f"{type(obj).__name__}({obj.to_numpy().tolist()})"
            try:
                self._holds(self.estimator, obj, data)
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
        _require(
            accepted, f"{self} fails: it refuses every object. Declare what it takes in kinds."
        )

    def __repr__(self) -> str:
        return f"{self.estimator}: {self.name}"


def _objects_for(estimator: Estimator) -> st.SearchStrategy[Object]:
    by_kind: dict[type[Object], st.SearchStrategy[Object]] = {
        String: strategies.strings(),
        Matrix: strategies.matrices(),
        SpaceTime: strategies.spacetimes(),
        Graph: strategies.graphs(),
    }
    return st.one_of([each for kind, each in by_kind.items() if issubclass(kind, estimator.kinds)])


def estimator_checks(estimator: EstimatorLike, *, examples: int = 100) -> list[Check]:
    """The checks for an estimator, each on `examples` seeded objects, as pytest parameters.

    >>> estimator_checks("entropy")[0]
    entropy: finite
    """
    method, count = as_estimator(estimator), check_count("examples", examples, least=1)
    properties = dict(_PROPERTIES)
    for name in method.invariances:
        change = _INVARIANCES[check_choice("invariance", name, _INVARIANCES)]
        properties[f"invariant-under-{name}"] = _invariance(change)
    return [Check(name, method, holds, count) for name, holds in properties.items()]


def check_estimator(estimator: EstimatorLike, *, examples: int = 100) -> None:
    """Run every check, and raise one CheckError that lists those that fail."""
    failures = []
    for check in estimator_checks(estimator, examples=examples):
        try:
            check()
        except CheckError as error:
            failures.append(str(error))
    _require(not failures, "\n".join(failures))
