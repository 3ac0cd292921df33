# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""A binary matrix in tiles of 8 x 8 cells: byte j of a tile is column j, and bit i is row i.

The tiles lie in a plain array or, for a sparse matrix, in a hash table of those ever written.
"""

from libc.stdint cimport int64_t, uint64_t


cdef struct Bucket:
    uint64_t key  # the tile's number plus one, so that zero marks an empty bucket
    uint64_t tile


cdef struct Tiles:
    uint64_t across
    uint64_t *array
    Bucket *buckets
    uint64_t bucket_count
    uint64_t used


cdef inline uint64_t tile_number(const Tiles *tiles, int64_t row, int64_t column) noexcept nogil:
    return (row >> 3) * tiles.across + (column >> 3)


cdef inline Bucket *bucket_for(const Tiles *tiles, uint64_t key) noexcept nogil:
    """The bucket that holds `key`, or else the empty one where it belongs."""
    cdef uint64_t digest = key * 0x9E3779B97F4A7C15ULL
    digest = (digest ^ digest >> 32) * 0x9E3779B97F4A7C15ULL
    cdef uint64_t at = (digest >> 32) * tiles.bucket_count >> 32
    while tiles.buckets[at].key != key and tiles.buckets[at].key != 0:
        at = at + 1 if at + 1 < tiles.bucket_count else 0
    return &tiles.buckets[at]


cdef inline uint64_t tile_at(const Tiles *tiles, uint64_t number) noexcept nogil:
    if tiles.array != NULL:
        return tiles.array[number]
    return bucket_for(tiles, number + 1).tile


cdef inline int cell_at(const Tiles *tiles, int64_t row, int64_t column) noexcept nogil:
    return (tile_at(tiles, tile_number(tiles, row, column)) >> (8 * (column & 7) + (row & 7))) & 1


cdef inline uint64_t in_every_byte(uint64_t byte) noexcept nogil:
    return byte * 0x0101010101010101ULL


cdef inline uint64_t rows_from(
    const Tiles *tiles, uint64_t number, int skip, int rows
) noexcept nogil:
    """A tile moved up by `skip` rows, and filled from below if its first `rows` need that."""
    cdef uint64_t upper = in_every_byte(0xFF >> skip)
    cdef uint64_t moved = (tile_at(tiles, number) >> skip) & upper
    if skip + rows > 8:
        moved |= (tile_at(tiles, number + tiles.across) << (8 - skip)) & ~upper
    return moved


cdef inline uint64_t patch_at(
    const Tiles *tiles, int64_t top, int64_t left, int rows, int columns
) noexcept nogil:
    """Up to 7 x 7 cells from anywhere, laid out as a tile."""
    cdef uint64_t number = tile_number(tiles, top, left)
    cdef int skip = left & 7
    cdef uint64_t patch = rows_from(tiles, number, top & 7, rows) >> (8 * skip)
    if skip + columns > 8:
        patch |= rows_from(tiles, number + 1, top & 7, rows) << (64 - 8 * skip)
    return patch & in_every_byte((1 << rows) - 1) & ((1ULL << (8 * columns)) - 1)
