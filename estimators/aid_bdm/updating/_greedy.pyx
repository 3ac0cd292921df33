# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Valuing the same candidates again after every step of a greedy loop.

A *change* is one block's count moving by one amount. A candidate's *effect* is the list of changes
that its writes cause, and its value is the sum of theirs. A step alters few of these:

- a change is valued again only when its block's count has moved;
- an effect is found again only when a cell near the candidate was written;
- candidates with the same neighbourhood have one effect, which is summed once.
"""

import numpy as np

cimport cython
from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t
from libc.string cimport memcmp

from aid_bdm.counting._table cimport DirectTable, Entry, take_note
from aid_bdm.scoring._score cimport CODE, COMPONENTS, Baseline, baseline_of, change_bits, mixture
from aid_bdm.updating._counter cimport BlockCounter, Groups, check_interrupt

cdef enum:
    MOST_CHANGES = 1 << 19
    MOST_LISTED = 1 << 26
    PADDING = 4  # effects are padded to a multiple of this with change 0, which is worth nothing


cdef struct CountChange:
    int64_t count  # the count that it was last valued for
    int64_t amount
    uint32_t slot
    int32_t next  # the next change of the same slot, or 0


cdef struct Effect:
    double bits
    int64_t summed_at
    int32_t start  # in `listed`
    int32_t length


@cython.final
cdef class Candidates:
    """Groups of writes on a counter whose slots never move.

    `touch` must be told of every write that the counter keeps. `reach` is how far apart two cells
    of one block can be. Times are those of `clock`, which ticks at each call.
    """

    cdef BlockCounter counter
    cdef DirectTable table
    cdef Groups groups
    cdef int64_t reach, clock
    cdef int64_t[::1] row_touched_at, column_touched_at, found_at
    cdef int32_t[::1] effect_of, first_change, listed, effects_by_hash
    cdef double[::1] change_values  # for each change, as many as the sum has components
    cdef int components
    cdef CountChange *changes
    cdef Effect *effects
    cdef object memory
    cdef Py_ssize_t change_count, effect_count, most_effects, listed_count

    def __init__(self, BlockCounter counter, int64_t reach, writes):
        self.counter, self.table, self.reach = counter, counter.table, reach
        self.groups = Groups(counter, [np.array(each) for each in writes])
        groups, slots = self.groups.count, self.table.size
        self.row_touched_at = np.zeros(counter.height, np.int64)
        self.column_touched_at = np.zeros(counter.width, np.int64)
        self.found_at = np.zeros(groups, np.int64)
        self.effect_of = np.zeros(groups, np.int32)
        self.first_change = np.zeros(slots, np.int32)
        self.components = COMPONENTS if self.table.sums.formula == CODE else 1
        self.change_values = np.zeros(MOST_CHANGES * self.components)
        room = min(64 * self.groups.rows.shape[0], MOST_LISTED)
        self.listed = np.empty(room + 2 * slots + PADDING, np.int32)
        self.most_effects = min(2 * groups + 64, MOST_LISTED)
        self.effects_by_hash = np.zeros(2 * self.most_effects, np.int32)
        self.memory = (
            np.empty(MOST_CHANGES * sizeof(CountChange) // 8, np.int64),
            np.empty(self.most_effects * sizeof(Effect) // 8, np.int64),
        )
        cdef int64_t[::1] changes = self.memory[0], effects = self.memory[1]
        self.changes, self.effects = <CountChange *> &changes[0], <Effect *> &effects[0]
        self.forget()

    def touch(self, const int64_t[::1] rows, const int64_t[::1] columns):
        """Record kept writes, which the counter has checked."""
        cdef Py_ssize_t at
        self.clock += 1
        for at in range(min(rows.shape[0], columns.shape[0])):
            stamp(self.row_touched_at, rows[at], self.reach, self.clock)
            stamp(self.column_touched_at, columns[at], self.reach, self.clock)

    def probe(self, const int64_t[::1] groups):
        """The sum after each of these groups alone."""
        result = np.empty(groups.shape[0])
        cdef double[::1] sums = result
        cdef Baseline baseline = baseline_of(&self.table.sums, 0)
        cdef Py_ssize_t at
        cdef int64_t group, work = 0
        cdef const double *values = &self.change_values[0]
        cdef const int32_t *listed
        cdef Effect *effect
        self.clock += 1
        with nogil:
            self.renew_changes()
            for at in range(groups.shape[0]):
                check_interrupt(&work, self.counter.write_cost)
                group = groups[at]
                if not 0 <= group < self.effect_of.shape[0]:
                    raise IndexError("there is no such group")
                if is_stale(self, group):
                    self.find_effect(group)
                effect = &self.effects[self.effect_of[group]]
                if effect.summed_at != self.clock:
                    effect.summed_at = self.clock
                    listed = &self.listed[effect.start]
                    effect.bits = summed(&baseline, values, listed, effect.length)
                sums[at] = effect.bits
        return result

    cdef void forget(self) noexcept nogil:
        """Start afresh, which is how the room of outdated effects is won back."""
        self.effect_of[:] = 0
        self.first_change[:] = 0
        self.effects_by_hash[:] = 0
        self.change_count, self.effect_count, self.listed_count = 1, 1, 0

    cdef void renew_changes(self) noexcept nogil:
        cdef const Entry *entries = self.table.slots.entries
        cdef const CountChange *changes = self.changes
        cdef Py_ssize_t at
        for at in range(1, self.change_count):
            if changes[at].count != entries[changes[at].slot].count:
                self.value_change(at)

    cdef void value_change(self, Py_ssize_t index) noexcept nogil:
        cdef CountChange *change = &self.changes[index]
        cdef double weight = self.table.slots.weights[change.slot]
        change.count = self.table.slots.entries[change.slot].count
        # Only an outdated effect takes away more blocks than there are.
        cdef int64_t amount = max(change.amount, -change.count)
        cdef double *bits = &self.change_values[index * self.components]
        change_bits(&self.table.sums, weight, change.count, amount, bits)

    cdef int32_t change_for(self, uint32_t slot, int64_t amount) noexcept nogil:
        cdef int32_t index = self.first_change[slot]
        while index and self.changes[index].amount != amount:
            index = self.changes[index].next
        if not index:
            index = self.change_count
            self.change_count += 1
            self.changes[index] = CountChange(0, amount, slot, self.first_change[slot])
            self.first_change[slot] = index
            self.value_change(index)
        return index

    cdef int find_effect(self, int64_t group) except -1 nogil:
        """Work out a group's effect by trying its writes."""
        cdef Py_ssize_t at, length = 0
        cdef int64_t amount
        self.counter.try_group(self.groups, group)
        cdef Py_ssize_t noted = self.table.slots.changed_count
        if (
            self.effect_count == self.most_effects
            or self.change_count + noted > MOST_CHANGES
            or self.listed_count + noted + PADDING > self.listed.shape[0]
        ):
            self.forget()
        cdef int32_t *changes = &self.listed[self.listed_count]
        for at in range(noted):
            amount = take_note(&self.table.slots, self.table.slots.changed[at])
            if amount:
                changes[length] = self.change_for(self.table.slots.changed[at], amount)
                length += 1
        self.table.slots.changed_count = 0
        while length % PADDING:
            changes[length] = 0
            length += 1
        self.effect_of[group], self.found_at[group] = self.effect_for(changes, length), self.clock
        return 0

    cdef int32_t effect_for(self, const int32_t *changes, Py_ssize_t length) noexcept nogil:
        """The known effect with the changes just listed, or else a new one that keeps them."""
        cdef uint64_t digest = length, size = self.effects_by_hash.shape[0]
        cdef Py_ssize_t at, nbytes = length * sizeof(int32_t)
        cdef Effect *known
        for at in range(length):
            digest = (digest + changes[at]) * 0x9E3779B97F4A7C15ULL
        at = (digest >> 32) * size >> 32
        while self.effects_by_hash[at]:
            known = &self.effects[self.effects_by_hash[at]]
            if known.length == length and not memcmp(&self.listed[known.start], changes, nbytes):
                return self.effects_by_hash[at]
            at = (at + 1) % size
        self.effects[self.effect_count] = Effect(0, 0, self.listed_count, length)
        self.effects_by_hash[at] = self.effect_count
        self.effect_count += 1
        self.listed_count += length
        return self.effects_by_hash[at]


