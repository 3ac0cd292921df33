"""Finding the user's pairs, or another network's edges, among the nodes of a graph."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from aidcore.errors import InputError
from aidcore.objects import Graph
from aidcore.objects.array_input import is_instance
from aidcore.objects.sides import PREFIXES
from aidcore.perturbations.base import pick
from aidcore.perturbations.graph_elements import Ends, keys_of
from aidcore.support.arrays import Integers

UNKNOWN = -1


class _Positions:
    """Finds nodes by label. A file's "3" is the node 3, and as a user's number it is "L3"."""

    def __init__(self, graph: Graph) -> None:
        self._sides = graph.sides
        self._of = {str(node): index for index, node in enumerate(graph.nodes)}
        self._of_label = {node: index for index, node in enumerate(graph.nodes)}

    def find(self, name: Hashable, side: int) -> int:
        """The node of this label, or else the one that had this name before it got its prefix."""
        position = self._of_label.get(name, self._of.get(str(name), UNKNOWN))
        return self.on_side(f"{PREFIXES[side]}{name}", side) if position == UNKNOWN else position

    def on_side(self, name: str, side: int) -> int:
        position = self._of.get(name, UNKNOWN)
        is_there = position != UNKNOWN and self._sides is not None and self._sides[position] == side
        return position if is_there else UNKNOWN


def given_pairs(graph: Graph, pairs: Any) -> Ends:
    """The node positions of the user's pairs, each pair once. One that cannot be is refused."""
    positions, found = _Positions(graph), []
    for pair in _named_pairs(pairs):
        source, target = (positions.find(name, side) for side, name in enumerate(pair))
        if UNKNOWN in (source, target):
            raise InputError(
                f"The pair {pair!r} names {pair[source != UNKNOWN]!r}, which is no node of the "
                "network. Mend or remove it."
            )
        if source == target:
            raise InputError(f"The pair {pair!r} joins a node to itself. Remove it.")
        if graph.sides is not None and graph.sides[source] == graph.sides[target]:
            raise InputError(
                f"The pair {pair!r} lies within one side, where a two-mode network has no edges. "
                "Remove it, or take the network as one mode."
            )
        found.append((source, target))
    keys = np.unique(keys_of(np.array(found, dtype=np.int64).reshape(-1, 2), graph))
    return keys // max(graph.size, 1), keys % max(graph.size, 1)


def _named_pairs(pairs: Any) -> list[tuple[Hashable, ...]]:
    if isinstance(pairs, Graph):
        pairs = zip(*(pick(pairs.nodes, end) for end in pairs.edges()), strict=True)
    elif is_instance(pairs, "networkx", "Graph"):
        pairs = pairs.edges()
    elif is_instance(pairs, "pandas", "DataFrame"):
        named = {"source", "target"} <= set(pairs.columns)
        ends = pairs[["source", "target"]] if named else pairs.iloc[:, :2]
        pairs = ends.itertuples(index=False, name=None)
    elif isinstance(pairs, np.ndarray):
        pairs = pairs.tolist()
    listed = [pairs] if isinstance(pairs, str) or not isinstance(pairs, Iterable) else list(pairs)
    for pair in listed:
        is_pair = isinstance(pair, tuple | list | np.ndarray) and len(pair) == 2
        if not is_pair or not all(isinstance(name, Hashable) for name in pair):
            raise InputError(
                f"{pair!r} is no pair of nodes. Pass a list such as [('ann', 'tea')]; for a file, "
                "pass what read(path, directed=True) returns."
            )
    return list(map(tuple, listed))


def later_edges(graph: Graph, later: Graph) -> tuple[Integers, int]:
    """The keys of the edges of `later` between nodes of `graph`, and how many others it has."""
    moved = _matched_nodes(graph, later)
    rows, columns, _ = later.entries()
    ends = np.column_stack([moved[rows], moved[columns]])
    sources, targets = later.edges()
    others = int(np.count_nonzero((moved[sources] == UNKNOWN) | (moved[targets] == UNKNOWN)))
    return keys_of(ends[(ends != UNKNOWN).all(axis=1)], graph), others


def _matched_nodes(graph: Graph, later: Graph) -> Integers:
    """Where each node of `later` stands in `graph`. Only one of them may have needed prefixes."""
    positions = _Positions(graph)
    sides = [0] * later.size if later.sides is None else later.sides.tolist()
    nodes = list(zip(later.nodes, sides, strict=True))
    moved = [positions.find(node, side) for node, side in nodes]
    if later.sides is not None and all(str(node)[:1] == PREFIXES[side] for node, side in nodes):
        bare = [positions.on_side(str(node)[1:], side) for node, side in nodes]
        moved = min(moved, bare, key=lambda each: each.count(UNKNOWN))
    return np.array(moved, dtype=np.int64)
