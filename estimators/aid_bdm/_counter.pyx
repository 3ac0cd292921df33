# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Counts of blocks and their sum, kept up to date under writes to cells.

A write notes which counts change. At the end of a group the notes are settled or discarded, so a
logarithm is taken once per block that changed, however many writes touched it.
"""

import numpy as np

from libc.stdlib cimport calloc, free, malloc

from aid_bdm._code cimport LANES, changed_bits, mixed, rising_bits

cdef enum:
    FRACTION_BITS = 48
    LOOKAHEAD = 8
    MOST_FACTORS = 64  # a greater change of one count goes by logarithms

cdef double small_logs[SMALL_COUNTS]
small_logs[0] = 0
for small in range(1, SMALL_COUNTS):
    small_logs[small] = log2(<double> small)


cdef inline void accumulate(Sum *total, double bits, int64_t sign) noexcept nogil:
    cdef int64_t one = <int64_t> 1 << FRACTION_BITS
    cdef int64_t whole = <int64_t> bits
    cdef int64_t fraction = total.fraction + sign * <int64_t> ((bits - whole) * one)
    total.whole += sign * whole + (fraction >> FRACTION_BITS)
    total.fraction = fraction & (one - 1)


cdef inline double value_of(Sum total) noexcept nogil:
    return total.whole + total.fraction / <double> (<int64_t> 1 << FRACTION_BITS)


cdef inline void add_term(Tally *tally, uint32_t slot, int64_t count, int64_t sign) noexcept nogil:
    """Add what `count` copies of a block cost, or take it away."""
    cdef Mixture *mixture = tally.mixture
    cdef double share
    cdef int lane
    if count == 0:
        return
    if mixture == NULL:
        accumulate(&tally.sum, term(tally, slot, count), sign)
        return
    for lane in range(LANES):
        share = mixture.concentrations[lane] * tally.costs[slot]
        accumulate(&mixture.lanes[lane], rising_bits(share, count, tally.blocks), sign)


cdef void discard_into_lanes(Tally *tally, double *lanes) noexcept nogil:
    """Forget the noted changes, and add to each lane what they would have."""
    cdef double odds[LANES]
    cdef double shares[LANES]
    cdef int64_t count, change, copy
    cdef Py_ssize_t index
    cdef uint32_t slot
    cdef int lane
    for lane in range(LANES):
        odds[lane] = 1
    # Multiplying the factors spares a logarithm for each.
    for index in range(tally.dirty_count):
        slot = tally.dirty[index]
        count, change = tally.entries[slot].count, tally.entries[slot].pending >> 1
        tally.entries[slot].pending = 0
        for lane in range(LANES):
            shares[lane] = tally.mixture.concentrations[lane] * tally.costs[slot]
        if not -MOST_FACTORS <= change <= MOST_FACTORS:
            for lane in range(LANES):
                lanes[lane] += changed_bits(shares[lane], count, change)
            continue
        for copy in range(count + min(change, 0), count + max(change, 0)):
            for lane in range(LANES):
                if change > 0:
                    odds[lane] *= shares[lane] + copy
                else:
                    odds[lane] /= shares[lane] + copy
                if not 1e-250 < odds[lane] < 1e250:
                    lanes[lane] -= log2(odds[lane])
                    odds[lane] = 1
    tally.dirty_count = 0
    for lane in range(LANES):
        lanes[lane] -= log2(odds[lane])


cdef class BlockCounter:
    """The base of the counters. A subclass stores the cells and knows which blocks hold each."""

    def __cinit__(self):
        self.tally.small_logs = small_logs

    def __dealloc__(self):
        free(self.tally.entries)
        free(self.tally.dirty)

    cdef int start_sum(self, census, concentrations) except -1:
        """Prepare for this many blocks of each side. With `concentrations`, the sum is a code."""
        self.tally.blocks = sum(census.values())
        if concentrations is None:
            return 0
        self.mixture.concentrations = concentrations
        self.tally.mixture = &self.mixture
        cdef double bits
        for lane in range(LANES):
            for count in census.values():
                bits = rising_bits(self.mixture.concentrations[lane], count, self.tally.blocks)
                accumulate(&self.mixture.divisors[lane], bits, -1)
        self.mixture.lanes = self.mixture.divisors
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

    cdef void flush(self) noexcept nogil:
        """Note any changes that `write` has held back."""

    cdef void settle(self) noexcept nogil:
        """Make the noted changes count."""
        self.flush()
        cdef Tally tally = self.tally  # a local copy stays in registers
        cdef Entry *entry
        cdef uint32_t slot
        cdef Py_ssize_t index
        for index in range(tally.dirty_count):
            slot = tally.dirty[index]
            entry = &tally.entries[slot]
            if entry.pending != 1:
                add_term(&tally, slot, entry.count, -1)
                entry.count += entry.pending >> 1
                add_term(&tally, slot, entry.count, 1)
            entry.pending = 0
        tally.dirty_count = 0
        self.tally = tally

    cdef void add_up(self) noexcept nogil:
        """Sum the counts afresh, after they were set without notes."""
        cdef Tally tally = self.tally
        cdef Py_ssize_t slot
        tally.sum = Sum(0, 0)
        self.mixture.lanes = self.mixture.divisors
        for slot in range(tally.slots):
            add_term(&tally, slot, tally.entries[slot].count, 1)
        self.tally = tally

    cdef double discard(self) noexcept nogil:
        """Forget the noted changes, and return what they would have added."""
        cdef Tally *tally = &self.tally
        cdef Entry *entry
        cdef uint32_t slot
        cdef Py_ssize_t index
        cdef double change = 0
        cdef double lanes[LANES]
        if tally.mixture != NULL:
            self.lanes_behind(lanes)
            change = -mixed(lanes)
            discard_into_lanes(tally, lanes)
            return change + mixed(lanes)
        for index in range(tally.dirty_count):
            slot = tally.dirty[index]
            entry = &tally.entries[slot]
            change += (
                term(tally, slot, entry.count + (entry.pending >> 1))
                - term(tally, slot, entry.count)
            )
            entry.pending = 0
        tally.dirty_count = 0
        return change

    cdef double lanes_behind(self, double *lanes) noexcept nogil:
        """Set how far each lane is above a whole number of bits near the best, and return that."""
        cdef int64_t least = self.mixture.lanes[0].whole
        cdef int lane
        for lane in range(1, LANES):
            least = min(least, self.mixture.lanes[lane].whole)
        for lane in range(LANES):
            lanes[lane] = value_of(
                Sum(self.mixture.lanes[lane].whole - least, self.mixture.lanes[lane].fraction)
            )
        return least

    cdef double total(self) noexcept nogil:
        cdef double lanes[LANES]
        if self.tally.mixture == NULL:
            return value_of(self.tally.sum)
        cdef double least = self.lanes_behind(lanes)
        return least + mixed(lanes)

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
        cdef double before = self.total()
        cdef Py_ssize_t group, at
        with nogil:
            for group in range(sums.shape[0]):
                at = offsets[group]
                self.attempt(&rows[at], &columns[at], &values[at], offsets[group + 1] - at, &undo[0])
                sums[group] = before + self.discard()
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
        with nogil:
            for group in range(sums.shape[0]):
                for at in range(offsets[group], offsets[group + 1]):
                    if at + LOOKAHEAD < rows.shape[0]:
                        self.expect(rows[at + LOOKAHEAD], columns[at + LOOKAHEAD])
                    self.write(rows[at], columns[at], values[at], True)
                self.settle()
                sums[group] = self.total()
        return result
