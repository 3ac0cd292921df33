"""Deleting, adding and reversing the edges of a graph."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from aidcore.errors import UnsupportedError
from aidcore.objects import Graph, Matrix, Object
from aidcore.objects.bipartite import BinaryRectangle
from aidcore.perturbations.base import Elements, Perturbation, pick, spans
from aidcore.perturbations.edits import Edits, Plan
from aidcore.perturbations.graph_elements import Ends, NodePairs
from aidcore.perturbations.possible_edges import PossibleEdges
from aidcore.support.arrays import Integers


def edge_edits(graph: Graph, sources: Integers, targets: Integers, value: int) -> Edits:
    """Describe changes to single edges, for a perturbation's plan.

    Parameters
    ----------
    graph : Graph
        The graph to edit.
    sources, targets : numpy.ndarray
        The node positions that each edge joins.
    value : int
        0 removes each edge, and 1 adds it.

    Returns
    -------
    Edits
        One group per edge, which writes its cell and, in an undirected graph, the mirror cell.
    """
    if graph.directed:
        return Edits(sources, targets, value)
    ends = np.column_stack([sources, targets])
    return Edits.of_width(2, ends, ends[:, ::-1], value)


class _OnPairs(Perturbation):
    """A perturbation whose elements are pairs of nodes."""

    kinds: tuple[type[Object], ...] = (Graph,)
    element_kind = "node-pair"

    def elements(self, obj: Graph) -> Sequence[Any]:
        return NodePairs(obj, *self._pairs(obj))

    def apply(self, obj: Graph, chosen: Integers) -> Object:
        return self._changed(obj, *self._pairs(obj)[1](chosen))

    def plan(self, obj: Graph) -> Plan:
        count, ends = self._pairs(obj)
        return Plan(obj, (self._edits(obj, *ends(chosen)) for chosen in spans(count, 2)))

    def _pairs(self, graph: Graph) -> tuple[int, Callable[[Integers], Ends]]:
        """The number of elements, and a function from their positions to their ends."""
        sources, targets = graph.edges()
        return len(sources), lambda chosen: (sources[chosen], targets[chosen])

    @abstractmethod
    def _changed(self, graph: Graph, sources: Integers, targets: Integers) -> Graph: ...

    @abstractmethod
    def _edits(self, graph: Graph, sources: Integers, targets: Integers) -> Edits: ...


class DeleteEdge(_OnPairs):
    """Remove one edge. In a rectangular 0/1 matrix, each 1 joins its row to its column."""

    name = "delete-edge"
    kinds = (Graph, BinaryRectangle)
    consumes = True

    def elements(self, obj: Graph | Matrix) -> Sequence[Any]:
        if isinstance(obj, Graph):
            return super().elements(obj)
        rows, columns = np.nonzero(obj.cells())

        def label(chosen: Integers) -> list[Any]:
            ends = pick(obj.labels(0), rows[chosen]), pick(obj.labels(1), columns[chosen])
            return list(zip(*ends, strict=True))

        return Elements(len(rows), label)

    def apply(self, obj: Graph | Matrix, chosen: Integers) -> Object:
        if isinstance(obj, Graph):
            return super().apply(obj, chosen)
        cells = obj.cells().copy()
        cells.flat[np.flatnonzero(cells)[chosen]] = 0
        return obj.with_cells(cells)

    def plan(self, obj: Graph | Matrix) -> Plan:
        if isinstance(obj, Graph):
            return super().plan(obj)
        rows, columns = np.nonzero(obj.cells())
        return Plan(obj, (Edits(rows[chosen], columns[chosen], 0) for chosen in spans(len(rows))))

    def _changed(self, graph: Graph, sources: Integers, targets: Integers) -> Graph:
        return graph.without_edges(sources, targets)

    def _edits(self, graph: Graph, sources: Integers, targets: Integers) -> Edits:
        return edge_edits(graph, sources, targets, 0)


class AddEdge(_OnPairs):
    """Join two distinct nodes that have no edge yet. In a two-mode network, one of each side."""

    name = "add-edge"
    adds = True
    consumes = True

    def _pairs(self, graph: Graph) -> tuple[int, Callable[[Integers], Ends]]:
        # Number all possible edges row by row, and step over those that exist.
        possible = PossibleEdges(graph)
        sources, targets = graph.edges()
        present = possible.numbers(sources, targets)[sources != targets]
        absent_before = present - np.arange(len(present))

        def ends(chosen: Integers) -> Ends:
            return possible.ends(chosen + np.searchsorted(absent_before, chosen, side="right"))

        return possible.count - len(present), ends

    def _changed(self, graph: Graph, sources: Integers, targets: Integers) -> Graph:
        return graph.with_edges(sources, targets)

    def _edits(self, graph: Graph, sources: Integers, targets: Integers) -> Edits:
        return edge_edits(graph, sources, targets, 1)


class ReverseEdge(_OnPairs):
    """Turn one directed edge round. If the opposite edge exists, the two collapse into it."""

    name = "reverse-edge"

    def _pairs(self, graph: Graph) -> tuple[int, Callable[[Integers], Ends]]:
        if not graph.directed:
            raise UnsupportedError(
                "reverse-edge needs a directed graph. Pass directed=True to Graph, or --directed."
            )
        return super()._pairs(graph)

    def _changed(self, graph: Graph, sources: Integers, targets: Integers) -> Graph:
        return graph.with_reversed_edges(sources, targets)

    def _edits(self, graph: Graph, sources: Integers, targets: Integers) -> Edits:
        levels = graph.entries()[2][graph._entries.find(sources, targets)]
        ends = np.column_stack([sources, targets])
        values = np.column_stack([np.zeros_like(levels), levels])
        return Edits.of_width(2, ends, ends[:, ::-1], values)
