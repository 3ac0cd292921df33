"""Tasks on networks: errors are planted, the nodes shuffled, and a sample of candidates valued."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass
from importlib import import_module
from importlib.util import find_spec

import numpy as np

import aidcore as aid
from aid_benchmark.suite import planting
from aid_benchmark.suite.toggling import TogglePairs
from aid_benchmark.suite.usual_tools import edge_betweenness, resource_allocation
from aid_benchmark.task import Task
from aidcore.extend import Array, Floats, Integers

RELABELINGS = {"random": 8, "structural": 8}
"""For the built-in networks. A user's network gets each order's default."""
BUILT_IN_SAMPLE = 18
OWN_SAMPLE = 500
"""The most planted candidates that are valued, and the most genuine ones."""


@dataclass(frozen=True)
class Question:
    """A graph and its candidates: each is a row of one node or of two."""

    graph: aid.Graph
    candidates: Integers
    seed: int


class NetworkTask(Task):
    """Tell planted candidates from genuine ones, under a node order."""

    kind = aid.Graph
    trials = 18
    usual_tool = "resource allocation"
    adds = False
    """Whether the candidates are edges to add, and not to delete."""

    def __init__(self, order: str, network: aid.Graph | None = None) -> None:
        self.name, self._order, self._network = f"{self.name}:{order}", order, network
        self._sample = BUILT_IN_SAMPLE if network is None else OWN_SAMPLE

    @abstractmethod
    def plant(
        self, graph: aid.Graph, rng: np.random.Generator
    ) -> tuple[aid.Graph, Integers, Integers]:
        """The graph with errors, the planted candidates and the genuine ones."""

    def original(self, trial: int, rng: np.random.Generator) -> aid.Graph:
        """The graph before anything is planted."""
        return planting.built_in(trial, rng) if self._network is None else self._network

    def draw(self, trial: int, rng: np.random.Generator) -> tuple[Question, Array]:
        if self._order == "canonical" and find_spec("igraph"):
            import_module("igraph")  # it takes a second, which should count against no estimator
        graph, *groups = self.plant(self.original(trial, rng), rng)
        planted, genuine = (rng.permutation(group)[: self._sample] for group in groups)
        mixed = rng.permutation(len(planted) + len(genuine))
        # New numbers serve as both positions and labels, so that neither tells what came last.
        number = rng.permutation(graph.size)
        shuffled = planting.plain(graph.take(np.argsort(number)))
        candidates = number[np.concatenate([planted, genuine])[mixed]]
        return Question(shuffled, candidates, int(rng.integers(2**31))), mixed < len(planted)

    def answer(self, question: Question, estimator: aid.Estimator) -> Floats:
        return aid.spectrum(
            question.graph,
            TogglePairs(question.candidates, adds=self.adds),
            estimator,
            order=self._order,
            relabelings=RELABELINGS.get(self._order) if self._network is None else None,
            seed=question.seed,
        ).values

    def usual_answer(self, question: Question) -> Floats:
        index = resource_allocation(question.graph, question.candidates)
        return index if self.adds else -index


class SpuriousEdges(NetworkTask):
    """Find 5% more edges, whose ends are drawn in proportion to degree."""

    name = "spurious-edges"

    def plant(
        self, graph: aid.Graph, rng: np.random.Generator
    ) -> tuple[aid.Graph, Integers, Integers]:
        genuine = planting.links(graph)
        added = planting.unlinked(graph, _share(0.05, genuine), planting.by_degree(graph), rng)
        return graph.with_edges(*added.T), added, genuine


class MissingEdges(NetworkTask):
    """Find the 10% of the edges that were hidden, among the unlinked pairs."""

    name = "missing-edges"
    adds = True

    def plant(
        self, graph: aid.Graph, rng: np.random.Generator
    ) -> tuple[aid.Graph, Integers, Integers]:
        links = planting.links(graph)
        hidden = rng.permutation(links)[: _share(0.1, links)]
        absent = planting.possible_edges(graph) - len(links)
        genuine = planting.unlinked(graph, int(np.clip(absent // 2, 1, self._sample)), None, rng)
        return graph.without_edges(*hidden.T), hidden, genuine


class Impostors(NetworkTask):
    """Find 5% more nodes, with real nodes' degrees and neighbours drawn in proportion to degree.

    Only nodes of degree 3 or more are candidates. A node's value is the mean of its edges' values.
    """

    name = "impostors"

    def plant(
        self, graph: aid.Graph, rng: np.random.Generator
    ) -> tuple[aid.Graph, Integers, Integers]:
        degrees = np.bincount(planting.links(graph).ravel(), minlength=graph.size)
        genuine = np.flatnonzero(degrees >= 3)
        if not len(genuine):
            raise aid.UnsupportedError("The network has no node of degree 3 or more to imitate.")
        impostors = graph.size + np.arange(_share(0.05, degrees))
        chances, edges = planting.by_degree(graph), []
        for impostor in impostors:
            degree = min(degrees[rng.choice(genuine)], np.count_nonzero(chances))
            neighbours = rng.choice(graph.size, degree, replace=False, p=chances)
            edges.append(np.column_stack([np.full(degree, impostor), neighbours]))
        added = rng.permuted(np.concatenate(edges), axis=1)  # either way round, if directed
        # A node costs as much to value as all its edges, so fewer are sampled.
        sampled = rng.permutation(genuine)[: self._sample // 3]
        enlarged = _enlarged(graph, graph.size + len(impostors), added)
        return enlarged, impostors[:, None], sampled[:, None]

    def answer(self, question: Question, estimator: aid.Estimator) -> Floats:
        edges = self._edges_of(question)
        return self._means(question, edges, super().answer(edges, estimator))

    def usual_answer(self, question: Question) -> Floats:
        edges = self._edges_of(question)
        return self._means(question, edges, super().usual_answer(edges))

    @staticmethod
    def _edges_of(nodes: Question) -> Question:
        links = planting.links(nodes.graph)
        return Question(
            nodes.graph, links[np.isin(links, nodes.candidates).any(axis=1)], nodes.seed
        )

    @staticmethod
    def _means(nodes: Question, edges: Question, values: Floats) -> Floats:
        ends, chosen = edges.candidates.ravel(), nodes.candidates.ravel()
        return np.bincount(ends, np.repeat(values, 2))[chosen] / np.bincount(ends)[chosen]


class Bridges(NetworkTask):
    """Find the 4 edges that join a network to one of like size from another generator."""

    name = "bridges"
    usual_tool = "edge betweenness"

    def original(self, trial: int, rng: np.random.Generator) -> aid.Graph:
        first = planting.generated(trial, 32, 8, rng) if self._network is None else self._network
        family = trial + int(rng.integers(1, len(planting.GENERATORS)))
        second = planting.generated(family, first.size, first.degrees().mean(), rng)
        added = first.size + rng.permuted(planting.links(second), axis=1)
        return _enlarged(first, first.size + second.size, added)

    def plant(
        self, graph: aid.Graph, rng: np.random.Generator
    ) -> tuple[aid.Graph, Integers, Integers]:
        first_size = 32 if self._network is None else self._network.size
        sides = np.split(np.arange(graph.size), [first_size])
        bridges = np.column_stack([rng.choice(side, 4, replace=False) for side in sides])
        return graph.with_edges(*bridges.T), bridges, planting.links(graph)

    def usual_answer(self, question: Question) -> Floats:
        return edge_betweenness(question.graph, question.candidates)


def _share(share: float, items: Array) -> int:
    return max(round(share * len(items)), 1)


def _enlarged(graph: aid.Graph, nodes: int, added: Integers) -> aid.Graph:
    edges = np.concatenate([np.column_stack(graph.edges()), added])
    return planting.with_pairs(graph, nodes, edges)
