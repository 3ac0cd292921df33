# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""The sliding windows of a sparse graph, read from its sorted entries without building its matrix.

A few consecutive rows are held as the list of their non-empty columns. They move down by merging in
the next row. Rows and columns wrap around, and windows have side 4.

A *patch* is four neighbouring columns of those rows, a byte each. Only the non-empty patches are
listed, and the empty ones are what is left of the total. In a sparse graph most columns are
*isolated*: no other shares a patch with them. Such a column makes the same four patches wherever it
is, so isolated columns are only counted, by their cells.
"""

import numpy as np

from libc.stdint cimport uint64_t

from aid_bdm.counting._squares cimport SQUARE_KEYS, code_of

cdef enum:
    SPARE = 8

FEWEST_NODES = MOST_ROWS + 1
"""In a smaller graph, the rows would meet themselves."""

cdef int64_t END = 1LL << 54  # a column beyond every other


cdef class SparseRows:
    """`height` rows of a matrix whose entries come row by row, each once, and lie within `size`."""

    def __init__(self, rows, columns, int64_t size, int height):
        self.rows, self.columns, self.size, self.height = rows, columns, size, height
        if size < FEWEST_NODES or self.rows.shape[0] != self.columns.shape[0]:
            raise ValueError("the entries do not fit the matrix")
        # Only the memory that is written to is really taken.
        cdef Py_ssize_t room = min(size, self.rows.shape[0]) + SPARE
        self.memory, self.patches = np.empty((2, room), np.int64), np.empty(SIDE * room, np.uint32)
        self.items, self.spare = &self.memory[0, 0], &self.memory[1, 0]

    cdef void start_at(self, int64_t top) noexcept nogil:
        """Hold the rows from just above `top` on, so that one `move_down` makes it the first."""
        cdef int64_t row
        self.length = 0
        for row in range(top, top + self.height - 1):
            self.move_down(row)

    cdef void move_down(self, int64_t row) noexcept nogil:
        """Drop the top row, and add this one at the bottom."""
        row += self.size if row < 0 else -self.size if row >= self.size else 0
        seek(self, row)
        cdef const int64_t *old = self.items
        cdef const int64_t *columns = &self.columns[0]
        cdef int64_t *merged = self.spare
        cdef int64_t ours, theirs, cells, bottom = 1 << (self.height - 1)
        cdef Py_ssize_t at = self.cursor, stop = self.cursor, length = 0
        cdef bint takes_ours, takes_theirs
        while stop < self.rows.shape[0] and self.rows[stop] == row:
            stop += 1
        self.items[self.length] = END << 8
        # Which list comes next is unpredictable, so nothing here branches on it.
        while at < stop:
            ours, theirs = old[0] >> 8, columns[at]
            takes_ours, takes_theirs = ours <= theirs, theirs <= ours
            cells = ((old[0] & 0xFF) >> 1) * takes_ours | bottom * takes_theirs
            merged[length] = min(ours, theirs) << 8 | cells
            length += cells != 0
            old += takes_ours
            at += takes_theirs
        for at in range(old - self.items, self.length):
            cells = (self.items[at] & 0xFF) >> 1
            merged[length] = (self.items[at] & ~0xFF) | cells
            length += cells != 0
        self.items, self.spare, self.length, self.cursor = merged, self.items, length, stop

    cdef void find_patches(self) noexcept nogil:
        """List the non-empty patches, and add the isolated columns to their counts."""
        list_patches(self, self.items, self.length, self.size)

    cdef void find_patches_without(self, int64_t absent) noexcept nogil:
        """The same, as if one column were deleted."""
        cdef Py_ssize_t at, length = 0
        cdef int64_t column
        for at in range(self.length):
            column = self.items[at] >> 8
            self.spare[length] = self.items[at] - (<int64_t> (column > absent) << 8)
            length += column != absent
        list_patches(self, self.spare, length, self.size - 1)


cdef inline void seek(SparseRows held, int64_t row) noexcept nogil:
    """Put the cursor on the first entry from this row on. It is nearly always there already."""
    cdef Py_ssize_t first = 0, stop = held.rows.shape[0], middle
    if (held.cursor == 0 or held.rows[held.cursor - 1] < row) and (
        held.cursor == stop or held.rows[held.cursor] >= row
    ):
        return
    while first < stop:
        middle = (first + stop) // 2
        if held.rows[middle] < row:
            first = middle + 1
        else:
            stop = middle
    held.cursor = first


cdef void list_patches(
    SparseRows held, int64_t *items, Py_ssize_t length, int64_t width
) noexcept nogil:
    cdef Py_ssize_t at
    cdef int64_t column, previous, gap, skipped
    cdef uint64_t cells
    held.patch_count = 0
    if length == 0:
        return
    for at in range(REACH):  # the columns wrap around
        items[length + at] = items[at] + (width << 8)
    previous = (items[length - 1] >> 8) - width
    for at in range(length):
        column = items[at] >> 8
        gap, previous = column - previous, column
        if gap > REACH and (items[at + 1] >> 8) - column > REACH:
            held.isolated[items[at] & 0xFF] += 1
            continue
        # Each patch is listed at its first non-empty column.
        cells = patch_from(items + at)
        for skipped in range(min(gap, <int64_t> SIDE)):
            held.patches[held.patch_count] = <uint32_t> (cells << (8 * skipped))
            held.patch_count += 1


cdef inline uint64_t patch_from(const int64_t *items) noexcept nogil:
    """The patch that starts at an item's column."""
    cdef uint64_t cells = 0
    cdef int64_t offset
    cdef int at
    for at in range(SIDE):
        offset = min((items[at] >> 8) - (items[0] >> 8), <int64_t> SIDE)
        cells |= <uint64_t> (items[at] & 0xFF) << (8 * offset)
    return cells & 0xFFFFFFFFULL


def count_windows(rows, columns, int64_t size, tops):
    """A histogram of the windows whose top row lies in a range, by key."""
    cdef SparseRows held = SparseRows(rows, columns, size, SIDE)
    cdef int64_t first = tops.start, stop = tops.stop, top = first, cells, counted = 0
    cdef Py_ssize_t at
    if not 0 <= first <= stop <= size:
        raise ValueError("the rows lie outside the graph")
    result = np.zeros(SQUARE_KEYS, np.int64)
    cdef int64_t[::1] counts = result
    with nogil:
        held.start_at(first)
        while top < stop:
            held.move_down(top + REACH)
            held.find_patches()
            for at in range(held.patch_count):
                counts[code_of(held.patches[at], WINDOW_MASK)] += 1
            counted += held.patch_count
            top = top + 1 if held.length else max(top + 1, next_row(held, top + REACH) - REACH)
        for cells in range(1, 1 << SIDE):
            for at in range(SIDE):
                counts[cells << (SIDE * at)] += held.isolated[cells]
            counted += SIDE * held.isolated[cells]
        counts[0] = (stop - first) * size - counted
    return result


cdef inline int64_t next_row(SparseRows held, int64_t last) noexcept nogil:
    """The next row after `last` that has an entry, so that empty stretches cost nothing."""
    if last >= held.size:
        return last
    return held.rows[held.cursor] if held.cursor < held.rows.shape[0] else held.size
