# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""A binary matrix in *bitboards*, words of 8 x 8 cells: byte j is column j, and bit i is row i.

The boards lie in a plain array or, for a sparse matrix, in a hash table of those ever written.
"""

from libc.stdint cimport int64_t, uint64_t


cdef struct Bucket:
    uint64_t key  # the board's number plus one, so that zero marks an empty bucket
    uint64_t board


cdef struct Boards:
    uint64_t across
    uint64_t *array
    Bucket *buckets
    uint64_t bucket_count
    uint64_t used


cdef inline uint64_t board_number(const Boards *boards, int64_t row, int64_t column) noexcept nogil:
    return (row >> 3) * boards.across + (column >> 3)


cdef inline Bucket *bucket_for(const Boards *boards, uint64_t key) noexcept nogil:
    """The bucket that holds `key`, or else the empty one where it belongs."""
    cdef uint64_t digest = key * 0x9E3779B97F4A7C15ULL
    digest = (digest ^ digest >> 32) * 0x9E3779B97F4A7C15ULL
    cdef uint64_t at = (digest >> 32) * boards.bucket_count >> 32
    while boards.buckets[at].key != key and boards.buckets[at].key != 0:
        at = at + 1 if at + 1 < boards.bucket_count else 0
    return &boards.buckets[at]


cdef inline uint64_t board_at(const Boards *boards, uint64_t number) noexcept nogil:
    if boards.array != NULL:
        return boards.array[number]
    return bucket_for(boards, number + 1).board


cdef inline int cell_at(const Boards *boards, int64_t row, int64_t column) noexcept nogil:
    cdef uint64_t board = board_at(boards, board_number(boards, row, column))
    return (board >> (8 * (column & 7) + (row & 7))) & 1


cdef inline uint64_t in_every_byte(uint64_t byte) noexcept nogil:
    return byte * 0x0101010101010101ULL


cdef inline uint64_t rows_from(
    const Boards *boards, uint64_t number, int skip, int rows
) noexcept nogil:
    """A board moved up by `skip` rows, and filled from below if its first `rows` need that."""
    cdef uint64_t upper = in_every_byte(0xFF >> skip)
    cdef uint64_t moved = (board_at(boards, number) >> skip) & upper
    if skip + rows > 8:
        moved |= (board_at(boards, number + boards.across) << (8 - skip)) & ~upper
    return moved


cdef inline uint64_t patch_at(
    const Boards *boards, int64_t top, int64_t left, int rows, int columns
) noexcept nogil:
    """Up to 7 x 7 cells from anywhere, laid out as a board."""
    cdef uint64_t number = board_number(boards, top, left)
    cdef int skip = left & 7
    cdef uint64_t patch = rows_from(boards, number, top & 7, rows) >> (8 * skip)
    if skip + columns > 8:
        patch |= rows_from(boards, number + 1, top & 7, rows) << (64 - 8 * skip)
    return patch & in_every_byte((1 << rows) - 1) & ((1ULL << (8 * columns)) - 1)
