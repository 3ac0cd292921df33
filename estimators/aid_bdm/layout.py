"""How an object is counted: where its blocks lie, and which sum is taken over them."""

import math
from collections import Counter

from aid_bdm.partition import Partition
from aid_bdm.scoring._score import Score
from aid_ctm import CtmTable, longest_side

MOST_SYMBOLS = {1: 9, 2: 2}
"""That a CTM table can have, by the dimensions of its blocks."""


class Layout:
    """What the kernels need to know of an object besides its cells."""

    def __init__(
        self,
        partitions: list[Partition],
        symbols: int,
        planes: int,
        table: CtmTable | None,
        concentrations: tuple[float, ...] | None,
        *,
        is_stack: bool,
        slides: bool,
    ) -> None:
        self.partitions, self.is_stack = partitions, is_stack
        """One for the object, or one for each member of a Stack that has cells."""
        self.symbols = symbols
        """The alphabet of the blocks."""
        self.planes = planes
        """1, or the bit planes that an object with more symbols than that is split into."""
        self.table = table
        """Without a table, the sum is the entropy of the blocks."""
        self.concentrations = concentrations
        """With these the sum is a code, and the table holds the blocks' prior probabilities."""

        self.dimensions = dimensions = len(partitions[0].shape)
        self.cells = sum(math.prod(each.shape) for each in partitions)
        self.blocks_by_side: Counter[int] = Counter()
        for partition, members in Counter(partitions).items():
            for lattice in partition.lattices:
                self.blocks_by_side += Counter({lattice.side: members * lattice.blocks})
        self.blocks = self.blocks_by_side.total()
        for side in self.blocks_by_side:
            if table is not None:
                table.listed(side)  # refuses a side that the table lacks

        covered = sum(count * side**dimensions for side, count in self.blocks_by_side.items())
        self.slides, self.scale = slides, self.cells / covered if slides else 1.0
        """Sliding windows cover the cells many times over, so their sum is scaled down to once."""
        longest = longest_side(dimensions, symbols)
        self.fits_a_table = symbols <= MOST_SYMBOLS[dimensions] and partitions[0].side <= longest
        """Whether a CTM table could hold the blocks. Only entropy counts others."""
        self.is_plain = self.fits_a_table and not is_stack
        """Whether it is what the kernels for large objects count: one array, in such blocks."""

    def new_score(self) -> Score:
        """A sum to which all the blocks of one plane are still to be added."""
        return Score(self.blocks_by_side, self.table is not None, self.concentrations)

    def scale_at(self, length: int) -> float:
        """The scale that a string's sliding windows would have at another length."""
        side = self.partitions[0].side
        return length / ((length - side + 1) * side) if self.slides else 1.0
