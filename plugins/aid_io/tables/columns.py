"""What one column of a table holds."""

import re
from collections.abc import Sequence
from enum import Enum
from functools import cached_property

import numpy as np

from aid_io.common.wording import quoted
from aid_io.tables import headings
from aid_io.tables.cells import EMPTY, TextTable
from aidcore.extend import Array

SAMPLE_ROWS = 2000
MOST_COLUMNS = 200
"""Of a wider table, only so many are looked at."""

_MONTH = (
    r"(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?"
    r"|sep(?:t|tember)?|oct(?:ober)?|(?:nov|dec)(?:ember)?)\.?(?![0-9]$)"
)
_YEAR = r"(?:1[5-9]|20)\d\d"
_CLOCK = r"\d\d?:[0-5]\d(?::[0-5]\d(?:[.,]\d+)?)?(?: ?[ap]m)?"
_DAY = (
    rf"{_YEAR}[-/](?:0?[1-9]|1[0-2])|{_YEAR}[-/.]\d\d?[-/.]\d\d?"
    rf"|{_YEAR}[- ]?[qmw]\d\d?|q[1-4][- ]{_YEAR}"
    rf"|\d\d?[-/.]\d\d?[-/.]{_YEAR}|\d\d?/\d\d?/\d\d|\d\d?[/-]{_YEAR}"
    rf"|(?:\d{{1,4}}[-./ ]*)?{_MONTH}(?:[-/ ,]*\d{{1,4}}){{0,2}}"
)
is_date = re.compile(rf"(?:{_DAY})(?:[t ]{_CLOCK}.{{0,7}})?|{_CLOCK}", re.IGNORECASE).fullmatch


class Role(Enum):
    """What a column holds. Only names and whole numbers are nodes without more ado."""

    DATES = "dates"
    ROW_NUMBERS = "row numbers"
    MEASUREMENTS = "measurements"
    STRINGS = "strings"
    NUMBERS = "whole numbers"
    NAMES = "names"


class Column:
    """The cells of one column below any header."""

    def __init__(self, table: TextTable, index: int, heading: str = "") -> None:
        self.table, self.index, self.heading = table, index, heading
        sample = table.rows(0, SAMPLE_ROWS).column(index)
        self.sample = sample[sample != EMPTY]
        self.values = table.values[self.sample]

    @cached_property
    def distinct(self) -> Array:
        words = self.table.distinct(self.table.column(self.index))
        return np.asarray(words[words != EMPTY])

    @property
    def repeats(self) -> bool:
        return len(self.distinct) < len(self.table)

    @property
    def key(self) -> str:
        """What to call the column in an option: its heading if that is simple, else its number."""
        is_simple = re.fullmatch(r"[A-Za-z][\w.]*", self.heading, re.ASCII)
        return self.heading if is_simple else str(self.index + 1)

    @property
    def title(self) -> str:
        return quoted(self.heading) if self.heading else f"column {self.index + 1}"

    @cached_property
    def is_numeric(self) -> bool:
        """A few texts among numbers are mistakes, which the readers of values point out."""
        are_most = 2 * int(self.table.is_number(self.sample).sum()) >= len(self.sample)
        return are_most or self.table.is_numeric(self.sample)

    @cached_property
    def has_fractions(self) -> bool:
        return self.is_numeric and bool(np.nan_to_num(self.values % 1).any())

    @cached_property
    def is_binary(self) -> bool:
        return self.is_numeric and is_binary(self.values)

    @cached_property
    def has_dates(self) -> bool:
        texts = self.table.texts(self.sample[:100])
        # April and May are names too, so months without a number must fill the column.
        share = 0.99 if "".join(texts).isalpha() else 0.7
        return share * len(texts) < sum(bool(is_date(text[:60])) for text in texts)

    @cached_property
    def counts(self) -> bool:
        """Whether each row has the number after that of the row above."""
        return len(self.values) >= 3 and bool((np.diff(self.values) == 1).all())

    @cached_property
    def role(self) -> Role:
        heading = self.heading
        if self.has_dates or self._has_numeric_dates():
            return Role.DATES
        if self._has_strings():
            return Role.STRINGS
        if not self.is_numeric:
            return Role.MEASUREMENTS if headings.is_answer(heading) else Role.NAMES
        if headings.is_time(heading) or headings.is_counter(heading):
            return Role.ROW_NUMBERS
        is_signed = (
            len(np.unique(self.values[self.values < 0])) > 1
        )  # one -1 may be a root's parent
        if (
            self.has_fractions
            or is_signed
            or headings.is_measure(heading)
            or headings.is_answer(heading)
        ):
            return Role.MEASUREMENTS
        return Role.ROW_NUMBERS if self.index == 0 and self.counts else Role.NUMBERS

    def _has_numeric_dates(self) -> bool:
        """Whether these are years, days such as 20240131, or seconds since 1970, in order."""
        values = self.values
        if len(values) < 3 or not (np.diff(values) >= 0).all() or self.has_fractions:
            return False
        if values[0] >= 1500 and values[-1] <= 2100:
            return headings.is_time(self.heading) or (self.counts and not self.heading)
        days = re.fullmatch(
            rf"({_YEAR}(0[1-9]|1[0-2])[0-3]\d)+", "".join(self.table.texts(self.sample))
        )
        return bool(days) or any(
            0.9 * unit < values[0] < values[-1] < 2 * unit for unit in (1e9, 1e12)
        )

    def _has_strings(self) -> bool:
        """Whether the cells are long runs of a few letters or digits, and mostly differ."""
        texts = set(self.table.texts(self.sample[:200])) - {"NA"}
        joined = "".join(texts)
        if headings.is_strings(self.heading):
            return len(joined) > 2 * len(texts) and not self.has_fractions
        if not joined or 2 * len(texts) <= len(self.sample[:200]):
            return False
        length, letters = len(joined) / len(texts), len(set(joined))
        if joined.isalpha() or set(joined) <= {"0", "1"}:
            return length >= max(6, 1.5 * letters)
        is_even = len(set(map(len, texts))) == 1
        is_round = 2 * joined.count("0") > len(joined)
        is_spelled = letters <= 6 or length > 20 or headings.is_answer(self.heading)
        return joined.isdecimal() and length >= 8 and is_even and is_spelled and not is_round


def columns_of(table: TextTable, names: Sequence[str]) -> list[Column]:
    """The columns of the rows below a header, which may be empty."""
    width = min(max(table.width, len(names)), MOST_COLUMNS)
    return [Column(table, index, "".join(names[index : index + 1])) for index in range(width)]


def is_binary(values: Array) -> bool:
    values = values[~np.isnan(values)]
    return bool(((values == 0) | (values == 1)).all() or (np.abs(values) == 1).all())
