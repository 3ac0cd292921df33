# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""The Lempel-Ziv (1976) phrase count.

A phrase grows for as long as it has occurred before, at an earlier start. The symbol that makes it
new ends it, and so does the end of the text. The two functions here differ in how they know whether
it has occurred.
"""

import numpy as np

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memset

cdef enum:
    TABLE_SYMBOLS = 8  # beyond this, a row per state would be mostly empty
    CELLS_PER_SIGNAL_CHECK = 1 << 18


def count_short_phrases(const uint8_t[:, ::1] texts):
    """The phrases of each row, in about n^2 / 64 operations on words.

    A set of positions is held as bits. If the phrase so far has earlier copies that end at the
    positions E, then after the symbol s they end at (E + 1) & the positions of s. This is the
    Shift-And search of Baeza-Yates and Gonnet, "A new approach to text searching", 1992.

    Position p is bit p // W of word p % W, for W words. Adding 1 then only moves each word to the
    next place. So E stays where it is, and the positions of s are read from one place further on.
    """
    cdef Py_ssize_t row, length = texts.shape[1], words = length // 63 + 1
    cdef Py_ssize_t symbols = int(np.max(texts, initial=0)) + 1
    cdef uint64_t[:, ::1] positions = np.empty((symbols, 2 * words), np.uint64)
    cdef uint64_t[::1] ends = np.empty(words, np.uint64)
    result = np.empty(texts.shape[0], np.int64)
    cdef int64_t[::1] phrases = result
    with nogil:
        for row in range(texts.shape[0]):
            find_positions(&texts[row, 0], length, symbols, words, &positions[0, 0])
            phrases[row] = parse(&texts[row, 0], length, words, &positions[0, 0], &ends[0])
    return result


cdef void find_positions(
    const uint8_t *text, int64_t length, int64_t symbols, int64_t words, uint64_t *positions
) noexcept nogil:
    """For each symbol, the W words of its positions, and then those of its positions less W."""
    cdef Py_ssize_t bit, word, symbol
    memset(positions, 0, symbols * 2 * words * sizeof(uint64_t))
    for bit in range(63):
        for word in range(min(words, length - bit * words)):
            positions[text[bit * words + word] * 2 * words + word] |= 1ULL << bit
    for symbol in range(symbols):
        for word in range(words):
            positions[words + word] = positions[word] >> 1
        positions += 2 * words


cdef int64_t parse(
    const uint8_t *text, int64_t length, int64_t words, const uint64_t *positions, uint64_t *ends
) noexcept nogil:
    cdef Py_ssize_t at, word, further = 0
    cdef const uint64_t *matching
    cdef uint64_t has_copy = 0, earlier
    cdef int64_t phrases = 0
    for at in range(length):
        if not has_copy:  # a new phrase starts, and a copy may start at any earlier position
            phrases, further, earlier = phrases + 1, 0, (1ULL << at // words) - 1
            for word in range(words):
                ends[word] = earlier
            for word in range(at % words):
                ends[word] = earlier << 1 | 1
        elif further == words:
            further = 0
            for word in range(words):
                ends[word] <<= 1
        matching, has_copy = positions + text[at] * 2 * words + further, 0
        for word in range(words):
            ends[word] &= matching[word]
            has_copy |= ends[word]
        further += 1
    return phrases


cdef class Transitions:
    """A table with a row per state. State 0, the root, is never a target, so 0 means none."""

    cdef int32_t[:, ::1] table

    def __init__(self, Py_ssize_t length, Py_ssize_t symbols):
        self.table = np.zeros((2 * length + 1, symbols), np.int32)

    cdef int32_t get(self, int32_t state, uint32_t symbol) noexcept nogil:
        return self.table[state, symbol]

    cdef void put(self, int32_t state, uint32_t symbol, int32_t target) noexcept nogil:
        self.table[state, symbol] = target

    cdef void copy(self, int32_t source, int32_t state) noexcept nogil:
        cdef Py_ssize_t symbol
        for symbol in range(self.table.shape[1]):
            self.table[state, symbol] = self.table[source, symbol]


cdef class HashedTransitions(Transitions):
    """A hash table of the at most 3n transitions, with those of each state chained together."""

    cdef uint64_t[::1] keys
    cdef int32_t[::1] targets, following, first

    def __init__(self, Py_ssize_t length):
        slots = 4 * length + 8
        self.keys = np.zeros(slots, np.uint64)
        self.targets = np.zeros(slots, np.int32)
        self.following = np.zeros(slots, np.int32)
        self.first = np.full(2 * length + 1, -1, np.int32)

    cdef Py_ssize_t find(self, int32_t state, uint32_t symbol) noexcept nogil:
        cdef uint64_t key = (<uint64_t> state << 32) | symbol, slots = self.keys.shape[0]
        cdef uint64_t at = ((key ^ key >> 29) * 0x9E3779B97F4A7C15ULL >> 32) * slots >> 32
        while self.targets[at] and self.keys[at] != key:
            at = at + 1 if at + 1 < slots else 0
        return at

    cdef int32_t get(self, int32_t state, uint32_t symbol) noexcept nogil:
        return self.targets[self.find(state, symbol)]

    cdef void put(self, int32_t state, uint32_t symbol, int32_t target) noexcept nogil:
        cdef Py_ssize_t at = self.find(state, symbol)
        if not self.targets[at]:
            self.keys[at] = (<uint64_t> state << 32) | symbol
            self.following[at], self.first[state] = self.first[state], at
        self.targets[at] = target

    cdef void copy(self, int32_t source, int32_t state) noexcept nogil:
        cdef Py_ssize_t at = self.first[source]
        while at >= 0:
            self.put(state, <uint32_t> self.keys[at], self.targets[at])
            at = self.following[at]


cdef class Automaton:
    """The smallest automaton that reads every substring of the text so far.

    A state holds the substrings that end at the same set of positions: the suffixes of its
    `longest`, down to where they start to end elsewhere too. `link` leads to the state of those.
    From Blumer et al., "The smallest automaton recognizing the subwords of a text", 1985.
    """

    cdef Transitions transitions
    cdef int32_t[::1] longest, link
    cdef int32_t last, states

    def __init__(self, Py_ssize_t length, Py_ssize_t symbols):
        small = symbols <= TABLE_SYMBOLS
        self.transitions = Transitions(length, symbols) if small else HashedTransitions(length)
        self.longest = np.zeros(2 * length + 1, np.int32)
        self.link = np.zeros(2 * length + 1, np.int32)
        self.link[0], self.states = -1, 1

    cdef int32_t add_state(self, int32_t longest) noexcept nogil:
        self.longest[self.states] = longest
        self.states += 1
        return self.states - 1

    cdef void append(self, uint32_t symbol) noexcept nogil:
        cdef int32_t state = self.last, target, clone
        self.last = self.add_state(self.longest[state] + 1)
        while state >= 0 and not self.transitions.get(state, symbol):
            self.transitions.put(state, symbol, self.last)
            state = self.link[state]
        if state < 0:
            return
        target = self.transitions.get(state, symbol)
        if self.longest[target] == self.longest[state] + 1:
            self.link[self.last] = target
            return
        # Only the shorter substrings of `target` end here too, so they get a state of their own.
        clone = self.add_state(self.longest[state] + 1)
        self.transitions.copy(target, clone)
        self.link[clone] = self.link[target]
        self.link[target] = self.link[self.last] = clone
        while state >= 0 and self.transitions.get(state, symbol) == target:
            self.transitions.put(state, symbol, clone)
            state = self.link[state]


def count_phrases(const uint32_t[::1] text):
    """The phrases of one text, in linear time, by a suffix automaton."""
    if text.shape[0] >> 28:
        raise ValueError("the text is too long")
    cdef Automaton seen = Automaton(text.shape[0], int(np.max(text, initial=0)) + 1)
    cdef Py_ssize_t at, phrases = 0
    cdef int32_t state = 0, matched = 0
    with nogil:
        for at in range(text.shape[0]):
            if at % CELLS_PER_SIGNAL_CHECK == 0:
                with gil:
                    PyErr_CheckSignals()
            state = seen.transitions.get(state, text[at])
            matched = matched + 1 if state else 0
            phrases += not state
            seen.append(text[at])
            # The append may have moved the phrase so far into a clone of its state.
            if state and seen.longest[seen.link[state]] >= matched:
                state = seen.link[state]
    return phrases + (matched > 0)
