"""Inferring the rules of a Boolean network from runs in which cells may be misread.

Rules and beliefs improve by turns, as in structural expectation maximisation (Friedman 1998, The
Bayesian structural EM algorithm, Uncertainty in Artificial Intelligence 14, 129-138). A quick
search proposes rules for each variable. The one that describes the believed cells in the fewest
bits is kept, and the new rules then say which cells were probably misread.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from aid_rules import formulas
from aid_rules.networks._beliefs import surprises
from aid_rules.networks.beliefs import Beliefs, Evidence
from aid_rules.networks.proposing import Proposer
from aid_rules.networks.rules import Rule
from aidcore.extend import Array, Floats, Integers, run_threads

ROUNDS = 4
SWEEPS = 4

CHANGE_RATES = np.array([0.001, 0.01, 0.03, 0.07, 0.15, 0.25, 0.37, 0.5])
"""How often a rule may be broken. Each rule gets the rate that suits it best."""
_RATE_BITS = [0.0, 3.0, 3.0, 3.0, 3.0, 6.0, 9.0, 9.0]
"""What it takes to say the rate. Among many poor rules, one always fits a little by chance."""

DISCOUNT = 2.0
"""Many orders of its operands spell one formula, so it is likelier than its code says: by about
this many bits for each further input. That counts in choosing a rule, but not in the bits reported.
"""

RIVAL_BITS = 4.0
"""A rule is open if another does worse by less: it is then at most 16 times likelier."""

_KEPT = 8
"""So many of a variable's best rules are judged again in the next round."""
_TRIVIAL = (Rule.constant(False), Rule.constant(True), Rule.none())
_NEVER_MISREAD = 1e-9
_MOST_SEARCHED, _FIRST_TRANSITIONS = 2**31, 2048
_BATCH = 32
"""The variables between two reports of progress."""


class Fit(NamedTuple):
    """The bits of a rule and of its variable, and how often the rule is broken."""

    bits: float
    change_rate: float
    rule: Rule


