# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False
"""Delimited text to numbered words in one pass, so that Python sees each distinct cell once."""

cimport cython
from cpython.unicode cimport PyUnicode_AsUTF8AndSize, PyUnicode_DecodeUTF8
from libc.math cimport NAN, isfinite
from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.stdlib cimport calloc, free
from libc.string cimport memcmp

import numpy as np

cdef extern from "Python.h":
    # Unlike strtod, it ignores the locale.
    double PyOS_string_to_double(const char* text, char** end, void* overflow) except? -1.0

cdef enum:
    # These lie below every ~value of a small numeral.
    FAILED = -(1 << 30)
    UNCLOSED = FAILED + 1
    LITERAL = FAILED + 2
    PACKED_BYTES = 7
    LONGEST_NUMBER = 64
    LONGEST_NUMERAL = 15  # a double holds so many digits exactly
    SMALL_NUMERALS = 1 << 25

cdef struct Slot:
    uint64_t key  # a short word itself, or a long one's hash
    int32_t word  # 0 where the slot is free


cdef inline uint64_t mixed(uint64_t key) noexcept nogil:
    key = (key ^ (key >> 32)) * 0x9E3779B97F4A7C15ULL
    return key ^ (key >> 29)


cdef inline uint64_t key_of(const unsigned char* word, int64_t length) noexcept nogil:
    cdef uint64_t key = 0
    cdef int64_t index
    if length <= PACKED_BYTES:
        for index in range(length):
            key = key << 8 | word[index]
        return key | <uint64_t>length << 56
    for index in range(length):
        key = (key ^ word[index]) * 0x100000001B3ULL
    return key | 1ULL << 63


cdef inline int64_t numeral(const unsigned char* word, int64_t length) noexcept nogil:
    """The value of a word of digits without a leading zero, and -1 for any other word."""
    cdef int64_t value = 0, index
    if not 0 < length <= LONGEST_NUMERAL or (word[0] == b"0" and length > 1):
        return -1
    for index in range(length):
        if not b"0" <= word[index] <= b"9":
            return -1
        value = 10 * value + word[index] - 48
    return value


cdef inline int padding(const unsigned char* at) noexcept nogil:
    """The length of the space, tab or no-break space that starts here, or 0."""
    if at[0] == b" " or at[0] == b"\t":
        return 1
    return 2 if at[0] == 0xC2 and at[1] == 0xA0 else 0


@cython.final
cdef class Vocabulary:
    """The distinct words of a text, each with a number. Word 0 is empty.

    Most words are found in a hash table, and numbered as they appear. A small numeral, as most
    nodes have for a name, needs no search: it is only marked as seen, and stands for a while as
    `~value`, which is negative. `finish` numbers these after the other words, in rising order.
    """

    cdef unsigned char[::1] letters
    cdef int64_t[::1] starts
    cdef int32_t count
    cdef unsigned char[::1] seen
    cdef int64_t highest
    cdef Slot* slots
    cdef uint64_t mask

    def __cinit__(self, int64_t most_letters, int64_t most_words):
        self.letters = np.empty(most_letters + 2, np.uint8)
        self.starts = np.zeros(most_words + 2, np.int64)
        self.count = 1
        self.seen = np.zeros(min(most_letters, SMALL_NUMERALS), np.uint8)
        self.mask = 1023
        self.slots = <Slot*>calloc(self.mask + 1, sizeof(Slot))
        if self.slots == NULL:
            raise MemoryError

    def __dealloc__(self):
        free(self.slots)

    cdef inline unsigned char* draft(self) noexcept nogil:
        """Where the next word is written before it is looked up."""
        return &self.letters[self.starts[self.count]]

    cdef int32_t number(self, const unsigned char* word, int64_t length) except FAILED nogil:
        if length == 0:
            return 0
        cdef int64_t value = numeral(word, length)
        if 0 <= value < self.seen.shape[0]:
            return self.marked(value)
        cdef uint64_t key = key_of(word, length)
        cdef uint64_t place = mixed(key) & self.mask
        cdef int64_t index
        while self.slots[place].word:
            if self.slots[place].key == key and self.spells(self.slots[place].word, word, length):
                return self.slots[place].word
            place = (place + 1) & self.mask
        for index in range(length):
            self.draft()[index] = word[index]
        self.slots[place].key, self.slots[place].word = key, self.count
        self.starts[self.count + 1] = self.starts[self.count] + length
        self.count += 1
        if 2 * <uint64_t>self.count > self.mask:
            self.grow()
        return self.count - 1

    cdef inline int32_t marked(self, int64_t value) noexcept nogil:
        self.seen[value] = True
        self.highest = max(self.highest, value)
        return ~value

    cdef inline bint spells(
        self, int32_t known, const unsigned char* word, int64_t length
    ) noexcept nogil:
        if length <= PACKED_BYTES:
            return True
        cdef int64_t start = self.starts[known]
        if self.starts[known + 1] - start != length:
            return False
        return memcmp(&self.letters[start], word, length) == 0

    cdef int grow(self) except -1 nogil:
        cdef uint64_t mask = 2 * self.mask + 1, old, place
        cdef Slot* slots = <Slot*>calloc(mask + 1, sizeof(Slot))
        if slots == NULL:
            with gil:
                raise MemoryError
        for old in range(self.mask + 1):
            if self.slots[old].word:
                place = mixed(self.slots[old].key) & mask
                while slots[place].word:
                    place = (place + 1) & mask
                slots[place] = self.slots[old]
        free(self.slots)
        self.slots, self.mask = slots, mask
        return 0

    cdef tuple finish(self, int32_t[::1] cells):
        """Number the small numerals in `cells`. Return the words, values and numerals' mask."""
        cdef const int64_t[::1] small = np.flatnonzero(self.seen[: self.highest + 1])
        cdef int64_t total = self.count + small.shape[0], word, start, length, index
        cdef list words = [None] * total
        cdef double[::1] values = np.empty(total)
        cdef unsigned char[::1] are_numerals = np.ones(total, np.uint8)
        cdef int32_t[::1] word_of = np.empty(self.highest + 1, np.int32)
        for word in range(self.count):
            start, length = self.starts[word], self.starts[word + 1] - self.starts[word]
            words[word] = PyUnicode_DecodeUTF8(<const char*>&self.letters[start], length, NULL)
            values[word] = value_of(words[word])
            are_numerals[word] = numeral(&self.letters[start], length) >= 0
        for index in range(small.shape[0]):
            word = word_of[small[index]] = self.count + index
            words[word], values[word] = f"{small[index]}", small[index]
        for index in range(cells.shape[0]):
            if cells[index] < 0:
                cells[index] = word_of[~cells[index]]
        return words, np.asarray(values), np.asarray(are_numerals).view(bool)


