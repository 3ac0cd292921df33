"""The rules of a Boolean network as a program: its predictions, its wording and its model."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from aid_rules import formulas
from aid_rules.networks.inference import RIVAL_BITS, Fit
from aid_rules.networks.rules import Rule
from aidcore.extend import Array, Integers, Program

_MOST_FAILURES = 0.1


class NetworkProgram(Program):
    """The best rule of each variable. The first row of each run holds the starting cells.

    `rankings` has each variable's rules, best first. They were fitted to `cells`, in which each row
    in `before` is followed by the next.
    """

    def __init__(
        self, rankings: Sequence[Sequence[Fit]], names: list[str], before: Integers, cells: Array
    ) -> None:
        self._rankings, self._names = list(rankings), names
        self._before, self._cells = before, cells
        self.chosen = [ranking[0].rule for ranking in rankings]
        self._unruled = [at for at, rule in enumerate(self.chosen) if rule.kind == "none"]
        self.variables, self.bits = len(names), sum(rule.bits for rule in self.chosen)

    def expected(self, cells: Array) -> Array:
        rows = cells.reshape(-1, self.variables)
        columns = np.ascontiguousarray(rows[self._before].T)
        following = [formulas.evaluate(rule.formula, columns) for rule in self.chosen]
        expected = np.full(rows.shape, -1, np.int8)
        expected[self._before + 1] = np.transpose(following)
        expected[:, self._unruled] = -1
        return expected.reshape(cells.shape)

    def predict(self, cells: Array, steps: int) -> np.ma.MaskedArray[Any, Any]:
        rows = self.model.run(cells.reshape(-1, self.variables)[-1], steps=steps).cells()
        guessed = np.zeros(rows.shape, bool)
        for step in range(1, len(rows)) if self._unruled else ():
            guessed[step] = [guessed[step - 1, rule.inputs].any() for rule in self.chosen]
            guessed[step, self._unruled] = True
        return np.ma.masked_array(rows[1:], guessed[1:])

    def rules(self) -> list[tuple[str, str | None]]:
        columns = np.ascontiguousarray(self._cells.T)
        sources, outcomes = (columns.take(self._before + step, axis=1) for step in (0, 1))
        return [
            (self._text(target, rule), self._doubt(target, sources, outcomes[target]))
            for target, rule in enumerate(self.chosen)
        ]

    def _text(self, target: int, rule: Rule) -> str:
        formula = "?" if rule.kind == "none" else formulas.spelled(rule.formula, self._names)
        return f"{self._names[target]} = {formula}"

    def _doubt(self, target: int, sources: Array, outcomes: Array) -> str | None:
        best, *others = self._rankings[target]
        if best.rule.kind == "none":
            return "no rule was found, so the model keeps it as a free input"
        if outcomes.min() == outcomes.max() == sources[target].min() == sources[target].max():
            return "the variable never changes"
        failures = float(np.mean(formulas.evaluate(best.rule.formula, sources) != outcomes))
        if failures > _MOST_FAILURES:
            return f"it fails in {failures:.0%} of the steps"
        for rival in others:
            if rival.bits < best.bits + RIVAL_BITS and not rival.rule.is_same_function(best.rule):
                return f"{self._text(target, rival.rule)} fits about as well"
        inputs = best.rule.inputs
        if inputs and best.rule.kind != "parity":
            cases = len(np.unique(2 ** np.arange(len(inputs)) @ sources[inputs]))
            if cases < 2 ** len(inputs):
                return f"only {cases} of the {2 ** len(inputs)} combinations of its inputs occurred"
        return None

    @cached_property
    def model(self) -> Any:
        from aid_boolean import BooleanNetwork

        # The user's headings may hold any sign, so the text names the variables by number.
        names = [f"v{number}" for number in range(self.variables)]
        texts = [formulas.spelled(rule.formula, names, _parity) for rule in self.chosen]
        for target in self._unruled:
            texts[target] = names[target]
        lines = (f"{name}, {text}" for name, text in zip(names, texts, strict=True))
        labels = dict(zip(names, self._names, strict=True))
        return BooleanNetwork.parse("\n".join(lines), labels=labels)

    def save(self, path: str) -> None:
        self.model.write(path)


def _parity(operands: list[str]) -> str:
    """An exclusive or in the syntax of BoolNet: the number of operands that are on is odd."""
    if len(operands) == 2:
        return "({0} & !({1})) | (!({0}) & {1})".format(*operands)
    listed = ", ".join(operands)
    return " | ".join(f"sumis({listed}, {odd})" for odd in range(1, len(operands) + 1, 2))
