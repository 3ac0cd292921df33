# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""The tree of context-tree weighting, whose code length depends on its counts alone.

A context s predicts by its own counts with the probability E(s), or hands over to its longer
contexts. Its weighted probability is W(s) = E(s) / 2 + (the product of their W) / 2, and at the
full depth W = E. The code length is -log2 W of the empty context.

Along a chain of k contexts that each have one longer context, the counts and so E stay the same.
Applying the rule k times gives W = (1 - 2^-k) E + 2^-k (the product below the chain).

An event is an integer. From the top, it holds which binary decision was made, the cells of the
context from nearest to farthest, and in the lowest bit the outcome. The tree branches on those
bits and stores only the nodes that have two children, so its size does not grow with its depth.
"""

cimport cython
from libc.math cimport M_LN2, M_PI, exp2, fabs, lgamma, log, log2
from libc.stdlib cimport free, realloc

cdef enum:
    LEAF = -1
    NONE = -1
    TABULATED = 4096
    NEGLIGIBLE_BITS = 60  # a term this much less probable is lost in rounding

cdef double log_factorial[TABULATED]
cdef double log_half_factorial[TABULATED]
cdef double stopping_bits[65]


class TreeFullError(Exception):
    """The tree has reached its limit of nodes."""


cdef void fill_tables() noexcept:
    cdef int n
    for n in range(TABULATED):
        log_factorial[n] = lgamma(n + 1.0) / M_LN2
        log_half_factorial[n] = (lgamma(n + 0.5) - lgamma(0.5)) / M_LN2
    for n in range(1, 65):
        stopping_bits[n] = -log2(1 - exp2(-n))


fill_tables()


cdef inline double stirling(double x) noexcept nogil:
    """log2 of gamma(x), exact to rounding beyond the tables, and quicker than lgamma."""
    return ((x - 0.5) * log(x) - x + 0.5 * log(2 * M_PI) + 1 / (12 * x)) / M_LN2


cdef inline double half_factorial_bits(uint32_t n) noexcept nogil:
    return log_half_factorial[n] if n < TABULATED else stirling(n + 0.5) - 0.5 * log2(M_PI)


cdef inline double memoryless_bits(uint32_t zeros, uint32_t ones) noexcept nogil:
    """The Krichevsky-Trofimov code, which gives a one the chance (ones + 1/2) / (both + 1).

    In any order those multiply to E = H(zeros) H(ones) / both!, where H(n) = 1/2 3/2 ... (n - 1/2).
    """
    cdef uint32_t both = zeros + ones
    cdef double total = log_factorial[both] if both < TABULATED else stirling(both + 1.0)
    return total - (half_factorial_bits(zeros) + half_factorial_bits(ones))


cdef inline double either_bits(double first, double second) noexcept nogil:
    """-log2 of the sum of two probabilities that are given in bits."""
    cdef double gap = fabs(first - second), least = first if first < second else second
    return least if gap > NEGLIGIBLE_BITS else least - log2(1 + exp2(-gap))


cdef inline int highest_bit(uint64_t value) noexcept nogil:
    cdef int bit = 0, step = 32
    while step:
        if value >> (bit + step):
            bit += step
        step >>= 1
    return bit


cdef void* resized(void* memory, size_t size) except NULL nogil:
    cdef void* larger = realloc(memory, size)
    if larger == NULL:
        with gil:
            raise MemoryError
    return larger


@cython.final
cdef class ContextTree:
    """Counts of events with `depth` cells of `cell_bits` bits each, in at most `limit` nodes."""

    def __cinit__(self, int depth, int cell_bits, int32_t limit):
        cdef int bit
        self.limit, self.root = limit, NONE
        for bit in range(64):
            # Decisions share no counts, so their bits lie at level 0, above all weighting.
            self.levels[bit] = max(0, depth - bit // max(cell_bits, 1))

    def __dealloc__(self):
        free(self.nodes)
        free(self.journal)

    cdef int count(self, uint64_t event, int64_t times) except -1 nogil:
        """Add an event so many times, or with a negative number take it back."""
        cdef uint64_t key = event >> 1
        cdef int outcome = event & 1, side = 0
        cdef int32_t parent = NONE, at = self.root, leaf, fork
        cdef Node* node
        while at != NONE:
            node = &self.nodes[at]
            if not node.stale:
                if at < self.marked_size:
                    self.save(at)
                node.stale = True
            if (node.key ^ key) >> (node.split + 1):
                break
            node.counts[outcome] += times
            if node.split == LEAF:
                return 0
            parent, side = at, (key >> node.split) & 1
            at = node.children[side]

        # The context is new: its leaf forks off above the node that it does not match.
        fork = leaf = self.new_node(key, LEAF)
        self.nodes[leaf].counts[outcome] = times
        if at != NONE:
            fork = self.new_node(key, highest_bit(self.nodes[at].key ^ key))
            node = &self.nodes[fork]
            node.counts[0], node.counts[1] = self.nodes[at].counts[0], self.nodes[at].counts[1]
            node.counts[outcome] += times
            node.children[(key >> node.split) & 1] = leaf
            node.children[~(key >> node.split) & 1] = at
        if parent == NONE:
            self.root = fork
        else:
            self.nodes[parent].children[side] = fork
        return 0

    cdef double bits(self) noexcept nogil:
        """The code length of all the events."""
        return 0.0 if self.root == NONE else self.node_bits(self.root, 0)

    cdef void mark(self) noexcept nogil:
        """Remember the present state for `roll_back`."""
        self.bits()
        self.marked_size, self.marked_root = self.size, self.root

    cdef void roll_back(self) noexcept nogil:
        while self.saved:
            self.saved -= 1
            self.nodes[self.journal[self.saved].index] = self.journal[self.saved].node
        self.size, self.root, self.marked_size = self.marked_size, self.marked_root, 0

    cdef int32_t new_node(self, uint64_t key, int split) except -1 nogil:
        cdef int32_t capacity
        if self.size == self.capacity:
            if self.size >= self.limit:
                with gil:
                    raise TreeFullError
            capacity = min(2 * self.size + 1024, self.limit)
            self.nodes = <Node*> resized(self.nodes, capacity * sizeof(Node))
            self.capacity = capacity
        cdef Node* node = &self.nodes[self.size]
        node.key, node.split, node.stale = key, split, True
        node.counts[0] = node.counts[1] = 0
        self.size += 1
        return self.size - 1

    cdef int save(self, int32_t index) except -1 nogil:
        if self.saved == self.journal_capacity:
            self.journal = <Saved*> resized(self.journal, (2 * self.saved + 1024) * sizeof(Saved))
            self.journal_capacity = 2 * self.saved + 1024
        self.journal[self.saved].index = index
        self.journal[self.saved].node = self.nodes[index]
        self.saved += 1
        return 0

    cdef double node_bits(self, int32_t index, int level_above) noexcept nogil:
        """A node's bits, computed from the counts if they changed, so that nothing drifts."""
        cdef Node* node = &self.nodes[index]
        cdef Node* child
        cdef int level, levels, side
        cdef double below = 0
        if not node.stale:
            return node.bits
        node.stale = False
        if node.split == LEAF:
            node.bits = memoryless_bits(node.counts[0], node.counts[1])
            return node.bits
        level = self.levels[node.split]
        for side in range(2):
            child = &self.nodes[node.children[side]]
            below += self.node_bits(node.children[side], level) if child.stale else child.bits
        # The node stands for a chain of this many contexts.
        levels = level - level_above
        node.bits = below
        if levels:
            node.bits = either_bits(
                memoryless_bits(node.counts[0], node.counts[1]) + stopping_bits[levels],
                below + levels,
            )
        return node.bits
