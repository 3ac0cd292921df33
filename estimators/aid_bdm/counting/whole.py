"""Counting and summing the blocks of one large object, in threads where that pays."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from aid_bdm.counting import _dense, _sorted, _sparse
from aid_bdm.counting.planes import Ones, dense_planes, is_sparse, sparse_planes, wrapped
from aid_bdm.counting.weights import keys_of, square_terms, square_weights, string_weights
from aid_bdm.layout import Layout
from aid_bdm.partition import Axis, Partition
from aid_bdm.scoring._score import Score
from aidcore import Graph, Object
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
    """The complexity of an array that is read once where it lies, if it can be.

    It raises InputError unless every cell is 0 or 1.
    """
    (partition,) = layout.partitions
    is_plain = array.flags.aligned and array.dtype.isnative and array.strides[-1] == array.itemsize
    if not is_plain or partition.axes[0].shift > partition.side or layout.symbols != 2:
        return None
    # Counting checks only the cells that it reads.
    for number, axis in enumerate(() if partition.recursive else partition.axes):
        dropped = array.swapaxes(0, number)[axis.extent :]
        if dropped.view(f"u{array.itemsize}").max(initial=0) > 1:
            return None
    return layout.scale * count_dense(wrapped(array, partition), layout).score.bits


def count_dense(cells: Array, layout: Layout) -> Counted:
    """Count a string or a binary matrix that already has the copies that wrapping blocks need."""
    (partition,) = layout.partitions
    if cells.ndim == 2:
        return scored_squares(_square_histogram(cells, partition), layout)
    score, (axis,) = layout.new_score(), partition.axes
    parts = _add_substrings(score, cells, axis, layout) if axis.count else []
    if partition.recursive and (rest := axis.length - axis.extent) > 0:
        _add_substrings(score, cells[axis.extent :], Axis(rest, rest, rest, 1), layout)
    return Counted(score, parts)


def has_graph_windows(partition: Partition) -> bool:
    """Whether the blocks are the usual wrapping windows of a graph, which `_sparse` reads."""
    axis = partition.axes[0]
    return (axis.side, axis.shift) == (4, 1) and axis.count == axis.length >= _sparse.FEWEST_NODES


def count_graph_windows(ones: Ones, layout: Layout) -> Counted:
    """Count those windows from the ones of a matrix."""
    size = layout.partitions[0].axes[0].length
    tasks = [(*ones, size, *tops) for tops in _shares(size, len(ones[0]) // KEYS_PER_THREAD)]
    return scored_squares(_added(run_threads(_sparse.count_windows, tasks), size**2), layout)


def _square_histogram(cells: Array, partition: Partition) -> Array:
    down, along = partition.axes
    blocks = down.count * along.count
    tasks = [(cells, partition, *rows) for rows in _block_shares(down.count, blocks)]
    parts = run_threads(_dense.count_squares, tasks)
    if partition.recursive and (down.extent < down.length or along.extent < along.length):
        parts.append(_dense.count_remainder(cells, partition))
    return _added(parts, blocks)


def scored_squares(counts: Array, layout: Layout) -> Counted:
    """Sum a histogram of squares."""
    score, weights = layout.new_score(), square_weights(layout.table)
    if counts.dtype != np.uint32:
        score.add_counts(counts, weights)
    elif layout.table is None or layout.concentrations is None or layout.blocks < TABULATE_FROM:
        score.add_histogram(counts, weights, None, 0, len(counts))
    else:
        terms = square_terms(layout.table, layout.concentrations)
        shares = _shares(len(counts), layout.blocks // BLOCKS_PER_THREAD)
        run_threads(score.add_histogram, [(counts, weights, terms, *keys) for keys in shares])
    return Counted(score, [counts])


def _add_substrings(score: Score, cells: Array, axis: Axis, layout: Layout) -> list[Array]:
    if layout.symbols > 2:
        keys, count = keys_of(layout), len(_shares(axis.count, axis.count // KEYS_PER_THREAD))
        packed = _dense.pack_string(cells, keys.cell_bits)
        tasks = [(keys, packed, axis, part, count) for part in range(count)]
        parts = run_threads(_sorted.sorted_hashes, tasks)
        run_threads(_sorted.add_runs, [(score, keys, axis.side, part) for part in parts])
        return parts

    def count_part(first: int, stop: int) -> Array:
        end = len(cells) if stop == axis.count else (stop - 1) * axis.shift + axis.side
        packed = _dense.pack_string(cells[first * axis.shift : end], 1)
        return _dense.count_substrings(packed, axis.side, axis.shift, stop - first)

    counts = _added(run_threads(count_part, _block_shares(axis.count, axis.count)), axis.count)
    score.add_counts(counts.astype(np.int64), string_weights(layout.table, axis.side))
    return [counts]


def _shares(count: int, threads_worth: int, at_least: int = 1) -> list[tuple[int, int]]:
    """Cut ``range(count)`` evenly among the threads, if the work is worth that many."""
    parts = max(min(threads_worth, thread_count()) if threads_worth > 1 else 1, at_least)
    return list(pairwise(count * part // parts for part in range(parts + 1)))


def _block_shares(count: int, blocks: int) -> list[tuple[int, int]]:
    return _shares(count, blocks // BLOCKS_PER_THREAD, 1 + blocks // MOST_BLOCKS_PER_PART)


def _added(histograms: list[Array], blocks: int) -> Array:
    counts, *others = histograms
    if blocks >= MOST_BLOCKS_PER_PART:
        counts = counts.astype(np.int64, copy=False)
    for other in others:
        counts += other
    return counts
