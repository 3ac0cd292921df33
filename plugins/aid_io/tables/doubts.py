"""Asking the user, where a table has several plausible readings.

Each reading comes with the options that choose it, and is offered only if those options work.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import combinations
from typing import TYPE_CHECKING, Any

import aidcore as aid
from aid_io.common.wording import listed
from aid_io.tables import headings
from aid_io.tables.cells import TextTable
from aid_io.tables.columns import FEW_STATES, Column, Role
from aid_io.tables.pairs import Pair

if TYPE_CHECKING:
    from aid_io.tables.frame import Frame

Choice = dict[str, Any]
"""Fields of `ReadOptions`, with the values that ask for one reading."""

_FURTHER_OPTIONS: list[Choice] = [
    {},
    {"symbolize": "median"},
    {"drop_missing": True},
    {"symbolize": "median", "drop_missing": True},
]


class Doubt(aid.InputError):
    """A table that has several readings. `choices` has the options for each, by its description."""

    def __init__(self, table: TextTable, problem: str, choices: dict[str, Choice]) -> None:
        super().__init__(problem)
        self._table, self._choices = table, choices

    def with_advice(self, attempt: Callable[[Choice], Exception | None]) -> aid.InputError:
        """The error for the user. `attempt` reads with a choice, and returns any error."""
        advice = []
        for reading, choice in self._choices.items():
            for options in (choice | more for more in _FURTHER_OPTIONS):
                error = attempt(options)
                # Once the header is settled, a further doubt has advice of its own.
                if error is None or (isinstance(error, Doubt) and "header" in options):
                    advice.append(f"For {reading}, add `{_flags(options)}`.")
                    break
        otherwise = "Choose its columns with --columns, or see --header, --skip and --delimiter."
        return self._table.error(0, f"{self}. {' '.join(advice) or otherwise}")


def _flags(choice: Choice) -> str:
    words = []
    for name, value in choice.items():
        flag = "as" if name == "kind" else name.replace("_", "-")
        if isinstance(value, bool):
            words.append(f"--{flag}" if value else f"--no-{flag}")
        else:
            words += [f"--{flag}", str(value)]
    return " ".join(words)


def between(frame: Frame, problem: str, *pairs: Pair) -> Doubt:
    """The doubt about an edge list whose ends may be either of these pairs."""
    return _doubt(frame, problem, _as_edges(pairs))


def unclear(frame: Frame) -> Doubt:
    """The doubt about a table to which no rule applies."""
    pairs = _likeliest_ends(frame) if frame.takes_graph else []
    choices = _as_edges(pairs)
    if pairs and pairs[0].is_numeric and not frame.names and pairs[0].indices == (0, 1):
        choices[next(iter(choices))] = {"input_format": "edges"}
    if not frame.needs_graph:
        first, *rest = frame.columns
        if frame.options.allows(aid.String):
            choices |= _as_strings(frame)
        if frame.label_columns > 1:
            choices["a string in each row"] = {"kind": "string", "header": True}
            choices["a matrix"] = {"input_format": "matrix", "header": True}
        elif len({each.is_numeric for each in rest}) == 1 and (first.is_numeric or len(rest) > 1):
            choices["a matrix"] = {"input_format": "matrix"}
    roles = listed([each.role.value for each in frame.columns])
    return _doubt(frame, f"the columns ({roles}) do not show what the table holds", choices)


def _doubt(frame: Frame, problem: str, choices: dict[str, Choice]) -> Doubt:
    is_guessed = frame.has_header and not frame.options.header
    if is_guessed and not any(each.is_numeric for each in frame.columns):
        # With other columns chosen, the same header might pass for data.
        choices = {reading: choice | {"header": True} for reading, choice in choices.items()}
    return Doubt(frame.table, f"in {frame.table.shown(0)} {problem}", choices)


def _as_edges(pairs: list[Pair] | tuple[Pair, ...]) -> dict[str, Choice]:
    return {
        f"edges from {pair.source.title} to {pair.target.title}": {
            "columns": f"{pair.source.index + 1},{pair.target.index + 1}"
        }
        for pair in pairs
    }


def _likeliest_ends(frame: Frame) -> list[Pair]:
    """The two likeliest pairs of columns. Without headings, only the first columns come in."""

    def likelihood(pair: Pair) -> tuple[bool, bool, int, bool]:
        named = sum(
            headings.is_identifier(name) or name.lower().endswith(("name", "symbol"))
            for name in pair.names
        )
        return (
            pair.shares_words,
            not pair.is_one_to_one,
            named,
            pair.source.role is pair.target.role,
        )

    usable = [each for each in frame.columns[:20] if each.role in (Role.NAMES, Role.NUMBERS)]
    if len(usable) > 1 and frame.names:
        pairs = [Pair(*ends) for ends in combinations(usable[:8], 2)]
        pairs.sort(key=likelihood, reverse=True)
    else:
        start = int(frame.has_row_names)
        pairs = [frame.pair(start, start + 1)]
        if frame.columns[start].is_axis and len(frame.columns) > start + 2:
            pairs.append(frame.pair(start + 1, start + 2))
    return [pair for pair in pairs if pair.could_be_nodes][:2]


def _as_strings(frame: Frame) -> dict[str, Choice]:
    """The two likeliest columns of values: by group in a long table, or else whole."""

    def likelihood(column: Column) -> tuple[bool, ...]:
        return (
            column.role is Role.STRINGS,
            not column.is_numeric and headings.hints_at_answers(column.heading),
            column.role is Role.MEASUREMENTS,
            len(column.distinct) <= FEW_STATES,
            not column.has_fractions,
        )

    group = frame.group_column
    columns = [each for each in frame.columns if each is not group and each.has_values]
    columns = [each for each in columns if len(each.distinct) > 1] or columns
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
