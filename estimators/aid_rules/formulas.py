"""Boolean formulas: evaluating them, printing them, and making one from a truth table.

A formula is a tuple in postfix order. The token 2v is the variable v, and 2v + 1 is its negation.
The negative tokens are below. So ``(0, 3, AND)`` is "variable 0 and not variable 1".
"""

import operator
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias, TypeVar

import numpy as np

from aidcore.extend import Array

T = TypeVar("T")
Formula: TypeAlias = tuple[int, ...]

AND, OR, XOR, FALSE, TRUE = -1, -2, -3, -4, -5
OPERATORS: dict[int, Callable[[Any, Any], Any]] = {
    AND: operator.and_,
    OR: operator.or_,
    XOR: operator.xor,
}
_SIGNS = {AND: " & ", OR: " | ", XOR: " ^ "}


def fold(formula: Formula, operand: Callable[[int], T], combine: Callable[[int, T, T], T]) -> T:
    """Evaluate a formula, given the value of each literal or constant and of each operator."""
    stack: list[T] = []
    for token in formula:
        if token in OPERATORS:
            right = stack.pop()
            stack[-1] = combine(token, stack[-1], right)
        else:
            stack.append(operand(token))
    return stack[0]


def variables_of(formula: Formula) -> list[int]:
    """The variables, in the order of their first use."""
    return list(dict.fromkeys(token >> 1 for token in formula if token >= 0))


def evaluate(formula: Formula, columns: Array) -> Array:
    """The formula's value in each row, where ``columns[v]`` has the values of variable v."""

    def operand(token: int) -> Any:
        if token >= 0:
            return columns[token >> 1] ^ (token & 1)
        return np.full(columns.shape[1:], token == TRUE, columns.dtype)

    return np.asarray(fold(formula, operand, lambda token, a, b: OPERATORS[token](a, b)))


def joined(token: int, parts: Sequence[Formula]) -> Formula:
    """The parts under one operator."""
    if not parts:
        return (TRUE if token == AND else FALSE,)
    return (*parts[0], *(each for part in parts[1:] for each in (*part, token)))


def spelled(
    formula: Formula, names: Sequence[str], parity: Callable[[list[str]], str] | None = None
) -> str:
    """The formula as text. `parity` spells an exclusive or, for a syntax that lacks its sign."""

    def operand(token: int) -> tuple[int | None, list[str]]:
        if token < 0:
            return None, [str(int(token == TRUE))]
        return None, ["!" * (token & 1) + names[token >> 1]]

    def text(token: int | None, parts: list[str]) -> str:
        if token is None:
            return parts[0]
        return parity(parts) if parity and token == XOR else _SIGNS[token].join(parts)

    def operands(token: int, inner: int | None, parts: list[str]) -> list[str]:
        return parts if inner in (token, None) else [f"({text(inner, parts)})"]

    return text(*fold(formula, operand, lambda it, a, b: (it, operands(it, *a) + operands(it, *b))))


def from_table(variables: Sequence[int], table: Array, seen: Array) -> Formula:
    """A short formula that agrees with a truth table wherever it was `seen`.

    The first variable is the most significant digit of a position in the table.
    """
    return _formula(list(variables), (table == 1) & seen, (table == 0) & seen)


def _formula(variables: list[int], ones: Array, zeros: Array) -> Formula:
    ones, zeros = (each.reshape((2,) * len(variables)) for each in (ones, zeros))
    for axis, variable in enumerate(variables):
        # If the function is "this variable, exclusive or the rest", the rest has this table.
        rest_ones = ones.take(0, axis) | zeros.take(1, axis)
        rest_zeros = zeros.take(0, axis) | ones.take(1, axis)
        if not (rest_ones & rest_zeros).any():
            rest = _formula(variables[:axis] + variables[axis + 1 :], rest_ones, rest_zeros)
            if rest in ((FALSE,), (TRUE,)):
                return (2 * variable + (rest == (TRUE,)),)
            return (2 * variable, *rest, XOR)
    products, _ = _cover(variables, ones, ~zeros)
    return joined(OR, [joined(AND, [(literal,) for literal in each]) for each in products])


def _cover(variables: list[int], needed: Array, allowed: Array) -> tuple[list[Formula], Array]:
    """Products of literals whose union holds `needed` and lies within `allowed`, and that union.

    No product or literal can be left out. The recursion is from Minato (1993), Fast generation of
    prime-irredundant covers from binary decision diagrams, IEICE Transactions E76-A, 967-973.
    """
    if not needed.any():
        return [], needed
    if allowed.all():
        return [()], allowed
    first, *rest = variables
    when_on, on = _cover(rest, needed[1] & ~allowed[0], allowed[1])
    when_off, off = _cover(rest, needed[0] & ~allowed[1], allowed[0])
    either_way, both = _cover(rest, needed[0] & ~off | needed[1] & ~on, allowed[0] & allowed[1])
    products = [(2 * first, *each) for each in when_on]
    products += [(2 * first + 1, *each) for each in when_off]
    return products + either_way, np.stack([off | both, on | both])
