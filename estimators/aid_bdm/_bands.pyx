# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""The sliding windows of a sparse graph, read from its sorted entries without building its matrix.

A *band* is a few consecutive rows, held as the list of their non-empty columns. It moves down by
merging in the next row. Rows and columns wrap around, and windows have side 4.
"""

import numpy as np

from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.string cimport memset

from aid_bdm._code cimport LANES, Odds, change_odds, changed_bits, mixed_odds, start_odds
from aid_bdm._ledger cimport CODE, Ledger, Total, lanes_behind, term, value_of
from aid_bdm._squares cimport CODES, SQUARE_SLOTS, code_of

cdef enum:
    SIDE = 4
    REACH = SIDE - 1
    AROUND = 2 * REACH + 1  # the rows whose windows a deletion in the middle one changes
    WINDOW = 0x0F0F0F0F
    SPARE = 8
    MEMO_BITS = 12
    FEW_COPIES = 2

SMALLEST = AROUND + 1
"""In a smaller graph, a band would meet itself."""

cdef int64_t END = 1LL << 54  # a column beyond every other


cdef class Band:
    """Each item of `items` is a column times 256, plus a bit for each row that has a one there."""

    cdef const int64_t[::1] rows, columns
    cdef int64_t size, length
    cdef Py_ssize_t cursor  # the first entry that has not been merged in yet
    cdef int height
    cdef int64_t[:, ::1] memory
    cdef int64_t *items
    cdef int64_t *spare
    # What `survey` finds. A patch is four columns of the band, a byte each.
    cdef uint32_t[::1] patches
    cdef Py_ssize_t patch_count
    cdef int64_t lone[1 << AROUND]

    def __init__(self, rows, columns, int64_t size, int height):
        """The entries come row by row, each once, and lie within `size`."""
        self.rows, self.columns, self.size, self.height = rows, columns, size, height
        if size < SMALLEST or self.rows.shape[0] != self.columns.shape[0]:
            raise ValueError("the entries do not fit a band")
        # Only the memory that is written to is really taken.
        cdef Py_ssize_t room = min(size, self.rows.shape[0]) + SPARE
        self.memory, self.patches = np.empty((2, room), np.int64), np.empty(SIDE * room, np.uint32)
        self.items, self.spare = &self.memory[0, 0], &self.memory[1, 0]

    cdef void start_at(self, int64_t top) noexcept nogil:
        """Hold the rows from just above `top` on, so that the next `take_in` makes it the first."""
        cdef int64_t row
        self.length = 0
        for row in range(top, top + self.height - 1):
            self.take_in(row)

    cdef void seek(self, int64_t row) noexcept nogil:
        """Put the cursor on the first entry from this row on."""
        cdef Py_ssize_t first = 0, stop = self.rows.shape[0], middle
        if (self.cursor == 0 or self.rows[self.cursor - 1] < row) and (
            self.cursor == stop or self.rows[self.cursor] >= row
        ):
            return
        while first < stop:
            middle = (first + stop) // 2
            if self.rows[middle] < row:
                first = middle + 1
            else:
                stop = middle
        self.cursor = first

    cdef void take_in(self, int64_t row) noexcept nogil:
        """Drop the top row, and add this one at the bottom."""
        row += self.size if row < 0 else -self.size if row >= self.size else 0
        self.seek(row)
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

    cdef void survey(self, int64_t *items, Py_ssize_t length, int64_t width) noexcept nogil:
        """List the non-empty patches. A column with no other near it is only counted, in `lone`."""
        cdef Py_ssize_t at
        cdef int64_t column, previous, gap, skipped
        cdef uint64_t cells
        self.patch_count = 0
        if length == 0:
            return
        for at in range(REACH):
            items[length + at] = items[at] + (width << 8)
        previous = (items[length - 1] >> 8) - width
        for at in range(length):
            column = items[at] >> 8
            gap, previous = column - previous, column
            if gap > REACH and (items[at + 1] >> 8) - column > REACH:
                self.lone[items[at] & 0xFF] += 1
                continue
            # Each patch is listed at its first non-empty column.
            cells = columns_from(items + at)
            for skipped in range(min(gap, <int64_t> SIDE)):
                self.patches[self.patch_count] = <uint32_t> (cells << (8 * skipped))
                self.patch_count += 1

    cdef void survey_without(self, int64_t absent) noexcept nogil:
        """Survey the band as it would be without one column."""
        cdef Py_ssize_t at, length = 0
        cdef int64_t column
        for at in range(self.length):
            column = self.items[at] >> 8
            self.spare[length] = self.items[at] - (<int64_t> (column > absent) << 8)
            length += column != absent
        self.survey(self.spare, length, self.size - 1)


cdef inline uint64_t columns_from(const int64_t *items) noexcept nogil:
    """The patch that starts at an item's column."""
    cdef uint64_t cells = 0
    cdef int64_t offset
    cdef int at
    for at in range(SIDE):
        offset = min((items[at] >> 8) - (items[0] >> 8), <int64_t> SIDE)
        cells |= <uint64_t> (items[at] & 0xFF) << (8 * offset)
    return cells & 0xFFFFFFFFULL


