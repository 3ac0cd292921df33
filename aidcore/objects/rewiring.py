"""New graphs from old ones, with labels, attributes and weights carried along."""

from collections.abc import Hashable
from dataclasses import replace
from itertools import count

import numpy as np

from aidcore.objects.adjacency import Adjacency
from aidcore.objects.graph import Graph
from aidcore.support.arrays import Integers


def find_entries(graph: Graph, sources: Integers, targets: Integers) -> Integers:
    """Where these edges, which must exist, stand among the graph's entries."""
    return np.searchsorted(graph._entries.keys(), sources * graph.size + targets)


def without_edges(graph: Graph, sources: Integers, targets: Integers) -> Graph:
    kept = np.ones(len(graph._entries.rows), dtype=bool)
    kept[find_entries(graph, sources, targets)] = False
    if not graph.directed:
        kept[find_entries(graph, targets, sources)] = False
    return graph._of(graph._entries.select(kept), graph._levels)


def with_edges(graph: Graph, sources: Integers, targets: Integers) -> Graph:
    return graph._of(_appended(graph._entries, sources, targets), graph._levels)


def with_reversed_edges(graph: Graph, sources: Integers, targets: Integers) -> Graph:
    """Turn edges round. One that then runs parallel to another takes that one's place."""
    old = graph._entries
    turned = find_entries(graph, sources, targets)
    others = np.delete(np.arange(len(old.rows)), turned)
    new = old.select(np.concatenate([turned, others]))
    new.rows[: len(turned)], new.columns[: len(turned)] = targets, sources
    return graph._of(new.tidied(), graph._levels)


def with_nodes(graph: Graph, number: int) -> Graph:
    """Append isolated nodes: numbered on if the labels are numbers, else new1, new2 and so on."""
    old = graph._entries
    numbers = [int(label) for label in old.labels if isinstance(label, int | np.integer)]
    added: list[Hashable]
    if len(numbers) == graph.size:
        first = max(numbers, default=-1) + 1
        added = list(range(first, first + number))
    else:
        taken = set(old.labels)
        names = (name for index in count(1) if (name := f"new{index}") not in taken)
        added = [next(names) for _ in range(number)]
    node_data = old.node_data and [*old.node_data, *({} for _ in added)]
    return graph._of(replace(old, labels=(*old.labels, *added), node_data=node_data), graph._levels)


def _appended(old: Adjacency, sources: Integers, targets: Integers) -> Adjacency:
    edge_data = old.edge_data
    if edge_data is not None:
        nothing = None if edge_data.dtype == object else np.nan
        edge_data = np.concatenate([edge_data, np.full(len(sources), nothing, edge_data.dtype)])
    return replace(
        old,
        rows=np.concatenate([old.rows, sources]),
        columns=np.concatenate([old.columns, targets]),
        levels=np.concatenate([old.levels, np.ones(len(sources), np.uint8)]),
        edge_data=edge_data,
    ).tidied()


def numbered(graph: Graph) -> Graph:
    """The bare graph, with each node labelled by its position."""
    bare = replace(graph._entries, labels=range(graph.size), node_data=None, edge_data=None)
    return graph._of(bare, graph._levels)


def shuffled_edges(graph: Graph, swaps_per_edge: int, generator: np.random.Generator) -> Graph:
    """Exchange the ends of random pairs of edges, which keeps every degree. Self-loops stay."""
    old = numbered(graph)._entries
    if not graph.directed:
        old = old.select(old.rows <= old.columns)
    movable = np.flatnonzero(old.rows != old.columns)
    edges = list(zip(old.rows.tolist(), old.columns.tolist(), strict=True))
    present = set(edges)
    for _ in range(swaps_per_edge):
        partners = generator.choice(movable, size=(len(movable), 2)).tolist()
        turns = (generator.random(len(movable)) < 0.5).tolist()
        for (first, second), turn in zip(partners, turns, strict=True):
            (a, b), (c, d) = edges[first], edges[second]
            if graph.directed:
                one, other = (a, d), (c, b)
            else:
                c, d = (d, c) if turn else (c, d)
                one, other = (min(a, d), max(a, d)), (min(c, b), max(c, b))
            if a != d and c != b and one not in present and other not in present:
                present.difference_update((edges[first], edges[second]))
                present.update((one, other))
                edges[first], edges[second] = one, other
    rows, columns = np.array(edges, dtype=np.int64).reshape(-1, 2).T
    return graph._of(replace(old, rows=rows, columns=columns).tidied(), graph._levels)
