# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""The sums of many objects of one shape: side by side in an array, or windows of a longer one."""

import numpy as np

from libc.stdint cimport int64_t, uint8_t, uint64_t
from libc.stdlib cimport free, malloc
from libc.string cimport memset

from aid_bdm._keys cimport Sheet, block_key
from aid_bdm._ledger cimport BDM, Sum, accumulate, value_of
from aid_bdm._pool cimport Pool, Slot, add_up, change, open_pool, slot_for
from aid_bdm._prices cimport Prices, Rates, Sums, bits_of, cost_of, decomposed, recount


cdef enum:
    HANDFUL = 8
    LOT = 64


cdef struct Block:
    int64_t top
    int64_t left
    int64_t side


cdef class Blocks:
    """The blocks in a map of corners, which holds the side of the block that starts at a cell."""

    cdef const Block *items
    cdef Py_ssize_t count
    cdef object table

    def __init__(self, corners):
        tops, lefts = np.nonzero(corners)
        self.table = np.column_stack([tops, lefts, corners[tops, lefts]]).astype(np.int64)
        cdef const int64_t[:, ::1] table = self.table
        self.items, self.count = <const Block *> &table[0, 0], table.shape[0]


cdef inline uint64_t key_of(const Sheet *sheet, const Block *block) noexcept nogil:
    return block_key(sheet, block.top, block.left, block.side)


cdef inline double sum_once(Pool *pool, const Sheet *sheet, Blocks blocks, Slot **used) noexcept nogil:
    """The sum of one object, which leaves the pool as empty as it was."""
    cdef Sums sums = pool.rates.empty
    cdef Py_ssize_t at, kinds = 0
    cdef Slot *slot
    for at in range(blocks.count):
        slot = slot_for(pool, key_of(sheet, &blocks.items[at]))
        used[kinds] = slot
        kinds += slot.count == 0
        slot.count += 1
    for at in range(kinds):
        recount(pool.rates, &sums, used[at].key, 0, used[at].count)
        used[at][0] = Slot(0, 0)
    return bits_of(pool.rates, &sums)


cdef void sum_handfuls(
    const Rates *rates, Sheet sheet, Blocks blocks, Py_ssize_t stride, int count, double *sums
) noexcept nogil:
    """The BDM of a lot of objects whose blocks are so few that comparing them beats hashing.

    All the costs are fetched before any is used, so that the waits for the table overlap.
    """
    cdef uint64_t keys[HANDFUL][LOT]
    cdef double costs[HANDFUL][LOT]
    cdef const uint8_t *first = sheet.cells
    cdef int few = blocks.count, at, block, other, copies
    cdef Block place
    cdef Sum total
    for block in range(few):
        place = blocks.items[block]
        for at in range(count):
            sheet.cells = first + at * stride
            keys[block][at] = key_of(&sheet, &place)
        for at in range(count):
            costs[block][at] = cost_of(rates, keys[block][at])
    for at in range(count):
        total = Sum(0, 0)
        for block in range(few):
            if keys[block][at] == 0:
                continue
            copies = 1
            for other in range(block + 1, few):
                if keys[other][at] == keys[block][at]:
                    keys[other][at] = 0
                    copies += 1
            accumulate(&total, decomposed(costs[block][at], copies), 1)
        sums[at] = value_of(total)


cdef inline void change_all(Pool *pool, const Sheet *sheet, Blocks blocks, int copies) noexcept nogil:
    cdef Py_ssize_t at
    for at in range(blocks.count):
        change(pool, key_of(sheet, &blocks.items[at]), copies)


