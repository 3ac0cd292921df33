"""A section of the page in Markdown: its paragraphs, then one table of its claims."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest
from typing import Any

from claims.checks import Check, Claim, Figure, Part, passing_controls, verdict
from claims.settings import FOR_NETWORKS


def paragraph(text: str) -> str:
    return textwrap.fill(text, 100, break_long_words=False, break_on_hyphens=False)


def table(headings: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    head, *body = (f"| {' | '.join(map(str, line))} |" for line in [headings, *rows])
    return "\n".join([head, "|---" * len(headings) + "|", *body])


def cell(figure: Figure | None) -> str:
    if figure is None:
        return ""
    return f"{figure.text} ✓" if figure.passes and all(figure.passes) else figure.text


def check_rows(by_setting: Sequence[Check | None]) -> Iterator[list[str]]:
    """A check's row, then one for shuffled nodes and for each control that varies by setting."""
    tried = [each for each in by_setting if each]
    first = tried[0]
    varying = [
        name for name in first.controls if len({cell(each.controls[name]) for each in tried}) > 1
    ]
    controls = [f"{name}: {cell(it)}" for name, it in first.controls.items() if name not in varying]
    yield [first.wording, *(cell(it and it.found) for it in by_setting), ", ".join(controls)]
    if first.shuffled:
        yield ["*Shuffled*", *(cell(it and it.shuffled) for it in by_setting), ""]
    for name in varying:
        yield [f"*Control: {name}*", *(cell(it and it.controls[name]) for it in by_setting), ""]


def claim_rows(claim: Claim, settings: Sequence[str]) -> Iterator[list[str]]:
    """A row of verdicts, then the rows of the checks behind them."""
    by_setting = [claim.checks.get(name, ()) for name in settings]
    verdicts = [f"**{verdict(checks)}**" if checks else "" for checks in by_setting]
    rivals = " or ".join(sorted(set().union(*map(passing_controls, by_setting))))
    yield [
        f"**{claim.claim}** ({claim.source})",
        *verdicts,
        rivals and f"**{rivals} passes a test**",
    ]
    for checks in zip_longest(*by_setting):
        yield from check_rows(checks)


def section(title: str, parts: Sequence[Part]) -> str:
    claims = [part for part in parts if isinstance(part, Claim)]
    settings = [it.name for it in FOR_NETWORKS if any(it.name in each.checks for each in claims)]
    rows = [row for claim in claims for row in claim_rows(claim, settings)]
    headings = ["Claim, and its tests", *map(str.capitalize, settings), "Control"]
    paragraphs = [paragraph(part) for part in parts if isinstance(part, str)]
    return "\n\n".join([f"## {title}", *paragraphs, table(headings, rows)])
