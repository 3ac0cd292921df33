"""The information values of some pairs of nodes, for estimators too slow to value them all."""

from collections.abc import Sequence
from typing import Any

import numpy as np

import aidcore as aid
from aidcore.extend import Edits, Integers, Plan


class TogglePairs(aid.Perturbation):
    """`delete-edge` or `add-edge` at given pairs alone, on a graph whose labels count from 0."""

    name = "toggle-pair"
    kinds = (aid.Graph,)
    element_kind = "node-pair"

    def __init__(self, pairs: Integers, *, adds: bool) -> None:
        self._pairs, self.adds = pairs, adds
        self._elements = [(source, target) for source, target in pairs.tolist()]

    def elements(self, obj: aid.Graph) -> Sequence[Any]:
        return self._elements

    def apply(self, obj: aid.Graph, chosen: Integers) -> aid.Graph:
        toggled = obj.with_edges if self.adds else obj.without_edges
        return toggled(*self._positions(obj)[chosen].T)

    def plan(self, obj: aid.Graph) -> Plan:
        ends, cells = self._positions(obj), 1 if obj.directed else 2
        rows, columns = ends[:, :cells], ends[:, ::-1][:, :cells]
        return Plan(obj, [Edits.of_width(cells, rows, columns, int(self.adds))])

    def _positions(self, graph: aid.Graph) -> Integers:
        """A node order moves the labels, and the pairs move with them."""
        return np.argsort(np.array(graph.nodes))[self._pairs]
