"""The sum over the blocks of a large object, without the counters that edits would need."""

import math

import numpy as np

from aid_bdm._ledger import Total
from aid_bdm._scan import SLOTS, pack_line
from aid_bdm.counting import count_blocks
from aid_bdm.histograms import (
    checked,
    has_bands,
    line_counts,
    shares,
    sorted_words,
    square_counts,
    window_counts,
)
from aid_bdm.layout import Layout
from aid_bdm.partition import Axis
from aid_bdm.planes import dense_planes, is_sparse, sparse_planes, wrapped
from aid_bdm.weights import line_weights, patterns_of, square_memo, square_weights
from aidcore import Graph, Object
from aidcore.extend import Array, run_threads

MEMO_FROM = 2**14
"""A code of fewer squares is summed sooner without the memo."""
CODED_BLOCKS_PER_THREAD = 2**17
"""From here on nearly every square occurs, and the terms of a code are worth sharing out."""


def object_bits(obj: Object, layout: Layout) -> float:
    """The complexity of an object that is no Stack."""
    (partition,) = layout.partitions
    if not (isinstance(obj, Graph) and is_sparse(obj)):
        planes = dense_planes(obj, partition, layout.symbols)
        sums = [checked(_dense_total(plane, layout)).bits for plane in planes]
    elif has_bands(partition):
        counts = (window_counts(ones, obj.size) for ones in sparse_planes(obj))
        sums = [square_total(each, layout).bits for each in counts]
    else:
        counters = count_blocks(obj, partition, 2, layout.table, layout.concentrations)
        sums = [counter.bits for counter in counters]
    return layout.scale * math.fsum(sums)


def binary_array_bits(array: Array, layout: Layout) -> float | None:
    """The complexity of an array of zeros and ones, read once where it lies. None for any other."""
    (partition,) = layout.partitions
    is_plain = array.flags.aligned and array.dtype.isnative and array.strides[-1] == array.itemsize
    skips_cells = partition.axes[0].shift > partition.side
    if not is_plain or skips_cells or layout.symbols != 2:
        return None
    total = _dense_total(wrapped(array, partition), layout)
    return None if total is None else layout.scale * total.bits


def empty_total(layout: Layout) -> Total:
    """A total to which all the blocks of one plane are still to be added."""
    if layout.table is not None:
        for side in layout.census:
            layout.table.listed(side)
    return Total(layout.census, layout.table is not None, layout.concentrations)


def square_total(counts: Array, layout: Layout) -> Total:
    """The total of squares that are counted by slot."""
    total, weights = empty_total(layout), square_weights(layout.table)
    if counts.dtype != np.uint32:
        total.add_blocks(counts, weights)
    elif layout.table is None or layout.concentrations is None or layout.blocks < MEMO_FROM:
        total.add_histogram(counts, weights, None, 0, SLOTS)
    else:
        memo = square_memo(layout.table, layout.concentrations)
        parts = shares(SLOTS, layout.blocks // CODED_BLOCKS_PER_THREAD)
        run_threads(total.add_histogram, [(counts, weights, memo, *slots) for slots in parts])
    return total


def add_line(total: Total, cells: Array, axis: Axis, layout: Layout) -> list[Array] | None:
    """Add the whole blocks of a string, and return their histogram or their sorted words."""
    if layout.symbols > 2:
        patterns = patterns_of(layout.table, layout.symbols, axis.side)
        words = sorted_words(checked(pack_line(cells, patterns.cell_bits)), axis, patterns)
        run_threads(patterns.add_runs, [(total, part) for part in words])
        return words
    if (counts := line_counts(cells, axis)) is None:
        return None
    total.add_blocks(counts.astype(np.int64), line_weights(layout.table, 2, axis.side))
    return [counts]


def _dense_total(cells: Array, layout: Layout) -> Total | None:
    (partition,) = layout.partitions
    if cells.ndim == 2:
        counts = square_counts(cells, partition)
        return None if counts is None else square_total(counts, layout)
    total, (axis,) = empty_total(layout), partition.axes
    if axis.count and add_line(total, cells, axis, layout) is None:
        return None
    rest = axis.length - axis.extent
    if partition.recursive and rest > 0:
        counted = add_line(total, cells[axis.extent :], Axis(rest, rest, rest, 1), layout)
        return None if counted is None else total
    return total
