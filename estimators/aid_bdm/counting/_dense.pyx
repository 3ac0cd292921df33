# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Counting the blocks of a dense binary array in one pass over it, whatever its type of integer.

The cells need not be checked first: a function raises InputError if it read one that is no symbol.
"""

import numpy as np

from aid_bdm.counting._squares cimport SQUARE_KEYS, Lattice, lattice_from, offset_of, square_codes

from aidcore import InputError


cdef extern from "aid_bdm/counting/_dense.h" nogil:
    bint aid_choose_vectors()
    void aid_count_squares(
        Cells *cells,
        int side,
        int64_t down,
        int64_t step,
        int64_t across,
        int64_t shift,
        uint8_t *low_bytes,
        uint32_t *counts,
    )
    void aid_pack_string(Cells *cells, int64_t length, int bits, uint8_t *packed)


aid_choose_vectors()

KEY_COUNT = SQUARE_KEYS
KEY_OFFSETS = {side: offset_of(side) for side in range(1, 5)}


cdef class StringCounts:
    """The whole blocks of a string, to be looked up by their codes. Threads may share it."""

    cdef void look_up(
        self, const uint64_t *codes, int size, int32_t *counts, double *weights
    ) noexcept nogil:
        """Fill in the count and the weight of each of these blocks."""


cdef class Histogram(StringCounts):
    """Those of a binary string, whose codes are their places in the arrays."""

    cdef const uint32_t[::1] counts
    cdef const double[::1] weights

    def __init__(self, counts, weights):
        self.counts, self.weights = counts, weights
        if self.counts.shape[0] > self.weights.shape[0]:
            raise ValueError("a block has no weight")

    cdef void look_up(
        self, const uint64_t *codes, int size, int32_t *counts, double *weights
    ) noexcept nogil:
        cdef Py_ssize_t at
        for at in range(size):
            counts[at], weights[at] = self.counts[codes[at]], self.weights[codes[at]]


cdef Cells cells_of(array) except *:
    """A matrix of integers with contiguous rows. The caller keeps it alive."""
    cdef const uint8_t[:, :] raw = array.view(np.uint8)
    if array.itemsize > 8 or (raw.strides[1] != 1 and raw.shape[1] > 1):
        raise ValueError("the cells are too wide, or the rows are not contiguous")
    return Cells(<const char *> &raw[0, 0], raw.strides[0], array.itemsize, 0)


cdef int check_seen(const Cells *cells, int bits) except -1:
    if cells.seen >> bits:
        raise InputError("A cell lies outside the object's alphabet. Check what cells() returns.")
    return 0


def count_squares(array, lattice, uint32_t[::1] histogram):
    """Add the squares of a lattice to a histogram, by key."""
    cdef Lattice squares = lattice_from(lattice, array.shape[0], array.shape[1])
    cdef Cells cells = cells_of(array)
    cdef uint8_t[::1] scratch = np.zeros(square_codes(squares.side), np.uint8)
    if histogram.shape[0] != SQUARE_KEYS:
        raise ValueError("the histogram does not fit the keys")
    cells.data += squares.rows.first * cells.row_bytes + squares.columns.first * cells.cell_bytes
    with nogil:
        aid_count_squares(
            &cells,
            squares.side,
            squares.rows.count,
            squares.rows.step,
            squares.columns.count,
            squares.columns.step,
            &scratch[0],
            &histogram[offset_of(squares.side)],
        )
    check_seen(&cells, 1)


def pack_string(array, int bits):
    """A string at 1, 2 or 4 `bits` a cell, with spare bytes at its end."""
    cdef int64_t length = len(array)
    cdef Cells cells = cells_of(array[None])
    if bits != 1 and (bits not in (2, 4) or cells.cell_bytes != 1):
        raise ValueError("cells of this type cannot be packed so")
    result = np.zeros(length * bits // 8 + 16, np.uint8)
    cdef uint8_t[::1] packed = result
    with nogil:
        aid_pack_string(&cells, length, bits, &packed[0])
    check_seen(&cells, bits)
    return result


def count_substrings(const uint8_t[::1] packed, int side, int64_t shift, int64_t count):
    """A histogram of the first blocks of a binary string, by code."""
    cdef int64_t index
    if not 1 <= side <= 16 or shift < 1 or (count - 1) * shift // 8 + 8 > packed.shape[0]:
        raise ValueError("the blocks do not fit the string")
    result = np.zeros(1 << side, np.uint32)
    cdef uint32_t[::1] counts = result
    with nogil:
        if side == shift == 12:
            count_twelves(&packed[0], count, &counts[0])
        else:
            for index in range(count):
                counts[bits_at(&packed[0], index * shift, side)] += 1
    return result


cdef void count_twelves(const uint8_t *packed, int64_t count, uint32_t *counts) noexcept nogil:
    """The usual blocks of 12, four to a word."""
    cdef int64_t index
    cdef uint64_t four
    cdef int place
    for index in range(count // 4):
        four = bits_at(packed + 6 * index, 0, 48)
        for place in range(4):
            counts[(four >> (12 * place)) & 0xFFF] += 1
    for index in range(count // 4 * 4, count):
        counts[bits_at(packed, 12 * index, 12)] += 1
