# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""The blocks of a string under writes to its cells.

Cells are packed one bit each, or four beyond two symbols. A block's key is its packed cells under
a leading one, which tells the lengths apart. A binary key is its own slot; the others are hashed.
"""

import numpy as np

from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport free

from aid_bdm._axis cimport Axis, Cover, axis_from, cover
from aid_bdm._counter cimport BlockCounter, Tally, note
from aid_bdm._ranks cimport rank_of
from aid_bdm._scan cimport bits_at

cdef enum:
    LONGEST = 12


cdef inline uint64_t key_at(const uint8_t *packed, int64_t first_bit, int bits) noexcept nogil:
    return bits_at(packed, first_bit, bits) | (1ULL << bits)


cdef class LineCounter(BlockCounter):
    """The blocks of a binary string. `costs` has one value per key. Fill it with `load_counts`."""

    cdef Axis axis
    cdef int remainder, cell_bits
    cdef uint8_t[::1] packed
    cdef const double[::1] costs

    def __init__(self, partition, const uint8_t[::1] cells, costs, concentrations=None):
        self.prepare(partition, cells, 2)
        self.start_sum(partition.census, costs is not None, concentrations)
        self.packed = np.append(np.packbits(cells, bitorder="little"), np.zeros(8, np.uint8))
        if self.axis.side > 16 or (costs is not None and len(costs) < 2 << self.axis.side):
            raise ValueError("the blocks are too long for the costs")
        self.allocate(2 << self.axis.side)
        if costs is not None:
            self.costs = costs
            self.tally.costs = &self.costs[0]

    cdef int prepare(self, partition, const uint8_t[::1] cells, int symbols) except -1:
        self.axis = axis_from(partition.axes[0])
        if cells.shape[0] != max(self.axis.length, self.axis.extent):
            raise ValueError("the cells do not fit the partition")
        self.remainder = self.axis.length - self.axis.extent if partition.recursive else 0
        if self.remainder > self.axis.side:
            raise ValueError("the remainder is longer than a block")
        self.height, self.width, self.symbols = 1, self.axis.length, symbols
        self.cell_bits = 1 if symbols == 2 else 4
        return 0

    cdef uint64_t key(self, int64_t start, int length) noexcept nogil:
        return key_at(&self.packed[0], start * self.cell_bits, length * self.cell_bits)

    cdef int count(self, uint64_t key, int64_t change) except -1 nogil:
        note(&self.tally, key, change)
        return 0

    cdef int write(self, int64_t row, int64_t column, int value, bint counted) except -1 nogil:
        cdef int64_t bit = column * self.cell_bits, copy = column
        cdef int old = (self.packed[bit >> 3] >> (bit & 7)) & ((1 << self.cell_bits) - 1)
        while old != value and (copy == column or copy < self.axis.extent):
            if counted:
                self.note_blocks(copy, old ^ value)
            bit = copy * self.cell_bits
            self.packed[bit >> 3] ^= (old ^ value) << (bit & 7)
            copy += self.width
        return old

    cdef int note_blocks(self, int64_t position, uint64_t difference) except -1 nogil:
        cdef Cover blocks = cover(&self.axis, position)
        cdef int length = self.axis.side
        cdef int64_t index, start
        cdef uint64_t key
        if position >= self.axis.extent:
            blocks, length = Cover(self.axis.extent, self.remainder > 0), self.remainder
        for index in range(blocks.count):
            start = blocks.start + index * self.axis.shift
            key = self.key(start, length)
            self.count(key, -1)
            self.count(key ^ (difference << ((position - start) * self.cell_bits)), 1)
        return 0


cdef class SymbolCounter(LineCounter):
    """The blocks of a string of 3 to 9 symbols.

    `costs` has the patterns of each length in rank order, from ``starts[length]`` on, and
    `completions` is the table by which `aid_ctm` ranks them.
    """

    cdef const int64_t[::1] starts
    cdef const int64_t[:, ::1] completions
    cdef uint64_t[::1] slot_keys
    cdef double[::1] known_costs
    cdef Py_ssize_t used
    cdef bint costed

    def __init__(
        self,
        partition,
        const uint8_t[::1] cells,
        int symbols,
        costs,
        starts,
        completions,
        concentrations=None,
    ):
        self.prepare(partition, cells, symbols)
        self.start_sum(partition.census, costs is not None, concentrations)
        if self.axis.side > LONGEST or np.max(cells, initial=0) >= symbols:
            raise ValueError("the blocks are too long, or a cell is no symbol")
        self.costed = costs is not None
        if self.costed:
            self.costs, self.starts, self.completions = costs, starts, completions
            if completions.shape != (LONGEST + 1, symbols + 2) or len(starts) != LONGEST + 1:
                raise ValueError("the completions do not fit the alphabet")
            for side in partition.census:
                if starts[side] + completions[side, 0] > len(costs):
                    raise ValueError("the costs do not fit the alphabet")
        padded = np.append(cells, np.zeros(16 + cells.shape[0] % 2, np.uint8))
        self.packed = padded[0::2] | padded[1::2] << 4
        self.rehash(2 * min(self.axis.count, int(symbols) ** int(self.axis.side), 2**20))
        cdef int64_t index
        with nogil:
            for index in range(self.axis.count):
                self.count(self.key(index * self.axis.shift, self.axis.side), 1)
            if self.remainder > 0:
                self.count(self.key(self.axis.extent, self.remainder), 1)
            self.settle()

    cdef int rehash(self, Py_ssize_t spare) except -1:
        """Move the blocks that are counted or noted to a new table with room to spare."""
        cdef Tally old = self.tally
        cdef uint64_t[::1] old_keys = self.slot_keys if old.slots else None
        cdef double[::1] old_costs = self.known_costs if old.slots else None
        cdef Py_ssize_t at, live = 0
        cdef uint32_t slot
        for at in range(old.slots):
            live += old.entries[at].count != 0 or old.entries[at].pending != 0
        cdef Py_ssize_t slots = 3 * live + spare + 256
        if slots >> 31:
            raise MemoryError()
        keys, costs = np.zeros(slots, np.uint64), np.zeros(slots)
        self.allocate(slots)
        self.slot_keys, self.known_costs, self.used = keys, costs, live
        self.tally.costs = &self.known_costs[0] if self.costed else NULL
        for at in range(old.slots):
            if old.entries[at].count != 0 or old.entries[at].pending != 0:
                slot = self.find(old_keys[at])
                self.slot_keys[slot], self.known_costs[slot] = old_keys[at], old_costs[at]
                self.tally.entries[slot].count = old.entries[at].count
                if old.entries[at].pending:
                    note(&self.tally, slot, old.entries[at].pending >> 1)
        free(old.entries)
        free(old.dirty)
        return 0

    cdef uint32_t find(self, uint64_t key) noexcept nogil:
        """The slot that holds `key`, or else the empty one where it belongs."""
        cdef uint64_t slots = self.tally.slots
        cdef uint64_t at = (((key ^ key >> 25) * 0x9E3779B97F4A7C15ULL) >> 32) * slots >> 32
        while self.slot_keys[at] != key and self.slot_keys[at] != 0:
            at = at + 1 if at + 1 < slots else 0
        return at

    cdef int count(self, uint64_t key, int64_t change) except -1 nogil:
        if 3 * self.used > 2 * self.tally.slots:
            with gil:
                self.rehash(0)
        cdef uint32_t slot = self.find(key)
        if self.slot_keys[slot] == 0:
            self.slot_keys[slot] = key
            self.used += 1
            if self.costed:
                self.known_costs[slot] = self.cost_of(key)
        note(&self.tally, slot, change)
        return 0

    cdef double cost_of(self, uint64_t key) noexcept nogil:
        cdef int length = 0
        while key >> (4 * length) != 1:
            length += 1
        return self.costs[
            self.starts[length] + rank_of(key, 4, length, &self.completions[0, 0], self.symbols)
        ]

    def keys(self):
        return np.array(self.slot_keys, dtype=np.int64)