@cython.final
cdef class Scanner:
    """A cursor in text that ends with a newline, which stops every scan within a line."""

    cdef const unsigned char* at
    cdef const unsigned char* end
    cdef unsigned char delimiter
    cdef bint spaced
    cdef int32_t line
    cdef Vocabulary vocabulary

    cdef inline bint ends_cell(self, const unsigned char* at) noexcept nogil:
        return at[0] == b"\n" or at[0] == self.delimiter or (self.spaced and at[0] == b"\t")

    cdef inline const unsigned char* past_padding(self, const unsigned char* at) noexcept nogil:
        while padding(at) and (self.spaced or at[0] != self.delimiter):
            at += padding(at)
        return at

    cdef inline const unsigned char* line_end(self) noexcept nogil:
        cdef const unsigned char* at = self.at
        while at[0] != b"\n":
            at += 1
        return at

    cdef int32_t trimmed(self, const unsigned char* word, int64_t length) except FAILED nogil:
        while length and 0 < padding(word) <= length:
            length -= padding(word)
            word += padding(word)
        while length:
            if padding(word + length - 1) == 1:
                length -= 1
            elif length > 1 and padding(word + length - 2) == 2:
                length -= 2
            else:
                break
        return self.vocabulary.number(word, length)

    cdef int64_t unquote(self) noexcept nogil:
        """Draft the quoted cell at the cursor and give its length, or UNCLOSED or LITERAL."""
        cdef unsigned char quote = self.at[0]
        cdef unsigned char* draft = self.vocabulary.draft()
        cdef const unsigned char* at = self.at + 1
        cdef int64_t length = 0
        cdef int32_t breaks = 0
        while at[0] != quote or at[1] == quote:
            if at[0] == b"\n":
                if quote == b"'":
                    return LITERAL
                if self.spaced or at + 1 == self.end:
                    return UNCLOSED
                breaks += 1
            draft[length] = at[0]
            length += 1
            at += 2 if at[0] == quote else 1
        if not self.ends_cell(at + 1) and not self.ends_cell(self.past_padding(at + 1)):
            return UNCLOSED if breaks else LITERAL
        self.at = self.past_padding(at + 1)
        self.line += breaks
        return length

    cdef int32_t cell(self, int64_t column) except FAILED nogil:
        """The word at the cursor, or UNCLOSED. The cursor moves to the end of the cell."""
        cdef const unsigned char* start = self.at
        cdef const unsigned char* at = start
        cdef int64_t length, value = 0
        # The commonest cell, a small numeral, is read in one pass.
        while b"0" <= at[0] <= b"9" and at[0] != self.delimiter and value < SMALL_NUMERALS:
            value = 10 * value + at[0] - 48
            at += 1
        if at > start and self.ends_cell(at) and value < self.vocabulary.seen.shape[0]:
            if start[0] != b"0" or at == start + 1:
                self.at = at
                return self.vocabulary.marked(value)
        if start[0] == b'"' or start[0] == b"'":
            length = self.unquote()
            if length != LITERAL:
                if length == UNCLOSED:
                    return UNCLOSED
                return self.trimmed(self.vocabulary.draft(), length)
        if self.spaced and start[0] == b"{" and column == 2:  # attributes, as networkx writes them
            self.at = self.line_end()
        while not self.ends_cell(self.at):
            self.at += 1
        return self.trimmed(start, self.at - start)

    cdef inline bint at_remark(self) noexcept nogil:
        """Whether a comment follows the cells. Only spaces set one apart from a name."""
        return self.spaced and self.at[0] == b"#" and self.ends_cell(self.at + 1)


