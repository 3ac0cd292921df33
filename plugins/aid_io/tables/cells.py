"""Rows of cells, each held as its position in a list of the distinct words."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from functools import cached_property
from operator import itemgetter

import numpy as np

import aidcore as aid
from aid_io.common.wording import quoted
from aid_io.tables import _split
from aidcore.extend import Array, Floats, Source, counted

MISSING = frozenset({"", "na", "n/a", "#n/a", "nan", "null", "none", "-", "?", ".", "inf", "-inf"})
"""What people write where a number is missing, in lower case."""

EMPTY = 0
"""The word in an empty cell."""

_ERROR = r"#(?:N/A\b|DIV/0!|NAME\?|REF!|VALUE!|NUM!|NULL!|SPILL!|CALC!|NV\b|WERT!)"
_LEADING_ERROR = re.compile(rf"(?m)^[ ]*({_ERROR})")
_IS_ERROR = re.compile(rf"{_ERROR}|Err:5\d\d").fullmatch
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?:,\d{3})+(\.\d+)?")
_GROUP_MARKS = ",. \xa0\u202f"
_GROUP = re.compile(rf"[{_GROUP_MARKS}]\d{{3}}")
_GROUPED_BY_SPACES = re.compile(r"[-+]?[1-9]\d{0,2}(?:\s\d{3})+([.,]\d+)?")
_GROUPED_BY_POINTS = re.compile(r"[-+]?[1-9]\d{0,2}(?:\.\d{3})+(,\d+)?")


@dataclass(frozen=True, eq=False)
class TextTable:
    """The rows of a text that are neither blank nor comments. They may differ in width."""

    source: Source
    delimiter: str
    words: list[str]
    values: Floats
    """Each word as a number, or NaN."""
    are_numerals: Array
    """Whether each word is the plain spelling of a whole number: 7, but not 07 or 7.0."""
    cells: Array
    starts: Array
    """Where each row's cells start, and where the last row's end."""
    lines: Array
    comments: Array
    """The lines that are comments."""
    preamble: tuple[str, ...]
    """The comments above the first row."""
    ends_line: bool
    """Whether the text ends with a line break, as a truncated one seldom does."""
    notes: list[str] = field(default_factory=list)
    """What the user should hear about the reading. Parts of a table share the list."""

    def __len__(self) -> int:
        return len(self.lines)

    @cached_property
    def widths(self) -> Array:
        return np.diff(self.starts)

    @cached_property
    def width(self) -> int:
        return int(self.widths.max(initial=0))

    @cached_property
    def usual_width(self) -> int:
        """The commonest width; of equally common ones, the greatest."""
        if self._is_rectangle:
            return self.width
        counts = np.bincount(self.widths, minlength=1)
        return len(counts) - 1 - int(np.argmax(counts[::-1]))

    @property
    def _is_rectangle(self) -> bool:
        return len(self.flat()) == len(self) * self.width

    def rows(self, start: int, stop: int | None = None) -> TextTable:
        first, last, _ = slice(start, stop).indices(len(self))
        part = replace(self, starts=self.starts[first : last + 1], lines=self.lines[first:last])
        vars(part)["widths"] = self.widths[first:last]  # a view, in place of computing them again
        return part

    def take(self, kept: Array) -> TextTable:
        """The rows that a mask keeps."""
        starts = np.concatenate([[0], np.cumsum(self.widths[kept])])
        cells = self.flat()[np.repeat(kept, self.widths)]
        return replace(self, cells=cells, starts=starts, lines=self.lines[kept])

    def with_corner(self) -> TextTable:
        """The table with an empty cell before its first row."""
        starts = self.starts - self.starts[0] + 1
        starts[0] = 0
        return replace(self, cells=np.insert(self.flat(), 0, EMPTY), starts=starts)

    def counts_rows(self) -> bool:
        """Whether the first column goes up by one in each row, from 0 or 1."""
        values = self.values[self.column(0)]
        return len(values) > 1 and values[0] in (0, 1) and bool((np.diff(values) == 1).all())

    def blank_lines(self) -> Array:
        """How many lie between each row and the next."""
        return np.diff(self.lines - np.searchsorted(self.comments, self.lines)) - 1

    def repeats_first_row(self) -> Array:
        """A mask of the later rows that are like the first, as the headers of joined files are."""
        rest = self.rows(1)
        alike = rest.column(0) == self.row(0)[0]
        for index, word in enumerate(self.row(0)) if alike.any() else ():
            alike &= rest.column(index) == word
        return np.asarray(alike)

    def row(self, index: int) -> Array:
        return self.cells[self.starts[index] : self.starts[index + 1]]

    def column(self, index: int) -> Array:
        """The word that each row has in a column; EMPTY where the row is too short."""
        if index < self.width and self._is_rectangle:
            return self.flat()[index :: self.width]
        found = self.cells.take(self.starts[:-1] + index, mode="clip")
        return np.where(self.widths > index, found, EMPTY)

    def flat(self) -> Array:
        """Every cell, row by row."""
        return self.cells[self.starts[0] : self.starts[-1]]

    def texts(self, words: Array) -> list[str]:
        if len(words) < 2:  # for which itemgetter gives no tuple
            return [self.words[word] for word in words]
        if len(words) > 1000 and (np.diff(words) == 1).all():  # as numbered nodes are
            return self.words[words[0] : words[-1] + 1]
        return list(itemgetter(*words.tolist())(self.words))

    def distinct(self, words: Array) -> Array:
        seen = np.zeros(len(self.words), dtype=bool)
        seen[words] = True
        return np.flatnonzero(seen)

    def is_number(self, words: Array) -> Array:
        return np.asarray(~np.isnan(self.values[words]))

    def is_text(self, word: int) -> bool:
        """Whether a word is neither a number nor a mark for a missing one."""
        text = self.words[word]
        is_row_of_digits = text.isascii() and text.isdecimal()  # too long to have a value
        is_word = not is_row_of_digits and text.lower() not in MISSING and not _IS_ERROR(text)
        return is_word and bool(np.isnan(self.values[word]))

    def is_numeric(self, words: Array) -> bool:
        """Whether these are numbers, some of which may be missing."""
        distinct = self.distinct(words)
        known = self.is_number(distinct)
        return bool(known.any()) and not any(map(self.is_text, distinct[~known]))

    def numbers(self, words: Array) -> Floats:
        """Each word's value, once these words have shown which mark is the decimal one."""
        distinct = self.distinct(words)
        distinct = distinct[~self.are_numerals[distinct]]
        texts = self.texts(distinct)
        if not (commas := [text for text in texts if "," in text]):
            return self.values
        if any(text.count(".") > 1 or 0 <= text.find(".") < text.find(",") for text in texts):
            return self._ungrouped(distinct, texts, _GROUPED_BY_POINTS, ".")
        has_point = any("." in text for text in texts)
        are_grouped = all(map(_GROUPED.fullmatch, commas))
        # Where commas part the cells, the program that wrote them had no decimal comma.
        if has_point or (
            are_grouped and (self.delimiter == "," or any(text.count(",") > 1 for text in commas))
        ):
            return self._ungrouped(distinct, texts, _GROUPED, ",")
        self.notes.append(f"took commas for decimal marks, as in {commas[0]}")
        return self.values

    def _ungrouped(
        self, words: Array, texts: list[str], pattern: re.Pattern[str], mark: str
    ) -> Floats:
        values = self.values.copy()
        marked = [(word, text) for word, text in zip(words, texts, strict=True) if mark in text]
        for word, text in marked:
            if not pattern.fullmatch(text):
                raise self.source.error(
                    f"{quoted(text)} has another decimal mark than the other numbers. "
                    "Save them all with the same.",
                    self.line_of(word),
                )
            values[word] = float(text.replace(mark, "").replace(",", "."))
        self.notes.append(f"took {mark!r} to mark thousands, as in {marked[0][1]}")
        return values

    def is_error(self, word: int) -> bool:
        """Whether a word is what a spreadsheet shows for a formula that failed."""
        return bool(_IS_ERROR(self.words[word]))

    def errors(self, words: Array) -> list[int]:
        """The spreadsheet errors among these distinct words."""
        texts = self.texts(words)
        if not re.search("\n(#|Err:)", "\n".join(["", *texts])):
            return []
        return [word for word in words.tolist() if self.is_error(word)]

    def line_of(self, word: int) -> int:
        """The first line that holds a word."""
        position = self.starts[0] + np.argmax(self.flat() == word)
        return int(self.lines[np.searchsorted(self.starts, position, side="right") - 1])

    def shown(self, row: int) -> str:
        """A row as a message quotes it."""
        return quoted(self.delimiter.replace("\t", " ").join(self.texts(self.row(row)[:40])))

    def error(self, row: int, message: str) -> aid.InputError:
        return self.source.error(message, int(self.lines[row]))


