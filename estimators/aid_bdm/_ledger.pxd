# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
from libc.stdint cimport int64_t

from aid_bdm._code cimport LANES, mixed


cdef extern from "_ledger.h" nogil:
    enum:
        CHUNK "AID_CHUNK"
        FRACTION_BITS "AID_FRACTION_BITS"
        SMALL_COUNTS "AID_SMALL_COUNTS"

    ctypedef enum Formula "aid_Formula":
        BDM "AID_BDM"
        CODE "AID_CODE"
        ENTROPY "AID_ENTROPY"

    ctypedef struct Sum "aid_Sum":
        int64_t whole
        int64_t fraction

    ctypedef struct Ledger "aid_Ledger":
        Formula formula
        int64_t blocks
        double concentrations[LANES]
        Sum lanes[LANES]
        const double *small_logs

    ctypedef struct Chunk "aid_Chunk":
        int size
        double weights[CHUNK]
        int64_t counts[CHUNK]

    void accumulate "aid_accumulate"(Sum *total, double bits, int64_t sign) noexcept
    double term "aid_term"(const Ledger *ledger, double cost, int64_t count) noexcept


cdef class Total:
    cdef Ledger ledger

    cdef Ledger blank(self) noexcept
    cdef void merge(self, const Ledger *part) noexcept


cdef int open_ledger(Ledger *ledger, census, bint has_costs, concentrations) except -1
cdef void enter(Ledger *ledger, Chunk *chunk, int64_t sign) noexcept nogil


cdef inline void queue(
    Ledger *ledger, Chunk *chunk, double weight, int64_t count, int64_t sign
) noexcept nogil:
    """Put a block in the chunk unless its count is 0, and enter the chunk once it is full."""
    chunk.weights[chunk.size], chunk.counts[chunk.size] = weight, count
    chunk.size += count != 0
    if chunk.size == CHUNK:
        enter(ledger, chunk, sign)


cdef inline double value_of(Sum total) noexcept nogil:
    return total.whole + total.fraction / <double> (<int64_t> 1 << FRACTION_BITS)


cdef inline double lanes_behind(const Sum *sums, double *lanes) noexcept nogil:
    """Set how far each lane is above a whole number of bits near the best, and return that."""
    cdef int64_t least = sums[0].whole
    cdef int lane
    for lane in range(1, LANES):
        least = min(least, sums[lane].whole)
    for lane in range(LANES):
        lanes[lane] = value_of(Sum(sums[lane].whole - least, sums[lane].fraction))
    return least


cdef inline double balance(Formula formula, const Sum *sums) noexcept nogil:
    """The bits that a ledger's lanes come to."""
    cdef double lanes[LANES]
    if formula != CODE:
        return value_of(sums[0])
    cdef double least = lanes_behind(sums, lanes)
    return least + mixed(lanes)
