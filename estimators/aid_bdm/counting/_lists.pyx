# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""Copying a list of small binary arrays into one, for a batch.

NumPy and the buffer protocol each take several times longer over an array than its estimate does.
So this reads the array objects themselves, whose first fields are fixed by NumPy's C interface.
"""

import numpy as np

from cpython.list cimport PyList_GET_ITEM
from cpython.object cimport PyObject
from libc.stdint cimport uint8_t, uint16_t, uint32_t, uint64_t, uintptr_t

from aid_bdm.counting._dense cimport prefetch

cdef extern from *:
    """
    typedef struct {
        PyObject_HEAD
        char *data;
        int ndim;
        Py_ssize_t *shape, *strides;
        PyObject *base, *dtype;
    } ArrayFields;
    """
    ctypedef struct ArrayFields:
        char *data
        int ndim
        Py_ssize_t *shape
        Py_ssize_t *strides
        PyObject *dtype
    PyObject *type_of "(PyObject *)Py_TYPE"(void *item)

ctypedef fused Cell:
    uint8_t
    uint16_t
    uint32_t
    uint64_t

cdef enum:
    AHEAD = 8  # the arrays lie anywhere in memory, so each is fetched this many turns early

cdef object NDARRAY = np.ndarray


def stacked_bits(list arrays not None, size_t start, size_t stop):
    """A run of the arrays as bytes along a new axis, or None unless binary and like the first.

    A slice of the list would cost a visit to each array, to count the new reference.
    """
    first = arrays[0]
    if type(first) is not NDARRAY or not 0 < first.ndim < 3 or not first.size:
        return None
    dtype = first.dtype
    cdef ArrayFields *like = <ArrayFields *><PyObject *>first
    if dtype.kind not in "biu" or not dtype.isnative or like.dtype != <PyObject *>dtype:
        return None
    result = np.empty((min(stop, len(arrays)) - start, *first.shape), np.uint8)
    cdef uint8_t[::1] cells = result.reshape(-1)
    cdef Py_ssize_t width = dtype.itemsize, size = first.size, at
    cdef ArrayFields *array
    cdef uint64_t seen = 0
    for at in range(len(result)):
        if start + at + 2 * AHEAD < len(arrays):
            prefetch(PyList_GET_ITEM(arrays, start + at + 2 * AHEAD))
            fetch(<ArrayFields *>PyList_GET_ITEM(arrays, start + at + AHEAD), size * width)
        elif start + at >= len(arrays):
            return None  # another thread has shortened the list
        array = <ArrayFields *>PyList_GET_ITEM(arrays, start + at)
        if not is_like(array, like, width):
            return None
        if width == 1:
            seen |= copy_cells(array, <uint8_t *>array.data, &cells[at * size])
        elif width == 2:
            seen |= copy_cells(array, <uint16_t *>array.data, &cells[at * size])
        elif width == 4:
            seen |= copy_cells(array, <uint32_t *>array.data, &cells[at * size])
        else:
            seen |= copy_cells(array, <uint64_t *>array.data, &cells[at * size])
        if seen > 1:
            return None
    return result


cdef inline void fetch(ArrayFields *array, Py_ssize_t size) noexcept:
    cdef Py_ssize_t offset
    if type_of(array) == <PyObject *>NDARRAY:
        prefetch(array.shape)
        for offset in range(0, min(size, 512), 64):
            prefetch(array.data + offset)


cdef inline bint is_like(ArrayFields *array, ArrayFields *like, Py_ssize_t width) except -1:
    """Whether this is an aligned array with the shape and type of `like`."""
    if type_of(array) != <PyObject *>NDARRAY or array.ndim != like.ndim:
        return False
    cdef int last = like.ndim - 1
    if array.shape[0] != like.shape[0] or array.shape[last] != like.shape[last]:
        return False
    if (<uintptr_t>array.data | array.strides[0] | array.strides[last]) & (width - 1):
        return False
    return array.dtype == like.dtype or <object>array.dtype == <object>like.dtype


cdef inline uint64_t copy_cells(ArrayFields *array, const Cell *source, uint8_t *cells) noexcept:
    """Copy each cell's low byte. Returns the OR of the whole cells, which shows any above 1."""
    cdef Py_ssize_t width = sizeof(Cell), row, column
    cdef Py_ssize_t rows = array.shape[0] if array.ndim == 2 else 1
    cdef Py_ssize_t columns = array.shape[array.ndim - 1], down = array.strides[0] // width
    cdef Py_ssize_t across = array.strides[array.ndim - 1] // width
    cdef Cell seen = 0
    if across == 1 and (rows == 1 or down == columns):  # one plain loop, which is vectorized
        for column in range(rows * columns):
            seen |= source[column]
            cells[column] = <uint8_t>source[column]
        return seen
    for row in range(rows):
        for column in range(columns):
            seen |= source[row * down + column * across]
            cells[row * columns + column] = <uint8_t>source[row * down + column * across]
    return seen
