# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
from libc.math cimport M_LN2, log1p, log2
from libc.stdint cimport int64_t, uint32_t

from aid_bdm._code cimport LANES


cdef enum:
    SMALL_COUNTS = 4096


cdef struct Entry:
    int64_t count
    # Twice the change noted since the last settlement. The low bit says it is in `dirty`.
    int64_t pending


# A sum in fixed point, so that it depends on the counts and not on the way to them.
cdef struct Sum:
    int64_t whole
    int64_t fraction


cdef struct Mixture:
    double concentrations[LANES]
    Sum lanes[LANES]
    Sum divisors[LANES]  # the part of each lane that depends only on the number of blocks


cdef struct Tally:
    Entry *entries
    Py_ssize_t slots
    uint32_t *dirty
    Py_ssize_t dirty_count
    # Each slot's CTM, or NULL to sum the entropy of `blocks` blocks instead of BDM.
    const double *costs
    double blocks
    const double *small_logs
    Sum sum
    # For a code: its lanes, which replace `sum`. `costs` then holds each slot's prior probability.
    Mixture *mixture


cdef inline void note(Tally *tally, uint32_t slot, int64_t change) noexcept nogil:
    """Record that the count of a block changes."""
    cdef int64_t pending = tally.entries[slot].pending
    tally.dirty[tally.dirty_count] = slot
    tally.dirty_count += 1 - (pending & 1)
    tally.entries[slot].pending = (pending + 2 * change) | 1


cdef inline double term(const Tally *tally, uint32_t slot, int64_t count) noexcept nogil:
    """What `count` copies of a block add to the sum."""
    if count == 0:
        return 0
    if tally.costs == NULL:
        return count * log1p((tally.blocks - count) / count) / M_LN2
    if count < SMALL_COUNTS:
        return tally.costs[slot] + tally.small_logs[count]
    return tally.costs[slot] + log2(<double> count)


cdef class BlockCounter:
    cdef Tally tally
    cdef Mixture mixture
    cdef readonly int64_t height, width, symbols

    cdef int start_sum(self, census, concentrations) except -1
    cdef int allocate(self, Py_ssize_t slots) except -1 nogil
    cdef int get_ready(self) except -1
    cdef int write(self, int64_t row, int64_t column, int value, bint counted) except -1 nogil
    cdef int try_write(self, int64_t row, int64_t column, int value) except -1 nogil
    cdef void flush(self) noexcept nogil
    cdef void settle(self) noexcept nogil
    cdef void add_up(self) noexcept nogil
    cdef double discard(self) noexcept nogil
    cdef double lanes_behind(self, double *lanes) noexcept nogil
    cdef double total(self) noexcept nogil
    cdef int attempt(
        self,
        const int64_t *rows,
        const int64_t *columns,
        const int64_t *values,
        Py_ssize_t writes,
        int *undo,
    ) except -1 nogil
    cdef void expect(self, int64_t row, int64_t column) noexcept nogil
