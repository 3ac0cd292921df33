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
    # Counting in the first numbering lets ties fall the same way whatever the given order is.
    first = numberings[0]
    place, votes = np.argsort(first), []
    sources, targets = (place[ends] for ends in graph.edges())
    # Two nodes may be joined if they differ in this.
    group = first if graph.sides is None else graph.sides[first]
    for numbering in numberings[: max(MOST_VOTES // (4 * len(sources) + 1), 1)]:
        beside, row = np.empty_like(numbering), place[numbering]
        for step in (1, -1):
            beside[row] = np.roll(row, step)
            for one, other in ((beside[sources], targets), (sources, beside[targets])):
                votes.append(_keys(graph, one, other)[group[one] != group[other]])
    keys, counts = np.unique(np.concatenate(votes), return_counts=True)
    absent = np.isin(keys, _keys(graph, sources, targets), assume_unique=True, invert=True)
    chosen = keys[absent][np.argsort(-counts[absent], kind="stable")[:most]]
    own = np.sort(_keys(graph, first[chosen // graph.size], first[chosen % graph.size]))
    return own // graph.size, own % graph.size


def _keys(graph: Graph, sources: Integers, targets: Integers) -> Integers:
    # Stacked this way each column is contiguous, which is several times quicker for millions.
    return keys_of(np.stack([sources, targets]).T, graph)
