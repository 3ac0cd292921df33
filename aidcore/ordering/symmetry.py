"""Canonical order and automorphisms, from igraph's implementation of the algorithm BLISS.

References
----------
Junttila and Kaski (2007). Engineering an efficient canonical labeling tool for large and sparse
graphs. Proceedings of ALENEX, 135-149.
"""

from typing import Any

import numpy as np

from aidcore.objects import Graph
from aidcore.support.arrays import Integers
from aidcore.support.checks import import_extra


def _coloured(graph: Graph) -> tuple[Any, list[int]]:
    """A simple graph with coloured nodes that has the same symmetries.

    A self-loop and a side become colours, and an edge of a higher weight level a coloured extra
    node.
    """
    igraph = import_extra("igraph", "symmetry")
    rows, columns, levels = graph.entries()
    loop = rows == columns
    colours = np.zeros(graph.size, dtype=np.int64)
    colours[rows[loop]] = levels[loop]
    if graph.sides is not None:  # such a graph has no loops
        colours += graph.sides
    listed = ~loop if graph.directed else rows < columns
    plain, heavy = listed & (levels == 1), listed & (levels > 1)
    extra = graph.size + np.arange(np.count_nonzero(heavy))
    sources = np.concatenate([rows[plain], rows[heavy], extra])
    targets = np.concatenate([columns[plain], extra, columns[heavy]])
    edges = np.column_stack([sources, targets]).tolist()
    network = igraph.Graph(graph.size + len(extra), edges, directed=graph.directed)
    return network, [*colours.tolist(), *(len(graph.alphabet) + levels[heavy].astype(int)).tolist()]


def canonical_order(graph: Graph) -> Integers:
    """An order in which isomorphic graphs have the same adjacency matrix."""
    if not graph.size:
        return np.arange(0)
    network, colours = _coloured(graph)
    network.vs["position"] = range(network.vcount())
    # igraph 1.0 inverted the meaning of a permutation, so let igraph apply its own.
    ordered = network.permute_vertices(network.canonical_permutation(color=colours))
    order = np.array(ordered.vs["position"], dtype=np.int64)
    return order[order < graph.size]


def automorphism_generators(graph: Graph) -> list[Integers]:
    network, colours = _coloured(graph)
    generators = network.automorphism_group(color=colours)
    return [np.array(mapping[: graph.size], dtype=np.int64) for mapping in generators]
