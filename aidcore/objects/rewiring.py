"""Adding, removing and moving the edges of an adjacency matrix, with their data carried along.

The methods of Graph have checked the edges that they pass here.
"""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import count, islice
from typing import Any

import numpy as np

from aidcore.objects.adjacency import Adjacency, check_node_arrays, check_node_count, checked_labels
from aidcore.objects.sides import checked_sides, kept_if_crossed
from aidcore.support.arrays import Integers


def without_edges(old: Adjacency, places: Integers) -> Adjacency:
    """Remove the entries at these places, and in an undirected graph their mirror images."""
    kept = np.ones(len(old.rows), dtype=bool)
    kept[places] = False
    if not old.directed:
        kept[old.find(old.columns[places], old.rows[places])] = False
    return old.select(kept)


def with_edges(old: Adjacency, sources: Integers, targets: Integers) -> Adjacency:
    """Add edges of the lowest weight level. One that exists already stays as it is."""
    places = np.concatenate([np.arange(len(old.rows)), np.full(len(sources), -1)])
    new = replace(
        old,
        rows=np.concatenate([old.rows, sources]),
        columns=np.concatenate([old.columns, targets]),
        levels=np.concatenate([old.levels, np.ones(len(sources), np.uint8)]),
        edge_data=old.data_at(places),
    )
    return replace(new, sides=kept_if_crossed(new, old.sides)).tidied()


def with_reversed_edges(old: Adjacency, places: Integers) -> Adjacency:
    """Turn the entries at these places round. Each replaces any that it then runs parallel to."""
    others = np.delete(np.arange(len(old.rows)), places)
    # The turned entries go first, because `tidied` keeps the first of parallel edges.
    new = old.select(np.concatenate([places, others]))
    new.rows[: len(places)], new.columns[: len(places)] = old.columns[places], old.rows[places]
    return new.tidied()


def with_nodes(old: Adjacency, nodes: int | Sequence[Hashable], side: Any) -> Adjacency:
    """Append isolated nodes, given by their labels or their number."""
    size = len(old.labels)
    check_node_arrays(check_node_count(size + (nodes if isinstance(nodes, int) else 0)))
    added = _new_labels(old.labels, nodes) if isinstance(nodes, int) else checked_labels(nodes)
    check_node_arrays(size + len(added))
    labels = checked_labels((*old.labels, *added))
    node_data = old.node_data and [*old.node_data, *({} for _ in added)]
    sides = old.sides
    if sides is not None:
        each = np.full(len(added), side) if np.ndim(side) == 0 else side
        sides = np.concatenate([sides, checked_sides(each, len(added))])
    return replace(old, labels=labels, node_data=node_data, sides=sides)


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
    old: Adjacency, swaps_per_edge: int, generator: np.random.Generator
) -> Adjacency:
    """Exchange the ends of random pairs of edges, which keeps every degree. Self-loops stay.

    Edges a-b and c-d become a-d and c-b, unless that makes a loop or a parallel edge (Maslov and
    Sneppen 2002). An edge takes its weight and attributes with it. In a two-mode network b and d
    are of one side, so that every edge still crosses.
    """
    if not old.directed:
        old = old.select(old.rows <= old.columns)
    movable = np.flatnonzero(old.rows != old.columns)
    edges = list(zip(old.rows.tolist(), old.columns.tolist(), strict=True))
    present = set(edges)
    sides = None if old.sides is None else old.sides.tolist()
    for _ in range(swaps_per_edge):
        partners = generator.choice(movable, size=(len(movable), 2)).tolist()
        turns = (generator.random(len(movable)) < 0.5).tolist()
        for (first, second), turn in zip(partners, turns, strict=True):
            (a, b), (c, d) = edges[first], edges[second]
            if sides is not None:
                turn = sides[b] != sides[d]
                if turn and old.directed:
                    continue
            if old.directed:
                one, other = (a, d), (c, b)
            else:
                c, d = (d, c) if turn else (c, d)
                one, other = (min(a, d), max(a, d)), (min(c, b), max(c, b))
            if a != d and c != b and one not in present and other not in present:
                present.difference_update((edges[first], edges[second]))
                present.update((one, other))
                edges[first], edges[second] = one, other
    rows, columns = np.array(edges, dtype=np.int64).reshape(-1, 2).T
    return replace(old, rows=rows, columns=columns).tidied()
