"""Inferring the rules of a Boolean network from runs in which cells may be misread.

Rules and beliefs improve by turns, as in structural expectation maximisation (Friedman 1998, The
Bayesian structural EM algorithm, Uncertainty in Artificial Intelligence 14, 129-138). A quick
search proposes rules for each variable. The one that describes the believed cells in the fewest
bits is kept, and the new rules then say which cells were probably misread.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np

from aid_rules import formulas
from aid_rules.networks._beliefs import surprises
from aid_rules.networks.beliefs import Beliefs
from aid_rules.networks.proposing import Proposer
from aid_rules.networks.rules import Rule
from aidcore.extend import Array, Floats, Integers, run_threads

ROUNDS = 4
SWEEPS = 6

CHANGE_RATES = np.array([0.001, 0.01, 0.03, 0.07, 0.15, 0.25, 0.37, 0.5])
"""How often a rule may be broken. Each rule gets the rate that suits it best."""
_RATE_BITS = [0.0, 3.0, 3.0, 3.0, 3.0, 6.0, 9.0, 9.0]
"""What it takes to say the rate. Among many poor rules, one always fits a little by chance."""

_KEPT = 6
"""So many of a variable's best rules are judged again in the next round."""
DISCOUNT = 2.0


@dataclass(frozen=True)
class Fit:
    """A rule, how often it is broken, and the bits of the rule and of its variable."""

    rule: Rule
    change_rate: float
    bits: float


class Inference:
    """`record` is variables by rows, and each row in `before` is followed by the next."""

    def __init__(self, record: Array, before: Integers, advance: Callable[[float], None]) -> None:
        self.record, self._before, self._advance = record, before, advance
        self.rankings: list[list[Fit]] = [[] for _ in record]
        """For each variable, the rules that were tried, best first."""

    def fit_record(self, targets: Sequence[int]) -> None:
        """Fit the rules of some variables to the cells as they were recorded."""
        self._refit(targets, Beliefs(self.record, self._before, 1e-9), is_first=True)

    def add_parities(self, targets: Sequence[int]) -> None:
        """Try exclusive ors of many inputs for the variables that no rule gives exactly."""
        targets = list(compress(targets, self.error_shares(targets)))
        if not targets:
            return
        beliefs = Beliefs(self.record, self._before, 1e-9)
        sources, outcomes = beliefs.sources(), self.record[targets].take(self._before + 1, axis=1)
        # The first rows of runs come first, since later ones tend to repeat each other.
        starts = ~np.isin(self._before - 1, self._before)
        rows = np.argsort(~starts, kind="stable").tolist()
        proposer = Proposer(self.record.take(self._before, axis=1))
        for target, rule in zip(targets, proposer.parities(outcomes, rows), strict=True):
            if rule is not None:
                self._rank(target, [rule], sources, *beliefs.without_rule_of(target))

    def error_shares(self, targets: Sequence[int]) -> list[float]:
        """In what share of the transitions the record breaks each variable's best rule."""
        sources, after = self.record.take(self._before, axis=1), self._before + 1
        values = (formulas.evaluate(self.rankings[it][0].rule.formula, sources) for it in targets)
        pairs = zip(values, targets, strict=True)
        return [np.count_nonzero(each != self.record[it, after]) / len(after) for each, it in pairs]

    def mend(self) -> Array:
        """Improve the rules and the beliefs by turns, and give the likeliest true cells."""
        # Even a plain copy of a variable is broken at twice the rate of misreading.
        shares = sorted(self.error_shares(range(len(self.record))))
        share = shares[len(shares) // 4] + 1 / len(self._before)
        beliefs = Beliefs(self.record, self._before, min(share / 2, 0.2))
        for _ in range(ROUNDS):
            before = [ranking[0].rule for ranking in self.rankings]
            self._refit(range(len(self.record)), beliefs, is_first=False)
            best = [ranking[0] for ranking in self.rankings]
            rules = [fit.rule for fit in best]
            beliefs.propagate(rules, [fit.change_rate for fit in best], SWEEPS)
            if _ and rules == before:
                break
        return beliefs.likeliest()

    def _refit(self, targets: Sequence[int], beliefs: Beliefs, *, is_first: bool) -> None:
        sources = beliefs.sources()
        proposer = Proposer(_likelier(sources))

        def refit(target: int) -> None:
            changed, outcomes = beliefs.without_rule_of(target)
            rules = [Rule.constant(False), Rule.constant(True), Rule.none()]
            values = {variable: _likelier(row) for variable, row in changed.items()}
            rules += proposer.formulas(_likelier(outcomes), values)
            self._rank(target, rules, sources, changed, outcomes)
            if (rate := self.rankings[target][0].change_rate) > CHANGE_RATES[0]:
                tables = proposer.tables(_likelier(outcomes), all_pairs=is_first and rate > 0.1)
                self._rank(target, tables, sources, changed, outcomes)

        for start in range(0, len(targets), 32):
            run_threads(refit, [(target,) for target in targets[start : start + 32]])
            self._advance(len(targets[start : start + 32]))

    def _rank(
        self,
        target: int,
        rules: list[Rule],
        sources: Floats,
        changed: dict[int, Floats],
        outcomes: Floats,
    ) -> None:
        """Judge new rules, and the best of the old ones, by the beliefs of the other rules."""
        rules = list(dict.fromkeys([*(fit.rule for fit in self.rankings[target][:_KEPT]), *rules]))
        used = list({target, *(each for rule in rules for each in rule.inputs)})
        chances = np.array([changed.get(each, sources[each]) for each in used])
        position = {variable: at for at, variable in enumerate(used)}
        fits = []
        for rule in rules:
            inputs = np.array([position[each] for each in rule.inputs or [target]], np.int64)
            each_rate = surprises(rule.diagram, inputs, chances, outcomes, CHANGE_RATES)
            totals = [sum(pair) for pair in zip(each_rate, _RATE_BITS, strict=True)]
            bits, rate = min(zip(totals, CHANGE_RATES.tolist(), strict=True))
            if rule.kind == "none":
                bits, rate = float(len(outcomes)), 0.5
            bits -= DISCOUNT * max(len(rule.inputs) - 1, 0) * (rule.kind == "formula")
            fits.append(Fit(rule, rate, round(rule.bits + bits, 6)))
        self.rankings[target] = sorted(fits, key=lambda fit: fit.bits)


def _likelier(chances: Floats) -> Array:
    return (chances > 0.5).view(np.uint8)