cdef void stamp(int64_t[::1] times, int64_t centre, int64_t reach, int64_t now) noexcept:
    cdef int64_t position, length = times.shape[0]
    for position in range(centre - reach, centre + reach + 1):
        times[(position % length + length) % length] = now


cdef inline bint is_stale(Candidates candidates, int64_t group) noexcept nogil:
    """Whether a write may have come near the group: both near its row and near its column."""
    cdef int64_t at, since = candidates.found_at[group]
    for at in range(candidates.groups.offsets[group], candidates.groups.offsets[group + 1]):
        if (
            candidates.row_touched_at[candidates.groups.rows[at]] > since
            and candidates.column_touched_at[candidates.groups.columns[at]] > since
        ):
            return True
    return candidates.effect_of[group] == 0


cdef inline double summed(
    const Baseline *baseline, const double *values, const int32_t *changes, int length
) noexcept nogil:
    """The complexity after these changes."""
    cdef double parts[COMPONENTS]
    cdef int at, part
    for part in range(COMPONENTS):
        parts[part] = 0
    if baseline.sums.formula != CODE:
        # Four sums at once, since each addition must wait for the one before it.
        for at in range(length // PADDING):
            for part in range(PADDING):
                parts[part] += values[changes[PADDING * at + part]]
        return baseline.whole + ((parts[0] + parts[1]) + (parts[2] + parts[3]))
    for at in range(length):
        for part in range(COMPONENTS):
            parts[part] += values[changes[at] * COMPONENTS + part]
    for part in range(COMPONENTS):
        parts[part] += baseline.rest[part]
    return baseline.whole + mixture(parts)
