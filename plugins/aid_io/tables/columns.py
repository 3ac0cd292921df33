"""What one column of a table holds."""

import re
from enum import Enum
from functools import cached_property

import numpy as np

from aid_io.common.wording import quoted
from aid_io.tables import headings
from aid_io.tables.cells import EMPTY, TextTable
from aidcore.extend import Array, is_clock

SAMPLE_ROWS = 2000
MOST_COLUMNS = 200
"""Of a wider table, only so many are looked at."""
FEW_ROWS = 8
"""So few rows may show a pattern by chance."""
FEW_STATES = 9
"""A column with no more distinct values than this may hold states or categories."""

_MONTH = (
    r"(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?"
    r"|sep(?:t|tember)?|oct(?:ober)?|(?:nov|dec)(?:ember)?)\.?(?![0-9]$)"
)
_YEAR = r"(?:1[5-9]|20)\d\d"
_TIME_OF_DAY = r"\d\d?:[0-5]\d(?::[0-5]\d(?:[.,]\d+)?)?(?: ?[ap]m)?"
_DAY = (
    rf"{_YEAR}[-/](?:0?[1-9]|1[0-2])|{_YEAR}[-/.]\d\d?[-/.]\d\d?"
    rf"|{_YEAR}[- ]?[qmw]\d\d?|q[1-4][- ]{_YEAR}"
    rf"|\d\d?[-/.]\d\d?[-/.]{_YEAR}|\d\d?/\d\d?/\d\d|\d\d?[/-]{_YEAR}"
    rf"|(?:\d{{1,4}}[-./ ]*)?{_MONTH}(?:[-/ ,]*\d{{1,4}}){{0,2}}"
)
is_date = re.compile(
    rf"(?:{_DAY})(?:[t ]{_TIME_OF_DAY}.{{0,7}})?|{_TIME_OF_DAY}", re.IGNORECASE
).fullmatch


class Role(Enum):
    """What a column holds, as its heading and the form of its cells show."""

    DATES = "dates"
    CLOCK = "times or row numbers"
    REMARKS = "remarks"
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

    @property
    def has_digits(self) -> bool:
        """Whether the cells are numbers, dates, or runs of digits too long for a number."""
        if not len(self.sample):
            return False
        return self.is_numeric or self.has_dates or "".join(self._first_texts).isdecimal()

    @property
    def has_letters(self) -> bool:
        return all(len(text) == 1 for text in self._first_texts)

    @property
    def has_attributes(self) -> bool:
        """Whether the cells are the dictionaries that networkx writes after an edge's ends."""
        return any(text.startswith("{") for text in self._first_texts[:1])

    @cached_property
    def _first_texts(self) -> list[str]:
        return self.table.texts(self.sample[:100])

    @cached_property
    def has_dates(self) -> bool:
        texts = self._first_texts
        # April and May are names too, so months without a number must fill the column.
        share = 0.99 if "".join(texts).isalpha() else 0.7
        return share * len(texts) < sum(bool(is_date(text[:60])) for text in texts)

    @cached_property
    def counts(self) -> bool:
        """Whether each row has the number after that of the row above."""
        return len(self.values) >= 3 and bool((np.diff(self.values) == 1).all())

    @property
    def is_sorted(self) -> bool:
        return bool((np.diff(self.values) >= 0).all())

    @property
    def has_names(self) -> bool:
        return self.role is Role.NAMES

    @property
    def is_axis(self) -> bool:
        """Whether the column tells where each row stands in time or in order."""
        return self.role in (Role.DATES, Role.CLOCK)

    @property
    def has_values(self) -> bool:
        return not self.is_axis and self.role is not Role.REMARKS

    @cached_property
    def role(self) -> Role:
        heading = self.heading
        if self.has_dates or self._has_numeric_dates():
            return Role.DATES
        is_empty = not len(self.sample) and not len(self.distinct)
        if heading and (is_empty or self._has_remarks()):
            return Role.REMARKS
        if self._has_strings():
            return Role.STRINGS
        is_measured = headings.is_answer(heading)
        if not self.is_numeric:
            return Role.MEASUREMENTS if is_measured else Role.NAMES
        is_measured |= headings.is_measure(heading)
        if not is_measured and self._is_clock():
            return Role.CLOCK
        is_signed = len(np.unique(self.values[self.values < 0])) > 1  # -1 may be a root's parent
        return Role.MEASUREMENTS if is_measured or is_signed or self.has_fractions else Role.NUMBERS

    def _has_remarks(self) -> bool:
        """Whether the column is headed as remarks, or has words in under half of its rows."""
        is_sparse = self.index > 0 and 2 * len(self.sample) < min(len(self.table), SAMPLE_ROWS)
        return not self.is_numeric and (headings.is_remarks(self.heading) or is_sparse)

    def _is_clock(self) -> bool:
        """A heading makes any column a clock. Only the first is one just for rising evenly."""
        if headings.is_counter(self.heading):
            return True
        leads = not self.index and bool((np.diff(self.values) > 0).all())
        may_be = leads or headings.hints_at_time(self.heading)
        return may_be and ((leads and self.counts) or is_clock(self.heading, self.values))

    def _has_numeric_dates(self) -> bool:
        """Whether these are years, days such as 20240131, or seconds since 1970, in order."""
        values = self.values
        if len(values) < 3 or not self.is_sorted or self.has_fractions:
            return False
        if values[0] >= 1500 and values[-1] <= 2100:
            return headings.is_time(self.heading) or (self.counts and not self.heading)
        days = re.fullmatch(rf"({_YEAR}(0[1-9]|1[0-2])[0-3]\d)+", "".join(self._first_texts))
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


def is_binary(values: Array) -> bool:
    values = values[~np.isnan(values)]
    return bool(((values == 0) | (values == 1)).all() or (np.abs(values) == 1).all())