cdef class Stencil:
    """The blocks of one shape, to be laid over many objects. It never changes, so threads share it.

    `corners` has that shape, and holds for each cell the side of the block that starts there, or 0.
    Cells come in one dimension, row by row.
    """

    cdef Prices prices
    cdef Blocks blocks
    cdef Sheet blank
    cdef object corners
    cdef Py_ssize_t size

    def __init__(self, Prices prices not None, corners):
        if corners.ndim != 1 + prices.is_matrix or not corners.size:
            raise ValueError("the corners do not fit the prices")
        prices.check_sides(corners.ravel())
        self.prices, self.corners, self.size = prices, corners, corners.size
        self.blocks = Blocks(np.atleast_2d(corners))
        height, width = np.atleast_2d(corners).shape
        self.blank = prices.sheet(height, width)

    def one(self, const uint8_t[::1] cells):
        """The sum of one object."""
        cdef double bits
        if cells.shape[0] != self.size:
            raise ValueError("the cells do not fit the shape")
        with nogil:
            self.prices.check_cells(&cells[0], self.size)
            self.sum_each(&cells[0], self.size, 1, &bits)
        return bits

    def each(self, const uint8_t[::1] cells, Py_ssize_t step):
        """The sum of the object that starts at every `step`-th row, or symbol of a string."""
        result = np.empty(self.count_objects(cells, step))
        cdef double[::1] sums = result
        cdef Py_ssize_t stride = step * self.row_length()
        with nogil:
            self.sum_each(&cells[0], stride, sums.shape[0], &sums[0])
        return result

    def moving(self, const uint8_t[::1] cells, Py_ssize_t step, Py_ssize_t period):
        """As `each`, but update the counts from the object that lies `period` steps back.

        Choose the period so that the blocks of those two objects line up.
        """
        if period < 1:
            raise ValueError("the period must be at least 1")
        cdef Blocks leaving, entering
        leaving, entering = self._differences(step * period)
        if leaving.count + entering.count >= self.blocks.count:
            return self.each(cells, step)
        result = np.empty(self.count_objects(cells, step))
        cdef double[::1] sums = result
        cdef Py_ssize_t stride = step * self.row_length(), first, at
        cdef Sheet sheet = self.blank
        cdef Pool pool
        with nogil:
            open_pool(&pool, &self.prices.rates, self.prices.most_kinds)
            for first in range(min(period, sums.shape[0])):
                sheet.cells = &cells[first * stride]
                self.refill(&pool, &sheet)
                sums[first] = bits_of(pool.rates, &pool.sums)
                at = first + period
                while at < sums.shape[0]:
                    change_all(&pool, &sheet, leaving, -1)
                    sheet.cells = &cells[at * stride]
                    change_all(&pool, &sheet, entering, 1)
                    sums[at] = bits_of(pool.rates, &pool.sums)
                    at += period
            free(pool.slots)
        return result

    def _differences(self, distance):
        """The blocks that an object loses, and those that it gains, by moving this many rows."""
        leaving, entering = self.corners.copy(), self.corners.copy()
        overlap = len(leaving) - distance
        if overlap > 0:
            old, new = leaving[distance:], entering[:overlap]
            # A block that wraps around the end holds other cells after the move.
            stays = (old == new) & (old.T <= np.arange(overlap, 0, -1)).T
            old[stays] = new[stays] = 0
        return Blocks(np.atleast_2d(leaving)), Blocks(np.atleast_2d(entering))

    cdef Py_ssize_t row_length(self) noexcept:
        return self.blank.width if self.blank.is_matrix else 1

    cdef Py_ssize_t count_objects(self, const uint8_t[::1] cells, Py_ssize_t step) except -1:
        """Check the cells, and tell how many objects fit in them."""
        if not 1 <= step <= cells.shape[0] or cells.shape[0] < self.size:
            raise ValueError("the cells or the step do not fit the shape")
        with nogil:
            self.prices.check_cells(&cells[0], cells.shape[0])
        return (cells.shape[0] - self.size) // (step * self.row_length()) + 1

    cdef void refill(self, Pool *pool, const Sheet *sheet) noexcept nogil:
        cdef Py_ssize_t at
        cdef Slot *slot
        memset(pool.slots, 0, (pool.mask + 1) * sizeof(Slot))
        for at in range(self.blocks.count):
            slot = slot_for(pool, key_of(sheet, &self.blocks.items[at]))
            slot.count += 1
        add_up(pool)

    cdef int sum_each(
        self, const uint8_t *cells, Py_ssize_t stride, Py_ssize_t count, double *sums
    ) except -1 nogil:
        cdef Sheet sheet = self.blank
        cdef Pool pool
        cdef Py_ssize_t at = 0
        if self.prices.rates.formula == BDM and self.blocks.count <= HANDFUL:
            while at < count:
                sheet.cells = cells + at * stride
                sum_handfuls(
                    &self.prices.rates, sheet, self.blocks, stride, min(count - at, LOT), sums + at
                )
                at += LOT
            return 0
        open_pool(&pool, &self.prices.rates, self.prices.most_kinds)
        # `sum_once` stores a slot before it knows whether that is new, hence one spare.
        cdef Slot **used = <Slot **> malloc((self.prices.most_kinds + 1) * sizeof(Slot *))
        if used == NULL:
            free(pool.slots)
            raise MemoryError()
        for at in range(count):
            sheet.cells = cells + at * stride
            sums[at] = sum_once(&pool, &sheet, self.blocks, used)
        free(used)
        free(pool.slots)
        return 0
