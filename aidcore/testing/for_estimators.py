"""The checks that every estimator should pass."""

import math
import pickle
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from numbers import Real

import numpy as np
from hypothesis import strategies as st

from aidcore.errors import UnsupportedError
from aidcore.estimation.calling import offers
from aidcore.estimation.estimator import Estimator
from aidcore.objects import Graph, Object, String, as_object
from aidcore.objects.dense import Dense
from aidcore.perturbations import Perturbation
from aidcore.perturbations.edits import Edits
from aidcore.registry.lookup import EstimatorLike, PerturbationLike, as_estimator, as_perturbation
from aidcore.registry.plugins import registry
from aidcore.support.arrays import Floats
from aidcore.support.checks import check_choice
from aidcore.testing import strategies
from aidcore.testing.checking import (
    Check,
    Property,
    checks_of,
    edited,
    require,
    require_close,
    run_all,
    some_positions,
)
from aidcore.testing.samples import USUAL, Samples, objects_for


def _finite(estimator: Estimator, obj: Object, data: st.DataObject) -> None:
    bits: object = estimator.complexity(obj)
    require(isinstance(bits, Real) and math.isfinite(bits), f"{bits!r} is not a finite number")


def _non_negative(estimator: Estimator, obj: Object, data: st.DataObject) -> None:
    bits = estimator.complexity(obj)
    require(bits >= 0, f"{bits!r} is negative")


def _deterministic(estimator: Estimator, obj: Object, data: st.DataObject) -> None:
    first = estimator.complexity(obj)
    require(estimator.complexity(obj) == first, "a second call gives another value")


def _leaves_input_alone(estimator: Estimator, obj: Object, data: st.DataObject) -> None:
    before = obj.cells().copy()
    estimator.complexity(obj)
    if (tracker := estimator.tracker(obj)) is not None:
        tracker.apply(data.draw(strategies.edits(obj)))
    require(np.array_equal(obj.cells(), before), "the object's cells changed")


def _survives_pickling(estimator: Estimator, obj: Object, data: st.DataObject) -> None:
    clone = pickle.loads(pickle.dumps(estimator))
    require_close(clone.complexity(obj), estimator.complexity(obj), "the unpickled copy")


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
        for what, values in (("probe", tracker.probe(candidates)), ("watch", watch(every))):
            for found, bits in zip(values, expected, strict=True):
                require_close(found, bits, what)
        require_close(tracker.complexity, estimator.complexity(obj), "the tracker's complexity")
        kept = data.draw(strategies.edits(obj, max_groups=3))
        for group, found in zip(range(len(kept)), tracker.apply(kept), strict=True):
            obj = _edited(obj, kept, group)
            require_close(found, estimator.complexity(obj), "apply")


def _edited(obj: Object, edits: Edits, group: int) -> Object:
    return obj.with_cells(edited(obj.cells(), edits, [group]))


def _closed_form_equals_recomputation(
    perturbations: Sequence[Perturbation], estimator: Estimator, obj: Object, data: st.DataObject
) -> bool:
    answered = False
    for perturbation in (each for each in perturbations if isinstance(obj, each.kinds)):
        try:
            count = len(perturbation.elements(obj))
        except UnsupportedError:
            continue
        if not count or (values := estimator.closed_form(obj, perturbation)) is None:
            continue
        answered, what = True, f"the closed form for {perturbation}"
        shape = np.shape(values)
        require(shape == (count,), f"{what} has shape {shape}, for {count} elements")
        for position in some_positions(count, data).tolist():
            expected = estimator.complexity(perturbation.apply(obj, np.array([position])))
            require_close(values[position], expected, f"{what}, at element {position},")
    return answered


def _batch_equals_recomputation(estimator: Estimator, obj: Object, data: st.DataObject) -> bool:
    if not isinstance(obj, Dense) or 0 in obj.shape:
        return False
    edits = data.draw(strategies.edits(obj))
    batch = [obj, *(_edited(obj, edits, group) for group in range(len(edits)))]
    values = estimator.batch_complexities(obj, np.stack([each.cells() for each in batch]))
    return _agree(estimator, values, batch, "batch_complexities")


def _windows_equal_recomputation(estimator: Estimator, obj: Object, data: st.DataObject) -> bool:
    if not isinstance(obj, Dense) or 0 in obj.shape:
        return False
    window, step = data.draw(st.integers(1, len(obj))), data.draw(st.integers(1, 5))
    starts = range(0, len(obj) - window + 1, step)
    windows = [obj.take(range(start, start + window)) for start in starts]
    values = estimator.window_complexities(obj, window, step)
    return _agree(estimator, values, windows, f"window_complexities({window=}, {step=})")


def _splits_equal_recomputation(estimator: Estimator, obj: Object, data: st.DataObject) -> bool:
    if not isinstance(obj, String) or not len(obj):
        return False
    labels = st.lists(st.integers(0, 2), min_size=len(obj), max_size=len(obj))
    contexts, column = np.array(data.draw(labels)), np.array(data.draw(labels), dtype=np.uint8)
    if (values := estimator.split_complexities(obj, contexts, column[None])) is None:
        return False
    keys = 3 * contexts + column
    expected = sum(estimator.complexity(obj.take(keys == key)) for key in np.unique(keys))
    require_close(values[0], expected, "split_complexities")
    return True


