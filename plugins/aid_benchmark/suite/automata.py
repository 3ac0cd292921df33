"""Tasks on the evolutions of elementary cellular automata."""

from itertools import permutations
from typing import Any

import numpy as np

import aidcore as aid
from aid_benchmark.suite.usual_tools import RuleErrors
from aid_benchmark.task import Task
from aidcore.extend import TIE, Array, Floats

DISORDERLY_RULES = (18, 22, 30, 45, 54, 60, 90, 105, 106, 110, 122, 126, 146, 150)
"""Chaotic and complex rules. Most of the other 242 only shift or repeat a pattern."""


def evolutions(trial: int, shape: tuple[int, ...], rng: np.random.Generator) -> Array:
    """Runs of one rule from random rows, in which no row occurs twice.

    `shape` counts the runs, rows and columns. Odd trials take a disorderly rule, and even ones any.
    """
    runs, rows, columns = shape
    while True:
        rule = aid.Rule(int(rng.choice(DISORDERLY_RULES) if trial % 2 else rng.integers(256)))
        starts = rng.integers(2, size=(runs, columns))
        cells = np.stack([rule.run(start, rows - 1).cells() for start in starts])
        if len({row.tobytes() for row in cells.reshape(-1, columns)}) == runs * rows:
            return cells


class AutomatonTask(Task):
    """A task whose usual tool counts the cells that break the best rule."""

    kind = aid.SpaceTime
    usual_tool = "rule fit"

    def usual_answer(self, question: aid.SpaceTime) -> Any:
        return self.answer(question, RuleErrors())


class ForeignRows(AutomatonTask):
    """Find the 2 rows among 24 that were slipped in from other runs of the same rule."""

    name = "foreign-rows"

    def draw(self, trial: int, rng: np.random.Generator) -> tuple[aid.SpaceTime, Array]:
        own, *others = evolutions(trial, (3, 24, 48), rng)
        is_foreign = rng.permutation(24) < 2
        rows = np.empty_like(own)
        rows[~is_foreign] = own[:22]
        for place, other in zip(np.flatnonzero(is_foreign), others, strict=True):
            rows[place] = other[place]
        return aid.SpaceTime(rows), is_foreign

    def answer(self, question: aid.SpaceTime, estimator: aid.Estimator) -> Floats:
        return aid.spectrum(question, "delete-row", estimator).values


class FlippedCells(AutomatonTask):
    """Find the 8 cells among 20 x 24 that were flipped after the run."""

    name = "flipped-cells"

    def draw(self, trial: int, rng: np.random.Generator) -> tuple[aid.SpaceTime, Array]:
        is_flipped = rng.permutation(20 * 24) < 8
        cells = evolutions(trial, (1, 20, 24), rng)[0]
        return aid.SpaceTime(cells ^ is_flipped.reshape(20, 24)), is_flipped

    def answer(self, question: aid.SpaceTime, estimator: aid.Estimator) -> Floats:
        return aid.spectrum(question, "flip", estimator).values


class RowOrder(AutomatonTask):
    """Put 6 shuffled rows in order, by the least complexity among all 720 orders.

    The score is the share of neighbours in that order that are neighbours in time. Orders that tie
    share it, so the direction of time and the order of the search count for nothing.
    """

    name = "row-order"
    chance = 1 / 3
    _ORDERS = np.array(list(permutations(range(6))))

    def draw(self, trial: int, rng: np.random.Generator) -> tuple[aid.SpaceTime, Array]:
        times = rng.permutation(6)
        true_neighbours = (abs(np.diff(times[self._ORDERS])) == 1).sum(axis=1)
        return aid.SpaceTime(evolutions(trial, (1, 6, 96), rng)[0][times]), true_neighbours

    def answer(self, question: aid.SpaceTime, estimator: aid.Estimator) -> list[float]:
        return [-aid.complexity(question.take(order), estimator) for order in self._ORDERS]

    def score(self, values: Floats, truth: Array) -> float:
        chosen = truth[values >= values.max() - TIE]
        return float(chosen.sum() / (5 * len(chosen)))
