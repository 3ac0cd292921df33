# cython: boundscheck=False, wraparound=False, initializedcheck=False
"""The code length of a string that is split by contexts, and by each of many columns in turn."""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.string cimport memset

from aid_rules.counting cimport count_ones


def split_bits(
    const uint64_t[:, :, ::1] markers,
    const int64_t[::1] outcomes,
    Py_ssize_t symbols,
    const int64_t[::1] order,
    const int64_t[::1] stops,
    const double[::1] per_outcome,
    const double[::1] per_total,
):
    """For each column, the bits of the outcomes in all the parts.

    `markers[c, s]` packs the rows in which column c has the symbol s + 1. `order` lists the rows
    context by context, and each context's rows end at one of `stops`. The two tables are those of
    `adaptive_tables`.
    """
    cdef Py_ssize_t columns = markers.shape[0], levels = markers.shape[1], words = markers.shape[2]
    bits_array = np.zeros(columns)
    if not columns or not words:
        return bits_array
    cdef double[::1] bits = bits_array
    cdef uint64_t[:, ::1] masks = np.empty((symbols, words), np.uint64)
    cdef int32_t[::1] totals = np.empty(symbols, np.int32)
    cdef int32_t[:, :, ::1] counts = np.empty((columns, levels, symbols), np.int32)
    cdef Py_ssize_t context, at, row, column, start = 0
    with nogil:
        for context in range(stops.shape[0]):
            # A mask for each outcome holds the rows of this context that have it.
            memset(&masks[0, 0], 0, symbols * words * sizeof(uint64_t))
            memset(&totals[0], 0, symbols * sizeof(int32_t))
            for at in range(start, stops[context]):
                row = order[at]
                masks[outcomes[row], row >> 6] |= <uint64_t> 1 << (row & 63)
                totals[outcomes[row]] += 1
            start = stops[context]
            count_ones(
                &markers[0, 0, 0], columns * levels, &masks[0, 0], symbols, words, &counts[0, 0, 0]
            )
            for column in range(columns):
                bits[column] += _parts_bits(
                    &counts[column, 0, 0], levels, &totals[0], symbols,
                    &per_outcome[0], &per_total[0],
                )
    return bits_array


cdef inline double _parts_bits(
    const int32_t* counts,
    Py_ssize_t levels,
    const int32_t* totals,
    Py_ssize_t symbols,
    const double* per_outcome,
    const double* per_total,
) noexcept nogil:
    """The bits of one context's parts: one for each level that was counted, and the rest."""
    cdef double bits = 0
    cdef Py_ssize_t level, symbol, count, size
    for level in range(levels):
        size = 0
        for symbol in range(symbols):
            count = counts[level * symbols + symbol]
            size += count
            bits -= per_outcome[count]
        bits += per_total[size]
    size = 0
    for symbol in range(symbols):
        count = totals[symbol]
        for level in range(levels):
            count -= counts[level * symbols + symbol]
        size += count
        bits -= per_outcome[count]
    return bits + per_total[size]
