"""A rule that is the same at every cell of a lattice, fitted to data."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from aid_rules.lattices._wiring import Wiring
from aid_rules.lattices.models import LocalRule
from aid_rules.lattices.wiring import Input, Lattice, Term, flat_bytes
from aid_rules.lengths import set_bits
from aidcore.extend import Array, Program


@dataclass(frozen=True)
class Form:
    """A rule, all but the outcome for each context."""

    inputs: tuple[Input, ...]
    groups: int
    """For how many groups the code says which of their inputs the rule reads."""
    choice_bits: float
    """What it takes to choose this kind of rule, and its border."""
    border: int
    coefficients: tuple[int, ...] | None = None
    """For a linear rule, the factor of each input. Otherwise the rule is a table."""


class LocalProgram(Program):
    """The rule of some form that gives each context the symbol that it most often has.

    Its code names the form, and then an outcome for each context when that first occurs. So
    contexts that never occur cost nothing. A linear rule has only its constant for an outcome.
    """

    def __init__(self, form: Form, lattice: Lattice, cells: Array, wording: Wording) -> None:
        self.form, self.lattice, self.wording = form, lattice, wording
        symbols, is_linear = lattice.symbols, form.coefficients is not None
        self.modulus = symbols if is_linear else 0
        size = self.modulus or math.prod(each.values for each in form.inputs)
        counts = self.wiring().outcomes(cells, size, symbols)
        if is_linear:
            sums = np.arange(symbols)
            outcomes = (sums[:, None] + sums) % symbols  # a row for each constant
            table = outcomes[counts[sums, outcomes].sum(axis=1).argmax()]
            self.seen, entries = np.ones(size, bool), 1
        else:
            self.seen = np.asarray(counts.any(axis=1))
            table = np.where(self.seen, counts.argmax(axis=1), counts.sum(axis=0).argmax())
            entries = int(self.seen.sum())
        self.table: Array = table.astype(np.uint8)
        self.bits = form.choice_bits + self._input_bits() + entries * math.log2(symbols)

    def _input_bits(self) -> float:
        form = self.form
        groups = ([it.number for it in form.inputs if it.group == at] for at in range(form.groups))
        factors = len(form.coefficients or ()) * math.log2(self.lattice.symbols - 1)
        return sum(map(set_bits, groups)) + factors

    @cached_property
    def terms(self) -> tuple[Term, ...]:
        """The terms of all the inputs, weighted so that their sum is the position in the table."""
        inputs = self.form.inputs
        places = [math.prod(it.values for it in inputs[at + 1 :]) for at in range(len(inputs))]
        return weighted(inputs, self.form.coefficients or places)

    def wiring(self) -> Wiring:
        return self.lattice.wiring(self.terms, self.form.border, self.modulus)

    def expected(self, cells: Array) -> Array:
        return self.wiring().expected(flat_bytes(cells), self.table).reshape(cells.shape)

    def predict(self, cells: Array, steps: int) -> np.ma.MaskedArray[Any, Any]:
        last_run = cells.reshape(-1, *self.lattice.step_shape)[-self.lattice.lengths[-1] :]
        return self.local_rule._continued(last_run, steps)

    def rules(self) -> list[tuple[str, str | None]]:
        return [self.wording.describe(self)]

    @cached_property
    def local_rule(self) -> LocalRule:
        return LocalRule(
            self.rules()[0][0],
            self.lattice.layout,
            self.lattice.alphabet,
            self.terms,
            self.modulus,
            self.form.border,
            tuple(self.table.tolist()),
            tuple(np.flatnonzero(~self.seen).tolist()),
        )

    @property
    def model(self) -> Any:
        return self.wording.model(self)

    def save(self, path: str) -> None:
        self.local_rule.write(path)

    def refitted(
        self, cells: Array, lattice: Lattice | None = None, **changes: Any
    ) -> LocalProgram:
        """The same form, or one with some fields changed, fitted to other cells."""
        form = replace(self.form, **changes)
        return LocalProgram(form, lattice or self.lattice, cells, self.wording)


@dataclass(frozen=True)
class Wording:
    """How a family shows its programs to a user."""

    describe: Callable[[LocalProgram], tuple[str, str | None]]
    model: Callable[[LocalProgram], Any]


def weighted(inputs: Sequence[Input], weights: Sequence[int]) -> tuple[Term, ...]:
    pairs = zip(inputs, weights, strict=True)
    return tuple(term._replace(weight=weight) for each, weight in pairs for term in each.terms)
