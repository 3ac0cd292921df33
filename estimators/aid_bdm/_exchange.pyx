# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""The spectra in which each element exchanges a few of a dense object's blocks for others.

These are the flips of a matrix, and under sliding windows any change of one symbol of a string.
Nothing is written to the object or its counts, so threads can share the elements.
"""

from libc.math cimport log2
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memset

from aid_bdm._axis cimport Axis, axis_from
from aid_bdm._code cimport LANES, NEGLIGIBLE_BITS, changed_bits, mixed
from aid_bdm._ledger cimport CODE, ENTROPY, Ledger, Total, lanes_behind, value_of
from aid_bdm._scan cimport Cells, Counts, Histogram, bits_at, cells_of, row_codes, slot_of
from aid_bdm._squares cimport SQUARE_SLOTS, Square, base_of, bit_of, remainder_square


cdef extern from "_exchanges.h" nogil:
    enum:
        BATCH "AID_BATCH"
        MOST_ROWS "AID_MOST_ROWS"

    ctypedef struct Batch "aid_Batch":
        int gone
        int rows
        int32_t copies[MOST_ROWS][BATCH]
        double weights[MOST_ROWS][BATCH]

    bint aid_choose_vectors()
    void aid_allow_for_repeats(Batch *batch, const uint32_t *keys)
    void aid_allow_for_long_repeats(Batch *batch, const uint64_t *keys)
    void aid_price(const Batch *batch, double concentration, double *bits)


cdef enum:
    SIDE = 4
    REACH = SIDE - 1
    WINDOWS = SIDE * SIDE
    LONGEST = 16
    # A window that would stick out of the object stands in its row as a block that no other is
    # like. An element takes away as many of those as it brings, so they cancel.
    OUTSIDE_COPIES = 1024
    OUTSIDE = -1

aid_choose_vectors()


# What turns an element's exchange into the sum after it.
cdef struct Pricing:
    bint is_code
    double before
    double behind[LANES]
    double concentrations[LANES]
    int live[LANES]  # the lanes that an exchange could bring near the best
    int live_count


cdef Pricing pricing_of(const Ledger *ledger, int gone, int rows) except *:
    cdef Pricing pricing
    cdef int lane, growth = (rows - gone) - gone
    if ledger.formula == ENTROPY or ledger.blocks >> 30:
        raise ValueError("these blocks cannot be exchanged")
    pricing.is_code, pricing.before = ledger.formula == CODE, value_of(ledger.lanes[0])
    if not pricing.is_code:
        return pricing
    pricing.before, pricing.live_count = lanes_behind(ledger.lanes, pricing.behind), 0
    # The most that one factor can favour one lane over another. The divisor has one factor more.
    cdef double swing = log2(ledger.concentrations[LANES - 1] / ledger.concentrations[0])
    for lane in range(LANES):
        pricing.concentrations[lane] = ledger.concentrations[lane]
        if pricing.behind[lane] < NEGLIGIBLE_BITS + 1 + (rows + 1) * swing:
            pricing.live[pricing.live_count] = lane
            pricing.live_count += 1
        pricing.behind[lane] -= changed_bits(ledger.concentrations[lane], ledger.blocks, growth)
    return pricing


cdef void price(const Pricing *pricing, const Batch *batch, int size, double *sums) noexcept nogil:
    """The sums after the first `size` elements of a batch."""
    cdef double changes[LANES][BATCH]
    cdef double lanes[LANES]
    cdef double before = pricing.before, offset = 0
    cdef Py_ssize_t at, index
    if not pricing.is_code:
        aid_price(batch, 0, changes[0])
    else:
        for index in range(pricing.live_count):
            aid_price(batch, pricing.concentrations[pricing.live[index]], changes[index])
        offset = pricing.behind[pricing.live[0]] + log2(LANES)
    if not pricing.is_code or pricing.live_count == 1:
        for at in range(size):
            sums[at] = before + (offset + changes[0][at])
        return
    for index in range(LANES):
        lanes[index] = 1e300
    for at in range(size):
        for index in range(pricing.live_count):
            lanes[index] = pricing.behind[pricing.live[index]] + changes[index][at]
        sums[at] = before + mixed(lanes)


cdef struct Flips:
    Cells cells
    Axis down
    Axis along
    const uint32_t *counts
    const double *weights
    uint32_t keys[MOST_ROWS][BATCH]
    Batch batch


def flip_cells(
    Total total not None,
    Histogram histogram not None,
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
    flips.down, flips.along = axis_from(partition.axes[0]), axis_from(partition.axes[1])
    flips.cells = cells_of(array, flips.down.length, flips.along.length)
    flips.counts, flips.weights = &histogram.counts[0], &histogram.weights[0]
    cdef bint slides = flips.down.shift == 1
    if (
        flips.down.side != SIDE
        or not (slides or flips.down.shift == SIDE and partition.recursive)
        or flips.down.extent > flips.down.length
        or flips.along.extent > flips.along.length
        or histogram.counts.shape[0] != SQUARE_SLOTS
        or not 0 <= first_row <= flips.down.length - sums.shape[0]
        or sums.shape[1] != flips.along.length
    ):
        raise ValueError("the flips do not fit the partition")
    flips.batch.gone = WINDOWS if slides else 1
    flips.batch.rows = 2 * flips.batch.gone
    cdef Pricing pricing = pricing_of(&total.ledger, flips.batch.gone, flips.batch.rows)
    with nogil:
        for row in range(sums.shape[0]):
            left = 0
            while left < sums.shape[1]:
                size = min(sums.shape[1] - left, <int> BATCH)
                if slides:
                    list_windows(&flips, first_row + row, left)
                else:
                    list_tiles(&flips, first_row + row, left, size)
                aid_allow_for_repeats(&flips.batch, &flips.keys[0][0])
                price(&pricing, &flips.batch, size, &sums[row, left])
                left += size


cdef inline void look_up(
    const Flips *flips, const uint32_t *slots, Py_ssize_t size, int32_t *copies, double *weights
) noexcept nogil:
    cdef const uint32_t *all_counts = flips.counts
    cdef const double *all_weights = flips.weights
    cdef Py_ssize_t at
    for at in range(size):
        copies[at], weights[at] = all_counts[slots[at]], all_weights[slots[at]]


cdef inline void look_up_row(Flips *flips, Py_ssize_t row) noexcept nogil:
    look_up(flips, flips.keys[row], BATCH, flips.batch.copies[row], flips.batch.weights[row])


cdef void list_tiles(Flips *flips, int64_t row, int64_t left, int size) noexcept nogil:
    """The tile of each of these cells, before and after its flip."""
    cdef uint32_t codes[BATCH]
    cdef uint32_t base, bit
    cdef Py_ssize_t tile, at, tiles = 0
    cdef Square square
    if row < flips.down.extent and left < flips.along.extent:
        tiles = min(<int> BATCH, flips.along.extent - left) // SIDE
        row_codes(&flips.cells, row - row % SIDE, left, SIDE, tiles, codes)
    for tile in range(tiles):
        for at in range(SIDE):
            flips.keys[0][SIDE * tile + at] = codes[tile]
            flips.keys[1][SIDE * tile + at] = codes[tile] ^ bit_of(row % SIDE, at)
    for at in range(SIDE * tiles, size):
        square = remainder_square(&flips.down, &flips.along, row, left + at)
        base, bit = base_of(square.side), bit_of(row - square.top, left + at - square.left)
        flips.keys[0][at] = slot_of(&flips.cells, square)
        flips.keys[1][at] = base + ((flips.keys[0][at] - base) ^ bit)
    look_up_row(flips, 0)
    look_up_row(flips, 1)


cdef void list_windows(Flips *flips, int64_t row, int64_t left) noexcept nogil:
    """The 16 windows of each cell of a batch, before and after its flip."""
    cdef uint32_t codes[BATCH + REACH]
    cdef int32_t copies[BATCH + REACH]
    cdef double weights[BATCH + REACH]
    # Window `at` of these starts at column `corner + at`. Those from `first` to `stop` exist.
    cdef int64_t corner = left - REACH
    cdef Py_ssize_t first = max(-corner, 0), stop, down, skip, at, gone
    for down in range(SIDE):
        stop = first
        memset(codes, 0, sizeof(codes))
        if 0 <= row - down < flips.down.count:
            stop = min(flips.along.count - corner, <int> BATCH + REACH)
            row_codes(&flips.cells, row - down, corner + first, 1, stop - first, codes + first)
        look_up(flips, codes, BATCH + REACH, copies, weights)
        for skip in range(SIDE):
            gone = SIDE * down + skip
            for at in range(BATCH):
                flips.keys[gone][at] = codes[skip + at]
                flips.keys[WINDOWS + gone][at] = codes[skip + at] ^ bit_of(down, REACH - skip)
                flips.batch.copies[gone][at] = copies[skip + at]
                flips.batch.weights[gone][at] = weights[skip + at]
            look_up_row(flips, WINDOWS + gone)
            mark_outside(flips, gone, 0, first - skip)
            mark_outside(flips, gone, max(stop - skip, 0), BATCH)


cdef inline void mark_outside(Flips *flips, int gone, int first, int stop) noexcept nogil:
    cdef int at, come = WINDOWS + gone
    for at in range(first, stop):
        flips.keys[gone][at] = flips.keys[come][at] = <uint32_t> OUTSIDE
        flips.batch.copies[gone][at] = flips.batch.copies[come][at] = OUTSIDE_COPIES
        flips.batch.weights[gone][at] = flips.batch.weights[come][at] = 0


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
    Batch batch


def splice_symbols(
    Total total not None,
    Counts counts not None,
    const uint8_t[::1] packed,
    int cell_bits,
    axis,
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
    splices.packed, splices.length, splices.side = &packed[0], axis.length, axis.side
    splices.cell_bits, splices.removes, splices.inserts = cell_bits, removes, inserts
    splices.choices = symbols - removes if inserts else 1
    if (
        not 1 <= splices.side <= min(<int> LONGEST, splices.length - 1, 48 // cell_bits)
        or splices.length * cell_bits // 8 + 16 > packed.shape[0]
        or not 0 <= first <= (splices.length + 1 - removes) * splices.choices - sums.shape[0]
    ):
        raise ValueError("the elements do not fit the string")
    splices.batch.gone = splices.side - 1 + removes
    splices.batch.rows = splices.batch.gone + splices.side - 1 + inserts
    cdef Pricing pricing = pricing_of(&total.ledger, splices.batch.gone, splices.batch.rows)
    with nogil:
        while done < sums.shape[0]:
            size = min(sums.shape[0] - done, <int> BATCH)
            read_elements(&splices, first + done, size)
            list_old_windows(&splices, counts, size)
            list_new_windows(&splices, counts, size)
            aid_allow_for_long_repeats(&splices.batch, &splices.keys[0][0])
            price(&pricing, &splices.batch, size, &sums[done])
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


cdef void list_old_windows(Splices *splices, Counts counts, int size) noexcept nogil:
    """Neighbouring elements take away much the same windows, so each is looked up once."""
    cdef uint64_t keys[BATCH + LONGEST]
    cdef int32_t copies[BATCH + LONGEST]
    cdef double weights[BATCH + LONGEST]
    cdef int64_t first = splices.positions[0] - splices.side + 1
    cdef Py_ssize_t at, row, window, windows = splices.positions[size - 1] - first + 1
    for window in range(windows):
        keys[window] = cells_at(splices, first + window, splices.side)
    counts.fetch(keys, windows, copies, weights)
    for window in range(windows):
        if not 0 <= first + window <= splices.length - splices.side:
            keys[window], copies[window], weights[window] = <uint64_t> OUTSIDE, OUTSIDE_COPIES, 0
    for row in range(splices.batch.gone):
        for at in range(size):
            window = splices.positions[at] - splices.positions[0] + row
            splices.keys[row][at] = keys[window]
            splices.batch.copies[row][at] = copies[window]
            splices.batch.weights[row][at] = weights[window]


cdef void list_new_windows(Splices *splices, Counts counts, int size) noexcept nogil:
    cdef int64_t last_start = splices.length - splices.removes + splices.inserts - splices.side
    cdef int bits = splices.cell_bits, skipped, before
    cdef Py_ssize_t at, row
    cdef uint64_t mask = (1ULL << (splices.side * bits)) - 1
    cdef Batch *batch = &splices.batch
    for row in range(batch.gone, batch.rows):
        skipped = row - batch.gone
        before = splices.side - 1 - skipped  # how many of the window's cells come from the head
        for at in range(size):
            splices.keys[row][at] = mask & (
                splices.heads[at] >> (skipped * bits) | splices.tails[at] << (before * bits)
            )
        counts.fetch(splices.keys[row], size, batch.copies[row], batch.weights[row])
        for at in range(size):
            if not 0 <= splices.positions[at] - before <= last_start:
                splices.keys[row][at] = <uint64_t> OUTSIDE
                batch.copies[row][at], batch.weights[row][at] = OUTSIDE_COPIES, 0
