"""One variable's rule, and the bits that it takes to name it among so many variables."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache

import numpy as np

from aid_rules import formulas
from aid_rules.formulas import FALSE, OPERATORS, TRUE, XOR, Formula
from aidcore.extend import Array, Floats, Integers, integer_bits

KIND_BITS = {"formula": 0.5, "constant": 3.0, "table": 4.0, "none": 4.0, "parity": 5.0}
"""The code of a rule starts with its kind. These leave a little probability unused."""

SIGN_BITS = (math.log2(4 / 3), 2.0)
"""Three literals in four are taken to be plain, and the fourth negated: activation is commoner."""

LEAF_BITS = -math.log2(0.6)
OPERATOR_BITS = -math.log2(0.2) + LEAF_BITS
"""In prefix order, each part of a formula is a literal, AND or OR with the chances 0.6, 0.2, 0.2.

So each operator costs its own symbol and that of the one more literal that it brings.
"""

_MOST_TABULATED = 12
"""Only an exclusive or has more inputs."""


@dataclass(frozen=True)
class Rule:
    """A formula, with the length of the code by which it was found."""

    formula: Formula
    kind: str
    bits: float

    @classmethod
    def constant(cls, value: bool) -> Rule:
        return cls((TRUE if value else FALSE,), "constant", KIND_BITS["constant"] + 1)

    @classmethod
    def none(cls) -> Rule:
        """For a variable that is written out, such as a random stimulus."""
        return cls((FALSE,), "none", KIND_BITS["none"])

    @classmethod
    @lru_cache(maxsize=2**14)  # the same formulas come up round after round
    def of_formula(cls, formula: Formula, variables: int) -> Rule:
        literals = [token for token in formula if token >= 0]
        bits = sum(math.log2(variables) + SIGN_BITS[token & 1] for token in literals)
        bits += KIND_BITS["formula"] + LEAF_BITS + (len(literals) - 1) * OPERATOR_BITS
        return cls(formula, "formula", bits)

    @classmethod
    def of_table(cls, inputs: Sequence[int], counts: Array, variables: int) -> Rule:
        """The commoner outcome of each context. `counts` is contexts by outcomes."""
        key = counts.argmax(axis=1).tobytes(), counts.any(axis=1).tobytes()
        tokens = _table_formula(len(inputs), *key)
        formula = tuple(it if it < 0 else 2 * inputs[it >> 1] + (it & 1) for it in tokens)
        size = len(formulas.variables_of(formula))
        if not size:
            return cls.constant(formula == (TRUE,))
        return cls(formula, "table", KIND_BITS["table"] + _subset_bits(size, variables) + 2**size)

    @classmethod
    def of_parity(cls, inputs: Sequence[int], negated: bool, variables: int) -> Rule:
        literals = [(2 * each + (negated and each == inputs[0]),) for each in inputs]
        bits = KIND_BITS["parity"] + _subset_bits(len(inputs), variables) + 1
        return cls(formulas.joined(XOR, literals), "parity", bits)

    @cached_property
    def inputs(self) -> list[int]:
        return formulas.variables_of(self.formula)

    @cached_property
    def diagram(self) -> Integers:
        """The rule as a decision diagram on its `sources`; see _beliefs.pyx."""
        if self.kind == "parity":
            return _parity_diagram(len(self.inputs), negated=bool(self.formula[0] & 1))
        return _diagram(_truth_table(self.formula, self.inputs), len(self.inputs))

    @cached_property
    def sources(self) -> Integers:
        """The inputs as the kernels take them. A constant is given one, which it ignores."""
        return np.array(self.inputs or [0], np.int64)

    def is_same_function(self, other: Rule) -> bool:
        if set(self.inputs) != set(other.inputs) or len(self.inputs) > _MOST_TABULATED:
            return self.formula == other.formula
        return _truth_table(self.formula, self.inputs) == _truth_table(other.formula, self.inputs)


def literal_costs(variables: int) -> Floats:
    """The bits of each literal in a formula."""
    return np.tile(np.array(SIGN_BITS) + math.log2(variables), variables)


def _subset_bits(size: int, variables: int) -> float:
    return integer_bits(size) + math.log2(math.comb(variables, size))


@lru_cache(maxsize=4096)
def _table_formula(size: int, table: bytes, seen: bytes) -> Formula:
    outcomes = np.frombuffer(table, np.intp)
    return formulas.from_table(range(size), outcomes, np.frombuffer(seen, bool))


def _truth_table(formula: Formula, inputs: Sequence[int]) -> int:
    """The outputs as the bits of one number. The first input is the highest digit of a position."""
    everything, columns = _columns(len(inputs))
    values = {FALSE: 0, TRUE: everything}
    for variable, column in zip(inputs, columns, strict=True):
        values[2 * variable], values[2 * variable + 1] = column, everything ^ column
    return formulas.fold(formula, values.__getitem__, lambda it, a, b: OPERATORS[it](a, b))


@cache
def _columns(count: int) -> tuple[int, list[int]]:
    """The truth tables of the constant 1, and of each of so many inputs alone."""
    everything = 2**2**count - 1
    return everything, [everything ^ everything // (2**2**at + 1) for at in range(count)][::-1]


@lru_cache(maxsize=2**14)
def _diagram(table: int, count: int) -> Integers:
    """The reduced decision diagram of a truth table: split it in halves, and share equal parts.

    Bryant (1986), Graph-based algorithms for Boolean function manipulation, IEEE Transactions on
    Computers 35, 677-691.
    """
    nodes: list[tuple[int, int, int]] = []
    made = {(0, count): 0, (1, count): 1}

    def node(part: int, depth: int) -> int:
        if (part, depth) not in made:
            halves = divmod(part, 2**2 ** (count - depth - 1))
            high, low = node(halves[0], depth + 1), node(halves[1], depth + 1)
            if high != low:
                nodes.append((depth, low, high))
            made[part, depth] = low if high == low else len(nodes) + 1
        return made[part, depth]

    output = node(table, 0)
    return np.array(nodes or [(0, output, output)], np.int64)


def _parity_diagram(count: int, *, negated: bool) -> Integers:
    """Two nodes for each input: whether the ones from there on are odd, and whether even."""
    nodes, odd, even = [], int(negated), int(not negated)
    for depth in reversed(range(count)):
        nodes += [(depth, even, odd), (depth, odd, even)]
        even, odd = len(nodes), len(nodes) + 1
    return np.array(nodes, np.int64)
