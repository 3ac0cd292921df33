# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Counting the blocks of a string of 3 to 9 symbols, which are too many for a histogram.

A block's key is its packed cells. NumPy sorts the keys, and equal ones then lie in a run. Each key
is first scrambled, by a multiplication that can be undone, so that they spread evenly over the
range of a word whatever the string. Threads take a part of that range each.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t

from aid_bdm._ledger cimport CHUNK, Chunk, Ledger, Total, enter
from aid_bdm._ranks cimport Ranking, rank_of, ranked
from aid_bdm._scan cimport Counts, bits_at
from aid_bdm._tiles cimport prefetch

cdef enum:
    HALF = 6  # cells in half of the usual block
    HALF_KEYS = 4096
    NAMINGS = 64  # the ways in which half a block can name four symbols

cdef uint64_t SCRAMBLE = 0x9E3779B97F4A7C15ULL
cdef uint64_t UNSCRAMBLE = pow(int(SCRAMBLE), -1, 2**64)


# Scrambled keys. Those of up to four symbols are stored in 32 bits, which sort twice as fast.
cdef struct Words:
    void *data
    Py_ssize_t size
    int unused_bits


cdef inline uint64_t word_at(const Words *words, Py_ssize_t at) noexcept nogil:
    if words.unused_bits:
        return <uint64_t> (<uint32_t *> words.data)[at] << 32
    return (<uint64_t *> words.data)[at]


cdef inline void set_word(const Words *words, Py_ssize_t at, uint64_t word) noexcept nogil:
    if words.unused_bits:
        (<uint32_t *> words.data)[at] = word >> 32
    else:
        (<uint64_t *> words.data)[at] = word


cdef inline uint64_t scrambled(const Words *words, uint64_t key) noexcept nogil:
    return (key << words.unused_bits) * SCRAMBLE


cdef inline uint64_t part_of(uint64_t word, uint64_t parts) noexcept nogil:
    return (word >> 32) * parts >> 32


