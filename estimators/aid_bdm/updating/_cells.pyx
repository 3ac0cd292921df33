# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""The blocks of any object under writes, from its cells and a map of where its blocks start."""

import numpy as np

from libc.stdint cimport int64_t, uint8_t, uint32_t

from aid_bdm.counting._keys cimport Grid, Keys, cell_at, key_at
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
    cdef int64_t longest

    def __init__(self, Score score, Keys keys not None, cells, corners, shapes, width, table_size):
        self.keys, self.cells, self.corners, self.shapes = keys, np.array(cells), corners, shapes
        self.starts = starts = np.append(0, np.cumsum(np.prod(shapes, axis=1)))
        if not len(cells) // keys.cell_bytes == len(corners) == starts.max():
            raise ValueError("the cells do not fit the shapes")
        self.height, self.width, self.symbols = len(corners) // width, width, keys.symbols
        self.table = self.counts = HashTable(score, keys, table_size)
        self.longest = corners.max()
        with nogil:
            keys.check_cells(&self.cells[0], self.cells.shape[0])
            self.count_members()

    cdef int count_members(self) except -1 nogil:
        cdef Py_ssize_t member, top, left, position = 0
        cdef Grid grid
        cdef int side
        for member in range(self.shapes.shape[0]):
            grid = grid_of(self, member)
            for top in range(grid.height):
                for left in range(grid.width):
                    check_interrupt(position)
                    side, position = self.corners[position], position + 1
                    if side:
                        note_key(self.counts, key_at(self.keys, &grid, top, left, side), 1)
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


cdef inline Grid grid_of(CellCounter counter, Py_ssize_t member) noexcept nogil:
    cdef const uint8_t *cells = &counter.cells[counter.starts[member] * counter.keys.cell_bytes]
    return Grid(cells, counter.shapes[member, 0], counter.shapes[member, 1])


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
    cdef Grid grid = grid_of(counter, member)
    cdef const uint8_t *corners = &counter.corners[counter.starts[member]]
    cdef int64_t row = 0, column = position - counter.starts[member], up, back, top, left
    cdef int side
    if grid.height > 1:
        row, column = column // grid.width, column % grid.width
    for up in range(min(counter.longest, grid.height)):
        top = row - up if up <= row else row - up + grid.height
        for back in range(min(counter.longest, grid.width)):
            left = column - back if back <= column else column - back + grid.width
            side = corners[top * grid.width + left]
            if side > max(up, back):
                note_key(counter.counts, key_at(counter.keys, &grid, top, left, side), change)
    return 0
