# cython: boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Finding the misread cells of a lattice.

A misread cell seems to break the rule once itself, and once for each cell that depends on it. So we
look for the true cells that are cheapest to describe, where the cost is

    misread_bits * (cells that differ from the record) + changed_bits * (cells that break the rule).

This is a local search in the manner of iterated conditional modes (Besag 1986, On the statistical
analysis of dirty pictures, Journal of the Royal Statistical Society B 48, 259-302). At an
exception, the suspects are the cell itself and its inputs. Going forward in time, each
suspect's own inputs have been mended already. Where two errors hide each other no single step pays,
so a step may be followed by setting the cells that it disturbs to what the rule then says.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t

from aid_rules.lattices._wiring cimport (
    SCALE, SHIFT, WRAPPED, Place, Term, Wiring, place_of, reading
)

cdef enum:
    LONGEST_MOVE = 12  # how many cells one move may set
    MOST_DISTURBED = 64  # how many of the cells that a move disturbs are remembered
    MOST_TRIED = 8  # with more symbols than this, an input is not tried with each of them


cdef struct Move:
    Py_ssize_t cell, length
    uint8_t symbol
    double gain


cdef inline int32_t step_of(const Term* term, int32_t old, int32_t new) noexcept nogil:
    """How far a reader's context moves when the cell that this term reads changes."""
    return term.weight * (reading(term, new) - reading(term, old))


