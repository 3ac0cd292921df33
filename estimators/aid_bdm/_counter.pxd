# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
from libc.stdint cimport int64_t, uint32_t, uint64_t

from aid_bdm._code cimport LANES, Odds
from aid_bdm._ledger cimport Ledger, Sum


cdef struct Entry:
    int64_t count
    # Twice the change noted since the last settlement. The low bit says it is in `dirty`.
    int64_t pending


cdef struct Tally:
    Entry *entries
    Py_ssize_t slots
    uint32_t *dirty
    Py_ssize_t dirty_count
    # Each slot's CTM, or for a code its prior probability. Entropy needs none.
    const double *costs


# All that the value of a group of writes depends on, besides the counts.
cdef struct Likeness:
    uint64_t first
    uint64_t second


cdef inline void note(Tally *tally, uint32_t slot, int64_t change) noexcept nogil:
    """Record that the count of a block changes."""
    cdef int64_t pending = tally.entries[slot].pending
    tally.dirty[tally.dirty_count] = slot
    tally.dirty_count += 1 - (pending & 1)
    tally.entries[slot].pending = (pending + 2 * change) | 1


cdef inline double cost_at(const Tally *tally, uint32_t slot) noexcept nogil:
    return 0 if tally.costs == NULL else tally.costs[slot]


cdef class BlockCounter:
    cdef Tally tally
    cdef Ledger ledger
    cdef Sum empty_lanes[LANES]
    # For a code, while groups are probed: its lanes and their mixture before any group.
    cdef double lanes_before[LANES]
    cdef double mixed_before
    cdef readonly int64_t height, width, symbols

    cdef int start_sum(self, census, bint has_costs, concentrations) except -1
    cdef int allocate(self, Py_ssize_t slots) except -1 nogil
    cdef int get_ready(self) except -1
    cdef int write(self, int64_t row, int64_t column, int value, bint counted) except -1 nogil
    cdef int try_write(self, int64_t row, int64_t column, int value) except -1 nogil
    cdef void expect(self, int64_t row, int64_t column) noexcept nogil
    cdef bint recognise(
        self,
        const int64_t *rows,
        const int64_t *columns,
        const int64_t *values,
        Py_ssize_t writes,
        Likeness *likeness,
    ) noexcept nogil
    cdef void flush(self) noexcept nogil
    cdef void settle(self) noexcept nogil
    cdef void settle_code(self) noexcept nogil
    cdef void settle_odds(self, Odds *odds, bint keeps) noexcept nogil
    cdef void add_up(self) noexcept nogil
    cdef double discard(self) noexcept nogil
    cdef double total(self) noexcept nogil
    cdef int attempt(
        self,
        const int64_t *rows,
        const int64_t *columns,
        const int64_t *values,
        Py_ssize_t writes,
        int *undo,
    ) except -1 nogil
