"""BooleanNet's text: starting states as ``A = B = True``, and rules as ``A* = B and not C``."""

import re

from aid_boolean.formats import bnet
from aid_boolean.formats.formulas import NAME_WITH_PLUS as _NAME
from aid_boolean.formats.formulas import Mistake, parse_formula, with_marks
from aid_boolean.formats.model import Model, multi_valued
from aid_boolean.rules import Formula
from aidcore import InputError

_RULE = re.compile(rf"\s*(?:(?P<rank>\d{{1,9}})\s*:\s*)?(?P<name>{_NAME.pattern})\s*\*\s*=")
_START = re.compile(
    rf"\s*((?:{_NAME.pattern}\s*=\s*)+)(true|false|random|\d{{1,9}}|\([\d\s.,e+-]*\))\s*",
    re.IGNORECASE,
)
_RANDOM = re.compile(r"(?<![\w.+\-])random(?![\w.+\-])", re.IGNORECASE)


def recognises(text: str) -> bool:
    """Whether a rule comes before anything but starting states and a title."""
    lines = (line for _, line in bnet.lines_of(text) if not _START.fullmatch(line))
    return any(_RULE.match(next(lines, "")) for _ in range(2))


def parse(text: str, name: str) -> Model:
    started: list[str] = []
    lines: list[tuple[int, str]] = []
    for index, (number, line) in enumerate(bnet.lines_of(text)):
        if start := _START.fullmatch(line):
            started += _NAME.findall(start[1])
            if start[2].isdecimal() and int(start[2]) > 1:
                raise InputError(f"{name}, line {number}: {multi_valued(started[-1], start[2])}")
        elif index or "=" in line:  # a first line without = is a title
            lines.append((number, line))
    rules = bnet.parse_lines(lines, _rule, name)
    ranks = {found["rank"] or "1" for _, line in lines if (found := _RULE.match(line))}
    notes = ["ignored the starting states, as every state is a start"] * bool(started)
    notes += ["ignored the ranks, as all nodes update at once"] * (len(ranks) > 1)
    return Model(rules | {node: None for node in started if node not in rules}, tuple(notes))


def _rule(line: str) -> tuple[str, Formula]:
    if not (head := _RULE.match(line)):
        raise Mistake(0, "expected a rule such as A* = B and not C, or a start such as A = True.")
    if word := _RANDOM.search(line, head.end()):
        raise Mistake(word.start(), "a rule with Random is not supported. Use True or False.")
    formula, end = parse_formula(with_marks(line, head.end()), head.end(), _NAME)
    if line[end:].strip(" \t,;"):
        raise Mistake(end, "expected 'and' or 'or'.")
    return head["name"], formula