cdef class Mender:
    """Mends `cells` in place. They start as the record, or as an earlier mending of it."""

    cdef Wiring wiring
    cdef const uint8_t[::1] record, table
    cdef uint8_t[::1] cells
    cdef int32_t[::1] contexts
    cdef int symbols
    cdef double misread_bits, changed_bits
    cdef Py_ssize_t disturbed[MOST_DISTURBED]
    cdef Py_ssize_t disturbed_count

    def __init__(self, Wiring wiring, record, cells, table, int symbols):
        self.wiring, self.record, self.cells, self.table = wiring, record, cells, table
        self.symbols, self.contexts = symbols, wiring.contexts(cells)
        cdef Py_ssize_t at, highest = 0
        cdef Term term
        for at in range(wiring.count):
            term = wiring.terms[at]
            if term.kind == SHIFT or term.kind == SCALE:
                highest += term.weight * (symbols - 1 if term.only < 0 else 1)
            else:
                highest += term.weight * (term.divisor - 1)
        if len(record) != wiring.size or len(table) < (wiring.modulus or highest + 1):
            raise ValueError("the record or the table is too short for the wiring")
        if max(record.max(), cells.max(), table.max(), wiring.border) >= symbols:
            raise ValueError("a symbol lies outside the alphabet")

    def sweep(self, Py_ssize_t start, Py_ssize_t stop, double misread_bits, double changed_bits):
        """Make the best move at each exception from `start` up to `stop`, and count the moves."""
        cdef Py_ssize_t cell, moves = 0
        cdef Move best
        self.misread_bits, self.changed_bits = misread_bits, changed_bits
        with nogil:
            for cell in range(max(start, 0), min(stop, self.wiring.size)):
                if not self.breaks(cell) and self.cells[cell] == self.record[cell]:
                    continue
                best = self.best_move(cell, 1)
                if not best.length:
                    best = self.best_move(cell, LONGEST_MOVE)
                if best.length:
                    self.attempt(best.cell, best.symbol, best.length, NULL)
                    moves += 1
        return moves

    cdef inline bint breaks(self, Py_ssize_t cell) noexcept nogil:
        return self.contexts[cell] >= 0 and self.table[self.contexts[cell]] != self.cells[cell]

    cdef Move best_move(self, Py_ssize_t cell, Py_ssize_t longest) noexcept nogil:
        cdef Move best = Move(0, 0, 0, 1e-6)
        cdef Place place = place_of(cell, self.wiring.rows, self.wiring.columns)
        cdef Py_ssize_t at, source
        cdef int symbol
        if self.cells[cell] != self.record[cell]:
            self.attempt(cell, self.record[cell], longest, &best)
        if self.contexts[cell] < 0:
            return best
        if self.breaks(cell):
            self.attempt(cell, self.table[self.contexts[cell]], longest, &best)
        for at in range(self.wiring.count):
            source = self.wiring.source(self.wiring.terms + at, place)
            if source < 0 or (self.symbols > MOST_TRIED and self.contexts[source] >= 0):
                continue
            for symbol in range(self.symbols):
                if self.would_repair(cell, self.wiring.terms + at, source, symbol):
                    self.attempt(source, symbol, longest, &best)
        return best

    cdef bint would_repair(
        self, Py_ssize_t cell, const Term* term, Py_ssize_t source, int symbol
    ) noexcept nogil:
        """Whether this other symbol in an input would make the rule give the recorded one."""
        cdef int32_t step = step_of(term, self.cells[source], symbol)
        return step != 0 and self.table[self.moved(self.contexts[cell], step)] == self.record[cell]

    cdef inline int32_t moved(self, int32_t context, int32_t step) noexcept nogil:
        cdef int32_t modulus = self.wiring.modulus
        return ((context + step) % modulus + modulus) % modulus if modulus else context + step

    cdef void attempt(
        self, Py_ssize_t first, uint8_t first_symbol, Py_ssize_t longest, Move* best
    ) noexcept nogil:
        """Set a cell, and then up to `longest` - 1 that it disturbs, the earliest first.

        With `best`, note there the length that gains most if it beats that move, and undo it all.
        """
        cdef Py_ssize_t cells[LONGEST_MOVE]
        cdef uint8_t before[LONGEST_MOVE]
        cdef Py_ssize_t length = 0, cell = first
        cdef uint8_t symbol = first_symbol
        cdef double gain = 0
        self.disturbed_count = 0
        while True:
            cells[length], before[length] = cell, self.cells[cell]
            gain -= self.assign(cell, symbol)
            length += 1
            if best != NULL and gain > best.gain:
                best[0] = Move(first, length, first_symbol, gain)
            cell = self.earliest_disturbed()
            # Damage that spreads like this shows that the first step was wrong.
            if length == longest or cell < 0 or gain < -4 * self.changed_bits:
                break
            symbol = self.table[self.contexts[cell]]
        while best != NULL and length:
            length -= 1
            self.assign(cells[length], before[length])

    cdef Py_ssize_t earliest_disturbed(self) noexcept nogil:
        cdef Py_ssize_t at, earliest = -1, cell
        for at in range(self.disturbed_count):
            cell = self.disturbed[at]
            if (earliest < 0 or cell < earliest) and self.breaks(cell):
                earliest = cell
        return earliest

    cdef double assign(self, Py_ssize_t cell, uint8_t symbol) noexcept nogil:
        """Set a cell, update the contexts of the cells that read it, and give the added cost."""
        cdef Py_ssize_t rows = self.wiring.rows, columns = self.wiring.columns
        cdef Place place = place_of(cell, rows, columns)
        cdef uint8_t old = self.cells[cell]
        cdef int misread = (symbol != self.record[cell]) - (old != self.record[cell])
        cdef int changed = -self.breaks(cell)
        cdef Py_ssize_t at, time, row, column, top, left
        cdef const Term* term
        cdef int32_t step
        cdef bint wraps = self.wiring.border == WRAPPED
        self.cells[cell] = symbol
        changed += self.breaks(cell)
        for at in range(self.wiring.count):
            term = self.wiring.terms + at
            step = step_of(term, old, symbol)
            if term.kind == SHIFT:
                time = place.time + term.back
                row, column = place.row + term.up, place.column + term.left
                if wraps and not (0 <= row < rows and 0 <= column < columns):
                    row, column = (row % rows + rows) % rows, (column % columns + columns) % columns
                if time < self.wiring.times and 0 <= row < rows and 0 <= column < columns:
                    changed += self.update((time * rows + row) * columns + column, step)
            elif term.kind == SCALE:
                top, left = place.row * term.divisor, place.column * term.divisor
                for row in range(top, min(top + term.divisor, rows)):
                    for column in range(left, min(left + term.divisor, columns)):
                        changed += self.update((place.time * rows + row) * columns + column, step)
        return misread * self.misread_bits + changed * self.changed_bits

    cdef inline int update(self, Py_ssize_t reader, int32_t step) noexcept nogil:
        """Move a reader's context, and give the change in whether it breaks the rule."""
        if self.contexts[reader] < 0:
            return 0  # a starting cell reads nothing
        cdef int change = -self.breaks(reader)
        self.contexts[reader] = self.moved(self.contexts[reader], step)
        change += self.breaks(reader)
        if change > 0 and self.disturbed_count < MOST_DISTURBED:
            self.disturbed[self.disturbed_count] = reader
            self.disturbed_count += 1
        return change
