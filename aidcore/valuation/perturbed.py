"""Complexities of an object and of its perturbations: by tracker, or else by recomputation."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from typing import Any

import numpy as np

from aidcore.errors import AidError, EstimatorError
from aidcore.estimation.estimator import Estimator, Tracker
from aidcore.objects import Object
from aidcore.perturbations import Perturbation
from aidcore.perturbations.base import pick
from aidcore.runtime.parallel import check_jobs, run_parallel
from aidcore.runtime.progress import progress_task
from aidcore.support.arrays import Floats, Integers

_TASKS = 128
"""Recomputation is cut into about this many tasks, for even shares and a smooth progress bar."""


@contextmanager
def reporting_estimator_errors(estimator: Estimator, where: str = "") -> Iterator[None]:
    """Put the estimator's name, and the place, on whatever goes wrong in it."""
    try:
        yield
    except AidError as error:
        if not where:
            raise
        error.args = (f"{estimator}{where}: {error}",)
        raise
    except Exception as error:
        raise EstimatorError(
            f"The estimator {estimator} failed{where} ({type(error).__name__}: {error}). "
            "Mend it or choose another."
        ) from error


def finite(value: Any) -> float:
    if isinstance(value, str | bytes) or value is None or not math.isfinite(value):
        raise ValueError(f"it returned {value!r}, not a finite number of bits")
    return float(value)


def measure(estimator: Estimator, obj: Object) -> float:
    """The complexity of `obj`, checked."""
    with reporting_estimator_errors(estimator):
        return finite(estimator.complexity(obj))


def tracker_of(estimator: Estimator, obj: Object) -> Tracker | None:
    with reporting_estimator_errors(estimator):
        return estimator.tracker(obj)


def checked(estimator: Estimator, values: Any, count: int, label: Any) -> Floats:
    """What a tracker returned for `count` groups; `label` names the element at a position."""
    array = np.asarray(values, dtype=np.float64)
    if array.shape != (count,):
        with reporting_estimator_errors(estimator):
            raise ValueError(f"its tracker returned shape {array.shape} for {count} groups")
    if not np.isfinite(array).all():
        first = int(np.argmin(np.isfinite(array)))
        with reporting_estimator_errors(estimator, f" at the element {label(first)!r}"):
            finite(float(array[first]))
    return array


def perturbed_complexities(
    obj: Object, perturbation: Perturbation, estimator: Estimator, jobs: int | None = None
) -> Floats:
    """The complexity of `obj` perturbed at each element in turn."""
    check_jobs(jobs)
    elements = perturbation.elements(obj)
    plan = perturbation.plan(obj) if len(elements) else None
    tracker = None if plan is None else tracker_of(estimator, plan.start)
    if plan is None or tracker is None:
        return recomputed(obj, perturbation, estimator, np.arange(len(elements))[:, None], jobs)
    parts = []
    with progress_task(f"{perturbation} spectrum", len(elements)) as advance:
        for batch in plan.batches:
            with reporting_estimator_errors(estimator):
                parts.append(tracker.apply(batch) if plan.walk else tracker.probe(batch))
            advance(len(batch))
    return checked(estimator, np.concatenate(parts), len(elements), elements.__getitem__)


def recomputed(
    obj: Object,
    perturbation: Perturbation,
    estimator: Estimator,
    sets: Integers,
    jobs: int | None = None,
) -> Floats:
    """The complexity of `obj` perturbed at each row of element positions, each from scratch."""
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
        try:
            complexities.append(finite(estimator.complexity(perturbed)))
        except Exception:
            labels = ", ".join(map(repr, pick(perturbation.elements(obj), chosen)))
            with reporting_estimator_errors(estimator, f" at the element {labels}"):
                raise
    return complexities
