# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Reading a block from cells that take a byte each.

A block's key has its side in the top byte, and below it the cells row by row from the lowest bit
up: one bit each, or four beyond two symbols. So no key is zero.
"""

from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy


cdef enum:
    SIDE_SHIFT = 56


# A string is one row.
cdef struct Sheet:
    const uint8_t *cells
    int64_t height
    int64_t width
    bint is_matrix
    int cell_bits


cdef inline uint64_t packed(
    const uint8_t *corner, int64_t width, int rows, int columns, int cell_bits
) noexcept nogil:
    cdef uint64_t cells = 0
    cdef int row, column
    for row in range(rows):
        for column in range(columns):
            cells |= <uint64_t> corner[row * width + column] << (
                (row * columns + column) * cell_bits
            )
    return cells


cdef inline uint32_t four_cells(const uint8_t *cells) noexcept nogil:
    cdef uint32_t word
    memcpy(&word, cells, 4)
    return word


cdef inline uint32_t eight_bits(const uint8_t *first, const uint8_t *second) noexcept nogil:
    """Two runs of four binary cells as one byte. The product moves each to its place at the top."""
    cdef uint32_t both = four_cells(first) | four_cells(second) << 4
    return <uint32_t> (both * 0x01020408U) >> 24


cdef inline uint64_t wrapped(
    const Sheet *sheet, int64_t top, int64_t left, int rows, int columns
) noexcept nogil:
    cdef uint64_t cells = 0, cell
    cdef int row, column
    for row in range(rows):
        for column in range(columns):
            cell = sheet.cells[
                (top + row) % sheet.height * sheet.width + (left + column) % sheet.width
            ]
            cells |= cell << ((row * columns + column) * sheet.cell_bits)
    return cells


cdef inline uint64_t block_key(
    const Sheet *sheet, int64_t top, int64_t left, int side
) noexcept nogil:
    """The block that starts at a cell. It wraps around where it passes an edge."""
    cdef const uint8_t *corner = sheet.cells + top * sheet.width + left
    cdef int rows = side if sheet.is_matrix else 1
    cdef uint64_t cells
    if top + rows > sheet.height or left + side > sheet.width:
        cells = wrapped(sheet, top, left, rows, side)
    # The usual sizes have quicker ways.
    elif rows == 4:
        cells = eight_bits(corner, corner + sheet.width)
        cells |= eight_bits(corner + 2 * sheet.width, corner + 3 * sheet.width) << 8
    elif side == 12 and sheet.cell_bits == 1:
        cells = eight_bits(corner, corner + 4) | eight_bits(corner + 4, corner + 8) << 4
    elif side == 12:
        cells = packed(corner, 0, 1, 12, 4)
    else:
        cells = packed(corner, sheet.width, rows, side, sheet.cell_bits)
    return cells | <uint64_t> side << SIDE_SHIFT
