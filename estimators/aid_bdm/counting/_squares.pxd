# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""The squares of a binary matrix: where they lie, and their keys.

In a square's *code*, column j is bits 4j to 4j + 3, from the top. Its key is its code plus an
offset for its side, so that one histogram holds the squares of all four sides.
"""

from libc.stdint cimport int64_t, uint32_t


cdef extern from "aid_bdm/counting/_dense.h" nogil:
    uint32_t square_mask "aid_square_mask"(int side) noexcept
    uint32_t code_of "aid_code_of"(uint32_t columns, uint32_t mask) noexcept


cdef enum:
    CODES = 65536  # of the squares of side 4
    SQUARE_KEYS = CODES + 2048 + 64 + 2


# `partition.Axis`, for the kernels.
cdef struct Axis:
    int64_t length
    int64_t side
    int64_t shift
    int64_t count
    int64_t extent


cdef struct Span:
    int64_t start
    int64_t count


cdef struct Square:
    int64_t top
    int64_t left
    int side


cdef inline Axis axis_from(object axis):
    return Axis(axis.length, axis.side, axis.shift, axis.count, axis.extent)


cdef inline uint32_t offset_of(int side) noexcept nogil:
    if side == 4:
        return 0
    return CODES + (2048 if side < 3 else 0) + (64 if side < 2 else 0)


cdef inline uint32_t bit_of(int64_t row, int64_t column) noexcept nogil:
    """A cell's bit in the code of a square."""
    return 1 << (4 * column + row)


cdef inline Span piece(const Axis *axis, int64_t position) noexcept nogil:
    """The piece of an axis that holds a position, as `partition._pieces` cuts it."""
    if position >= axis.extent:
        return Span(axis.extent, axis.length - axis.extent)
    cdef int64_t start = position - position % axis.side
    return Span(start, min(axis.side, axis.extent - start))


cdef inline Square cut_square(Span *rows, Span *columns) noexcept nogil:
    """Cut the largest square off the top left of a piece of the remainder."""
    cdef Square square = Square(rows.start, columns.start, min(rows.count, columns.count))
    cdef Span *longer = rows if rows.count > columns.count else columns
    longer.start += square.side
    longer.count -= square.side
    return square


cdef inline Square remainder_square(
    const Axis *down, const Axis *along, int64_t row, int64_t column
) noexcept nogil:
    """The square that holds a cell of the remainder."""
    cdef Span rows = piece(down, row), columns = piece(along, column)
    cdef Square square = cut_square(&rows, &columns)
    while row >= square.top + square.side or column >= square.left + square.side:
        square = cut_square(&rows, &columns)
    return square
