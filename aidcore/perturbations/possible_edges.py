"""Numbering the edges that a graph could have, without listing them."""

import numpy as np

from aidcore.objects import Graph
from aidcore.objects.adjacency import check_node_arrays
from aidcore.perturbations.graph_elements import Ends
from aidcore.support.arrays import Integers, offsets_of


class PossibleEdges:
    """The pairs of distinct nodes that may be joined, numbered row by row.

    An undirected pair stands in the row of its earlier node. In a two-mode network only the pairs
    across the sides count. With the nodes sorted by side, the targets in each row are one run.
    """

    def __init__(self, graph: Graph) -> None:
        check_node_arrays(graph.size)
        nodes, sides = np.arange(graph.size), graph.sides
        # Only in a directed one-mode graph does a node's run include the node itself.
        self._skips_loop = graph.directed and sides is None
        if sides is None:
            self._by_side = self._place = nodes
            starts = np.zeros_like(nodes) if graph.directed else nodes + 1
            stops = np.full_like(nodes, graph.size)
        else:
            self._by_side = np.argsort(sides, kind="stable")
            self._place = np.argsort(self._by_side)
            border = graph.size - int(sides.sum())
            starts, stops = np.where(sides, 0, border), np.where(sides, border, graph.size)
            if not graph.directed:  # leave out the earlier nodes of the other side
                starts = starts + np.where(sides, np.cumsum(1 - sides), np.cumsum(sides))
        self._run_starts = starts
        self._row_starts = offsets_of(stops - starts - self._skips_loop)
        self.count = int(self._row_starts[-1])

    def numbers(self, sources: Integers, targets: Integers) -> Integers:
        """The number of each of these pairs."""
        within = self._place[targets] - self._run_starts[sources]
        if self._skips_loop:
            within -= targets > sources
        return self._row_starts[sources] + within

    def ends(self, numbers: Integers) -> Ends:
        """The pairs that have these numbers."""
        sources = np.searchsorted(self._row_starts, numbers, side="right") - 1
        places = numbers - self._row_starts[sources] + self._run_starts[sources]
        if self._skips_loop:
            places += places >= sources
        return sources, self._by_side[places]
