# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""What the blocks of a pool come to: their BDM, the length of their code, or their entropy."""

import numpy as np

cdef enum:
    LONGEST_PATTERN = 12
    LONGEST_SQUARE = 4


cdef class Prices:
    """The formula for a pool with a given `census`, the number of its blocks of each side.

    `costs` has the table's values for each side, or is None for entropy. With `concentrations`
    they are the prior probabilities of a code. `completions` ranks patterns beyond two symbols.
    """

    def __init__(self, int dimensions, int symbols, census, costs, completions, concentrations):
        self.is_matrix, self.census, self.borrowed = dimensions == 2, dict(census), []
        longest = LONGEST_SIDE if symbols == 2 else LONGEST_PATTERN
        if self.is_matrix:
            longest = LONGEST_SQUARE if symbols == 2 else 0
        if not 2 <= symbols <= 9 or not all(1 <= side <= longest for side in census):
            raise ValueError("the blocks do not fit in a key")
        self.rates.symbols, self.rates.blocks = symbols, sum(census.values())
        self.most_kinds = sum(
            min(count, int(symbols) ** side ** int(dimensions)) for side, count in census.items()
        )
        self.rates.formula = ENTROPY if costs is None else BDM if concentrations is None else CODE
        if costs is not None:
            self._borrow(costs, completions)
        if self.rates.formula == CODE:
            self.rates.concentrations = concentrations
            for lane in range(LANES):
                for count in census.values():
                    divisor = rising_bits(concentrations[lane], count, self.rates.blocks)
                    accumulate(&self.rates.empty.lanes[lane], divisor, -1)

    def _borrow(self, costs, const int64_t[:, ::1] completions):
        cdef const double[::1] values
        cdef int side
        if (completions.shape[0], completions.shape[1]) != (
            LONGEST_PATTERN + 1,
            self.rates.symbols + 2,
        ):
            raise ValueError("the completions do not fit the alphabet")
        self.rates.completions = &completions[0, 0]
        self.borrowed.append(completions)
        for side in self.census:
            values = costs[side]
            cells = side * side if self.is_matrix else side
            if len(values) != (1 << cells if self.rates.symbols == 2 else completions[side, 0]):
                raise ValueError("the costs do not fit the blocks")
            self.rates.costs[side] = &values[0]
            self.borrowed.append(values)

    cdef Sheet sheet(self, int64_t height, int64_t width) noexcept nogil:
        """A sheet of this size, whose cells are still to be set."""
        return Sheet(NULL, height, width, self.is_matrix, 1 if self.rates.symbols == 2 else 4)

    cdef int check_cells(self, const uint8_t *cells, Py_ssize_t count) except -1 nogil:
        cdef uint8_t highest = 0
        cdef Py_ssize_t at
        for at in range(count):
            highest = max(highest, cells[at])
        if highest >= self.rates.symbols:
            raise ValueError("a cell lies outside the alphabet")
        return 0

    cdef int check_sides(self, sides) except -1:
        """Refuse blocks other than those of the census. A side of 0 stands for no block."""
        counts = np.bincount(sides).tolist()
        if {side: count for side, count in enumerate(counts) if side and count} != self.census:
            raise ValueError("the blocks do not fit the census")
        return 0
