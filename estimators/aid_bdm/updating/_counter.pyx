# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Keeping the counts of an object's blocks up to date under groups of writes to its cells."""

import numpy as np

from aid_bdm.scoring._score cimport Baseline, baseline_of, bits_of

cdef enum:
    MOST_REMEMBERED = 1 << 14


cdef struct Remembered:
    Neighbourhood neighbourhood
    double bits


cdef class Groups:
    def __init__(self, BlockCounter counter not None, writes):
        """Raises IndexError unless every write is in bounds."""
        self.rows, self.columns, self.values, self.offsets = writes
        cdef Py_ssize_t at, size = self.rows.shape[0], largest = 0
        cdef int64_t row, column, value
        self.count = self.offsets.shape[0] - 1
        cdef bint wrong = self.columns.shape[0] != size or self.values.shape[0] != size
        if wrong or self.count < 0 or self.offsets[0] or self.offsets[self.count] != size:
            raise IndexError("the arrays of the edits differ in length")
        for at in range(self.count):
            if self.offsets[at + 1] < self.offsets[at]:
                raise IndexError("the offsets of the edits fall")
            largest = max(largest, self.offsets[at + 1] - self.offsets[at])
        for at in range(size):
            row, column, value = self.rows[at], self.columns[at], self.values[at]
            wrong = not (0 <= row < counter.height and 0 <= column < counter.width)
            if wrong or not 0 <= value < counter.symbols:
                raise IndexError(f"{value} cannot be written at ({row}, {column})")
        self.undo = np.empty(largest, np.intc)


cdef class BlockCounter:
    """The base of the counters. A subclass stores the cells and knows which blocks hold each."""

    cdef int write(self, int64_t row, int64_t column, int value, bint counted) except -1 nogil:
        """Set a cell, noting the changed blocks if `counted`, and return what it held."""
        raise NotImplementedError

    cdef bint describe(self, Groups groups, Py_ssize_t group, Neighbourhood *found) noexcept nogil:
        """Find a group's neighbourhood, if possible. Its first word is never 0."""
        return False

    cdef int try_group(self, Groups groups, Py_ssize_t group) except -1 nogil:
        """Note what a group of writes changes, and leave the cells as they were."""
        cdef Py_ssize_t at, first = groups.offsets[group], stop = groups.offsets[group + 1]
        cdef int value
        for at in range(first, stop):
            value = groups.values[at]
            groups.undo[at - first] = self.write(groups.rows[at], groups.columns[at], value, True)
        for at in reversed(range(first, stop)):
            self.write(groups.rows[at], groups.columns[at], groups.undo[at - first], False)
        return 0

    def probe(self, writes):
        """The sum after each group alone. Groups in the same neighbourhood share one trial."""
        cdef Groups groups = Groups(self, writes)
        result = np.empty(groups.count)
        cdef double[::1] sums = result
        cdef uint64_t places = min(groups.count + 1, <Py_ssize_t> MOST_REMEMBERED)
        cdef int64_t[::1] memory = np.zeros(places * sizeof(Remembered) // 8, np.int64)
        cdef Baseline baseline = baseline_of(&self.table.sums, 0)
        cdef int64_t group, size, work = 0
        cdef Neighbourhood found
        cdef Remembered *known
        self.table.prepare_trials()
        with nogil:
            for group in range(groups.count):
                size = groups.offsets[group + 1] - groups.offsets[group]
                check_interrupt(&work, self.write_cost * size)
                known = NULL
                if self.describe(groups, group, &found):
                    known = <Remembered *> &memory[0] + place_of(found, places)
                    if are_equal(known.neighbourhood, found):
                        sums[group] = known.bits
                        continue
                self.try_group(groups, group)
                sums[group] = self.table.end_trial(&baseline)
                if known != NULL:
                    known[0] = Remembered(found, sums[group])
        return result

    def apply(self, writes):
        """The sum after each group in turn."""
        cdef Groups groups = Groups(self, writes)
        result = np.empty(groups.count)
        cdef double[::1] sums = result
        cdef int64_t group, size, at, work = 0
        with nogil:
            for group in range(groups.count):
                size = groups.offsets[group + 1] - groups.offsets[group]
                check_interrupt(&work, self.write_cost * size)
                for at in range(groups.offsets[group], groups.offsets[group + 1]):
                    self.write(groups.rows[at], groups.columns[at], groups.values[at], True)
                self.table.commit()
                sums[group] = bits_of(&self.table.sums)
        return result


cdef inline bint are_equal(Neighbourhood one, Neighbourhood other) noexcept nogil:
    return one.first == other.first and one.second == other.second


cdef inline uint64_t place_of(Neighbourhood neighbourhood, uint64_t places) noexcept nogil:
    cdef uint64_t digest = neighbourhood.first * 0x9E3779B97F4A7C15ULL
    digest = (digest ^ digest >> 32 ^ neighbourhood.second) * 0x9E3779B97F4A7C15ULL
    return (digest >> 32) * places >> 32
