"""Asking the user, where a table has several plausible readings.

Each reading comes with the options that choose it, and is offered only if those options work.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import aidcore as aid
from aid_io.tables.cells import TextTable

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
