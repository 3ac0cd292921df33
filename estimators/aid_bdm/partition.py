"""Where the blocks of an object lie. No other module, and no kernel, works that out."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from aidcore.extend import Array

Shape = tuple[int, ...]

BOUNDARIES = ("recursive", "ignore", "periodic", "short")


class Lattice(NamedTuple):
    """Evenly spaced blocks of one side, by where they start along each axis."""

    side: int
    starts: tuple[range, ...]

    @property
    def blocks(self) -> int:
        return math.prod(map(len, self.starts))

    @property
    def ends(self) -> Shape:
        """Where the last block ends along each axis. Past the object's edge, it wraps around."""
        return tuple(each[-1] + self.side if each else 0 for each in self.starts)


@dataclass(frozen=True, eq=False)
class Partition:
    """Blocks of one `side` that start `shift` apart, and those that the `boundary` rule adds."""

    shape: Shape
    side: int
    shift: int
    boundary: str
    lattices: tuple[Lattice, ...]
    """The whole blocks, and then any smaller ones in the remainder."""
    ends: Shape
    """Those of the whole blocks."""

    @classmethod
    @lru_cache(maxsize=256)
    def of(cls, shape: Shape, side: int, shift: int, boundary: str) -> Partition:
        """Lay the blocks out under one of the `BOUNDARIES`."""
        stops = shape if boundary == "periodic" else [max(it - side + 1, 0) for it in shape]
        whole = Lattice(side, tuple(range(0, stop, shift) for stop in stops))
        rest: list[Lattice] = []
        if boundary == "recursive":
            rest += _remainder(whole, shape)
        elif boundary == "short" and whole.ends < shape:
            # Blocks go on starting, and the end cuts them short. A shorter string is one block.
            starts = range(whole.blocks * shift, shape[0], shift) if whole.blocks else [0]
            rest += (Lattice(shape[0] - start, (range(start, start + 1),)) for start in starts)
        lattices = (whole, *(each for each in rest if each.blocks))
        return cls(shape, side, shift, boundary, lattices, whole.ends)

    def corners(self) -> Array:
        """For each cell, the side of the block that starts there, or 0.

        >>> Partition.of((3, 5), 2, 2, "recursive").corners().tolist()
        [[2, 0, 2, 0, 1], [0, 0, 0, 0, 1], [1, 1, 1, 1, 1]]
        """
        corners = np.zeros(self.shape, dtype=np.uint8)
        for side, starts in self.lattices:
            corners[tuple(slice(each.start, each.stop, each.step) for each in starts)] = side
        return corners


def _remainder(whole: Lattice, shape: Shape) -> Iterator[Lattice]:
    """The smaller blocks that cover the cells beyond the whole ones."""
    axes = [_pieces(length, end, whole.side) for length, end in zip(shape, whole.ends, strict=True)]
    if len(axes) == 1:
        length, starts, _ = axes[0][-1]
        yield from [Lattice(length, (starts,))] if length else []
        return
    # As in Euclid's algorithm, cut the largest square off each piece until nothing is left.
    for (height, rows, low), (width, columns, right) in product(*axes):
        while (low or right) and height and width:
            side = min(height, width)
            yield Lattice(side, (rows, columns))
            if height > width:
                height, rows = height - side, _moved(rows, side)
            else:
                width, columns = width - side, _moved(columns, side)


def _pieces(length: int, end: int, side: int) -> list[tuple[int, range, bool]]:
    """The lengths that an axis is cut into, where they start, and which is the remainder."""
    last = end - end % side
    return [
        (side, range(0, last, side), False),
        (end - last, range(last, last + 1), False),
        (length - end, range(end, end + 1), True),
    ]


def _moved(starts: range, distance: int) -> range:
    return range(starts.start + distance, starts.stop + distance, starts.step)
