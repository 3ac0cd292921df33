# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""From the cells of a grid, and edits to them, to the events of a context tree."""

import numpy as np

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

from aid_baselines._ctw_tree cimport ContextTree

cdef enum:
    CHUNK_EVENTS = 1 << 20
    WRITES_PER_SIGNAL_CHECK = 1 << 12
    MOST_NEIGHBOURS = 64


cdef struct CellInContext:
    Py_ssize_t at
    uint64_t context
    uint32_t symbol


@cython.final
cdef class Coder:
    """The code length of a grid whose cells each have the same `neighbours` as their context.

    A neighbour is a row of two numbers: how many rows up, and how many columns to the right. The
    grid is kept inside a margin that holds one symbol more, which stands for "outside".
    """

    cdef ContextTree tree
    cdef uint8_t[::1] narrow
    cdef uint32_t[::1] wide
    cdef bint is_narrow
    cdef Py_ssize_t height, width, stride, origin, depth
    cdef Py_ssize_t behind[MOST_NEIGHBOURS]
    cdef uint32_t symbols
    cdef int symbol_bits, cell_bits
    cdef uint8_t[::1] noted

    def __init__(self, ContextTree tree, cells, uint32_t symbols, const int64_t[:, ::1] neighbours):
        cdef Py_ssize_t index, above = 0, beside = 0
        self.tree, self.symbols, self.depth = tree, symbols, neighbours.shape[0]
        self.symbol_bits, self.cell_bits = int(symbols - 1).bit_length(), int(symbols).bit_length()
        if self.symbol_bits + self.depth * self.cell_bits >= 64:
            raise ValueError("an event does not fit 64 bits")
        for index in range(self.depth):
            above = max(above, neighbours[index, 0])
            beside = max(beside, neighbours[index, 1], -neighbours[index, 1])
        self.height, self.width = cells.shape
        self.stride = self.width + 2 * beside
        self.origin = above * self.stride + beside
        for index in range(self.depth):
            self.behind[index] = neighbours[index, 0] * self.stride - neighbours[index, 1]

        self.is_narrow = symbols < 256
        shape = (self.height + 2 * above, self.stride)
        padded = np.full(shape, symbols, np.uint8 if self.is_narrow else np.uint32)
        padded[above : above + self.height, beside : beside + self.width] = cells
        if self.is_narrow:
            self.narrow = padded.ravel()
        else:
            self.wide = padded.ravel()
        self.noted = np.zeros(padded.size, np.uint8)
        self.count_all()

    @property
    def bits(self):
        cdef double bits
        with nogil:
            bits = self.tree.bits()
        return bits

    cdef inline uint32_t get(self, Py_ssize_t at) noexcept nogil:
        return self.narrow[at] if self.is_narrow else self.wide[at]

    cdef inline void put(self, Py_ssize_t at, uint32_t symbol) noexcept nogil:
        if self.is_narrow:
            self.narrow[at] = symbol
        else:
            self.wide[at] = symbol

    cdef inline CellInContext read(self, Py_ssize_t at) noexcept nogil:
        cdef CellInContext cell
        cdef Py_ssize_t index
        cell.at, cell.context, cell.symbol = at, 0, self.get(at)
        for index in range(self.depth):
            cell.context = cell.context << self.cell_bits | self.get(at - self.behind[index])
        return cell

    cdef inline int list_events(self, CellInContext cell, uint64_t* events) noexcept nogil:
        """Write an event for each bit of the symbol, and return how many there are."""
        cdef uint64_t symbol = cell.symbol, decision, key
        cdef int bit, written = 0
        for bit in range(self.symbol_bits - 1, -1, -1):
            # Where a 1 would lead out of the alphabet there is nothing to decide, or to pay for.
            if (symbol >> bit | 1) << bit < self.symbols:
                decision = (symbol | <uint64_t> 1 << self.symbol_bits) >> (bit + 1)
                key = decision << (self.depth * self.cell_bits) | cell.context
                events[written] = key << 1 | (symbol >> bit & 1)
                written += 1
        return written

    cdef int count(self, CellInContext cell, int times) except -1 nogil:
        cdef uint64_t events[32]
        cdef int index
        for index in range(self.list_events(cell, events)):
            self.tree.count(events[index], times)
        return 0

    cdef count_all(self):
        """Sorting a chunk of events merges equal ones, and visits the tree in cache order."""
        cdef Py_ssize_t left = self.height * self.width, at = self.origin, column = 0
        cdef Py_ssize_t filled, first, index
        chunk = np.empty(min(left * self.symbol_bits, CHUNK_EVENTS) + 32, np.uint64)
        cdef uint64_t[::1] events = chunk
        while left:
            filled = 0
            with nogil:
                while left and filled < CHUNK_EVENTS:
                    filled += self.list_events(self.read(at + column), &events[filled])
                    left, column = left - 1, column + 1
                    if column == self.width:
                        at, column = at + self.stride, 0
            chunk[:filled].sort()
            first = 0
            with nogil:
                for index in range(1, filled + 1):
                    if index == filled or events[index] != events[first]:
                        self.tree.count(events[first], index - first)
                        first = index
            PyErr_CheckSignals()

    def edit(
        self,
        const int64_t[::1] rows,
        const int64_t[::1] columns,
        const int64_t[::1] values,
        const int64_t[::1] offsets,
        bint keep,
    ):
        """The bits after each group of writes, which is kept or else undone."""
        cdef Py_ssize_t group, write, noted, unchecked = 0, groups = offsets.shape[0] - 1
        cdef Py_ssize_t longest = self.checked_longest(rows, columns, values, offsets)
        cdef Py_ssize_t most = min(longest * (self.depth + 1), self.height * self.width)
        cdef uint8_t[::1] space = np.empty((most + 1) * sizeof(CellInContext), np.uint8)
        cdef CellInContext* before = <CellInContext*> &space[0]
        result = np.empty(groups)
        cdef double[::1] bits = result
        with nogil:
            for group in range(groups):
                noted = 0
                for write in range(offsets[group], offsets[group + 1]):
                    noted += self.write(
                        self.origin + rows[write] * self.stride + columns[write],
                        values[write],
                        before + noted,
                    )
                bits[group] = self.recount(before, noted, keep)
                unchecked += offsets[group + 1] - offsets[group]
                if unchecked > WRITES_PER_SIGNAL_CHECK:
                    unchecked = 0
                    with gil:
                        PyErr_CheckSignals()
        return result

    cdef Py_ssize_t checked_longest(
        self,
        const int64_t[::1] rows,
        const int64_t[::1] columns,
        const int64_t[::1] values,
        const int64_t[::1] offsets,
    ) except -1:
        """The most writes in one group, once all are known to fit the grid."""
        cdef Py_ssize_t index, longest = 0, writes = rows.shape[0]
        if columns.shape[0] != writes or values.shape[0] != writes:
            raise IndexError("the rows, columns and values differ in length")
        for index in range(writes):
            if not (0 <= rows[index] < self.height and 0 <= columns[index] < self.width):
                raise IndexError("a cell lies outside the object")
            if not 0 <= values[index] < self.symbols:
                raise IndexError("a value lies outside the alphabet")
        for index in range(offsets.shape[0] - 1):
            if not 0 <= offsets[index] <= offsets[index + 1] <= writes:
                raise IndexError("a group lies outside the writes")
            longest = max(longest, offsets[index + 1] - offsets[index])
        return longest

    cdef int write(self, Py_ssize_t at, uint32_t symbol, CellInContext* before) noexcept nogil:
        """Set a cell. First note, once per group, how it and the cells that see it read."""
        cdef Py_ssize_t index, affected
        cdef int noted = 0
        if self.get(at) == symbol:
            return 0
        for index in range(-1, self.depth):
            affected = at if index < 0 else at + self.behind[index]
            if self.get(affected) != self.symbols and not self.noted[affected]:
                self.noted[affected] = True
                before[noted] = self.read(affected)
                noted += 1
        self.put(at, symbol)
        return noted

    cdef double recount(self, CellInContext* before, Py_ssize_t noted, bint keep) except -1 nogil:
        """Replace the events of the noted cells, and return the bits."""
        cdef Py_ssize_t index
        cdef CellInContext now
        if not keep:
            self.tree.mark()
        try:
            for index in range(noted):
                now = self.read(before[index].at)
                if now.context != before[index].context or now.symbol != before[index].symbol:
                    self.count(before[index], -1)
                    self.count(now, 1)
            return self.tree.bits()
        finally:
            for index in range(noted):
                self.noted[before[index].at] = False
                if not keep:
                    self.put(before[index].at, before[index].symbol)
            if not keep:
                self.tree.roll_back()
