"""How likely each cell is to be on, given the record and the rules.

A misread cell disagrees with its own rule and with those of its readers. Belief propagation weighs
all of them at once (Kschischang, Frey and Loeliger 2001, Factor graphs and the sum-product
algorithm, IEEE Transactions on Information Theory 47, 498-519). Unlike a hard mending, it can leave
one rule's own say out. A new rule for that variable is then judged on cells that the old one has
not bent its way.
"""

from collections.abc import Sequence

import numpy as np

from aid_rules.networks._beliefs import pass_messages
from aid_rules.networks.rules import Rule
from aidcore.extend import Array, Floats, Integers

_HIGHEST_MISREAD_RATE = 0.25


class Beliefs:
    """The odds of every cell. `record` is variables by rows, and `before` has the transitions."""

    def __init__(self, record: Array, before: Integers, misread_rate: float) -> None:
        self._record, self._before, self.misread_rate = record, before, misread_rate
        self._odds = self._recorded_odds(misread_rate)
        self._inputs: dict[int, list[int]] = {}
        self._messages: dict[int, Floats] = {}

    def _recorded_odds(self, rate: float) -> Floats:
        return np.array([rate / (1 - rate), (1 - rate) / rate])[self._record]

    def propagate(self, rules: Sequence[Rule], change_rates: Sequence[float], sweeps: int) -> None:
        """Start afresh from the record. After each sweep, estimate the rate of misreading anew."""
        self._odds = self._recorded_odds(self.misread_rate)
        # A constant is given itself as an input, to which it never says anything.
        self._inputs = {target: rule.inputs or [target] for target, rule in enumerate(rules)}
        self._messages = {
            target: np.ones((len(inputs) + 1, len(self._before)))
            for target, inputs in self._inputs.items()
        }
        steps = [
            (rule.diagram, np.array(self._inputs[target], np.int64), target, rate, self._before)
            for target, (rule, rate) in enumerate(zip(rules, change_rates, strict=True))
        ]
        for _ in range(sweeps):
            for step, messages in zip(steps, self._messages.values(), strict=True):
                pass_messages(*step, self._odds, messages)
            self._estimate_misread_rate()

    def _estimate_misread_rate(self) -> None:
        """A step of expectation maximisation: the rate becomes the mean chance of a misreading."""
        expected = np.abs(self._record - _chances(self._odds)).sum()
        rate = min(float(f"{(expected + 0.1) / self._record.size:.3g}"), _HIGHEST_MISREAD_RATE)
        shift = ((1 - rate) / rate) / ((1 - self.misread_rate) / self.misread_rate)
        self._odds *= np.array([1 / shift, shift])[self._record]
        self.misread_rate = rate

    def likeliest(self) -> Array:
        """The likelier value of every cell."""
        return (self._odds > 1).view(np.uint8)

    def sources(self) -> Floats:
        """The chance of each variable at the start of each transition."""
        return _chances(self._odds.take(self._before, axis=1))

    def without_rule_of(self, target: int) -> tuple[dict[int, Floats], Floats]:
        """What the others believe: the rows of `sources` that then differ, and the outcomes."""
        if not self._messages:
            return {}, _chances(self._odds[target, self._before + 1])
        inputs, messages = self._inputs[target], self._messages[target]
        odds = {each: self._odds[each].copy() for each in {*inputs, target}}
        for each, message in zip(inputs, messages, strict=False):
            odds[each][self._before] /= message
        odds[target][self._before + 1] /= messages[-1]
        sources = {each: _chances(row[self._before]) for each, row in odds.items()}
        return sources, _chances(odds[target][self._before + 1])


def _chances(odds: Floats) -> Floats:
    return odds / (1 + odds)
