# cython: boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""How many bits an outcome costs, given each set of candidate inputs.

The values of the inputs in one row are its context. The outcomes of each context are coded by the
Krichevsky-Trofimov rule, so a set of inputs pays for every context that it makes. Only counts
matter: a binary input is counted by popcounts, and any other by a pass over the rows.
"""

import numpy as np

from aid_rules.packing import adaptive_tables, packed

from libc.math cimport INFINITY
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libc.string cimport memset

from aid_rules.counting cimport adaptive_bits, count_ones

cdef enum:
    MOST_COUNTS = 1 << 16  # contexts times outcomes; a larger table costs infinitely many bits
    MOST_MASKS = 64  # past this, popcounts take longer than a pass over the rows


cdef class Contexts:
    """Counts of one outcome. It holds scratch space, so each thread needs its own."""

    cdef const uint8_t[:, ::1] columns
    cdef const uint64_t[:, ::1] words
    cdef const int64_t[::1] values
    cdef const uint8_t[::1] outcomes
    cdef const double[::1] per_outcome, per_total
    cdef int32_t[::1] context, counts, renumbered, ones
    cdef uint64_t[:, ::1] masks
    cdef Py_ssize_t rows, symbols, contexts

    def __init__(self, columns, values, outcomes, Py_ssize_t symbols, words=None):
        # `words` is the packed columns, for a caller that has them already.
        self.columns, self.values, self.outcomes = columns, values, outcomes
        self.words = packed(columns) if words is None else words
        self.rows, self.symbols = len(outcomes), symbols
        if not (
            columns.shape == (len(values), self.rows)
            and (self.words.shape[0], self.words.shape[1]) == (len(values), (self.rows + 63) // 64)
            and 0 < self.rows
            and outcomes.max() < symbols <= 256
            and (words is not None or (columns.max(axis=1, initial=0) < values).all())
        ):
            raise ValueError("the columns, their numbers of values and the outcomes do not agree")
        self.per_outcome, self.per_total = adaptive_tables(self.rows, symbols)
        self.context = np.empty(self.rows, np.int32)
        self.counts = np.empty(MOST_COUNTS, np.int32)
        self.renumbered = np.empty(MOST_COUNTS, np.int32)
        self.masks = np.empty((MOST_MASKS, self.words.shape[1]), np.uint64)
        self.ones = np.empty(MOST_MASKS, np.int32)

    def bits(self, inputs):
        """The bits of the outcomes, given these inputs."""
        if not self.choose(inputs):
            return INFINITY
        return self.counted_bits(NULL, 1)

    def with_each(self, inputs):
        """The bits of the outcomes, given these inputs and each candidate in turn."""
        cdef double[::1] bits = np.full(self.values.shape[0], INFINITY)
        if bits.shape[0] and self.choose(inputs):
            with nogil:
                self.extend(0, &bits[0])
        return bits.base

    def partners(self, const double[::1] costs):
        """For each candidate, the later one with which it does best, and the bits of that pair."""
        cdef Py_ssize_t count = self.values.shape[0], first, second
        if costs.shape[0] != count:
            raise ValueError("each candidate needs a cost")
        cdef double[::1] bits = np.empty(count), best = np.full(count, INFINITY)
        cdef int64_t[::1] partner = np.zeros(count, np.int64)
        with nogil:
            for first in range(count - 1):
                self.clear()
                self.split(first)
                self.extend(first + 1, &bits[0])
                for second in range(first + 1, count):
                    if bits[second] + costs[first] + costs[second] < best[first]:
                        best[first] = bits[second] + costs[first] + costs[second]
                        partner[first] = second
        return partner.base, best.base

    cdef bint choose(self, inputs) except -1:
        cdef Py_ssize_t column
        self.clear()
        for column in inputs:
            if not 0 <= column < self.values.shape[0]:
                raise IndexError(column)
            if self.contexts * self.values[column] * self.symbols > MOST_COUNTS:
                return False
            self.split(column)
        return True

    cdef void clear(self) noexcept nogil:
        memset(&self.context[0], 0, self.rows * sizeof(int32_t))
        self.contexts = 1

    cdef void split(self, Py_ssize_t column) noexcept nogil:
        """Add an input to the contexts. Only those that occur get a number."""
        cdef const uint8_t* cells = &self.columns[column, 0]
        cdef int32_t* context = &self.context[0]
        cdef int32_t* renumbered = &self.renumbered[0]
        cdef int32_t values = self.values[column], found = 0, key
        cdef Py_ssize_t row
        memset(renumbered, -1, self.contexts * values * sizeof(int32_t))
        for row in range(self.rows):
            key = context[row] * values + cells[row]
            if renumbered[key] < 0:
                renumbered[key] = found
                found += 1
            context[row] = renumbered[key]
        self.contexts = found

    cdef void extend(self, Py_ssize_t first, double* bits) noexcept nogil:
        cdef bint has_masks = self.symbols == 2 and 2 * self.contexts <= MOST_MASKS
        cdef int32_t totals[MOST_MASKS]
        cdef Py_ssize_t column
        if has_masks:
            self.make_masks(totals)
        for column in range(first, self.values.shape[0]):
            if has_masks and self.values[column] == 2:
                bits[column] = self.masked_bits(column, totals)
            else:
                bits[column] = self.counted_bits(&self.columns[column, 0], self.values[column])

    cdef void make_masks(self, int32_t* totals) noexcept nogil:
        """One mask for the rows of each context and outcome, and how many rows each has."""
        cdef Py_ssize_t words = self.words.shape[1], row, mask
        cdef uint64_t* masks = &self.masks[0, 0]
        memset(masks, 0, 2 * self.contexts * words * sizeof(uint64_t))
        for row in range(self.rows):
            mask = 2 * self.context[row] + self.outcomes[row]
            masks[mask * words + (row >> 6)] |= (<uint64_t> 1) << (row & 63)
        for mask in range(2 * self.contexts):
            count_ones(masks + mask * words, 1, masks + mask * words, 1, words, totals + mask)

    cdef double masked_bits(self, Py_ssize_t column, const int32_t* totals) noexcept nogil:
        cdef const double* per_outcome = &self.per_outcome[0]
        cdef const double* per_total = &self.per_total[0]
        cdef int32_t* ones = &self.ones[0]
        cdef Py_ssize_t at
        cdef double bits = 0
        cdef Py_ssize_t words = self.words.shape[1]
        count_ones(&self.words[column, 0], 1, &self.masks[0, 0], 2 * self.contexts, words, ones)
        for at in range(0, 2 * self.contexts, 2):
            bits += adaptive_bits(per_outcome, per_total, ones[at], ones[at + 1])
            bits += adaptive_bits(
                per_outcome, per_total, totals[at] - ones[at], totals[at + 1] - ones[at + 1]
            )
        return bits

    cdef double counted_bits(self, const uint8_t* cells, Py_ssize_t values) noexcept nogil:
        """The bits under the present contexts, split by one more column unless that is NULL."""
        cdef Py_ssize_t symbols = self.symbols, size = self.contexts * values * symbols
        cdef Py_ssize_t row, at, symbol, total
        cdef const int32_t* context = &self.context[0]
        cdef const uint8_t* outcomes = &self.outcomes[0]
        cdef int32_t* counts = &self.counts[0]
        cdef double bits = 0
        if size > MOST_COUNTS:
            return INFINITY
        memset(counts, 0, size * sizeof(int32_t))
        for row in range(self.rows):
            at = context[row] * values + (cells[row] if cells != NULL else 0)
            counts[at * symbols + outcomes[row]] += 1
        for at in range(self.contexts * values):
            total = 0
            for symbol in range(symbols):
                total += counts[at * symbols + symbol]
                bits -= self.per_outcome[counts[at * symbols + symbol]]
            bits += self.per_total[total]
        return bits
