"""Parsing one rule's formula. Nothing recurses, and nothing is evaluated as Python."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from aid_boolean.rules import Formula, Operator

MOST_NESTING = 1000

NAME = re.compile(r"\w[\w.\-]*")
NAME_WITH_PLUS = re.compile(r"\w[\w.+\-]*")
"""Where the operators are words, a name may hold a plus, as Ca2+ does."""
CONSTANTS = {"0": False, "1": True, "false": False, "true": True}
COUNTING = ("sumgt", "sumlt", "sumis")
FUNCTIONS = ("all", "any", "maj", *COUNTING)

_WORD = re.compile(r"(?<![\w.+\-])(and|or|not)(?![\w.+\-])", re.IGNORECASE)
_MARKS = {"and": "&", "or": "|", "not": "!"}
_NOT = Operator("not", 1)


class Mistake(Exception):
    """A fault in a line, at a position counted from 0."""

    def __init__(self, position: int, message: str) -> None:
        self.position, self.message = position, message


class _Token(NamedTuple):
    text: str
    """Empty at the end of the line."""
    position: int
    call: str | None = None

    def unexpected(self, wanted: str) -> Mistake:
        found = repr(self.text[:40]) if self.text else "the end of the line"
        hint = " Time delays are not supported." if self.text == "[" else ""
        return Mistake(self.position, f"expected {wanted}, found {found}.{hint}")


@dataclass
class _Group:
    """The formula, or an open bracket, with how many operands wait at each level."""

    position: int
    function: str | None = None
    negated: bool = False
    """Whether the coming operand is."""
    factors: int = 0
    summands: int = 0
    arguments: int = 0


def parse_formula(line: str, start: int, name: re.Pattern[str] = NAME) -> tuple[Formula, int]:
    """The formula from `start` on, and where it stops: at a separator or the line's end."""
    return _Parser(line, start, name.pattern).parse()


def with_marks(line: str, start: int) -> str:
    """The line with &, | and ! for the words from `start` on, padded so that columns stay."""
    rest = _WORD.sub(lambda word: _MARKS[word[0].lower()].ljust(len(word[0])), line[start:])
    return line[:start] + rest


class _Parser:
    def __init__(self, line: str, start: int, name: str) -> None:
        self._line, self._position = line, start
        # Double quotes count as space, since a spreadsheet puts them round a formula.
        self._token = re.compile(rf'(?P<call>{name})\s*\(|{name}|&&?|\|\|?|[^\s"]')
        self._terms: list[str | bool | Operator] = []
        self._groups = [_Group(start)]

    def parse(self) -> tuple[Formula, int]:
        while True:
            self._operand()
            while (token := self._next()).text == ")" and len(self._groups) > 1:
                self._close()
            group = self._groups[-1]
            if token.text in ("|", "||"):
                self._end_product(group)
            elif token.text == "," and group.function:
                self._end_sum(group)
            elif token.text in ("", ",", ";") and len(self._groups) == 1:
                self._end_sum(group)
                return Formula(tuple(self._terms)), token.position
            elif not token.text:
                raise Mistake(group.position, "this '(' is never closed. Add a ')'.")
            elif token.text == ")":
                raise Mistake(token.position, "this ')' closes nothing. Remove it or add a '('.")
            elif token.text not in ("&", "&&"):
                raise token.unexpected("'&' or '|'")

    def _next(self) -> _Token:
        match = self._token.search(self._line, self._position)
        if match is None:
            return _Token("", len(self._line.rstrip()))
        self._position = match.end()
        return _Token(match[0], match.start(), match["call"])

    def _operand(self) -> None:
        """Read any negations and opening brackets, up to a name or constant."""
        while True:
            token, group = self._next(), self._groups[-1]
            if token.text in ("!", "~"):
                group.negated = not group.negated
            elif token.text == "(" or token.call:
                self._open(token)
            elif not NAME.match(token.text):
                raise token.unexpected("a name, 0, 1, '!' or '('")
            elif token.text.isdecimal() and self._ends_count(group):
                self._close(int(token.text[:18]))
                return
            elif token.text.isdecimal() and token.text not in CONSTANTS:
                raise token.unexpected("a name, 0 or 1")
            else:
                self._terms.append(CONSTANTS.get(token.text.lower(), token.text))
                self._end_factor(group)
                return

    def _ends_count(self, group: _Group) -> bool:
        """Whether the number just read is a counting function's last argument; if so, pass ')'."""
        alone = group.arguments and not (group.negated or group.factors or group.summands)
        if group.function not in COUNTING or not alone:
            return False
        before = self._position
        if self._next().text == ")":
            return True
        self._position = before
        return False

    def _open(self, token: _Token) -> None:
        function = token.call and token.call.lower()
        if function and function not in FUNCTIONS:
            raise Mistake(
                token.position,
                f"{function[:40]!r} is no function. Put '&' or '|' before the '(', "
                f"or use one of {', '.join(FUNCTIONS)}.",
            )
        bracket = self._position - 1
        if len(self._groups) > MOST_NESTING:
            raise Mistake(
                bracket, f"brackets nest past the limit of {MOST_NESTING:,}. Flatten the rule."
            )
        self._groups.append(_Group(bracket, function))

    def _close(self, number: int | None = None) -> None:
        group = self._groups.pop()
        if number is None:
            self._end_sum(group)
        count = group.arguments
        match group.function, number:
            case "all", _:
                self._terms.append(Operator("and", count))
            case "any", _:
                self._terms.append(Operator("or", count))
            case "maj", _:
                self._terms.append(Operator("at-least", count, count // 2 + 1))
            case "sumgt", int(bound):
                self._terms.append(Operator("at-least", count, bound + 1))
            case "sumlt", int(bound):
                self._terms += [Operator("at-least", count, bound), _NOT]
            case "sumis", int(bound):
                self._terms.append(Operator("exactly", count, bound))
            case str(name), None:
                raise Mistake(
                    self._position - 1, f"{name} ends with a whole number, as in {name}(a, b, 1)."
                )
        self._end_factor(self._groups[-1])

    def _end_factor(self, group: _Group) -> None:
        if group.negated:
            self._terms.append(_NOT)
        group.negated = False
        group.factors += 1

    def _end_product(self, group: _Group) -> None:
        if group.factors > 1:
            self._terms.append(Operator("and", group.factors))
        group.factors = 0
        group.summands += 1

    def _end_sum(self, group: _Group) -> None:
        self._end_product(group)
        if group.summands > 1:
            self._terms.append(Operator("or", group.summands))
        group.summands = 0
        group.arguments += 1
