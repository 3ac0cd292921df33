# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Block counts that can change, with their sum.

Changes are first only noted. They are then either committed, or valued as a trial and forgotten.
So a block costs one term however many edits touched it, and none if they cancel.
"""

import numpy as np

from libc.stdlib cimport calloc, free, malloc

from aid_bdm.scoring._changes cimport CACHE_BITS, Change, add_change, bits_after, start_change
from aid_bdm.scoring._score cimport Chunk, Score, add_block, add_waiting, bits_of


cdef class CountTable:
    """Each block has a slot, which holds its count and its weight. The subclasses say which."""

    def __dealloc__(self):
        free(self.slots.entries)
        free(self.slots.changed)
        free(self.cache)

    cdef int allocate(self, Py_ssize_t size) noexcept nogil:
        """Take new, empty arrays, or return -1. The caller frees any old ones."""
        cdef Entry *entries = <Entry *> calloc(size, sizeof(Entry))
        # `note` stores a slot before it knows whether that is new, hence one spare.
        cdef uint32_t *changed = <uint32_t *> malloc((size + 1) * sizeof(uint32_t))
        if entries == NULL or changed == NULL or size >> 32:
            free(entries)
            free(changed)
            return -1
        self.slots.entries, self.slots.changed = entries, changed
        self.size, self.slots.changed_count = size, 0
        return 0

    cdef void commit(self) noexcept nogil:
        """Make the noted changes: each block's old term leaves the sum, and its new one joins."""
        cdef Slots slots = self.slots  # a local copy stays in registers
        cdef Chunk old, new
        cdef uint32_t slot
        cdef int64_t change
        cdef Py_ssize_t at
        old.size = new.size = 0
        for at in range(slots.changed_count):
            slot = slots.changed[at]
            change = take_note(&slots, slot)
            if change:
                add_block(&self.sums, &old, slots.weights[slot], slots.entries[slot].count, -1)
                slots.entries[slot].count += change
                add_block(&self.sums, &new, slots.weights[slot], slots.entries[slot].count, 1)
        add_waiting(&self.sums, &old, -1)
        add_waiting(&self.sums, &new, 1)
        self.slots.changed_count = 0

    cdef int prepare_trials(self) except -1:
        """Call this before `end_trial`."""
        if self.cache == NULL:
            self.cache = <CachedChange *> calloc(1 << CACHE_BITS, sizeof(CachedChange))
        if self.cache == NULL:
            raise MemoryError()
        return 0

    cdef double end_trial(self, const Baseline *baseline) noexcept nogil:
        """Forget the noted changes, and return the complexity that they would have led to."""
        cdef Slots slots = self.slots
        cdef Change total
        cdef uint32_t slot
        cdef int64_t change, count
        cdef Py_ssize_t at
        start_change(&total, &self.sums)
        for at in range(slots.changed_count):
            slot = slots.changed[at]
            count, change = slots.entries[slot].count, take_note(&slots, slot)
            if change:
                add_change(&total, &self.sums, self.cache, slots.weights[slot], count, change)
        self.slots.changed_count = 0
        return bits_after(baseline, &total)

    @property
    def bits(self):
        return bits_of(&self.sums)

    def blocks(self):
        """The key, count and weight of each block that occurs."""
        counts = np.asarray(<int64_t[:self.size, :2]> <int64_t *> self.slots.entries)[:, 0]
        weights = np.asarray(<double[:self.size]> <double *> self.slots.weights)
        slots = np.flatnonzero(counts)
        return self._keys_in(slots), counts[slots], weights[slots]


cdef class DirectTable(CountTable):
    """A slot for every possible key. It starts from a histogram, which `score` has summed."""

    def __init__(self, Score score not None, counts, weights):
        cdef const int64_t[::1] keys = np.flatnonzero(counts != 0)
        cdef const int64_t[::1] copies = counts[keys].astype(np.int64)
        cdef Py_ssize_t at
        if len(counts) != len(weights):
            raise ValueError("there must be one count for each weight")
        if self.allocate(len(weights)) < 0:
            raise MemoryError()
        self.sums, self.weights = score.sums, weights
        self.slots.weights = &self.weights[0]
        for at in range(keys.shape[0]):
            self.slots.entries[keys[at]].count = copies[at]

    def _keys_in(self, slots):
        return slots


cdef class HashTable(CountTable):
    """Slots only for the blocks that occur, so that it costs little to set up. It starts empty."""

    def __init__(self, Score score not None, Keys keys not None, Py_ssize_t size):
        self.sums, self.keys = score.sums, keys
        self.rebuild(size)

    def __dealloc__(self):
        free(self.slot_keys)

    cdef int rebuild(self, Py_ssize_t size) except -1 nogil:
        """Move to at least `size` new slots, and leave behind the blocks whose count fell to 0."""
        cdef Slots old = self.slots
        cdef uint64_t *old_keys = self.slot_keys
        cdef Py_ssize_t at, old_size = self.size, live = 0
        for at in range(old_size):
            live += old.entries[at].count != 0 or old.entries[at].noted != 0
        size = max(size, 4 * live + 4)
        cdef uint64_t *keys = <uint64_t *> calloc(size, sizeof(uint64_t) + sizeof(double))
        if keys == NULL or self.allocate(size) < 0:
            free(keys)
            raise MemoryError()
        self.slot_keys, self.slots.weights = keys, <double *> (keys + size)
        self.room = size // 2 - live
        for at in range(old_size):
            if old.entries[at].count != 0 or old.entries[at].noted != 0:
                move_in(self, old_keys[at], old.weights[at], old.entries[at])
        free(old_keys)
        free(old.entries)
        free(old.changed)
        return 0

    def _keys_in(self, slots):
        return np.asarray(<uint64_t[:self.size]> self.slot_keys)[slots]


cdef inline void move_in(HashTable table, uint64_t key, double weight, Entry entry) noexcept nogil:
    cdef uint32_t slot = find_slot(table, key)
    table.slot_keys[slot], table.slots.entries[slot].count = key, entry.count
    (<double *> table.slots.weights)[slot] = weight
    if entry.noted:
        note(&table.slots, slot, entry.noted >> 1)
