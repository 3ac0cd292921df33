"""Tasks on two-mode networks. Each usual index meets the kind of network that it suits best."""

from abc import abstractmethod

import numpy as np

import aidcore as aid
from aid_benchmark.suite.networks import MissingEdges, Question
from aidcore.extend import Floats, link_indices

ROWS, COLUMNS, EDGES = 40, 24, 200


class TwoModeTask(MissingEdges):
    """Find the 10% of the edges that were hidden, among the unlinked pairs across the sides."""

    @abstractmethod
    def propensities(self, rng: np.random.Generator) -> Floats:
        """How strongly each row tends to link to each column."""

    def original(self, trial: int, rng: np.random.Generator) -> aid.Graph:
        if self._network is not None:
            return self._network
        chances = self.propensities(rng).ravel()
        cells = rng.choice(len(chances), EDGES, replace=False, p=chances / chances.sum())
        rows, columns = np.divmod(cells, COLUMNS)
        sides = np.arange(ROWS + COLUMNS) >= ROWS
        return aid.Graph.from_edges(ROWS + COLUMNS, rows, ROWS + columns, sides=sides)

    def usual_answer(self, question: Question) -> Floats:
        return link_indices(question.graph, *question.candidates.T)[self.usual_tool]


class Nested(TwoModeTask):
    """Find the hidden 10% of the edges between two sides whose degrees vary widely."""

    name = "two-mode-nested"
    usual_tool = "degree product"

    def propensities(self, rng: np.random.Generator) -> Floats:
        return np.outer(rng.lognormal(size=ROWS), rng.lognormal(size=COLUMNS))


class Modular(TwoModeTask):
    """Find the hidden 10% of the edges between two sides that fall into four groups."""

    name = "two-mode-modular"
    usual_tool = "paths of three"

    def propensities(self, rng: np.random.Generator) -> Floats:
        same_group = rng.integers(4, size=(ROWS, 1)) == rng.integers(4, size=COLUMNS)
        return np.where(same_group, 20.0, 1.0)
