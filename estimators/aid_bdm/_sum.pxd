# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""A sum in fixed point, so that it depends on its terms and not on the way to them."""

from libc.stdint cimport int64_t


cdef enum:
    FRACTION_BITS = 48


cdef struct Sum:
    int64_t whole
    int64_t fraction


cdef inline void accumulate(Sum *total, double bits, int64_t sign) noexcept nogil:
    cdef int64_t one = <int64_t> 1 << FRACTION_BITS
    cdef int64_t whole = <int64_t> bits
    cdef int64_t fraction = total.fraction + sign * <int64_t> ((bits - whole) * one)
    total.whole += sign * whole + (fraction >> FRACTION_BITS)
    total.fraction = fraction & (one - 1)


cdef inline double value_of(Sum total) noexcept nogil:
    return total.whole + total.fraction / <double> (<int64_t> 1 << FRACTION_BITS)