def _array_equals_recomputation(estimator: Estimator, obj: Object, data: st.DataObject) -> bool:
    if not isinstance(obj, Dense) or 0 in obj.shape:
        return False
    array = obj.cells().astype(data.draw(st.sampled_from([np.int64, np.uint8, np.uint16])))
    if (value := estimator.array_complexity(array)) is None:
        return False
    require_close(value, estimator.complexity(as_object(array)), "array_complexity")
    return True


def _list_equals_recomputation(estimator: Estimator, obj: Object, data: st.DataObject) -> bool:
    if not isinstance(obj, Dense):
        return False
    array = obj.cells().astype(data.draw(st.sampled_from([np.int64, np.uint8, np.uint16])))
    arrays = [array, array[::-1]]
    values = estimator.list_complexities(arrays)
    return _agree(estimator, values, list(map(as_object, arrays)), "list_complexities")


def _agree(
    estimator: Estimator, values: Floats | None, objects: Sequence[Object], what: str
) -> bool:
    """Compare what a shortcut gave for some objects. False if it declined."""
    if values is None:
        return False
    shape = np.shape(values)
    require(shape == (len(objects),), f"{what} has shape {shape}, for {len(objects)} objects")
    for found, obj in zip(values, objects, strict=True):
        require_close(found, estimator.complexity(obj), what)
    return True


def _complement(obj: Object, data: st.DataObject) -> Object:
    return obj.with_cells(1 - obj.cells()) if len(obj.alphabet) == 2 else obj


def _reverse(obj: Object, data: st.DataObject) -> Object:
    return obj.with_cells(obj.cells()[::-1]) if isinstance(obj, String) else obj


def _transpose(obj: Object, data: st.DataObject) -> Object:
    return obj.with_cells(obj.cells().T)


def _relabel(obj: Object, data: st.DataObject) -> Object:
    return obj.take(data.draw(st.permutations(range(obj.size)))) if isinstance(obj, Graph) else obj


def _invariance(transform: Callable[[Object, st.DataObject], Object]) -> Property:
    def holds(estimator: Estimator, obj: Object, data: st.DataObject) -> None:
        changed = transform(obj, data)
        require_close(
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


def estimator_checks(
    estimator: EstimatorLike,
    *,
    examples: int = 100,
    objects: Samples = None,
    perturbations: Iterable[PerturbationLike] = (),
) -> list[Check]:
    """List the checks for an estimator, to use as pytest parameters.

    What it declares selects further checks: `array_complexity`, `closed_form`,
    `batch_complexities`, `list_complexities`, `window_complexities`, `split_complexities`, and each
    of its `invariances`.

    Parameters
    ----------
    estimator : str, Estimator, type or callable
        Whatever ``estimator=`` takes.
    examples : int, optional
        On how many seeded objects each check runs.
    objects : list or hypothesis strategy, optional
        The objects to value. By default they are the strings, matrices, space-time diagrams and
        graphs among its `kinds`, and any other class that it names; see `object_checks`.
    perturbations : iterable, optional
        Perturbations on which to try its closed form, beside the registered ones.

    Returns
    -------
    list of Check
        Call each one.

    Examples
    --------
    >>> estimator_checks("entropy")[0]
    entropy: finite
    """
    estimator, properties = as_estimator(estimator), dict(_PROPERTIES)
    if offers(estimator, "closed_form"):
        tried = [as_perturbation(it) for it in (*registry().named("perturbation"), *perturbations)]
        holds = partial(_closed_form_equals_recomputation, tried)
        properties["closed-form-equals-recomputation"] = holds
    for shortcut, name, check in (
        ("array_complexity", "array-equals-recomputation", _array_equals_recomputation),
        ("batch_complexities", "batch-equals-recomputation", _batch_equals_recomputation),
        ("list_complexities", "list-equals-recomputation", _list_equals_recomputation),
        ("window_complexities", "windows-equal-recomputation", _windows_equal_recomputation),
        ("split_complexities", "splits-equal-recomputation", _splits_equal_recomputation),
    ):
        if offers(estimator, shortcut):
            properties[name] = check
    for name in estimator.invariances:
        transform = _INVARIANCES[check_choice("invariance", name, _INVARIANCES)]
        properties[f"invariant-under-{name}"] = _invariance(transform)
    return checks_of(estimator, properties, objects_for(estimator.kinds, objects, USUAL), examples)


def check_estimator(
    estimator: EstimatorLike,
    *,
    examples: int = 100,
    objects: Samples = None,
    perturbations: Iterable[PerturbationLike] = (),
) -> None:
    """Run every check for an estimator.

    Parameters
    ----------
    estimator : str, Estimator, type or callable
        Whatever ``estimator=`` takes.
    examples : int, optional
        On how many seeded objects each check runs.
    objects : list or hypothesis strategy, optional
        The objects to value. By default they are the strings, matrices, space-time diagrams and
        graphs among its `kinds`, and any other class that it names; see `object_checks`.
    perturbations : iterable, optional
        Perturbations on which to try its closed form, beside the registered ones.

    Raises
    ------
    CheckError
        It lists the checks that fail, each with an object that shows the fault.
    """
    run_all(
        estimator_checks(estimator, examples=examples, objects=objects, perturbations=perturbations)
    )
