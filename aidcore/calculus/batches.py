"""Estimating groups of objects: in one call where the estimator offers that, else one by one."""

from collections.abc import Iterable, Mapping
from itertools import takewhile
from typing import Any, NamedTuple

import numpy as np

from aidcore.calculus.complexity import bounds_of, complexity, placed_between
from aidcore.calculus.grouping import Group
from aidcore.errors import AidError
from aidcore.estimation.calling import offers, shortcut_values
from aidcore.estimation.estimator import Estimator
from aidcore.runtime.parallel import run_parallel
from aidcore.runtime.progress import progress_task
from aidcore.support.arrays import Floats, Integers

LEAST_TASKS = 64
"""Objects that are valued one by one make about this many tasks, for workers and progress."""
MOST_PER_TASK = 1024


class Estimates(NamedTuple):
    """The complexity of each object. NaN stands for what failed or was not asked for."""

    bits: Floats
    normalized: Floats
    errors: dict[int, AidError]
    """By position. They are returned, not raised, so that the other objects keep their values."""


def estimate_groups(
    groups: Iterable[Group],
    count: int,
    estimator: Estimator,
    jobs: int | None,
    *,
    normalized: bool = False,
    options: Mapping[str, Any] | None = None,
    stop_early: bool = False,
) -> Estimates:
    """Estimate the `count` objects in these groups.

    `options` are further keywords of `complexity`, such as `given` or `order`. With `stop_early`,
    no further group is begun after an error.
    """
    at_once = offers(estimator, "batch_complexities") and not options
    if not at_once:
        most = min(max(count // LEAST_TASKS, 1), MOST_PER_TASK)
        groups = (part for group in groups for part in group.split(most))
    found = Estimates(np.full(count, np.nan), np.full(count, np.nan), {})
    wanted = takewhile(lambda _: not (stop_early and found.errors), groups)
    tasks = ((group, estimator, normalized, options or {}) for group in wanted)
    with progress_task(str(estimator), count) as advance:
        for positions, part in run_parallel(_estimate, tasks, jobs=jobs, threads=at_once):
            found.bits[positions] = part.bits
            if normalized:
                found.normalized[positions] = part.normalized
            found.errors.update(part.errors)
            advance(len(positions))
    return found


def _estimate(
    group: Group, estimator: Estimator, normalized: bool, options: Mapping[str, Any]
) -> tuple[Integers, Estimates]:
    like, cells, count = group.like, group.cells, len(group.positions)
    if cells is not None and not options and isinstance(like, estimator.kinds):
        try:
            bits = shortcut_values(estimator, count, estimator.batch_complexities, like, cells)
            if bits is not None:
                placed = placed_between(bits, *bounds_of(estimator, like)) if normalized else bits
                return group.positions, Estimates(bits, placed, {})
        except AidError as error:
            unknown = np.full(count, np.nan)
            errors = dict.fromkeys(group.positions.tolist(), error)
            return group.positions, Estimates(unknown, unknown, errors)
    found = Estimates(np.full(count, np.nan), np.full(count, np.nan), {})
    bounds = {}  # by alphabet, since the members share their kind and shape
    for index, obj in enumerate(group.members()):
        try:
            value = complexity(obj, estimator, **options)
            if normalized:
                if obj.alphabet not in bounds:
                    bounds[obj.alphabet] = bounds_of(estimator, obj)
                found.normalized[index] = placed_between(value, *bounds[obj.alphabet])
            found.bits[index] = value
        except AidError as error:
            found.errors[int(group.positions[index])] = error
    return group.positions, found
