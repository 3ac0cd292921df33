"""Rules as text in AND, OR and NOT, the operators that every tool for Boolean models reads."""

from collections.abc import Sequence
from typing import NamedTuple

from aid_boolean.circuit import AND, FIRST_NODE, OFF, ON, OR, XOR
from aid_boolean.rules import expand
from aidcore import LimitError

MOST_LITERALS = 2**22
"""How many names one rule's text may hold. An XOR of k inputs needs about k squared."""

_NAME, _NOT = -1, -2


class _Term(NamedTuple):
    operation: int
    operands: tuple[int, ...]
    literals: int


class Expressions:
    """Formulas under construction. Wires are numbered, and constants folded, as in a Circuit."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names = ["0", "1", *names]
        self._terms = [_Term(_NAME, (), 1)] * (FIRST_NODE + len(names))
        self._wires: dict[tuple[int, tuple[int, ...]], int] = {}

    def negate(self, wire: int) -> int:
        if wire in (OFF, ON):
            return ON - wire
        term = self._terms[wire]
        return term.operands[0] if term.operation == _NOT else self._wire(_NOT, (wire,))

    def combine(self, operation: int, wires: Sequence[int]) -> int:
        if operation == XOR:
            return self._parity(wires)
        neutral, decisive = (ON, OFF) if operation == AND else (OFF, ON)
        if decisive in wires:
            return decisive
        operands = tuple(dict.fromkeys(wire for wire in wires if wire != neutral))
        if len(operands) < 2:
            return operands[0] if operands else neutral
        return self._wire(operation, operands)

    def at_least(self, count: int, wires: Sequence[int]) -> int:
        return self._thresholds(wires, count)[count] if count <= len(wires) else OFF

    def look_up(self, table: bytes, wires: Sequence[int]) -> int:
        return expand(self, table, wires)

    def text(self, wire: int) -> str:
        """The formula of a wire. Nothing recurses, as a file may nest one level per input."""
        pieces: list[str] = []
        pending: list[str | tuple[int, int]] = [(wire, self._terms[wire].operation)]
        while pending:
            item = pending.pop()
            if isinstance(item, str):
                pieces.append(item)
                continue
            wire, outer = item
            operation, operands, _ = self._terms[wire]
            if operation == _NAME:
                pieces.append(self._names[wire])
            elif operation == _NOT:
                pending += [(operands[0], _NOT), "!"]
            else:
                opening, closing = ("", "") if operation == outer else "()"
                pending.append(closing)
                for operand in reversed(operands):
                    pending += [(operand, operation), " & " if operation == AND else " | "]
                pending[-1] = opening
        return "".join(pieces)

    def _parity(self, wires: Sequence[int]) -> int:
        """Each XOR spells its operands twice, so halving keeps the text quadratic."""
        if len(wires) < 2:
            return wires[0] if wires else OFF
        a, b = self._parity(wires[: len(wires) // 2]), self._parity(wires[len(wires) // 2 :])
        cases = [a, self.negate(b)], [self.negate(a), b]
        return self.combine(OR, [self.combine(AND, case) for case in cases])

    def _thresholds(self, wires: Sequence[int], most: int) -> list[int]:
        """Whether at least 0, 1, ... `most` wires are on: i in one half, the rest in the other."""
        if len(wires) < 2:
            return [ON, *wires]
        left = self._thresholds(wires[: len(wires) // 2], most)
        right = self._thresholds(wires[len(wires) // 2 :], most)
        ways: list[list[int]] = [[] for _ in range(len(wires) + 1)]
        for i, enough_left in enumerate(left):
            for j, enough_right in enumerate(right[: most - i + 1]):
                ways[i + j].append(self.combine(AND, [enough_left, enough_right]))
        return [self.combine(OR, each) for each in ways[: most + 1]]

    def _wire(self, operation: int, operands: tuple[int, ...]) -> int:
        if (operation, operands) not in self._wires:
            literals = sum(self._terms[operand].literals for operand in operands)
            if literals > MOST_LITERALS:
                raise LimitError(
                    f"Spelt with '&', '|' and '!', a rule would hold more than {MOST_LITERALS:,} "
                    "names. Give it fewer inputs."
                )
            self._wires[operation, operands] = len(self._terms)
            self._terms.append(_Term(operation, operands, literals))
        return self._wires[operation, operands]
