# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""The sums of many objects of one shape: side by side in an array, or windows of a longer one.

Cells come as bytes in one dimension, row by row.
"""

import numpy as np

from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

from aid_bdm.counting._keys cimport Keys, Plane, key_at, weight_of
from aid_bdm.counting._table cimport HashTable, note_key, take_note
from aid_bdm.scoring._score cimport (
    BDM,
    Chunk,
    Fixed,
    Score,
    Sums,
    add_block,
    add_term,
    add_waiting,
    as_double,
    bits_of,
    term,
)

cdef enum:
    FEW = 8  # so few blocks are compared with each other sooner than they are hashed
    TOGETHER = 64


# A row of the arrays that list blocks.
cdef struct Block:
    int64_t top
    int64_t left
    int64_t side


cdef class BatchCounter:
    """Objects of one height and width, with these blocks. Threads may share it."""

    cdef Score score
    cdef Keys keys
    cdef const int64_t[:, ::1] blocks
    cdef int64_t height, width, table_size

    def __init__(self, Score score not None, Keys keys not None, height, width, blocks):
        self.score, self.keys, self.blocks = score, keys, blocks
        self.height, self.width = height, width
        # A small table can afford to be sparse, which spares most collisions.
        self.table_size = min(8 * len(blocks), 2**15) + 8

    def one(self, const uint8_t[::1] cells):
        """The sum of one object."""
        cdef double bits
        self.sum_each(cells, 1, 0, &bits)
        return bits

    def each(self, const uint8_t[::1] cells, Py_ssize_t count, Py_ssize_t stride):
        """The sums of `count` objects that start `stride` bytes apart."""
        result = np.empty(count)
        cdef double[::1] sums = result
        self.sum_each(cells, count, stride, &sums[0])
        return result

    def moving(
        self,
        const uint8_t[::1] cells,
        Py_ssize_t count,
        Py_ssize_t stride,
        const int64_t[:, ::1] leaving,
        const int64_t[:, ::1] joining,
    ):
        """As `each`, where an object has the blocks of the last, less `leaving`, plus `joining`."""
        cdef HashTable table = HashTable(self.score, self.keys, self.table_size)
        result = np.empty(count)
        cdef double[::1] sums = result
        cdef Py_ssize_t at
        with nogil:
            self.check(cells, count, stride)
            note_blocks(self, table, &cells[0], self.blocks, 1)
            for at in range(count):
                if at:
                    note_blocks(self, table, &cells[(at - 1) * stride], leaving, -1)
                    note_blocks(self, table, &cells[at * stride], joining, 1)
                table.commit()
                sums[at] = bits_of(&table.sums)
        return result

    cdef int check(
        self, const uint8_t[::1] cells, Py_ssize_t count, Py_ssize_t stride
    ) except -1 nogil:
        cdef int64_t each = self.height * self.width * self.keys.cell_bytes
        if count < 1 or stride < 0 or cells.shape[0] != (count - 1) * stride + each:
            raise ValueError("the cells do not fit the shape")
        return self.keys.check_cells(&cells[0], cells.shape[0])

    cdef int sum_each(
        self, const uint8_t[::1] cells, Py_ssize_t count, Py_ssize_t stride, double *sums
    ) except -1:
        cdef HashTable table
        cdef Py_ssize_t at = 0
        if self.blocks.shape[0] <= FEW and self.score.sums.formula == BDM:
            with nogil:
                self.check(cells, count, stride)
                while at < count:
                    sum_few(self, &cells[at * stride], min(count - at, TOGETHER), stride, sums + at)
                    at += TOGETHER
            return 0
        table = HashTable(self.score, self.keys, self.table_size)
        with nogil:
            self.check(cells, count, stride)
            for at in range(count):
                note_blocks(self, table, &cells[at * stride], self.blocks, 1)
                sums[at] = sum_and_clear(table)
        return 0


cdef inline int note_blocks(
    BatchCounter batch, HashTable table, const uint8_t *cells, const int64_t[:, ::1] blocks, int by
) except -1 nogil:
    cdef Plane plane = Plane(cells, batch.height, batch.width)
    cdef const Block *block = <const Block *> &blocks[0, 0]
    for _ in range(blocks.shape[0]):
        note_key(table, key_at(batch.keys, &plane, block.top, block.left, block.side), by)
        block += 1
    return 0


cdef inline double sum_and_clear(HashTable table) noexcept nogil:
    """The sum of the blocks that were noted in an empty table, which is left empty again."""
    cdef Sums sums = table.sums
    cdef Chunk waiting
    cdef uint32_t slot
    cdef Py_ssize_t at
    waiting.size = 0
    for at in range(table.slots.changed_count):
        slot = table.slots.changed[at]
        add_block(&sums, &waiting, table.slots.weights[slot], take_note(&table.slots, slot), 1)
        table.slot_keys[slot] = 0
    add_waiting(&sums, &waiting, 1)
    table.room += table.slots.changed_count
    table.slots.changed_count = 0
    return bits_of(&sums)


cdef void sum_few(
    BatchCounter batch, const uint8_t *cells, int count, Py_ssize_t stride, double *results
) noexcept nogil:
    """The BDM of several objects of few blocks.

    All the weights are fetched before any is used, so that the waits for the table overlap.
    """
    cdef Plane plane = Plane(cells, batch.height, batch.width)
    cdef uint64_t keys[FEW][TOGETHER]
    cdef double weights[FEW][TOGETHER]
    cdef Py_ssize_t at, block, other, blocks = batch.blocks.shape[0]
    cdef Block place
    cdef int64_t copies
    cdef const double *by_code
    cdef Fixed total
    for block in range(blocks):
        place = (<const Block *> &batch.blocks[block, 0])[0]
        for at in range(count):
            plane.cells = cells + at * stride
            keys[block][at] = key_at(batch.keys, &plane, place.top, place.left, place.side)
        if batch.keys.cell_bits == 1:  # the shorter this loop, the more waits overlap
            by_code = batch.keys.weights[place.side]
            for at in range(count):
                weights[block][at] = by_code[keys[block][at] & 0xFFFF]
        else:
            for at in range(count):
                weights[block][at] = weight_of(batch.keys, keys[block][at])
    for at in range(count):
        total = Fixed(0, 0)
        for block in range(blocks):
            if keys[block][at] == 0:
                continue  # it is a copy of an earlier block
            copies = 1
            for other in range(block + 1, blocks):
                if keys[other][at] == keys[block][at]:
                    keys[other][at], copies = 0, copies + 1
            add_term(&total, term(&batch.score.sums, weights[block][at], copies), 1)
        results[at] = as_double(total)
