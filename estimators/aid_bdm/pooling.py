"""Setting the pooled kernels to work: on small objects, batches, moving windows and stacks.

The counters of `counting` have a slot for every possible block, which pays on one large object.
A pool has slots only for the blocks that occur, and so costs next to nothing to set up.
"""

import math
from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from aid_bdm._counter import BlockCounter
from aid_bdm._prices import Prices
from aid_bdm._stack import StackCounter
from aid_bdm._stencil import Stencil
from aid_bdm.layout import Layout
from aid_ctm import CtmTable, completions, plane_count, split_planes
from aidcore import Object
from aidcore.extend import Array, Floats, run_threads

CELLS_PER_TASK = 2**18


class ShapeValuer:
    """The complexity of any object with the kind, shape and alphabet of `like`."""

    def __init__(self, like: Object, layout: Layout) -> None:
        (partition,) = layout.partitions
        self._stencil = Stencil(_prices(layout), partition.corners())
        self._planes, self._scale = plane_count(like, layout.symbols), layout.scale
        self._rows, self._shift = like.shape[0], partition.axes[0].shift

    def one(self, cells: Array) -> float:
        """The complexity of the object with these cells."""
        if self._planes == 1 and cells.dtype.char == "B":  # the usual small call, kept lean
            return self._scale * self._stencil.one(cells.ravel())
        return self._scale * math.fsum(map(self._stencil.one, _planes(cells, self._planes)))

    def each(self, cells: Array) -> Floats:
        """The complexity of each object along the first axis."""
        size = max(CELLS_PER_TASK // cells[0].size, 1)
        tasks = [(cells[start : start + size],) for start in range(0, len(cells), size)]
        return np.concatenate(run_threads(self._each, tasks))

    def _each(self, cells: Array) -> Floats:
        planes = _planes(cells, self._planes)
        return self._total(self._stencil.each(plane, self._rows) for plane in planes)

    def moving(self, cells: Array, step: int) -> Floats:
        """The complexity of the window that starts at every `step`-th row of a longer object."""
        period = self._shift // math.gcd(self._shift, step)
        planes = _planes(cells, self._planes)
        return self._total(self._stencil.moving(plane, step, period) for plane in planes)

    def _total(self, sums: Iterable[Floats]) -> Floats:
        if self._planes == 1:
            return self._scale * next(iter(sums))
        # The wider type rounds once, as fsum does for one object.
        total = np.sum(list(sums), axis=0, dtype=np.longdouble)
        return self._scale * np.asarray(total, dtype=np.float64)


def count_stack(stack: Object, layout: Layout) -> list[BlockCounter]:
    """One counter per bit plane, each of which pools the blocks of all the members."""
    by_partition = {partition: partition.corners() for partition in set(layout.partitions)}
    maps = [np.atleast_2d(by_partition[partition]) for partition in layout.partitions]
    corners = np.concatenate([each.ravel() for each in maps])
    shapes = np.array([each.shape for each in maps], dtype=np.int64)
    prices, planes = _prices(layout), _planes(stack.cells(), plane_count(stack, layout.symbols))
    return [StackCounter(prices, plane, corners, shapes) for plane in planes]


def _planes(cells: Array, count: int) -> list[Array]:
    return [plane.astype(np.uint8, copy=False).ravel() for plane in split_planes(cells, count)]


def _prices(layout: Layout) -> Prices:
    table, symbols, census = layout.table, layout.symbols, layout.census
    costs = None if table is None else {side: _costs(table, side) for side in census}
    dimensions = len(layout.partitions[0].axes)
    return Prices(dimensions, symbols, census, costs, completions(symbols), layout.concentrations)


@lru_cache(maxsize=256)
def _costs(table: CtmTable, side: int) -> Floats:
    return np.ascontiguousarray(table.costs(side), dtype=np.float64)
