"""Listing the sets of one size whose every subset of one node fewer leaves them open.

This is the candidate step of Apriori. A table has a row for each smaller set, with a bit for each
choice that is still worth adding to it.

References
----------
Agrawal, R. and Srikant, R. (1994). Fast algorithms for mining association rules. Proceedings of
the 20th International Conference on Very Large Data Bases, 487-499.
"""

from collections.abc import Iterator, Sequence
from math import comb

import numpy as np

from aidcore.extend import Array, Integers

MOST_SETS, MOST_ROWS = 2**28, 2**21
_BATCH_BITS = 2**21


def deepest(choices: int, most: int) -> int:
    """The greatest size up to `most` to which all sets can be listed."""
    size = 0
    while size < most and comb(choices, size) <= MOST_ROWS and comb(choices, size + 1) <= MOST_SETS:
        size += 1
    return size


class Level:
    """The sets of one size that may be extended. They come and go as rows of rising literals."""

    def __init__(self, choices: Sequence[int], size: int) -> None:
        self._choices, self._size = np.array(choices, np.int32), size
        self._table = np.zeros((comb(len(choices), size), (len(choices) + 7) // 8), np.uint8)
        self._marked = np.zeros(len(self._table), bool)
        self._sets: list[Array] = []
        # The set c1 < c2 < ... has the row C(c1, 1) + C(c2, 2) + ..., which counts the sets that
        # come before it in colexicographic order.
        self._binomials = np.array(
            [[comb(choice, place + 1) for choice in range(len(choices))] for place in range(size)],
            np.int64,
        )

    def open(self, sets: Array, worth_adding: Array | int = 255) -> None:
        """Let each set be extended by the choices whose bits are on in its row."""
        self._sets.append(np.searchsorted(self._choices, sets).astype(np.int32))
        self._table[self._rows(self._sets[-1])] = worth_adding

    def close(self, sets: Array) -> None:
        self._table[self._rows(np.searchsorted(self._choices, sets))] = 0

    def mark(self, sets: Array) -> None:
        self._marked[self._rows(np.searchsorted(self._choices, sets))] = True

    def have_marked_part(self, larger: Array) -> Array:
        """Whether each set of the next size extends one that is marked."""
        found = np.zeros(len(larger), bool)
        if self._marked.any():
            sets = np.searchsorted(self._choices, larger)
            for place in range(self._size + 1):
                found |= self._marked[self._rows(np.delete(sets, place, axis=1))]
        return found

    def extensions(self) -> Iterator[Array]:
        """The sets of the next size, in batches."""
        count, parents = (
            len(self._choices),
            np.vstack([np.empty((0, self._size), int), *self._sets]),
        )
        # A set grows only by later nodes, so that it is made once and has no node twice.
        later_node = np.searchsorted(self._choices, self._choices | 1, "right")
        for first in range(0, len(parents), batch := _BATCH_BITS // (count + 1) + 1):
            these = parents[first : first + batch]
            bits = np.unpackbits(self._table[self._rows(these)], axis=1, count=count).view(bool)
            if self._size:
                bits &= np.arange(count) >= later_node[these[:, -1:]]
            rows, added = np.nonzero(bits)
            sets = np.column_stack([these[rows], added])
            for place in range(self._size):
                others, choice = self._rows(np.delete(sets, place, axis=1)), sets[:, place]
                sets = sets[self._table[others, choice >> 3] << (choice & 7) & 128 != 0]
            if len(sets):
                yield self._choices[sets]

    def _rows(self, sets: Array) -> Integers:
        rows = np.zeros(len(sets), np.int64)
        for place in range(self._size):
            rows += self._binomials[place][sets[:, place]]
        return rows
