# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""The arithmetic of `bdm-code`.

Under one concentration, the n copies of a block whose share of it is a have the joint weight
a (a + 1) ... (a + n - 1), a rising product. The code keeps one sum of their logarithms per
concentration, called a lane, and mixes the lanes evenly.
"""

from libc.math cimport M_LN2, exp2, log, log1p, log2
from libc.stdint cimport int64_t


cdef enum:
    LANES = 5
    SERIES_FROM = 16  # Stirling's series is exact to rounding from here on
    NEGLIGIBLE_BITS = 60  # a lane this far behind the best one adds nothing to a double


cdef inline double stirling_rest(double x) noexcept nogil:
    """log(gamma(x)), less the leading terms of Stirling's formula."""
    cdef double inverse = 1 / x, square = inverse * inverse
    return inverse * (1.0 / 12 - square * (1.0 / 360 - square * (1.0 / 1260 - square / 1680)))


cdef inline double rising_bits(double share, int64_t count, double blocks) noexcept nogil:
    """-log2 of a rising product, with each factor divided by blocks / e.

    The counts always add up to `blocks`, so that divisor cancels in the whole. It keeps the term
    of a sparse graph's trillions of empty blocks as small as the others, and so as precise.
    """
    cdef int64_t at, first = min(count, <int64_t> SERIES_FROM)
    cdef double product = 1, nats, start, end, excess
    for at in range(first):
        product *= share + at
    nats = first * (log(blocks) - 1) - log(product)
    if count > first:
        start, end, excess = share + first, share + count, ((count - blocks) + share) / blocks
        nats -= (count - first) * (log1p(excess) if excess > -0.5 else log(end / blocks))
        nats -= (start - 0.5) * log1p((count - first) / start)
        nats += stirling_rest(start) - stirling_rest(end)
    return nats / M_LN2


cdef inline double added_bits(double weight, int64_t copies) noexcept nogil:
    """-log2 of the `copies` further factors that start at `weight`."""
    cdef int64_t at, first = min(copies, <int64_t> SERIES_FROM)
    cdef double product = 1, nats, start = weight + first, end = weight + copies
    for at in range(first):
        product *= weight + at
    nats = log(product)
    if copies > first:
        nats += (copies - first) * (log(end) - 1) + (start - 0.5) * log1p((copies - first) / start)
        nats += stirling_rest(end) - stirling_rest(start)
    return -nats / M_LN2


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
    return least - log2(weight / LANES)