class Inference:
    """`record` is variables by rows, and each row in `before` is followed by the next."""

    def __init__(self, record: Array, before: Integers, advance: Callable[[float], None]) -> None:
        self._record, self._before, self._advance = record, before, advance
        self._as_recorded = Beliefs(record, before, _NEVER_MISREAD)
        self.rankings: list[list[Fit]] = [[] for _ in record]
        """For each variable, the rules that were tried, best first."""

    def fit_record(self, targets: Sequence[int]) -> None:
        """Fit the rules of some variables to the cells as they were recorded."""
        self._search(targets, self._as_recorded)

    def add_parities(self, targets: Sequence[int]) -> None:
        """Try exclusive ors of many inputs, for those variables whose best rule has exceptions."""
        targets = [it for it in targets if self.rankings[it][0].change_rate > CHANGE_RATES[0]]
        # With fewer transitions than variables, some exclusive or fits anything.
        if not targets or len(self._before) < len(self._record) + 16:
            return
        # The first rows of runs come first, since later ones tend to repeat each other.
        rows = np.argsort(np.isin(self._before - 1, self._before), kind="stable").tolist()
        outcomes = self._record[targets].take(self._before + 1, axis=1)
        found = Proposer(self._as_recorded.likeliest_sources()).parities(outcomes, rows)
        for target, rule in zip(targets, found, strict=True):
            if rule is not None:
                self._rank(target, [rule], self._as_recorded.evidence_for(target))

    def seek_exact_rules(self) -> None:
        """If most rules fit exactly, the record is clean. Then search harder for the others.

        On noisy records, the longer formulas that this finds were no more often right.
        """
        shares = self.error_shares(everyone := range(len(self._record)))
        targets = [it for it in everyone if shares[it] and not _is_poor(self.rankings[it][0])]
        if targets and 2 * shares.count(0) >= len(shares):
            self._search(targets, self._as_recorded, thorough=True)

    def error_shares(self, targets: Sequence[int]) -> list[float]:
        """In what share of the transitions the record breaks each variable's best rule."""
        sources, after = self._as_recorded.likeliest_sources(), self._before + 1
        values = (formulas.evaluate(self.rankings[it][0].rule.formula, sources) for it in targets)
        pairs = zip(values, targets, strict=True)
        return [float(np.mean(each != self._record[target, after])) for each, target in pairs]

    def mend(self) -> Array:
        """Improve the rules and the beliefs by turns, and give the likeliest true cells."""
        everyone = range(len(self._record))
        # Even a plain copy of a variable is broken at twice the rate of misreading.
        share = sorted(self.error_shares(everyone))[len(everyone) // 4] + 1 / len(self._before)
        beliefs = Beliefs(self._record, self._before, min(share / 2, 0.2))
        for target, ranking in enumerate(self.rankings):
            self._rank(target, [fit.rule for fit in ranking], beliefs.evidence_for(target))
        unsettled = list(everyone)
        for rounds_left in reversed(range(ROUNDS + 1)):
            best = [ranking[0] for ranking in self.rankings]
            beliefs.propagate([it.rule for it in best], [it.change_rate for it in best], SWEEPS)
            if not (unsettled and rounds_left):
                break
            self._search(unsettled, beliefs)
            changed = [it for it in unsettled if self.rankings[it][0].rule != best[it].rule]
            # A rule that has held up, without exceptions or close rivals, needs no further search.
            unsettled = changed and [it for it in everyone if it in changed or self._is_open(it)]
        return beliefs.likeliest()

    def _is_open(self, target: int) -> bool:
        best, second = self.rankings[target][:2]
        return best.change_rate > CHANGE_RATES[0] or second.bits < best.bits + RIVAL_BITS

    def _search(self, targets: Sequence[int], beliefs: Beliefs, thorough: bool = False) -> None:
        # While many variables are searched, the first transitions must do for proposing rules.
        is_large = len(targets) * self._record.size > _MOST_SEARCHED
        rows = slice(_FIRST_TRANSITIONS if is_large else None)
        sources = np.ascontiguousarray(beliefs.likeliest_sources()[:, rows])
        proposer = Proposer(sources, thorough=thorough)

        def search(target: int) -> None:
            evidence = beliefs.evidence_for(target)
            outcomes = _likelier(evidence.outcomes[rows])
            replacements = _likelier(evidence.replacements[:, rows])
            rules = proposer.formulas(outcomes, evidence.replaced, replacements)
            best = self._rank(target, [*_TRIVIAL, *rules], evidence)
            # A table can only win if the formula fails at times, or uses some input twice.
            literals = (len(best.rule.formula) + 1) // 2
            if best.change_rate > CHANGE_RATES[0] or literals > max(len(best.rule.inputs), 1):
                all_pairs = _is_poor(best) and beliefs is self._as_recorded
                self._rank(target, proposer.tables(outcomes, all_pairs=all_pairs), evidence)

        for start in range(0, len(targets), _BATCH):
            run_threads(search, [(target,) for target in targets[start : start + _BATCH]])
            self._advance(len(targets[start : start + _BATCH]))

    def _rank(self, target: int, rules: Sequence[Rule], evidence: Evidence) -> Fit:
        """Judge new rules, and the best of the old ones, and give the best of all."""
        kept = (fit.rule for fit in self.rankings[target][:_KEPT])
        fits = (_judged(rule, evidence) for rule in dict.fromkeys([*kept, *rules]))
        self.rankings[target] = sorted(fits, key=lambda fit: fit.bits)
        return self.rankings[target][0]


def _judged(rule: Rule, evidence: Evidence) -> Fit:
    if rule.kind == "none":
        return Fit(rule.bits + len(evidence.outcomes), 0.5, rule)
    each_rate = surprises(rule.diagram, rule.sources, *evidence, CHANGE_RATES)
    bits, rate = min(
        zip(map(operator.add, each_rate, _RATE_BITS), CHANGE_RATES.tolist(), strict=True)
    )
    if rule.kind == "formula":
        bits -= DISCOUNT * (len(rule.inputs) - 1)
    # Rounded, so that the last digit of a logarithm cannot decide between equals.
    return Fit(round(rule.bits + bits, 6), rate, rule)


def _is_poor(fit: Fit) -> bool:
    return fit.change_rate > 0.2


def _likelier(chances: Floats) -> Array:
    return (chances > 0.5).view(np.uint8)
