# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""The sums of many objects of one shape: side by side in an array, or windows of a longer one.

Cells come as bytes in one dimension, row by row. Blocks come as rows of top, left and side.
"""

import numpy as np

from libc.stdint cimport int64_t, uint8_t, uint32_t

from aid_bdm.counting._keys cimport Grid, Keys, key_at
from aid_bdm.counting._table cimport HashTable, note_key, take_note
from aid_bdm.scoring._score cimport Chunk, Score, Sums, add_block, add_waiting, bits_of


cdef class BatchCounter:
    """Objects of `height` by `width` cells with these `blocks`. Threads may share it."""

    cdef Score score
    cdef Keys keys
    cdef const int64_t[:, ::1] blocks
    cdef int64_t height, width, object_bytes, table_size

    def __init__(self, Score score not None, Keys keys not None, blocks, height, width):
        self.score, self.keys, self.blocks = score, keys, blocks
        self.height, self.width, self.object_bytes = height, width, height * width * keys.cell_bytes
        # A small table can afford to be sparse, which spares most collisions.
        self.table_size = min(8 * len(blocks), 2**15) + 8

    def one(self, const uint8_t[::1] cells):
        """The sum of one object."""
        cdef HashTable table = self.table_for(cells, 1, 0)
        cdef double bits
        with nogil:
            bits = sum_alone(self, table, &cells[0])
        return bits

    def each(self, const uint8_t[::1] cells, Py_ssize_t count, Py_ssize_t stride):
        """The sums of `count` objects that start `stride` bytes apart."""
        cdef HashTable table = self.table_for(cells, count, stride)
        result = np.empty(count)
        cdef double[::1] sums = result
        cdef Py_ssize_t at
        with nogil:
            for at in range(count):
                sums[at] = sum_alone(self, table, &cells[at * stride])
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
        cdef HashTable table = self.table_for(cells, count, stride)
        result = np.empty(count)
        cdef double[::1] sums = result
        cdef Py_ssize_t at
        with nogil:
            note_blocks(self, table, &cells[0], &self.blocks[0, 0], self.blocks.shape[0], 1)
            for at in range(count):
                if at:
                    note_blocks(
                        self, table, &cells[(at - 1) * stride], &leaving[0, 0], leaving.shape[0], -1
                    )
                    note_blocks(self, table, &cells[at * stride], &joining[0, 0], joining.shape[0], 1)
                table.commit()
                sums[at] = bits_of(&table.sums)
        return result

    cdef HashTable table_for(self, const uint8_t[::1] cells, Py_ssize_t count, Py_ssize_t stride):
        """Check the cells, and make an empty table."""
        if count < 1 or stride < 0 or cells.shape[0] != (count - 1) * stride + self.object_bytes:
            raise ValueError("the cells do not fit the shape")
        with nogil:
            self.keys.check_cells(&cells[0], cells.shape[0])
        return HashTable(self.score, self.keys, self.table_size)


cdef inline int note_blocks(
    BatchCounter batch,
    HashTable table,
    const uint8_t *cells,
    const int64_t *blocks,
    Py_ssize_t count,
    int change,
) except -1 nogil:
    cdef Grid grid = Grid(cells, batch.height, batch.width)
    for _ in range(count):
        note_key(table, key_at(batch.keys, &grid, blocks[0], blocks[1], blocks[2]), change)
        blocks += 3
    return 0


cdef inline double sum_alone(BatchCounter batch, HashTable table, const uint8_t *cells) except? -1 nogil:
    """The sum of one object. Its counts are only noted, and the table is left empty."""
    cdef Sums sums = table.sums
    cdef Chunk waiting
    cdef uint32_t slot
    cdef Py_ssize_t at
    note_blocks(batch, table, cells, &batch.blocks[0, 0], batch.blocks.shape[0], 1)
    waiting.size = 0
    for at in range(table.slots.changed_count):
        slot = table.slots.changed[at]
        add_block(&sums, &waiting, table.slots.weights[slot], take_note(&table.slots, slot), 1)
        table.slot_keys[slot] = 0
    add_waiting(&sums, &waiting, 1)
    table.room += table.slots.changed_count
    table.slots.changed_count = 0
    return bits_of(&sums)
