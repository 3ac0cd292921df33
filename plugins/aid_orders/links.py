"""A graph as the kernels take it, and a numbering of its nodes that ignores their labels."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from aidcore import Graph
from aidcore.extend import Array, Integers


@dataclass(frozen=True)
class Links:
    """Each node's neighbours in either direction, sorted and without the node itself."""

    offsets: Integers
    neighbours: Integers
    kinds: Integers
    """For each link, one number for the weight levels that it has outwards and inwards."""
    loops: Integers
    """For each node, the level of its self-loop."""

    @classmethod
    def of(cls, graph: Graph) -> Links:
        rows, columns, levels = graph.entries()
        is_loop, loops = rows == columns, np.zeros(graph.size, dtype=np.int64)
        loops[rows[is_loop]] = levels[is_loop]
        rows, columns, kinds = rows[~is_loop], columns[~is_loop], levels[~is_loop].astype(np.int64)
        if graph.directed:
            both_ways = np.concatenate([rows * graph.size + columns, columns * graph.size + rows])
            keys, link = np.unique(both_ways, return_inverse=True)
            kinds = np.bincount(link, np.concatenate([kinds, kinds << 8])).astype(np.int64)
            rows, columns = np.divmod(keys, graph.size)
        return cls(np.searchsorted(rows, np.arange(graph.size + 1)), columns, kinds, loops)

    def renumbered(self, numbering: Integers) -> Links:
        place, degrees = np.argsort(numbering), np.diff(self.offsets)
        neighbours = place[self.neighbours]
        by_place = np.argsort(np.repeat(place, degrees) * len(place) + neighbours)
        offsets = np.concatenate([[0], np.cumsum(degrees[numbering])])
        return Links(offsets, neighbours[by_place], self.kinds[by_place], self.loops[numbering])

    def label_free_numbering(self, sides: Array | None = None) -> Integers:
        """A numbering that gives isomorphic graphs one matrix, unless they are very regular."""
        from aid_orders._refine import Refinement, triangles_and_components

        triangles, component_sizes = triangles_and_components(self.offsets, self.neighbours)
        # A two-mode graph has no loops. Its colour is whether a node is on the larger side, which
        # stays the same if the sides are swapped.
        own = self.loops if sides is None else sides == (2 * int(sides.sum()) > len(sides))
        colours = np.stack([own, triangles, np.diff(self.offsets), component_sizes])
        row = np.lexsort(colours)
        starts_cell = np.concatenate([[True], np.diff(colours[:, row]).any(axis=0)])
        cells = np.empty_like(row)
        cells[row] = np.maximum.accumulate(starts_cell * np.arange(len(row)))
        return Refinement(
            self.offsets, self.neighbours, _hashes(self.kinds), row, cells
        ).numbering()


def _hashes(kinds: Integers) -> Array:
    """Scrambled numbers, so that different collections of kinds almost never have one sum."""
    hashes = kinds.astype(np.uint64)
    for _ in range(2):
        hashes *= np.uint64(0x9E3779B97F4A7C15)
        hashes ^= hashes >> np.uint64(31)
    return hashes | np.uint64(1)
