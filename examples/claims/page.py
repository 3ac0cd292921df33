"""Claims, their verdicts, and their form in Markdown."""

import textwrap
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from claims.settings import Options, Setting


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """What a claim's test gives under one setting."""

    result: str
    holds: Sequence[Any]
    """Whether each part of the test holds."""
    control: str
    rivals: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    """For each control: in which parts it passes the test too, or scores at least as well."""
    shuffled: Sequence[Any] | None = None
    """Whether each part holds with the nodes shuffled, where that was tried."""
    figures: Mapping[str, Any] = field(default_factory=dict)
    """What the page's opening quotes."""

    @property
    def held(self) -> int:
        return sum(map(bool, self.holds))

    @property
    def verdict(self) -> str:
        parts = len(self.holds)
        clauses = [f"**{self.held} of {parts}**"]
        if self.shuffled is not None and (left := sum(map(bool, self.shuffled))) < self.held:
            clauses.append(f"{left} with the nodes shuffled")
        for name, as_well in self.rivals.items():
            if count := sum(map(bool, as_well)):
                clauses.append(f"{name} does as well" + (f" in {count}" if count < parts else ""))
        return "; ".join(clauses)


@dataclass(frozen=True, kw_only=True)
class Claim:
    key: str
    """What the page's opening calls it."""
    source: str
    claim: str
    test: str
    outcomes: Mapping[str, Outcome]
    """By the name of the setting."""

    def __str__(self) -> str:
        rows = [(name, it.result, it.control, it.verdict) for name, it in self.outcomes.items()]
        heading = textwrap.fill(
            f"**{self.claim}** ({self.source}). {self.test}.", 100, **WHOLE_WORDS
        )
        return f"{heading}\n\n{table(['Setting', 'Result', 'Control', 'Verdict'], rows)}"


Part = Claim | str
"""A claim, or a paragraph or table to go with the claims."""

Test = Callable[[Options], list[Part]]
"""The first line of its docstring names it in the log. It gives nothing if its data are missing."""

WHOLE_WORDS: dict[str, Any] = {"break_long_words": False, "break_on_hyphens": False}


class Section(NamedTuple):
    title: str
    tests: Sequence[Test]


def under(settings: Iterable[Setting], test: Callable[[Setting], Outcome]) -> dict[str, Outcome]:
    return {setting.name: test(setting) for setting in settings}


def markdown(part: Part) -> str:
    if isinstance(part, str) and not part.startswith("|"):
        return textwrap.fill(part, 100, **WHOLE_WORDS)
    return str(part)


def table(headings: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def listing(values: Iterable[Any], form: str = "z.2f") -> str:
    return ", ".join(format(value, form) for value in values)


def at_least(theirs: Iterable[float], ours: Iterable[float], target: float) -> list[bool]:
    """In which parts a control does as well: it reaches the target, or else the method's score."""
    return [rival >= min(own, target) for rival, own in zip(theirs, ours, strict=True)]
