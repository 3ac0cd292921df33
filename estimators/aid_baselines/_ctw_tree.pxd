from libc.stdint cimport int8_t, int32_t, int64_t, uint8_t, uint32_t, uint64_t


cdef struct Node:
    uint64_t key  # of any leaf below, since they all agree above `split`
    double bits  # -log2 of the weighted probability
    uint32_t counts[2]
    int32_t children[2]
    int8_t split  # the bit of the key that tells the children apart, or LEAF
    uint8_t stale


cdef struct Saved:
    int32_t index
    Node node


cdef class ContextTree:
    cdef Node* nodes
    cdef int32_t size, capacity, limit, root
    cdef int levels[64]
    cdef Saved* journal
    cdef int32_t saved, journal_capacity, marked_size, marked_root

    cdef int count(self, uint64_t event, int64_t times) except -1 nogil
    cdef double bits(self) noexcept nogil
    cdef void mark(self) noexcept nogil
    cdef void roll_back(self) noexcept nogil
    cdef int32_t new_node(self, uint64_t key, int split) except -1 nogil
    cdef int save(self, int32_t index) except -1 nogil
    cdef double node_bits(self, int32_t index, int level_above) noexcept nogil
