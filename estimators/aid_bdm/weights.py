"""A table's values in the order of each kernel's slots. Entropy has no table, and gets zeros."""

from functools import lru_cache

import numpy as np

from aid_bdm._ledger import Memo
from aid_bdm._scan import BASES, SLOTS
from aid_bdm._symbols import Patterns
from aid_ctm import CtmTable, completions, longest_side
from aidcore.extend import Floats, Integers

MOST_MEMO_KINDS = 2**13
"""A memo of more distinct values than this would not stay in the cache."""


@lru_cache(maxsize=16)
def square_weights(table: CtmTable | None) -> Floats:
    """The squares of every side, by slot."""
    weights = np.zeros(SLOTS)
    if table is None:
        return weights
    for side in table.values:
        slots = np.array([BASES[side]])
        for row, column in np.ndindex(side, side):
            slots = np.concatenate([slots, slots + (1 << (4 * column + row))])
        weights[slots] = table.costs(side)
    return weights


@lru_cache(maxsize=4)
def square_memo(table: CtmTable, concentrations: tuple[float, ...]) -> Memo | None:
    """A code's terms for the squares, if few enough of them differ in their priors."""
    weights = square_weights(table)
    # The slots that no square has would hold a probability of 0.
    priors, kinds = np.unique(np.where(weights > 0, weights, 1), return_inverse=True)
    if len(priors) > MOST_MEMO_KINDS:
        return None
    return Memo(priors, kinds.astype(np.uint16), concentrations)


@lru_cache(maxsize=64)
def line_weights(table: CtmTable | None, symbols: int, side: int) -> Floats:
    """The strings of one length: by their cells if binary, and else by their pattern's rank."""
    if table is not None:
        return np.ascontiguousarray(table.costs(side), dtype=np.float64)
    return np.zeros(1 << side if symbols == 2 else completions(symbols)[side, 0])


@lru_cache(maxsize=64)
def patterns_of(table: CtmTable | None, symbols: int, side: int) -> Patterns:
    """The kernel for the strings of one length, beyond two symbols."""
    return Patterns(symbols, side, line_weights(table, symbols, side), completions(symbols))


@lru_cache(maxsize=16)
def all_binary_weights(table: CtmTable) -> Floats:
    """The binary strings of every length, by their cells under a leading one."""
    weights = np.zeros(2 << longest_side(1, 2))
    for side in table.values:
        weights[1 << side : 2 << side] = table.costs(side)
    return weights


@lru_cache(maxsize=16)
def all_pattern_weights(table: CtmTable) -> tuple[Floats, Integers]:
    """The patterns of every length in one array, and where those of each length start."""
    sides = range(longest_side(1, table.symbols) + 1)
    parts = [table.costs(side) if side in table.values else np.empty(0) for side in sides]
    return np.concatenate(parts), np.cumsum([0, *map(len, parts[:-1])])