def count_windows(rows, columns, int64_t size, int64_t first, int64_t stop):
    """The counts, by slot, of the windows whose top row lies from `first` up to `stop`."""
    cdef Band band = Band(rows, columns, size, SIDE)
    cdef int64_t top = first, cells, counted = 0
    cdef Py_ssize_t at
    if not 0 <= first <= stop <= size:
        raise ValueError("the rows lie outside the graph")
    result = np.zeros(SQUARE_SLOTS, np.int64)
    cdef int64_t[::1] counts = result
    with nogil:
        band.start_at(first)
        while top < stop:
            band.take_in(top + REACH)
            band.survey(band.items, band.length, size)
            for at in range(band.patch_count):
                counts[code_of(band.patches[at], WINDOW)] += 1
            counted += band.patch_count
            top = top + 1 if band.length else max(top + 1, next_row(band, top + REACH) - REACH)
        for cells in range(1, 1 << SIDE):
            for at in range(SIDE):
                counts[cells << (SIDE * at)] += band.lone[cells]
            counted += SIDE * band.lone[cells]
        counts[0] = (stop - first) * size - counted
    return result


cdef inline int64_t next_row(Band band, int64_t last) noexcept nogil:
    """The next row after `last` that an empty band must take in."""
    if last >= band.size:
        return last
    return band.rows[band.cursor] if band.cursor < band.rows.shape[0] else band.size


# The changes of counts that one deletion makes.
cdef struct Changes:
    int64_t *pending  # by code: twice the change, with the low bit set once it is in `dirty`
    uint32_t *dirty
    Py_ssize_t dirty_count


# What a change in one block's count adds to each lane. The common blocks meet the same few changes
# at node after node.
cdef struct Effect:
    int64_t key
    double bits[LANES]


cdef struct Valuing:
    Ledger ledger
    const int64_t *counts
    const double *weights
    double lanes[LANES]  # for a code, with the divisor already that of the smaller graph
    Effect *memo


cdef inline void note(Changes *changes, uint32_t code, int64_t change) noexcept nogil:
    cdef int64_t pending = changes.pending[code]
    changes.dirty[changes.dirty_count] = code
    changes.dirty_count += 1 - (pending & 1)
    changes.pending[code] = (pending + 2 * change) | 1


cdef inline uint32_t window_of(uint32_t patch, bint transposed) noexcept nogil:
    """The code of the window at the top of a patch."""
    cdef uint32_t code = code_of(patch, WINDOW), swapped
    if transposed:
        swapped = (code ^ code >> 3) & 0x0A0A
        code ^= swapped | swapped << 3
        swapped = (code ^ code >> 6) & 0x00CC
        code ^= swapped | swapped << 6
    return code


cdef inline uint32_t without_middle_row(uint32_t patch) noexcept nogil:
    return (patch & 0x07070707) | (patch >> 1 & 0x38383838)


cdef inline void note_deletion(
    Changes *changes, Band band, int64_t width, bint transposed
) noexcept nogil:
    """Note what deleting the middle row of a surveyed band does: four windows become three."""
    cdef int64_t lone_changes[1 << SIDE]
    cdef int64_t empty_patches = width - band.patch_count
    cdef uint32_t cells
    cdef Py_ssize_t at
    cdef int top
    for at in range(band.patch_count):
        for top in range(SIDE):
            note(changes, window_of(band.patches[at] >> top, transposed), -1)
        for top in range(REACH):
            note(changes, window_of(without_middle_row(band.patches[at]) >> top, transposed), 1)
    memset(lone_changes, 0, sizeof(lone_changes))
    for cells in range(1, 1 << AROUND):
        if band.lone[cells]:
            for top in range(SIDE):
                lone_changes[cells >> top & 15] -= band.lone[cells]
            for top in range(REACH):
                lone_changes[without_middle_row(cells) >> top & 15] += band.lone[cells]
            empty_patches -= SIDE * band.lone[cells]
            band.lone[cells] = 0
    for cells in range(1 << SIDE):
        if lone_changes[cells]:
            for at in range(SIDE):
                note(changes, window_of(cells << (8 * at), transposed), lone_changes[cells])
    note(changes, 0, -empty_patches)


