# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""The square blocks of a binary matrix, dense or sparse, under writes to its cells.

Where blocks wrap around, the cells near an edge have copies beyond the opposite one. A write goes
to all the copies, and so every block is a plain square.
"""

import numpy as np

from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport llabs

from aid_bdm.counting._squares cimport (
    MOST_LATTICES,
    SQUARE_KEYS,
    Lattice,
    Starts,
    code_of,
    lattice_from,
    offset_of,
    square_mask,
    starts_over,
)
from aid_bdm.counting._table cimport DirectTable, Slots, note
from aid_bdm.updating._counter cimport BlockCounter, Groups, Neighbourhood, check_interrupt
from aid_bdm.updating._bitboards cimport Bucket, Boards, bucket_for, cell_at, patch_at, board_number

cdef enum:
    REACH = 3  # how far from a cell the blocks that hold it extend
    FEW_BOARDS = 1 << 17  # an array of these fits in the cache, and so beats any hash table


cdef class GridCounter(BlockCounter):
    """The blocks of a binary matrix. Fill it once, with `fill_cells` or `fill_entries`."""

    cdef Lattice lattices[MOST_LATTICES]
    cdef int lattice_count
    cdef int64_t bottom, right  # where the whole blocks end
    cdef int64_t stored_rows, stored_columns  # with the copies
    cdef bint slides
    cdef Boards boards
    cdef object board_memory

    def __init__(self, partition, DirectTable table not None):
        if table.size != SQUARE_KEYS or len(partition.lattices) > MOST_LATTICES:
            raise ValueError("the table does not fit the blocks")
        self.table, self.symbols, self.lattice_count = table, 2, len(partition.lattices)
        (self.height, self.width), (self.bottom, self.right) = partition.shape, partition.ends
        self.stored_rows, self.stored_columns = map(max, partition.shape, partition.ends)
        for at, lattice in enumerate(partition.lattices):
            self.lattices[at] = lattice_from(lattice, self.stored_rows, self.stored_columns)
        self.write_cost = 256  # 16 blocks of 16 cells
        self.slides = partition.shift == 1 and partition.side == REACH + 1
        self.boards.across = self.stored_columns // 8 + 2

    cdef int64_t board_count(self):
        return (self.stored_rows // 8 + 2) * self.boards.across

    cdef int use_array(self) except -1:
        self.board_memory = np.zeros(self.board_count(), np.uint64)
        cdef uint64_t[::1] array = self.board_memory
        self.boards.array = &array[0]
        return 0

    cdef int use_buckets(self, uint64_t count) except -1:
        """Move to a hash table of `count` buckets, leaving behind the boards that became empty."""
        if count >> 32:
            raise MemoryError()
        # NumPy asks for huge pages, which spare a large table most of its TLB misses.
        memory = np.zeros(2 * count, np.uint64)
        cdef uint64_t[::1] words = memory
        cdef Boards old = self.boards
        cdef uint64_t at
        self.boards.buckets, self.boards.bucket_count = <Bucket *> &words[0], count
        self.boards.used = 0
        for at in range(old.bucket_count):
            if old.buckets[at].board:
                bucket_for(&self.boards, old.buckets[at].key)[0] = old.buckets[at]
                self.boards.used += 1
        self.board_memory = memory
        return 0

    def fill_cells(self, cells):
        """Take the matrix that the table has counted, with its wrapped copies."""
        self.use_array()
        columns = self.board_memory.view(np.uint8).reshape(-1, 8 * self.boards.across)
        for bit in range(8):
            rows = cells[bit::8]
            columns[: len(rows), : self.stored_columns] |= rows * np.uint8(1 << bit)

    def fill_entries(self, const int64_t[::1] rows, const int64_t[::1] columns, bint counted):
        """Take the ones of a sparse matrix. If `counted`, the table starts from all zeros."""
        cdef Py_ssize_t at, ones = rows.shape[0]
        if columns.shape[0] != ones:
            raise ValueError("rows and columns differ in length")
        for at in range(ones):
            if not (0 <= rows[at] < self.height and 0 <= columns[at] < self.width):
                raise IndexError("an entry lies outside the matrix")
        # Room for the boards that a walk adds as it moves every entry by one cell.
        cdef int64_t buckets = 3 * ones + 1024, work = 0
        if self.board_count() <= max(2 * buckets, <int64_t> FEW_BOARDS):
            self.use_array()
        else:
            self.use_buckets(buckets)
        with nogil:
            for at in range(ones):
                check_interrupt(&work, self.write_cost)
                self.write(rows[at], columns[at], 1, counted)
            self.table.commit()

    cdef int write(self, int64_t row, int64_t column, int value, bint counted) except -1 nogil:
        cdef int old = cell_at(&self.boards, row, column)
        cdef int64_t copy_column
        while old != value and row < self.stored_rows:
            copy_column = column
            while copy_column < self.stored_columns:
                toggle(self, row, copy_column, counted)
                copy_column += self.width
            row += self.height
        return old

    cdef bint describe(self, Groups groups, Py_ssize_t group, Neighbourhood *found) noexcept nogil:
        """Under sliding windows, a cell or two that share no window go by what surrounds them.

        In a sparse graph, that is mostly nothing or next to nothing.
        """
        cdef Py_ssize_t first = groups.offsets[group], count = groups.offsets[group + 1] - first
        cdef const int64_t *rows = &groups.rows[first]
        cdef const int64_t *columns = &groups.columns[first]
        if not (self.slides and 1 <= count <= 2):
            return False
        found.first, found.second = surroundings(self, rows[0], columns[0], groups.values[first]), 1
        if count == 2:
            if max(llabs(rows[0] - rows[1]), llabs(columns[0] - columns[1])) <= REACH:
                return False
            found.second = surroundings(self, rows[1], columns[1], groups.values[first + 1])
        return found.first != 0 and found.second != 0


cdef inline uint64_t surroundings(
    GridCounter grid, int64_t row, int64_t column, uint64_t value
) noexcept nogil:
    """The 7 x 7 cells around a write, marked with its value in the spare byte. 0 near a border."""
    if not (REACH <= row < grid.height - REACH and REACH <= column < grid.width - REACH):
        return 0
    cdef int span = 2 * REACH + 1
    return patch_at(&grid.boards, row - REACH, column - REACH, span, span) | (value + 1) << 56


cdef inline int toggle(GridCounter grid, int64_t row, int64_t column, bint counted) except -1 nogil:
    cdef uint64_t number = board_number(&grid.boards, row, column)
    cdef uint64_t bit = 1ULL << (8 * (column & 7) + (row & 7))
    cdef Bucket *bucket
    if counted:
        note_toggle(grid, row, column)
    if grid.boards.array != NULL:
        grid.boards.array[number] ^= bit
        return 0
    bucket = bucket_for(&grid.boards, number + 1)
    bucket.board ^= bit
    if bucket.key == 0:
        bucket.key = number + 1
        grid.boards.used += 1
        if 5 * grid.boards.used > 3 * grid.boards.bucket_count:
            with gil:
                grid.use_buckets(3 * occupied(&grid.boards) + 1024)
    return 0


cdef uint64_t occupied(const Boards *boards) noexcept nogil:
    cdef uint64_t at, count = 0
    for at in range(boards.bucket_count):
        count += boards.buckets[at].board != 0
    return count


cdef inline void note_toggle(GridCounter grid, int64_t row, int64_t column) noexcept nogil:
    cdef int at
    if row < grid.bottom and column < grid.right:
        note_blocks(grid, &grid.lattices[0], row, column)
        return
    for at in range(1, grid.lattice_count):
        note_blocks(grid, &grid.lattices[at], row, column)


cdef inline void note_blocks(
    GridCounter grid, const Lattice *lattice, int64_t row, int64_t column
) noexcept nogil:
    """Exchange the lattice's blocks that hold a cell for those with that cell toggled.

    They all lie in one patch, and shifting that brings each in turn to its top left.
    """
    cdef int side = lattice.side, i, j, corner
    cdef Starts rows = starts_over(lattice.rows, side, row, row)
    cdef Starts columns = starts_over(lattice.columns, side, column, column)
    if rows.count == 0 or columns.count == 0:
        return
    cdef int height = (rows.count - 1) * rows.step + side
    cdef int width = (columns.count - 1) * columns.step + side
    cdef uint64_t before = patch_at(&grid.boards, rows.first, columns.first, height, width)
    cdef uint64_t after = before ^ (1ULL << (8 * (column - columns.first) + row - rows.first))
    cdef Slots slots = grid.table.slots  # a local copy stays in registers
    cdef uint32_t offset = offset_of(side), mask = square_mask(side)
    for j in range(columns.count):
        for i in range(rows.count):
            corner = 8 * j * columns.step + i * rows.step
            note(&slots, offset + code_of(before >> corner, mask), -1)
            note(&slots, offset + code_of(after >> corner, mask), 1)
    grid.table.slots.changed_count = slots.changed_count
