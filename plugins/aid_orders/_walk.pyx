# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Greedy seriation: placing nodes one after another, each next to those that resemble it.

After v(1), ..., v(t) have been placed, an unplaced node u has the score

    score(u, t) = sum over i <= t of decay^(t - i) * similarity(v(i), u),

and the node of greatest score comes next. The sum is never formed anew, because

    score(u, t) = decay * score(u, t - 1) + similarity(v(t), u).

Only nodes with a score are listed, and one whose score has become negligible leaves the list. So a
step costs about (similar nodes per node) * log(NEGLIGIBLE) / log(decay), whatever the graph's size.
With `jitter`, each score is multiplied by a random factor from 1 to 1 + jitter before the choice.
Only sums and products occur, which every processor rounds alike.

Wei, Yu, Lu and Lin (2016), "Speedup graph processing by graph ordering", SIGMOD, order nodes in this
way, with a window of fixed length in place of the decay.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t

cdef double NEGLIGIBLE = 1.0 / 1024  # as a share of the winning score

cdef enum:
    PLACED = 1
    WAITING = 2


cdef inline double uniform(uint64_t *state) noexcept nogil:
    """The next number from 0 to 1 of a linear congruential generator, from its good high bits."""
    state[0] = state[0] * 6364136223846793005ULL + 1442695040888963407ULL
    return <int64_t> (state[0] >> 11) * (1.0 / 9007199254740992.0)


cdef class Walk:
    """One order. `similar[u]` lists the nodes most similar to u, up to the first -1."""

    cdef const int32_t[:, ::1] similar
    cdef const float[:, ::1] similarities
    cdef const int64_t[::1] starts
    cdef double decay, jitter
    cdef uint64_t random
    cdef uint8_t[::1] state
    # The nodes that have a score, and each node's place among them or -1.
    cdef int32_t[::1] listed, place
    cdef double[::1] scores
    # The nodes whose score became negligible, latest last: where to go on from a dead end.
    cdef int32_t[::1] waiting
    cdef Py_ssize_t listed_count, waiting_count, next_start

    def __init__(self, similar, similarities, starts, double decay, double jitter, uint64_t seed):
        size = len(starts)
        if similar.shape != similarities.shape or len(similar) != size:
            raise ValueError("the similarities do not fit the nodes")
        if similar.max(initial=-1) >= size or (np.bincount(starts, minlength=size) != 1).any():
            raise ValueError("a similar node or a start is no node")
        self.similar, self.similarities, self.starts = similar, similarities, starts
        self.decay, self.jitter, self.random = decay, jitter, seed
        self.state = np.zeros(size, np.uint8)
        self.listed, self.waiting = np.empty(size, np.int32), np.empty(size, np.int32)
        self.place, self.scores = np.full(size, -1, np.int32), np.empty(size)

    def order(self):
        """The nodes as they are placed. A walk gives one order."""
        result = np.empty(self.starts.shape[0], np.int64)
        cdef int64_t[::1] order = result
        cdef Py_ssize_t step
        cdef int32_t node
        if order.shape[0] and self.state[self.starts[0]] & PLACED:
            raise ValueError("this walk is over")
        with nogil:
            for step in range(order.shape[0]):
                node = self.take_best() if self.listed_count else self.fresh_start()
                order[step] = node
                self.state[node] |= PLACED
                self.add_similarities(node)
        return result

    cdef void add_similarities(self, int32_t node) noexcept nogil:
        cdef Py_ssize_t at
        cdef int32_t other
        for at in range(self.similar.shape[1]):
            other = self.similar[node, at]
            if other < 0:
                break
            if self.state[other] & PLACED:
                continue
            if self.place[other] < 0:
                self.place[other] = self.listed_count
                self.listed[self.listed_count], self.scores[self.listed_count] = other, 0
                self.listed_count += 1
            self.scores[self.place[other]] += self.similarities[node, at]

    cdef int32_t take_best(self) noexcept nogil:
        """Take the node of greatest jittered score out of the list, and let the others decay."""
        cdef Py_ssize_t at, best = 0
        cdef double jittered, greatest = 0
        for at in range(self.listed_count):
            # A score that would lose even with the greatest factor needs no random number.
            if self.scores[at] * (1 + self.jitter) > greatest:
                jittered = self.scores[at] * (1 + self.jitter * uniform(&self.random))
                if jittered > greatest:
                    best, greatest = at, jittered
        cdef int32_t node = self.unlist(best)
        for at in reversed(range(self.listed_count)):
            self.scores[at] *= self.decay
            if self.scores[at] < NEGLIGIBLE * greatest or self.scores[at] < 1e-100:
                self.set_aside(self.unlist(at))
        return node

    cdef int32_t unlist(self, Py_ssize_t at) noexcept nogil:
        cdef int32_t node = self.listed[at]
        self.listed_count -= 1
        self.listed[at] = self.listed[self.listed_count]
        self.scores[at] = self.scores[self.listed_count]
        self.place[self.listed[at]] = at
        self.place[node] = -1
        return node

    cdef void set_aside(self, int32_t node) noexcept nogil:
        if not self.state[node] & WAITING:
            self.state[node] |= WAITING
            self.waiting[self.waiting_count] = node
            self.waiting_count += 1

    cdef int32_t fresh_start(self) noexcept nogil:
        while self.waiting_count:
            self.waiting_count -= 1
            if not self.state[self.waiting[self.waiting_count]] & PLACED:
                return self.waiting[self.waiting_count]
        while self.state[self.starts[self.next_start]] & PLACED:
            self.next_start += 1
        return self.starts[self.next_start]
