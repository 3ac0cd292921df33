"""The spectra that are worked out from an object's counts alone, with no tracker.

Under sliding windows, deleting a symbol or a node moves the other windows without changing them,
so it is as local a change as a flip. Each element is valued against the same counts, which makes
the values independent of how the elements are shared among threads.
"""

import threading
from collections.abc import Callable, Iterable
from functools import cache, partial, reduce
from operator import iadd

import numpy as np

from aid_bdm._bands import delete_nodes
from aid_bdm._exchange import flip_cells, splice_symbols
from aid_bdm._scan import Counts, Histogram, pack_line
from aid_bdm._symbols import SortedCounts
from aid_bdm.histograms import checked, has_bands, square_counts, window_counts
from aid_bdm.layout import Layout
from aid_bdm.planes import Ones, dense_planes, sparse_planes
from aid_bdm.totals import add_line, empty_total, square_total
from aid_bdm.weights import line_weights, patterns_of, square_weights
from aid_ctm import plane_count
from aidcore import Graph, Matrix, Object, Perturbation, SpaceTime, String
from aidcore.extend import Array, Floats, as_perturbation, progress_task, run_threads

SPLICES = {"delete-symbol": (True, False), "insert-symbol": (False, True), "flip": (True, True)}
"""Whether each change of a string removes a symbol, and whether it inserts one."""

MOST_BLOCKS = 2**30
"""The kernels for dense objects hold counts in 32 bits."""
BLOCKS_PER_PART = 2**19
"""About how many blocks the elements of one part exchange: milliseconds of work."""


def perturbed_bits(obj: Object, perturbation: Perturbation, layout: Layout) -> Floats | None:
    """The complexity after each element, or None if that takes a tracker."""
    name = perturbation.name
    if name not in (*SPLICES, "delete-node"):
        return None
    if type(perturbation) is not _built_in(name):
        return None  # it only shares its name with the built-in one
    if isinstance(obj, Graph):
        return _node_deletions(obj, layout) if name == "delete-node" else None
    if layout.blocks >= MOST_BLOCKS:
        return None
    if isinstance(obj, String) and name in SPLICES:
        return _splices(obj, name, layout)
    return _flips(obj, layout) if isinstance(obj, Matrix | SpaceTime) and name == "flip" else None


@cache
def _built_in(name: str) -> type[Perturbation]:
    return type(as_perturbation(name))


def _flips(obj: Object, layout: Layout) -> Floats | None:
    (partition,) = layout.partitions
    down, along = partition.axes
    slides = down.shift == 1 and all(axis.extent == axis.length for axis in partition.axes)
    tiles = down.shift == 4 and partition.recursive
    if partition.side != 4 or len(obj.alphabet) != 2 or not (slides or tiles):
        return None
    (cells,) = dense_planes(obj, partition, 2)
    counts = checked(square_counts(cells, partition))
    histogram = Histogram(counts, square_weights(layout.table))
    fill = partial(flip_cells, square_total(counts, layout), histogram, cells, partition)
    rows_per_part = BLOCKS_PER_PART // (along.length * (32 if slides else 16))
    return _scaled([_filled("flip", fill, obj.shape, rows_per_part).ravel()], layout.scale)


def _splices(obj: String, name: str, layout: Layout) -> Floats | None:
    (partition,) = layout.partitions
    (axis,), (removes, inserts) = partition.axes, SPLICES[name]
    slides = axis.shift == 1 and axis.extent == axis.length
    # A new symbol differs from plane to plane, and a string that fits one window has no other.
    if not slides or axis.count < 2 or (inserts and plane_count(obj, layout.symbols) > 1):
        return None
    symbols = len(obj.alphabet)
    elements = (axis.length + 1 - removes) * (symbols - removes if inserts else 1)

    def sums(cells: Array) -> Floats:
        total = empty_total(layout)
        counts, bits = _line_lookup(checked(add_line(total, cells, axis, layout)), layout)
        packed = checked(pack_line(cells, bits))
        fill = partial(splice_symbols, total, counts, packed, bits, axis, symbols, removes, inserts)
        return _filled(name, fill, (elements,), BLOCKS_PER_PART // (2 * axis.side))

    planes = dense_planes(obj, partition, layout.symbols)
    return _scaled(map(sums, planes), layout.scale_at(axis.length - removes + inserts))


def _line_lookup(counted: list[Array], layout: Layout) -> tuple[Counts, int]:
    """What finds the blocks that `add_line` counted, and how many bits it gives to a cell."""
    side = layout.partitions[0].side
    if layout.symbols == 2:
        return Histogram(counted[0], line_weights(layout.table, 2, side)), 1
    patterns = patterns_of(layout.table, layout.symbols, side)
    return SortedCounts(patterns, np.concatenate(counted)), patterns.cell_bits


def _node_deletions(graph: Graph, layout: Layout) -> Floats | None:
    if not has_bands(layout.partitions[0]):
        return None

    def sums(ones: Ones) -> Floats:
        counts, weights = window_counts(ones, graph.size), square_weights(layout.table)
        total = square_total(counts, layout)
        mirrored = _transposed(ones) if graph.directed else None
        fill = partial(delete_nodes, total, counts, weights, ones, mirrored, graph.size)
        blocks_per_node = 64 + 16 * len(ones[0]) // graph.size
        return _filled("delete-node", fill, (graph.size,), BLOCKS_PER_PART // blocks_per_node)

    return _scaled(map(sums, sparse_planes(graph)), layout.scale)


def _transposed(ones: Ones) -> Ones:
    # Sorting one number per entry is several times quicker than finding their order.
    rows, columns = ones
    keys = columns << 32
    keys |= rows
    keys.sort()
    return keys >> 32, keys & 0xFFFFFFFF


def _filled(
    name: str, fill: Callable[[int, Floats], None], shape: tuple[int, ...], part_size: int
) -> Floats:
    """An array that ``fill(first, part)`` fills, a part of its first axis at a time."""
    sums, part_size, lock = np.empty(shape), max(part_size, 1), threading.Lock()
    with progress_task(f"{name} spectrum", sums.size) as advance:

        def fill_part(first: int) -> None:
            part = sums[first : first + part_size]
            fill(first, part)
            with lock:
                advance(part.size)

        run_threads(fill_part, [(first,) for first in range(0, len(sums), part_size)])
    return sums


def _scaled(planes: Iterable[Floats], scale: float) -> Floats:
    total: Floats = reduce(iadd, planes)
    if scale != 1:
        total *= scale
    return total
