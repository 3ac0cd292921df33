"""Stopping where a table has several plausible readings, with the options for each."""

from collections.abc import Callable
from typing import Any

import aidcore as aid
from aid_io.tables.cells import TextTable

Choice = dict[str, Any]
"""Fields of ReadOptions, with the values that ask for one reading."""


class Doubt(aid.InputError):
    """An error that knows its choices, so that those which would fail can be left out."""

    table: TextTable
    problem: str
    choices: dict[str, Choice]


def doubt(table: TextTable, problem: str, choices: dict[str, Choice]) -> Doubt:
    error = Doubt(problem)
    error.table, error.problem, error.choices = table, problem, choices
    return error


def explained(error: Doubt, fault: Callable[[Choice], Exception | None]) -> aid.InputError:
    """The error for the user. `fault` tries a choice, and only those that work are offered."""
    advice = []
    for reading, choice in error.choices.items():
        for tried in (choice, *(choice | more for more in _REMEDIES)):
            # A further doubt is a step forward, as it has advice of its own.
            if (found := fault(tried)) is None or (isinstance(found, Doubt) and "header" in tried):
                advice.append(f"For {reading}, add `{_flags(tried)}`.")
                break
    if not advice:
        advice = ["Choose its columns with --columns, or see --header, --skip and --delimiter."]
    return error.table.error(0, " ".join([f"{error.problem}.", *advice]))


_REMEDIES: list[Choice] = [
    {"symbolize": "median"},
    {"drop_missing": True},
    {"symbolize": "median", "drop_missing": True},
]


def _flags(choice: Choice) -> str:
    words = []
    for name, value in choice.items():
        flag = "as" if name == "kind" else name.replace("_", "-")
        if isinstance(value, bool):
            words.append(f"--{flag}" if value else f"--no-{flag}")
        else:
            words += [f"--{flag}", str(value)]
    return " ".join(words)
