"""Tasks on binary strings of hundreds of symbols."""

from itertools import pairwise

import numpy as np

import aidcore as aid
from aid_benchmark.suite.sources import MarkovChain, block_shuffle, computable
from aid_benchmark.suite.usual_tools import MarkovEntropy
from aid_benchmark.task import Task
from aidcore.extend import Array, Floats


class RankStrings(Task):
    """A task whose candidates are whole strings, and whose truth is higher for complex ones."""

    def answer(self, question: list[aid.String], estimator: aid.Estimator) -> list[float]:
        return [aid.complexity(string, estimator) for string in question]


class Computable(RankStrings):
    """Tell a computable sequence from 7 shuffles that keep its counts of blocks of 4."""

    name = "computable"
    usual_tool = "Lempel-Ziv complexity"

    def draw(self, trial: int, rng: np.random.Generator) -> tuple[list[aid.String], Array]:
        original = computable(trial, 240, rng)
        is_shuffle = rng.permutation(8) > 0
        strings = [block_shuffle(original, 4, rng) if it else original for it in is_shuffle]
        return list(map(aid.String, strings)), is_shuffle

    def usual_answer(self, question: list[aid.String]) -> list[float]:
        return self.answer(question, aid.estimator("lz76"))


class EntropyRate(RankStrings):
    """Rank 12 Markov chains of orders 1 to 4 by entropy rate, from 1,200 symbols of each."""

    name = "entropy-rate"
    usual_tool = "Markov fit"

    def draw(self, trial: int, rng: np.random.Generator) -> tuple[list[aid.String], Array]:
        chains = [MarkovChain(order, rng) for order in rng.integers(1, 5, 12)]
        strings = [aid.String(chain.sample(1200, rng)) for chain in chains]
        return strings, np.array([chain.entropy_rate for chain in chains])

    def usual_answer(self, question: list[aid.String]) -> list[float]:
        return self.answer(question, MarkovEntropy(4))


class ChangedSymbols(Task):
    """Find the 6 flipped symbols among 240 of a periodic or a computable sequence."""

    name = "changed-symbols"
    usual_tool = "Markov fit"

    def draw(self, trial: int, rng: np.random.Generator) -> tuple[aid.String, Array]:
        if trial % 2:
            original = computable(trial // 2, 240, rng)
        else:
            original = np.resize(rng.integers(2, size=rng.integers(5, 21)), 240)
        is_changed = rng.permutation(240) < 6
        return aid.String(original ^ is_changed), is_changed

    def answer(self, question: aid.String, estimator: aid.Estimator) -> Floats:
        return aid.spectrum(question, "flip", estimator).values

    def usual_answer(self, question: aid.String) -> Floats:
        return self.answer(question, MarkovEntropy(6))


class ChangeOfSource(Task):
    """Find which of the 11 joints between stretches of 240 symbols has a new chain after it.

    A joint's value is what its two stretches cost together, less what they cost apart.
    """

    name = "change-of-source"
    usual_tool = "Markov fit"

    def draw(self, trial: int, rng: np.random.Generator) -> tuple[Array, Array]:
        before = int(rng.integers(1, 12))
        parts = [
            MarkovChain(1 + trial % 3, rng).sample(240 * stretches, rng)
            for stretches in (before, 12 - before)
        ]
        return np.concatenate(parts).reshape(12, 240), np.arange(1, 12) == before

    def answer(self, question: Array, estimator: aid.Estimator) -> Floats:
        apart = np.array([aid.complexity(aid.String(each), estimator) for each in question])
        joined = (aid.String(np.concatenate(pair)) for pair in pairwise(question))
        together = np.array([aid.complexity(each, estimator) for each in joined])
        return np.array(together - apart[:-1] - apart[1:])

    def usual_answer(self, question: Array) -> Floats:
        return self.answer(question, MarkovEntropy(3))
