"""A table with its header set apart and its columns classified."""

from functools import cached_property

import aidcore as aid
from aid_io.tables import header, headings
from aid_io.tables.cells import TextTable
from aid_io.tables.columns import Column, columns_of
from aid_io.tables.pairs import Pair
from aidcore.extend import ReadOptions


class Frame:
    """A table below its title, and what the options allow it to become.

    Attributes
    ----------
    table, body : TextTable
        All the rows, and those below any header.
    names : list of str
        The headings, from the header or from a comment above the rows. Empty if there are none.
    needs_graph, takes_graph : bool
        Whether the command and its options can use only a graph, or a graph among others.
    """

    def __init__(self, table: TextTable, options: ReadOptions) -> None:
        self.table, self.options = table, options
        self.has_header = header.has_header(table, options)
        self.body = table.rows(int(self.has_header))
        self.names = (
            table.texts(table.row(0)) if self.has_header else headings.commented_header(table)
        )
        if not len(self.body):
            raise table.error(
                0, "there is a header and no row below it. The file may be truncated."
            )

        takes_others = any(options.allows(kind) for kind in (aid.String, aid.Matrix, aid.SpaceTime))
        asks_for_graph = options.directed is not None or options.weights or options.node_order
        self.needs_graph = bool(asks_for_graph or options.two_mode or not takes_others)
        # In an edge list --symbolize cuts the weights, and two columns leave no room for those.
        asks_for_symbols = (
            options.per_column or options.alphabet or (options.symbolize and table.width == 2)
        )
        self.takes_graph = self.needs_graph or (options.allows(aid.Graph) and not asks_for_symbols)

    @cached_property
    def columns(self) -> list[Column]:
        """The first columns: all of them, unless the table is very wide."""
        return columns_of(self.body, self.names)

    def column(self, index: int) -> Column:
        if index < len(self.columns):
            return self.columns[index]
        return Column(self.body, index, "".join(self.names[index : index + 1]))

    def pair(self, source: int, target: int) -> Pair:
        return Pair(self.column(source), self.column(target))

    def find(self, keys: tuple[str, ...], flag: str = "--columns") -> list[int]:
        """The positions of the columns that an option chooses."""
        return headings.find_columns(self.body, self.names, keys, flag)

    @property
    def has_row_names(self) -> bool:
        """Whether the first column has no heading, as pandas and R save their row labels."""
        return self.names[:1] == [""]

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
