"""BoolODE's table of rules: the headings ``Gene`` and ``Rule``, above ``A  B and not C``."""

import re
from contextlib import suppress
from itertools import dropwhile, islice

from aid_boolean.formats import bnet
from aid_boolean.formats.formulas import NAME_WITH_PLUS, Mistake, parse_formula, with_marks
from aid_boolean.formats.model import Model
from aid_boolean.rules import Formula

_HEADER = re.compile(
    r'[\s"\ufeff]*(gene|node|target|variable|species|component)s?[\s",;]+'
    r"((boolean|logical|update)[ _]?)?((?P<rule>rule)|function|formula|expression)s?"
    r'[ "]*(?:[\t,;][\s",;]*(?P<further>.*))?',
    re.IGNORECASE,
)
_TARGET = re.compile(rf'[\s"]*(?P<name>{NAME_WITH_PLUS.pattern})(?:[\s"]*[,;]|[\s"]+)')


def recognises(text: str) -> bool:
    """Whether the headings stand above formulas. They may as well head a table of annotations."""
    header, *lines = _from_header(text)[:200] or [(0, "")]
    if not (headings := _HEADER.fullmatch(header[1])):
        return False
    nodes = {head["name"] for _, line in lines if (head := _TARGET.match(line))}
    for _, line in lines:
        with suppress(Mistake):  # a model with a slip still deserves the error that says where
            formula = _rule(line, bool(headings["further"]))[1]
            # A description may hold an "and", and a list of edges names its own rows. So it takes
            # two signs of three.
            signs = headings["rule"], len(formula.terms) > 1, nodes.intersection(formula.names)
            if sum(map(bool, signs)) > 1:
                return True
    return False


def parse(text: str, name: str) -> Model:
    lines = _from_header(text) or [(0, ""), *bnet.lines_of(text)]
    headings = _HEADER.fullmatch(lines[0][1])
    further = headings["further"] if headings else None
    rules = bnet.parse_lines(lines[1:], lambda line: _rule(line, bool(further)), name)
    return Model(rules, (f"ignored the columns after the rule: {further}",) * bool(further))


def _from_header(text: str) -> list[tuple[int, str]]:
    """The numbered lines from the headings on, or none if those do not follow at most a title."""
    opening = islice(bnet.lines_of(text), bnet.MOST_TITLE_LINES + 1)
    if not any(_HEADER.fullmatch(line) for _, line in opening):
        return []
    return list(dropwhile(lambda each: not _HEADER.fullmatch(each[1]), bnet.lines_of(text)))


def _rule(line: str, has_further_cells: bool) -> tuple[str, Formula]:
    if not (head := _TARGET.match(line)):
        raise Mistake(0, "expected a name, a tab and a rule such as: B and not C")
    if has_further_cells:
        line = line[: head.end()] + line[head.end() :].partition("\t")[0]
    formula, end = parse_formula(with_marks(line, head.end()), head.end(), NAME_WITH_PLUS)
    if line[end:].strip(' \t,;"') and not has_further_cells:
        raise Mistake(end, "expected 'and' or 'or'.")
    return head["name"], formula
