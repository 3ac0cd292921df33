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
    def _renumbered(self) -> Formula:
        """The formula on the positions of its inputs, which many rules have in common."""
        position = {variable: 2 * at for at, variable in enumerate(self.inputs)}
        return tuple(it if it < 0 else position[it >> 1] + (it & 1) for it in self.formula)

    @property
    def diagram(self) -> Integers:
        """The rule as a decision diagram on the positions of its inputs; see _beliefs.pyx."""
        return _diagram(self._renumbered)

    def is_same_function(self, other: Rule) -> bool:
        """Whether the two agree on every input, which is when their exclusive or is always 0."""
        if set(self.inputs) != set(other.inputs):
            return False
        position = {variable: 2 * at for at, variable in enumerate(self.inputs)}
        theirs = (it if it < 0 else position[it >> 1] + (it & 1) for it in other.formula)
        return not _diagram((*self._renumbered, *theirs, XOR)).any()


def literal_costs(variables: int) -> Floats:
    """The bits of each literal in a formula."""
    return np.tile(np.array(SIGN_BITS) + math.log2(variables), variables)


def _subset_bits(size: int, variables: int) -> float:
    return integer_bits(size) + math.log2(math.comb(variables, size))


@lru_cache(maxsize=4096)
def _table_formula(size: int, table: bytes, seen: bytes) -> Formula:
    outcomes = np.frombuffer(table, np.intp)
    return formulas.from_table(range(size), outcomes, np.frombuffer(seen, bool))


@lru_cache(maxsize=2**14)
def _diagram(formula: Formula) -> Integers:
    """The reduced decision diagram, with the lowest variable at the top.

    Bryant (1986), Graph-based algorithms for Boolean function manipulation, IEEE Transactions on
    Computers 35, 677-691.
    """
    nodes: list[tuple[float, int, int]] = [(math.inf, 0, 0), (math.inf, 1, 1)]

    @cache
    def node(variable: float, low: int, high: int) -> int:
        if low == high:
            return low
        nodes.append((variable, low, high))
        return len(nodes) - 1

    def operand(token: int) -> int:
        return int(token == TRUE) if token < 0 else node(token >> 1, token & 1, ~token & 1)

    @cache
    def combine(token: int, first: int, second: int) -> int:
        if first < 2 and second < 2:
            return int(OPERATORS[token](first, second))
        top = min(nodes[first][0], nodes[second][0])
        left, right = (nodes[it][1:] if nodes[it][0] == top else (it, it) for it in (first, second))
        return node(top, *(combine(token, *pair) for pair in zip(left, right, strict=True)))

    # Only the nodes below the output are kept, each after those that it leads to.
    kept: list[tuple[float, int, int]] = []

    @cache
    def keep(old: int) -> int:
        if old >= 2:
            kept.append((nodes[old][0], keep(nodes[old][1]), keep(nodes[old][2])))
        return old if old < 2 else len(kept) + 1

    output = keep(formulas.fold(formula, operand, combine))
    return np.array(kept or [(0, output, output)], np.int64)
