# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""The spectra in which each element exchanges a few of a dense object's blocks for others.

These are the flips of a matrix, and under sliding windows any *splice* of a string: the deletion,
insertion or flip of one symbol. The windows that do not hold the symbol move, but do not change.

For 64 elements at a time, the kernels list the blocks that leave and those that join, look up
their counts, and hand them to scoring. Nothing is written to the object or its counts, so threads
can share the elements.
"""

from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memset

from aid_bdm.counting._dense cimport Cells, StringCounts, bits_at, cells_of, row_codes
from aid_bdm.counting._squares cimport (
    MOST_LATTICES,
    SQUARE_KEYS,
    Lattice,
    Starts,
    bit_of,
    lattice_from,
    offset_of,
    starts_over,
)
from aid_bdm.scoring._score cimport (
    BATCH,
    MOST_ROWS,
    Baseline,
    Exchanges,
    Score,
    baseline_of,
    bits_after_exchanges,
)


cdef extern from "aid_bdm/updating/_repeats.h" nogil:
    bint aid_choose_vectors()
    void aid_square_repeats(Exchanges *batch, const uint32_t *keys)
    void aid_repeats_64(Exchanges *batch, const uint64_t *keys)


cdef enum:
    SIDE = 4
    REACH = SIDE - 1
    WINDOWS = SIDE * SIDE
    LONGEST = 16
    # A window that would stick out of the object stands in its row as a block that no other is
    # like. As many of those leave as join, so they cancel.
    OUTSIDE_COPIES = 1024
    OUTSIDE = -1

aid_choose_vectors()


cdef struct Flips:
    Cells cells
    Lattice lattices[MOST_LATTICES]
    int lattice_count
    const uint32_t *counts
    const double *weights
    uint32_t keys[MOST_ROWS][BATCH]
    Exchanges batch


def flip_cells(
    Score score not None,
    const uint32_t[::1] counts,
    const double[::1] weights,
    array,
    partition,
    int64_t first_row,
    double[:, ::1] sums,
):
    """Fill `sums` with the sum after flipping each cell, in the rows from `first_row` on.

    The blocks have side 4. They either slide or tile the matrix, and they do not wrap.
    """
    cdef Flips flips
    cdef int64_t row, left
    cdef int size
    memset(&flips, 0, sizeof(Flips))
    cdef bint slides = partition.shift == 1
    if (
        partition.side != SIDE
        or not (slides or partition.shift == SIDE)
        or len(partition.lattices) > MOST_LATTICES
        or not counts.shape[0] == weights.shape[0] == SQUARE_KEYS
        or not 0 <= first_row <= len(array) - sums.shape[0]
        or sums.shape[1] != array.shape[1]
    ):
        raise ValueError("the flips do not fit the partition")
    flips.cells, flips.counts, flips.weights = cells_of(array), &counts[0], &weights[0]
    for lattice in partition.lattices:
        flips.lattices[flips.lattice_count] = lattice_from(lattice, len(array), sums.shape[1])
        flips.lattice_count += 1
    flips.batch.leaving = WINDOWS if slides else 1
    flips.batch.rows = 2 * flips.batch.leaving
    cdef Baseline baseline = baseline_of(&score.sums, 0)
    with nogil:
        for row in range(sums.shape[0]):
            left = 0
            while left < sums.shape[1]:
                size = min(sums.shape[1] - left, <int> BATCH)
                if slides:
                    list_windows(&flips, first_row + row, left)
                    aid_square_repeats(&flips.batch, &flips.keys[0][0])
                else:
                    list_tiles(&flips, first_row + row, left, size)
                bits_after_exchanges(&baseline, &flips.batch, size, &sums[row, left])
                left += size


cdef inline void look_up(
    const Flips *flips, const uint32_t *keys, Py_ssize_t size, int32_t *copies, double *weights
) noexcept nogil:
    cdef const uint32_t *all_counts = flips.counts
    cdef const double *all_weights = flips.weights
    cdef Py_ssize_t at
    for at in range(size):
        copies[at], weights[at] = all_counts[keys[at]], all_weights[keys[at]]


cdef inline void look_up_row(Flips *flips, Py_ssize_t row) noexcept nogil:
    look_up(flips, flips.keys[row], BATCH, flips.batch.others[row], flips.batch.weights[row])


cdef void list_tiles(Flips *flips, int64_t row, int64_t left, int size) noexcept nogil:
    """The tile of each of these cells, before and after its flip. No tile spans two batches."""
    cdef uint32_t codes[BATCH]
    cdef uint32_t offset, bit
    cdef Py_ssize_t lattice, tile, column, at
    cdef Starts rows, columns
    cdef int side
    for lattice in range(flips.lattice_count):
        side = flips.lattices[lattice].side
        rows = starts_over(flips.lattices[lattice].rows, side, row, row)
        columns = starts_over(flips.lattices[lattice].columns, side, left, left + size - 1)
        if rows.count == 0 or columns.count == 0:
            continue
        row_codes(&flips.cells, rows.first, columns.first, side, columns.step, columns.count, codes)
        offset, bit = offset_of(side), bit_of(row - rows.first, 0)
        for tile in range(columns.count):
            at = columns.first - left + tile * columns.step
            for column in range(min(side, <int> SIDE)):  # a known limit lets this be unrolled
                flips.keys[0][at + column] = offset + codes[tile]
                flips.keys[1][at + column] = offset + (codes[tile] ^ bit << 4 * column)
    look_up_row(flips, 0)
    look_up_row(flips, 1)
    for at in range(BATCH):
        flips.batch.others[0][at] -= 1  # the one that leaves; the other is never the same block


cdef void list_windows(Flips *flips, int64_t row, int64_t left) noexcept nogil:
    """The 16 windows of each cell of a batch, before and after its flip."""
    cdef uint32_t codes[BATCH + REACH]
    cdef int32_t copies[BATCH + REACH]
    cdef double weights[BATCH + REACH]
    # Window `at` of these starts at column `corner + at`. Those from `first` to `stop` exist.
    cdef int64_t corner = left - REACH
    cdef Py_ssize_t first = max(-corner, 0), stop, down, skip, at, old
    for down in range(SIDE):
        stop = first
        memset(codes, 0, sizeof(codes))
        if 0 <= row - down < flips.lattices[0].rows.count:
            stop = min(flips.lattices[0].columns.count - corner, <int> BATCH + REACH)
            row_codes(
                &flips.cells, row - down, corner + first, SIDE, 1, stop - first, codes + first
            )
        look_up(flips, codes, BATCH + REACH, copies, weights)
        for skip in range(SIDE):
            old = SIDE * down + skip
            for at in range(BATCH):
                flips.keys[old][at] = codes[skip + at]
                flips.keys[WINDOWS + old][at] = codes[skip + at] ^ bit_of(down, REACH - skip)
                flips.batch.others[old][at] = copies[skip + at]
                flips.batch.weights[old][at] = weights[skip + at]
            look_up_row(flips, WINDOWS + old)
            mark_outside(flips, old, 0, first - skip)
            mark_outside(flips, old, max(stop - skip, 0), BATCH)


cdef inline void mark_outside(Flips *flips, int old, int first, int stop) noexcept nogil:
    cdef int at, new = WINDOWS + old
    for at in range(first, stop):
        flips.keys[old][at] = flips.keys[new][at] = <uint32_t> OUTSIDE
        flips.batch.others[old][at] = flips.batch.others[new][at] = OUTSIDE_COPIES
        flips.batch.weights[old][at] = flips.batch.weights[new][at] = 0


cdef struct Splices:
    const uint8_t *packed
    int64_t length
    int cell_bits
    int side
    int removes  # 1 if an element takes away the symbol at its position, else 0
    int inserts  # 1 if it puts one there, else 0
    int choices  # the elements at each position
    int64_t positions[BATCH]
    uint64_t heads[BATCH]  # the side - 1 cells before each position
    uint64_t tails[BATCH]  # the cells from each position on, after the change
    uint64_t keys[MOST_ROWS][BATCH]
    Exchanges batch


def splice_symbols(
    Score score not None,
    StringCounts counts not None,
    const uint8_t[::1] packed,
    int cell_bits,
    partition,
    int symbols,
    bint removes,
    bint inserts,
    int64_t first,
    double[::1] sums,
):
    """Fill `sums` with the sum over sliding windows after each element from `first` on.

    An element `removes` a symbol, `inserts` one, or with both replaces it by another.
    """
    cdef Splices splices
    cdef int64_t done = 0
    cdef int size
    memset(&splices, 0, sizeof(Splices))
    splices.packed, splices.length, splices.side = &packed[0], partition.shape[0], partition.side
    splices.cell_bits, splices.removes, splices.inserts = cell_bits, removes, inserts
    splices.choices = symbols - removes if inserts else 1
    if (
        not 1 <= splices.side <= min(<int> LONGEST, splices.length - 1, 48 // cell_bits)
        or splices.length * cell_bits // 8 + 16 > packed.shape[0]
        or not 0 <= first <= (splices.length + 1 - removes) * splices.choices - sums.shape[0]
    ):
        raise ValueError("the elements do not fit the string")
    splices.batch.leaving = splices.side - 1 + removes
    splices.batch.rows = splices.batch.leaving + splices.side - 1 + inserts
    cdef Baseline baseline = baseline_of(&score.sums, splices.inserts - splices.removes)
    with nogil:
        while done < sums.shape[0]:
            size = min(sums.shape[0] - done, <int> BATCH)
            read_elements(&splices, first + done, size)
            list_old_windows(&splices, counts, size)
            list_new_windows(&splices, counts, size)
            aid_repeats_64(&splices.batch, &splices.keys[0][0])
            bits_after_exchanges(&baseline, &splices.batch, size, &sums[done])
            done += size


cdef inline uint64_t cells_at(const Splices *splices, int64_t start, int count) noexcept nogil:
    """Packed cells, with zeros for those beyond either end."""
    cdef int missing = min(max(-start, 0), count), bits = splices.cell_bits
    cdef uint64_t cells = bits_at(splices.packed, max(start, 0) * bits, (count - missing) * bits)
    return cells << (missing * bits)


cdef void read_elements(Splices *splices, int64_t first, int size) noexcept nogil:
    cdef int64_t position = first // splices.choices
    cdef uint64_t symbol, choice = first % splices.choices
    cdef Py_ssize_t at
    for at in range(size):
        splices.positions[at] = position
        splices.heads[at] = cells_at(splices, position - splices.side + 1, splices.side - 1)
        splices.tails[at] = cells_at(splices, position + splices.removes, splices.side)
        if splices.inserts:
            symbol = choice
            if splices.removes and choice >= cells_at(splices, position, 1):
                symbol += 1  # a flip passes over the symbol that is there
            splices.tails[at] = splices.tails[at] << splices.cell_bits | symbol
        choice += 1
        if choice == splices.choices:
            position, choice = position + 1, 0


cdef void list_old_windows(Splices *splices, StringCounts counts, int size) noexcept nogil:
    """Neighbouring elements take away much the same windows, so each is looked up once."""
    cdef uint64_t keys[BATCH + LONGEST]
    cdef int32_t copies[BATCH + LONGEST]
    cdef double weights[BATCH + LONGEST]
    cdef int64_t first = splices.positions[0] - splices.side + 1
    cdef Py_ssize_t at, row, window, windows = splices.positions[size - 1] - first + 1
    for window in range(windows):
        keys[window] = cells_at(splices, first + window, splices.side)
    counts.look_up(keys, windows, copies, weights)
    for window in range(windows):
        if not 0 <= first + window <= splices.length - splices.side:
            keys[window], copies[window], weights[window] = <uint64_t> OUTSIDE, OUTSIDE_COPIES, 0
    for row in range(splices.batch.leaving):
        for at in range(size):
            window = splices.positions[at] - splices.positions[0] + row
            splices.keys[row][at] = keys[window]
            splices.batch.others[row][at] = copies[window]
            splices.batch.weights[row][at] = weights[window]


cdef void list_new_windows(Splices *splices, StringCounts counts, int size) noexcept nogil:
    cdef int64_t last_start = splices.length - splices.removes + splices.inserts - splices.side
    cdef int bits = splices.cell_bits, skipped, before
    cdef Py_ssize_t at, row
    cdef uint64_t mask = (1ULL << (splices.side * bits)) - 1
    cdef Exchanges *batch = &splices.batch
    for row in range(batch.leaving, batch.rows):
        skipped = row - batch.leaving
        before = splices.side - 1 - skipped  # how many of the window's cells come from the head
        for at in range(size):
            splices.keys[row][at] = mask & (
                splices.heads[at] >> (skipped * bits) | splices.tails[at] << (before * bits)
            )
        counts.look_up(splices.keys[row], size, batch.others[row], batch.weights[row])
        for at in range(size):
            if not 0 <= splices.positions[at] - before <= last_start:
                splices.keys[row][at] = <uint64_t> OUTSIDE
                batch.others[row][at], batch.weights[row][at] = OUTSIDE_COPIES, 0
