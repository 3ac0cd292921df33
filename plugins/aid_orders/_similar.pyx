# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Finding the nodes that resemble each node most.

Let B be the adjacency matrix with OWN_SHARE on its diagonal, so that a node is partly its own
neighbour, and let weight(w) = 1 / sqrt(sum of row w), so that a neighbour of many counts for less
(as in Adamic and Adar 2003, "Friends and neighbors on the Web", Social Networks 25). Then

    shared(u, v)     = sum over w of B[u, w] * weight(w) * B[w, v]
    similarity(u, v) = shared(u, v) / sqrt(shared(u, u) * shared(v, v)),

which is the cosine of rows u and v. For u != v the terms w = u and w = v occur only if the two are
linked, and add up to OWN_SHARE * (weight(u) + weight(v)). Every other term is a path u - w - v. So
one pass over the paths of two steps from u gives all of u's similarities that are not zero.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t
from libc.stdlib cimport llabs

cdef enum:
    KEPT = 32
    # Through a hub, only this many paths are followed: those to the nodes nearest in number.
    # Refinement numbers alike nodes together, so these are the likeliest to be kept anyway.
    MOST_PATHS = 256

cdef double OWN_SHARE = 0.75


cdef struct Match:
    float similarity
    int32_t node


cdef class Similarity:
    """The links are as for `Refinement`, sorted and without loops. The caller has checked them."""

    cdef const int64_t[::1] offsets
    cdef const int32_t[::1] neighbours
    cdef double[::1] weights, scales, shared
    cdef int32_t[::1] reached
    cdef Py_ssize_t reached_count

    def __init__(self, offsets, neighbours):
        degrees = np.diff(offsets)
        owners, weights = np.repeat(np.arange(len(degrees)), degrees), 1 / np.sqrt(degrees + OWN_SHARE)
        # shared(u, u): the term w = u, and one for each neighbour.
        own = OWN_SHARE * OWN_SHARE * weights + np.bincount(owners, weights[neighbours], len(degrees))
        self.offsets, self.neighbours = offsets, neighbours.astype(np.int32)
        self.weights, self.scales = weights, 1 / np.sqrt(own)
        self.shared, self.reached = np.zeros(len(degrees)), np.empty(len(degrees) + 1, np.int32)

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
                self.add_paths(node)
                for at in range(self.keep_best(node, best)):
                    similar[node - first, at] = best[at].node
                    similarities[node - first, at] = best[at].similarity
        return result

    cdef void add_paths(self, int32_t node) noexcept nogil:
        """Add up what `node` shares with each node within two steps."""
        cdef int64_t at, other, start, stop
        cdef int32_t middle
        cdef double weight
        for at in range(self.offsets[node], self.offsets[node + 1]):
            middle = self.neighbours[at]
            weight = self.weights[middle]
            add_shared(self, middle, OWN_SHARE * (self.weights[node] + weight))
            start, stop = self.offsets[middle], self.offsets[middle + 1]
            if stop - start > MOST_PATHS:
                start = min(max(self.find(node, start, stop) - MOST_PATHS // 2, start), stop - MOST_PATHS)
                stop = start + MOST_PATHS
            for other in range(start, stop):
                add_shared(self, self.neighbours[other], weight)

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
        """Sort the best of the nodes reached into `best`, forget the sums, and return their number."""
        cdef Py_ssize_t at, place, count = 0
        cdef Match match
        for at in range(self.reached_count):
            match.node = self.reached[at]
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
        self.reached_count = 0
        return count


cdef inline void add_shared(Similarity search, int32_t other, double weight) noexcept nogil:
    # The node is always written, but counted only the first time, which spares a branch.
    search.reached[search.reached_count] = other
    search.reached_count += search.shared[other] == 0
    search.shared[other] += weight


cdef inline bint is_better(Match first, Match second, int64_t node) noexcept nogil:
    """Of equally similar nodes the nearer number wins, so that many twins form a chain."""
    if first.similarity != second.similarity:
        return first.similarity > second.similarity
    return llabs(first.node - node) < llabs(second.node - node)
