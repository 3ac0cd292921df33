# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""The blocks of any object under writes, from its cells and a map of where its blocks start."""

import numpy as np

from libc.stdint cimport int64_t, uint8_t, uint32_t

from aid_bdm.counting._keys cimport Keys, Plane, cell_at, key_at
from aid_bdm.counting._table cimport HashTable, note_key
from aid_bdm.scoring._score cimport Score
from aid_bdm.updating._counter cimport BlockCounter, check_interrupt


cdef class CellCounter(BlockCounter):
    """The blocks of one or more strings or matrices, the *members*, whose cells lie end to end.

    `corners` lies beside the cells, and holds the side of the block that starts at each, or 0.
    `shapes` has each member's height and width. Writes see all the cells as rows of `width`.
    """

    cdef HashTable counts
    cdef Keys keys
    cdef uint8_t[::1] cells
    cdef const uint8_t[::1] corners
    cdef const int64_t[:, ::1] shapes
    cdef const int64_t[::1] starts
    cdef int64_t longest, block_cells

    def __init__(self, Score score, Keys keys not None, cells, corners, shapes, width, table_size):
        self.keys, self.cells, self.corners, self.shapes = keys, np.array(cells), corners, shapes
        self.starts = starts = np.append(0, np.cumsum(np.prod(shapes, axis=1)))
        if not len(cells) // keys.cell_bytes == len(corners) == starts.max():
            raise ValueError("the cells do not fit the shapes")
        self.height, self.width, self.symbols = len(corners) // width, width, keys.symbols
        self.table = self.counts = HashTable(score, keys, table_size)
        self.longest = corners.max()
        self.block_cells = self.longest * (self.longest if keys.is_matrix else 1)
        self.write_cost = self.block_cells * self.block_cells
        with nogil:
            keys.check_cells(&self.cells[0], self.cells.shape[0])
            self.count_members()

    cdef int count_members(self) except -1 nogil:
        cdef Py_ssize_t member, top, left, position = 0
        cdef int64_t work = 0
        cdef Plane plane
        cdef int side
        for member in range(self.shapes.shape[0]):
            plane = plane_of(self, member)
            for top in range(plane.height):
                for left in range(plane.width):
                    check_interrupt(&work, self.block_cells)
                    side, position = self.corners[position], position + 1
                    if side:
                        note_key(self.counts, key_at(self.keys, &plane, top, left, side), 1)
        self.counts.commit()
        return 0

    cdef int write(self, int64_t row, int64_t column, int value, bint counted) except -1 nogil:
        cdef int64_t position = row * self.width + column
        cdef int old = cell_at(self.keys, &self.cells[0], position)
        if counted and old != value:
            note_blocks_around(self, position, -1)
        if self.keys.cell_bytes == 1:
            self.cells[position] = value
        else:
            (<uint32_t *> &self.cells[0])[position] = value
        if counted and old != value:
            note_blocks_around(self, position, 1)
        return old


cdef inline Plane plane_of(CellCounter counter, Py_ssize_t member) noexcept nogil:
    cdef const uint8_t *cells = &counter.cells[counter.starts[member] * counter.keys.cell_bytes]
    return Plane(cells, counter.shapes[member, 0], counter.shapes[member, 1])


cdef inline Py_ssize_t member_at(CellCounter counter, int64_t position) noexcept nogil:
    cdef Py_ssize_t low = 0, high = counter.shapes.shape[0], middle
    while high - low > 1:
        middle = (low + high) // 2
        if counter.starts[middle] <= position:
            low = middle
        else:
            high = middle
    return low


cdef int note_blocks_around(CellCounter counter, int64_t position, int change) except -1 nogil:
    """Note a change for each block that holds a cell, by looking up and back for their corners."""
    cdef Py_ssize_t member = member_at(counter, position)
    cdef Plane plane = plane_of(counter, member)
    cdef const uint8_t *corners = &counter.corners[counter.starts[member]]
    cdef int64_t row = 0, column = position - counter.starts[member], up, back, top, left
    cdef int side
    if plane.height > 1:
        row, column = column // plane.width, column % plane.width
    for up in range(min(counter.longest, plane.height)):
        top = row - up if up <= row else row - up + plane.height
        for back in range(min(counter.longest, plane.width)):
            left = column - back if back <= column else column - back + plane.width
            side = corners[top * plane.width + left]
            if side > max(up, back):
                note_key(counter.counts, key_at(counter.keys, &plane, top, left, side), change)
    return 0
