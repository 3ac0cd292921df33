# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint64_t

from aid_bdm.counting._table cimport CountTable


# Groups of writes, as `Edits` has them, that were checked against a counter.
cdef class Groups:
    cdef const int64_t[::1] rows, columns, values, offsets
    cdef Py_ssize_t count
    cdef int[::1] undo  # room for what the largest group overwrites


# All that the value of a group of writes depends on, besides the counts.
cdef struct Neighbourhood:
    uint64_t first
    uint64_t second


cdef class BlockCounter:
    cdef readonly CountTable table
    cdef int64_t height, width, symbols
    cdef int64_t write_cost  # about how many cells one write reads, at most

    cdef int write(self, int64_t row, int64_t column, int value, bint counted) except -1 nogil
    cdef bint describe(self, Groups groups, Py_ssize_t group, Neighbourhood *found) noexcept nogil
    cdef int try_group(self, Groups groups, Py_ssize_t group) except -1 nogil


cdef inline int check_interrupt(int64_t *work, int64_t cells) except -1 nogil:
    """Add to a loop's work. Whenever that has taken some milliseconds, let Ctrl-C stop it."""
    work[0] += cells
    if work[0] >> 24:
        work[0] = 0
        with gil:
            PyErr_CheckSignals()
    return 0
