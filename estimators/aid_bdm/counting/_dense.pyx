# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Counting the blocks of a dense binary array in one pass over it, whatever its type of integer.

The cells need not be checked first: a function raises InputError if it read one that is no symbol.
"""

import numpy as np

from aid_bdm.counting._squares cimport (
    CODES,
    SQUARE_KEYS,
    Axis,
    Span,
    axis_from,
    cut_square,
    offset_of,
    piece,
)

from aidcore import InputError


cdef extern from "aid_bdm/counting/_dense.h" nogil:
    bint aid_choose_vectors()
    void aid_row_codes(
        Cells *cells, int64_t top, int64_t left, int side, int64_t shift, int count, uint32_t *codes
    )
    void aid_count_squares(
        Cells *cells,
        int side,
        int64_t shift,
        int64_t first,
        int64_t stop,
        int64_t across,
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


cdef Cells cells_of(array, int64_t height, int64_t width) except *:
    """A matrix with contiguous rows and at least this shape. The caller keeps it alive."""
    cdef int cell_bytes = array.itemsize
    cdef const uint8_t[:, :] raw = array.view(np.uint8)
    if raw.shape[0] < height or raw.shape[1] < width * cell_bytes or cell_bytes > 8:
        raise ValueError("the cells do not fit the partition")
    if raw.strides[1] != 1 and raw.shape[1] > 1:
        raise ValueError("the rows are not contiguous")
    return Cells(<const char *> &raw[0, 0], raw.strides[0], cell_bytes, 0)


cdef int check_seen(const Cells *cells, int bits) except -1:
    if cells.seen >> bits:
        raise InputError("A cell lies outside the object's alphabet. Check what cells() returns.")
    return 0


cdef void row_codes(
    Cells *cells, int64_t top, int64_t left, int64_t shift, int count, uint32_t *codes
) noexcept nogil:
    """The codes of up to 128 squares of side 4 in a row."""
    aid_row_codes(cells, top, left, 4, shift, count, codes)


cdef uint32_t square_key(Cells *cells, Square square) noexcept nogil:
    cdef uint32_t code
    aid_row_codes(cells, square.top, square.left, square.side, 1, 1, &code)
    return offset_of(square.side) + code


def count_squares(array, partition, int64_t first, int64_t stop):
    """A histogram of the whole blocks in these rows of blocks, by key."""
    cdef Axis down = axis_from(partition.axes[0]), along = axis_from(partition.axes[1])
    cdef Cells cells = cells_of(array, down.extent, along.extent)
    if not (0 <= first <= stop <= down.count and 1 <= down.side == along.side <= 4):
        raise ValueError("the blocks do not fit the partition")
    result = np.zeros(SQUARE_KEYS, np.uint32)
    cdef uint32_t[::1] counts = result
    cdef uint8_t[::1] scratch = np.zeros(CODES, np.uint8)
    cdef uint32_t *by_code = &counts[offset_of(down.side)]
    with nogil:
        aid_count_squares(
            &cells, down.side, down.shift, first, stop, along.count, &scratch[0], by_code
        )
    check_seen(&cells, 1)
    return result


def count_remainder(array, partition):
    """A histogram of the squares that the remainder is cut into."""
    cdef Axis down = axis_from(partition.axes[0]), along = axis_from(partition.axes[1])
    cdef Cells cells = cells_of(array, down.length, along.length)
    cdef Span rows, columns
    cdef int64_t row = 0, column
    if not down.side == along.side <= 4:
        raise ValueError("the blocks do not fit the partition")
    result = np.zeros(SQUARE_KEYS, np.uint32)
    cdef uint32_t[::1] counts = result
    with nogil:
        while row < down.length:
            rows = piece(&down, row)
            column = along.extent if row < down.extent else 0
            while column < along.length:
                columns = piece(&along, column)
                count_piece(&cells, rows, columns, &counts[0])
                column += columns.count
            row += rows.count
    check_seen(&cells, 1)
    return result


cdef void count_piece(Cells *cells, Span rows, Span columns, uint32_t *counts) noexcept nogil:
    while rows.count and columns.count:
        counts[square_key(cells, cut_square(&rows, &columns))] += 1


def pack_string(array, int bits):
    """A string at 1, 2 or 4 `bits` a cell, with spare bytes at its end."""
    cdef int64_t length = len(array)
    cdef Cells cells = cells_of(array[None], 1, length)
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
            count_dozens(&packed[0], count, &counts[0])
        else:
            for index in range(count):
                counts[bits_at(&packed[0], index * shift, side)] += 1
    return result


cdef void count_dozens(const uint8_t *packed, int64_t count, uint32_t *counts) noexcept nogil:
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
