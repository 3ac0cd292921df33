# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
from libc.math cimport exp2, log2
from libc.stdint cimport int32_t, int64_t


cdef extern from "aid_bdm/scoring/_sums.h" nogil:
    enum:
        CHUNK "AID_CHUNK"
        COMPONENTS "AID_COMPONENTS"
        FRACTION_BITS "AID_FRACTION_BITS"
        SMALL_COUNTS "AID_SMALL_COUNTS"

    ctypedef enum Formula "aid_Formula":
        BDM "AID_BDM"
        CODE "AID_CODE"
        ENTROPY "AID_ENTROPY"

    ctypedef struct Fixed "aid_Fixed":
        int64_t whole
        int64_t fraction

    ctypedef struct Sums "aid_Sums":
        Formula formula
        int64_t blocks
        double concentrations[COMPONENTS]
        Fixed bits[COMPONENTS]
        const double *small_logs

    ctypedef struct Chunk "aid_Chunk":
        int size
        double weights[CHUNK]
        int64_t counts[CHUNK]

    void add_term "aid_add_term"(Fixed *total, double term, int64_t sign) noexcept
    double term "aid_term"(const Sums *sums, double ctm, int64_t count) noexcept


cdef extern from "aid_bdm/scoring/_changes.h" nogil:
    enum:
        BATCH "AID_BATCH"
        MOST_ROWS "AID_MOST_ROWS"

    ctypedef struct Exchanges "aid_Exchanges":
        int leaving
        int rows
        int32_t others[MOST_ROWS][BATCH]
        double weights[MOST_ROWS][BATCH]


cdef enum:
    NEGLIGIBLE_BITS = 60  # a code this much longer than the best adds nothing to their mixture


# Sums as doubles, to add small changes to. A code's components are `whole` + `rest`, with a whole
# number near the best of them set apart so that the differences between them stay precise.
cdef struct Baseline:
    const Sums *sums
    double whole
    double rest[COMPONENTS]


cdef class Score:
    cdef Sums sums

    cdef Sums blank(self) noexcept
    cdef void merge(self, const Sums *part) noexcept


cdef void add_chunk(Sums *sums, Chunk *chunk, int64_t sign) noexcept nogil
cdef Baseline baseline_of(const Sums *sums, int64_t new_blocks) noexcept nogil
cdef void code_change_bits(
    const Sums *sums, double prior, int64_t count, int64_t change, double *bits
) noexcept nogil
cdef void bits_after_exchanges(
    const Baseline *baseline, const Exchanges *batch, int size, double *results
) noexcept nogil


cdef inline void add_block(
    Sums *sums, Chunk *waiting, double weight, int64_t count, int64_t sign
) noexcept nogil:
    """Add a block's term, or take it away. A code's terms may wait for a last `add_waiting`."""
    if sums.formula != CODE:
        add_term(sums.bits, term(sums, weight, count), sign)
        return
    waiting.weights[waiting.size], waiting.counts[waiting.size] = weight, count
    waiting.size += count != 0
    if waiting.size == CHUNK:
        add_chunk(sums, waiting, sign)


cdef inline void add_waiting(Sums *sums, Chunk *waiting, int64_t sign) noexcept nogil:
    if waiting.size:
        add_chunk(sums, waiting, sign)


cdef inline void change_bits(
    const Sums *sums, double weight, int64_t count, int64_t change, double *bits
) noexcept nogil:
    """What a change in one block's count adds to the sum, or to each of a code's sums."""
    if sums.formula == CODE:
        code_change_bits(sums, weight, count, change, bits)
    else:
        bits[0] = term(sums, weight, count + change) - term(sums, weight, count)


cdef inline double as_double(Fixed number) noexcept nogil:
    return number.whole + number.fraction / <double> (<int64_t> 1 << FRACTION_BITS)


cdef inline double mixture(const double *lengths) noexcept nogil:
    """The length of the even mixture of codes of these lengths: -log2 of the mean of 2^-length."""
    cdef double least = lengths[0], total = 0
    cdef int component
    for component in range(1, COMPONENTS):
        least = min(least, lengths[component])
    for component in range(COMPONENTS):
        if lengths[component] == least:
            total += 1
        elif lengths[component] - least < NEGLIGIBLE_BITS:
            total += exp2(least - lengths[component])
    return least + (log2(COMPONENTS) if total == 1 else log2(COMPONENTS / total))


cdef inline double bits_of(const Sums *sums) noexcept nogil:
    """The complexity that the sums come to."""
    if sums.formula != CODE:
        return as_double(sums.bits[0])
    cdef Baseline baseline = baseline_of(sums, 0)
    return baseline.whole + mixture(baseline.rest)
