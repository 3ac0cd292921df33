from libc.stdint cimport int64_t, uint8_t, uint32_t

cdef enum:
    WORDS = 32
    PLANE_BYTES = 4 * WORDS
    LANES = 32 * WORDS
    FIRST_NODE = 2  # after the registers that hold 0 and 1


cdef class Machine:
    cdef const int64_t[:, ::1] gates
    cdef const int64_t[::1] outputs, operands
    cdef const uint8_t[::1] tables
    cdef uint32_t[:, ::1] registers, following
    cdef int64_t nodes, unchecked_gates

    cdef check_wires(self)
    cdef void look_up(self, int64_t place, int64_t start, uint32_t *result) noexcept nogil
    cdef int run_gates(self, const int64_t *chosen, int64_t count) except -1 nogil
    cdef int evaluate(self) except -1 nogil
    cdef int step(self) except -1 nogil
    cdef load(self, const uint32_t[:, ::1] planes)
    cdef void keep_least(
        self, uint32_t *least, const uint32_t *marked, uint32_t *differs
    ) noexcept nogil
    cdef void mark(
        self, uint32_t *least, uint32_t *marked, const uint32_t *searching
    ) noexcept nogil
