"""The spectra that are worked out from an object's counts alone, with no tracker.

Under sliding windows, deleting a symbol or a node moves the other windows without changing them,
so it is as local a change as a flip. Each element is valued against the same counts, which makes
the values independent of how the elements are shared among threads.
"""

import threading
from collections.abc import Callable
from functools import cache, partial

import numpy as np

from aid_bdm.counting._dense import Histogram, StringCounts, pack_string
from aid_bdm.counting._sorted import SortedCounts
from aid_bdm.counting._table import DirectTable
from aid_bdm.counting.planes import Ones, dense_planes, planes_added, sparse_planes
from aid_bdm.counting.weights import keys_of, square_weights, string_weights
from aid_bdm.counting.whole import count_dense, count_graph_windows, has_graph_windows
from aid_bdm.layout import Layout
from aid_bdm.updating._exchanges import flip_cells, splice_symbols
from aid_bdm.updating._nodes import delete_nodes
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
    slides = partition.shift == 1 and partition.ends == obj.shape
    tiles = partition.shift == 4 and partition.boundary == "recursive"
    if partition.side != 4 or len(obj.alphabet) != 2 or not (slides or tiles):
        return None
    (cells,) = dense_planes(obj, layout)
    score, (counts,) = count_dense(cells, layout)
    fill = partial(flip_cells, score, counts, square_weights(layout.table), cells, partition)
    rows_per_part = BLOCKS_PER_PART // (obj.shape[1] * (32 if slides else 16))
    return planes_added([_filled("flip", fill, obj.shape, rows_per_part).ravel()], layout.scale)


def _splices(obj: String, name: str, layout: Layout) -> Floats | None:
    (partition,) = layout.partitions
    side, length, (removes, inserts) = partition.side, len(obj), SPLICES[name]
    slides = partition.shift == 1 and partition.ends == obj.shape
    # A new symbol differs from plane to plane, and a string that fits one window has no other.
    if not slides or length <= side or (inserts and layout.planes > 1):
        return None
    symbols = len(obj.alphabet)
    elements = (length + 1 - removes) * (symbols - removes if inserts else 1)

    def sums(cells: Array) -> Floats:
        score, parts = count_dense(cells, layout)
        counts, bits = _string_counts(parts, layout), keys_of(layout).cell_bits
        packed = pack_string(cells, bits)
        change = symbols, removes, inserts
        fill = partial(splice_symbols, score, counts, packed, bits, partition, *change)
        return _filled(name, fill, (elements,), BLOCKS_PER_PART // (2 * side))

    planes = dense_planes(obj, layout)
    return planes_added(map(sums, planes), layout.scale_at(length - removes + inserts))


def _string_counts(parts: list[Array], layout: Layout) -> StringCounts:
    side = layout.partitions[0].side
    if layout.symbols == 2:
        return Histogram(parts[0], string_weights(layout.table, side))
    return SortedCounts(keys_of(layout), side, np.concatenate(parts))


def _node_deletions(graph: Graph, layout: Layout) -> Floats | None:
    if not has_graph_windows(layout.partitions[0]):
        return None

    def sums(ones: Ones) -> Floats:
        score, (counts,) = count_graph_windows(ones, layout)
        mirrored = _transposed(ones) if graph.directed else None

        def fill(first: int, part: Floats) -> None:
            table = DirectTable(score, counts, square_weights(layout.table))  # one for each thread
            delete_nodes(table, ones, mirrored, graph.size, first, part)

        blocks_per_node = 64 + 16 * len(ones[0]) // graph.size
        return _filled("delete-node", fill, (graph.size,), BLOCKS_PER_PART // blocks_per_node)

    return planes_added(map(sums, sparse_planes(graph, layout.planes)), layout.scale)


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
