"""The complexity of a diagram under many row orders: by tracker, or else by recomputation."""

from collections.abc import Iterator

import numpy as np

from aidcore.estimation.calling import (
    complexity_of,
    finite_values,
    reporting_estimator_errors,
    tracker_of,
)
from aidcore.estimation.estimator import Estimator
from aidcore.objects import SpaceTime
from aidcore.perturbations.edits import Edits
from aidcore.runtime.parallel import run_parallel
from aidcore.support.arrays import Array, Floats, Integers, offsets_of

_ORDERS_PER_TASK = 256


def orders_by_swaps(count: int) -> Array:
    """Every order of `count` items, each one swap of neighbours away from the one before.

    >>> orders_by_swaps(3).tolist()
    [[0, 1, 2], [0, 2, 1], [2, 0, 1], [2, 1, 0], [1, 2, 0], [1, 0, 2]]
    """
    orders = np.zeros((1, 0), dtype=np.int8)
    for item in range(count):
        grown = np.empty((len(orders), item + 1, item + 1), dtype=np.int8)
        # The new item sweeps leftwards through one order, and back through the next.
        for place in range(item + 1):
            grown[0::2, item - place] = np.insert(orders[0::2], place, item, axis=1)
            grown[1::2, place] = np.insert(orders[1::2], place, item, axis=1)
        orders = grown.reshape(-1, item + 1)
    return orders


class OrderValuer:
    """The complexity of diagrams made of `height` of the rows.

    It is quickest if each diagram differs little from the one before.
    """

    def __init__(
        self, rows: SpaceTime, height: int, estimator: Estimator, jobs: int | None
    ) -> None:
        self._rows, self._estimator, self._jobs = rows, estimator, jobs
        self._tracked_order: Array = np.arange(height)
        self._tracker = tracker_of(estimator, rows.take(self._tracked_order))

    def complexities(self, orders: Array) -> Floats:
        if self._tracker is None:
            return np.concatenate(list(self._recomputed(orders)))
        edits = self._edits_between(orders)
        with reporting_estimator_errors(self._estimator):
            values = self._tracker.apply(edits)
        self._tracked_order = orders[-1].copy()
        return finite_values(self._estimator, values, len(orders), lambda at: orders[at].tolist())

    def fresh_complexities(self, orders: Array) -> Floats:
        """The same for orders of all the rows, in one batch if the estimator offers that."""
        with reporting_estimator_errors(self._estimator):
            values = self._estimator.batch_complexities(self._rows, self._rows.cells()[orders])
        if values is None:
            return self.complexities(orders)
        return finite_values(self._estimator, values, len(orders), lambda at: orders[at].tolist())

    def _edits_between(self, orders: Array) -> Edits:
        """One group per order, which writes the cells that differ from the order before."""
        cells = self._rows.cells()
        before = np.concatenate([self._tracked_order[None].astype(orders.dtype), orders[:-1]])
        moved = np.flatnonzero(orders != before)
        steps, places = np.divmod(moved, len(self._tracked_order))
        arriving = cells.take(orders.take(moved), axis=0)
        differs = arriving != cells.take(before.take(moved), axis=0)
        written = np.flatnonzero(differs)
        moves, columns = np.divmod(written, cells.shape[1])
        offsets = offsets_of(np.bincount(steps[moves], minlength=len(orders)))
        return Edits(places[moves], columns, arriving.take(written), offsets)

    def _recomputed(self, orders: Array) -> Iterator[list[float]]:
        tasks = [
            (self._rows, self._estimator, orders[start : start + _ORDERS_PER_TASK])
            for start in range(0, len(orders), _ORDERS_PER_TASK)
        ]
        return run_parallel(_recompute, tasks, jobs=self._jobs if len(tasks) > 1 else 1)


def _recompute(rows: SpaceTime, estimator: Estimator, orders: Integers) -> list[float]:
    return [complexity_of(estimator, rows.take(order)) for order in orders]
