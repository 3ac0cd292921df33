# cython: boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Linear rules: write an outcome as a weighted sum of columns, modulo the size of the alphabet.

No search of sets finds an exclusive or of many inputs, since every smaller set looks like noise.
Elimination does. Modulo 4 or 6 one cannot divide, so pivots are combined by Euclid's algorithm, as
for the Hermite normal form of the lattice that the columns and the multiples of the modulus span
(Domich, Kannan and Trotter 1987, Mathematics of Operations Research 12, 50-59).

Each vector carries the weights that make it from the columns, after its own entries.
"""

import numpy as np

from libc.stdint cimport uint8_t, uint16_t
from libc.string cimport memset


cdef extern from * nogil:
    """
    /* vector = (vector + factor * pivot) % modulus. A division would keep the loop from using
     * vectors, so it estimates the quotient as Barrett did. The estimate is at most 1 too small. */
    static inline void add_multiple(uint16_t *__restrict vector, const uint16_t *__restrict pivot,
                                    ptrdiff_t size, uint16_t factor, uint16_t modulus) {
        volatile uint16_t narrow = (uint16_t) (65536 / modulus);  /* or GCC widens the product */
        uint16_t inverse = narrow;
        for (ptrdiff_t at = 0; at < size; at++) {
            uint16_t total = (uint16_t) (vector[at] + factor * pivot[at]);
            uint16_t quotient = (uint16_t) (((uint32_t) total * inverse) >> 16);
            int16_t rest = (int16_t) (total - modulus * quotient);
            vector[at] = rest >= (int16_t) modulus ? rest - modulus : rest;
        }
    }
    """
    void add_multiple(
        uint16_t* vector, const uint16_t* pivot, Py_ssize_t size, uint16_t factor, uint16_t modulus
    )


def linear_weights(const uint8_t[:, ::1] columns, const uint8_t[:, ::1] outcomes, int modulus):
    """For each row of `outcomes`, a weight for each column, or None if no weights fit.

    Of several solutions, it gives one that uses the earliest columns.
    """
    cdef Py_ssize_t count = columns.shape[0], rows = columns.shape[1], at, column
    if outcomes.shape[1] != rows or not 2 <= modulus <= 256:
        raise ValueError("the columns and outcomes need one length, and a modulus of 2 to 256")
    # Vector r of the basis starts with r zeros. At first it is the modulus, at r alone.
    cdef uint16_t[:, ::1] basis = np.zeros((rows, rows + count), np.uint16)
    cdef uint16_t[::1] scratch = np.empty(rows + count + 1, np.uint16)
    cdef uint16_t* vector = &scratch[0]
    with nogil:
        for at in range(rows):
            basis[at, at] = modulus
        for column in range(count):
            load(vector, columns, column, rows + count, modulus)
            vector[rows + column] = 1
            for at in range(rows):
                # Weights past this column are still zero everywhere.
                absorb(&basis[at, at], vector + at, rows + column + 1 - at, modulus)

    found = []
    for column in range(outcomes.shape[0]):
        load(vector, outcomes, column, rows + count, modulus)
        for at in range(rows):
            if vector[at] % basis[at, at]:
                found.append(None)
                break
            subtract(vector + at, &basis[at, at], rows + count - at, modulus)
        else:
            # Now outcome + weights . columns = 0, so the solution is their negative.
            found.append([(modulus - vector[rows + at]) % modulus for at in range(count)])
    return found


cdef void load(
    uint16_t* vector, const uint8_t[:, ::1] source, Py_ssize_t which, Py_ssize_t size, int modulus
) noexcept nogil:
    cdef Py_ssize_t at
    memset(vector, 0, size * sizeof(uint16_t))
    for at in range(source.shape[1]):
        vector[at] = source[which, at] % modulus


cdef void absorb(uint16_t* pivot, uint16_t* vector, Py_ssize_t size, int modulus) noexcept nogil:
    """Leave the greatest common divisor of the two first entries in `pivot`, and 0 in `vector`."""
    cdef Py_ssize_t at
    while vector[0]:
        subtract(vector, pivot, size, modulus)
        if vector[0]:
            for at in range(size):
                pivot[at], vector[at] = vector[at], pivot[at]


cdef inline void subtract(
    uint16_t* vector, const uint16_t* pivot, Py_ssize_t size, uint16_t modulus
) noexcept nogil:
    """Subtract `pivot` as often as its first entry goes into that of `vector`."""
    if vector[0] >= pivot[0]:
        add_multiple(vector, pivot, size, modulus - vector[0] // pivot[0], modulus)
