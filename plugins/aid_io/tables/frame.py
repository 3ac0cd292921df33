"""A table with its header set apart and its columns classified."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

import aidcore as aid
from aid_io.tables import header, headings
from aid_io.tables.cells import TextTable
from aid_io.tables.columns import FEW_ROWS, MOST_COLUMNS, Column, Role
from aid_io.tables.pairs import Pair
from aidcore.extend import ReadOptions, counted, is_clock


@dataclass(frozen=True, eq=False)
class Frame:
    """A table below its title, and what the options allow it to become."""

    table: TextTable
    options: ReadOptions
    has_header: bool
    names: list[str]
    """The headings, from the header or from a comment above the rows. Empty if there are none."""
    body: TextTable
    """The rows of data."""

    @classmethod
    def of(cls, table: TextTable, options: ReadOptions) -> Self:
        if not header.has_header(table, options):
            return cls(table, options, False, headings.commented_header(table), table)
        if len(table) == 1:
            raise table.error(
                0, "there is a header and no row below it. The file may be truncated."
            )
        names, body = table.texts(table.row(0)), table.rows(1)
        # Files that were joined repeat their header. Other such rows may be edges or states.
        is_unlike = headings.named_ends(names) or body.is_number(body.row(0)).any()
        are_words = len(names) > 1 and table.is_text(table.row(0)[-1])
        if is_unlike and are_words and 0 < (repeats := table.repeats_first_row()).sum() < len(body):
            table.notes.append(f"skipped {counted(int(repeats.sum()), 'repeat')} of the header")
            body = body.take(~repeats)
        return cls(table, options, True, names, body)

    @property
    def needs_graph(self) -> bool:
        """Whether the command and its options can use only a graph."""
        options = self.options
        takes_others = any(options.allows(kind) for kind in (aid.String, aid.Matrix, aid.SpaceTime))
        asks_for_graph = options.directed is not None or options.weights or options.node_order
        return bool(asks_for_graph or options.two_mode or not takes_others)

    @property
    def takes_graph(self) -> bool:
        """Whether they can use a graph, perhaps among others."""
        options = self.options
        # In an edge list --symbolize cuts the weights, and two columns leave no room for those.
        asks_for_symbols = (
            options.per_column or options.alphabet or (options.symbolize and self.table.width == 2)
        )
        return self.needs_graph or (options.allows(aid.Graph) and not asks_for_symbols)

    @cached_property
    def width(self) -> int:
        return max(self.body.width, len(self.names))

    @cached_property
    def columns(self) -> list[Column]:
        """The first columns: all of them, unless the table is very wide."""
        return [self._new_column(index) for index in range(min(self.width, MOST_COLUMNS))]

    def column(self, index: int) -> Column:
        return self.columns[index] if index < len(self.columns) else self._new_column(index)

    def _new_column(self, index: int) -> Column:
        return Column(self.body, index, "".join(self.names[index : index + 1]))

    def pair(self, source: int, target: int) -> Pair:
        return Pair(self.column(source), self.column(target))

    @cached_property
    def chosen(self) -> list[int]:
        """The positions of the columns that --columns names."""
        return headings.find_columns(self.names, self.width, self.options.column_keys)

    @cached_property
    def groups(self) -> list[int]:
        """Likewise for --group."""
        return headings.find_columns(self.names, self.width, self.options.group_keys, "--group")

    @property
    def has_row_names(self) -> bool:
        """Whether the first column has no heading, as pandas and R save their row labels."""
        return self.names[:1] == [""]

    @cached_property
    def ends(self) -> Pair:
        """An edge's ends, if a row is one: the named columns, or the first two after row labels."""
        if named := headings.named_ends(self.names):
            return self.pair(*named)
        first, later = self.pair(0, 1), self.pair(1, 2)
        if self.body.usual_width < 3:
            return first
        is_numbered = self.body.counts_rows() and (later.shares_words or later.is_named)
        return later if self.has_row_names or (is_numbered and not first.is_named) else first

    @cached_property
    def has_labels(self) -> bool:
        """Whether the first column names or times the rows, if the others are a matrix."""
        if self.body.width < 2:
            return False
        if self.has_row_names or self.names[:1] == [headings.CORNER] or self.label_columns:
            return True
        first, second, last = *self.columns[:2], self.columns[-1]
        if not first.is_numeric:
            return second.is_numeric or (second.has_letters and not first.has_letters)
        is_headed = first.is_axis and not headings.is_placeholder(first.heading)
        if is_headed or first.role is Role.DATES or headings.is_label(first.heading):
            return not first.repeats
        if len(self.body) > FEW_ROWS:
            # In a smooth field of numbers, the next column rises evenly too.
            return first.is_axis and not is_clock("", second.values)
        return header.is_numbering(
            first.values, self.width - 1, np.append(second.values, last.values)
        )

    @cached_property
    def label_columns(self) -> int:
        """How many headed columns of words stand before four or more columns of numbers."""
        are_numeric = [column.is_numeric for column in self.columns[:12]]
        start = are_numeric.index(True) if any(are_numeric) else len(are_numeric)
        is_block = len(are_numeric) - start >= 4 and all(are_numeric[start:])
        return start if self.has_header and is_block else 0

    @cached_property
    def group_column(self) -> Column | None:
        """The column that tells whose each row is, if this looks like a long table."""
        repeating = [each for each in self.columns if each.repeats]
        named = [each for each in repeating if headings.is_person(each.heading)]
        likely = named or [each for each in repeating if each.has_names]
        return next((each for each in likely if len(each.distinct) > 1), None)
