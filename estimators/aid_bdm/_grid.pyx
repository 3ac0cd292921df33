# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Counting the square blocks of a binary matrix, dense or sparse.

A block's slot is its side's base plus its cells: column j is bits 4j to 4j + 3, from the top.
"""

import numpy as np

from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy

from aid_bdm._axis cimport Axis, Cover, axis_from, cover
from aid_bdm._counter cimport BlockCounter, Entry, Tally, note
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
    LOOKAHEAD = 8
    FEW_BLOCKS = 1 << 14  # noting fewer blocks than this is quicker than a pass over all slots

SLOTS = 65536 + 2048 + 64 + 2
BASES = (0, 65536 + 2048 + 64, 65536 + 2048, 65536, 0)
cdef uint32_t[5] bases = BASES
cdef uint32_t[5] masks = [0, 0x01, 0x0303, 0x070707, 0x0F0F0F0F]


cdef struct Square:
    int64_t top
    int64_t left
    int side


cdef inline uint32_t code_of(uint64_t patch, uint32_t mask) noexcept nogil:
    """The block in the top left corner of a patch, with its four columns pressed together."""
    cdef uint32_t cells = patch & mask
    cells = (cells | cells >> 4) & 0x00FF00FF
    return (cells | cells >> 8) & 0xFFFF


cdef inline void stack(const uint8_t *top, int64_t width, int side, uint8_t *strip) noexcept nogil:
    """A byte per column, from `side` rows. The last row stands in for those that a mask hides."""
    cdef const uint8_t *second = top + min(1, side - 1) * width
    cdef const uint8_t *third = top + min(2, side - 1) * width
    cdef const uint8_t *fourth = top + min(3, side - 1) * width
    cdef int64_t at
    for at in range(width):
        strip[at] = top[at] | second[at] << 1 | third[at] << 2 | fourth[at] << 3


cdef inline void encode(
    const uint8_t *strip, int64_t count, int64_t shift, uint32_t mask, uint32_t *codes
) noexcept nogil:
    """The blocks along a strip that has a byte per column."""
    cdef uint32_t four_columns
    cdef int64_t at
    for at in range(count):
        memcpy(&four_columns, strip + at * shift, 4)
        codes[at] = code_of(four_columns, mask)


cdef inline Cover piece(const Axis *axis, int64_t position) noexcept nogil:
    """The start and length of the piece that holds a position, once the remainder is cut off."""
    if position >= axis.extent:
        return Cover(axis.extent, axis.length - axis.extent)
    cdef int64_t start = position - position % axis.side
    return Cover(start, min(axis.side, axis.extent - start))


cdef inline void narrow(Cover *part, int64_t position, int64_t side) noexcept nogil:
    cdef int64_t skipped = (position - part.start) // side * side
    part.start += skipped
    part.count = min(side, part.count - skipped)


cdef class GridCounter(BlockCounter):
    """The blocks of a binary matrix. Fill it once, with `load_cells` or `load_entries`."""

    cdef Axis down, along
    cdef bint recursive, wraps
    cdef Tiles tiles
    cdef object tile_memory
    # Dense cells wait here until a write needs tiles: their sum alone does not.
    cdef object unpacked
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
        self.allocate(SLOTS)
        self.start_sum(partition.census, concentrations)
        if costs is not None:
            if len(costs) != SLOTS:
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

    def load_cells(self, const uint8_t[:, ::1] cells):
        """Count a dense matrix of zeros and ones that already includes its wrapped copies."""
        if (cells.shape[0], cells.shape[1]) != (
            max(self.down.length, self.down.extent),
            max(self.along.length, self.along.extent),
        ):
            raise ValueError("the cells do not fit the partition")
        self.unpacked = cells
        cdef uint8_t[::1] strip = np.zeros(cells.shape[1] + 4, np.uint8)
        cdef uint32_t[::1] codes = np.empty(self.along.count + 1, np.uint32)
        with nogil:
            self.count_whole_blocks(cells, &strip[0], &codes[0])
        if self.recursive and (self.down.extent, self.along.extent) != (self.height, self.width):
            self.get_ready()
            with nogil:
                self.count_remainder()
                self.settle()

    cdef int get_ready(self) except -1:
        if self.unpacked is not None:
            self.use_array()
            self.pack(self.unpacked)
            self.unpacked = None
        return 0

    def load_entries(self, const int64_t[::1] rows, const int64_t[::1] columns, census):
        """Count a sparse matrix: start from all zeros, and write each one."""
        cdef Py_ssize_t at, ones = rows.shape[0]
        if columns.shape[0] != ones:
            raise ValueError("rows and columns differ in length")
        for at in range(ones):
            if not (0 <= rows[at] < self.height and 0 <= columns[at] < self.width):
                raise IndexError("an entry lies outside the matrix")
        # Room for the tiles that a walk adds as it moves every entry by one cell.
        cdef int64_t buckets = 3 * ones + 1024
        if self.tile_count() <= 2 * buckets:
            self.use_array()
        else:
            self.use_buckets(buckets)
        for side, count in census.items():
            note(&self.tally, BASES[side], count)
        with nogil:
            for at in range(ones):
                if at + LOOKAHEAD < ones:
                    self.expect(rows[at + LOOKAHEAD], columns[at + LOOKAHEAD])
                self.write(rows[at], columns[at], 1, True)
            self.settle()

    cdef void pack(self, const uint8_t[:, ::1] cells) noexcept nogil:
        cdef Py_ssize_t row, at, words = cells.shape[1] // 8
        cdef const uint8_t *source
        cdef uint64_t *band
        cdef uint64_t word
        cdef int bit
        for row in range(cells.shape[0]):
            source, band, bit = &cells[row, 0], self.tiles.array + (row >> 3) * self.tiles.across, row & 7
            for at in range(words):
                memcpy(&word, source + 8 * at, 8)
                band[at] |= word << bit
            word = 0
            memcpy(&word, source + 8 * words, cells.shape[1] % 8)
            band[words] |= word << bit

    cdef void count_whole_blocks(
        self, const uint8_t[:, ::1] cells, uint8_t *strip, uint32_t *codes
    ) noexcept nogil:
        cdef int64_t index, at, count = self.along.count, shift = self.along.shift
        cdef int side = self.down.side
        cdef Entry *entries = self.tally.entries + bases[side]
        cdef bint are_few = self.down.count * count < FEW_BLOCKS
        for index in range(self.down.count):
            stack(&cells[index * self.down.shift, 0], cells.shape[1], side, strip)
            # Told the usual shift, the compiler makes several codes per instruction.
            if shift == 4:
                encode(strip, count, 4, masks[side], codes)
            else:
                encode(strip, count, shift, masks[side], codes)
            if are_few:
                for at in range(count):
                    note(&self.tally, bases[side] + codes[at], 1)
            else:
                for at in range(count):
                    entries[codes[at]].count += 1
        if are_few:
            self.settle()
        else:
            self.add_up()

    cdef void count_remainder(self) noexcept nogil:
        cdef int64_t row, column
        cdef Square square
        for row in range(self.height):
            for column in range(self.along.extent if row < self.down.extent else 0, self.width):
                square = self.remainder_square(row, column)
                if square.top == row and square.left == column:
                    note(&self.tally, self.slot_of(square), 1)

    cdef Square remainder_square(self, int64_t row, int64_t column) noexcept nogil:
        """Cut the largest squares off the piece that holds a cell, until one of them holds it."""
        cdef Cover rows = piece(&self.down, row), columns = piece(&self.along, column)
        while rows.count != columns.count:
            if rows.count > columns.count:
                narrow(&rows, row, columns.count)
            else:
                narrow(&columns, column, rows.count)
        return Square(rows.start, columns.start, rows.count)

    cdef uint32_t slot_of(self, Square square) noexcept nogil:
        cdef uint64_t patch = patch_at(&self.tiles, square.top, square.left, square.side, square.side)
        return bases[square.side] + code_of(patch, masks[square.side])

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

    cdef void flush(self) noexcept nogil:
        cdef int cell
        if self.lone_ones:
            note(&self.tally, 0, -WINDOWS * self.lone_ones)
            for cell in range(WINDOWS):
                note(&self.tally, 1 << cell, self.lone_ones)
            self.lone_ones = 0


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
    cdef uint32_t base = bases[side], mask = masks[side]
    for j in range(columns.count):
        for i in range(rows.count):
            corner = (8 * j + i) * shift
            note(&tally, base + code_of(before >> corner, mask), -1)
            note(&tally, base + code_of(after >> corner, mask), 1)
    grid.tally.dirty_count = tally.dirty_count


cdef void note_remainder(GridCounter grid, int64_t row, int64_t column) noexcept nogil:
    cdef Square square = grid.remainder_square(row, column)
    cdef uint32_t base = bases[square.side], code = grid.slot_of(square) - base
    note(&grid.tally, base + code, -1)
    note(&grid.tally, base + (code ^ (1 << (4 * (column - square.left) + row - square.top))), 1)
