"""How an object is counted: where its blocks lie, and which sum is taken over them."""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from aid_bdm.partition import Partition
from aid_bdm.scoring._score import Score
from aid_ctm import CtmTable, block_dimensions, longest_side, plane_count
from aidcore import Graph, Object, Stack, UnsupportedError
from aidcore.extend import Array

Shape = tuple[int, ...]

DEFAULT_SIDES = {1: 12, 2: 4}
MOST_SYMBOLS = {1: 9, 2: 2}
"""That a CTM table can have, by the dimensions of its blocks."""
LONGEST_WITHOUT_TABLE = 255
"""`Partition.corners` has a byte for each side."""


@dataclass(frozen=True, eq=False)
class Layout:
    """What the kernels need to know of an object besides its cells."""

    partitions: tuple[Partition, ...]
    """One for the object, or one for each member of a Stack that has cells."""
    symbols: int
    """The alphabet of the blocks."""
    planes: int
    """1, or the bit planes that an object with more symbols than that is split into."""
    table: CtmTable | None
    """Without a table, the sum is the entropy of the blocks."""
    is_stack: bool
    scale: float = 1.0
    concentrations: tuple[float, ...] | None = None
    """With these the sum is a code, and the table holds the blocks' prior probabilities."""
    is_scaled: bool = False
    """Whether `scale` follows the object's size, as it does under sliding windows."""

    def __post_init__(self) -> None:
        if self.table is not None:
            for side in self.blocks_by_side:
                self.table.listed(side)  # refuses a side that the table lacks

    @cached_property
    def blocks_by_side(self) -> dict[int, int]:
        """How many blocks there are of each side, in all the partitions."""
        counts: Counter[int] = Counter()
        for partition in self.partitions:
            counts.update(partition.blocks_by_side)
        return counts

    @cached_property
    def blocks(self) -> int:
        return sum(self.blocks_by_side.values())

    @cached_property
    def size(self) -> int:
        """The cells of the object, or of a Stack's first member."""
        return math.prod(axis.length for axis in self.partitions[0].axes)

    @property
    def dimensions(self) -> int:
        return len(self.partitions[0].axes)

    @cached_property
    def fits_a_table(self) -> bool:
        """Whether a CTM table could hold the blocks. Only entropy counts others."""
        longest = longest_side(self.dimensions, self.symbols)
        return self.symbols <= MOST_SYMBOLS[self.dimensions] and self.partitions[0].side <= longest

    @cached_property
    def is_plain(self) -> bool:
        """Whether it is what the kernels for large objects count: one array, in such blocks."""
        return self.fits_a_table and not self.is_stack and not self.partitions[0].short

    def new_score(self) -> Score:
        """A sum to which all the blocks of one plane are still to be added."""
        return Score(self.blocks_by_side, self.table is not None, self.concentrations)

    def scale_at(self, length: int) -> float:
        """The scale that the sliding windows of a string would have at another length."""
        side = self.partitions[0].side
        return length / ((length - side + 1) * side) if self.is_scaled else 1.0


class Outline(Object):
    """A binary object of which only the shape is known, which is all that a layout needs."""

    def __init__(self, shape: Shape) -> None:
        self._shape = shape

    @property
    def shape(self) -> Shape:
        return self._shape

    @property
    def alphabet(self) -> tuple[int, int]:
        return (0, 1)

    def cells(self) -> Array:
        return np.broadcast_to(np.uint8(0), self._shape)

    def with_cells(self, cells: Array) -> Self:
        return type(self)(cells.shape)

    def to_numpy(self) -> Array:
        return np.zeros(self._shape, np.int64)


def block_side(obj: Object, block: int | None, table: CtmTable | None) -> int:
    """The side that the user asked for, or else the default, if the kernels can count it."""
    dimensions = block_dimensions(obj)
    side = block or (table.block if table else DEFAULT_SIDES[dimensions])
    longest = max(table.values) if table else LONGEST_WITHOUT_TABLE
    if side > longest:
        raise UnsupportedError(
            f"block={side} is too large for a {type(obj).__name__}. Use at most {longest}."
        )
    return side


def tiles(
    obj: Object, side: int, shift: int, boundary: str, symbols: int, table: CtmTable | None
) -> Layout:
    """Blocks at fixed steps, with a rule for the remainder."""
    cuts = _partitions(obj, lambda shape: Partition.of(shape, side, shift, boundary))
    return Layout(cuts, symbols, plane_count(obj, symbols), table, isinstance(obj, Stack))


def windows(obj: Object, block: int | None, table: CtmTable) -> Layout:
    """Blocks at every position, scaled by how many times they cover the cells."""
    side = block_side(obj, block, table)
    boundary = "periodic" if isinstance(obj, Graph) else "ignore"
    cuts = _partitions(obj, lambda shape: Partition.of(shape, min(side, *shape), 1, boundary))
    covered = sum(cut.blocks_by_side[cut.side] * cut.side**table.dimensions for cut in cuts)
    planes, scale = plane_count(obj, table.symbols), math.prod(obj.shape) / covered
    return Layout(cuts, table.symbols, planes, table, isinstance(obj, Stack), scale, is_scaled=True)


def _partitions(obj: Object, cut: Callable[[Shape], Partition]) -> tuple[Partition, ...]:
    members = obj.members if isinstance(obj, Stack) else (obj,)
    shapes = [member.shape for member in members if 0 not in member.shape]
    by_shape = {shape: cut(shape) for shape in set(shapes)}
    return tuple(by_shape[shape] for shape in shapes)
