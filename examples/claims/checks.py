"""A claim of the paper, and the checks that decide whether it holds."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from claims.settings import Options, Setting

NUMBER, SHARE, BITS = "{:z.2f}", "{:.0%}", "{:z.1f} bits"


class Figure(NamedTuple):
    """A measured value, and whether it passes."""

    value: Any
    text: str
    passes: tuple[bool, ...]
    """For each case that was tried. It is empty for a figure that is only reported."""


class Check(NamedTuple):
    """One row of the page, under one setting."""

    wording: str
    found: Figure
    controls: Mapping[str, Figure]
    """What simpler methods give in the same test, by their names."""
    shuffled: Figure | None = None
    """What the method gives with the nodes shuffled, where that was tried."""


def check(
    wording: str,
    value: Any,
    passes: Callable[[Any], Any] | None,
    form: str = "{}",
    *,
    controls: Mapping[str, Any] | None = None,
    shuffled: Any = None,
) -> Check:
    """Put a value and its controls to one test.

    If `passes` gives an array, each entry is a case, and the page shows how many of them pass.
    If it is None, the value is only reported. A tuple fills several fields of `form`.
    """

    def figure(measured: Any) -> Figure:
        verdict = np.asarray(passes(measured) if passes else [], dtype=bool)
        if passes and verdict.ndim:
            text = f"{verdict.sum()} of {verdict.size}"
        else:
            text = form.format(*measured) if isinstance(measured, tuple) else form.format(measured)
        return Figure(measured, text, tuple(verdict.ravel().tolist()))

    return Check(
        wording,
        figure(value),
        {name: figure(measured) for name, measured in (controls or {}).items()},
        None if shuffled is None else figure(shuffled),
    )


def at_least(target: float) -> Callable[[Any], Any]:
    return lambda value: np.greater_equal(value, target)


def equal_to(target: Any) -> Callable[[Any], Any]:
    return lambda value: value == target


def cases(checks: Iterable[Check]) -> list[bool]:
    """Whether each case of each check passes."""
    return [passed for each in checks for passed in each.found.passes]


HOLDS, IN_PART, FAILS = "Holds", "In part", "Fails"


def verdict(checks: Sequence[Check]) -> str:
    """The verdict on a claim under one setting."""
    passed = cases(checks)
    return HOLDS if all(passed) else IN_PART if any(passed) else FAILS


def passing_controls(checks: Sequence[Check]) -> set[str]:
    """The names of the controls that pass some case."""
    return {name for each in checks for name, it in each.controls.items() if any(it.passes)}


@dataclass(frozen=True, kw_only=True)
class Claim:
    key: str
    """What the page's opening calls it."""
    source: str
    claim: str
    checks: Mapping[str, Sequence[Check]]
    """By the name of the setting."""


def under(
    settings: Iterable[Setting], test: Callable[[Setting], Sequence[Check]]
) -> dict[str, Sequence[Check]]:
    return {setting.name: test(setting) for setting in settings}


Part = Claim | str
"""A claim, or a paragraph to go with the claims."""

Test = Callable[[Options], list[Part]]
"""The first line of its docstring names it in the log. It gives nothing if its data are missing."""


class Section(NamedTuple):
    title: str
    tests: Sequence[Test]
