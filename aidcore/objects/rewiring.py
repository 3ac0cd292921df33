"""New graphs from old ones, with labels, attributes and weights carried along.

Nothing here checks its arguments. The methods of Graph do that for users.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import count, islice
from typing import TYPE_CHECKING, TypeVar

import numpy as np

from aidcore.objects.adjacency import check_node_arrays, check_node_count, checked_labels
from aidcore.support.arrays import Integers

if TYPE_CHECKING:
    from aidcore.objects.graph import Graph

AnyGraph = TypeVar("AnyGraph", bound="Graph")


def find_entries(graph: Graph, sources: Integers, targets: Integers) -> Integers:
    """Where these edges stand among the graph's entries, or -1 for one that it lacks."""
    return graph._entries.find(sources, targets)


def without_edges(graph: AnyGraph, sources: Integers, targets: Integers) -> AnyGraph:
    kept = np.ones(len(graph._entries.rows), dtype=bool)
    kept[find_entries(graph, sources, targets)] = False
    if not graph.directed:
        kept[find_entries(graph, targets, sources)] = False
    return graph._with(graph._entries.select(kept))


def with_edges(graph: AnyGraph, sources: Integers, targets: Integers) -> AnyGraph:
    old = graph._entries
    places = np.concatenate([np.arange(len(old.rows)), np.full(len(sources), -1)])
    new = replace(
        old,
        rows=np.concatenate([old.rows, sources]),
        columns=np.concatenate([old.columns, targets]),
        levels=np.concatenate([old.levels, np.ones(len(sources), np.uint8)]),
        edge_data=old.data_at(places),
    )
    return graph._with(new.tidied())


def with_reversed_edges(graph: AnyGraph, sources: Integers, targets: Integers) -> AnyGraph:
    """Turn edges round. One that then runs parallel to another takes that one's place."""
    old = graph._entries
    turned = find_entries(graph, sources, targets)
    others = np.delete(np.arange(len(old.rows)), turned)
    new = old.select(np.concatenate([turned, others]))
    new.rows[: len(turned)], new.columns[: len(turned)] = targets, sources
    return graph._with(new.tidied())


def with_nodes(graph: AnyGraph, nodes: int | Sequence[Hashable]) -> AnyGraph:
    """Append isolated nodes, given by their labels or their number."""
    old = graph._entries
    check_node_arrays(check_node_count(graph.size + (nodes if isinstance(nodes, int) else 0)))
    added = _new_labels(old.labels, nodes) if isinstance(nodes, int) else checked_labels(nodes)
    check_node_arrays(graph.size + len(added))
    labels = checked_labels((*old.labels, *added))
    node_data = old.node_data and [*old.node_data, *({} for _ in added)]
    return graph._with(replace(old, labels=labels, node_data=node_data))


def _new_labels(labels: Sequence[Hashable], number: int) -> Sequence[Hashable]:
    """The next numbers if the labels are numbers, else new1, new2 and so on."""
    numbers = [int(label) for label in labels if isinstance(label, int | np.integer)]
    if len(numbers) == len(labels):
        first = max(numbers, default=-1) + 1
        return range(first, first + number)
    taken = set(labels)
    names = (name for index in count(1) if (name := f"new{index}") not in taken)
    return list(islice(names, number))


def shuffled_edges(
    graph: AnyGraph, swaps_per_edge: int, generator: np.random.Generator
) -> AnyGraph:
    """Exchange the ends of random pairs of edges, which keeps every degree. Self-loops stay.

    An edge takes its weight and attributes with it, and the nodes keep theirs.
    """
    old = graph._entries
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
    return graph._with(replace(old, rows=rows, columns=columns).tidied())
