# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Turn block counts into bits. The formulas are derived in the headers beside this file."""

import numpy as np

from libc.math cimport INFINITY, M_E, ldexp
from libc.stdint cimport uint16_t, uint32_t
from libc.string cimport memset


cdef extern from "aid_bdm/scoring/_sums.h" nogil:
    enum:
        AID_SHORT
        AID_STEP_BITS

    ctypedef struct aid_TermTable:
        const uint16_t *prior_of_key
        const int64_t *steps
        Py_ssize_t priors

    bint aid_choose_vectors()
    double aid_mantissa(double number)
    double aid_short_rising(double a, int count)
    double aid_product_bits(double product)
    double aid_long_rising_bits(double a, double count, double others, double blocks, double bits)
    void aid_add_fixed(Fixed *total, int64_t whole, int64_t fraction)
    void aid_add_chunk(Sums *sums, Chunk *chunk, int64_t sign)
    void aid_add_histogram(
        Sums *sums,
        const uint32_t *counts,
        const double *weights,
        const aid_TermTable *table,
        Py_ssize_t first,
        Py_ssize_t stop,
    )
    void aid_exchange_bits(const Exchanges *batch, double concentration, double *bits)


USES_AVX2 = aid_choose_vectors()

cdef double small_logs[SMALL_COUNTS]
cdef int small
small_logs[0] = -INFINITY
for small in range(1, SMALL_COUNTS):
    small_logs[small] = log2(<double> small)


cdef class TermTable:
    """The code's terms for small counts, worked out once for each distinct prior probability."""

    cdef aid_TermTable table
    cdef const uint16_t[::1] prior_of_key
    cdef int64_t[:, :, ::1] steps

    def __init__(self, const double[::1] priors, prior_of_key, concentrations):
        cdef Py_ssize_t prior
        cdef double concentration, bits
        cdef int count, component
        if prior_of_key.max() >= priors.shape[0]:
            raise ValueError("a key has no prior")
        self.prior_of_key = prior_of_key
        self.steps = np.zeros((AID_SHORT + 1, priors.shape[0], COMPONENTS), np.int64)
        for component in range(COMPONENTS):
            concentration = concentrations[component]
            for count in range(1, AID_SHORT + 1):
                for prior in range(priors.shape[0]):
                    bits = aid_product_bits(aid_short_rising(concentration * priors[prior], count))
                    self.steps[count, prior, component] = <int64_t> ldexp(bits, AID_STEP_BITS)
        self.table = aid_TermTable(&self.prior_of_key[0], &self.steps[0, 0, 0], priors.shape[0])


cdef class Score:
    """The sum over an object's blocks. Several threads may add to it, each its own blocks.

    `blocks_by_side` says how many blocks are to come. With `concentrations` the sum is a code.
    Otherwise it is BDM if there is a table, and entropy if not.
    """

    def __init__(self, blocks_by_side, bint has_table, concentrations):
        cdef Chunk waiting
        self.sums.blocks, self.sums.small_logs = sum(blocks_by_side.values()), small_logs
        self.sums.formula = CODE if concentrations else BDM if has_table else ENTROPY
        if self.sums.formula != CODE:
            return
        self.sums.concentrations, waiting.size = concentrations, 0
        if any([aid_mantissa(each) != 1 for each in concentrations]):
            raise ValueError("a concentration is no power of two")
        # The denominator of a side's probabilities is the term of a block that is certain.
        for count in blocks_by_side.values():
            add_block(&self.sums, &waiting, 1, count, -1)
        add_waiting(&self.sums, &waiting, -1)

    @property
    def bits(self):
        return bits_of(&self.sums)

    def add_histogram(
        self, const uint32_t[::1] counts, const double[::1] weights, TermTable terms, keys
    ):
        """Add the blocks whose keys lie in a range."""
        cdef Py_ssize_t first = keys.start, stop = keys.stop
        cdef Sums part = self.blank()
        cdef const aid_TermTable *table = NULL if terms is None else &terms.table
        if not 0 <= first <= stop <= min(counts.shape[0], weights.shape[0]):
            raise ValueError("the keys do not fit the histogram")
        if terms is not None and (part.formula != CODE or terms.prior_of_key.shape[0] < stop):
            raise ValueError("the terms do not fit the histogram")
        with nogil:
            aid_add_histogram(&part, &counts[0], &weights[0], table, first, stop)
        self.merge(&part)

    def add_counts(self, const int64_t[::1] counts, const double[::1] weights):
        """Add blocks whose counts may pass 32 bits."""
        cdef Sums part = self.blank()
        cdef Chunk waiting
        cdef Py_ssize_t at
        waiting.size = 0
        with nogil:
            for at in range(min(counts.shape[0], weights.shape[0])):
                if counts[at]:
                    add_block(&part, &waiting, weights[at], counts[at], 1)
            add_waiting(&part, &waiting, 1)
        self.merge(&part)

    cdef Sums blank(self) noexcept:
        """Sums of zero, for one thread's part."""
        cdef Sums part = self.sums
        memset(part.bits, 0, sizeof(part.bits))
        return part

    cdef void merge(self, const Sums *part) noexcept:
        """Take in a part. The GIL keeps other threads out meanwhile."""
        cdef const Fixed *bits = part.bits
        cdef int at
        for at in range(COMPONENTS):
            aid_add_fixed(&self.sums.bits[at], bits[at].whole, bits[at].fraction)


