# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""The slots of a binary matrix's square blocks, and the squares that its remainder is cut into.

A block's slot is its side's base plus its code, in which column j is bits 4j to 4j + 3, from the
top.
"""

from libc.stdint cimport int64_t, uint32_t

from aid_bdm._axis cimport Axis, Cover


cdef extern from "_cells.h" nogil:
    uint32_t square_mask "aid_square_mask"(int side) noexcept
    uint32_t code_of "aid_code_of"(uint32_t columns, uint32_t mask) noexcept


cdef enum:
    CODES = 65536  # of the squares of side 4
    SQUARE_SLOTS = CODES + 2048 + 64 + 2


cdef struct Square:
    int64_t top
    int64_t left
    int side


cdef inline uint32_t base_of(int side) noexcept nogil:
    if side == 4:
        return 0
    return CODES + (2048 if side < 3 else 0) + (64 if side < 2 else 0)


cdef inline uint32_t bit_of(int64_t row, int64_t column) noexcept nogil:
    """A cell's bit in the code of a block."""
    return 1 << (4 * column + row)


cdef inline Cover piece(const Axis *axis, int64_t position) noexcept nogil:
    """The start and length of the piece that holds a position, once the remainder is cut off."""
    if position >= axis.extent:
        return Cover(axis.extent, axis.length - axis.extent)
    cdef int64_t start = position - position % axis.side
    return Cover(start, min(axis.side, axis.extent - start))


cdef inline Square cut_square(Cover *rows, Cover *columns) noexcept nogil:
    """Cut the largest square off the top left of a piece."""
    cdef Square square = Square(rows.start, columns.start, min(rows.count, columns.count))
    cdef Cover *longer = rows if rows.count > columns.count else columns
    longer.start += square.side
    longer.count -= square.side
    return square


cdef inline Square remainder_square(
    const Axis *down, const Axis *along, int64_t row, int64_t column
) noexcept nogil:
    """The square that holds a cell of the remainder."""
    cdef Cover rows = piece(down, row), columns = piece(along, column)
    cdef Square square = cut_square(&rows, &columns)
    while row >= square.top + square.side or column >= square.left + square.side:
        square = cut_square(&rows, &columns)
    return square
