"""How often each block occurs in one plane of an object, counted in threads where that pays.

Binary cells may be integers of any type, and need not be checked: a function returns None if it
meets another value.
"""

from itertools import pairwise
from typing import Any, TypeVar

import numpy as np

from aid_bdm import _bands, _scan
from aid_bdm._symbols import Patterns
from aid_bdm.partition import Axis, Partition
from aid_bdm.planes import Ones
from aidcore import InputError
from aidcore.extend import Array, Integers, run_threads, thread_count

T = TypeVar("T")

BLOCKS_PER_THREAD = 2**17
"""Counting fewer binary blocks takes little longer than waking a thread."""
KEYS_PER_THREAD = 2**15
"""The same for the blocks that are sorted, and for the entries of a sparse graph."""
MOST_BLOCKS_PER_PART = 2**31
"""A part has counters of 32 bits."""


def checked(counted: T | None) -> T:
    """What was counted from an Object's own cells, which should all have been symbols."""
    if counted is None:
        raise InputError("A cell lies outside the object's alphabet. Check what cells() returns.")
    return counted


def shares(count: int, threads_worth: int, at_least: int = 1) -> list[tuple[int, int]]:
    """Cut ``range(count)`` evenly among the threads, if the work is worth that many."""
    parts = max(min(threads_worth, thread_count()) if threads_worth > 1 else 1, at_least)
    return list(pairwise(count * part // parts for part in range(parts + 1)))


def square_counts(cells: Array, partition: Partition) -> Array | None:
    """The squares of a binary matrix, by slot."""
    down, along = partition.axes
    blocks = down.count * along.count
    tasks = [(cells, partition, *rows) for rows in _block_shares(down.count, blocks)]
    counts = _merged(run_threads(_scan.count_squares, tasks), blocks)
    if counts is None or (down.extent >= down.length and along.extent >= along.length):
        return counts
    if not partition.recursive:
        rest = cells[down.extent :], cells[:, along.extent :]
        return counts if all(map(_is_binary, rest)) else None
    remainder = np.zeros(_scan.SLOTS, np.uint32)
    return counts + remainder if _scan.count_remainder(cells, partition, remainder) else None


def line_counts(cells: Array, axis: Axis) -> Array | None:
    """The whole blocks of a binary string, by their cells."""

    def count(first: int, stop: int) -> Array | None:
        end = len(cells) if stop == axis.count else (stop - 1) * axis.shift + axis.side
        packed = _scan.pack_line(cells[first * axis.shift : end], 1)
        if packed is None:
            return None
        return _scan.count_line(packed, axis.side, axis.shift, stop - first)

    return _merged(run_threads(count, _block_shares(axis.count, axis.count)), axis.count)


def sorted_words(packed: Array, axis: Axis, patterns: Patterns) -> list[Array]:
    """The whole blocks of a string of more symbols, in parts that together are sorted."""
    parts = len(shares(axis.count, axis.count // KEYS_PER_THREAD))
    tasks = [(packed, axis.shift, axis.count, part, parts) for part in range(parts)]
    return run_threads(patterns.sorted_words, tasks)


def has_bands(partition: Partition) -> bool:
    """Whether the blocks are the usual windows of a graph, which `window_counts` counts."""
    axis = partition.axes[0]
    return (axis.side, axis.shift) == (4, 1) and axis.count == axis.length >= _bands.SMALLEST


def window_counts(ones: Ones, size: int) -> Integers:
    """The wrapping windows of a sparse matrix, by slot."""
    tasks = [(*ones, size, *tops) for tops in shares(size, len(ones[0]) // KEYS_PER_THREAD)]
    counts, *others = run_threads(_bands.count_windows, tasks)
    return sum(others, counts)


def _block_shares(count: int, blocks: int) -> list[tuple[int, int]]:
    return shares(count, blocks // BLOCKS_PER_THREAD, 1 + blocks // MOST_BLOCKS_PER_PART)


def _merged(parts: list[Any], blocks: int) -> Array | None:
    if any(part is None for part in parts):
        return None
    counts: Array = parts[0] if blocks < MOST_BLOCKS_PER_PART else parts[0].astype(np.int64)
    for part in parts[1:]:
        counts += part
    return counts


def _is_binary(cells: Array) -> bool:
    return bool(cells.view(f"u{cells.itemsize}").max(initial=0) <= 1)