def split(source: Source, text: str, delimiter: str) -> TextTable:
    """The table in a text. A space as the delimiter stands for any run of spaces and tabs."""
    data = text.encode(errors="replace") + b"\n" * (not text.endswith("\n"))
    parts = _split.split(data, ord(delimiter))
    if len(parts[-2]) and _LEADING_ERROR.search(text):  # a failed formula, and no comment
        data = _LEADING_ERROR.sub(r'"\1"', text).encode(errors="replace") + b"\n"
        parts = _split.split(data, ord(delimiter))
    words, values, are_numerals, cells, starts, lines, comments, unclosed = parts
    if unclosed:
        raise source.error(
            "a quote opens and never closes. The file may be truncated; if not, close the quote.",
            unclosed,
        )
    above = int(lines[0]) - 1 if len(lines) else data.count(b"\n")
    head = re.match(f"(?:.*\n?){{{above}}}", text)
    preamble = tuple(re.findall(r"(?m)^\s*([#%].*)", head[0] if head else ""))
    _read_grouped_numbers(words, values)
    rows = cells, starts, lines, comments.copy(), preamble, text.endswith("\n")
    table = TextTable(source, delimiter, words, values, are_numerals, *rows)
    if len(among := comments[comments > above]):
        table.notes.append(
            f"skipped {counted(len(among), 'comment')} among the rows, from line {among[0]} "
            "(quote any name that starts with # or %)"
        )
    return table


def _read_grouped_numbers(words: list[str], values: Floats) -> None:
    """Fill in the values of words in which a mark can only group thousands, as in 1,250.5."""
    unknown = np.flatnonzero(np.isnan(values)).tolist()
    if not _GROUP.search("\n".join([words[word] for word in unknown])):
        return
    for word in unknown:
        if _GROUPED.fullmatch(text := words[word]):
            values[word] = float(text.replace(",", ""))
        elif _GROUPED_BY_SPACES.fullmatch(text):
            values[word] = float("".join(text.split()).replace(",", "."))
        elif _GROUPED_BY_POINTS.fullmatch(text):
            values[word] = float(text.replace(".", "").replace(",", "."))
