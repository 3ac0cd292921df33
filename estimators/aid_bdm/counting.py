"""Setting the kernels to work on an object: one block counter per bit plane."""

from functools import lru_cache

import numpy as np

from aid_bdm._counter import BlockCounter
from aid_bdm._grid import BASES, SLOTS, GridCounter
from aid_bdm._line import LineCounter, SymbolCounter
from aid_bdm.partition import Partition
from aid_ctm import CtmTable, completions, longest_side, plane_count, split_planes
from aidcore import Graph, Object
from aidcore.extend import Array, Floats, Integers

Concentrations = tuple[float, ...] | None

SPARSE_CELLS_PER_ENTRY = 32
"""Above this, writing a graph's entries one by one is faster than counting its whole matrix."""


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
    planes = plane_count(obj, symbols)
    if isinstance(obj, Graph):
        rows, columns, levels = obj.entries()
        if obj.size**2 > SPARSE_CELLS_PER_ENTRY * len(rows):
            if planes == 1:
                return [_sparse_counter(rows, columns, partition, table, concentrations)]
            masks = (plane > 0 for plane in split_planes(levels, planes))
            return [
                _sparse_counter(rows[on], columns[on], partition, table, concentrations)
                for on in masks
            ]
    cells = obj.cells()
    wrapped = [(0, max(axis.extent - axis.length, 0)) for axis in partition.axes]
    if any(after for _, after in wrapped):
        cells = np.pad(cells, wrapped, mode="wrap")
    return [
        _dense_counter(
            np.ascontiguousarray(plane, dtype=np.uint8), partition, symbols, table, concentrations
        )
        for plane in split_planes(cells, planes)
    ]


def _sparse_counter(
    rows: Integers,
    columns: Integers,
    partition: Partition,
    table: CtmTable | None,
    concentrations: Concentrations,
) -> BlockCounter:
    counter = GridCounter(partition, _square_costs(table) if table else None, concentrations)
    counter.load_entries(rows, columns, partition.census)
    return counter


def _dense_counter(
    cells: Array,
    partition: Partition,
    symbols: int,
    table: CtmTable | None,
    concentrations: Concentrations,
) -> BlockCounter:
    if cells.ndim == 2:
        counter = GridCounter(partition, _square_costs(table) if table else None, concentrations)
        counter.load_cells(cells)
        return counter
    if symbols == 2:
        return LineCounter(
            partition, cells, _binary_costs(table) if table else None, concentrations
        )
    if table is None:
        return SymbolCounter(partition, cells, symbols, None, None, None)
    costs, starts = _pattern_costs(table)
    ways = completions(symbols)
    return SymbolCounter(partition, cells, symbols, costs, starts, ways, concentrations)


@lru_cache(maxsize=16)
def _square_costs(table: CtmTable) -> Floats:
    """The table in the order of the grid kernel's slots."""
    costs = np.zeros(SLOTS)
    for side in table.values:
        indices = np.arange(1 << side * side)
        slots = np.full_like(indices, BASES[side])
        for cell in range(side * side):
            row, column = divmod(cell, side)
            slots += ((indices >> cell) & 1) << (4 * column + row)
        costs[slots] = table.costs(side)
    return costs


@lru_cache(maxsize=16)
def _binary_costs(table: CtmTable) -> Floats:
    """The table in the order of the line kernel's keys."""
    costs = np.zeros(2 << longest_side(1, 2))
    for side in table.values:
        costs[1 << side : 2 << side] = table.costs(side)
    return costs


@lru_cache(maxsize=16)
def _pattern_costs(table: CtmTable) -> tuple[Floats, Integers]:
    """All the table's values in one array, and where those of each length start."""
    sides = range(longest_side(1, 9) + 1)
    parts = [table.costs(side) if side in table.values else np.empty(0) for side in sides]
    return np.concatenate(parts), np.cumsum([0, *map(len, parts[:-1])])
