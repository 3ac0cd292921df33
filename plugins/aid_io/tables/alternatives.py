"""The readings to offer for a table to which no rule applies."""

from __future__ import annotations

from itertools import combinations, starmap

import aidcore as aid
from aid_io.common.wording import listed
from aid_io.tables import headings
from aid_io.tables.columns import FEW_STATES, Column, Role
from aid_io.tables.doubts import Choice, Doubt
from aid_io.tables.frame import Frame
from aid_io.tables.pairs import Pair


def unclear(frame: Frame, question: str = "what the table holds") -> Doubt:
    """The doubt about a table to which no rule applies."""
    choices = _as_edges(frame) if frame.takes_graph else {}
    if not frame.needs_graph:
        first, *rest = frame.columns
        if frame.options.allows(aid.String):
            choices |= _as_strings(frame)
        if frame.label_columns > 1:
            choices["a string in each row"] = {"kind": "string", "header": True}
            choices["a matrix"] = {"input_format": "matrix", "header": True}
        elif len({each.is_numeric for each in rest}) == 1 and (first.is_numeric or len(rest) > 1):
            choices["a matrix"] = {"input_format": "matrix"}
    is_guessed = frame.has_header and not frame.options.header
    if is_guessed and not any(each.is_numeric for each in frame.columns):
        # With other columns chosen, the same header might pass for data.
        choices = {reading: choice | {"header": True} for reading, choice in choices.items()}
    roles = listed([each.role.value for each in frame.columns])
    problem = f"in {frame.table.shown(0)} the columns ({roles}) do not show {question}"
    return Doubt(frame.table, problem, choices)


def _as_edges(frame: Frame) -> dict[str, Choice]:
    """The likeliest pairs of columns. Without headings, only the first three columns come in."""

    def likelihood(pair: Pair) -> tuple[bool | int, ...]:
        named = sum(
            headings.is_identifier(it) or it.lower().endswith(("name", "symbol"))
            for it in pair.names
        )
        is_alike = pair.source.role is pair.target.role
        return pair.shares_words, not pair.is_one_to_one, named, is_alike

    columns = frame.columns[frame.has_row_names : 8 if frame.names else 3]
    pairs = [it for it in starmap(Pair, combinations(columns, 2)) if it.could_be_nodes]
    if frame.names:
        pairs = sorted([it for it in pairs if it.is_plain] or pairs, key=likelihood, reverse=True)[
            :2
        ]
    choices: dict[str, Choice] = {}
    for pair in pairs:
        reading = f"edges from {pair.source.title} to {pair.target.title}"
        choices[reading] = {"columns": f"{pair.source.index + 1},{pair.target.index + 1}"}
        if pair.indices == (0, 1) and not frame.names and len(frame.body) == frame.width:
            choices[reading] = {"input_format": "edges"}
    return choices


def _as_strings(frame: Frame) -> dict[str, Choice]:
    """The two likeliest columns of values: by group in a long table, or else whole."""

    def likelihood(column: Column) -> tuple[bool, ...]:
        is_measured = column.role is Role.MEASUREMENTS
        are_few = 1 < len(column.distinct) <= FEW_STATES
        return column.role is Role.STRINGS, is_measured, are_few, not column.has_fractions

    group = frame.group_column
    columns = [each for each in frame.columns if each is not group and each.has_values]
    columns.sort(key=likelihood, reverse=True)
    choices: dict[str, Choice] = {}
    for column in columns[:2]:
        if group and column.role is not Role.STRINGS and frame.names:
            reading = f"a string of {column.title} for each {group.title}"
            choices[reading] = {"columns": column.key, "group": group.key}
        if column is columns[0] or not group:
            choices[f"{column.title} alone"] = {"columns": column.index + 1}
    if not group and sum(each.is_numeric for each in columns) > 1:
        choices["a series in each column"] = {"each_column": True}
    return choices
