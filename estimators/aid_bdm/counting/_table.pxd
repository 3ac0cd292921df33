# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
from libc.stdint cimport int64_t, uint32_t, uint64_t

from aid_bdm.counting._keys cimport Keys, weight_of
from aid_bdm.scoring._changes cimport CachedChange
from aid_bdm.scoring._score cimport Baseline, Sums


cdef struct Entry:
    int64_t count
    int64_t noted  # twice the change that is noted, plus 1 if the slot is listed in `changed`


cdef struct Slots:
    Entry *entries
    const double *weights
    uint32_t *changed
    Py_ssize_t changed_count


cdef class CountTable:
    cdef Slots slots
    cdef Py_ssize_t size
    cdef Sums sums
    cdef CachedChange *cache

    cdef int allocate(self, Py_ssize_t size) noexcept nogil
    cdef void commit(self) noexcept nogil
    cdef int prepare_trials(self) except -1
    cdef double end_trial(self, const Baseline *baseline) noexcept nogil


cdef class DirectTable(CountTable):
    cdef const double[::1] weights


cdef class HashTable(CountTable):
    cdef Keys keys
    cdef uint64_t *slot_keys  # 0 marks an empty slot
    cdef Py_ssize_t room  # for further keys

    cdef int rebuild(self, Py_ssize_t size) except -1 nogil


cdef inline void note(Slots *slots, uint32_t slot, int64_t change) noexcept nogil:
    """Note a change in the count of the block in a slot, without a branch on whether it is new."""
    cdef int64_t noted = slots.entries[slot].noted
    slots.changed[slots.changed_count] = slot
    slots.changed_count += 1 - (noted & 1)
    slots.entries[slot].noted = (noted + 2 * change) | 1


cdef inline int64_t take_note(Slots *slots, uint32_t slot) noexcept nogil:
    """The change that is noted for a slot, which is then forgotten."""
    cdef int64_t change = slots.entries[slot].noted >> 1
    slots.entries[slot].noted = 0
    return change


cdef inline uint32_t find_slot(HashTable table, uint64_t key) noexcept nogil:
    """The slot that holds a key, or else the empty one where it belongs."""
    cdef uint64_t size = table.size
    cdef uint64_t at = ((key ^ key >> 25) * 0x9E3779B97F4A7C15ULL >> 32) * size >> 32
    while table.slot_keys[at] != key and table.slot_keys[at] != 0:
        at = at + 1 if at + 1 < size else 0
    return at


cdef inline int note_key(HashTable table, uint64_t key, int64_t change) except -1 nogil:
    """Note a change in the count of a block, which gets a slot if it has none."""
    if table.room == 0:
        table.rebuild(table.size)
    cdef uint32_t slot = find_slot(table, key)
    if table.slot_keys[slot] == 0:
        table.slot_keys[slot] = key
        (<double *> table.slots.weights)[slot] = weight_of(table.keys, key)
        table.room -= 1
    note(&table.slots, slot, change)
    return 0
