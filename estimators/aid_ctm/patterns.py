"""Where a block stands in a table.

A binary block's index has cell i, counted row by row, as bit i. Beyond two symbols a table holds
one value per *pattern*: the block with its symbols renamed 0, 1, 2, ... in order of first
appearance. The index is the pattern's rank in dictionary order.
"""

from functools import cache

import numpy as np

from aidcore.extend import Array, Integers

LONGEST = 12
"""The longest block beyond two symbols."""
MOST_BITS = 16
"""The most cells of a binary block."""
MOST_SYMBOLS = 9


@cache
def completions(symbols: int) -> Integers:
    """Tabulate the counts from which a kernel can compute a block's index in a table.

    Beyond two symbols, a block's symbols are first renamed 0, 1, 2, ... in order of appearance. Its
    index is then the sum, over its cells, of the cell's new name times ``ways[left, used]``.

    Parameters
    ----------
    symbols : int
        The size of the table's alphabet.

    Returns
    -------
    numpy.ndarray
        ``ways[left, used]`` is the number of ways to add `left` more cells, up to renaming, where
        the cells before have `used` distinct symbols.
    """
    ways = np.zeros((LONGEST + 1, symbols + 2), dtype=np.int64)
    ways[0, : symbols + 1] = 1
    for left in range(1, LONGEST + 1):
        ways[left, :-1] = np.arange(symbols + 1) * ways[left - 1, :-1] + ways[left - 1, 1:]
    return ways


def index_count(symbols: int, cells: int) -> int:
    return 1 << cells if symbols == 2 else int(completions(symbols)[cells, 0])


def indices_of(blocks: Array, symbols: int) -> Integers:
    """The index of each row of `blocks`."""
    count, cells = blocks.shape
    if symbols == 2:
        return np.asarray(blocks @ (1 << np.arange(cells)), dtype=np.int64)
    every = np.arange(count)
    names = np.full((count, symbols), -1, dtype=np.int8)
    used = np.zeros(count, dtype=np.int8)
    ranks = np.zeros(count, dtype=np.int64)
    for position, column in enumerate(blocks.T):
        fresh = names[every, column] < 0
        names[every[fresh], column[fresh]] = used[fresh]
        ranks += names[every, column] * completions(symbols)[cells - position - 1, used]
        used += fresh
    return ranks


def blocks_per_index(symbols: int, cells: int, *, among: int | None = None) -> Integers:
    """Count the distinct blocks that share each value of a table, as renamings of each other.

    Parameters
    ----------
    symbols : int
        The size of the table's alphabet.
    cells : int
        The number of cells in a block.
    among : int, optional
        Count only the blocks that keep to this many given symbols. By default all count.

    Returns
    -------
    numpy.ndarray
        A count for each value, in the order of `CtmTable.values`.

    Examples
    --------
    >>> blocks_per_index(4, 2).tolist()  # 00 stands for four strings, and 01 for twelve
    [4, 12]
    """
    if symbols == 2:
        return np.ones(1 << cells, dtype=np.int64)
    used = np.ones(1, dtype=np.int8)
    for _ in range(cells - 1):
        choices = np.minimum(used + 1, symbols)
        may_grow = used < symbols
        used = np.repeat(used, choices)
        used[np.cumsum(choices) - 1] += may_grow
    return np.cumprod((among or symbols) - np.arange(symbols))[used - 1]
