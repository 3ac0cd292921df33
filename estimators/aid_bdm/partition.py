"""Where the blocks of an object lie."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import product

import numpy as np

from aidcore.extend import Array

BOUNDARIES = ("recursive", "ignore", "periodic", "short")


@dataclass(frozen=True)
class Axis:
    """`count` blocks of `side` cells, `shift` apart, along `length` cells."""

    length: int
    side: int
    shift: int
    count: int

    @property
    def extent(self) -> int:
        """Where the last block ends: before `length` it leaves a remainder, past it it wraps."""
        return (self.count - 1) * self.shift + self.side if self.count else 0


@dataclass(frozen=True)
class Partition:
    """The whole blocks along each axis, and what becomes of the remainder beyond them."""

    axes: tuple[Axis, ...]
    recursive: bool
    """Whether the remainder is cut into smaller blocks."""
    short: bool = False
    """Whether a string's blocks go on into its remainder, and are cut short by its end."""

    @classmethod
    @lru_cache(maxsize=256)
    def of(cls, shape: tuple[int, ...], side: int, shift: int, boundary: str) -> Partition:
        """Blocks of one `side` that start `shift` apart, under one of the `BOUNDARIES`."""

        def count(length: int) -> int:
            starts = length if boundary == "periodic" else length - side + 1
            return len(range(0, starts, shift))

        axes = tuple(Axis(length, side, shift, count(length)) for length in shape)
        return cls(axes, boundary == "recursive", boundary == "short")

    @property
    def side(self) -> int:
        return self.axes[0].side

    @cached_property
    def blocks_by_side(self) -> dict[int, int]:
        """How many blocks there are of each side.

        >>> Partition.of((6, 7), 4, 4, "recursive").blocks_by_side
        {4: 1, 3: 1, 1: 5, 2: 3}
        """
        counts: Counter[int] = Counter()
        for side, starts in self.lattices():
            counts[side] += math.prod(map(len, starts))
        return {side: count for side, count in counts.items() if count}

    def corners(self) -> Array:
        """For each cell, the side of the block that starts there, or 0.

        >>> Partition.of((3, 5), 2, 2, "recursive").corners().tolist()
        [[2, 0, 2, 0, 1], [0, 0, 0, 0, 1], [1, 1, 1, 1, 1]]
        """
        corners = np.zeros([axis.length for axis in self.axes], dtype=np.uint8)
        for side, starts in self.lattices():
            corners[tuple(slice(each.start, each.stop, each.step) for each in starts)] = side
        return corners

    def lattices(self) -> Iterator[tuple[int, list[range]]]:
        """The blocks in evenly spaced sets: their side, and where they start along each axis."""
        yield self.side, [range(0, axis.count * axis.shift, axis.shift) for axis in self.axes]
        if self.short and (axis := self.axes[0]).extent < axis.length:
            starts = range(axis.count * axis.shift, axis.length, axis.shift)
            # A string shorter than one block is a single block.
            for start in starts if axis.count else [0]:
                yield axis.length - start, [range(start, start + 1)]
        if not self.recursive:
            return
        if len(self.axes) == 1:
            length, starts, _ = _pieces(self.axes[0])[-1]
            if length:
                yield length, [starts]
            return
        # As in Euclid's algorithm, cut the largest square off each piece until nothing is left.
        for (height, rows, low), (width, columns, right) in product(*map(_pieces, self.axes)):
            while (low or right) and height and width:
                side = min(height, width)
                yield side, [rows, columns]
                if height > width:
                    height, rows = height - side, _moved(rows, side)
                else:
                    width, columns = width - side, _moved(columns, side)


def _pieces(axis: Axis) -> list[tuple[int, range, bool]]:
    """The lengths that an axis is cut into, where they start, and which is the remainder."""
    part = axis.extent % axis.side
    whole = axis.extent - part
    return [
        (axis.side, range(0, whole, axis.side), False),
        (part, range(whole, whole + 1), False),
        (axis.length - axis.extent, range(axis.extent, axis.extent + 1), True),
    ]


def _moved(starts: range, distance: int) -> range:
    return range(starts.start + distance, starts.stop + distance, starts.step)
