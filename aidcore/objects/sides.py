"""The two sides of a two-mode network, such as users and items. Every edge joins one to the other.

A graph holds its sides as a 0 or a 1 for each node.
"""

from collections.abc import Hashable, Sequence
from numbers import Real
from typing import Any

import numpy as np

from aidcore.errors import InputError
from aidcore.objects.adjacency import Adjacency, check_node_arrays
from aidcore.support.arrays import Array

ATTRIBUTE = "bipartite"
"""The node attribute in which networkx keeps a node's side."""
PREFIXES = ("L", "R")
"""Put before the names of side 0 and side 1, where a name occurs on both."""


def two_mode_labels(first: Sequence[Hashable], second: Sequence[Hashable]) -> list[Hashable]:
    """Label the nodes of a two-mode network, so that user 3 and item 3 stay two nodes.

    Parameters
    ----------
    first, second : sequence
        The names on side 0 and on side 1.

    Returns
    -------
    list
        Both in turn. If they share a name, all of `first` get the prefix L, and the others R.

    Examples
    --------
    >>> two_mode_labels(["ann", "bob"], ["tea"]), two_mode_labels([1, 2], [2])
    (['ann', 'bob', 'tea'], ['L1', 'L2', 'R2'])
    """
    if set(first).isdisjoint(second):
        return [*first, *second]
    sides = zip(PREFIXES, (first, second), strict=True)
    return [f"{prefix}{name}" for prefix, names in sides for name in names]


def checked_sides(sides: Any, count: int) -> Array:
    """A copy of `sides`, if it is a 0 or a 1 for each of so many nodes."""
    array = np.asarray(sides)
    if array.shape != (count,) or not ((array == 0) | (array == 1)).all():
        raise InputError(f"Give a side, 0 or 1, for each of the {count:,} nodes.")
    return array.astype(np.int8)


def check_edges_cross(entries: Adjacency, sides: Array) -> Array:
    """Return `sides` if no edge lies within one."""
    if (within := sides[entries.rows] == sides[entries.columns]).any():
        first = int(np.argmax(within))
        source, target = (entries.labels[end[first]] for end in (entries.rows, entries.columns))
        raise InputError(
            f"The edge from {source!r} to {target!r} joins two nodes of one side, which a two-mode "
            "network cannot have. Remove it, or take the network as one mode."
        )
    return sides


def kept_if_crossed(entries: Adjacency, sides: Array | None) -> Array | None:
    """`sides` if every edge runs between them, and otherwise None."""
    if sides is None or (sides[entries.rows] == sides[entries.columns]).any():
        return None
    return sides


def declared_sides(entries: Adjacency, attribute: str = ATTRIBUTE) -> Array | None:
    """The sides by a node attribute, if every node has a 0 or a 1 there."""
    if not entries.node_data or attribute not in entries.node_data[0]:
        return None
    values = [data.get(attribute) for data in entries.node_data]
    if not all(isinstance(value, Real | np.bool_) and value in (0, 1) for value in values):
        return None
    return np.array(values, dtype=np.int8)


def find_sides(entries: Adjacency) -> Array:
    """The sides of a graph that the user says has two: as declared, or as its edges leave no doubt.

    igraph declares them in the attribute "type". Failing that, directed edges may all run from one
    side to the other. Failing that, a connected graph can be divided in only one way.
    """
    size = len(entries.labels)
    check_node_arrays(size)
    for attribute in (ATTRIBUTE, "type"):
        if (declared := declared_sides(entries, attribute)) is not None:
            return check_edges_cross(entries, declared)
    is_target = (np.bincount(entries.columns, minlength=size) > 0).astype(np.int8)
    if not size or (entries.directed and not is_target[entries.rows].any()):
        return is_target
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import shortest_path

    ends = entries.rows.astype(np.int32), entries.columns.astype(np.int32)
    matrix = csr_array((np.ones(len(entries.rows)), ends), shape=(size, size))
    distances = shortest_path(matrix, method="D", directed=False, unweighted=True, indices=0)
    if np.isinf(distances).any():
        raise InputError(
            f"No path joins {entries.labels[0]!r} and {entries.labels[int(distances.argmax())]!r}, "
            f"so the edges do not tell their sides. Give every node the attribute {ATTRIBUTE}, as "
            "0 or 1, or read the network from a list of edges with one side in each column."
        )
    return check_edges_cross(entries, (distances % 2).astype(np.int8))
