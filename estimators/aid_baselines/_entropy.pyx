# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""The entropy of each of many equally long rows of symbols."""

import numpy as np

from libc.math cimport M_LN2, log1p
from libc.stdint cimport int64_t, uint8_t, uint16_t, uint32_t

ctypedef fused Symbol:
    uint8_t
    uint16_t
    uint32_t


def row_entropies(const Symbol[:, ::1] rows, Py_ssize_t symbols):
    """For each row of n cells, the sum over its symbols of count log2(n / count).

    That term depends on the count alone, so each is worked out once for all the rows.
    """
    cdef Py_ssize_t row, at, length = rows.shape[1]
    cdef int64_t[::1] counts = np.zeros(symbols, np.int64)
    cdef double[::1] terms = np.zeros(length + 1)
    cdef int64_t count
    cdef double total
    if np.max(rows, initial=0) >= symbols:
        raise ValueError("a cell lies outside the alphabet")
    result = np.empty(rows.shape[0])
    cdef double[::1] bits = result
    with nogil:
        for row in range(rows.shape[0]):
            for at in range(length):
                counts[rows[row, at]] += 1
            total = 0
            for at in range(symbols):
                count, counts[at] = counts[at], 0
                if terms[count] == 0 and count != 0:
                    terms[count] = count * log1p(<double> (length - count) / count) / M_LN2
                total += terms[count]
            bits[row] = total
    return result
