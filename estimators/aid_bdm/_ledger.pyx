# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""What counted blocks come to: their BDM, the length of their code, or their entropy."""

import numpy as np

from libc.math cimport INFINITY, ldexp, log2
from libc.stdint cimport uint16_t, uint32_t
from libc.string cimport memset

from aid_bdm._code cimport GRAIN_BITS, SHORT, mantissa, product_bits, rising_bits, short_product


cdef extern from "_histograms.h" nogil:
    ctypedef struct aid_Memo:
        const uint16_t *kind_of_slot
        const int64_t *grains
        Py_ssize_t kinds

    bint aid_choose_vectors()
    void aid_add_fixed(Sum *total, int64_t whole, int64_t fraction)
    void aid_enter(Ledger *ledger, Chunk *chunk, int64_t sign)
    void aid_enter_histogram(
        Ledger *ledger,
        const uint32_t *counts,
        const double *weights,
        const aid_Memo *memo,
        Py_ssize_t first,
        Py_ssize_t stop,
    )


USES_AVX2 = aid_choose_vectors()

cdef double small_logs[SMALL_COUNTS]
cdef int small
small_logs[0] = -INFINITY
for small in range(1, SMALL_COUNTS):
    small_logs[small] = log2(<double> small)


cdef int open_ledger(Ledger *ledger, census, bint has_costs, concentrations) except -1:
    """Prepare for this many blocks of each side. With `concentrations`, the sum is a code."""
    cdef int lane
    memset(ledger, 0, sizeof(Ledger))
    ledger.blocks, ledger.small_logs = sum(census.values()), small_logs
    if concentrations is None:
        ledger.formula = BDM if has_costs else ENTROPY
        return 0
    ledger.formula = CODE
    for lane in range(LANES):
        ledger.concentrations[lane] = concentrations[lane]
        if mantissa(ledger.concentrations[lane]) != 1:
            raise ValueError("a concentration is no power of two")
        for count in census.values():
            accumulate(
                &ledger.lanes[lane],
                rising_bits(ledger.concentrations[lane], count, ledger.blocks),
                -1,
            )
    return 0


cdef void enter(Ledger *ledger, Chunk *chunk, int64_t sign) noexcept nogil:
    aid_enter(ledger, chunk, sign)


cdef class Memo:
    """The terms of a code for small counts, worked out once for each distinct prior probability."""

    cdef aid_Memo memo
    cdef const uint16_t[::1] kind_of_slot
    cdef int64_t[::1] grains

    def __init__(self, const double[::1] priors, kind_of_slot, concentrations):
        cdef Py_ssize_t place, kind, kinds = priors.shape[0]
        cdef double concentration, bits
        cdef int count, lane
        if kind_of_slot.max() >= kinds:
            raise ValueError("a slot has no prior")
        self.kind_of_slot = kind_of_slot
        self.grains = np.zeros((SHORT + 1) * kinds * LANES, np.int64)
        for lane in range(LANES):
            concentration = concentrations[lane]
            for count in range(1, SHORT + 1):
                for kind in range(kinds):
                    bits = product_bits(short_product(concentration * priors[kind], count))
                    place = (count * kinds + kind) * LANES + lane
                    self.grains[place] = <int64_t> ldexp(bits, GRAIN_BITS)
        self.memo = aid_Memo(&self.kind_of_slot[0], &self.grains[0], kinds)


cdef class Total:
    """The sum over an object's blocks. Several threads may add to it, each its own blocks."""

    def __init__(self, census, bint has_costs, concentrations):
        open_ledger(&self.ledger, census, has_costs, concentrations)

    @property
    def bits(self):
        return balance(self.ledger.formula, self.ledger.lanes)

    def add_histogram(
        self,
        const uint32_t[::1] counts,
        const double[::1] weights,
        Memo memo,
        Py_ssize_t first,
        Py_ssize_t stop,
    ):
        """Add the blocks in the slots from `first` up to `stop`."""
        cdef Ledger part = self.blank()
        cdef const aid_Memo *known = NULL if memo is None else &memo.memo
        if not 0 <= first <= stop <= min(counts.shape[0], weights.shape[0]):
            raise ValueError("the slots do not fit the histogram")
        if memo is not None and (part.formula != CODE or memo.kind_of_slot.shape[0] < stop):
            raise ValueError("the memo does not fit the histogram")
        with nogil:
            aid_enter_histogram(&part, &counts[0], &weights[0], known, first, stop)
        self.merge(&part)

    def add_blocks(self, const int64_t[::1] counts, const double[::1] weights):
        """Add blocks whose counts may be of any size."""
        cdef Ledger part = self.blank()
        cdef Chunk chunk
        cdef Py_ssize_t at
        chunk.size = 0
        with nogil:
            for at in range(min(counts.shape[0], weights.shape[0])):
                if counts[at]:
                    queue(&part, &chunk, weights[at], counts[at], 1)
            enter(&part, &chunk, 1)
        self.merge(&part)

    cdef Ledger blank(self) noexcept:
        """A ledger for one thread's part."""
        cdef Ledger part = self.ledger
        memset(part.lanes, 0, sizeof(part.lanes))
        return part

    cdef void merge(self, const Ledger *part) noexcept:
        """Take in a part. The GIL keeps other threads out meanwhile."""
        cdef const Sum *sums = part.lanes
        cdef int lane
        for lane in range(LANES):
            aid_add_fixed(&self.ledger.lanes[lane], sums[lane].whole, sums[lane].fraction)
