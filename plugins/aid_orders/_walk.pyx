# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Placing nodes one after another, each next to those that resemble it.

Every placed node pulls on the nodes that are similar to it. Pulls fade with each placement, and the
node of greatest pull comes next. The walk uses only sums and products, which every processor
rounds alike.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t

cdef double FAINT = 1.0 / 1024  # a pull this far below the winning one is set aside

cdef enum:
    PLACED = 1
    WAITING = 2


cdef inline double uniform(uint64_t *state) noexcept nogil:
    """The next number from 0 to 1 of a linear congruential generator, from its good high bits."""
    state[0] = state[0] * 6364136223846793005ULL + 1442695040888963407ULL
    return <int64_t> (state[0] >> 11) * (1.0 / 9007199254740992.0)


cdef class Walk:
    """One order. `similar[u]` lists the nodes that u pulls on, up to the first -1."""

    cdef const int32_t[:, ::1] similar
    cdef const float[:, ::1] similarities
    cdef const int64_t[::1] starts
    cdef double fading, jitter
    cdef uint64_t random
    cdef uint8_t[::1] state
    # The nodes that feel a pull, and each node's place among them or -1.
    cdef int32_t[::1] pulled, place
    cdef double[::1] pulls
    # The nodes whose pull has faded, latest last: where to go on from a dead end.
    cdef int32_t[::1] waiting
    cdef Py_ssize_t pulled_count, waiting_count, next_start

    def __init__(self, similar, similarities, starts, double fading, double jitter, uint64_t seed):
        size = len(starts)
        if similar.shape != similarities.shape or len(similar) != size:
            raise ValueError("the similarities do not fit the nodes")
        if similar.max(initial=-1) >= size or (np.bincount(starts, minlength=size) != 1).any():
            raise ValueError("a similar node or a start is no node")
        self.similar, self.similarities, self.starts = similar, similarities, starts
        self.fading, self.jitter, self.random = fading, jitter, seed
        self.state = np.zeros(size, np.uint8)
        self.pulled, self.waiting = np.empty(size, np.int32), np.empty(size, np.int32)
        self.place, self.pulls = np.full(size, -1, np.int32), np.empty(size)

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
                node = self.most_pulled() if self.pulled_count else self.fresh_start()
                order[step] = node
                self.state[node] |= PLACED
                self.pull_towards(node)
        return result

    cdef void pull_towards(self, int32_t node) noexcept nogil:
        cdef Py_ssize_t at
        cdef int32_t other
        for at in range(self.similar.shape[1]):
            other = self.similar[node, at]
            if other < 0:
                break
            if self.state[other] & PLACED:
                continue
            if self.place[other] < 0:
                self.place[other] = self.pulled_count
                self.pulled[self.pulled_count], self.pulls[self.pulled_count] = other, 0
                self.pulled_count += 1
            self.pulls[self.place[other]] += self.similarities[node, at]

    cdef int32_t most_pulled(self) noexcept nogil:
        """Take the node of greatest jittered pull out of the list, and let the other pulls fade."""
        cdef Py_ssize_t at, best = 0
        cdef double jittered, greatest = 0
        for at in range(self.pulled_count):
            if self.pulls[at] * (1 + self.jitter) > greatest:
                jittered = self.pulls[at] * (1 + self.jitter * uniform(&self.random))
                if jittered > greatest:
                    best, greatest = at, jittered
        cdef int32_t node = self.release(best)
        for at in reversed(range(self.pulled_count)):
            self.pulls[at] *= self.fading
            if self.pulls[at] < FAINT * greatest or self.pulls[at] < 1e-100:
                self.set_aside(self.release(at))
        return node

    cdef int32_t release(self, Py_ssize_t at) noexcept nogil:
        cdef int32_t node = self.pulled[at]
        self.pulled_count -= 1
        self.pulled[at] = self.pulled[self.pulled_count]
        self.pulls[at] = self.pulls[self.pulled_count]
        self.place[self.pulled[at]] = at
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
