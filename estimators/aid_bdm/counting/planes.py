"""An object as the kernels read it: one dense array, or one list of ones, for each bit plane."""

from collections.abc import Iterable
from functools import reduce
from operator import iadd

import numpy as np

from aid_bdm.layout import Layout
from aid_bdm.partition import Partition
from aid_ctm import split_planes
from aidcore import Graph, Object
from aidcore.extend import Array, Floats, Integers

Ones = tuple[Integers, Integers]
"""The rows and columns of a binary matrix's ones, row by row."""

SPARSE_CELLS_PER_ENTRY = 32
"""Above this, going through a graph's entries is faster than counting its whole matrix."""


def is_sparse(graph: Graph) -> bool:
    """Whether a graph is counted sooner from its entries."""
    return graph.size**2 > SPARSE_CELLS_PER_ENTRY * len(graph.entries()[0])


def sparse_planes(graph: Graph, planes: int) -> list[Ones]:
    """The ones in each of the bit planes of a graph's matrix."""
    rows, columns, levels = graph.entries()
    if planes == 1:
        return [(np.ascontiguousarray(rows), np.ascontiguousarray(columns))]
    return [(rows[plane > 0], columns[plane > 0]) for plane in split_planes(levels, planes)]


def dense_planes(obj: Object, layout: Layout) -> list[Array]:
    """A byte per cell for each plane, with the copies that wrapping blocks need."""
    cells = wrapped(obj.cells(), layout.partitions[0])
    planes = split_planes(cells, layout.planes)
    return [np.ascontiguousarray(plane, dtype=np.uint8) for plane in planes]


def flat_planes(cells: Array, count: int, cell_bytes: int) -> list[Array]:
    """The bytes of each of `count` planes, in one dimension."""
    planes = split_planes(cells, count)
    return [plane.astype(f"u{cell_bytes}", copy=False).ravel().view(np.uint8) for plane in planes]


def wrapped(cells: Array, partition: Partition) -> Array:
    """The cells, continued around each axis up to the end of the last block."""
    for axis, end in enumerate(partition.ends):
        if end > partition.shape[axis]:
            cells = cells.take(np.arange(end), axis, mode="wrap")
    return cells


def planes_added(sums: Iterable[Floats], scale: float) -> Floats:
    """The complexities that the planes' sums come to. The first array is overwritten."""
    total: Floats = reduce(iadd, sums)
    if scale != 1:
        total *= scale
    return total
