"""Figures for many objects: the one place that chooses between a batch and one call each."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Any

import numpy as np

from aidcore.calculus.complexity import bounds_of, complexity, placed_between
from aidcore.calculus.grouping import Collection, Group
from aidcore.errors import AidError, UnsupportedError
from aidcore.estimation.calling import reporting_estimator_errors
from aidcore.estimation.estimator import Estimator
from aidcore.registry.lookup import DEFAULT_ESTIMATOR, EstimatorLike, as_estimator
from aidcore.runtime.parallel import honours_jobs, run_parallel
from aidcore.runtime.progress import progress_task
from aidcore.support.arrays import Floats, Integers

LEAST_TASKS = 64
"""Objects that are valued one by one make about this many tasks, for workers and progress."""
MOST_PER_TASK = 1024


@honours_jobs
def complexities(
    objects: Any,
    estimator: EstimatorLike = DEFAULT_ESTIMATOR,
    *,
    alphabet: Iterable[Any] | None = None,
    normalized: bool = False,
    jobs: int | None = None,
) -> Floats:
    """Estimate the complexity of each of many objects, on one alphabet so that the values compare.

    Alone, a throw of dice that happens to show only four faces would be looked up in the table of
    four symbols. Here every object gets the same table.

    Parameters
    ----------
    objects : list, dict, array, pandas.Series or pandas.DataFrame
        Strings, matrices or other objects, wrapped or not, which may differ in size. The first
        axis of an array counts them, so each row of a table is a string. A long table goes in as
        ``frame.groupby("id")["response"]``.
    estimator : str, Estimator or callable, optional
        What C is.
    alphabet : iterable, optional
        The symbols that may occur. By default they are those of all the objects together. A graph
        keeps its own weight levels.
    normalized : bool, optional
        Give each complexity from 0 to 1, as `complexity` does.
    jobs : int, optional
        Parallel workers, or -1 for all cores. The result does not depend on it.

    Returns
    -------
    numpy.ndarray
        One value per object, in their order. An error names the object that caused it, by its key,
        its pandas label or its position from 0.

    Examples
    --------
    >>> complexities(["1525511252", "3146253641", "6611661166"]).round(2).tolist()
    [35.86, 39.13, 32.17]
    >>> complexities(np.zeros((1000, 8, 8), dtype=int)).shape
    (1000,)
    """
    estimator, collection = as_estimator(estimator), Collection.of(objects)
    groups = collection.on_one_alphabet(estimator.kinds, alphabet)
    found = Valuing(estimator, normalized).figures(groups, len(collection), jobs, stop_early=True)
    if found.errors:
        raise collection.named(*min(found.errors.items()))
    return found.normalized if normalized else found.bits


@dataclass
class Figures:
    """What is known of each object. NaN stands for what failed or was not asked for."""

    bits: Floats
    normalized: Floats
    errors: dict[int, AidError] = field(default_factory=dict)
    """By position. They travel as values, so that one object does not cost the others theirs."""

    @classmethod
    def unknown(cls, count: int) -> "Figures":
        return cls(np.full(count, np.nan), np.full(count, np.nan))


@dataclass(frozen=True)
class Valuing:
    """How objects are to be valued."""

    estimator: Estimator
    normalized: bool = False
    options: Mapping[str, Any] = field(default_factory=dict)
    """Keywords of `complexity`, such as `given` or `order`. With any, no batch is used."""

    def figures(
        self, groups: Iterable[Group], count: int, jobs: int | None, *, stop_early: bool = False
    ) -> Figures:
        """Value the `count` objects in these groups. With `stop_early`, an error ends the work."""
        if not self._has_batch:
            size = min(max(count // LEAST_TASKS, 1), MOST_PER_TASK)
            groups = (part for group in groups for part in group.split(size))
        found = Figures.unknown(count)
        tasks = zip(takewhile(lambda _: not (stop_early and found.errors), groups))
        with progress_task(str(self.estimator), count) as advance:
            for at, part in run_parallel(self._value, tasks, jobs=jobs, threads=self._has_batch):
                found.bits[at], found.normalized[at] = part.bits, part.normalized
                found.errors |= {int(at[index]): error for index, error in part.errors.items()}
                advance(len(at))
        return found

    @property
    def _has_batch(self) -> bool:
        offered = type(self.estimator).batch_complexities is not Estimator.batch_complexities
        return offered and not self.options

    def _value(self, group: Group) -> tuple[Integers, Figures]:
        try:
            found = self._at_once(group)
        except AidError as error:
            found = Figures.unknown(len(group.positions))
            found.errors = dict.fromkeys(range(len(group.positions)), error)
        return group.positions, found or self._one_by_one(group)

    def _at_once(self, group: Group) -> Figures | None:
        estimator, like, cells = self.estimator, group.like, group.cells
        if cells is None or not self._has_batch or not isinstance(like, estimator.kinds):
            return None
        bits = checked_values(
            estimator, lambda: estimator.batch_complexities(like, cells), len(cells)
        )
        if bits is None:
            return None
        found = Figures.unknown(len(bits))
        found.bits = bits
        if self.normalized:
            found.normalized = placed_between(bits, *bounds_of(estimator, like))
        return found

    def _one_by_one(self, group: Group) -> Figures:
        found = Figures.unknown(len(group.positions))
        bounds: dict[Any, tuple[float, float]] = {}  # the members share their kind and shape
        for index, obj in enumerate(group.members()):
            try:
                bits = complexity(obj, self.estimator, **self.options)
                if self.normalized:
                    if obj.alphabet not in bounds:
                        bounds[obj.alphabet] = bounds_of(self.estimator, obj)
                    found.normalized[index] = placed_between(bits, *bounds[obj.alphabet])
                found.bits[index] = bits
            except AidError as error:
                found.errors[index] = error
        return found


def checked_values(estimator: Estimator, shortcut: Callable[[], Any], count: int) -> Floats | None:
    """What a shortcut gives for `count` objects, or None if they are to be valued one by one.

    That is also the way to find the object at fault, where it refuses or gives no finite number.
    """
    try:
        with reporting_estimator_errors(estimator):
            values = shortcut()
            if values is None:
                return None
            array = np.asarray(values, dtype=np.float64)
            if array.shape != (count,):
                raise ValueError(f"it returned shape {array.shape} for {count} objects")
    except UnsupportedError:
        return None
    return array if np.isfinite(array).all() else None
