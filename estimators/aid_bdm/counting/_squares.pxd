# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""The squares of a binary matrix: their keys, and their lattices as the kernels hold them.

In a square's *code*, column j is bits 4j to 4j + 3, from the top. Its key is its code plus an
offset for its side, so that one histogram holds the squares of all four sides.
"""

from libc.stdint cimport int64_t, uint32_t


cdef extern from "aid_bdm/counting/_dense.h" nogil:
    uint32_t square_mask "aid_square_mask"(int side) noexcept
    Py_ssize_t square_codes "aid_square_codes"(int side) noexcept
    uint32_t code_of "aid_code_of"(uint32_t columns, uint32_t mask) noexcept


cdef enum:
    CODES = 65536  # of the squares of side 4
    SQUARE_KEYS = CODES + 2048 + 64 + 2
    MOST_LATTICES = 21  # the whole blocks, and five pieces of up to four squares


# Evenly spaced positions along an axis.
cdef struct Starts:
    int64_t first
    int64_t step
    int64_t count


cdef struct Lattice:
    int side
    Starts rows
    Starts columns


cdef inline Lattice lattice_from(lattice, int64_t height, int64_t width) except *:
    """A `partition.Lattice`, if its squares have keys and lie within so many cells."""
    side, (rows, columns) = lattice
    bottom, right = lattice.ends
    is_inside = min(rows.start, columns.start) >= 0 and bottom <= height and right <= width
    if not (is_inside and 1 <= side <= 4 and rows.step > 0 and columns.step > 0):
        raise ValueError("the blocks do not fit the cells")
    cdef Starts down = Starts(rows.start, rows.step, len(rows))
    return Lattice(side, down, Starts(columns.start, columns.step, len(columns)))


cdef inline Starts starts_over(Starts starts, int side, int64_t low, int64_t high) noexcept nogil:
    """Those of the blocks that hold any position from `low` to `high`.

    Counted from the first start, block k does so if k step <= high and low < k step + side.
    """
    cdef int64_t first = max(low - starts.first - side + starts.step, 0), last = high - starts.first
    if last < 0:
        return Starts(0, starts.step, 0)
    # Dividing by a variable is slow, so the usual steps go without.
    if starts.step == 4:
        first, last = first >> 2, last >> 2
    elif starts.step != 1:
        first, last = first // starts.step, last // starts.step
    last = min(last, starts.count - 1)
    return Starts(starts.first + first * starts.step, starts.step, max(last - first + 1, 0))


cdef inline uint32_t offset_of(int side) noexcept nogil:
    if side == 4:
        return 0
    return CODES + (2048 if side < 3 else 0) + (64 if side < 2 else 0)


cdef inline uint32_t bit_of(int64_t row, int64_t column) noexcept nogil:
    """A cell's bit in the code of a square."""
    return 1 << (4 * column + row)
