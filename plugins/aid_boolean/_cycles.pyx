# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""The cycles of a table of successors, and how many states lead to each.

Following one state at a time through a large table would wait for memory at every step. So many
are followed in turn first, to renumber the states such that most successors lie close ahead.

Each state has one successor, so every walk ends in a cycle: the table is a functional graph. A walk
that meets its own path has closed a new cycle, and one that meets an earlier walk shares that one's
cycle. Every state is walked once, so the time is linear. Three passes do it: `renumber`, `label`
and `find_least`. An entry's two top bits are flags, and the other 30 its number.
"""

import numpy as np

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint32_t

cdef extern from *:
    """
    #if defined(__GNUC__)
    #define prefetch(address) __builtin_prefetch(address)
    #else
    #define prefetch(address) ((void)0)
    #endif
    """
    void prefetch(const void *address) noexcept nogil

cdef uint32_t SEEN = 1U << 31, CYCLIC = 1U << 30, NUMBER = (1U << 30) - 1

cdef enum:
    IN_FLIGHT = 32
    BETWEEN_SIGNALS = 1 << 22

cdef struct Cycle:
    uint32_t least, length, basin


def cycles(uint32_t[::1] successors, int64_t most):
    """A row (least state, length, basin) per cycle, or None if there are more than `most`.

    The table is used up.
    """
    cdef int64_t total, count = successors.shape[0]
    if not 0 < count <= NUMBER or most < 1 or np.max(successors) >= count:
        raise ValueError("a successor lies outside the table")
    cdef uint32_t[::1] links = np.empty(count, np.uint32)
    # Of these two, only the pages that get written take memory.
    cdef uint32_t[::1] path = np.empty(count, np.uint32)
    result = np.empty((min(most, count), 3), np.uint32)
    cdef uint32_t[:, ::1] rows = result
    cdef Cycle *found = <Cycle *>&rows[0, 0]
    with nogil:
        renumber(&successors[0], count, &links[0])
        total = label(&links[0], count, &path[0], found, most)
        if total <= most:
            find_least(&successors[0], &links[0], count, found)
    return result[:total] if total <= most else None


cdef inline int heed_signals(int64_t work) except -1 nogil:
    if work & (BETWEEN_SIGNALS - 1) == 0:
        with gil:
            PyErr_CheckSignals()
    return 0


cdef int renumber(uint32_t *table, int64_t count, uint32_t *links) except -1 nogil:
    """Give each state a place, which replaces its entry, and link it to its successor's place.

    The links from `head` to `tail` are a queue, and still hold the successors themselves.
    """
    cdef int64_t head, tail = 0, start = 0
    cdef uint32_t successor
    for head in range(count):
        while tail - head < IN_FLIGHT and start < count:
            tail = enqueue(table, start, links, tail)
            start += 1
        successor = links[head]
        tail = enqueue(table, successor, links, tail)
        links[head] = table[successor] & NUMBER
        heed_signals(head + 1)
    return 0


cdef inline int64_t enqueue(
    uint32_t *table, int64_t state, uint32_t *links, int64_t tail
) noexcept nogil:
    cdef uint32_t successor = table[state]
    if successor & SEEN:
        return tail
    prefetch(table + successor)
    links[tail], table[state] = successor, SEEN | tail
    return tail + 1


cdef int64_t label(
    uint32_t *links, int64_t count, uint32_t *path, Cycle *found, int64_t most
) except -1 nogil:
    """Replace each link with the number of the cycle that it leads to, and count the cycles.

    A walk labels its places as if it were to find a new cycle, and again if it meets an old one.
    """
    cdef int64_t start, walked, index, total = 0, visited = 0
    cdef uint32_t place, link, number
    for start in range(count):
        prefetch(links + (links[min(start + IN_FLIGHT, count - 1)] & NUMBER))
        place, link, walked = start, links[start], 0
        if link & SEEN:
            continue
        while not link & SEEN:
            links[place], path[walked] = SEEN | total, place
            place, link = link, links[link]
            walked, visited = walked + 1, visited + 1
            heed_signals(visited)
        number = link & NUMBER
        if number < total:
            for index in range(walked):
                links[path[index]] = SEEN | number
            found[number].basin += walked
        elif total < most:
            found[total].basin = walked
            found[total].length = mark_cycle(links, path + walked - 1, place)
            total += 1
        else:
            return most + 1
    return total


cdef inline uint32_t mark_cycle(
    uint32_t *links, const uint32_t *path_end, uint32_t repeated
) noexcept nogil:
    """Mark the path from its end back to the place that it repeats, and return that length."""
    cdef int64_t length = 0
    while not links[repeated] & CYCLIC:
        links[path_end[-length]] |= CYCLIC
        length += 1
    return length


cdef void find_least(
    const uint32_t *places, const uint32_t *labels, int64_t count, Cycle *found
) noexcept nogil:
    cdef int64_t state
    cdef uint32_t entry
    for state in range(count - 1, -1, -1):
        prefetch(labels + (places[max(state - IN_FLIGHT, 0)] & NUMBER))
        entry = labels[places[state] & NUMBER]
        if entry & CYCLIC:
            found[entry & NUMBER].least = state
