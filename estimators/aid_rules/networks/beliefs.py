"""How likely each cell is to be on, given the record and the rules.

A misread cell disagrees with its own rule and with those of its readers. Belief propagation weighs
all of them at once (Kschischang, Frey and Loeliger 2001, Factor graphs and the sum-product
algorithm, IEEE Transactions on Information Theory 47, 498-519). Unlike a hard mending, it can leave
one rule's own say out. A new rule for that variable is then judged on cells that the old one has
not bent its way.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from aid_rules.networks._beliefs import pass_messages
from aid_rules.networks.rules import Rule
from aidcore.extend import Array, Floats, Integers, run_threads

_HIGHEST_MISREAD_RATE = 0.25
_TRANSITIONS_PER_TASK = 1024
_ESTIMATING_ROWS = 2048
"""So many rows tell the rate of misreading well enough."""


class Evidence(NamedTuple):
    """What the record and the rules of all the other variables say about one variable's rule."""

    sources: Floats
    """The chance of each variable at the start of each transition."""
    replaced: Integers
    replacements: Floats
    """Rows that stand in for those of `sources`, where the variable's present rule had a say."""
    outcomes: Floats
    """The chance of the variable itself at the end of each transition."""


class Beliefs:
    """The odds of every cell. `record` is variables by rows, and `before` has the transitions."""

    def __init__(self, record: Array, before: Integers, misread_rate: float) -> None:
        self._record, self._before, self.misread_rate = record, before, misread_rate
        self._odds = self._recorded_odds(misread_rate)
        self._rules: Sequence[Rule] = ()
        self._messages: list[Floats] = []
        self._sources = _chances(self._odds.take(before, axis=1))

    def _recorded_odds(self, rate: float) -> Floats:
        return np.array([rate / (1 - rate), (1 - rate) / rate])[self._record]

    def propagate(self, rules: Sequence[Rule], change_rates: Sequence[float], sweeps: int) -> None:
        """Start afresh from the record. After each sweep, estimate the rate of misreading anew."""
        self._odds = self._recorded_odds(self.misread_rate)
        self._rules = rules
        self._messages = [np.ones((len(rule.sources) + 1, len(self._before))) for rule in rules]

        def sweep(start: int, stop: int) -> None:
            for target, (rule, rate) in enumerate(zip(rules, change_rates, strict=True)):
                state = self._before, self._odds, self._messages[target]
                pass_messages(rule.diagram, rule.sources, target, rate, *state, start, stop)

        for _ in range(sweeps):
            run_threads(sweep, self._parts())
            self._estimate_misread_rate()
        self._sources = _chances(self._odds.take(self._before, axis=1))

    def _parts(self) -> list[tuple[int, int]]:
        """Stretches of the transitions that hold whole runs, and so share no cell."""
        starts = np.flatnonzero(np.diff(self._before, prepend=-2) > 1)
        _, firsts = np.unique(starts // _TRANSITIONS_PER_TASK, return_index=True)
        return list(pairwise([*starts[firsts].tolist(), len(self._before)]))

    def _estimate_misread_rate(self) -> None:
        """A step of expectation maximisation: the rate becomes the mean chance of a misreading."""
        record, odds = self._record[:, :_ESTIMATING_ROWS], self._odds[:, :_ESTIMATING_ROWS]
        expected = np.abs(record - _chances(odds)).sum()
        rate = min(float(f"{(expected + 0.1) / record.size:.3g}"), _HIGHEST_MISREAD_RATE)
        shift = ((1 - rate) / rate) / ((1 - self.misread_rate) / self.misread_rate)
        self._odds *= np.array([1 / shift, shift])[self._record]
        self.misread_rate = rate

    def likeliest(self) -> Array:
        """The likelier value of every cell."""
        return (self._odds > 1).view(np.uint8)

    def likeliest_sources(self) -> Array:
        """The likelier value of each variable at the start of each transition."""
        return (self._sources > 0.5).view(np.uint8)

    def evidence_for(self, target: int) -> Evidence:
        """The beliefs without the messages of this variable's own rule."""
        inputs = self._rules[target].inputs if self._rules else []
        replaced = np.array(list(dict.fromkeys([*inputs, target])), np.int64)
        odds, own = self._odds[replaced], inputs.index(target) if target in inputs else -1
        if self._rules:
            odds[: len(inputs), self._before] /= self._messages[target][: len(inputs)]
            odds[own, self._before + 1] /= self._messages[target][-1]
        chances = _chances(odds)
        outcomes = chances[own].take(self._before + 1)
        return Evidence(self._sources, replaced, chances.take(self._before, axis=1), outcomes)


def _chances(odds: Floats) -> Floats:
    return odds / (1 + odds)