cdef inline int64_t rank_by_halves(uint64_t key, const uint32_t *halves) noexcept nogil:
    cdef uint32_t first = halves[key % HALF_KEYS]
    return (first >> 8) + halves[(first & 0xFF) * HALF_KEYS + key // HALF_KEYS]


cdef class Patterns:
    """The blocks of one side: how they are packed, and their `weights` in the order of rank."""

    cdef readonly int cell_bits
    cdef int symbols, side
    cdef const double[::1] weights
    cdef const int64_t[::1] completions
    # For the usual blocks of DNA, a rank is the sum of two entries. The first half of the block
    # gives one, and also the naming of the symbols, which chooses the table for the second half.
    cdef uint32_t[::1] halves
    cdef bint has_halves

    def __init__(self, int symbols, int side, weights, completions):
        if not (3 <= symbols <= 9 and 1 <= side < len(completions)):
            raise ValueError("the blocks do not fit in a key")
        if completions.shape[1] != symbols + 2 or len(weights) != completions[side, 0]:
            raise ValueError("the weights do not fit the blocks")
        self.symbols, self.side, self.cell_bits = symbols, side, 2 if symbols <= 4 else 4
        self.weights, self.completions = weights, completions.ravel()
        self.has_halves = symbols == 4 and side == 2 * HALF
        if self.has_halves:
            self.tabulate_halves()

    cdef int tabulate_halves(self) except -1:
        cdef int stride = self.symbols + 2, key, other, table
        cdef const int64_t *first_ways = &self.completions[(2 * HALF - 1) * stride]
        cdef Ranking first
        self.halves = np.zeros((1 + NAMINGS) * HALF_KEYS, np.uint32)
        tables = {}
        for key in range(HALF_KEYS):
            first = ranked(Ranking(0, 0, 0), key, 2, HALF, first_ways, stride)
            if first.names not in tables:
                table = tables[first.names] = 1 + len(tables)
                for other in range(HALF_KEYS):
                    self.halves[table * HALF_KEYS + other] = ranked(
                        Ranking(first.names, first.used, 0),
                        other,
                        2,
                        HALF,
                        first_ways - HALF * stride,
                        stride,
                    ).rank
            table = tables[first.names]
            self.halves[key] = first.rank << 8 | table
        return 0

    cdef void weigh(self, const uint64_t *keys, int size, double *weights) noexcept nogil:
        """The weights of up to CHUNK blocks."""
        cdef int64_t ranks[CHUNK]
        cdef const uint32_t *halves = &self.halves[0] if self.has_halves else NULL
        cdef const int64_t *completions = &self.completions[0]
        cdef Py_ssize_t at
        for at in range(size):
            if halves != NULL:
                ranks[at] = rank_by_halves(keys[at], halves)
            else:
                ranks[at] = rank_of(keys[at], self.cell_bits, self.side, completions, self.symbols)
            prefetch(&self.weights[ranks[at]])
        for at in range(size):
            weights[at] = self.weights[ranks[at]]

    cdef Words words_of(self, array) except *:
        cdef uint8_t[::1] raw = array.view(np.uint8)
        if array.itemsize != 2 * self.cell_bits:
            raise ValueError("the words do not fit the blocks")
        return Words(&raw[0], len(array), 64 - 16 * self.cell_bits)

    def sorted_words(
        self, const uint8_t[::1] packed, int64_t shift, int64_t count, uint64_t part, uint64_t parts
    ):
        """The scrambled keys of a string's first blocks that lie in one part of the range."""
        cdef int64_t index, step = shift * self.cell_bits
        cdef int bits = self.side * self.cell_bits
        cdef Py_ssize_t kept = 0
        cdef uint64_t word
        if shift < 1 or (count - 1) * step // 8 + 8 > packed.shape[0]:
            raise ValueError("the blocks do not fit the string")
        # Only the memory that is written to is really taken.
        result = np.empty(count + 1, f"u{2 * self.cell_bits}")
        cdef Words words = self.words_of(result)
        with nogil:
            for index in range(count):
                word = scrambled(&words, bits_at(&packed[0], index * step, bits))
                set_word(&words, kept, word)
                kept += part_of(word, parts) == part
        result = result[:kept]
        result.sort()
        return result

    def add_runs(self, Total total not None, sorted_words):
        """Add the blocks of `sorted_words` to a total."""
        cdef Words words = self.words_of(sorted_words)
        cdef Ledger part = total.blank()
        cdef uint64_t keys[CHUNK]
        cdef Chunk chunk
        cdef Py_ssize_t at = 0
        with nogil:
            while at < words.size:
                at = read_runs(&words, at, keys, &chunk)
                self.weigh(keys, chunk.size, chunk.weights)
                enter(&part, &chunk, 1)
        total.merge(&part)


cdef Py_ssize_t read_runs(
    const Words *words, Py_ssize_t at, uint64_t *keys, Chunk *chunk
) noexcept nogil:
    """Fill a chunk with the keys and lengths of the runs from `at` on. Returns where they end."""
    cdef Py_ssize_t ends[CHUNK + 1]
    cdef Py_ssize_t run, runs = 0
    ends[0] = at
    while runs < CHUNK and at < words.size:
        at += 1
        ends[runs + 1] = at
        runs += at == words.size or word_at(words, at) != word_at(words, at - 1)
    for run in range(runs):
        keys[run] = word_at(words, ends[run]) * UNSCRAMBLE >> words.unused_bits
        chunk.counts[run] = ends[run + 1] - ends[run]
    chunk.size = runs
    return at


cdef class SortedCounts(Counts):
    """The counts in an array of `sorted_words`, with an index that leads close to each word."""

    cdef Patterns patterns
    cdef object memory
    cdef Words words
    cdef uint64_t buckets
    cdef uint32_t[::1] starts

    def __init__(self, Patterns patterns not None, sorted_words):
        cdef Py_ssize_t at
        self.patterns, self.memory = patterns, sorted_words
        self.words = patterns.words_of(sorted_words)
        if self.words.size >> 30:
            raise ValueError("there are too many blocks")
        self.buckets = 2 * self.words.size + 1
        self.starts = np.zeros(self.buckets + 1, np.uint32)
        with nogil:
            for at in range(self.words.size):
                self.starts[part_of(word_at(&self.words, at), self.buckets) + 1] = at + 1
            for at in range(<Py_ssize_t> self.buckets):
                self.starts[at + 1] = max(self.starts[at], self.starts[at + 1])

    cdef void fetch(
        self, const uint64_t *keys, int size, int32_t *copies, double *weights
    ) noexcept nogil:
        cdef const uint32_t *bounds[CHUNK]
        cdef Words words = self.words
        cdef uint64_t word
        cdef Py_ssize_t at
        # Each loop asks for the memory that the next one needs.
        for at in range(size):
            bounds[at] = &self.starts[part_of(scrambled(&words, keys[at]), self.buckets)]
            prefetch(bounds[at])
        self.patterns.weigh(keys, size, weights)
        for at in range(size):
            prefetch(<char *> words.data + bounds[at][0] * <size_t> (8 - words.unused_bits // 8))
        for at in range(size):
            word = scrambled(&words, keys[at])
            copies[at] = occurrences(&words, word, bounds[at][0], bounds[at][1])


cdef inline int32_t occurrences(
    const Words *words, uint64_t word, Py_ssize_t first, Py_ssize_t stop
) noexcept nogil:
    cdef Py_ssize_t at
    cdef int32_t count = 0
    if stop - first > 2 or first + 2 > words.size:
        return bisect(words, word, first, stop, True) - bisect(words, word, first, stop, False)
    # Reading on into the next bucket does no harm, and spares a branch that is hard to predict.
    for at in range(first, first + 2):
        count += word_at(words, at) == word
    return count


cdef Py_ssize_t bisect(
    const Words *words, uint64_t word, Py_ssize_t first, Py_ssize_t stop, bint passes_equal
) noexcept nogil:
    cdef Py_ssize_t middle
    while first < stop:
        middle = (first + stop) // 2
        if word_at(words, middle) < word or (passes_equal and word_at(words, middle) == word):
            first = middle + 1
        else:
            stop = middle
    return first
