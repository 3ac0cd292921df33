"""Networks to plant errors in, and random pairs of their nodes."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

import aidcore as aid
from aidcore.extend import Floats, Integers

GENERATORS = ("small world", "communities", "geometric", "clustered scale-free")
MOST_ROUNDS = 100
"""How often to draw pairs of nodes before concluding that too few are unlinked."""


def generated(family: int, nodes: int, degree: float, rng: np.random.Generator) -> aid.Graph:
    """A graph of about this mean degree from one of the GENERATORS."""
    import networkx as nx

    seed, half = int(rng.integers(2**31)), int(np.clip(round(degree / 2), 1, (nodes - 1) // 2))
    graph: Any
    match GENERATORS[family % len(GENERATORS)]:
        case "small world":
            graph = nx.watts_strogatz_graph(nodes, 2 * half, 0.1, seed)
        case "communities":
            size = min(4 * half, nodes // 2)
            within, between = min(1.7 * half / (size - 1), 1), 0.3 * half / (nodes - size)
            graph = nx.planted_partition_graph(nodes // size, size, within, between, seed)
        case "geometric":
            graph = nx.random_geometric_graph(nodes, math.sqrt(degree / nodes / 2.6), seed=seed)
        case _:
            graph = nx.powerlaw_cluster_graph(nodes, half, 0.8, seed)
    return plain(aid.Graph(graph))


def built_in(trial: int, rng: np.random.Generator) -> aid.Graph:
    """In turn, 64 nodes from each generator, and two real networks that networkx holds."""
    import networkx as nx

    real = (nx.les_miserables_graph, nx.karate_club_graph)
    family = trial % (len(GENERATORS) + len(real))
    if family < len(GENERATORS):
        return generated(family, 64, 8, rng)
    return plain(aid.Graph(real[family - len(GENERATORS)]()))


def plain(graph: aid.Graph) -> aid.Graph:
    """The graph without its labels, attributes and weights."""
    return aid.Graph.from_edges(
        graph.size, *graph.edges(), directed=graph.directed, sides=graph.sides
    )


def with_pairs(like: aid.Graph, nodes: int, pairs: Integers) -> aid.Graph:
    """A graph that is directed if `like` is, with an edge for each row of `pairs`."""
    return aid.Graph.from_edges(nodes, pairs[:, 0], pairs[:, 1], directed=like.directed)


def links(graph: aid.Graph) -> Integers:
    """A row for each edge that is no self-loop."""
    pairs = np.column_stack(graph.edges())
    return np.array(pairs[pairs[:, 0] != pairs[:, 1]])


def possible_edges(graph: aid.Graph) -> int:
    """How many pairs of nodes could be joined. In a two-mode network they cross the sides."""
    second = None if graph.sides is None else int(graph.sides.sum())
    ordered = (
        graph.size * (graph.size - 1) if second is None else 2 * second * (graph.size - second)
    )
    return ordered // (1 if graph.directed else 2)


def _keys(graph: aid.Graph, pairs: Integers) -> Integers:
    """A number for each pair of nodes, which ignores their order if the graph does."""
    ordered = pairs if graph.directed else np.sort(pairs, axis=1)
    return np.array(ordered[:, 0] * graph.size + ordered[:, 1])


def by_degree(graph: aid.Graph) -> Floats:
    """A probability for each node, in proportion to its degree."""
    return np.array(graph.degrees() / graph.degrees().sum())


def unlinked(
    graph: aid.Graph, count: int, chances: Floats | None, rng: np.random.Generator
) -> Integers:
    """So many distinct pairs of nodes without an edge, whose ends are drawn by `chances`."""
    taken, found = _keys(graph, links(graph)), np.empty((0, 2), dtype=np.int64)
    for _ in range(MOST_ROUNDS):
        drawn = rng.choice(graph.size, (4 * count + 64, 2), p=chances)
        ends = drawn if graph.sides is None else graph.sides[drawn]
        is_free = (ends[:, 0] != ends[:, 1]) & ~np.isin(_keys(graph, drawn), taken)
        found = np.concatenate([found, drawn[is_free]])
        found = found[np.sort(np.unique(_keys(graph, found), return_index=True)[1])]
        if len(found) >= count:
            return found[:count]
    raise aid.UnsupportedError(
        f"The network is too small or too dense to have {count} unlinked pairs for this task."
    )
