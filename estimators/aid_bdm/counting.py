"""Setting up the counters that follow an object through edits: one per bit plane."""

import numpy as np

from aid_bdm._counter import BlockCounter
from aid_bdm._grid import GridCounter
from aid_bdm._line import LineCounter, SymbolCounter
from aid_bdm.histograms import checked, has_bands, line_counts, square_counts, window_counts
from aid_bdm.partition import Partition
from aid_bdm.planes import Ones, dense_planes, is_sparse, sparse_planes
from aid_bdm.weights import all_binary_weights, all_pattern_weights, square_weights
from aid_ctm import CtmTable, completions
from aidcore import Graph, Object
from aidcore.extend import Array, Integers

Concentrations = tuple[float, ...] | None


def count_blocks(
    obj: Object,
    partition: Partition,
    symbols: int,
    table: CtmTable | None,
    concentrations: Concentrations = None,
) -> list[BlockCounter]:
    """Counters that sum BDM by `table`, or without one the entropy of the blocks.

    With `concentrations` they sum a code, and the table holds the blocks' prior probabilities.
    """
    if table is not None:
        for side in partition.census:
            table.listed(side)
    if isinstance(obj, Graph) and is_sparse(obj):
        return [
            _sparse_counter(ones, partition, table, concentrations) for ones in sparse_planes(obj)
        ]
    planes = dense_planes(obj, partition, symbols)
    if len(partition.axes) == 2:
        return [_grid_counter(cells, partition, table, concentrations) for cells in planes]
    return [_line_counter(cells, partition, symbols, table, concentrations) for cells in planes]


def _sparse_counter(
    ones: Ones, partition: Partition, table: CtmTable | None, concentrations: Concentrations
) -> BlockCounter:
    counter = GridCounter(partition, square_weights(table) if table else None, concentrations)
    if has_bands(partition):
        counter.load_counts(window_counts(ones, partition.axes[0].length))
        counter.hold_entries(*ones)
    else:
        counter.count_entries(*ones, partition.census)
    return counter


def _grid_counter(
    cells: Array, partition: Partition, table: CtmTable | None, concentrations: Concentrations
) -> BlockCounter:
    counter = GridCounter(partition, square_weights(table) if table else None, concentrations)
    counter.load_counts(checked(square_counts(cells, partition)))
    counter.hold_cells(cells)
    return counter


def _line_counter(
    cells: Array,
    partition: Partition,
    symbols: int,
    table: CtmTable | None,
    concentrations: Concentrations,
) -> BlockCounter:
    if symbols == 2:
        weights = all_binary_weights(table) if table else None
        counter = LineCounter(partition, cells, weights, concentrations)
        counter.load_counts(_counts_by_key(cells, partition))
        return counter
    if table is None:
        return SymbolCounter(partition, cells, symbols, None, None, None)
    weights, starts = all_pattern_weights(table)
    ways = completions(symbols)
    return SymbolCounter(partition, cells, symbols, weights, starts, ways, concentrations)


def _counts_by_key(cells: Array, partition: Partition) -> Integers:
    """The blocks of a binary string, by their cells under a leading one."""
    (axis,) = partition.axes
    counts = np.zeros(2 << axis.side, np.int64)
    counts[1 << axis.side :] = checked(line_counts(cells, axis))
    if partition.recursive and (rest := cells[axis.extent :].tolist()):
        counts[sum(cell << place for place, cell in enumerate([*rest, 1]))] += 1
    return counts