def split(bytes data, unsigned char delimiter):
    """Split UTF-8 text that ends with a newline. A space stands for any run of spaces and tabs.

    Returns the distinct words, their values, and whether each is a numeral; the cells as positions
    among the words; where each row's cells start; each row's line; the lines of comments; and the
    line of a quote that never closes, or 0.
    Blank rows, and empty cells at the end of a row, are left out.
    """
    if not data.endswith(b"\n") or delimiter in b'\n"':
        raise ValueError("The text must end with a newline, and cannot be split at one or a quote.")
    cdef const unsigned char[::1] letters = data
    cdef int64_t most_rows = 0, most_cells = 0, index
    for index in range(letters.shape[0]):
        most_rows += letters[index] == b"\n"
        most_cells += (letters[index] == delimiter) | (letters[index] == b"\t")
    most_cells += most_rows
    cdef int32_t[::1] cells = np.empty(most_cells, np.int32)
    cdef int64_t[::1] starts = np.zeros(most_rows + 1, np.int64)
    cdef int32_t[::1] lines = np.empty(most_rows, np.int32)
    cdef int32_t[::1] comments = np.empty(most_rows, np.int32)
    cdef int64_t rows = 0, remarks = 0, count, filled
    cdef int32_t word = 0
    cdef Scanner text = Scanner()
    text.at, text.delimiter, text.spaced = data, delimiter, delimiter == b" "
    text.end = text.at + len(data)
    text.vocabulary = Vocabulary(len(data), most_cells)
    with nogil:
        while text.at < text.end and word != UNCLOSED:
            text.line += 1
            lines[rows] = text.line
            count = filled = starts[rows]
            text.at = text.past_padding(text.at)
            if (text.at[0] == b"#" or text.at[0] == b"%") and text.at[0] != delimiter:
                comments[remarks] = text.line
                remarks += 1
                text.at = text.line_end()
            while text.at[0] != b"\n" and not text.at_remark():
                word = text.cell(count - starts[rows])
                if word == UNCLOSED:
                    break
                cells[count] = word
                count += 1
                if word:
                    filled = count
                if text.at[0] != b"\n":
                    text.at = text.past_padding(text.at + (not text.spaced))
            text.at = text.line_end() + 1
            if filled > starts[rows]:
                rows += 1
                starts[rows] = filled
    return (
        *text.vocabulary.finish(cells[: starts[rows]]),
        np.asarray(cells)[: starts[rows]],
        np.asarray(starts)[: rows + 1],
        np.asarray(lines)[:rows],
        np.asarray(comments)[:remarks],
        text.line if word == UNCLOSED else 0,
    )


cdef double value_of(str word) except? -1.0:
    """A word's finite value, or NaN. A comma may stand for the point; TRUE is 1, FALSE 0."""
    cdef char digits[LONGEST_NUMBER + 1]
    cdef char* end
    cdef Py_ssize_t length, index
    cdef const char* letters = PyUnicode_AsUTF8AndSize(word, &length)
    if length == 0 or length > LONGEST_NUMBER:
        return NAN
    if word[0] == "\N{MINUS SIGN}":
        return value_of("-" + word[1:])
    if letters[0] in b"TtFf" and length <= 5:
        return TRUTHS.get(word.lower(), NAN)
    for index in range(length + 1):
        digits[index] = b"." if letters[index] == b"," else letters[index]
    index = digits[0] in b"+-"
    index += digits[index] == b"."
    if not b"0" <= digits[index] <= b"9":
        return NAN
    cdef double value = PyOS_string_to_double(digits, &end, NULL)
    return value if end == digits + length and isfinite(value) else NAN


cdef dict TRUTHS = {"true": 1.0, "false": 0.0}
