"""Which absent edges an audit values."""

from collections.abc import Sequence
from typing import cast

import numpy as np

from aidcore.objects import Graph
from aidcore.perturbations.edges import AddEdge
from aidcore.perturbations.graph_elements import Ends, NodePairs, keys_of
from aidcore.perturbations.possible_edges import PossibleEdges
from aidcore.support.arrays import Integers

MOST_VOTES = 2**23
"""Further numberings nominate nothing once this many votes are cast."""


def absent_count(graph: Graph) -> int:
    sources, targets = graph.edges()
    return PossibleEdges(graph).count - int(np.count_nonzero(sources != targets))


def absent_pairs(graph: Graph, most: int, numberings: Sequence[Integers]) -> Ends:
    """All the absent edges if there are at most `most`, and otherwise the most promising ones.

    A pair gets a vote whenever its cell touches that of an edge, in one of the numberings: one of
    its ends is then linked to a node that stands beside the other.
    """
    if absent_count(graph) <= most:
        pairs = cast(NodePairs, AddEdge().elements(graph))
        return pairs.ends(np.arange(len(pairs)))
    sources, targets = graph.edges()
    # Counting in the first numbering lets ties fall the same way whatever the given order is.
    first = numberings[0]
    place, votes = np.argsort(first), []
    # Two nodes may be joined if they differ in this.
    group = np.arange(graph.size) if graph.sides is None else graph.sides
    for numbering in numberings[: max(MOST_VOTES // (4 * len(sources) + 1), 1)]:
        beside = np.empty_like(numbering)
        for step in (1, -1):
            beside[numbering] = np.roll(numbering, step)
            for pair in ((beside[sources], targets), (sources, beside[targets])):
                possible = np.column_stack(pair)[group[pair[0]] != group[pair[1]]]
                votes.append(keys_of(place[possible], graph))
    keys, counts = np.unique(np.concatenate(votes), return_counts=True)
    edges = keys_of(place[np.column_stack([sources, targets])], graph)
    absent = np.isin(keys, edges, assume_unique=True, invert=True)
    chosen = keys[absent][np.argsort(-counts[absent], kind="stable")[:most]]
    own = np.sort(keys_of(first[np.column_stack(np.divmod(chosen, graph.size))], graph))
    return own // graph.size, own % graph.size
