"""Tasks on systems of known wiring: which variable drives which?"""

from abc import abstractmethod
from collections.abc import Callable
from functools import partial
from typing import ClassVar

import numpy as np

import aidcore as aid
from aid_benchmark.suite import causal_tools, gene_expression
from aid_benchmark.task import Task
from aidcore.extend import TIE, Array, Floats

VARIABLES, TIMES, WARM_UP = 10, 150, 50


def random_wiring(variables: int, rng: np.random.Generator) -> Array:
    """Sources by targets, with two other variables as the sources of each."""
    keys = rng.random((variables, variables)) + np.eye(variables)
    return np.asarray(keys <= np.sort(keys, axis=0)[1])


def linear_system(links: Array, times: int, rng: np.random.Generator) -> Floats:
    """One run in which each variable is a weighted sum of its past and its sources', and noise."""
    weights = links * rng.choice([-1, 1], links.shape) * rng.uniform(0.1, 0.4, links.shape)
    weights += np.diag(rng.uniform(0.2, 0.8, len(links)))
    weights *= min(1, 0.95 / np.abs(np.linalg.eigvals(weights)).max())  # so that it stays bounded
    return _run(lambda state: state @ weights, len(links), times, rng)


def _run(
    step: Callable[[Floats], Floats], variables: int, times: int, rng: np.random.Generator
) -> Floats:
    states = rng.normal(size=(WARM_UP + times, variables))
    for now, before in zip(states[1:], states, strict=False):
        now += step(before)
    return states[None, WARM_UP:]


def average_precision(values: Floats, truth: Array) -> float:
    """The mean, over the true links, of the share of true ones among the pairs valued as highly."""
    as_high = values >= values[truth][:, None] - TIE
    return float(((as_high & truth).sum(axis=1) / as_high.sum(axis=1)).mean())


def pairs(matrix: Array) -> Array:
    """The cells off the diagonal."""
    return np.asarray(matrix[~np.eye(len(matrix), dtype=bool)])


def _valued_pairs(method: Callable[[Array], Floats], runs: Array) -> Floats:
    return pairs(method(runs))


def _default_values(runs: Array) -> Floats:
    return aid.causes(runs).values


class WiringTask(Task):
    """A task whose question is runs of a system. The score is the average precision."""

    chance = 2 / (VARIABLES - 1)
    methods: ClassVar = {
        name: partial(_valued_pairs, method)
        for name, method in (
            ("causes", _default_values),
            ("granger", causal_tools.granger),
            ("pairwise-granger", causal_tools.pairwise_granger),
            ("transfer-entropy", causal_tools.transfer_entropy),
            ("extra-trees", causal_tools.extra_trees),
            ("pcmci", causal_tools.pcmci),
        )
    }

    @abstractmethod
    def simulate(self, links: Array, rng: np.random.Generator) -> Array:
        """Runs by times by variables."""

    def draw(self, trial: int, rng: np.random.Generator) -> tuple[Array, Array]:
        links = random_wiring(VARIABLES, rng)
        return self.simulate(links, rng), pairs(links)

    def answer(self, question: Array, estimator: aid.Estimator) -> Floats:
        return pairs(aid.causes(question, estimator=estimator).values)

    def score(self, values: Floats, truth: Array) -> float:
        return average_precision(values, truth)


class LinearCauses(WiringTask):
    """Find the wiring of 10 variables that act linearly, from 150 times."""

    name = "linear-causes"

    def simulate(self, links: Array, rng: np.random.Generator) -> Array:
        return linear_system(links, TIMES, rng)


class NonlinearCauses(WiringTask):
    """Find the wiring of 10 variables that act through steps, bumps, waves and products."""

    name = "nonlinear-causes"

    def simulate(self, links: Array, rng: np.random.Generator) -> Array:
        sources = np.nonzero(links.T)[1].reshape(-1, 2).T
        shapes, weights = rng.integers(3, size=sources.shape), rng.uniform(0.5, 1, sources.shape)
        weights *= rng.choice([-1, 1], sources.shape)
        are_products = rng.random(len(links)) < 0.25

        def step(state: Floats) -> Floats:
            x = state[sources]
            effects = weights * np.choose(shapes, [np.sign(x), 2 / (1 + x**2) - 1, np.sin(2 * x)])
            together = 1.5 * np.tanh(x).prod(axis=0)
            return np.asarray(0.4 * state + np.where(are_products, together, effects.sum(axis=0)))

        return _run(step, len(links), TIMES, rng)


class BooleanCauses(WiringTask):
    """Find the wiring of 10 Boolean rules from 150 times, with 15% of the outcomes flipped."""

    name = "boolean-causes"
    _RULES = np.array([[0, 0, 0, 1], [0, 0, 1, 0], [0, 1, 0, 0], [1, 0, 0, 0], [0, 1, 1, 0]])

    def simulate(self, links: Array, rng: np.random.Generator) -> Array:
        first, second = np.nonzero(links.T)[1].reshape(-1, 2).T
        # These and their negations are all the rules that need both inputs.
        rules = rng.choice(self._RULES, len(links)) ^ rng.integers(2, size=(len(links), 1))
        states = (rng.random((WARM_UP + TIMES, len(links))) < 0.15).astype(np.int64)
        for now, before in zip(states[1:], states, strict=False):
            now ^= rules[np.arange(len(links)), 2 * before[first] + before[second]]
        return states[None, WARM_UP:]


class GeneCauses(WiringTask):
    """Find the wiring of 10 genes from 5 runs of 21 times, with hidden proteins and pushes."""

    name = "gene-causes"

    def simulate(self, links: Array, rng: np.random.Generator) -> Array:
        return gene_expression.expression(links, 5, rng)
