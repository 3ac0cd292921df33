# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""The square blocks of a binary matrix, dense or sparse, under writes to its cells.

Where blocks wrap around, the cells near an edge have copies beyond the opposite one. A write goes
to all the copies, and so every block is a plain square.
"""

import numpy as np

from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport llabs
from libc.string cimport memcpy

from aid_bdm.counting._squares cimport (
    SQUARE_KEYS,
    Axis,
    Span,
    Square,
    axis_from,
    bit_of,
    code_of,
    offset_of,
    remainder_square,
    square_mask,
)
from aid_bdm.counting._table cimport DirectTable, Slots, note
from aid_bdm.updating._counter cimport BlockCounter, Neighbourhood, Writes, hear_ctrl_c
from aid_bdm.updating._tiles cimport (
    Bucket,
    Tiles,
    bucket_for,
    cell_at,
    patch_at,
    prefetch_tile,
    tile_number,
)

cdef enum:
    WINDOWS = 16  # the most blocks that hold one cell
    REACH = 3  # how far from a cell they extend
    LOOKAHEAD = 8
    FEW_TILES = 1 << 17  # an array of these fits in the cache, and so beats any hash table


cdef class GridCounter(BlockCounter):
    """The blocks of a binary matrix. Fill it once, with `fill_cells` or `fill_entries`."""

    cdef Axis down, along
    cdef bint recursive, wraps
    cdef Tiles tiles
    cdef object tile_memory
    # Ones that appeared, less those that went, with nothing else in any of their 16 windows.
    cdef int64_t isolated_ones

    def __init__(self, partition, DirectTable table not None):
        self.down, self.along = axis_from(partition.axes[0]), axis_from(partition.axes[1])
        if not 1 <= self.down.side == self.along.side <= 4 or table.size != SQUARE_KEYS:
            raise ValueError("the table does not fit the blocks")
        self.table, self.recursive = table, partition.recursive
        self.wraps = self.down.extent > self.down.length or self.along.extent > self.along.length
        self.height, self.width, self.symbols = self.down.length, self.along.length, 2
        self.tiles.across = max(self.along.length, self.along.extent) // 8 + 2

    cdef int64_t tile_count(self):
        return (max(self.down.length, self.down.extent) // 8 + 2) * self.tiles.across

    cdef int use_array(self) except -1:
        self.tile_memory = np.zeros(self.tile_count(), np.uint64)
        cdef uint64_t[::1] array = self.tile_memory
        self.tiles.array = &array[0]
        return 0

    cdef int use_buckets(self, uint64_t count) except -1:
        """Move to a hash table of `count` buckets, leaving behind the tiles that became empty."""
        if count >> 32:
            raise MemoryError()
        # NumPy asks for huge pages, which spare a large table most of its TLB misses.
        memory = np.zeros(2 * count, np.uint64)
        cdef uint64_t[::1] words = memory
        cdef Tiles old = self.tiles
        cdef uint64_t at
        self.tiles.buckets, self.tiles.bucket_count = <Bucket *> &words[0], count
        self.tiles.used = 0
        for at in range(old.bucket_count):
            if old.buckets[at].tile:
                bucket_for(&self.tiles, old.buckets[at].key)[0] = old.buckets[at]
                self.tiles.used += 1
        self.tile_memory = memory
        return 0

    def fill_cells(self, const uint8_t[:, ::1] cells):
        """Take the matrix that the table has counted, with its wrapped copies."""
        if (cells.shape[0], cells.shape[1]) != (
            max(self.down.length, self.down.extent),
            max(self.along.length, self.along.extent),
        ):
            raise ValueError("the cells do not fit the partition")
        self.use_array()
        with nogil:
            self.pack(cells)

    def fill_entries(self, const int64_t[::1] rows, const int64_t[::1] columns, bint counted):
        """Take the ones of a sparse matrix. If `counted`, the table starts from all zeros."""
        cdef Py_ssize_t at, ones = rows.shape[0]
        if columns.shape[0] != ones:
            raise ValueError("rows and columns differ in length")
        for at in range(ones):
            if not (0 <= rows[at] < self.height and 0 <= columns[at] < self.width):
                raise IndexError("an entry lies outside the matrix")
        # Room for the tiles that a walk adds as it moves every entry by one cell.
        cdef int64_t buckets = 3 * ones + 1024
        if self.tile_count() <= max(2 * buckets, <int64_t> FEW_TILES):
            self.use_array()
        else:
            self.use_buckets(buckets)
        with nogil:
            for at in range(ones):
                hear_ctrl_c(at)
                if at + LOOKAHEAD < ones:
                    self.expect(rows[at + LOOKAHEAD], columns[at + LOOKAHEAD])
                self.write(rows[at], columns[at], 1, counted)
            self.flush()
            self.table.commit()

    cdef void pack(self, const uint8_t[:, ::1] cells) noexcept nogil:
        cdef Py_ssize_t row, at, words = cells.shape[1] // 8
        cdef const uint8_t *source
        cdef uint64_t *tile_row
        cdef uint64_t word
        cdef int bit
        for row in range(cells.shape[0]):
            source, bit = &cells[row, 0], row & 7
            tile_row = self.tiles.array + (row >> 3) * self.tiles.across
            for at in range(words):
                memcpy(&word, source + 8 * at, 8)
                tile_row[at] |= word << bit
            word = 0
            memcpy(&word, source + 8 * words, cells.shape[1] % 8)
            tile_row[words] |= word << bit

    cdef void expect(self, int64_t row, int64_t column) noexcept nogil:
        cdef int64_t reach = max(self.down.side - self.down.shift, 0)
        cdef int64_t top = max(row - reach, 0), left = max(column - reach, 0)
        prefetch_tile(&self.tiles, tile_number(&self.tiles, top, left))
        if reach:
            prefetch_tile(&self.tiles, tile_number(&self.tiles, top, column + reach))
            prefetch_tile(&self.tiles, tile_number(&self.tiles, row + reach, left))
            prefetch_tile(&self.tiles, tile_number(&self.tiles, row + reach, column + reach))

    cdef int write(self, int64_t row, int64_t column, int value, bint counted) except -1 nogil:
        cdef int old = cell_at(&self.tiles, row, column)
        cdef int64_t copy_row = row, copy_column
        if old == value:
            return old
        if not self.wraps:
            toggle(self, row, column, counted)
            return old
        while copy_row == row or copy_row < self.down.extent:
            copy_column = column
            while copy_column == column or copy_column < self.along.extent:
                toggle(self, copy_row, copy_column, counted)
                copy_column += self.width
            copy_row += self.height
        return old

    cdef int try_write(self, int64_t row, int64_t column, int value) except -1 nogil:
        if row + self.height < self.down.extent or column + self.width < self.along.extent:
            return BlockCounter.try_write(self, row, column, value)  # its copies may share a block
        if cell_at(&self.tiles, row, column) != value:
            note_toggle(self, row, column)
        return 0

    cdef bint describe(self, Writes group, Neighbourhood *found) noexcept nogil:
        """Under sliding windows, a cell or two that share no window go by what surrounds them.

        In a sparse graph, that is mostly nothing or next to nothing.
        """
        cdef const int64_t *rows = group.rows
        cdef const int64_t *columns = group.columns
        if not (1 <= group.count <= 2 and self.down.shift == 1 and self.down.side == REACH + 1):
            return False
        found.first, found.second = surroundings(self, rows[0], columns[0], group.values[0]), 1
        if group.count == 2:
            if max(llabs(rows[0] - rows[1]), llabs(columns[0] - columns[1])) <= REACH:
                return False
            found.second = surroundings(self, rows[1], columns[1], group.values[1])
        return found.first != 0 and found.second != 0

    cdef void flush(self) noexcept nogil:
        """An isolated one takes 16 empty windows, and makes each window with a single one."""
        cdef int cell
        if self.isolated_ones:
            note(&self.table.slots, 0, -WINDOWS * self.isolated_ones)
            for cell in range(WINDOWS):
                note(&self.table.slots, 1 << cell, self.isolated_ones)
            self.isolated_ones = 0


cdef inline uint64_t surroundings(
    GridCounter grid, int64_t row, int64_t column, uint64_t value
) noexcept nogil:
    """The 7 x 7 cells around a write, marked with its value in the spare byte. 0 near a border."""
    if not (REACH <= row < grid.height - REACH and REACH <= column < grid.width - REACH):
        return 0
    cdef int span = 2 * REACH + 1
    return patch_at(&grid.tiles, row - REACH, column - REACH, span, span) | (value + 1) << 56


cdef inline int toggle(GridCounter grid, int64_t row, int64_t column, bint counted) except -1 nogil:
    cdef uint64_t number = tile_number(&grid.tiles, row, column)
    cdef uint64_t bit = 1ULL << (8 * (column & 7) + (row & 7))
    cdef Bucket *bucket
    if counted:
        note_toggle(grid, row, column)
    if grid.tiles.array != NULL:
        grid.tiles.array[number] ^= bit
        return 0
    bucket = bucket_for(&grid.tiles, number + 1)
    bucket.tile ^= bit
    if bucket.key == 0:
        bucket.key = number + 1
        grid.tiles.used += 1
        if 5 * grid.tiles.used > 3 * grid.tiles.bucket_count:
            with gil:
                grid.use_buckets(3 * occupied(&grid.tiles) + 1024)
    return 0


cdef uint64_t occupied(const Tiles *tiles) noexcept nogil:
    cdef uint64_t at, count = 0
    for at in range(tiles.bucket_count):
        count += tiles.buckets[at].tile != 0
    return count


cdef inline void note_toggle(GridCounter grid, int64_t row, int64_t column) noexcept nogil:
    if row < grid.down.extent and column < grid.along.extent:
        note_whole_blocks(grid, row, column)
    elif grid.recursive:
        note_remainder(grid, row, column)


cdef inline Span blocks_over(const Axis *axis, int64_t position) noexcept nogil:
    """Where the first of the blocks that hold a position starts, and how many there are.

    Block k holds it if k shift <= position < k shift + side.
    """
    cdef int64_t first = max(position - axis.side + axis.shift, 0), last = position
    # Dividing by a variable is slow, so the usual shifts go without.
    if axis.shift == 4:
        first, last = first >> 2, last >> 2
    elif axis.shift != 1:
        first, last = first // axis.shift, last // axis.shift
    return Span(first * axis.shift, max(min(last, axis.count - 1) - first + 1, 0))


cdef inline void note_whole_blocks(GridCounter grid, int64_t row, int64_t column) noexcept nogil:
    cdef Span rows = blocks_over(&grid.down, row), columns = blocks_over(&grid.along, column)
    if rows.count == 0 or columns.count == 0:
        return
    cdef int side = grid.down.side, shift = grid.down.shift, i, j, corner
    cdef uint64_t before = patch_at(
        &grid.tiles,
        rows.start,
        columns.start,
        (rows.count - 1) * shift + side,
        (columns.count - 1) * shift + side,
    )
    cdef uint64_t after = before ^ (1ULL << (8 * (column - columns.start) + row - rows.start))
    if rows.count * columns.count == WINDOWS and (before == 0 or after == 0):
        grid.isolated_ones += 1 if before == 0 else -1
        return
    cdef Slots slots = grid.table.slots  # a local copy stays in registers
    cdef uint32_t offset = offset_of(side), mask = square_mask(side)
    for j in range(columns.count):
        for i in range(rows.count):
            corner = (8 * j + i) * shift
            note(&slots, offset + code_of(before >> corner, mask), -1)
            note(&slots, offset + code_of(after >> corner, mask), 1)
    grid.table.slots.changed_count = slots.changed_count


cdef void note_remainder(GridCounter grid, int64_t row, int64_t column) noexcept nogil:
    cdef Square square = remainder_square(&grid.down, &grid.along, row, column)
    cdef uint64_t patch = patch_at(&grid.tiles, square.top, square.left, square.side, square.side)
    cdef uint32_t offset = offset_of(square.side), code = code_of(patch, square_mask(square.side))
    note(&grid.table.slots, offset + code, -1)
    note(&grid.table.slots, offset + (code ^ bit_of(row - square.top, column - square.left)), 1)
