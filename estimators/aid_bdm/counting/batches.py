"""Scoring objects of one shape: a small one alone, a batch, or the windows of a longer object.

The histograms of `whole` have a place for every possible block, which pays only on a large object.
Here the blocks go into a hash table, which costs next to nothing to set up.
"""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np

from aid_bdm.counting._batch import BatchCounter
from aid_bdm.counting.planes import flat_planes
from aid_bdm.counting.weights import keys_of
from aid_bdm.layout import Layout
from aidcore.extend import Array, Floats, run_threads

CELLS_PER_TASK = 2**18
"""Of a batch: so that threads can share it, and its cells stay in the cache."""
BLOCKS_PER_TASK = 2**17
"""Of moving windows, in blocks of up to 16 cells: milliseconds, after which Ctrl-C can stop it."""
UPDATE_COST = 3
"""Updating a count and its term takes about as long as counting this many blocks afresh."""
HISTOGRAM_SPEEDUP, HISTOGRAM_SETUP = 16, 4096
"""`whole` counts so many times quicker than a hash table, after the time of so many blocks."""

_BYTE = np.dtype(np.uint8)


class BatchScorer:
    """The complexity of any object that has this layout."""

    def __init__(self, layout: Layout) -> None:
        (partition,) = layout.partitions
        keys, self._layout, self._corners = keys_of(layout), layout, partition.corners()
        height, width = np.atleast_2d(self._corners).shape
        self._kernel = BatchCounter(layout.new_score(), keys, height, width, _listed(self._corners))
        self._planes, self._scale = layout.planes, layout.scale
        self._cell_bytes = keys.cell_bytes

    def one(self, cells: Array) -> float:
        """The complexity of the object with these cells."""
        if self._planes == self._cell_bytes == 1 and cells.dtype is _BYTE:
            return self._scale * self._kernel.one(cells.ravel())  # the usual small call, kept lean
        planes = flat_planes(cells, self._planes, self._cell_bytes)
        return self._scale * math.fsum(map(self._kernel.one, planes))

    def each(self, cells: Array) -> Floats:
        """The complexity of each object along the first axis."""
        rows, size = len(self._corners), CELLS_PER_TASK // self._corners.size
        return self._in_tasks(self._kernel.each, cells.reshape(-1, *cells.shape[2:]), rows, size)

    def moving(self, cells: Array, step: int) -> Floats | None:
        """The complexity of the window that starts at every `step`-th row of a longer object.

        A window takes its counts from the one that lies `period` steps back, where their blocks
        line up. None means that `whole` would be quicker, window by window.
        """
        rows, blocks = len(self._corners), max(self._layout.blocks, 1)
        (partition,) = self._layout.partitions
        shift, block_cells = partition.shift, partition.side**self._layout.dimensions
        per_task = BLOCKS_PER_TASK // math.ceil(block_cells / 16)
        period, count = shift // math.gcd(shift, step), (len(cells) - rows) // step + 1
        leaving, joining = _differences(self._corners, period * step)
        # The costs of a window, in blocks that are counted into a hash table.
        update = UPDATE_COST * (len(leaving) + len(joining)) + 1
        updating = update + blocks * period / count
        by_histogram = HISTOGRAM_SETUP + blocks / HISTOGRAM_SPEEDUP
        if self._layout.is_plain and by_histogram < min(updating, blocks):
            return None
        if blocks <= updating:
            return self._in_tasks(self._kernel.each, cells, step, per_task // blocks)

        def kernel(plane: Array, count: int, stride: int) -> Floats:
            return self._kernel.moving(plane, count, stride, leaving, joining)

        # Each task counts its first window afresh, which should be a small part of its work.
        size, bits = max(per_task, 4 * blocks) // update, np.empty(count)
        for first in range(period):
            bits[first::period] = self._in_tasks(kernel, cells[first * step :], period * step, size)
        return bits

    def _in_tasks(
        self, kernel: Callable[[Array, int, int], Floats], cells: Array, step: int, size: int
    ) -> Floats:
        """The objects that start at every `step`-th row, `size` of them to a task."""
        rows, size = len(self._corners), max(size, 1)
        count, stride = (len(cells) - rows) // step + 1, step * cells[0].size * self._cell_bytes

        def task(first: int, count: int) -> Floats:
            part = cells[first * step :][: (count - 1) * step + rows]
            planes = flat_planes(part, self._planes, self._cell_bytes)
            sums = [kernel(plane, count, stride) for plane in planes]
            if len(sums) == 1:
                return sums[0]
            # The wider type rounds once, as fsum does for one object.
            return np.asarray(np.sum(sums, axis=0, dtype=np.longdouble), dtype=np.float64)

        tasks = [(first, min(size, count - first)) for first in range(0, count, size)]
        return self._scale * np.concatenate(run_threads(task, tasks))


shared_scorer = lru_cache(maxsize=64)(BatchScorer)
"""Setting a scorer up takes longer than scoring a small object."""


def _listed(corners: Array) -> Array:
    """The top, left and side of each block in a map of corners. A string is one row."""
    grid = np.atleast_2d(corners)
    tops, lefts = np.nonzero(grid)
    return np.column_stack([tops, lefts, grid[tops, lefts]]).astype(np.int64, copy=False)


def _differences(corners: Array, distance: int) -> tuple[Array, Array]:
    """The blocks that a window loses, and those that it gains, by moving this many rows."""
    leaving, joining = corners.copy(), corners.copy()
    if (overlap := len(corners) - distance) > 0:
        old, new = leaving[distance:], joining[:overlap]
        # A block that wraps around the end holds other cells after the move.
        stays = (old == new) & (np.arange(overlap, 0, -1) >= old.T).T
        old[stays] = new[stays] = 0
    return _listed(leaving), _listed(joining)
