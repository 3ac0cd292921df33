"""The complexity of perturbed objects, and so the information value of their elements.

This is the one place that chooses among three ways to find it, which all give the same values:

1. The estimator's closed form values all the elements at once.
2. Or the estimator's tracker follows the cell edits that the perturbation plans.
3. Or each perturbed object is made and estimated afresh, which always works.
"""

from collections.abc import Sequence
from itertools import chain, pairwise

import numpy as np

from aidcore.errors import PluginError
from aidcore.estimation.calling import (
    complexity_of,
    finite,
    finite_values,
    reporting_estimator_errors,
    tracker_of,
)
from aidcore.estimation.estimator import Estimator
from aidcore.estimation.tracker import Tracker
from aidcore.objects import Object
from aidcore.perturbations.base import Perturbation, pick, spans
from aidcore.perturbations.edits import Edits, Plan
from aidcore.runtime.parallel import run_parallel
from aidcore.runtime.progress import progress_task
from aidcore.support.arrays import Floats, Integers

_TASKS = 128
"""Recomputation is cut into about this many tasks, for even shares and a smooth progress bar."""


def information_values(
    obj: Object, perturbation: Perturbation, estimator: Estimator, jobs: int | None
) -> tuple[float, Floats]:
    """The complexity of `obj`, and by how much it falls when each element is perturbed."""
    baseline = complexity_of(estimator, obj)
    return baseline, baseline - perturbed_complexities(obj, perturbation, estimator, jobs)


def perturbed_complexities(
    obj: Object, perturbation: Perturbation, estimator: Estimator, jobs: int | None = None
) -> Floats:
    """The complexity of `obj` perturbed at each element in turn."""
    quick = _without_recomputing(obj, perturbation, estimator)
    if quick is not None:
        return quick
    each_alone = np.arange(len(perturbation.elements(obj)))[:, None]
    return recomputed(obj, perturbation, estimator, each_alone, jobs)


def set_complexities(
    obj: Object, perturbation: Perturbation, estimator: Estimator, sets: Integers, jobs: int | None
) -> Floats:
    """The complexity of `obj` perturbed at each row of ascending element positions."""
    quick = _sets_without_recomputing(obj, perturbation, estimator, sets) if len(sets) > 1 else None
    return recomputed(obj, perturbation, estimator, sets, jobs) if quick is None else quick


def track_in_place(
    obj: Object, perturbation: Perturbation, estimator: Estimator
) -> tuple[Tracker, Edits] | None:
    """A tracker at `obj` and a group of edits per element, if each element edits `obj` itself."""
    plan = perturbation.plan(obj) if len(perturbation.elements(obj)) else None
    if plan is None or not edits_in_place(plan, obj):
        return None
    tracker = tracker_of(estimator, obj)
    return None if tracker is None else (tracker, Edits.concatenate(list(plan.batches)))


def edits_in_place(plan: Plan, obj: Object) -> bool:
    """Whether every group applies to `obj` as it is, so that groups can be combined."""
    return plan.start is obj and not plan.walk


def _without_recomputing(
    obj: Object, perturbation: Perturbation, estimator: Estimator
) -> Floats | None:
    elements = perturbation.elements(obj)
    if not len(elements):
        return np.empty(0)
    with reporting_estimator_errors(estimator):
        values = estimator.closed_form(obj, perturbation)
    if values is None:
        values = _tracked(obj, perturbation, estimator, len(elements))
    if values is None:
        return None
    return finite_values(estimator, values, len(elements), elements.__getitem__)


def _tracked(
    obj: Object, perturbation: Perturbation, estimator: Estimator, count: int
) -> Floats | None:
    plan = perturbation.plan(obj)
    tracker = None if plan is None else tracker_of(estimator, plan.start)
    if plan is None or tracker is None:
        return None
    parts = []
    with progress_task(f"{perturbation} spectrum", count) as advance:
        for batch in plan.batches:
            with reporting_estimator_errors(estimator):
                parts.append(tracker.apply(batch) if plan.walk else tracker.probe(batch))
            advance(len(batch))
    return np.concatenate(parts)


def _sets_without_recomputing(
    obj: Object, perturbation: Perturbation, estimator: Estimator, sets: Integers
) -> Floats | None:
    if sets.shape[1] == 1:
        singles = _without_recomputing(obj, perturbation, estimator)
        return None if singles is None else singles[sets[:, 0]]
    tracked = track_in_place(obj, perturbation, estimator)
    if tracked is None or _writes_conflict(tracked[1]):
        consumes = perturbation.consumes
        return _by_last_member(obj, perturbation, estimator, sets) if consumes else None
    (tracker, edits), parts = tracked, []
    with progress_task("sets", len(sets)) as advance, reporting_estimator_errors(estimator):
        for rows in spans(len(sets), 2 * sets.shape[1]):
            parts.append(tracker.probe(edits.take(sets[rows])))
            advance(len(rows))
    elements = perturbation.elements(obj)
    values = np.concatenate(parts)
    return finite_values(estimator, values, len(sets), lambda at: pick(elements, sets[at]))


def _by_last_member(
    obj: Object, perturbation: Perturbation, estimator: Estimator, sets: Integers
) -> Floats | None:
    """Sets that differ only in their last member share one spectrum."""
    changes = np.flatnonzero((sets[1:, :-1] != sets[:-1, :-1]).any(axis=1)) + 1
    parts = []
    with progress_task("sets", len(sets)) as advance:
        for start, stop in pairwise([0, *changes, len(sets)]):
            shared = sets[start, :-1]
            rest = _without_recomputing(perturbation.apply(obj, shared), perturbation, estimator)
            if rest is None:
                return None
            parts.append(rest[sets[start:stop, -1] - len(shared)])
            advance(stop - start)
    return np.concatenate(parts)


def _writes_conflict(edits: Edits) -> bool:
    """Whether two writes give one cell different values, so that their order would matter."""
    order = np.lexsort((edits.rows, edits.columns))
    rows, columns, values = (
        np.diff(each[order]) for each in (edits.rows, edits.columns, edits.values)
    )
    return bool(((rows == 0) & (columns == 0) & (values != 0)).any())


def recomputed(
    obj: Object,
    perturbation: Perturbation,
    estimator: Estimator,
    sets: Integers,
    jobs: int | None = None,
) -> Floats:
    """The complexity of `obj` perturbed at each row of element positions."""
    step = max(1, min(len(sets) // _TASKS, 256))
    tasks = (
        (obj, perturbation, estimator, sets[start : start + step])
        for start in range(0, len(sets), step)
    )
    parts = []
    with progress_task(f"{perturbation} spectrum under {estimator}", len(sets)) as advance:
        for part in run_parallel(_recompute, tasks, jobs=jobs):
            parts.append(part)
            advance(len(part))
    return np.fromiter(chain.from_iterable(parts), np.float64, len(sets))


def _recompute(
    obj: Object, perturbation: Perturbation, estimator: Estimator, sets: Sequence[Integers]
) -> list[float]:
    complexities = []
    for chosen in sets:
        perturbed = perturbation.apply(obj, chosen)
        if not isinstance(perturbed, Object):
            raise PluginError(
                f"The perturbation {perturbation} gave {type(perturbed).__name__}. Its apply must "
                "return an Object, as obj.with_cells(cells) does."
            )
        try:
            complexities.append(finite(estimator.complexity(perturbed)))
        except Exception:
            labels = ", ".join(map(repr, pick(perturbation.elements(obj), chosen)))
            with reporting_estimator_errors(estimator, f" at the element {labels}"):
                raise
    return complexities
