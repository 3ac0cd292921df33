"""The values of edges, absent pairs and nodes, averaged over the numberings of an audit."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from aidcore.estimation.estimator import Estimator
from aidcore.objects import Graph
from aidcore.ordering.averaging import Average, under_each_numbering
from aidcore.ordering.base import NodeOrder
from aidcore.ordering.choosing import Numberings
from aidcore.perturbations.base import Perturbation, spans
from aidcore.perturbations.edges import edge_edits
from aidcore.perturbations.edits import Edits, Plan
from aidcore.perturbations.graph_elements import Ends, NodePairs
from aidcore.support.arrays import Floats, Integers


def mean_values(
    graph: Graph,
    pairs: Ends,
    estimator: Estimator,
    numberings: Numberings,
    drawn: list[Integers],
    jobs: int | None,
) -> MeanValues:
    """Value every edge and each of `pairs` under the numberings that were `drawn`."""
    means = MeanValues(graph, pairs)
    toggle, fixed = _Toggle(graph.edges(), means.absent), replace(numberings, order=_Drawn(drawn))
    for baseline, values in under_each_numbering(graph, toggle, estimator, fixed, jobs):
        means.add(baseline, values)
    return means


class MeanValues:
    """The mean values of a graph's edges, of some pairs, and of the nodes that have edges.

    `positions` and `degrees` are those of the nodes. `linked` marks the pairs that are edges, and
    `absent` lists the others.
    """

    def __init__(self, graph: Graph, pairs: Ends) -> None:
        sources, targets = graph.edges()
        apart = np.flatnonzero(sources != targets)
        # Each edge counts for both its ends, and a self-loop once.
        self._ends = np.append(sources, targets[apart])
        self._edge_of = np.append(np.arange(len(sources)), apart)
        self.positions, self.degrees = np.unique(self._ends, return_counts=True)
        self.edges, self.missing, self.nodes = (
            Average(graph, len(each)) for each in (sources, pairs[0], self.positions)
        )
        self.linked = graph.has_edges(*pairs)
        self.absent = pairs[0][~self.linked], pairs[1][~self.linked]
        # The edges are sorted, so bisection finds the linked pairs among them.
        self._as_edges = np.searchsorted(
            sources * graph.size + targets, (pairs[0] * graph.size + pairs[1])[self.linked]
        )

    def add(self, baseline: float, values: Floats) -> None:
        """Take in the values of the edges and then of the absent pairs, under one numbering."""
        of_edges, of_pairs = np.split(values, [len(self.edges.values)])
        if len(self._as_edges):
            # Adding an edge back costs the bits that deleting it saves.
            of_absent, of_pairs = of_pairs, np.empty(len(self.linked))
            of_pairs[self.linked], of_pairs[~self.linked] = -of_edges[self._as_edges], of_absent
        sums = np.bincount(self._ends, of_edges[self._edge_of])[self.positions]
        self.edges.add(baseline, of_edges)
        self.missing.add(baseline, of_pairs)
        self.nodes.add(baseline, sums / self.degrees)


class _Toggle(Perturbation):
    """Delete each edge, and then add each candidate, so that one tracker values both."""

    name = "audit"
    element_kind = "other"

    def __init__(self, edges: Ends, candidates: Ends) -> None:
        self._sources, self._targets = map(np.concatenate, zip(edges, candidates, strict=True))
        self._edge_count = len(edges[0])

    def _ends(self, chosen: Integers) -> Ends:
        return self._sources[chosen], self._targets[chosen]

    def elements(self, obj: Graph) -> NodePairs:
        return NodePairs(obj, len(self._sources), self._ends)

    def apply(self, obj: Graph, chosen: Integers) -> Graph:
        if chosen[0] < self._edge_count:
            return obj.without_edges(*self._ends(chosen))
        return obj.with_edges(*self._ends(chosen))

    def plan(self, obj: Graph) -> Plan:
        def batch(chosen: Integers) -> Edits:
            return edge_edits(obj, *self._ends(chosen), int(chosen[0] >= self._edge_count))

        additions = (
            self._edge_count + it for it in spans(len(self._sources) - self._edge_count, 2)
        )
        return Plan(obj, map(batch, chain(spans(self._edge_count, 2), additions)))


@dataclass(frozen=True)
class _Drawn(NodeOrder):
    """Numberings that were drawn already, to choose the candidates."""

    numberings: list[Integers]

    def arrange(self, graph: Graph, estimator: Estimator, seed: int, count: int) -> list[Integers]:
        return self.numberings
