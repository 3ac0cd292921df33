"""Where a network's nodes stand. They are placed once, and stay there between steps."""

from collections.abc import Hashable
from typing import TypeAlias

import numpy as np

import aidcore as aid
from aidcore.extend import Array, Floats, progress_task

Places: TypeAlias = dict[Hashable, tuple[float, float]]

MOST_NODES = 2000
PIVOTS = 50
PAIR_UPDATES = 6e7
"""The work allowed for a layout, which keeps the largest to about a second."""
GOLDEN_ANGLE = 2.39996


def lay_out(graph: aid.Graph) -> Places:
    """Place the best-connected nodes within the unit circle, about as far apart as their paths."""
    from scipy.sparse.csgraph import shortest_path

    if graph.size > MOST_NODES:
        graph = graph.take(np.sort(np.argsort(-graph.degrees(), kind="stable")[:MOST_NODES]))
    if graph.size < 2:
        return dict.fromkeys(graph.nodes, (0.0, 0.0))
    paths = shortest_path(graph.to_scipy(), directed=False, unweighted=True).astype(np.float32)
    paths[np.isinf(paths)] = 0.6 * paths[np.isfinite(paths)].max() + 1
    points = _relaxed(_scaled(paths), paths)
    points -= points.mean(axis=0)
    points = points @ np.linalg.eigh(points.T @ points)[1][:, ::-1]  # screens are wide
    points /= np.hypot(*points.T).max()
    return {node: (x, y) for node, (x, y) in zip(graph.nodes, points.tolist(), strict=True)}


def _scaled(paths: Array) -> Array:
    """A first layout, by classical scaling on the distances to a few nodes (pivot MDS)."""
    random = np.random.default_rng(0)
    squares = paths[:, random.permutation(len(paths))[:PIVOTS]] ** 2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    points = np.linalg.svd(centred, full_matrices=False)[0][:, :2]
    # The noise parts nodes that have the same neighbours.
    noisy: Array = points * paths.mean() / points.std() / 2 + random.normal(0, 0.1, points.shape)
    return noisy.astype(np.float32)


def _relaxed(points: Array, paths: Array) -> Floats:
    """Stress majorization: move each node to where the others, above all near ones, want it."""
    from scipy.spatial.distance import cdist

    inverse = np.divide(1, paths, out=np.zeros_like(paths), where=paths > 0)
    weights = inverse**2
    totals = weights.sum(axis=1, keepdims=True)
    rounds = int(np.clip(PAIR_UPDATES / paths.size, 15, 300))
    with progress_task("layout", rounds) as advance:
        for _ in range(rounds):
            pushes = inverse / (cdist(points, points).astype(np.float32) + 1e-6)
            apart = points * pushes.sum(axis=1, keepdims=True) - pushes @ points
            points = (weights @ points + apart) / totals
            advance(1)
    return points.astype(np.float64)


def carried_over(places: Places, before: aid.Object, after: aid.Object) -> Places:
    """The places after a step: the same, with any new node beside its neighbours."""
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
        x, y = np.mean(anchors or [(0, 0)], axis=0)
        turn = GOLDEN_ANGLE * position
        places[after.nodes[position]] = x + 0.1 * np.cos(turn), y + 0.1 * np.sin(turn)
    return places