cdef void add_chunk(Sums *sums, Chunk *chunk, int64_t sign) noexcept nogil:
    aid_add_chunk(sums, chunk, sign)


cdef Baseline baseline_of(const Sums *sums, int64_t new_blocks) noexcept nogil:
    """The baseline for changes that leave an object with this many more blocks, all of one side."""
    cdef Baseline baseline
    cdef const Fixed *bits = sums.bits
    cdef double denominator[COMPONENTS]
    cdef int64_t least = bits[0].whole
    cdef int at
    baseline.sums, baseline.whole = sums, as_double(bits[0])
    if sums.formula != CODE:
        return baseline
    for at in range(1, COMPONENTS):
        least = min(least, bits[at].whole)
    baseline.whole = least
    for at in range(COMPONENTS):
        baseline.rest[at] = as_double(Fixed(bits[at].whole - least, bits[at].fraction))
    if new_blocks:
        change_bits(sums, 1, sums.blocks, new_blocks, denominator)
        for at in range(COMPONENTS):
            baseline.rest[at] -= denominator[at]
    return baseline


cdef void code_change_bits(
    const Sums *sums, double prior, int64_t count, int64_t change, double *bits
) noexcept nogil:
    """A block's term gains or loses the factors between its two counts: a rising factorial too."""
    cdef double start
    cdef int at
    for at in range(COMPONENTS):
        start = sums.concentrations[at] * prior + min(count, count + change)
        bits[at] = -log2_rising(start, change) if change > 0 else log2_rising(start, -change)


cdef inline double log2_rising(double a, int64_t count) noexcept nogil:
    """log2 R(a, count). With e for the number of blocks, the divisor is 1."""
    if count <= AID_SHORT:
        return log2(aid_short_rising(a, count))
    return -aid_long_rising_bits(a, count, M_E - count, M_E, 0)


cdef void bits_after_exchanges(
    const Baseline *baseline, const Exchanges *batch, int size, double *results
) noexcept nogil:
    """BDM or the code after each of the first `size` elements of a batch."""
    cdef const double *concentrations = baseline.sums.concentrations
    cdef double changes[COMPONENTS][BATCH]
    cdef double lengths[COMPONENTS]
    cdef int relevant[COMPONENTS]
    cdef double whole = baseline.whole, offset = 0
    cdef Py_ssize_t at, index, count = 1
    if baseline.sums.formula == CODE:
        count = relevant_components(baseline, batch.rows, relevant)
        for index in range(count):
            aid_exchange_bits(batch, concentrations[relevant[index]], changes[index])
        offset = baseline.rest[relevant[0]] + log2(COMPONENTS)  # the mixture of one component
    else:
        aid_exchange_bits(batch, 0, changes[0])
    if count == 1:
        for at in range(size):
            results[at] = whole + (offset + changes[0][at])
        return
    for index in range(COMPONENTS):
        lengths[index] = INFINITY
    for at in range(size):
        for index in range(count):
            lengths[index] = baseline.rest[relevant[index]] + changes[index][at]
        results[at] = whole + mixture(lengths)


cdef int relevant_components(const Baseline *baseline, int factors, int *relevant) noexcept nogil:
    """List the components that so many factors could bring near the best, and count them.

    A factor c p + n favours one concentration over another by at most their ratio. In a large
    object that nearly always leaves one.
    """
    cdef const double *concentrations = baseline.sums.concentrations
    cdef double least = baseline.rest[0]
    cdef double reach = factors * log2(concentrations[COMPONENTS - 1] / concentrations[0])
    cdef int at, count = 0
    for at in range(1, COMPONENTS):
        least = min(least, baseline.rest[at])
    for at in range(COMPONENTS):
        if baseline.rest[at] - least < NEGLIGIBLE_BITS + reach:
            relevant[count] = at
            count += 1
    return count
