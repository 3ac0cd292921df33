"""The rule behind rows that are in order."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from aidcore.automata import coding
from aidcore.automata.lattice import Neighbourhood, as_evolution, neighbourhoods
from aidcore.automata.rule import Rule
from aidcore.errors import InputError
from aidcore.objects import SpaceTime
from aidcore.objects.base import check_dense
from aidcore.results.tables import Columns, Result
from aidcore.support.arrays import Array, Floats, Integers, frozen
from aidcore.support.checks import check_count

_LEAST_SAVED_SHARE = 0.1
"""A large diagram makes even a faint correlation significant, but that is not yet its rule."""

_LARGEST_EXACT_FLOAT = 2**53


@dataclass(frozen=True, eq=False, repr=False)
class RuleFit(Result):
    """The rule that gives each neighbourhood the state that most often follows it.

    Its table has a row per neighbourhood: the next state, how often it was seen, and the errors.

    Attributes
    ----------
    evolution : SpaceTime
        The rows to which the rule was fitted.
    neighbourhood : Neighbourhood
        The ``radius``, ``states`` and ``boundary`` of the rule.
    counts : numpy.ndarray
        How often each neighbourhood (row) is followed by each state (column).
    """

    evolution: SpaceTime
    neighbourhood: Neighbourhood
    counts: Integers

    @cached_property
    def rule(self) -> Rule:
        """The rule, completed for unseen neighbourhoods in the simplest way that fits."""
        table = _with_unseen_filled(self.counts.argmax(axis=1), self._seen, self.neighbourhood)
        return Rule.from_table(table, states=self.neighbourhood.states)

    @property
    def boundary(self) -> str:
        """``"periodic"`` if the rows wrap around, or ``"open"`` for a window on a wider system."""
        return self.neighbourhood.boundary

    @property
    def unseen(self) -> list[tuple[int, ...]]:
        """The neighbourhoods of which the rows say nothing."""
        codes = np.flatnonzero(~self._seen)
        return [tuple(states) for states in self.neighbourhood.spelled(codes).tolist()]

    @cached_property
    def _seen(self) -> Array:
        return np.asarray(self.counts.any(axis=1))

    @cached_property
    def errors(self) -> int:
        """How many cells differ from what the rule makes of the row before."""
        return int(self.counts.sum() - self.counts.max(axis=1).sum())

    @property
    def explained(self) -> float:
        """The share of cells that the rule gets right, a window's edges aside."""
        return 1 - self.errors / int(self.counts.sum())

    def explained_by_step(self) -> Floats:
        """Break `explained` down by row.

        Returns
        -------
        numpy.ndarray
            For each row after the first, the share of its cells that the rule gets right.
        """
        cells = self.evolution.cells()
        expected = self.rule.table[self.neighbourhood.codes(cells[:-1])]
        return np.asarray((expected == self.neighbourhood.determined(cells[1:])).mean(axis=1))

    @cached_property
    def bits(self) -> float:
        """The length of the rows after the first: the table, its errors and a window's edges."""
        states, determined = self.neighbourhood.states, int(self.counts.sum())
        spelled_out = int(self._seen.sum()) + self.evolution.cells()[1:].size - determined
        return spelled_out * math.log2(states) + coding.error_bits(self.errors, determined, states)

    @property
    def whole_bits(self) -> float:
        """`bits` plus the first row. Of two exact directions, that from a simple row is shorter."""
        first = coding.row_bits(self.evolution.cells()[:1], self.neighbourhood.states)
        return self.bits + float(first[0])

    @cached_property
    def holds(self) -> bool:
        """Whether the rule is worth stating: it describes the rows in far fewer bits."""
        cells, states = self.evolution.cells(), self.neighbourhood.states
        later = cells[1:]
        without = (
            coding.orderless_bits(later, states) if self.errors else later.size * math.log2(states)
        )
        return coding.saves_decisively(cells, without, self.bits, _LEAST_SAVED_SHARE)

    @cached_property
    def confident(self) -> bool:
        """Whether it holds beyond chance: a few nearly blank rows fit some rule exactly anyway."""
        cells, states = self.evolution.cells(), self.neighbourhood.states
        if not self.holds:
            return False
        bits, share = self.whole_bits, _LEAST_SAVED_SHARE
        if not self.errors:
            return coding.saves_decisively(cells, coding.markov_bits(cells, states), bits, share)
        changes = int(self.neighbourhood.determined(cells[1:] != cells[:-1]).sum())
        return coding.holds_despite_errors(
            cells, states, bits, errors=self.errors, changes=changes, share=share
        )

    def predict(self, steps: int) -> np.ma.MaskedArray[Any, Any]:
        """Run the rule on from the last row.

        Parameters
        ----------
        steps : int
            How many rows to predict.

        Returns
        -------
        numpy.ma.MaskedArray
            The rows, in the evolution's own symbols. A cell is masked if it depends on an unseen
            neighbourhood or on a cell outside a window.
        """
        row, around = self.evolution.cells()[-1], self.neighbourhood
        shape = (check_count("steps", steps), len(row))
        check_dense(shape, "Predict fewer steps.")
        cells, known = np.zeros(shape, dtype=row.dtype), np.zeros(shape, dtype=bool)
        unknown = np.zeros(len(row), dtype=bool)
        for next_row, next_known in zip(cells, known, strict=True):
            codes = around.codes(row)
            around.determined(next_row)[:] = self.rule.table[codes]
            around.determined(next_known)[:] = self._seen[codes] & (around.codes(unknown) == 0)
            row, unknown = next_row, ~next_known
        return np.ma.masked_array(np.array(self.evolution.alphabet)[cells], ~known)

    def summary(self) -> dict[str, Any]:
        number, symbols = self.rule.number, self.evolution.alphabet
        return {
            # Most readers of JSON would round a longer number.
            "rule": number if number < _LARGEST_EXACT_FLOAT else str(self.rule),
            "radius": self.rule.radius,
            "states": self.rule.states,
            **({} if symbols == tuple(range(len(symbols))) else {"symbols": list(symbols)}),
            "boundary": self.boundary,
            "explained": self.explained,
            "unseen": int((~self._seen).sum()),
            "confident": self.confident,
        }

    def columns(self) -> Columns:
        spelled = self.neighbourhood.spelled(np.arange(len(self.counts))).tolist()
        separator = "" if self.rule.states <= 10 else " "
        following = zip(self.rule.table.tolist(), self._seen, strict=True)
        return {
            "neighbourhood": [separator.join(map(str, states)) for states in spelled],
            "next": [state if seen else None for state, seen in following],
            "seen": self.counts.sum(axis=1),
            "errors": self.counts.sum(axis=1) - self.counts.max(axis=1),
        }


