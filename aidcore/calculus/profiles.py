"""Complexity in a window that moves along an object."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from aidcore.calculus.batches import estimate_groups
from aidcore.calculus.grouping import GROUP_CELLS, Group
from aidcore.errors import OptionError, UnsupportedError
from aidcore.estimation.calling import offers, shortcut_values
from aidcore.estimation.estimator import Estimator
from aidcore.objects import Object, as_object
from aidcore.objects.dense import Dense
from aidcore.registry.lookup import DEFAULT_ESTIMATOR, EstimatorLike, as_estimator, check_kind
from aidcore.results.tables import Columns, Result
from aidcore.runtime.parallel import honours_jobs, run_parallel
from aidcore.runtime.progress import progress_task
from aidcore.support.arrays import Array, Floats, Integers, frozen
from aidcore.support.checks import check_count
from aidcore.support.text import counted

WINDOWS_PER_STRETCH = 16
"""A stretch is at least this many windows long, so that starting afresh in each costs little."""


@dataclass(frozen=True, eq=False, repr=False)
class Profile(Result):
    """The complexity of each position of a moving window.

    In its table, `start` and `end` are the window's first and last position: the object's labels,
    such as dates, or else numbers from 0.

    Attributes
    ----------
    object : Object
        The whole string, matrix or evolution.
    estimator : Estimator
        The estimator of the complexity C.
    window : int
        How many symbols or rows a window holds.
    step : int
        How far apart the windows start.
    values : numpy.ndarray
        The complexity of each window, in bits.
    """

    object: Dense
    estimator: Estimator
    window: int
    step: int
    values: Floats

    @property
    def starts(self) -> Integers:
        """The position, from 0, at which each window starts."""
        return np.arange(len(self.values)) * min(self.step, len(self.object))

    def __len__(self) -> int:
        return len(self.values)

    def summary(self) -> dict[str, Any]:
        return {"estimator": str(self.estimator), "window": self.window, "step": self.step}

    def columns(self) -> Columns:
        start, end = self._labels(0), self._labels(self.window - 1)
        return {"start": start, "end": end, "complexity": self.values}

    def _labels(self, offset: int) -> Sequence[Any] | Array:
        labels = self.object.labels()
        if isinstance(labels, range):
            return self.starts + offset
        return list(labels[offset :: self.step][: len(self)])


@honours_jobs
def profile(
    x: Any,
    window: int,
    estimator: EstimatorLike | None = DEFAULT_ESTIMATOR,
    *,
    step: int = 1,
    jobs: int | None = None,
) -> Profile:
    """Estimate the complexity of each window of a string, or of each run of rows of a matrix.

    Every window has the alphabet of the whole, so the values compare. The first starts at 0, and
    none passes the end. The block estimators update their counts from one window to the next.

    Parameters
    ----------
    x : object
        A String, Matrix or SpaceTime, or a text or array. A pandas index labels the windows.
    window : int
        How many symbols or rows a window holds.
    estimator : str, Estimator or callable, optional
        The estimator of the complexity C.
    step : int, optional
        How far apart the windows start.
    jobs : int, optional
        Parallel workers, or -1 for all cores. The result does not depend on it.

    Returns
    -------
    Profile
        Its `values` hold one complexity per window.

    Examples
    --------
    >>> profile("000000001011", 8, step=2).values.round(1).tolist()
    [18.5, 19.9, 22.0]
    """
    estimator, obj = as_estimator(estimator), as_object(x)
    window, step = check_count("window", window, least=1), check_count("step", step, least=1)
    if not isinstance(obj, Dense):
        raise UnsupportedError(
            f"A profile runs along a string or down the rows of a matrix, not a "
            f"{type(obj).__name__}. Pass one of those (for a file, --as string or --as matrix)."
        )
    check_kind(estimator, obj)
    if window > len(obj):
        length = counted(len(obj), "symbol" if len(obj.shape) == 1 else "row")
        raise OptionError(f"A window of {window:,} does not fit in {length}. Choose a smaller one.")
    count, stride = (len(obj) - window) // step + 1, min(step, len(obj))
    values = _updated(obj, estimator, window, stride, count, jobs)
    if values is None:
        windows = _windows(obj, window, stride)
        found = estimate_groups(windows, count, estimator, jobs, stop_early=True)
        if found.errors:
            index, error = min(found.errors.items())
            error.args = (f"The window that starts at {obj.labels()[index * step]}: {error}",)
            raise error
        values = found.bits
    return Profile(obj, estimator, window, step, frozen(values))


def _updated(
    obj: Dense, estimator: Estimator, window: int, step: int, count: int, jobs: int | None
) -> Floats | None:
    """The values by the estimator's own shortcut, a stretch of the object at a time."""
    if not offers(estimator, "window_complexities"):
        return None
    cells = obj.cells()
    rows = max(GROUP_CELLS // max(cells[0].size, 1), WINDOWS_PER_STRETCH * window)
    each = max(rows // step, 1)
    stretches = (
        obj.with_cells(cells[first * step :][: (each - 1) * step + window])
        for first in range(0, count, each)
    )
    parts: list[Any] = []
    # Once the estimator declines, no more work is sent out.
    wanted = takewhile(lambda _: not parts or parts[-1] is not None, stretches)
    tasks = ((stretch, estimator, window, step) for stretch in wanted)
    with progress_task("profile", count) as advance:
        for values in run_parallel(_stretch_values, tasks, jobs=jobs, threads=True):
            parts.append(values)
            advance(0 if values is None else len(values))
    return None if any(part is None for part in parts) else np.concatenate(parts)


def _stretch_values(stretch: Object, estimator: Estimator, window: int, step: int) -> Floats | None:
    count = (stretch.shape[0] - window) // step + 1
    return shortcut_values(estimator, count, estimator.window_complexities, stretch, window, step)


def _windows(obj: Dense, window: int, step: int) -> Iterator[Group]:
    """The windows as views of the object's cells."""
    views = np.moveaxis(sliding_window_view(obj.cells(), window, axis=0), -1, 1)[::step]
    return Group(np.arange(len(views)), obj.with_cells(views[0]), views).split()