def delete_nodes(
    Total total not None,
    const int64_t[::1] counts,
    const double[::1] weights,
    entries,
    transposed_entries,
    int64_t size,
    int64_t first,
    double[::1] sums,
):
    """Fill `sums` with the sum after deleting each node from `first` on: its row, then its column.

    Each kind of entries is a pair of rows and columns. An undirected graph has no transposed ones.
    """
    cdef Band across = Band(*entries, size, AROUND)
    cdef bint is_directed = transposed_entries is not None
    cdef Band down = Band(*transposed_entries, size, AROUND) if is_directed else across
    cdef int64_t[::1] pending = np.zeros(CODES, np.int64)
    cdef uint32_t[::1] dirty = np.empty(CODES + 1, np.uint32)
    cdef Changes changes = Changes(&pending[0], &dirty[0], 0)
    cdef int64_t[::1] memo = np.zeros(sizeof(Effect) // 8 << MEMO_BITS, np.int64)
    cdef Valuing valuing
    cdef double before = value_of(total.ledger.lanes[0])
    cdef int64_t node
    cdef int lane
    if not 0 <= first <= size - sums.shape[0] or min(counts.shape[0], weights.shape[0]) < CODES:
        raise ValueError("the nodes or the counts do not fit the graph")
    valuing.ledger, valuing.memo = total.ledger, <Effect *> &memo[0]
    valuing.counts, valuing.weights = &counts[0], &weights[0]
    if total.ledger.formula == CODE:
        before = lanes_behind(total.ledger.lanes, valuing.lanes)
        for lane in range(LANES):
            valuing.lanes[lane] -= changed_bits(
                total.ledger.concentrations[lane], total.ledger.blocks, 1 - 2 * size
            )
    with nogil:
        across.start_at(first - REACH)
        if is_directed:
            down.start_at(first - REACH)
        for node in range(first, first + sums.shape[0]):
            across.take_in(node + REACH)
            across.survey(across.items, across.length, size)
            note_deletion(&changes, across, size, False)
            if is_directed:
                down.take_in(node + REACH)
            down.survey_without(node)
            note_deletion(&changes, down, size - 1, True)
            sums[node - first] = before + settle(&changes, &valuing)


cdef double settle(Changes *changes, Valuing *valuing) noexcept nogil:
    """Forget the changes, and return what they add to BDM, or the mixture of the changed lanes."""
    cdef const double *concentrations = valuing.ledger.concentrations
    cdef const double *effect
    cdef bint is_code = valuing.ledger.formula == CODE
    cdef Odds odds
    cdef double bits = 0
    cdef int64_t change
    cdef uint32_t code
    cdef Py_ssize_t at, lane
    if is_code:
        start_odds(&odds, valuing.lanes)
    for at in range(changes.dirty_count):
        code = changes.dirty[at]
        change, changes.pending[code] = changes.pending[code] >> 1, 0
        if change == 0:
            continue
        if not is_code:
            bits += effect_of(valuing, code, change)[0]
        elif -FEW_COPIES <= change <= FEW_COPIES:
            change_odds(&odds, concentrations, valuing.weights[code], valuing.counts[code], change)
        else:
            effect = effect_of(valuing, code, change)
            for lane in range(LANES):
                odds.bits[lane] += effect[lane]
    changes.dirty_count = 0
    return mixed_odds(&odds) if is_code else bits


cdef inline const double *effect_of(Valuing *valuing, uint32_t code, int64_t change) noexcept nogil:
    cdef int64_t key = change * CODES + code, count = valuing.counts[code]
    cdef Effect *effect = &valuing.memo[<uint64_t> key * 0x9E3779B97F4A7C15ULL >> (64 - MEMO_BITS)]
    cdef const Ledger *ledger = &valuing.ledger
    cdef double weight = valuing.weights[code]
    cdef int lane
    if effect.key == key:
        return effect.bits
    effect.key = key
    if ledger.formula == CODE:
        for lane in range(LANES):
            effect.bits[lane] = changed_bits(ledger.concentrations[lane] * weight, count, change)
    else:
        effect.bits[0] = term(ledger, weight, count + change) - term(ledger, weight, count)
    return effect.bits
