"""Deleting, adding and isolating the nodes of a graph."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from aidcore.objects import Graph
from aidcore.objects.adjacency import check_node_arrays
from aidcore.perturbations.base import BATCH, Perturbation, pick, spans
from aidcore.perturbations.edges import edge_edits
from aidcore.perturbations.edits import Edits, Plan
from aidcore.support.arrays import Array, Integers, offsets_of


class _Incidence:
    """The non-zero cells in each node's row and column."""

    def __init__(self, graph: Graph) -> None:
        rows, columns, levels = graph.entries()
        self._size = graph.size
        self._outgoing = self._incoming = self._lists(rows, columns, levels)
        if graph.directed:
            order = np.argsort(columns, kind="stable")
            self._incoming = self._lists(columns[order], rows[order], levels[order])

    def _lists(self, owners: Integers, others: Integers, levels: Array) -> tuple[Array, ...]:
        return offsets_of(np.bincount(owners, minlength=self._size)), owners, others, levels

    def runs(self) -> Iterator[tuple[int, int]]:
        """Runs of consecutive nodes whose cells make about half a batch of edits."""
        cells_before = self._outgoing[0] + self._incoming[0]
        cuts = np.searchsorted(cells_before, np.arange(BATCH // 2, cells_before[-1], BATCH // 2))
        return pairwise(sorted({0, *cuts.tolist(), self._size}))

    def cells(self, first: int, stop: int) -> Iterator[tuple[Array, Array, Array, Array]]:
        """The owner, row, column and value of the cells in these nodes' rows, then columns."""
        for is_row, (offsets, *arrays) in ((True, self._outgoing), (False, self._incoming)):
            owners, others, levels = (array[offsets[first] : offsets[stop]] for array in arrays)
            yield (owners, owners, others, levels) if is_row else (owners, others, owners, levels)


def _grouped(pieces: list[tuple[Array, ...]], first: int, stop: int) -> Edits:
    """Merge (group, row, column, value) arrays into groups `first` to `stop`, pieces in order."""
    groups, rows, columns, values = map(np.concatenate, zip(*pieces, strict=True))
    order = np.argsort(groups, kind="stable")
    offsets = offsets_of(np.bincount(groups - first, minlength=stop - first))
    return Edits(rows[order], columns[order], values[order], offsets)


class DeleteNode(Perturbation):
    """Remove one node, with its row and column."""

    name = "delete-node"
    kinds = (Graph,)
    element_kind = "node"
    consumes = True

    def elements(self, obj: Graph) -> Sequence[Any]:
        check_node_arrays(obj.size)
        return obj.nodes

    def apply(self, obj: Graph, chosen: Integers) -> Graph:
        return obj.take(np.delete(np.arange(obj.size), chosen))

    def plan(self, obj: Graph) -> Plan | None:
        if not obj.size:
            return None
        return Plan(self.apply(obj, np.array([0])), self._walk(obj), walk=True)

    def _walk(self, graph: Graph) -> Iterator[Edits]:
        """Step k clears node k's cells from line k - 1 and writes those of node k - 1 there."""
        incidence = _Incidence(graph)
        for first, stop in incidence.runs():
            pieces: list[tuple[Array, ...]] = []
            for steps, rows, columns, levels in incidence.cells(max(first, 1), stop):
                pieces.append(_placed(steps, steps - 1, rows, columns, np.zeros_like(levels)))
            for owners, rows, columns, levels in incidence.cells(max(first - 1, 0), stop - 1):
                pieces.append(_placed(owners + 1, owners + 1, rows, columns, levels))
            yield _grouped(pieces, first, stop)


def _placed(
    steps: Array, absent: Array, rows: Array, columns: Array, values: Array
) -> tuple[Array, ...]:
    """Where cells stand in the matrix that lacks the `absent` node."""
    kept = (rows != absent) & (columns != absent)
    moved = (steps, rows - (rows > absent), columns - (columns > absent), values)
    return moved if kept.all() else tuple(array[kept] for array in moved)


class AddNode(Perturbation):
    """Append a node with one edge, from it to the element, an existing node.

    In a two-mode network the new node is on the side opposite the element.
    """

    name = "add-node"
    adds = True
    kinds = (Graph,)
    element_kind = "node"

    def elements(self, obj: Graph) -> Sequence[Any]:
        return obj.nodes

    def apply(self, obj: Graph, chosen: Integers) -> Graph:
        added = obj.size + np.arange(len(chosen))
        side = 0 if obj.sides is None else 1 - obj.sides[chosen]
        return obj.with_nodes(len(chosen), side=side).with_edges(added, chosen)

    def plan(self, obj: Graph) -> Plan:
        batches = (
            edge_edits(obj, np.full_like(chosen, obj.size), chosen, 1)
            for chosen in spans(obj.size, 2)
        )
        return Plan(obj.with_nodes(1), batches)


class IsolateNode(Perturbation):
    """Remove all the edges of one node, which stays. Only nodes that have edges are elements."""

    name = "isolate-node"
    kinds = (Graph,)
    element_kind = "node"

    def elements(self, obj: Graph) -> Sequence[Any]:
        return pick(obj.nodes, np.flatnonzero(obj.degrees()))

    def apply(self, obj: Graph, chosen: Integers) -> Graph:
        nodes = np.flatnonzero(obj.degrees())[chosen]
        sources, targets = obj.edges()
        touched = np.isin(sources, nodes) | np.isin(targets, nodes)
        return obj.without_edges(sources[touched], targets[touched])

    def plan(self, obj: Graph) -> Plan:
        return Plan(obj, self._clearings(obj))

    def _clearings(self, graph: Graph) -> Iterator[Edits]:
        incidence = _Incidence(graph)
        for first, stop in incidence.runs():
            pieces: list[tuple[Array, ...]] = [
                (owners, rows, columns, np.zeros_like(levels))
                for owners, rows, columns, levels in incidence.cells(first, stop)
            ]
            edits = _grouped(pieces, first, stop)
            yield edits.take(np.flatnonzero(np.diff(edits.offsets)))
