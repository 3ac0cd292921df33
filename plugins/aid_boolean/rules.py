"""How a node's next state follows from its inputs, including when some have been removed."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple, Protocol, TypeAlias

from aid_boolean.circuit import AND, OFF, ON, OR, XOR

Wires: TypeAlias = Mapping[Hashable, int]

OPERATIONS = {"and": AND, "or": OR, "xor": XOR}


class Builder(Protocol):
    """What a rule is built in: a Circuit to run it, or Expressions to write it."""

    def negate(self, wire: int) -> int: ...
    def combine(self, operation: int, wires: Sequence[int]) -> int: ...
    def at_least(self, count: int, wires: Sequence[int]) -> int: ...
    def look_up(self, table: bytes, wires: Sequence[int]) -> int: ...


class Rule(ABC):
    """One node's Boolean function."""

    @abstractmethod
    def build(self, circuit: Builder, inputs: Wires) -> int:
        """Add the rule's gates, given the wire of each input that remains, and return its wire."""


@dataclass(frozen=True)
class Gate(Rule):
    """The AND, OR or XOR of whichever inputs the node has."""

    operation: str

    def build(self, circuit: Builder, inputs: Wires) -> int:
        return circuit.combine(OPERATIONS[self.operation], list(inputs.values()))


@dataclass(frozen=True)
class TruthTable(Rule):
    """One output per combination of the named inputs. A removed input reads as off."""

    names: tuple[Hashable, ...]
    outputs: bytes

    def build(self, circuit: Builder, inputs: Wires) -> int:
        return circuit.look_up(self.outputs, [inputs.get(name, OFF) for name in self.names])


class Operator(NamedTuple):
    """A step of a formula, which replaces the last `arity` values with one."""

    name: str
    arity: int
    threshold: int = 0


@dataclass(frozen=True)
class Formula(Rule):
    """Names, constants and operators in postfix order. A removed input reads as off."""

    terms: tuple[str | bool | Operator, ...]
    inputs: tuple[str, ...] = ()
    """Those that a file declares. They are wired even if the terms do not use them."""

    @property
    def names(self) -> list[str]:
        used = (term for term in self.terms if isinstance(term, str))
        return list(dict.fromkeys([*self.inputs, *used]))

    def relabeled(self, labels: Mapping[str, str]) -> Formula:
        terms = (labels[term] if isinstance(term, str) else term for term in self.terms)
        return Formula(tuple(terms), tuple(labels[name] for name in self.inputs))

    def build(self, circuit: Builder, inputs: Wires) -> int:
        stack: list[int] = []
        for term in self.terms:
            if isinstance(term, Operator):
                stack[-term.arity :] = [_applied(circuit, term, stack[-term.arity :])]
            elif isinstance(term, str):
                stack.append(inputs.get(term, OFF))
            else:
                stack.append(ON if term else OFF)
        return stack[0]


def expand(circuit: Builder, table: bytes, wires: Sequence[int]) -> int:
    """A truth table in AND, OR and NOT, by Shannon's expansion.

    The table's two halves are the rule with its first input off and on.
    """

    @cache
    def part(table: bytes, place: int) -> int:
        if 0 not in table or 1 not in table:
            return ON if table[0] else OFF
        lower, upper, first = table[: len(table) // 2], table[len(table) // 2 :], wires[place]
        if first == OFF or lower == upper:
            return part(lower, place + 1)
        low, high = part(lower, place + 1), part(upper, place + 1)
        # Where one half implies the other, it needs no test of the input.
        low_bits, high_bits = int.from_bytes(lower), int.from_bytes(upper)
        if low_bits & ~high_bits:
            low = circuit.combine(AND, [circuit.negate(first), low])
        if high_bits & ~low_bits:
            high = circuit.combine(AND, [first, high])
        return circuit.combine(OR, [low, high])

    return part(table, 0)


def _applied(circuit: Builder, operator: Operator, wires: list[int]) -> int:
    if operator.name == "not":
        return circuit.negate(wires[0])
    if operator.name == "at-least":
        return circuit.at_least(operator.threshold, wires)
    if operator.name == "exactly":
        reached = [circuit.at_least(operator.threshold + extra, wires) for extra in (0, 1)]
        return circuit.combine(XOR, reached)
    return circuit.combine(OPERATIONS[operator.name], wires)
