# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Finding the nodes that resemble each node most.

Two nodes are similar by the neighbours that they share, where a neighbour of many counts for less
and a node is partly its own neighbour. The sum is divided by the geometric mean of what each has in
common with itself, which makes it a cosine.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t
from libc.stdlib cimport llabs

cdef enum:
    KEPT = 32
    # Through a hub, a node meets only this many of its other neighbours: those nearest in number.
    # Refinement numbers alike nodes together, so these are the likeliest to be kept anyway.
    MOST_MET = 256

cdef double OWN_SHARE = 0.75


cdef struct Match:
    float similarity
    int32_t node


cdef class Similarity:
    """The links are as for `Refinement`, sorted and without loops. The caller has checked them."""

    cdef const int64_t[::1] offsets
    cdef const int32_t[::1] neighbours
    cdef double[::1] weights, scales, shared
    cdef int32_t[::1] met
    cdef Py_ssize_t met_count

    def __init__(self, offsets, neighbours):
        degrees = np.diff(offsets)
        owners, weights = np.repeat(np.arange(len(degrees)), degrees), 1 / np.sqrt(degrees + OWN_SHARE)
        own = OWN_SHARE * OWN_SHARE * weights + np.bincount(owners, weights[neighbours], len(degrees))
        self.offsets, self.neighbours = offsets, neighbours.astype(np.int32)
        self.weights, self.scales = weights, 1 / np.sqrt(own)
        self.shared, self.met = np.zeros(len(degrees)), np.empty(len(degrees) + 1, np.int32)

    def most_similar(self, Py_ssize_t first, Py_ssize_t stop):
        """For a run of nodes: the most similar ones, padded with -1, and their similarities."""
        if not 0 <= first <= stop <= self.shared.shape[0]:
            raise IndexError("there are no such nodes")
        result = np.full((stop - first, KEPT), -1, np.int32), np.zeros((stop - first, KEPT), np.float32)
        cdef int32_t[:, ::1] similar = result[0]
        cdef float[:, ::1] similarities = result[1]
        cdef Match best[KEPT + 1]
        cdef Py_ssize_t node, at
        with nogil:
            for node in range(first, stop):
                self.meet_others(node)
                for at in range(self.keep_best(node, best)):
                    similar[node - first, at] = best[at].node
                    similarities[node - first, at] = best[at].similarity
        return result

    cdef void meet_others(self, int32_t node) noexcept nogil:
        """Add up what `node` shares with each node within two steps."""
        cdef int64_t at, other, start, stop
        cdef int32_t middle
        cdef double weight
        for at in range(self.offsets[node], self.offsets[node + 1]):
            middle = self.neighbours[at]
            weight = self.weights[middle]
            meet(self, middle, OWN_SHARE * (self.weights[node] + weight))
            start, stop = self.offsets[middle], self.offsets[middle + 1]
            if stop - start > MOST_MET:
                start = min(max(self.find(node, start, stop) - MOST_MET // 2, start), stop - MOST_MET)
                stop = start + MOST_MET
            for other in range(start, stop):
                meet(self, self.neighbours[other], weight)

    cdef int64_t find(self, int32_t node, int64_t start, int64_t stop) noexcept nogil:
        cdef int64_t middle
        while start < stop:
            middle = (start + stop) // 2
            if self.neighbours[middle] < node:
                start = middle + 1
            else:
                stop = middle
        return start

    cdef Py_ssize_t keep_best(self, int32_t node, Match *best) noexcept nogil:
        """Sort the best of the nodes met into `best`, forget the sums, and return their number."""
        cdef Py_ssize_t at, place, count = 0
        cdef Match match
        for at in range(self.met_count):
            match.node = self.met[at]
            match.similarity = self.shared[match.node] * self.scales[match.node] * self.scales[node]
            self.shared[match.node] = 0
            if match.node == node:
                continue
            place = count
            while place and is_better(match, best[place - 1], node):
                best[place] = best[place - 1]
                place -= 1
            best[place] = match
            count = min(count + 1, KEPT)
        self.met_count = 0
        return count


cdef inline void meet(Similarity search, int32_t other, double weight) noexcept nogil:
    search.met[search.met_count] = other
    search.met_count += search.shared[other] == 0
    search.shared[other] += weight


cdef inline bint is_better(Match first, Match second, int64_t node) noexcept nogil:
    """Of equally similar nodes the nearer number wins, so that many twins form a chain."""
    if first.similarity != second.similarity:
        return first.similarity > second.similarity
    return llabs(first.node - node) < llabs(second.node - node)
