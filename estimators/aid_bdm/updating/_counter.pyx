# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Keeping the counts of an object's blocks up to date under groups of writes to its cells."""

import numpy as np

from aid_bdm.scoring._score cimport Baseline, baseline_of, bits_of

cdef enum:
    LOOKAHEAD = 8
    MOST_REMEMBERED = 1 << 14


cdef struct Remembered:
    Neighbourhood neighbourhood
    double bits


cdef class BlockCounter:
    """The base of the counters. A subclass stores the cells and knows which blocks hold each."""

    cdef int write(self, int64_t row, int64_t column, int value, bint counted) except -1 nogil:
        """Set a cell, noting the changed blocks if `counted`, and return what it held."""
        raise NotImplementedError

    cdef int try_write(self, int64_t row, int64_t column, int value) except -1 nogil:
        """Note the blocks that a write would change, and leave the cell as it is."""
        return self.write(row, column, self.write(row, column, value, True), False)

    cdef void expect(self, int64_t row, int64_t column) noexcept nogil:
        """Hear of a write that comes soon, in time to fetch its memory."""

    cdef bint describe(self, Writes group, Neighbourhood *found) noexcept nogil:
        """Find a group's neighbourhood, if possible. Its first word is never 0."""
        return False

    cdef void flush(self) noexcept nogil:
        """Note any changes that `write` has held back."""

    cdef int try_group(self, Writes group, int *undo) except -1 nogil:
        """Note what a group of writes changes, and leave the cells as they were."""
        cdef Py_ssize_t at, last = group.count - 1
        if group.count == 0:
            return 0
        for at in range(last):
            undo[at] = self.write(group.rows[at], group.columns[at], group.values[at], True)
        self.try_write(group.rows[last], group.columns[last], group.values[last])
        for at in reversed(range(last)):
            self.write(group.rows[at], group.columns[at], undo[at], False)
        self.flush()
        return 0

    def check(
        self,
        const int64_t[::1] rows,
        const int64_t[::1] columns,
        const int64_t[::1] values,
        const int64_t[::1] offsets,
    ):
        """The size of the largest group. Raises IndexError unless every write is in bounds."""
        cdef Py_ssize_t at, writes = rows.shape[0], largest = 0
        cdef bint wrong = columns.shape[0] != writes or values.shape[0] != writes
        if wrong or not offsets.shape[0] or offsets[0] or offsets[offsets.shape[0] - 1] != writes:
            raise IndexError("the arrays of the edits differ in length")
        for at in range(offsets.shape[0] - 1):
            wrong |= offsets[at + 1] < offsets[at]
            largest = max(largest, offsets[at + 1] - offsets[at])
        if wrong:
            raise IndexError("the offsets of the edits fall")
        for at in range(writes):
            if not (
                0 <= rows[at] < self.height
                and 0 <= columns[at] < self.width
                and 0 <= values[at] < self.symbols
            ):
                raise IndexError(f"{values[at]} cannot be written at ({rows[at]}, {columns[at]})")
        return largest

    def probe(
        self,
        const int64_t[::1] rows,
        const int64_t[::1] columns,
        const int64_t[::1] values,
        const int64_t[::1] offsets,
    ):
        """The sum after each group alone. Groups in the same neighbourhood share one trial."""
        cdef int[::1] undo = np.empty(self.check(rows, columns, values, offsets) + 1, np.intc)
        result = np.empty(offsets.shape[0] - 1)
        cdef double[::1] sums = result
        cdef uint64_t places = min(sums.shape[0] + 1, <Py_ssize_t> MOST_REMEMBERED)
        cdef int64_t[::1] memory = np.zeros(places * sizeof(Remembered) // 8, np.int64)
        cdef Baseline baseline = baseline_of(&self.table.sums, 0)
        cdef Py_ssize_t index, at
        cdef Neighbourhood found
        cdef Remembered *known
        cdef Writes group
        self.table.prepare_trials()
        with nogil:
            for index in range(sums.shape[0]):
                hear_ctrl_c(index)
                at, known = offsets[index], NULL
                group = Writes(&rows[at], &columns[at], &values[at], offsets[index + 1] - at)
                if self.describe(group, &found):
                    known = <Remembered *> &memory[0] + place_of(found, places)
                    if are_equal(known.neighbourhood, found):
                        sums[index] = known.bits
                        continue
                self.try_group(group, &undo[0])
                sums[index] = self.table.end_trial(&baseline)
                if known != NULL:
                    known[0] = Remembered(found, sums[index])
        return result

    def apply(
        self,
        const int64_t[::1] rows,
        const int64_t[::1] columns,
        const int64_t[::1] values,
        const int64_t[::1] offsets,
    ):
        """The sum after each group in turn."""
        self.check(rows, columns, values, offsets)
        result = np.empty(offsets.shape[0] - 1)
        cdef double[::1] sums = result
        cdef Py_ssize_t index, at
        with nogil:
            for index in range(sums.shape[0]):
                hear_ctrl_c(index)
                for at in range(offsets[index], offsets[index + 1]):
                    if at + LOOKAHEAD < rows.shape[0]:
                        self.expect(rows[at + LOOKAHEAD], columns[at + LOOKAHEAD])
                    self.write(rows[at], columns[at], values[at], True)
                self.flush()
                self.table.commit()
                sums[index] = bits_of(&self.table.sums)
        return result


cdef inline bint are_equal(Neighbourhood one, Neighbourhood other) noexcept nogil:
    return one.first == other.first and one.second == other.second


cdef inline uint64_t place_of(Neighbourhood neighbourhood, uint64_t places) noexcept nogil:
    cdef uint64_t digest = neighbourhood.first * 0x9E3779B97F4A7C15ULL
    digest = (digest ^ digest >> 32 ^ neighbourhood.second) * 0x9E3779B97F4A7C15ULL
    return (digest >> 32) * places >> 32
