# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
from libc.math cimport M_LN2, log1p, log2
from libc.stdint cimport int64_t, uint8_t, uint64_t

from aid_bdm._code cimport LANES, rising_bits
from aid_bdm._keys cimport SIDE_SHIFT, Sheet
from aid_bdm._ledger cimport BDM, CODE, ENTROPY, Formula, Sum, accumulate, balance
from aid_bdm._ranks cimport rank_of


cdef enum:
    LONGEST_SIDE = 16


# A code has a sum in each lane. The other formulas use the first alone.
cdef struct Sums:
    Sum lanes[LANES]


cdef struct Rates:
    Formula formula
    int symbols
    int64_t blocks
    const double *costs[LONGEST_SIDE + 1]
    const int64_t *completions
    double concentrations[LANES]
    Sums empty


cdef class Prices:
    cdef Rates rates
    cdef bint is_matrix
    cdef int64_t most_kinds
    cdef dict census
    cdef list borrowed

    cdef Sheet sheet(self, int64_t height, int64_t width) noexcept nogil
    cdef int check_cells(self, const uint8_t *cells, Py_ssize_t count) except -1 nogil
    cdef int check_sides(self, sides) except -1


cdef inline double cost_of(const Rates *rates, uint64_t key) noexcept nogil:
    """The table's entry for a block: by its cells if binary, else by the rank of its pattern."""
    cdef int side = key >> SIDE_SHIFT
    if rates.symbols == 2:
        return rates.costs[side][key & 0xFFFF]
    return rates.costs[side][rank_of(key, 4, side, rates.completions, rates.symbols)]


cdef inline double decomposed(double cost, int64_t count) noexcept nogil:
    return cost if count == 1 else cost + log2(<double> count)


cdef inline void add_copies(
    const Rates *rates, Sums *sums, double cost, int64_t count, int64_t sign
) noexcept nogil:
    """Add what `count` copies of a block come to, or take it away."""
    cdef double share
    cdef int lane
    if count == 0:
        return
    if rates.formula == BDM:
        accumulate(sums.lanes, decomposed(cost, count), sign)
    elif rates.formula == ENTROPY:
        accumulate(sums.lanes, count * log1p(<double> (rates.blocks - count) / count) / M_LN2, sign)
    else:
        for lane in range(LANES):
            share = rates.concentrations[lane] * cost
            accumulate(&sums.lanes[lane], rising_bits(share, count, rates.blocks), sign)


cdef inline void recount(
    const Rates *rates, Sums *sums, uint64_t key, int64_t before, int64_t after
) noexcept nogil:
    """Bring the sums up to date with a block's new count."""
    cdef double cost = 0 if rates.formula == ENTROPY else cost_of(rates, key)
    add_copies(rates, sums, cost, before, -1)
    add_copies(rates, sums, cost, after, 1)


cdef inline double bits_of(const Rates *rates, const Sums *sums) noexcept nogil:
    return balance(rates.formula, sums.lanes)
