# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Counting the blocks of a string of 3 to 9 symbols, which are too many for a histogram.

NumPy sorts the blocks, and equal ones then lie in a run. What it sorts is each block's *hash*: its
code times an odd number, which can be undone. Hashes spread evenly over the range of a word
whatever the string, so threads can take a part of that range each, and an index can lead to them.
"""

from functools import cache

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t

from aid_bdm.counting._dense cimport StringCounts, bits_at, prefetch
from aid_bdm.counting._keys cimport Keys, Ranking, find_weight, ranked
from aid_bdm.scoring._score cimport CHUNK, Chunk, Score, Sums, add_chunk

from aid_ctm import completions

cdef enum:
    HALF = 6  # cells in half of the usual block
    HALF_CODES = 4096
    NAMINGS = 64  # the ways in which half a block can name four symbols

cdef uint64_t MULTIPLIER = 0x9E3779B97F4A7C15ULL
cdef uint64_t INVERSE = pow(int(MULTIPLIER), -1, 2**64)


# Those of up to four symbols are stored without their low 32 bits, and so sort twice as fast.
cdef struct Hashes:
    void *data
    Py_ssize_t size
    int unused_bits


cdef Hashes hashes_of(Keys keys, array) except *:
    cdef uint8_t[::1] raw = array.view(np.uint8)
    if keys.cell_bits < 2 or array.itemsize != 2 * keys.cell_bits:
        raise ValueError("the hashes do not fit the blocks")
    return Hashes(&raw[0], len(array), 64 - 16 * keys.cell_bits)


cdef inline uint64_t hash_at(const Hashes *hashes, Py_ssize_t at) noexcept nogil:
    if hashes.unused_bits:
        return <uint64_t> (<uint32_t *> hashes.data)[at] << 32
    return (<uint64_t *> hashes.data)[at]


cdef inline uint64_t hash_of(const Hashes *hashes, uint64_t code) noexcept nogil:
    return (code << hashes.unused_bits) * MULTIPLIER


cdef inline uint64_t part_of(uint64_t value, uint64_t parts) noexcept nogil:
    """Which of so many equal parts of the range a hash lies in."""
    return (value >> 32) * parts >> 32


@cache
def tabulate_half_ranks():
    """Tables by which the rank of 12 bases is the sum of two entries, not of twelve products.

    Table 0 is for the first half. It gives that half's part of the rank, and in the low byte the
    table for the second half, which depends only on how the first has named the symbols.
    """
    cdef const int64_t[:, ::1] ways = completions(4)
    cdef int stride = ways.shape[1], code, other, table
    cdef Ranking first, named
    result, tables = np.zeros((1 + NAMINGS) * HALF_CODES, np.uint32), {}
    cdef uint32_t[::1] ranks = result
    for code in range(HALF_CODES):
        first = ranked(Ranking(0, 0, 0), code, 2, HALF, &ways[2 * HALF - 1, 0], stride)
        if first.names not in tables:
            table = tables[first.names] = 1 + len(tables)
            named = Ranking(first.names, first.used, 0)
            for other in range(HALF_CODES):
                ranks[table * HALF_CODES + other] = ranked(
                    named, other, 2, HALF, &ways[HALF - 1, 0], stride
                ).rank
        table = tables[first.names]
        ranks[code] = first.rank << 8 | table
    return result


cdef class Weights:
    """What finds the weights of many blocks of one side."""

    cdef Keys keys
    cdef int side
    cdef const uint32_t[::1] half_ranks

    def __init__(self, Keys keys not None, int side):
        if not 1 <= side <= 12 or (keys.completions != NULL and keys.weights[side] == NULL):
            raise ValueError("the blocks have no weights")
        self.keys, self.side, self.half_ranks = keys, side, None
        if keys.completions != NULL and keys.symbols == 4 and side == 2 * HALF:
            self.half_ranks = tabulate_half_ranks()

    cdef void look_up(self, const uint64_t *codes, int size, double *weights) noexcept nogil:
        """Those of up to CHUNK blocks. All are asked for first, so that the waits overlap."""
        cdef const double *places[CHUNK]
        cdef const double *by_rank = self.keys.weights[self.side]
        cdef const uint32_t *half_ranks = NULL if self.half_ranks is None else &self.half_ranks[0]
        cdef uint64_t first, second
        cdef Py_ssize_t at
        for at in range(size):
            if half_ranks != NULL:
                first = half_ranks[codes[at] % HALF_CODES]
                second = half_ranks[(first & 0xFF) * HALF_CODES + codes[at] // HALF_CODES]
                places[at] = by_rank + (first >> 8) + second
            else:
                places[at] = find_weight(self.keys, self.side, codes[at])
            prefetch(places[at])
        for at in range(size):
            weights[at] = places[at][0]


def sorted_hashes(
    Keys keys not None, const uint8_t[::1] packed, lattice, uint64_t part, uint64_t parts
):
    """The hashes that lie in one part of the range, in order. The first block starts `packed`."""
    cdef int64_t index, count = lattice.blocks, step = lattice.starts[0].step * keys.cell_bits
    cdef int bits = lattice.side * keys.cell_bits
    cdef Py_ssize_t kept = 0
    cdef uint64_t value
    if step < 1 or (count - 1) * step // 8 + 8 > packed.shape[0]:
        raise ValueError("the blocks do not fit the string")
    # Only the memory that is written to is really taken.
    result = np.empty(count + 1, f"u{2 * keys.cell_bits}")
    cdef Hashes hashes = hashes_of(keys, result)
    with nogil:
        for index in range(count):
            value = hash_of(&hashes, bits_at(&packed[0], index * step, bits))
            if hashes.unused_bits:
                (<uint32_t *> hashes.data)[kept] = value >> 32
            else:
                (<uint64_t *> hashes.data)[kept] = value
            kept += part_of(value, parts) == part
    result = result[:kept]
    result.sort()
    return result


def add_runs(Score score not None, Keys keys not None, int side, in_order):
    """Add the blocks of `sorted_hashes` to a score."""
    cdef Hashes hashes = hashes_of(keys, in_order)
    cdef Weights weights = Weights(keys, side)
    cdef Sums part = score.blank()
    cdef uint64_t codes[CHUNK]
    cdef Chunk chunk
    cdef Py_ssize_t at = 0
    with nogil:
        while at < hashes.size:
            at = read_runs(&hashes, at, codes, &chunk)
            weights.look_up(codes, chunk.size, chunk.weights)
            add_chunk(&part, &chunk, 1)
    score.merge(&part)


cdef Py_ssize_t read_runs(
    const Hashes *hashes, Py_ssize_t at, uint64_t *codes, Chunk *chunk
) noexcept nogil:
    """Fill a chunk with the codes and lengths of the runs from `at` on. Returns where they end."""
    cdef Py_ssize_t ends[CHUNK + 1]
    cdef Py_ssize_t run, runs = 0
    ends[0] = at
    while runs < CHUNK and at < hashes.size:
        at += 1
        ends[runs + 1] = at
        runs += at == hashes.size or hash_at(hashes, at) != hash_at(hashes, at - 1)
    for run in range(runs):
        codes[run] = hash_at(hashes, ends[run]) * INVERSE >> hashes.unused_bits
        chunk.counts[run] = ends[run + 1] - ends[run]
    chunk.size = runs
    return at


cdef class SortedCounts(StringCounts):
    """The counts in an array of `sorted_hashes`, by an index of where each small part starts."""

    cdef Weights weights
    cdef object array
    cdef Hashes hashes
    cdef uint64_t parts
    cdef uint32_t[::1] starts

    def __init__(self, Keys keys not None, int side, in_order):
        cdef Py_ssize_t at
        self.weights, self.array = Weights(keys, side), in_order
        self.hashes = hashes_of(keys, in_order)
        if self.hashes.size >> 30:
            raise ValueError("there are too many blocks")
        self.parts = 2 * self.hashes.size + 1
        self.starts = np.zeros(self.parts + 1, np.uint32)
        with nogil:
            for at in range(self.hashes.size):
                self.starts[part_of(hash_at(&self.hashes, at), self.parts) + 1] = at + 1
            for at in range(<Py_ssize_t> self.parts):
                self.starts[at + 1] = max(self.starts[at], self.starts[at + 1])

    cdef void look_up(
        self, const uint64_t *codes, int size, int32_t *counts, double *weights
    ) noexcept nogil:
        cdef const uint32_t *bounds[CHUNK]
        cdef Hashes hashes = self.hashes
        cdef size_t hash_bytes = 8 - hashes.unused_bits // 8
        cdef Py_ssize_t at
        # Each loop asks for the memory that the next one needs.
        for at in range(size):
            bounds[at] = &self.starts[part_of(hash_of(&hashes, codes[at]), self.parts)]
            prefetch(bounds[at])
        self.weights.look_up(codes, size, weights)
        for at in range(size):
            prefetch(<char *> hashes.data + bounds[at][0] * hash_bytes)
        for at in range(size):
            counts[at] = copies(&hashes, hash_of(&hashes, codes[at]), bounds[at][0], bounds[at][1])


cdef inline int32_t copies(
    const Hashes *hashes, uint64_t value, Py_ssize_t first, Py_ssize_t stop
) noexcept nogil:
    if stop - first > 2 or first + 2 > hashes.size:
        return bisect(hashes, value, first, stop, True) - bisect(hashes, value, first, stop, False)
    # Reading on into the next part does no harm, and spares a branch that is hard to predict.
    return <int32_t> (hash_at(hashes, first) == value) + (hash_at(hashes, first + 1) == value)


cdef Py_ssize_t bisect(
    const Hashes *hashes, uint64_t value, Py_ssize_t first, Py_ssize_t stop, bint passes_equal
) noexcept nogil:
    cdef Py_ssize_t middle
    while first < stop:
        middle = (first + stop) // 2
        if hash_at(hashes, middle) < value or (passes_equal and hash_at(hashes, middle) == value):
            first = middle + 1
        else:
            stop = middle
    return first
