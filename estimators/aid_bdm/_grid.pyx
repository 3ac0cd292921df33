# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""The square blocks of a binary matrix, dense or sparse, under writes to its cells."""

import numpy as np

from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport llabs
from libc.string cimport memcpy

from aid_bdm._axis cimport Axis, Cover, axis_from, cover
from aid_bdm._counter cimport BlockCounter, Likeness, Tally, note
from aid_bdm._squares cimport (
    SQUARE_SLOTS,
    Square,
    base_of,
    bit_of,
    code_of,
    remainder_square,
    square_mask,
)
from aid_bdm._tiles cimport (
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
    """The blocks of a binary matrix.

    Fill it once: with `count_entries`, or with `load_counts` and then `hold_cells` or
    `hold_entries`.
    """

    cdef Axis down, along
    cdef bint recursive, wraps
    cdef Tiles tiles
    cdef object tile_memory
    # Cells or entries wait here until a write needs tiles: their sum alone does not.
    cdef object waiting_cells, waiting_entries
    cdef const double[::1] costs
    # Ones that appeared, less those that went, with nothing else in any of their 16 windows.
    cdef int64_t lone_ones

    def __init__(self, partition, costs, concentrations=None):
        self.down, self.along = axis_from(partition.axes[0]), axis_from(partition.axes[1])
        if not 1 <= self.down.side == self.along.side <= 4:
            raise ValueError("a square block has a side of 1 to 4")
        self.recursive = partition.recursive
        self.wraps = self.down.extent > self.down.length or self.along.extent > self.along.length
        self.height, self.width, self.symbols = self.down.length, self.along.length, 2
        self.allocate(SQUARE_SLOTS)
        self.start_sum(partition.census, costs is not None, concentrations)
        if costs is not None:
            if len(costs) != SQUARE_SLOTS:
                raise ValueError("there must be one cost per slot")
            self.costs = costs
            self.tally.costs = &self.costs[0]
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

    def hold_cells(self, const uint8_t[:, ::1] cells):
        """Take a dense matrix of zeros and ones that already includes its wrapped copies."""
        if (cells.shape[0], cells.shape[1]) != (
            max(self.down.length, self.down.extent),
            max(self.along.length, self.along.extent),
        ):
            raise ValueError("the cells do not fit the partition")
        self.waiting_cells = cells

    def hold_entries(self, rows, columns):
        """Take the ones of a sparse matrix."""
        self.waiting_entries = rows, columns

    def count_entries(self, rows, columns, census):
        """Count a sparse matrix: start from all zeros, and write each one."""
        for side, count in census.items():
            note(&self.tally, base_of(side), count)
        self.write_entries(rows, columns, True)
        with nogil:
            self.settle()

    cdef int get_ready(self) except -1:
        if self.waiting_cells is not None:
            self.use_array()
            self.pack(self.waiting_cells)
        elif self.waiting_entries is not None:
            self.write_entries(self.waiting_entries[0], self.waiting_entries[1], False)
        self.waiting_cells = self.waiting_entries = None
        return 0

    cdef int write_entries(
        self, const int64_t[::1] rows, const int64_t[::1] columns, bint counted
    ) except -1:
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
                if at + LOOKAHEAD < ones:
                    self.expect(rows[at + LOOKAHEAD], columns[at + LOOKAHEAD])
                self.write(rows[at], columns[at], 1, counted)
        return 0

    cdef void pack(self, const uint8_t[:, ::1] cells) noexcept nogil:
        cdef Py_ssize_t row, at, words = cells.shape[1] // 8
        cdef const uint8_t *source
        cdef uint64_t *band
        cdef uint64_t word
        cdef int bit
        for row in range(cells.shape[0]):
            source, bit = &cells[row, 0], row & 7
            band = self.tiles.array + (row >> 3) * self.tiles.across
            for at in range(words):
                memcpy(&word, source + 8 * at, 8)
                band[at] |= word << bit
            word = 0
            memcpy(&word, source + 8 * words, cells.shape[1] % 8)
            band[words] |= word << bit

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

    cdef bint recognise(
        self,
        const int64_t *rows,
        const int64_t *columns,
        const int64_t *values,
        Py_ssize_t writes,
        Likeness *likeness,
    ) noexcept nogil:
        """Under sliding windows, a cell or two that share no window are known by their patches.

        In a sparse graph, most patches are empty or nearly so.
        """
        if not (1 <= writes <= 2 and self.down.shift == 1 and self.down.side == REACH + 1):
            return False
        if writes == 2 and max(llabs(rows[0] - rows[1]), llabs(columns[0] - columns[1])) <= REACH:
            return False
        likeness.first = surroundings(self, rows[0], columns[0], values[0])
        likeness.second = surroundings(self, rows[1], columns[1], values[1]) if writes == 2 else 1
        return likeness.first != 0 and likeness.second != 0

    cdef void flush(self) noexcept nogil:
        cdef int cell
        if self.lone_ones:
            note(&self.tally, 0, -WINDOWS * self.lone_ones)
            for cell in range(WINDOWS):
                note(&self.tally, 1 << cell, self.lone_ones)
            self.lone_ones = 0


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


cdef inline void note_whole_blocks(GridCounter grid, int64_t row, int64_t column) noexcept nogil:
    cdef Cover rows = cover(&grid.down, row), columns = cover(&grid.along, column)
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
        grid.lone_ones += 1 if before == 0 else -1
        return
    cdef Tally tally = grid.tally  # a local copy stays in registers
    cdef uint32_t base = base_of(side), mask = square_mask(side)
    for j in range(columns.count):
        for i in range(rows.count):
            corner = (8 * j + i) * shift
            note(&tally, base + code_of(before >> corner, mask), -1)
            note(&tally, base + code_of(after >> corner, mask), 1)
    grid.tally.dirty_count = tally.dirty_count


cdef void note_remainder(GridCounter grid, int64_t row, int64_t column) noexcept nogil:
    cdef Square square = remainder_square(&grid.down, &grid.along, row, column)
    cdef uint64_t patch = patch_at(&grid.tiles, square.top, square.left, square.side, square.side)
    cdef uint32_t base = base_of(square.side), code = code_of(patch, square_mask(square.side))
    note(&grid.tally, base + code, -1)
    note(&grid.tally, base + (code ^ bit_of(row - square.top, column - square.left)), 1)
