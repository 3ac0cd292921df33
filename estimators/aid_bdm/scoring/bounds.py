"""The least and the greatest sum that a number of blocks can reach."""

import math
from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from aid_ctm import CtmTable, blocks_per_index
from aidcore.extend import Floats, Integers


def bdm_bounds(table: CtmTable, blocks_by_side: Mapping[int, int]) -> tuple[float, float]:
    """Least: the simplest block throughout. Greatest: the most complex ones, used evenly."""
    lowest = highest = 0.0
    for side, count in blocks_by_side.items():
        # Rounding the count up lets objects of many sizes share one look at the table.
        least, every, values, blocks = _extremes(
            table, side, 1024 ** (count.bit_length() // 10 + 1)
        )
        lowest += least + math.log2(count)
        taken = np.clip(count - (np.cumsum(blocks) - blocks), 0, blocks)
        highest += float(taken @ values)
        for copies, kinds in _spread(count, every):
            highest += kinds * math.log2(copies)
    return lowest, highest


def entropy_bounds(
    symbols: int, dimensions: int, blocks_by_side: Mapping[int, int]
) -> tuple[float, float]:
    """Least: one block of each side throughout. Greatest: all possible blocks, used evenly."""
    total = sum(blocks_by_side.values())
    lowest = sum(count * math.log2(total / count) for count in blocks_by_side.values())
    highest = sum(
        kinds * copies * math.log2(total / copies)
        for side, count in blocks_by_side.items()
        for copies, kinds in _spread(count, symbols ** (side**dimensions))
    )
    return lowest, highest


def _spread(count: int, kinds: int) -> list[tuple[int, int]]:
    """Share `count` evenly among `kinds`: each share, and how many kinds get it."""
    share, extra = divmod(count, kinds)
    return [(share + 1, extra), (share, kinds - extra)] if share else [(1, extra)]


@lru_cache(maxsize=256)
def _extremes(table: CtmTable, side: int, entries: int) -> tuple[float, int, Floats, Integers]:
    """The table's least value, its number of blocks, and the top of it.

    The top is the distinct values of the highest `entries` in descending order, and how many blocks
    have each. Sorting all of a table's millions of entries would take a second.
    """
    values = table.listed(side)
    listed = ~np.isnan(values)
    values, blocks = values[listed], blocks_per_index(table.symbols, side**table.dimensions)[listed]
    rest = max(len(values) - entries, 0)
    is_high = values >= np.partition(values, rest)[rest]
    distinct, which = np.unique(values[is_high], return_inverse=True)
    top = distinct[::-1], np.bincount(which, blocks[is_high]).astype(np.int64)[::-1]
    return float(values.min()), int(blocks.sum()), *top
