# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""A pool of blocks: their counts in a hash table, and what those come to.

The table is as small as its blocks allow and never grows, so a pool costs little to set up. A
block whose count falls to zero leaves it.
"""

from libc.stdint cimport int64_t, uint64_t
from libc.stdlib cimport calloc

from aid_bdm._prices cimport Rates, Sums, recount


cdef struct Slot:
    uint64_t key  # zero marks an empty slot
    int64_t count


cdef struct Pool:
    const Rates *rates
    Slot *slots
    uint64_t mask
    int shift
    Sums sums


cdef inline int open_pool(Pool *pool, const Rates *rates, int64_t most_kinds) except -1 nogil:
    """Make room for this many distinct blocks at a time. The caller frees `slots`."""
    cdef int bits = 4
    # A small table can afford to be sparse, which spares most collisions.
    while (<int64_t> 1 << bits) < most_kinds * (8 if most_kinds < 4096 else 2):
        bits += 1
    pool.rates, pool.sums = rates, rates.empty
    pool.mask, pool.shift = (<uint64_t> 1 << bits) - 1, 64 - bits
    pool.slots = <Slot *> calloc(pool.mask + 1, sizeof(Slot))
    if pool.slots == NULL:
        raise MemoryError()
    return 0


cdef inline uint64_t home_of(const Pool *pool, uint64_t key) noexcept nogil:
    return ((key ^ key >> 25) * 0x9E3779B97F4A7C15ULL) >> pool.shift


cdef inline Slot *slot_for(Pool *pool, uint64_t key) noexcept nogil:
    """The slot of a block, which takes an empty one if it has none."""
    cdef uint64_t at = home_of(pool, key)
    while pool.slots[at].key != key and pool.slots[at].key != 0:
        at = (at + 1) & pool.mask
    pool.slots[at].key = key
    return &pool.slots[at]


cdef inline void vacate(Pool *pool, uint64_t gap) noexcept nogil:
    """Empty a slot, and move back the later blocks that a search would miss beyond the gap."""
    cdef uint64_t at = (gap + 1) & pool.mask
    while pool.slots[at].key != 0:
        if (at - home_of(pool, pool.slots[at].key)) & pool.mask >= (at - gap) & pool.mask:
            pool.slots[gap], gap = pool.slots[at], at
        at = (at + 1) & pool.mask
    pool.slots[gap] = Slot(0, 0)


cdef inline void change(Pool *pool, uint64_t key, int64_t copies) noexcept nogil:
    """Add copies of a block, or take some away."""
    cdef Slot *slot = slot_for(pool, key)
    recount(pool.rates, &pool.sums, key, slot.count, slot.count + copies)
    slot.count += copies
    if slot.count == 0:
        vacate(pool, slot - pool.slots)


cdef inline void add_up(Pool *pool) noexcept nogil:
    """Sum the counts afresh, after they were raised in their slots."""
    cdef uint64_t at
    pool.sums = pool.rates.empty
    for at in range(pool.mask + 1):
        if pool.slots[at].key != 0:
            recount(pool.rates, &pool.sums, pool.slots[at].key, 0, pool.slots[at].count)
