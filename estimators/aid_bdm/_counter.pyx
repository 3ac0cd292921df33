# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Counts of blocks and their sum, kept up to date under writes to cells.

A write notes which counts change. At the end of a group the notes are settled or discarded, so a
logarithm is taken once per block that changed, however many writes touched it.
"""

import numpy as np

from libc.stdlib cimport calloc, free, malloc

from aid_bdm._code cimport change_odds, mixed_odds, start_odds
from aid_bdm._ledger cimport (
    CODE,
    Chunk,
    accumulate,
    balance,
    enter,
    lanes_behind,
    open_ledger,
    queue,
    term,
)

cdef enum:
    LOOKAHEAD = 8
    MOST_REMEMBERED = 1 << 14
    SLOTS_PER_WRITE = 64  # a walk with more writes than this implies repays summing afresh after it


cdef struct Remembered:
    Likeness likeness
    double sum


cdef inline bint are_alike(Likeness one, Likeness other) noexcept nogil:
    return one.first == other.first and one.second == other.second


cdef inline Remembered *place_for(
    Remembered *memo, uint64_t size, Likeness likeness
) noexcept nogil:
    cdef uint64_t digest = likeness.first * 0x9E3779B97F4A7C15ULL
    digest = (digest ^ digest >> 32 ^ likeness.second) * 0x9E3779B97F4A7C15ULL
    return memo + ((digest >> 32) * size >> 32)


cdef class BlockCounter:
    """The base of the counters. A subclass stores the cells and knows which blocks hold each."""

    def __dealloc__(self):
        free(self.tally.entries)
        free(self.tally.dirty)

    cdef int start_sum(self, census, bint has_costs, concentrations) except -1:
        """Prepare for this many blocks of each side. With `concentrations`, the sum is a code."""
        open_ledger(&self.ledger, census, has_costs, concentrations)
        self.empty_lanes = self.ledger.lanes
        return 0

    cdef int allocate(self, Py_ssize_t slots) except -1 nogil:
        """Give the tally new, empty arrays. The caller frees any old ones."""
        cdef Entry *entries = <Entry *> calloc(slots, sizeof(Entry))
        # `note` stores before it knows whether the slot is new, hence one spare.
        cdef uint32_t *dirty = <uint32_t *> malloc((slots + 1) * sizeof(uint32_t))
        if entries == NULL or dirty == NULL:
            free(entries)
            free(dirty)
            raise MemoryError()
        self.tally.entries, self.tally.dirty = entries, dirty
        self.tally.slots, self.tally.dirty_count = slots, 0
        return 0

    cdef int get_ready(self) except -1:
        """Set up whatever only writes need. `check` calls this, and so precedes every write."""
        return 0

    cdef int write(self, int64_t row, int64_t column, int value, bint counted) except -1 nogil:
        """Set a cell, noting the changed blocks if `counted`, and return what it held."""
        raise NotImplementedError

    cdef int try_write(self, int64_t row, int64_t column, int value) except -1 nogil:
        """Note the blocks that a write would change, and leave the cell as it is."""
        return self.write(row, column, self.write(row, column, value, True), False)

    cdef void expect(self, int64_t row, int64_t column) noexcept nogil:
        """Hear of a write that comes soon, in time to fetch its memory."""

    cdef bint recognise(
        self,
        const int64_t *rows,
        const int64_t *columns,
        const int64_t *values,
        Py_ssize_t writes,
        Likeness *likeness,
    ) noexcept nogil:
        """Describe a group, if possible, so that groups that are alike can share one probe.

        The first word of a likeness is never 0.
        """
        return False

    cdef void flush(self) noexcept nogil:
        """Note any changes that `write` has held back."""

    cdef void settle(self) noexcept nogil:
        """Make the noted changes count."""
        self.flush()
        if self.ledger.formula == CODE:
            self.settle_code()
            return
        cdef Tally tally = self.tally  # local copies stay in registers
        cdef Sum total = self.ledger.lanes[0]
        cdef Entry *entry
        cdef double cost
        cdef Py_ssize_t index
        for index in range(tally.dirty_count):
            entry = &tally.entries[tally.dirty[index]]
            if entry.pending != 1:
                cost = cost_at(&tally, tally.dirty[index])
                accumulate(&total, term(&self.ledger, cost, entry.count), -1)
                entry.count += entry.pending >> 1
                accumulate(&total, term(&self.ledger, cost, entry.count), 1)
            entry.pending = 0
        self.tally.dirty_count, self.ledger.lanes[0] = 0, total

    cdef void settle_code(self) noexcept nogil:
        """A code's terms take several logarithms each, so they are worked out in chunks."""
        cdef Chunk old, new
        cdef Entry *entry
        cdef uint32_t slot
        cdef Py_ssize_t index
        old.size = new.size = 0
        for index in range(self.tally.dirty_count):
            slot = self.tally.dirty[index]
            entry = &self.tally.entries[slot]
            if entry.pending != 1:
                queue(&self.ledger, &old, self.tally.costs[slot], entry.count, -1)
                entry.count += entry.pending >> 1
                queue(&self.ledger, &new, self.tally.costs[slot], entry.count, 1)
            entry.pending = 0
        self.tally.dirty_count = 0
        enter(&self.ledger, &old, -1)
        enter(&self.ledger, &new, 1)

    cdef void settle_odds(self, Odds *odds, bint keeps) noexcept nogil:
        """Pass the noted changes on to `odds`, and keep or forget them. The ledger is not told."""
        cdef Tally tally = self.tally
        cdef Entry *entry
        cdef const double *concentrations = self.ledger.concentrations
        cdef uint32_t slot
        cdef int64_t change
        cdef Py_ssize_t index
        for index in range(tally.dirty_count):
            slot = tally.dirty[index]
            entry = &tally.entries[slot]
            change, entry.pending = entry.pending >> 1, 0
            if change:
                change_odds(odds, concentrations, tally.costs[slot], entry.count, change)
            entry.count += change * keeps
        self.tally.dirty_count = 0

    cdef void add_up(self) noexcept nogil:
        """Sum the counts afresh, after they were set without telling the ledger."""
        cdef Tally tally = self.tally
        cdef Chunk chunk
        cdef Py_ssize_t slot
        self.ledger.lanes, chunk.size = self.empty_lanes, 0
        for slot in range(tally.slots):
            if tally.entries[slot].count:
                queue(&self.ledger, &chunk, cost_at(&tally, slot), tally.entries[slot].count, 1)
        enter(&self.ledger, &chunk, 1)

    cdef double discard(self) noexcept nogil:
        """Forget the noted changes, and return what they would have added."""
        cdef Tally *tally = &self.tally
        cdef Entry *entry
        cdef Py_ssize_t index
        cdef double cost, change = 0
        cdef Odds odds
        if self.ledger.formula == CODE:
            start_odds(&odds, self.lanes_before)
            self.settle_odds(&odds, False)
            return mixed_odds(&odds) - self.mixed_before
        for index in range(tally.dirty_count):
            entry, cost = &tally.entries[tally.dirty[index]], cost_at(tally, tally.dirty[index])
            change += (
                term(&self.ledger, cost, entry.count + (entry.pending >> 1))
                - term(&self.ledger, cost, entry.count)
            )
            entry.pending = 0
        tally.dirty_count = 0
        return change

    cdef double total(self) noexcept nogil:
        return balance(self.ledger.formula, self.ledger.lanes)

    cdef int attempt(
        self,
        const int64_t *rows,
        const int64_t *columns,
        const int64_t *values,
        Py_ssize_t writes,
        int *undo,
    ) except -1 nogil:
        """Note what these writes change, and leave the cells as they were."""
        cdef Py_ssize_t at
        if writes == 0:
            return 0
        for at in range(writes - 1):
            undo[at] = self.write(rows[at], columns[at], values[at], True)
        self.try_write(rows[writes - 1], columns[writes - 1], values[writes - 1])
        for at in reversed(range(writes - 1)):
            self.write(rows[at], columns[at], undo[at], False)
        self.flush()
        return 0

    @property
    def bits(self):
        return self.total()

    def load_counts(self, counts):
        """Start from these counts, by slot, in 32 or 64 bits."""
        if len(counts) != self.tally.slots:
            raise ValueError("there must be one count per slot")
        cdef const int64_t[::1] slots = np.flatnonzero(counts != 0)
        cdef const int64_t[::1] copies = counts[slots].astype(np.int64)
        cdef Chunk chunk
        cdef Py_ssize_t at
        chunk.size = 0
        with nogil:
            for at in range(slots.shape[0]):
                self.tally.entries[slots[at]].count = copies[at]
                queue(&self.ledger, &chunk, cost_at(&self.tally, slots[at]), copies[at], 1)
            enter(&self.ledger, &chunk, 1)

    def counts(self):
        """The count in every slot."""
        return np.array(<int64_t[:self.tally.slots, :2]> <int64_t *> self.tally.entries)[:, 0]

    def keys(self):
        """What identifies the block in every slot."""
        return np.arange(self.tally.slots)

    def slot_costs(self):
        """The CTM of the block in every slot."""
        if self.tally.costs == NULL:
            raise ValueError("this counter sums entropy")
        return np.array(<double[:self.tally.slots]> <double *> self.tally.costs)

    def check(
        self,
        const int64_t[::1] rows,
        const int64_t[::1] columns,
        const int64_t[::1] values,
        const int64_t[::1] offsets,
    ):
        """The size of the largest group. Raises IndexError unless every write is in bounds."""
        cdef Py_ssize_t at, writes = rows.shape[0], largest = 0
        cdef bint wrong = columns.shape[0] != writes or values.shape[0] != writes
        if wrong or not offsets.shape[0] or offsets[0] or offsets[offsets.shape[0] - 1] != writes:
            raise IndexError("the arrays of the edits differ in length")
        for at in range(offsets.shape[0] - 1):
            wrong |= offsets[at + 1] < offsets[at]
            largest = max(largest, offsets[at + 1] - offsets[at])
        if wrong:
            raise IndexError("the offsets of the edits fall")
        for at in range(writes):
            if not (
                0 <= rows[at] < self.height
                and 0 <= columns[at] < self.width
                and 0 <= values[at] < self.symbols
            ):
                raise IndexError(f"{values[at]} cannot be written at ({rows[at]}, {columns[at]})")
        self.get_ready()
        return largest

    def probe(
        self,
        const int64_t[::1] rows,
        const int64_t[::1] columns,
        const int64_t[::1] values,
        const int64_t[::1] offsets,
    ):
        """The sum after each group alone."""
        cdef int[::1] undo = np.empty(self.check(rows, columns, values, offsets) + 1, np.intc)
        result = np.empty(offsets.shape[0] - 1)
        cdef double[::1] sums = result
        cdef uint64_t memo_size = min(sums.shape[0] + 1, <Py_ssize_t> MOST_REMEMBERED)
        cdef int64_t[::1] memo = np.zeros(memo_size * sizeof(Remembered) // 8, np.int64)
        cdef double before = self.total()
        cdef Py_ssize_t group, at, writes
        cdef Likeness likeness
        cdef Remembered *known
        cdef Odds odds
        lanes_behind(self.ledger.lanes, self.lanes_before)
        start_odds(&odds, self.lanes_before)
        self.mixed_before = mixed_odds(&odds)
        with nogil:
            for group in range(sums.shape[0]):
                at, writes, known = offsets[group], offsets[group + 1] - offsets[group], NULL
                if self.recognise(&rows[at], &columns[at], &values[at], writes, &likeness):
                    known = place_for(<Remembered *> &memo[0], memo_size, likeness)
                    if are_alike(known.likeness, likeness):
                        sums[group] = known.sum
                        continue
                self.attempt(&rows[at], &columns[at], &values[at], writes, &undo[0])
                sums[group] = before + self.discard()
                if known != NULL:
                    known[0] = Remembered(likeness, sums[group])
        return result

    def apply(
        self,
        const int64_t[::1] rows,
        const int64_t[::1] columns,
        const int64_t[::1] values,
        const int64_t[::1] offsets,
    ):
        """The sum after each group in turn."""
        self.check(rows, columns, values, offsets)
        result = np.empty(offsets.shape[0] - 1)
        cdef double[::1] sums = result
        cdef Py_ssize_t group, at
        # On a long walk, a code's lanes follow by multiplication, and are made exact at the end.
        cdef bint uses_odds = (
            self.ledger.formula == CODE
            and sums.shape[0] > 1
            and rows.shape[0] * SLOTS_PER_WRITE > self.tally.slots
        )
        cdef double least = lanes_behind(self.ledger.lanes, self.lanes_before)
        cdef Odds odds
        start_odds(&odds, self.lanes_before)
        with nogil:
            for group in range(sums.shape[0]):
                for at in range(offsets[group], offsets[group + 1]):
                    if at + LOOKAHEAD < rows.shape[0]:
                        self.expect(rows[at + LOOKAHEAD], columns[at + LOOKAHEAD])
                    self.write(rows[at], columns[at], values[at], True)
                if uses_odds:
                    self.flush()
                    self.settle_odds(&odds, True)
                    sums[group] = least + mixed_odds(&odds)
                else:
                    self.settle()
                    sums[group] = self.total()
            if uses_odds:
                self.add_up()
                sums[sums.shape[0] - 1] = self.total()
        return result
