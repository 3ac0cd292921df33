"""Where a network's nodes stand. They are placed once, and stay there between steps."""

from collections.abc import Hashable
from typing import TypeAlias

import numpy as np

import aid_plot
import aidcore as aid

Places: TypeAlias = dict[Hashable, tuple[float, float]]

MOST_NODES = 2000
GOLDEN_ANGLE = 2.39996
"""Turning by this angle keeps any number of new nodes around one neighbour apart."""
NEW_NODE_DISTANCE = 0.1


def first_places(obj: aid.Object) -> Places:
    """The places of a graph's best-connected nodes, as in its figures. Other objects have none."""
    return aid_plot.layout(obj, MOST_NODES) if isinstance(obj, aid.Graph) else {}


def places_after_step(places: Places, before: aid.Object, after: aid.Object) -> Places:
    """The same places, with any new node beside its neighbours."""
    if not isinstance(before, aid.Graph) or not isinstance(after, aid.Graph):
        return places
    old = set(before.nodes)
    new = [position for position, node in enumerate(after.nodes) if node not in old]
    if not new:
        return places
    places, (sources, targets) = dict(places), after.edges()
    for position in new:
        others = np.concatenate([sources[targets == position], targets[sources == position]])
        anchors = [places[node] for at in others if (node := after.nodes[at]) in places]
        turn = GOLDEN_ANGLE * position
        offset = NEW_NODE_DISTANCE * np.array([np.cos(turn), np.sin(turn)])
        x, y = np.mean(anchors or [(0, 0)], axis=0) + offset
        places[after.nodes[position]] = x, y
    return places
