# cython: boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Where each cell of a lattice reads its inputs, and the context that they make.

The cells lie in three dimensions: time, row and column. A cell's context is the sum over the terms
of weight times value, modulo `modulus` unless that is 0. wiring.py defines the terms.
"""

import numpy as np

from libc.stdint cimport int16_t
from libc.string cimport memset

cdef int32_t STARTING = -(1 << 30)
"""A context that holds this stays negative, whatever is added to it."""


cdef class Wiring:
    def __init__(self, ages, shape, terms, int border, int modulus):
        self.ages, self.held_terms = ages, terms
        self.times, (self.rows, self.columns) = len(ages), shape
        self.size, self.count = self.times * self.rows * self.columns, len(terms)
        self.border, self.modulus = border, modulus
        if self.size <= 0 or terms.shape[1] != 7 or border < OPEN or modulus < 0:
            raise ValueError("a wiring needs cells, terms of seven numbers and a known border")
        self.terms = <const Term*> &self.held_terms[0, 0]
        cdef Py_ssize_t at
        cdef Term term
        for at in range(self.times):
            if not 0 <= self.ages[at] <= at:
                raise ValueError("a run cannot start before the first time")
        for at in range(self.count):
            term = self.terms[at]
            if not (SHIFT <= term.kind <= COLUMN and term.back >= 0 and term.weight >= 0):
                raise ValueError("a term has a known kind, and no negative delay or weight")
            if term.kind != SHIFT and term.divisor < 2:
                raise ValueError("a divisor is at least 2")

    cdef Py_ssize_t source(self, const Term* term, Place place) noexcept nogil:
        """The flat position of the cell that a term reads, or NO_CELL or UNOBSERVED."""
        cdef Py_ssize_t time = place.time, row, column
        if term.kind == SCALE:
            row, column = place.row // term.divisor, place.column // term.divisor
        elif term.kind != SHIFT:
            return NO_CELL
        elif term.back > self.ages[place.time]:
            return UNOBSERVED
        else:
            time, row, column = time - term.back, place.row - term.up, place.column - term.left
        if not (0 <= row < self.rows and 0 <= column < self.columns):
            if self.border != WRAPPED:
                return UNOBSERVED if self.border == OPEN else NO_CELL
            row = (row % self.rows + self.rows) % self.rows
            column = (column % self.columns + self.columns) % self.columns
        return (time * self.rows + row) * self.columns + column

    cdef int64_t value(self, const Term* term, Place place, const uint8_t* cells) noexcept nogil:
        """What a term reads at one place, or -1 if that was not observed."""
        if term.kind == ROW:
            return place.row % term.divisor
        if term.kind == COLUMN:
            return place.column % term.divisor
        cdef Py_ssize_t cell = self.source(term, place)
        if cell == UNOBSERVED:
            return -1
        return reading(term, self.border if cell == NO_CELL else cells[cell])

    cdef void add_row(
        self, const Term* term, Place place, const uint8_t* cells, int32_t* row
    ) noexcept nogil:
        """Add a term to the contexts of one row."""
        cdef Py_ssize_t first = 0, last = 0, at
        cdef int16_t weight = term.weight  # narrow numbers multiply several times quicker
        cdef int64_t value
        cdef const uint8_t* read
        # Away from the borders a shift reads consecutive cells, in a loop that uses vectors.
        if term.kind == SHIFT and term.only < 0 and weight == term.weight:
            place.column = max(term.left, 0)
            at = self.source(term, place)
            if at >= 0 and -self.columns < term.left < self.columns:
                first, last = place.column, self.columns + min(term.left, 0)
                read = cells + at - first
                for at in range(first, last):
                    row[at] += weight * <int16_t> read[at]
        for at in range(self.columns - (last - first)):
            place.column = at if at < first else at + last - first
            value = self.value(term, place, cells)
            if value < 0:
                row[place.column] = STARTING
            else:
                row[place.column] += term.weight * value

    cdef void fill_row(self, Py_ssize_t line, const uint8_t* cells, int32_t* row) noexcept nogil:
        """The contexts of one row, with -1 for a starting cell. The first cell is always one."""
        cdef Place place = Place(line // self.rows, line % self.rows, 0)
        cdef Py_ssize_t columns = self.columns, at
        cdef int32_t modulus = self.modulus
        memset(row, 0, columns * sizeof(int32_t))
        for at in range(self.count):
            self.add_row(self.terms + at, place, cells, row)
        for at in range(columns):
            row[at] = max(row[at], -1)
        for at in range(columns if modulus else 0):
            row[at] %= modulus  # C leaves -1 as it is
        if not line:
            row[0] = -1

    def contexts(self, const uint8_t[::1] cells):
        """The context of every cell."""
        _check_size(self, cells)
        cdef int32_t[::1] contexts = np.empty(self.size, np.int32)
        cdef Py_ssize_t line
        with nogil:
            for line in range(self.times * self.rows):
                self.fill_row(line, &cells[0], &contexts[line * self.columns])
        return contexts.base

    def outcomes(self, const uint8_t[::1] cells, Py_ssize_t size, Py_ssize_t symbols):
        """How often each symbol (column) occurs in each of `size` contexts (row)."""
        _check_size(self, cells)
        cdef int64_t[::1] counts = np.zeros(size * symbols, np.int64)
        cdef int32_t[::1] row = np.empty(self.columns, np.int32)
        cdef Py_ssize_t columns = self.columns, line, at
        cdef uint8_t symbol
        with nogil:
            for line in range(self.times * self.rows):
                self.fill_row(line, &cells[0], &row[0])
                for at in range(columns):
                    symbol = cells[line * columns + at]
                    if 0 <= row[at] < size and symbol < symbols:
                        counts[row[at] * symbols + symbol] += 1
        return counts.base.reshape(size, symbols)

    def expected(self, const uint8_t[::1] cells, const uint8_t[::1] table):
        """The table's entry for every cell, or -1 for a starting cell."""
        _check_size(self, cells)
        cdef int16_t[::1] expected = np.empty(self.size, np.int16)
        cdef int32_t[::1] row = np.empty(self.columns, np.int32)
        cdef Py_ssize_t columns = self.columns, line, at
        with nogil:
            for line in range(self.times * self.rows):
                self.fill_row(line, &cells[0], &row[0])
                for at in range(columns):
                    if 0 <= row[at] < table.shape[0]:
                        expected[line * columns + at] = table[row[at]]
                    else:
                        expected[line * columns + at] = -1
        return expected.base

    def sample(
        self, const uint8_t[::1] cells, const int64_t[::1] chosen, const int64_t[::1] inputs
    ):
        """What the chosen cells read. Term k is added to row ``inputs[k]`` of the result."""
        _check_size(self, cells)
        if inputs.shape[0] != self.count or np.min(inputs) < 0:
            raise ValueError("each term needs an input")
        if not 0 <= np.min(chosen) <= np.max(chosen) < self.size:
            raise IndexError("a chosen cell lies outside")
        cdef uint8_t[:, ::1] columns = np.zeros((np.max(inputs) + 1, chosen.shape[0]), np.uint8)
        cdef Py_ssize_t at, term, value
        cdef Place place
        with nogil:
            for at in range(chosen.shape[0]):
                place = place_of(chosen[at], self.rows, self.columns)
                for term in range(self.count):
                    value = self.value(self.terms + term, place, &cells[0])
                    columns[inputs[term], at] += max(value, 0)
        return columns.base

    def run(
        self,
        uint8_t[::1] cells,
        uint8_t[::1] guessed,
        Py_ssize_t first,
        const uint8_t[::1] table,
        const uint8_t[::1] seen,
        Py_ssize_t stride,
    ):
        """Compute the cells from `first` on, and mark those that rest on a guess.

        A cell that reads past an open border repeats the cell `stride` before it.
        """
        _check_size(self, cells)
        _check_size(self, guessed)
        if not (0 < stride <= first and table.shape[0] == seen.shape[0]):
            raise ValueError("a run needs cells to start from, and a mark for each entry")
        cdef Py_ssize_t cell, at, source
        cdef int64_t context, value
        cdef Place place
        with nogil:
            for cell in range(first, self.size):
                place, context = place_of(cell, self.rows, self.columns), 0
                for at in range(self.count):
                    value = self.value(self.terms + at, place, &cells[0])
                    if value < 0:
                        context = -1
                        break
                    context += self.terms[at].weight * value
                    source = self.source(self.terms + at, place)
                    guessed[cell] |= source >= 0 and guessed[source]
                if self.modulus:
                    context %= self.modulus
                if 0 <= context < table.shape[0]:
                    cells[cell] = table[context]
                    guessed[cell] |= not seen[context]
                else:
                    cells[cell], guessed[cell] = cells[cell - stride], True


cdef int _check_size(Wiring wiring, const uint8_t[::1] cells) except -1:
    if cells.shape[0] != wiring.size:
        raise ValueError(f"the wiring has {wiring.size} cells, not {cells.shape[0]}")
    return 0
