# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint64_t

from aid_bdm.counting._table cimport CountTable


# Writes to cells, as `Edits` has them.
cdef struct Writes:
    const int64_t *rows
    const int64_t *columns
    const int64_t *values
    Py_ssize_t count


# All that the value of a group of writes depends on, besides the counts.
cdef struct Neighbourhood:
    uint64_t first
    uint64_t second


cdef class BlockCounter:
    cdef readonly CountTable table
    cdef int64_t height, width, symbols

    cdef int write(self, int64_t row, int64_t column, int value, bint counted) except -1 nogil
    cdef int try_write(self, int64_t row, int64_t column, int value) except -1 nogil
    cdef void expect(self, int64_t row, int64_t column) noexcept nogil
    cdef bint describe(self, Writes group, Neighbourhood *found) noexcept nogil
    cdef void flush(self) noexcept nogil
    cdef int try_group(self, Writes group, int *undo) except -1 nogil


cdef inline int hear_ctrl_c(int64_t step) except -1 nogil:
    """Now and then in a long loop, let Python raise KeyboardInterrupt."""
    if step & 0x1FFFF == 0x1FFFF:
        with gil:
            PyErr_CheckSignals()
    return 0
