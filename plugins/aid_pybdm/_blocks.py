"""Blocks as NumPy views, for what the kernels do not do: spell blocks out, and drop some."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from aidcore.extend import Array, Integers

Shape = tuple[int, ...]


class Lattice(NamedTuple):
    """Evenly spaced blocks of one side, by where they start along each axis."""

    side: int
    starts: tuple[range, ...]

    @property
    def blocks(self) -> int:
        return math.prod(map(len, self.starts))

    def view(self, array: Array, *, writeable: bool = False) -> Array:
        """The blocks of `array`. The first axes choose a block, and the last ones a cell."""
        windows = sliding_window_view(array, (self.side,) * array.ndim, writeable=writeable)
        return windows[tuple(slice(each.start, each.stop, each.step) for each in self.starts)]


def squares(shape: Shape) -> Iterator[tuple[Shape, int]]:
    """The corner and side of each square, when the largest is cut off a piece again and again.

    >>> list(squares((2, 3)))
    [((0, 0), 2), ((0, 2), 1), ((1, 2), 1)]
    """
    corner, rest = [0] * len(shape), list(shape)
    while side := min(rest):
        yield tuple(corner), side
        longest = rest.index(max(rest))
        corner[longest] += side
        rest[longest] -= side


def pieces(shape: Shape, side: int) -> dict[Shape, tuple[range, ...]]:
    """The shapes into which a grid of this side cuts an array, and where those of each start."""

    def cuts(length: int) -> list[tuple[int, range]]:
        whole = length - length % side
        both = [(side, range(0, whole, side)), (length - whole, range(whole, length, side))]
        return [(extent, starts) for extent, starts in both if starts]

    return {
        tuple(extent for extent, _ in axes): tuple(starts for _, starts in axes)
        for axes in product(*map(cuts, shape))
    }


def whole_blocks(shape: Shape, side: int, step: int) -> list[Lattice]:
    """The blocks that fit in full: one lattice, or none in a small array."""
    lattice = Lattice(side, tuple(range(0, length - side + 1, step) for length in shape))
    return [lattice] if lattice.blocks else []


def recursive_blocks(shape: Shape, side: int) -> list[Lattice]:
    """The whole blocks and all the squares of the remainder, which together hold every cell."""
    return [
        Lattice(square, tuple(map(_moved, starts, corner)))
        for piece, starts in pieces(shape, side).items()
        for corner, square in squares(piece)
    ]


def _moved(starts: range, distance: int) -> range:
    return range(starts.start + distance, starts.stop + distance, starts.step)


def distinct_blocks(
    cells: Array, symbols: int, lattices: Iterable[Lattice]
) -> Iterator[tuple[Array, Integers]]:
    """For each side: its distinct blocks in order of first appearance, and the count of each."""
    by_side = defaultdict(list)
    for lattice in lattices:
        by_side[lattice.side].append(lattice.view(cells))
    for side, views in by_side.items():
        block = (side,) * cells.ndim
        blocks = views[0]
        if len(views) > 1:
            blocks = np.concatenate([view.reshape(-1, *block) for view in views])
        # Each block is read as one number, a cell at a time, so overlapping ones are never copied.
        keys = np.zeros(
            blocks.shape[: -cells.ndim], np.min_scalar_type(symbols ** math.prod(block) - 1)
        )
        for cell in np.ndindex(block):
            keys *= symbols
            keys += blocks[..., *cell]
        _, first, counts = np.unique(keys, return_index=True, return_counts=True)
        order = np.argsort(first)
        yield blocks[np.unravel_index(first[order], keys.shape)], counts[order]
