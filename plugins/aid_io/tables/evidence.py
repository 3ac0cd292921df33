"""Whether two columns are the ends of edges."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from aid_io.networks import graphs
from aid_io.tables import headings
from aid_io.tables.columns import SAMPLE_ROWS, Column, Role

FEW_ROWS = 8
"""So few rows show no pattern, and a bare list of them is taken at face value."""
UNLIKELY = 4
"""What chance would give once in e to this power is evidence."""
FEW_STATES = 9
"""A column with more distinct values than this looks like nodes, not like states."""


@dataclass(frozen=True)
class Pair:
    """Two columns of one table."""

    source: Column
    target: Column

    @property
    def indices(self) -> tuple[int, int]:
        return self.source.index, self.target.index

    @cached_property
    def overlap(self) -> float:
        """The share of the shorter list of distinct names that the other column has too."""
        source, target = self.source.distinct, self.target.distinct
        common = np.isin(source, target, kind="table").sum() if len(target) else 0
        return float(common / max(min(len(source), len(target)), 1))

    @cached_property
    def shares_a_text(self) -> bool:
        """Unlike numbers, names are not in both columns by chance."""
        table = self.source.table
        common = np.intersect1d(self.source.distinct, self.target.distinct, assume_unique=True)
        texts = common[~table.is_number(common)][:SAMPLE_ROWS].tolist()
        return any(map(table.is_text, texts))

    @cached_property
    def is_simple(self) -> bool:
        """Whether the rows are mostly distinct pairs of two different things, as edges are."""
        table = self.source.table.rows(0, SAMPLE_ROWS)
        sources, targets = map(table.column, self.indices)
        apart = sources != targets
        distinct, _ = graphs.pair_counts(len(table.words), sources[apart], targets[apart])
        return 3 * distinct >= 2 * len(table)

    @property
    def is_numeric(self) -> bool:
        return self.source.is_numeric and self.target.is_numeric

    @property
    def is_bare(self) -> bool:
        """Whether there is no header, or one such as V1, V2 that says nothing."""
        return all(headings.is_placeholder(end.heading) for end in (self.source, self.target))

    @property
    def could_be_nodes(self) -> bool:
        """Dates and fractions are never nodes, whatever a header or a command suggests."""
        return not any(end.has_dates or end.has_fractions for end in (self.source, self.target))

    @property
    def has_names(self) -> bool:
        """Whether neither column holds dates, row numbers, measurements or strings."""
        return {self.source.role, self.target.role} <= {Role.NAMES, Role.NUMBERS}

    @cached_property
    def is_one_to_one(self) -> bool:
        """Whether one column only restates the other, as a gene's name does its number."""
        if len(self.source.distinct) != len(self.target.distinct):
            return False
        return self._distinct_pairs == len(self.source.distinct)

    @cached_property
    def _distinct_pairs(self) -> int:
        table = self.source.table
        return graphs.pair_counts(len(table.words), *map(table.column, self.indices))[0]

    @property
    def both_repeat(self) -> bool:
        return self.source.repeats and self.target.repeats and not self.is_one_to_one

    def is_edges(self) -> bool:
        """Whether the cells themselves are evidence of edges."""
        source, target = self.source, self.target
        if self.shares_a_text:
            return not self._is_crowded(2)
        if not self.has_names:
            is_alike = self.is_bare and self.overlap >= 0.5 and source.role is target.role
            return is_alike or self._is_parent_list()
        is_long_table = headings.is_person(source.heading) and not self._is_headed_like_nodes()
        if is_long_table or self._is_crowded(FEW_STATES):
            return False
        if self.is_numeric and not self._is_headed_like_nodes():
            is_named = any(headings.names_nodes(end.heading) for end in (source, target))
            is_two_mode = is_named and self.both_repeat and self.is_simple
            return is_two_mode or (self.overlap >= 0.5 and self._is_numbering())
        return self.overlap > 0 or self.both_repeat or self._is_plain_list()

    def refers_back(self) -> bool:
        """Whether the second column points to other rows' identifiers, as in ``id,parent_id``."""
        first, second = (headings.simplified(end.heading) for end in (self.source, self.target))
        if headings.is_person(first) and headings.is_role(second):
            return self.overlap > 0
        is_pointer = first == "id" and headings.is_identifier(second) and self.source.repeats
        is_entry = first == "row" and second in ("col", "column")
        return (is_pointer or is_entry) and self.overlap >= 0.5 and not self.loop_share

    def are_conditions(self, names: Sequence[str]) -> bool:
        """Whether these are a few categories in a table whose headings speak of trials."""
        return self._is_crowded(FEW_STATES) and any(map(headings.is_of_trials, names))

    def _is_headed_like_nodes(self) -> bool:
        names = (self.source.heading, self.target.heading)
        return self.is_bare or all(map(headings.names_nodes, names))

    def _is_plain_list(self) -> bool:
        """Whether rows that no heading speaks against are a star, or pairs of like things."""
        source, target = self.source, self.target
        are_alike = source.role is target.role
        if min(len(source.distinct), len(target.distinct)) == 1:
            return self._is_headed_like_nodes() or are_alike
        if not self.is_bare and source.repeats:  # so it is not each row's own identifier
            return self._is_headed_like_nodes() and not self.is_one_to_one
        is_telling = len(source.table) <= FEW_ROWS or (self.is_bare and source.role is Role.NAMES)
        return self._is_headed_like_nodes() and are_alike and is_telling

    def _is_crowded(self, states: int) -> bool:
        """Whether a few pairs fill many rows, as when a column holds states or categories."""
        ends = (self.source, self.target)
        is_few = min(len(end.distinct) for end in ends) <= states
        return is_few and len(self.source.table) > FEW_ROWS and not self.is_simple

    def _is_parent_list(self) -> bool:
        """Whether a first column that counts does so because each node has one edge."""
        source, target = self.source, self.target
        if (
            source.role is not Role.ROW_NUMBERS
            or target.role is not Role.NUMBERS
            or not source.counts
        ):
            return False
        if any(
            says(source.heading)
            for says in (headings.is_time, headings.is_counter, headings.is_person)
        ):
            return False
        rows, ends = len(source.table), len(target.distinct)
        if target.counts or ends == 1 or len(source.values) != len(target.values):
            return target.counts or ends == 1
        is_tree = bool(
            (target.values < source.values).all() or (target.values > source.values).all()
        )
        is_spread = rows <= FEW_ROWS or 2 * ends >= rows or (is_tree and ends > max(2, rows / 10))
        is_likely = self._is_headed_like_nodes() or (self._has_few_loops() and ends > 2) or is_tree
        return self.overlap >= 0.5 and is_spread and is_likely

    @cached_property
    def loop_share(self) -> float:
        sources, targets = map(self.source.table.rows(0, SAMPLE_ROWS).column, self.indices)
        return float((sources == targets).mean())

    def _has_few_loops(self) -> bool:
        """Two measurements are equal now and then, but an edge seldom joins a node to itself."""
        return self.loop_share < 0.02

    def _is_too_tidy_for_cells(self) -> bool:
        """Whether there is no loop and no repeated pair, where chance would give several."""
        table, sizes = self.source.table, (len(self.source.distinct), len(self.target.distinct))
        if len(table) <= FEW_ROWS or self.loop_share or self.overlap < 0.5:
            return False
        expected = len(table) * self.overlap / max(sizes) + len(table) ** 2 / (2 * math.prod(sizes))
        return expected >= UNLIKELY and self._distinct_pairs == len(table) and self.both_repeat

    def _is_numbering(self) -> bool:
        """Whether numbers that both columns have start at 0 or 1, or are too sparse for chance."""
        values = self.source.table.values[np.union1d(self.source.distinct, self.target.distinct)]
        low, high = np.nanmin(values), np.nanmax(values)
        return bool((0 <= low <= 1 and self._has_few_loops()) or high - low > 10 * len(values))

    def blends_with(self, others: Sequence[Column], *, needs_graph: bool) -> bool:
        """Whether these two and the columns after them are rather the cells of one matrix."""
        rows, width = len(self.source.table), len(others) + 2
        if others and self.shares_a_text:  # as the answers to a questionnaire do
            return Pair(self.source, others[0]).shares_a_text and self._is_crowded(FEW_STATES)
        if not others or not self.target.is_numeric:
            return False
        if not self.source.is_numeric:  # labels, and then numbers
            is_square = rows == width - 1 and not self.source.repeats
            are_cells = self.target.is_binary or len(others) > 2 or is_square
            return are_cells and all(each.is_numeric for each in others)
        if self._is_too_tidy_for_cells() and rows != width:
            return False
        if width > 4:
            return (
                not (self._stands_apart(others) and self.is_simple)
                or self.source.counts
                or rows == width
            )
        if self._stands_apart(others) or (needs_graph and rows != width):
            return False
        # Weights may look just like nodes, so three columns blend only if square or unlinked.
        ends = np.concatenate([self.source.values, self.target.values])
        is_unlinked = 1 < rows == len(set(ends)) / 2 and np.ptp(ends) >= len(ends)
        is_small = (
            np.nan_to_num(
                np.concatenate([each.values for each in (self.source, self.target, *others)])
            ).max(initial=0)
            <= FEW_STATES
        )
        return width == 4 or is_unlinked or (rows == 3 and (is_small or not self.is_simple))

    def _stands_apart(self, others: Sequence[Column]) -> bool:
        """Whether the other columns are like weights or times, and not like more of these two."""
        ends = np.concatenate([self.source.values, self.target.values])
        highest = np.nan_to_num(ends).max(initial=1)

        def differs(column: Column) -> bool:
            if not column.is_numeric or column.has_fractions or len(column.distinct) == 1:
                return True
            values = np.nan_to_num(column.values)
            if not len(values) or values.min() < 0 <= ends.min() or values.max() > 10 * highest:
                return True
            is_sorted = bool((np.diff(values) >= 0).all())
            return len(values) > FEW_ROWS and (is_sorted or 3 * values.max() <= highest)

        return 2 * sum(map(differs, others)) >= len(others)
