# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""The complexity after a change of some counts, for one element. The sums stay as they are."""

from libc.stdint cimport int64_t, uint64_t

from aid_bdm.scoring._score cimport (
    BDM,
    CODE,
    COMPONENTS,
    SMALL_COUNTS,
    Baseline,
    Sums,
    change_bits,
    mixture,
    term,
)


cdef extern from "aid_bdm/scoring/_changes.h" nogil:
    enum:
        SAFE_FACTORS "AID_SAFE_FACTORS"

    uint64_t word_of "aid_word_of"(double number) noexcept
    double log2_ratio "aid_log2_ratio"(double above, double below) noexcept
    void rescale "aid_rescale"(double *bits, double *above, double *below, int size) noexcept


cdef enum:
    FEW_COPIES = 2
    CACHE_BITS = 12


# The change so far. That of each component of a code is bits + log2(above / below): as in
# `_changes.h`, multiplying the factors spares a logarithm for each.
cdef struct Change:
    double sum  # of BDM or entropy
    double bits[COMPONENTS]
    double above[COMPONENTS]
    double below[COMPONENTS]
    int factors


# One result of `change_bits`. Common blocks meet the same few changes at element after element.
cdef struct CachedChange:
    double weight
    int64_t count
    int64_t change
    double bits[COMPONENTS]


cdef inline void start_change(Change *total, const Sums *sums) noexcept nogil:
    cdef int at
    total.sum, total.factors = 0, 0
    if sums.formula == CODE:
        for at in range(COMPONENTS):
            total.bits[at], total.above[at], total.below[at] = 0, 1, 1


cdef inline void add_change(
    Change *total, const Sums *sums, CachedChange *cache, double weight, int64_t count, int64_t by
) noexcept nogil:
    """Change one block's count `by` an amount other than 0. `cache` has 2^CACHE_BITS places."""
    cdef const double *bits
    cdef int at
    if sums.formula == BDM and max(count, count + by) < SMALL_COUNTS:
        total.sum += term(sums, weight, count + by) - term(sums, weight, count)
    elif sums.formula != CODE:
        total.sum += cached_bits(sums, cache, weight, count, by)[0]
    elif -FEW_COPIES <= by <= FEW_COPIES:
        multiply_factors(total, sums.concentrations, weight, count, by)
    else:
        bits = cached_bits(sums, cache, weight, count, by)
        for at in range(COMPONENTS):
            total.bits[at] += bits[at]


cdef inline const double *cached_bits(
    const Sums *sums, CachedChange *cache, double weight, int64_t count, int64_t by
) noexcept nogil:
    cdef uint64_t digest = (word_of(weight) + count * 4099 + by) * 0x9E3779B97F4A7C15ULL
    cdef CachedChange *known = &cache[digest >> (64 - CACHE_BITS)]
    if known.change != by or known.count != count or known.weight != weight:
        known.weight, known.count, known.change = weight, count, by
        change_bits(sums, weight, count, by, known.bits)
    return known.bits


cdef inline void multiply_factors(
    Change *total, const double *concentrations, double prior, int64_t count, int64_t by
) noexcept nogil:
    cdef double *product = &total.below[0] if by > 0 else &total.above[0]
    cdef int64_t others
    cdef int at
    for others in range(count + min(by, 0), count + max(by, 0)):
        for at in range(COMPONENTS):
            product[at] *= concentrations[at] * prior + others
        total.factors += 1
        if total.factors == SAFE_FACTORS:
            rescale(total.bits, total.above, total.below, COMPONENTS)
            total.factors = 0


cdef inline double bits_after(const Baseline *baseline, Change *total) noexcept nogil:
    """The complexity once the change is made."""
    cdef double lengths[COMPONENTS]
    cdef int at
    if baseline.sums.formula != CODE:
        return baseline.whole + total.sum
    rescale(total.bits, total.above, total.below, COMPONENTS)
    for at in range(COMPONENTS):
        total.bits[at] += log2_ratio(total.above[at], total.below[at])
        lengths[at] = baseline.rest[at] + total.bits[at]
    return baseline.whole + mixture(lengths)