def infer_rule(rows: Any, *, radius: int | None = None, boundary: str | None = None) -> RuleFit:
    """Find the rule of the smallest radius that explains each row from the one before it.

    Parameters
    ----------
    rows : SpaceTime or array_like
        At least two equally long rows, earliest first.
    radius : int, optional
        The rule's radius. By default 1 to 3 are tried.
    boundary : {"periodic", "open"}, optional
        Whether the rows wrap around, or are a window cut from a wider system. By default both are
        tried.

    Returns
    -------
    RuleFit
        The best fit, even if it is poor, so look at its `confident`.

    Examples
    --------
    >>> fit = infer_rule(Rule(110).run("00010011011111", steps=9))
    >>> fit.rule, fit.explained, fit.confident
    (Rule(110), 1.0, True)
    """
    evolution = as_evolution(rows)
    fit = best_fit(
        fit_rule(evolution, each) for each in neighbourhoods(evolution, radius, boundary)
    )
    if fit is None:
        raise InputError(
            f"No rule can be fitted to rows of {evolution.shape[1]} cells and "
            f"{len(evolution.alphabet)} symbols. Use at most 50 symbols, and a window wider than "
            "twice the radius."
        )
    return fit


def fit_rule(evolution: SpaceTime, neighbourhood: Neighbourhood) -> RuleFit:
    cells = evolution.cells()
    codes, following = neighbourhood.codes(cells[:-1]), neighbourhood.determined(cells[1:])
    counts = coding.count_by_context(codes, following, neighbourhood.size, neighbourhood.states)
    return RuleFit(evolution, neighbourhood, frozen(counts))


def _with_unseen_filled(table: Integers, seen: Array, neighbourhood: Neighbourhood) -> Integers:
    """Where the rule so far depends only on the sum, or ignores a cell, let it go on that way."""
    codes, known = np.arange(len(table)), seen.copy()
    spelled = neighbourhood.spelled(codes)
    place_values = neighbourhood.states ** np.arange(neighbourhood.span)[::-1]
    for groups in (spelled.sum(axis=1), *(codes - (spelled * place_values).T)):
        outcomes = np.full(len(table), -1)
        outcomes[groups[known]] = table[known]
        implied = outcomes[groups]
        if np.array_equal(implied[known], table[known]):
            known = implied >= 0
            table = np.where(known, implied, table)
    return table


def best_fit(fits: Iterable[RuleFit]) -> RuleFit | None:
    """Of fits that come simplest first, the first exact one, or else the shortest."""
    best = None
    for fit in fits:
        if not fit.errors and fit.holds:
            return fit
        if best is None or _is_better(fit, best):
            best = fit
    return best


def _is_better(fit: RuleFit, best: RuleFit) -> bool:
    if fit.bits >= best.bits:
        return False
    if fit.neighbourhood.radius == best.neighbourhood.radius or not best.holds:
        return True
    # A wider view sees through some of the noise, which does not make the true rule any wider.
    return 1 - fit.explained < (1 - best.explained) / 2
