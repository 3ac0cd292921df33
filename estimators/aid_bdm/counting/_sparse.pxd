# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
from libc.stdint cimport int64_t, uint32_t


cdef enum:
    SIDE = 4
    REACH = SIDE - 1  # how far a window extends from one of its cells
    MOST_ROWS = 2 * REACH + 1
    WINDOW_MASK = 0x0F0F0F0F  # the top four rows of a patch


cdef class SparseRows:
    cdef const int64_t[::1] rows, columns
    cdef int64_t size
    cdef int height
    cdef Py_ssize_t cursor  # the first entry that has not been merged in yet
    # Each item is a column times 256, plus a bit for each row that has a one there.
    cdef int64_t[:, ::1] memory
    cdef int64_t *items
    cdef int64_t *spare
    cdef Py_ssize_t length
    # What `find_patches` finds.
    cdef uint32_t[::1] patches
    cdef Py_ssize_t patch_count
    cdef int64_t isolated[1 << MOST_ROWS]

    cdef void start_at(self, int64_t top) noexcept nogil
    cdef void move_down(self, int64_t row) noexcept nogil
    cdef void find_patches(self) noexcept nogil
    cdef void find_patches_without(self, int64_t absent) noexcept nogil
