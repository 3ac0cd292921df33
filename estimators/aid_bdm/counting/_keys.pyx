# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""From a block's cells to its key, and from its key to its weight.

A string's *code* is its cells from the lowest bit up, at 1, 2 or 4 bits each. That of a square is
defined in `_squares`. A key here is the code with the side in the top byte, so no key is 0.

Entropy also counts blocks that no CTM table could hold, and that need not fit a word. Their key is
a fingerprint, a hash of 64 bits. Among n distinct blocks, two share one with a probability of about
n^2 / 2^65: one in 40 million for a million blocks.
"""

from aid_bdm.counting._squares cimport square_codes

from aid_ctm import completions


cdef class Keys:
    """The keys of strings or squares over an alphabet: codes if `are_packed`, else fingerprints.

    `weights` has an array for each side that will be read. For entropy it is empty.
    """

    def __init__(self, int dimensions, symbols, bint are_packed, weights):
        cdef const double[::1] values
        self.is_matrix, self.symbols, self.arrays = dimensions == 2, symbols, []
        self.cell_bits = 0 if not are_packed else 1 if symbols == 2 else 2 if symbols <= 4 else 4
        self.cell_bytes = 1 if symbols <= 256 else 4
        if not weights:
            return
        ways = completions(symbols)
        for side, values in weights.items():
            if self.is_matrix:
                codes = square_codes(side)
            else:
                codes = 1 << side if symbols == 2 else ways[side, 0]
            if not are_packed or not 1 <= side <= LONGEST_SIDE or values.shape[0] < codes:
                raise ValueError("the weights do not fit the blocks")
            self.weights[side] = &values[0]
        cdef const int64_t[:, ::1] all_ways = ways
        self.completions, self.arrays = &all_ways[0, 0], [ways, *weights.values()]

    cdef int check_cells(self, const uint8_t *cells, Py_ssize_t count) except -1 nogil:
        """A code of other cells could lead past the weights. A fingerprint can do no harm."""
        cdef uint8_t highest = 0
        cdef Py_ssize_t at
        for at in range(count if self.cell_bits else 0):
            highest = max(highest, cells[at])
        if highest >= self.symbols:
            raise ValueError("a cell lies outside the alphabet")
        return 0


cdef uint64_t any_key(
    Keys keys, const Plane *plane, int64_t top, int64_t left, int side
) noexcept nogil:
    """The key of the block that starts at a cell. It wraps around where it passes an edge."""
    cdef uint64_t cell, code = 0, fingerprint = side * 0xD6E8FEB86659FD93ULL
    cdef int64_t row = top, column
    cdef int down, along
    for down in range(side if keys.is_matrix else 1):
        column = left
        for along in range(side):
            cell = cell_at(keys, plane.cells, row * plane.width + column)
            if keys.cell_bits:
                code |= cell << (4 * along + down if keys.is_matrix else along * keys.cell_bits)
            else:
                fingerprint = (fingerprint ^ cell) * 0x9E3779B97F4A7C15ULL
                fingerprint ^= fingerprint >> 32
            column = column + 1 if column + 1 < plane.width else 0
        row = row + 1 if row + 1 < plane.height else 0
    return code | <uint64_t> side << SIDE_SHIFT if keys.cell_bits else max(fingerprint, 1ULL)
