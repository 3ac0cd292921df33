# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Counting the blocks of several strings or matrices in one pool."""

import numpy as np

from libc.stdint cimport int64_t, uint8_t
from libc.stdlib cimport free

from aid_bdm._counter cimport BlockCounter
from aid_bdm._keys cimport Sheet, block_key
from aid_bdm._pool cimport Pool, Slot, add_up, change, open_pool, slot_for
from aid_bdm._prices cimport ENTROPY, Prices, bits_of, cost_of


cdef class StackCounter(BlockCounter):
    """The blocks of a stack, whose cells lie end to end and are written as one row.

    `corners` lies beside the cells, and holds the side of the block that starts at each, or 0.
    `shapes` has each member's height and width. The pool takes the place of the base's tally.
    """

    cdef Prices prices
    cdef Pool pool
    cdef uint8_t[::1] cells
    cdef const uint8_t[::1] corners
    cdef const int64_t[:, ::1] shapes
    cdef const int64_t[::1] starts
    cdef int longest

    def __init__(self, Prices prices not None, cells, corners, shapes):
        self.prices, self.corners, self.shapes = prices, corners, shapes
        self.cells = np.array(cells, np.uint8)
        starts = np.append(0, np.cumsum(np.prod(shapes, axis=1)))
        if shapes.shape[1] != 2 or shapes.min() < 1 or not len(cells) == len(corners) == starts.max():
            raise ValueError("the cells do not fit the shapes")
        prices.check_sides(corners[corners > 0])
        self.starts, self.longest = starts, max(prices.census, default=0)
        self.height, self.width, self.symbols = 1, len(cells), prices.rates.symbols
        with nogil:
            prices.check_cells(&self.cells[0], self.width)
            open_pool(&self.pool, &prices.rates, prices.most_kinds)
            self.count_members()

    def __dealloc__(self):
        free(self.pool.slots)

    cdef Sheet member_sheet(self, Py_ssize_t member) noexcept nogil:
        cdef Sheet sheet = self.prices.sheet(self.shapes[member, 0], self.shapes[member, 1])
        sheet.cells = &self.cells[self.starts[member]]
        return sheet

    cdef void count_members(self) noexcept nogil:
        cdef const uint8_t *side = &self.corners[0]
        cdef Py_ssize_t member, top, left
        cdef Sheet sheet
        cdef Slot *slot
        for member in range(self.shapes.shape[0]):
            sheet = self.member_sheet(member)
            for top in range(sheet.height):
                for left in range(sheet.width):
                    if side[0]:
                        slot = slot_for(&self.pool, block_key(&sheet, top, left, side[0]))
                        slot.count += 1
                    side += 1
        add_up(&self.pool)

    cdef Py_ssize_t member_at(self, int64_t position) noexcept nogil:
        cdef Py_ssize_t low = 0, high = self.shapes.shape[0], middle
        while high - low > 1:
            middle = (low + high) // 2
            if self.starts[middle] <= position:
                low = middle
            else:
                high = middle
        return low

    cdef uint8_t set_cell(self, int64_t position, uint8_t value) noexcept nogil:
        """Set a cell, count its blocks anew, and return what it held."""
        cdef uint8_t old = self.cells[position]
        if old == value:
            return old
        cdef Py_ssize_t member = self.member_at(position)
        cdef Sheet sheet = self.member_sheet(member)
        cdef const uint8_t *corners = &self.corners[self.starts[member]]
        cdef int64_t row = (position - self.starts[member]) // sheet.width
        cdef int64_t column = (position - self.starts[member]) % sheet.width
        cdef int64_t up, back, top, left
        cdef int side
        for up in range(min(self.longest, sheet.height)):
            top = row - up if up <= row else row - up + sheet.height
            for back in range(min(self.longest, sheet.width)):
                left = column - back if back <= column else column - back + sheet.width
                side = corners[top * sheet.width + left]
                if side > max(up, back):
                    self.cells[position] = old
                    change(&self.pool, block_key(&sheet, top, left, side), -1)
                    self.cells[position] = value
                    change(&self.pool, block_key(&sheet, top, left, side), 1)
        self.cells[position] = value
        return old

    @property
    def bits(self):
        return bits_of(self.pool.rates, &self.pool.sums)

    def counts(self):
        return self._slots()[:, 1]

    def keys(self):
        return self._slots()[:, 0]

    def slot_costs(self):
        if self.pool.rates.formula == ENTROPY:
            raise ValueError("this counter sums entropy")
        result = np.zeros(self.pool.mask + 1)
        cdef double[::1] costs = result
        cdef Py_ssize_t at
        for at in range(costs.shape[0]):
            if self.pool.slots[at].key != 0:
                costs[at] = cost_of(self.pool.rates, self.pool.slots[at].key)
        return result

    def _slots(self):
        return np.array(<int64_t[:self.pool.mask + 1, :2]> <int64_t *> self.pool.slots)

    def probe(self, rows, columns, values, offsets):
        """The sum after each group alone."""
        return self._write_groups(rows, columns, values, offsets, False)

    def apply(self, rows, columns, values, offsets):
        """The sum after each group in turn."""
        return self._write_groups(rows, columns, values, offsets, True)

    def _write_groups(
        self,
        const int64_t[::1] rows,
        const int64_t[::1] columns,
        const int64_t[::1] values,
        const int64_t[::1] offsets,
        bint keep,
    ):
        cdef uint8_t[::1] undo = np.empty(self.check(rows, columns, values, offsets), np.uint8)
        result = np.empty(offsets.shape[0] - 1)
        cdef double[::1] sums = result
        cdef Py_ssize_t group, first, at
        with nogil:
            for group in range(sums.shape[0]):
                first = offsets[group]
                for at in range(first, offsets[group + 1]):
                    undo[at - first] = self.set_cell(columns[at], values[at])
                sums[group] = bits_of(self.pool.rates, &self.pool.sums)
                if not keep:
                    for at in reversed(range(first, offsets[group + 1])):
                        self.set_cell(columns[at], undo[at - first])
        return result
