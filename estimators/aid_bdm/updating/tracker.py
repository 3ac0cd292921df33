"""The tracker of the block estimators."""

import math
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from aid_bdm.counting._dense import KEY_COUNT, KEY_OFFSETS
from aid_bdm.counting._table import DirectTable
from aid_bdm.counting.planes import (
    Ones,
    dense_planes,
    flat_planes,
    is_sparse,
    planes_added,
    sparse_planes,
)
from aid_bdm.counting.weights import keys_of, square_weights
from aid_bdm.counting.whole import (
    Counted,
    count_dense,
    count_graph_windows,
    has_graph_windows,
    scored_squares,
)
from aid_bdm.layout import Layout
from aid_bdm.updating._cells import CellCounter
from aid_bdm.updating._counter import BlockCounter
from aid_bdm.updating._greedy import Candidates
from aid_bdm.updating._grid import GridCounter
from aidcore import Graph, InputError, Object, Tracker
from aidcore.extend import Array, Edits, Floats, Integers

Writes = tuple[Integers, Integers, Integers, Integers]

MOST_FIRST_SLOTS = 2**21
"""A hash table starts no larger, since few of an object's blocks may be distinct."""


class BlockTracker(Tracker):
    """One block counter per bit plane, added up and scaled."""

    def __init__(self, obj: Object, layout: Layout) -> None:
        self.layout, self._counters = layout, _counters(obj, layout)
        self._shape, self._symbols = obj.shape, len(obj.alphabet)
        self._watched: list[Candidates] = []
        # The kernels release the GIL, and two threads in one would corrupt its memory.
        self._lock = threading.Lock()

    @property
    def complexity(self) -> float:
        return self.layout.scale * math.fsum(counter.table.bits for counter in self._counters)

    def blocks(self) -> list[tuple[Array, Integers, Floats]]:
        """For each bit plane: the key, count and weight of each distinct block."""
        return [counter.table.blocks() for counter in self._counters]

    def probe(self, edits: Edits) -> Floats:
        with self._guard():
            sums = [counter.probe(writes) for counter, writes in self._split(edits)]
        return planes_added(sums, self.layout.scale)

    def apply(self, edits: Edits) -> Floats:
        with self._guard():
            sums = [counter.apply(writes) for counter, writes in self._split(edits)]
            for candidates in self._watched:
                candidates.touch(edits.rows, edits.columns)
        return planes_added(sums, self.layout.scale)

    def watch(self, edits: Edits) -> Callable[[Integers], Floats]:
        if not isinstance(self._counters[0], GridCounter):
            return super().watch(edits)
        reach = self.layout.partitions[0].side - 1
        with self._guard():
            planes = [Candidates(counter, reach, writes) for counter, writes in self._split(edits)]
            self._watched += planes

        def probe(groups: Integers) -> Floats:
            groups = np.ascontiguousarray(groups, dtype=np.int64)
            with self._guard():
                return planes_added([each.probe(groups) for each in planes], self.layout.scale)

        return probe

    def _split(self, edits: Edits) -> Iterator[tuple[BlockCounter, Writes]]:
        values = edits.values
        if len(values) and not 0 <= values.min() <= values.max() < self._symbols:
            raise IndexError("a value lies outside the alphabet")
        for plane, counter in enumerate(self._counters):
            bits = values if len(self._counters) == 1 else (values >> plane) & 1
            yield counter, (edits.rows, edits.columns, bits, edits.offsets)

    @contextmanager
    def _guard(self) -> Iterator[None]:
        with self._lock:
            try:
                yield
            except IndexError as error:
                raise InputError(
                    f"The edits do not fit an object of shape {self._shape} and {self._symbols} "
                    f"symbols: {error}. Check the perturbation's plan."
                ) from None


def _counters(obj: Object, layout: Layout) -> Sequence[BlockCounter]:
    if layout.dimensions == 1 or not layout.is_plain:
        return _cell_counters(obj, layout)
    if isinstance(obj, Graph) and is_sparse(obj):
        return [_sparse_counter(ones, layout) for ones in sparse_planes(obj, layout.planes)]
    return [_dense_counter(cells, layout) for cells in dense_planes(obj, layout)]


def _cell_counters(obj: Object, layout: Layout) -> list[CellCounter]:
    keys = keys_of(layout)
    planes = flat_planes(obj.cells(), layout.planes, keys.cell_bytes)
    by_partition = {each: np.atleast_2d(each.corners()) for each in set(layout.partitions)}
    maps = [by_partition[partition] for partition in layout.partitions]
    corners = np.concatenate([each.ravel() for each in maps])
    shapes = np.array([each.shape for each in maps], dtype=np.int64)
    possible = layout.symbols ** min(layout.partitions[0].side ** layout.dimensions, 64)
    slots = min(2 * min(layout.blocks, possible) + 256, MOST_FIRST_SLOTS)
    return [
        CellCounter(layout.new_score(), keys, plane, corners, shapes, obj.shape[-1], slots)
        for plane in planes
    ]


def _dense_counter(cells: Array, layout: Layout) -> GridCounter:
    counter = _grid_counter(count_dense(cells, layout), layout)
    counter.fill_cells(cells)
    return counter


def _sparse_counter(ones: Ones, layout: Layout) -> GridCounter:
    if has_graph_windows(layout.partitions[0]):
        counter = _grid_counter(count_graph_windows(ones, layout), layout)
        counter.fill_entries(*ones, counted=False)
        return counter
    # Other blocks are counted by writing the ones into a matrix of zeros.
    empty = np.zeros(KEY_COUNT, np.int64)
    for side, count in layout.blocks_by_side.items():
        empty[KEY_OFFSETS[side]] = count
    counter = _grid_counter(scored_squares(empty, layout), layout)
    counter.fill_entries(*ones, counted=True)
    return counter


def _grid_counter(counted: Counted, layout: Layout) -> GridCounter:
    table = DirectTable(counted.score, counted.parts[0], square_weights(layout.table))
    return GridCounter(layout.partitions[0], table)
