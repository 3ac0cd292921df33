"""What is known of a table before anything is guessed: its header, columns and purpose."""

from functools import cached_property

import aidcore as aid
from aid_io.tables import first_row, grids, headings
from aid_io.tables.cells import TextTable
from aid_io.tables.columns import Column, Role, columns_of
from aid_io.tables.evidence import Pair
from aidcore.extend import ReadOptions


class Survey:
    """A table of several columns, and what the options allow it to be."""

    def __init__(self, table: TextTable, options: ReadOptions) -> None:
        self.table, self.options = table, options
        takes_others = any(options.allows(kind) for kind in (aid.String, aid.Matrix, aid.SpaceTime))
        graph_options = (options.directed, options.weights or None, options.node_order)
        self.needs_graph = not takes_others or any(each is not None for each in graph_options)
        # Two columns leave no weights to symbolize.
        wants_symbols = (
            options.per_column or options.alphabet or (options.symbolize and table.width == 2)
        )
        self.takes_graph = self.needs_graph or (options.allows(aid.Graph) and not wants_symbols)

    @cached_property
    def has_header(self) -> bool:
        return first_row.has_header(self._copy, self.options)

    @cached_property
    def _copy(self) -> TextTable:
        """Only an edge list is read from `body`. Other readers make their own notes."""
        return self.table.with_own_notes()

    @cached_property
    def body(self) -> TextTable:
        """The rows of data."""
        if not self.has_header:
            return first_row.without_size_line(self._copy, self.options)
        headings.note_header(self._copy)
        return self._copy.rows(1)

    @cached_property
    def names(self) -> list[str]:
        """The headings, in the first row or in a comment, if there are any."""
        table = self.table
        return table.texts(table.row(0)) if self.has_header else headings.commented_header(table)

    @cached_property
    def columns(self) -> list[Column]:
        return columns_of(self.body, self.names)

    @property
    def has_row_names(self) -> bool:
        """Whether the first column has no heading, as pandas and R save their row labels."""
        return self.names[:1] == [""]

    @cached_property
    def has_descriptions(self) -> bool:
        """Whether several headed columns of words stand before a block of numbers."""
        return self.has_header and grids.count_descriptions(self.body) > 0

    def pair(self, source: int, target: int) -> Pair:
        known = dict(enumerate(self.columns))
        return Pair(*(known.get(end) or Column(self.body, end) for end in (source, target)))

    def group_column(self) -> Column | None:
        """The column that tells whose each row is, if this looks like a long table."""
        repeating = [each for each in self.columns if each.repeats]
        named = [each for each in repeating if headings.is_person(each.heading)]
        likely = named or [each for each in repeating if each.role is Role.NAMES]
        return next((each for each in likely if len(each.distinct) > 1), None)
