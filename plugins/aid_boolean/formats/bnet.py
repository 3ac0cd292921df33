"""The lines of a .bnet or BoolNet file: a node, a comma and a formula on each."""

import re
import unicodedata
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice

from aid_boolean.formats.formulas import CONSTANTS, FUNCTIONS, NAME, Mistake, parse_formula
from aid_boolean.formats.model import Model, multi_valued
from aid_boolean.rules import Formula
from aidcore import InputError

MOST_TITLE_LINES = 12

_HEADER = re.compile(r'targets[\s",;]+(factors|functions)([\s",;]+\w+)*', re.IGNORECASE)
_PADDING = ' \t",;\ufeff'
_TARGET = re.compile(rf'[\s"\ufeff]*(?P<name>{NAME.pattern})?(?P<gap>[\s"]*)(?P<comma>[,;])?')
_CERTAIN = re.compile(r"(1([.,]0*)?)?")
_LINE = re.compile(r"([^#\r\n]*)[^\r\n]*(?:\r\n?|\n|\Z)")

_RESERVED = (*CONSTANTS, *FUNCTIONS, "targets")
"""No node may be called so, in any case. AEON takes a rule for `targets` to be the header."""
_TEMPORAL = re.compile("(time)(is|lt|gt)", re.IGNORECASE)
"""BoolNet takes a file for a temporal network if any name holds one of these words."""


def has_header(text: str) -> bool:
    """Whether the text starts with ``targets, factors``, after any comments and title."""
    return _header_line(text) > 0


def parse(text: str, name: str) -> Model:
    """Each target's formula, in the order of the text. Errors call the text `name`."""
    header = _header_line(text)
    return Model(parse_lines((each for each in lines_of(text) if each[0] > header), _rule, name))


def parse_lines(
    lines: Iterable[tuple[int, str]], parse_rule: Callable[[str], tuple[str, Formula]], name: str
) -> dict[str, Formula | None]:
    """The rules on numbered lines, one on each."""
    rules: dict[str, Formula | None] = {}
    numbers: dict[str, int] = {}
    for number, line in lines:
        try:
            target, formula = parse_rule(line)
            if target in rules:
                raise Mistake(
                    line.index(target),
                    f"{target} already has a rule, on line {numbers[target]}. "
                    "Keep one, or join the two with '|'.",
                )
        except Mistake as mistake:
            place = f"{name}, line {number}, column {mistake.position + 1}"
            raise InputError(f"{place}: {mistake.message}") from None
        rules[target], numbers[target] = formula, number
    if not rules:
        raise InputError(f"{name} holds no rules. Write one a line, such as: A, B & !C")
    return rules


def lines_of(text: str) -> Iterator[tuple[int, str]]:
    """The numbered lines that hold more than a comment or empty cells."""
    for number, match in enumerate(_LINE.finditer(text), 1):
        if match[1].strip().strip(_PADDING):
            yield number, match[1]


def portable_names(labels: Sequence[Hashable]) -> list[str]:
    """A distinct name for each label that BoolNet and AEON accept: the label itself, if they do."""
    wanted = [_portable(str(label)) for label in labels]
    kept = {name for name, label in zip(wanted, labels, strict=True) if name == label}
    names, taken, repeats = [], set(kept), dict.fromkeys(wanted, 1)
    for stem, label in zip(wanted, labels, strict=True):
        name = stem
        while name != label and name in taken:
            repeats[stem] += 1
            name = f"{stem}_{repeats[stem]}"
        taken.add(name)
        names.append(name)
    return names


def _portable(label: str) -> str:
    unaccented = (c for c in unicodedata.normalize("NFKD", label) if not unicodedata.combining(c))
    name = _TEMPORAL.sub(r"\1_\2", re.sub("[^A-Za-z0-9_]+", "_", "".join(unaccented)))
    return f"v_{name}" if not name or name[0].isdigit() or name.lower() in _RESERVED else name


def _header_line(text: str) -> int:
    """The header's line, if no rule stands above it, or else 0."""
    for number, line in islice(lines_of(text), MOST_TITLE_LINES + 1):
        if _is_header(line):
            return number
        with suppress(Mistake):
            _rule(line)
            break
    return 0


def _is_header(line: str) -> bool:
    return _HEADER.fullmatch(line.strip().strip(_PADDING)) is not None


def _rule(line: str) -> tuple[str, Formula]:
    if _is_header(line):
        raise Mistake(0, "the header must come first. Start any line above it with '#'.")
    match = _TARGET.match(line)
    assert match  # every part is optional
    target = match["name"]
    if not target or target.isdecimal() or target.lower() in CONSTANTS:
        position = match.start("name" if target else "gap")
        raise Mistake(position, "expected a node's name. Write a rule as: A, B & !C")
    if level := re.match(r":([2-9]\d{0,8})\b", line[match.end() :]):
        raise Mistake(match.end(), multi_valued(target, level[1]))
    if not match["comma"] and "\t" not in match["gap"]:
        raise Mistake(match.end(), "expected ',' after the node's name. Write a rule as: A, B & !C")
    formula, end = parse_formula(line, match.end())
    if not _CERTAIN.fullmatch(line[end:].strip().strip(_PADDING)):
        raise Mistake(
            end,
            "only a probability of 1 may follow a rule, since probabilistic networks are not "
            "supported. Join inputs with '&' or '|'.",
        )
    return target, formula
