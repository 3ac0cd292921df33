"""Counting the outcomes in each context, and turning the counts into bits."""

from libc.stdint cimport int32_t, uint64_t


cdef extern from "aid_rules/counting.h" nogil:
    # counts[c * mask_count + m] becomes the number of rows of mask m in which column c is 1.
    void count_ones "aid_count_ones"(
        const uint64_t* columns,
        Py_ssize_t column_count,
        const uint64_t* masks,
        Py_ssize_t mask_count,
        Py_ssize_t words,
        int32_t* counts,
    )


cdef inline double adaptive_bits(
    const double* per_outcome, const double* per_total, Py_ssize_t zeros, Py_ssize_t ones
) noexcept nogil:
    """The Krichevsky-Trofimov code length of one context, from the tables of `adaptive_tables`."""
    return per_total[zeros + ones] - per_outcome[zeros] - per_outcome[ones]
