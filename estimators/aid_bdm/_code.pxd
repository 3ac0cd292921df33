# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""The arithmetic of `bdm-code`.

Under one concentration, the n copies of a block whose share of it is a have the joint weight
a (a + 1) ... (a + n - 1), a rising product. The code keeps one sum of their logarithms per
concentration, called a lane, and mixes the lanes evenly.
"""

from libc.math cimport exp2, log2
from libc.stdint cimport int64_t


cdef extern from "_rising.h" nogil:
    enum:
        LANES "AID_LANES"
        SHORT "AID_SHORT"
        GRAIN_BITS "AID_GRAIN_BITS"
    const double LOG2_E "AID_LOG2_E"

    double rising_bits "aid_rising_bits"(double share, int64_t count, int64_t blocks) noexcept
    double short_product "aid_short_product"(double share, int count) noexcept
    double product_bits "aid_product_bits"(double product) noexcept
    double stirling_rest "aid_stirling_rest"(double x) noexcept
    double log2_near "aid_log2_near"(double above, double below, double excess) noexcept
    double exponent "aid_exponent"(double number) noexcept
    double mantissa "aid_mantissa"(double number) noexcept


cdef enum:
    NEGLIGIBLE_BITS = 60  # a lane this far behind the best one adds nothing to a double
    MOST_FACTORS = 64  # a greater change of one count goes by logarithms
    SAFE_FACTORS = 8  # so many factors neither overflow nor underflow


# Lanes under changes of counts: each is `bits` + log2(above / below). Multiplying the factors
# spares a logarithm for each, and in the end all but those of the lanes that matter.
cdef struct Odds:
    double bits[LANES]
    double above[LANES]
    double below[LANES]
    int factors


cdef inline double added_bits(double weight, int64_t copies) noexcept nogil:
    """-log2 of the `copies` further factors that start at `weight`."""
    cdef int first = min(copies, <int64_t> SHORT)
    cdef double start = weight + first, end = weight + copies, further = copies - first
    cdef double bits = log2(short_product(weight, first))
    if copies > first:
        bits += further * (log2(end) - LOG2_E) + (start - 0.5) * log2_near(end, start, further)
        bits += stirling_rest(end) - stirling_rest(start)
    return -bits


cdef inline double changed_bits(double share, int64_t count, int64_t change) noexcept nogil:
    """What a lane gains when the count of a block changes."""
    if change >= 0:
        return added_bits(share + count, change)
    return -added_bits(share + (count + change), -change)


cdef inline double mixed(const double *lanes) noexcept nogil:
    """The bits of the even mixture of codes of these lengths."""
    cdef double least = lanes[0], weight = 0
    cdef int lane
    for lane in range(1, LANES):
        least = min(least, lanes[lane])
    for lane in range(LANES):
        if lanes[lane] == least:
            weight += 1
        elif lanes[lane] - least < NEGLIGIBLE_BITS:
            weight += exp2(least - lanes[lane])
    return least + (log2(LANES) if weight == 1 else log2(LANES / weight))


cdef inline void start_odds(Odds *odds, const double *lanes) noexcept nogil:
    cdef int lane
    for lane in range(LANES):
        odds.bits[lane], odds.above[lane], odds.below[lane] = lanes[lane], 1, 1
    odds.factors = 0


cdef inline void rescale(Odds *odds) noexcept nogil:
    cdef int lane
    for lane in range(LANES):
        odds.bits[lane] += exponent(odds.above[lane]) - exponent(odds.below[lane])
        odds.above[lane], odds.below[lane] = mantissa(odds.above[lane]), mantissa(odds.below[lane])
    odds.factors = 0


cdef inline void change_odds(
    Odds *odds, const double *concentrations, double prior, int64_t count, int64_t change
) noexcept nogil:
    """Follow a change in the count of a block that has this prior probability."""
    cdef double *product = &odds.below[0] if change > 0 else &odds.above[0]
    cdef double shares[LANES]
    cdef int64_t copy
    cdef int lane
    for lane in range(LANES):
        shares[lane] = concentrations[lane] * prior
    if not -MOST_FACTORS <= change <= MOST_FACTORS:
        for lane in range(LANES):
            odds.bits[lane] += changed_bits(shares[lane], count, change)
        return
    for copy in range(count + min(change, 0), count + max(change, 0)):
        for lane in range(LANES):
            product[lane] *= shares[lane] + copy
        odds.factors += 1
        if odds.factors == SAFE_FACTORS:
            rescale(odds)


cdef inline double mixed_odds(Odds *odds) noexcept nogil:
    """`mixed` of the lanes as they now stand."""
    cdef int lane, best = 0
    cdef double gap, ratio, weight = 0
    rescale(odds)  # which leaves each lane within 1 of its `bits`
    for lane in range(1, LANES):
        if odds.bits[lane] < odds.bits[best]:
            best = lane
    for lane in range(LANES):
        gap = odds.bits[lane] - odds.bits[best]
        if gap < NEGLIGIBLE_BITS:
            ratio = odds.below[lane] / odds.above[lane]
            weight += ratio if gap == 0 else ratio * exp2(-gap)
    return odds.bits[best] + log2(LANES / weight)
