"""Whether two columns look like the two ends of edges."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from aid_io.networks import graphs
from aid_io.tables import headings
from aid_io.tables.columns import FEW_ROWS, FEW_STATES, SAMPLE_ROWS, Column, Role, is_binary
from aidcore.extend import Array

EVIDENCE = 4
"""Where chance would give this many coincidences on average, it gives none in 2% of tables."""


@dataclass(frozen=True)
class Pair:
    """Two columns of one table."""

    source: Column
    target: Column

    @property
    def indices(self) -> tuple[int, int]:
        return self.source.index, self.target.index

    @property
    def names(self) -> tuple[str, str]:
        return self.source.heading, self.target.heading

    @property
    def is_numeric(self) -> bool:
        return self.source.is_numeric and self.target.is_numeric

    @property
    def is_bare(self) -> bool:
        """Whether there are no headings, or only such as V1 and V2, which say nothing."""
        return all(map(headings.is_placeholder, self.names))

    @property
    def is_named(self) -> bool:
        """Whether both are headed like nodes."""
        return all(map(headings.names_nodes, self.names))

    @property
    def could_be_nodes(self) -> bool:
        """Dates and fractions are never nodes, whatever a header or a command suggests."""
        return not any(end.has_dates or end.has_fractions for end in (self.source, self.target))

    @property
    def is_plain(self) -> bool:
        """Whether both columns hold names or whole numbers, of which nothing more is known."""
        return {self.source.role, self.target.role} <= {Role.NAMES, Role.NUMBERS}

    def are_ends(self) -> bool:
        """Whether the columns' roles, headings and shared names make this an edge list."""
        source, target = self.source, self.target
        if self.shares_words:
            return not self.are_categories(2)
        if source.role is Role.CLOCK:
            return self._is_numbered_tree()
        if not self.is_plain or self.are_categories():
            return False
        both_repeat = source.repeats and target.repeats
        if self.is_bare:
            return source.role is target.role or both_repeat
        if self.is_named:
            # A gene's number and its name are both headed like nodes, and pair off one to one.
            is_short = len(source.table) <= FEW_ROWS and not source.repeats
            return self.shares_names or not self.is_one_to_one or is_short
        are_things = all(it.has_names or headings.is_heading(it.heading) for it in (source, target))
        is_record = headings.is_person(source.heading) or self.is_one_to_one
        return self.avoids_coincidences() or (are_things and both_repeat and not is_record)

    @cached_property
    def shares_words(self) -> bool:
        """Whether a word is in both columns. Unlike a number, it is not there by chance."""
        source, target = self.source, self.target
        if source.role is target.role is Role.STRINGS:  # which may be spelled in digits
            return bool(len(self._common))
        texts = self._common[~source.table.is_number(self._common)][:SAMPLE_ROWS]
        return any(map(source.table.is_text, texts.tolist()))

    @cached_property
    def shares_names(self) -> bool:
        """Whether the columns share a word, or half of the shorter list of numbers."""
        return 2 * len(self._common) >= min(self._sizes) > 0 or self.shares_words

    @property
    def are_apart(self) -> bool:
        """Whether the columns have next to no name in common."""
        return 10 * len(self._common) < min(self._sizes)

    @property
    def _sizes(self) -> tuple[int, int]:
        return len(self.source.distinct), len(self.target.distinct)

    @cached_property
    def _common(self) -> Array:
        source, target = self.source.distinct, self.target.distinct
        return source[np.isin(source, target, kind="table")] if len(target) else target

    @cached_property
    def _distinct_pairs(self) -> int:
        table = self.source.table
        return graphs.pair_counts(len(table.words), *map(table.column, self.indices))[0]

    @cached_property
    def is_one_to_one(self) -> bool:
        """Whether one column only restates the other."""
        return min(self._sizes) == self._distinct_pairs

    def are_categories(self, most: int = FEW_STATES) -> bool:
        """Whether a column has so few values that the same pairs come again and again."""
        rows, fewest = len(self.source.table), min(self._sizes)
        return rows > FEW_ROWS and fewest <= most and self._distinct_pairs < 0.9 * rows

    def _is_numbered_tree(self) -> bool:
        """Whether a first column counts because each node has one edge, as in a path or a tree.

        Responses beside their row numbers do not have any of these forms by chance.
        """
        source, target = self.source, self.target
        nodes, ends = source.values, target.values
        is_headed = headings.is_counter(source.heading) or headings.is_person(source.heading)
        if is_headed or target.role is not Role.NUMBERS or len(nodes) != len(ends):
            return False
        is_path = (ends[:-1] == nodes[:-1] + 1).all()  # the last edge may close a ring
        # Each node's parent is an earlier node, and not only one of the first few.
        is_tree = (ends < nodes).all() and 4 * ends.max() >= nodes.max() and nodes[0] <= 2
        is_small = max(nodes.max(), ends.max()) <= FEW_STATES and not is_binary(ends)
        return bool(is_path or is_tree or (self.is_bare and (is_small or self._sizes[1] == 1)))

    def avoids_coincidences(self) -> bool:
        """Whether shared numbers give far fewer loops and repeated pairs than chance would.

        With r rows drawn from m and n values, chance gives about r / max(m, n) rows with the same
        number twice, and r^2 / (2 m n) repeated pairs. A network has next to none of either.
        """
        table, (m, n) = self.source.table, self._sizes
        rows = len(table)
        if rows <= FEW_ROWS or not self.shares_names:
            return False
        loops = int(np.equal(*map(table.column, self.indices)).sum())
        found = loops + rows - self._distinct_pairs
        expected = rows / max(m, n) + rows**2 / (2 * m * n)
        return 2 * loops < rows / max(m, n) and expected >= EVIDENCE * (1 + found)
