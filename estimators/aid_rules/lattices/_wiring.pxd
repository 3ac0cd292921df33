from libc.stdint cimport int32_t, int64_t, uint8_t

cdef enum:
    # The kinds of terms, and the borders other than a fixed symbol. See wiring.py.
    SHIFT = 0
    SCALE = 1
    ROW = 2
    COLUMN = 3
    WRAPPED = -1
    OPEN = -2

cdef enum:
    # What `source` gives in place of a cell.
    NO_CELL = -1  # the term reads a position, or a fixed border
    UNOBSERVED = -2  # it reads before the start or past an open border, so its reader is a start


cdef struct Term:
    int64_t kind, back, up, left, divisor, only, weight


cdef struct Place:
    Py_ssize_t time, row, column


cdef class Wiring:
    cdef readonly Py_ssize_t times, rows, columns, size, count
    cdef readonly int border, modulus
    cdef const int64_t[::1] ages
    cdef const int64_t[:, ::1] held_terms
    cdef const Term* terms

    cdef Py_ssize_t source(self, const Term* term, Place place) noexcept nogil
    cdef int64_t value(self, const Term* term, Place place, const uint8_t* cells) noexcept nogil
    cdef void add_row(
        self, const Term* term, Place place, const uint8_t* cells, int32_t* row
    ) noexcept nogil
    cdef void fill_row(self, Py_ssize_t line, const uint8_t* cells, int32_t* row) noexcept nogil


cdef inline Place place_of(Py_ssize_t cell, Py_ssize_t rows, Py_ssize_t columns) noexcept nogil:
    cdef size_t line = <size_t> cell // <size_t> columns, time = line // <size_t> rows
    return Place(time, line - time * rows, cell - line * columns)


cdef inline int32_t reading(const Term* term, int32_t symbol) noexcept nogil:
    """What a term makes of a cell: its symbol, or whether it is the one symbol that it counts."""
    return symbol if term.only < 0 else symbol == term.only
