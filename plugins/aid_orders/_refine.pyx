# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Numbering nodes by colour refinement, so that the numbers owe nothing to the labels.

The nodes stand in a row, cut into cells of one colour: an ordered partition. A cell is split
whenever its nodes differ in their links to some cell. Every choice goes by places in the row, never
by a node's own number, except where no cell can be split: then one node gets a cell of its own.

This is the first branch of the search in McKay and Piperno (2014), "Practical graph isomorphism,
II", Journal of Symbolic Computation 60. Without the other branches the numbering is canonical only
where the nodes of an unsplittable cell are truly interchangeable.
"""

import numpy as np

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint8_t, uint64_t
from libc.stdlib cimport qsort

cdef enum:
    STEPS_PER_CHECK = 1 << 24  # milliseconds of work between two looks for Ctrl-C


# A node, its cell, and the sum of the hashes of its links to the cell that splits the others.
cdef struct Touch:
    int64_t cell
    uint64_t links
    int64_t node


cdef int by_cell_and_links(const void *first, const void *second) noexcept nogil:
    cdef const Touch *a = <const Touch *> first
    cdef const Touch *b = <const Touch *> second
    if a.cell != b.cell:
        return -1 if a.cell < b.cell else 1
    if a.links != b.links:
        return -1 if a.links < b.links else 1
    return (a.node > b.node) - (a.node < b.node)


cdef class Refinement:
    """A cell is named by the place where it starts.

    Node u's neighbours are ``neighbours[offsets[u]:offsets[u + 1]]``. `hashes` has an odd hash of
    each link's kind. `row` holds the nodes sorted by their first colours, and `cells` each node's
    cell. The caller has checked all of them.
    """

    cdef const int64_t[::1] offsets, neighbours
    cdef const uint64_t[::1] hashes
    cdef int64_t[::1] row, place, cell_of, size_of, pending, touch_of
    cdef uint8_t[::1] is_pending
    cdef int64_t[:, ::1] touch_memory
    cdef Touch *touches
    cdef Py_ssize_t pending_count

    def __init__(self, offsets, neighbours, hashes, row, cells):
        size = len(row)
        self.offsets, self.neighbours, self.hashes = offsets, neighbours, hashes
        self.row, self.place, self.cell_of = np.array(row), np.argsort(row), np.array(cells)
        self.size_of = np.bincount(cells, minlength=size)
        self.pending, self.is_pending = np.empty(size, np.int64), np.zeros(size, np.uint8)
        self.touch_of = np.full(size, -1, np.int64)
        self.touch_memory = np.empty((size + 1, 3), np.int64)
        self.touches = <Touch *> &self.touch_memory[0, 0]

    def numbering(self):
        """The nodes in order, once each has a cell of its own."""
        cdef int64_t cell
        with nogil:
            for cell in range(self.row.shape[0]):
                if self.size_of[cell]:
                    self.schedule(cell)
            self.refine()
            for cell in range(self.row.shape[0]):
                while self.size_of[cell] > 1:
                    self.touches[0] = Touch(cell, 1, self.row[cell + self.size_of[cell] - 1])
                    self.split(self.touches, 1)
                    self.refine()
        return np.array(self.row)

    cdef void schedule(self, int64_t cell) noexcept nogil:
        if not self.is_pending[cell]:
            self.is_pending[cell] = True
            self.pending[self.pending_count] = cell
            self.pending_count += 1

    cdef void refine(self) noexcept nogil:
        cdef Py_ssize_t count, first, at
        cdef int64_t cell
        while self.pending_count:
            self.pending_count -= 1
            cell = self.pending[self.pending_count]
            self.is_pending[cell] = False
            count, first = self.touch_neighbours(cell), 0
            qsort(self.touches, count, sizeof(Touch), by_cell_and_links)
            for at in range(count):
                self.touch_of[self.touches[at].node] = -1
                if at + 1 == count or self.touches[at + 1].cell != self.touches[first].cell:
                    self.split(self.touches + first, at + 1 - first)
                    first = at + 1

    cdef Py_ssize_t touch_neighbours(self, int64_t cell) noexcept nogil:
        """List the nodes that have links to a cell and could still be told apart by them."""
        cdef Py_ssize_t count = 0
        cdef int64_t place, at, node
        for place in range(cell, cell + self.size_of[cell]):
            for at in range(self.offsets[self.row[place]], self.offsets[self.row[place] + 1]):
                node = self.neighbours[at]
                if self.size_of[self.cell_of[node]] == 1:
                    continue
                if self.touch_of[node] < 0:
                    self.touch_of[node] = count
                    self.touches[count] = Touch(self.cell_of[node], 0, node)
                    count += 1
                self.touches[self.touch_of[node]].links += self.hashes[at]
        return count

    cdef void split(self, const Touch *touches, Py_ssize_t count) noexcept nogil:
        """Move the touched nodes to the end of their cell, into a new cell for each sum of links."""
        cdef int64_t cell = touches[0].cell, end = cell + self.size_of[cell]
        cdef int64_t at, place, part = cell, largest = cell
        self.size_of[cell] -= count
        for at in range(count):
            place = end - count + at
            if at == 0 or touches[at].links != touches[at - 1].links:
                part = place
            self.move(touches[at].node, place)
            self.cell_of[touches[at].node] = part
            self.size_of[part] += 1
            if self.size_of[part] > self.size_of[largest]:
                largest = part
        # Links to the largest part follow from those to the others and to the whole, unless the
        # whole is still pending. With it left out, a node is scheduled again only in a cell of at
        # most half the size, so the work is O(links * log(nodes)) sorted steps (Hopcroft's rule).
        if self.is_pending[cell]:
            largest = cell
        part = cell
        while part < end:
            if part != largest:
                self.schedule(part)
            part += self.size_of[part]

    cdef void move(self, int64_t node, int64_t place) noexcept nogil:
        cdef int64_t other = self.row[place]
        self.row[self.place[node]], self.place[other] = other, self.place[node]
        self.row[place], self.place[node] = node, place


def triangles_and_components(const int64_t[::1] offsets, const int64_t[::1] neighbours):
    """How many triangles each node is in, and how many nodes its component has.

    Refinement alone cannot tell a ring of six from two triangles, and these two counts can.
    """
    cdef Py_ssize_t size = offsets.shape[0] - 1
    cdef int64_t[::1] triangles = np.zeros(size, np.int64), seen_by = np.full(size, -1, np.int64)
    cdef int64_t[::1] parent = np.arange(size, dtype=np.int64)
    # Each link is kept at its end of lower degree. A node that keeps k links has k neighbours of
    # degree k or more, so k <= sqrt(2 * links), and each triangle is met once, from its lowest node.
    cdef int64_t[::1] higher = np.empty(neighbours.shape[0], np.int64)
    cdef int64_t[::1] starts = np.zeros(size + 1, np.int64)
    cdef int64_t u, v, w, at, next_at, degree_u, degree_v, count = 0, steps = 0
    with nogil:
        for u in range(size):
            for at in range(offsets[u], offsets[u + 1]):
                v = neighbours[at]
                degree_u, degree_v = offsets[u + 1] - offsets[u], offsets[v + 1] - offsets[v]
                if degree_u < degree_v or (degree_u == degree_v and u < v):
                    higher[count] = v
                    count += 1
                    w = root_of(&parent[0], v)
                    parent[root_of(&parent[0], u)] = w
            starts[u + 1] = count
        for u in range(size):
            for at in range(starts[u], starts[u + 1]):
                seen_by[higher[at]] = u
            for at in range(starts[u], starts[u + 1]):
                v = higher[at]
                steps += starts[v + 1] - starts[v]
                for next_at in range(starts[v], starts[v + 1]):
                    w = higher[next_at]
                    if seen_by[w] == u:
                        triangles[u] += 1
                        triangles[v] += 1
                        triangles[w] += 1
            w = root_of(&parent[0], u)
            parent[u] = w
            if steps > STEPS_PER_CHECK:
                steps = 0
                with gil:
                    PyErr_CheckSignals()
    roots = np.asarray(parent)
    return np.asarray(triangles), np.bincount(roots)[roots]


cdef inline int64_t root_of(int64_t *parent, int64_t node) noexcept nogil:
    while parent[node] != node:
        parent[node] = parent[parent[node]]
        node = parent[node]
    return node
