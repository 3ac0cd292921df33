"""The least and the greatest sum that a number of blocks can reach."""

import math
from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from aid_ctm import CtmTable, blocks_per_index
from aidcore.extend import Floats, Integers


def bdm_bounds(table: CtmTable, census: Mapping[int, int]) -> tuple[float, float]:
    """Least: the simplest block throughout. Greatest: the most complex ones, used evenly."""
    lowest = highest = 0.0
    for side, count in census.items():
        values, blocks = _descending(table, side)
        lowest += values[-1] + math.log2(count)
        taken = np.clip(count - (np.cumsum(blocks) - blocks), 0, blocks)
        highest += float(taken @ values)
        for copies, kinds in _spread(count, int(blocks.sum())):
            highest += kinds * math.log2(copies)
    return lowest, highest


def entropy_bounds(symbols: int, dimensions: int, census: Mapping[int, int]) -> tuple[float, float]:
    total = sum(census.values())
    lowest = sum(count * math.log2(total / count) for count in census.values())
    highest = sum(
        kinds * copies * math.log2(total / copies)
        for side, count in census.items()
        for copies, kinds in _spread(count, symbols ** (side**dimensions))
    )
    return lowest, highest


def _spread(count: int, kinds: int) -> list[tuple[int, int]]:
    """Share `count` evenly among `kinds`: each share, and how many kinds get it."""
    share, extra = divmod(count, kinds)
    return [(share + 1, extra), (share, kinds - extra)] if share else [(1, extra)]


@lru_cache(maxsize=64)
def _descending(table: CtmTable, side: int) -> tuple[Floats, Integers]:
    """The table's distinct values from the highest down, and how many blocks have each."""
    values = table.listed(side)
    listed = ~np.isnan(values)
    distinct, which = np.unique(values[listed], return_inverse=True)
    blocks = blocks_per_index(table.symbols, side**table.dimensions)[listed]
    return distinct[::-1], np.bincount(which, blocks).astype(np.int64)[::-1]
