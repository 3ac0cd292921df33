"""Whether the first row of a table of names is data."""

import re
from functools import cached_property

import numpy as np

from aid_io.tables import doubts, headings
from aid_io.tables.cells import TextTable
from aid_io.tables.columns import Column, is_date
from aidcore.extend import Array, ReadOptions

SAMPLE_NAMES = 2000
ENOUGH_NAMES = 8
"""Fewer names than this show no pattern that a header could break."""

_LETTER_PAIRS = {"a,b", "u,v", "i,j", "x,y", "v1,v2", "x1,x2", "n1,n2"}


def has_header(table: TextTable, options: ReadOptions) -> bool:
    """Whether the first row names the columns, by the first sign that applies.

    The manual lists these signs in this order. Real doubt is an error.
    """
    if options.header is not None:
        return options.header
    row = _FirstRow(table, options)
    if row.is_declared():
        return True
    if row.is_data():
        return False
    if row.is_usual():
        return True
    if row.stands_out():
        choices = {"a header": {"header": True}, "data": {"header": False}}
        raise doubts.doubt(
            table, f"{table.shown(0)} may be a header, or names that no other row has", choices
        )
    row.note_data()
    return False


class _FirstRow:
    def __init__(self, table: TextTable, options: ReadOptions) -> None:
        self._table, self._body = table, table.rows(1)
        self._first = table.row(0)
        self._names = names = table.texts(self._first)
        self._keys = (*options.column_keys, *options.group_keys)
        self._named = headings.named_ends(names)
        numbers = [int(key) - 1 for key in self._keys[:2] if key.isdecimal()]
        ends = numbers if len(numbers) == 2 else self._named or (0, 1)
        self._ends = [end for end in ends if end < len(names)]
        self._others = [index for index in range(min(len(names), 20)) if index not in ends]

    @cached_property
    def _below(self) -> Array:
        """The distinct words below the two cells that would be an edge's ends."""
        return self._body.distinct(np.concatenate([self._body.column(end) for end in self._ends]))

    def is_declared(self) -> bool:
        """Whether the row has what no row of data would."""
        table, names = self._table, self._names
        chosen_by_name = not all(map(str.isdecimal, self._keys))
        counts_columns = names == [str(index) for index in range(len(names))]  # as pandas does
        return (
            headings.names_columns(table, self._keys)
            or (chosen_by_name and not headings.commented_header(table))
            or (not names[0] and len(names) > 2)
            or all(name.startswith(f"{number})") for number, name in enumerate(names, 1))
            or bool(self._named and headings.is_unmistakable(names, self._named))
            or headings.has_weight_heading(names)
            or (counts_columns and len(table) > 1 and not table.is_number(self._below).any())
            or self._heads_values(self._others)
            or headings.ends_in_years(table)
        )

    def is_data(self) -> bool:
        """Whether an end is a number, is missing, or occurs again below."""
        ends = self._first[self._ends]
        if len(ends) < 2 or np.isin(ends, self._below).any():
            return True
        if self._names[:2] == ["0", "1"]:
            self.note_data()
        return not all(map(self._table.is_text, ends))

    def is_usual(self) -> bool:
        """Whether the names are usual headings, or stand over numbers, dates or categories."""
        names = [self._names[end] for end in self._ends]
        below = self._table.texts(self._below[:SAMPLE_NAMES])
        has_twins = any(
            len(name) == len(names[0]) and _pattern(name) == _pattern(names[0]) for name in below
        )
        is_series = len(self._names) > 2 and len({*map(_stem, self._names)}) == 1  # as q1, q2, q3
        are_usual = (
            is_series
            or all(map(headings.is_heading, names))
            or all(map(headings.names_nodes, names))
        )
        continues = {*map(_stem, names)} <= {*map(_stem, below)}  # as node1, node2, node3 do
        return (
            self._heads_values(self._ends)
            or (are_usual and not continues)
            or (",".join(names).lower() in _LETTER_PAIRS and bool(below) and not has_twins)
            or (any(map(_is_telling, self._names)) and bool(below) and not self._fits_elsewhere())
        )

    def stands_out(self) -> bool:
        """Whether the names are spelled unlike all of many names below."""
        if len(self._below) < ENOUGH_NAMES or self._fits_elsewhere():
            return False
        patterns = set(map(_pattern, self._table.texts(self._below[:SAMPLE_NAMES])))
        return patterns.isdisjoint(_pattern(self._names[end]) for end in self._ends)

    def note_data(self) -> None:
        table = self._table
        if len(table) > 1 and not self._fits_elsewhere():
            table.notes.append(f"took {table.shown(0)} for data (if it is a header, use --header)")

    def _heads_values(self, indices: list[int]) -> bool:
        """Whether a word stands over a column of numbers or dates."""
        words = [
            index
            for index in indices
            if self._table.is_text(self._first[index])
            and not self._names[index].startswith("{")
            and not is_date(self._names[index])
        ]
        return any(
            self._body.is_numeric(self._body.column(index)) or Column(self._body, index).has_dates
            for index in words
        )

    def _fits_elsewhere(self) -> bool:
        """Whether the row's other cells are numbers, or values that other rows have too."""
        cells = ((index, self._first[index]) for index in self._others if self._names[index])
        return any(
            self._table.is_number(word) or word in self._body.column(index) for index, word in cells
        )


def _is_telling(name: str) -> bool:
    return headings.is_strings(name) or headings.is_answer(name) or headings.is_person(name)


def _stem(name: str) -> str:
    return re.sub(r"\d+$|(?<=[a-z_ ])[A-Z]$|(?<=[_ ])[a-z]$", "", name[:60])


def _pattern(name: str) -> str:
    """A name's runs of capitals, small letters and digits.

    >>> _pattern("YGL122C"), _pattern("New York")
    ('A9A', 'Aa Aa')
    """
    kinds = (
        "A" if mark.isupper() else "a" if mark.isalpha() else "9" if mark.isdigit() else mark
        for mark in name[:60]
    )
    return re.sub(r"(.)\1+", r"\1", "".join(kinds))


def without_size_line(table: TextTable, options: ReadOptions) -> TextTable:
    """The rows below a first line that gives the numbers of nodes and edges, if there is one."""
    if options.header is not None or options.skip is not None or len(table) < 2:
        return table
    sizes, body = table.values[table.row(0)], table.rows(1)
    if len(sizes) > 3 or np.isnan(sizes).any():
        return table
    if len(sizes) > 1 and sizes[-1] != len(body):
        return table
    used = table.distinct(np.concatenate([body.column(0), body.column(1)]))
    if sizes[0] < len(used) or (len(sizes) == 3 and (sizes[0] != sizes[1] or body.width > 2)):
        return table
    highest = np.nan_to_num(table.values[used]).max()
    if len(sizes) == 2 and body.width == 2 and sizes[1] <= highest + 1:
        if len(body) >= ENOUGH_NAMES and sizes[0] in (highest, highest + 1):
            table.notes.append(f"took {table.shown(0)} for an edge (if it is a count, use --skip)")
        return table
    if len(sizes) == 2 and sizes[0] > 2 * len(body) + highest:
        return table
    table.notes.append(f"took {table.shown(0)} for the graph's size (if not, use --no-header)")
    return body
