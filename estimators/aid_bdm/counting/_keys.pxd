# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy

from aid_bdm.counting._squares cimport code_of


cdef enum:
    SIDE_SHIFT = 56
    LONGEST_SIDE = 16


# The cells of one bit plane of an object, row by row. A string is one row.
cdef struct Plane:
    const uint8_t *cells
    int64_t height
    int64_t width


# A pattern's rank, after some of its cells.
cdef struct Ranking:
    uint64_t names  # four bits per symbol: its name in the pattern plus one, or zero
    int64_t used
    int64_t rank


cdef class Keys:
    cdef readonly int cell_bits  # 0 stands for fingerprints
    cdef readonly int cell_bytes
    cdef readonly int64_t symbols
    cdef bint is_matrix
    cdef const double *weights[LONGEST_SIDE + 1]
    cdef const int64_t *completions
    cdef list arrays  # which keeps those two alive
    cdef double no_weight  # that of every block, without a table

    cdef int check_cells(self, const uint8_t *cells, Py_ssize_t count) except -1 nogil


cdef inline uint32_t cell_at(Keys keys, const uint8_t *cells, int64_t at) noexcept nogil:
    return cells[at] if keys.cell_bytes == 1 else (<const uint32_t *> cells)[at]


cdef inline uint32_t four_cells(const uint8_t *cells) noexcept nogil:
    cdef uint32_t word
    memcpy(&word, cells, 4)
    return word


cdef inline uint64_t packed(const uint8_t *cells, int count, int bits) noexcept nogil:
    """The code of a string. Four cells at a time close up, first in pairs and then the pairs."""
    cdef uint64_t word, code = 0, pair = (1 << 2 * bits) - 1
    cdef int at
    for at in range(count // 4):
        word = four_cells(cells + 4 * at)
        word = (word | word >> (8 - bits)) & (pair | pair << 16)
        code |= ((word | word >> (16 - 2 * bits)) & ((1 << 4 * bits) - 1)) << (4 * at * bits)
    for at in range(count // 4 * 4, count):
        code |= <uint64_t> cells[at] << (at * bits)
    return code


cdef uint64_t any_key(
    Keys keys, const Plane *plane, int64_t top, int64_t left, int side
) noexcept nogil


cdef inline uint64_t key_at(
    Keys keys, const Plane *plane, int64_t top, int64_t left, int side
) noexcept nogil:
    """The key of the block that starts at a cell: `any_key`, with shortcuts for the usual ones."""
    cdef const uint8_t *corner = plane.cells + top * plane.width + left
    cdef uint64_t code = 0
    cdef int row
    if keys.cell_bits == 0 or left + side > plane.width:
        return any_key(keys, plane, top, left, side)
    if keys.is_matrix:
        if side != 4 or top + side > plane.height:
            return any_key(keys, plane, top, left, side)
        for row in range(4):
            code |= four_cells(corner + row * plane.width) << row
        code = code_of(code, 0xFFFFFFFFU)
    elif side == 12 and keys.cell_bits == 1:
        code = packed(corner, 12, 1)  # which the compiler unrolls
    else:
        code = packed(corner, side, keys.cell_bits)
    return code | <uint64_t> side << SIDE_SHIFT


cdef inline Ranking ranked(
    Ranking so_far, uint64_t code, int cell_bits, int count, const int64_t *ways, int stride
) noexcept nogil:
    """Read `count` further cells, the first in the low bits.

    A cell with the name k comes after the patterns that have a smaller name there, and each of
    those k names can be completed in `ways[used]` ways. `ways` is the row of `aid_ctm.completions`
    for the cells that are left after the first.
    """
    cdef int place, is_new
    for _ in range(count):
        place = 4 * (code & ((1 << cell_bits) - 1))
        is_new = (so_far.names >> place) & 15 == 0
        so_far.names |= <uint64_t> (is_new * (so_far.used + 1)) << place
        so_far.rank += (<int64_t> ((so_far.names >> place) & 15) - 1) * ways[so_far.used]
        so_far.used += is_new
        code >>= cell_bits
        ways -= stride
    return so_far


cdef inline const double *find_weight(Keys keys, int side, uint64_t code) noexcept nogil:
    """Where a block's weight lies: at its code if binary, and else at the rank of its pattern."""
    cdef int stride = keys.symbols + 2
    if keys.completions == NULL:
        return &keys.no_weight
    if keys.cell_bits == 1:
        return keys.weights[side] + code
    return keys.weights[side] + ranked(
        Ranking(0, 0, 0), code, keys.cell_bits, side, keys.completions + (side - 1) * stride, stride
    ).rank


cdef inline double weight_of(Keys keys, uint64_t key) noexcept nogil:
    return find_weight(keys, key >> SIDE_SHIFT, key & ((1ULL << SIDE_SHIFT) - 1))[0]
