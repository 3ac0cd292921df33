# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy


cdef extern from "aid_bdm/counting/_dense.h" nogil:
    ctypedef struct Cells "aid_Cells":
        const char *data
        Py_ssize_t row_bytes
        int cell_bytes
        uint64_t seen

    void prefetch "aid_prefetch"(const void *address) noexcept
    void row_codes "aid_row_codes"(
        Cells *cells, int64_t top, int64_t left, int side, int64_t shift, int count, uint32_t *codes
    ) noexcept


cdef class StringCounts:
    cdef void look_up(
        self, const uint64_t *codes, int size, int32_t *counts, double *weights
    ) noexcept nogil


cdef Cells cells_of(array) except *


cdef inline uint64_t bits_at(const uint8_t *packed, int64_t first, int bits) noexcept nogil:
    """Up to 57 bits of a packed string, which has 8 spare bytes at its end."""
    cdef uint64_t word
    memcpy(&word, packed + (first >> 3), 8)
    return (word >> (first & 7)) & ((1ULL << bits) - 1)
