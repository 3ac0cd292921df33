# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""The rank of a block's pattern, by which a table of 3 to 9 symbols lists its values."""

from libc.stdint cimport int64_t, uint64_t


cdef struct Ranking:
    uint64_t names  # four bits per symbol: its name in the pattern plus one, or zero
    int64_t used
    int64_t rank


cdef inline Ranking ranked(
    Ranking so_far, uint64_t cells, int cell_bits, int count, const int64_t *ways, int stride
) noexcept nogil:
    """Read `count` further cells, the first in the low bits.

    `ways` is the row of `aid_ctm.completions` for the cells that are left after the first.
    """
    cdef int place, is_new
    for _ in range(count):
        place = 4 * (cells & ((1 << cell_bits) - 1))
        is_new = (so_far.names >> place) & 15 == 0
        so_far.names |= <uint64_t> (is_new * (so_far.used + 1)) << place
        so_far.rank += (<int64_t> ((so_far.names >> place) & 15) - 1) * ways[so_far.used]
        so_far.used += is_new
        cells >>= cell_bits
        ways -= stride
    return so_far


cdef inline int64_t rank_of(
    uint64_t cells, int cell_bits, int side, const int64_t *completions, int symbols
) noexcept nogil:
    cdef int stride = symbols + 2
    return ranked(
        Ranking(0, 0, 0), cells, cell_bits, side, completions + (side - 1) * stride, stride
    ).rank
