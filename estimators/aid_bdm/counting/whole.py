"""Counting and summing the blocks of one large object, in threads where that pays."""

import math
from collections.abc import Callable
from functools import reduce
from operator import iadd
from typing import NamedTuple

import numpy as np

from aid_bdm.counting import _dense, _sorted, _sparse
from aid_bdm.counting.planes import Ones, dense_planes, is_sparse, sparse_planes, wrapped
from aid_bdm.counting.weights import keys_of, square_terms, square_weights, string_weights
from aid_bdm.layout import Layout
from aid_bdm.partition import Lattice, Partition
from aid_bdm.scoring._score import Score
from aidcore import Graph, InputError, Object
from aidcore.extend import Array, run_threads, thread_count

BLOCKS_PER_THREAD = 2**17
"""Counting fewer binary blocks, or coding them, takes little longer than waking a thread."""
KEYS_PER_THREAD = 2**15
"""The same for the blocks that are sorted, and for the entries of a sparse graph."""
MOST_BLOCKS_PER_PART = 2**31
"""A part's histogram has counts of 32 bits."""
TABULATE_FROM = 2**14
"""A code of fewer squares is summed sooner without a table of its terms."""


class Counted(NamedTuple):
    """The blocks of one bit plane."""

    score: Score
    parts: list[Array]
    """One histogram. For a string of more symbols, its blocks' hashes in consecutive parts."""


def whole_bits(obj: Object, layout: Layout) -> float | None:
    """The complexity of an object with a plain layout, or None for a sparse graph's tiles."""
    (partition,) = layout.partitions
    if not (isinstance(obj, Graph) and is_sparse(obj)):
        planes = (count_dense(each, layout) for each in dense_planes(obj, layout))
    elif has_graph_windows(partition):
        planes = (count_graph_windows(each, layout) for each in sparse_planes(obj, layout.planes))
    else:
        return None
    return layout.scale * math.fsum(plane.score.bits for plane in planes)


def binary_array_bits(array: Array, layout: Layout) -> float | None:
    """The complexity of an array that is read once where it lies, if it can be and is binary."""
    (partition,) = layout.partitions
    is_plain = array.flags.aligned and array.dtype.isnative and array.strides[-1] == array.itemsize
    if not is_plain or partition.shift > partition.side or layout.symbols != 2:
        return None
    # Counting checks only the cells that it reads.
    for axis, end in enumerate(partition.ends if partition.boundary == "ignore" else ()):
        if array.swapaxes(0, axis)[end:].view(f"u{array.itemsize}").max(initial=0) > 1:
            return None
    try:
        return layout.scale * count_dense(wrapped(array, partition), layout).score.bits
    except InputError:
        return None


def count_dense(cells: Array, layout: Layout) -> Counted:
    """Count a string or a binary matrix that already has the copies that wrapping blocks need."""
    whole, *remainder = lattices = layout.partitions[0].lattices
    if cells.ndim == 1:  # no two of its lattices have one side, so each is summed by itself
        score = layout.new_score()
        parts = [part for each in lattices for part in _add_substrings(score, cells, each, layout)]
        return Counted(score, parts)

    def count_part(tops: range) -> Array:
        counts = np.zeros(_dense.KEY_COUNT, np.uint32)
        share = Lattice(whole.side, (tops, whole.starts[1]))
        for lattice in (share, *remainder) if tops.start == 0 else (share,):
            _dense.count_squares(cells, lattice, counts)
        return counts

    return scored_squares(_histogram(count_part, whole), layout)


def has_graph_windows(partition: Partition) -> bool:
    """Whether the blocks are the usual wrapping windows of a graph, which `_sparse` reads."""
    size, blocks = partition.shape[0], (partition.side, partition.shift, partition.boundary)
    return blocks == (4, 1, "periodic") and size >= _sparse.FEWEST_NODES


def count_graph_windows(ones: Ones, layout: Layout) -> Counted:
    """Count those windows from the ones of a matrix."""
    size = layout.partitions[0].shape[0]
    shares = _shares(range(size), len(ones[0]) // KEYS_PER_THREAD)
    parts = run_threads(_sparse.count_windows, [(*ones, size, tops) for tops in shares])
    return scored_squares(reduce(iadd, parts), layout)


def scored_squares(counts: Array, layout: Layout) -> Counted:
    """Sum a histogram of squares."""
    score, weights = layout.new_score(), square_weights(layout.table)
    if counts.dtype != np.uint32:
        score.add_counts(counts, weights)
    elif layout.table is None or layout.concentrations is None or layout.blocks < TABULATE_FROM:
        score.add_histogram(counts, weights, None, range(len(counts)))
    else:
        terms = square_terms(layout.table, layout.concentrations)
        shares = _shares(range(len(counts)), layout.blocks // BLOCKS_PER_THREAD)
        run_threads(score.add_histogram, [(counts, weights, terms, keys) for keys in shares])
    return Counted(score, [counts])


def _add_substrings(score: Score, cells: Array, lattice: Lattice, layout: Layout) -> list[Array]:
    side, (starts,) = lattice
    if not starts:
        return []
    if layout.symbols > 2:
        keys, count = keys_of(layout), len(_shares(starts, len(starts) // KEYS_PER_THREAD))
        packed = _dense.pack_string(cells[starts[0] :], keys.cell_bits)
        tasks = [(keys, packed, lattice, part, count) for part in range(count)]
        parts = run_threads(_sorted.sorted_hashes, tasks)
        run_threads(_sorted.add_runs, [(score, keys, side, part) for part in parts])
        return parts

    def count_part(share: range) -> Array:
        packed = _dense.pack_string(cells[share[0] : share[-1] + side], 1)
        return _dense.count_substrings(packed, side, share.step, len(share))

    counts = _histogram(count_part, lattice)
    score.add_counts(counts.astype(np.int64), string_weights(layout.table, side))
    return [counts]


def _histogram(count_part: Callable[[range], Array], lattice: Lattice) -> Array:
    """Count a lattice in parts, each of which has some of its starts along the first axis."""
    blocks = lattice.blocks
    least = 1 + blocks // MOST_BLOCKS_PER_PART
    shares = _shares(lattice.starts[0], blocks // BLOCKS_PER_THREAD, least)
    first, *others = run_threads(count_part, [(share,) for share in shares])
    return reduce(iadd, others, first if least == 1 else first.astype(np.int64))


def _shares(items: range, threads_worth: int, least: int = 1) -> list[range]:
    """Cut a range evenly among the threads, if the work is worth that many."""
    parts = max(min(threads_worth, thread_count()) if threads_worth > 1 else 1, least)
    size = max(math.ceil(len(items) / parts), 1)
    return [items[first : first + size] for first in range(0, max(len(items), 1), size)]
