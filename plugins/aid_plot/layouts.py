"""Where a network's nodes are drawn, in every figure and in the explorer."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from aidcore.extend import Array, Floats, as_graph, check_count, progress_task

PIVOTS = 50
PAIR_UPDATES = 6e7
"""The work allowed for a layout, which keeps one of 2,000 nodes to about a second."""
COMPONENT_GAP = 1.0
"""The room between two components, in edge lengths."""
PAGE_RATIO = 1.2
"""The width over the height that several components should fill together."""


def layout(g: Any, most: int = 2000) -> dict[Hashable, tuple[float, float]]:
    """Place the nodes of a network about as far apart as their shortest paths are long.

    Each connected component is laid out by stress majorization, starting from pivot
    multidimensional scaling. The components then stand in rows, largest first.

    Parameters
    ----------
    g : Graph, networkx graph or adjacency matrix
        The network. Directions and weights play no part.
    most : int, optional
        Of more nodes than this, only those of highest degree are placed. Time and memory grow with
        the square of this number.

    Returns
    -------
    dict
        The (x, y) of each node that was placed, within the unit circle. It is the same every time.

    References
    ----------
    Gansner, Koren and North (2004). Graph drawing by stress majorization. Graph Drawing, 239-250.

    Brandes and Pich (2006). Eigensolver methods for progressive multidimensional scaling of large
    data. Graph Drawing, 42-53.

    Examples
    --------
    >>> import networkx as nx
    >>> sorted(round(x, 1) + 0 for x, y in layout(nx.path_graph(3)).values())
    [-1.0, 0.0, 1.0]
    """
    from scipy.sparse.csgraph import connected_components, shortest_path

    graph = as_graph(g, "A layout")
    if graph.size > check_count("most", most):
        graph = graph.take(np.sort(np.argsort(-graph.degrees(), kind="stable")[:most]))
    if graph.size < 2:
        return dict.fromkeys(graph.nodes, (0.0, 0.0))
    adjacency = graph.to_scipy()
    paths = shortest_path(adjacency, directed=False, unweighted=True).astype(np.float32)
    labels = connected_components(adjacency, directed=False)[1]
    largest_first = np.argsort(-np.bincount(labels), kind="stable")
    components = [np.flatnonzero(labels == label) for label in largest_first]
    points = np.empty((graph.size, 2))
    placed = [_component(paths[np.ix_(nodes, nodes)]) for nodes in components]
    points[np.concatenate(components)] = np.concatenate(_in_rows(placed))
    points -= (points.min(axis=0) + points.max(axis=0)) / 2
    points /= np.hypot(*points.T).max()
    return {node: (x, y) for node, (x, y) in zip(graph.nodes, points.tolist(), strict=True)}


def _component(paths: Array) -> Floats:
    """The points of one component, in edge lengths, with its longest axis across."""
    if len(paths) <= 2:
        return np.array([[0.0, 0.0], [1.0, 0.0]])[: len(paths)]
    points = _majorize_stress(_pivot_scaling(paths), paths)
    points -= points.mean(axis=0)
    turned: Floats = points @ np.linalg.eigh(points.T @ points)[1][:, ::-1]
    return turned


def _pivot_scaling(paths: Array) -> Array:
    """Classical scaling on the distances to a few nodes only."""
    random = np.random.default_rng(0)
    squares = paths[:, random.permutation(len(paths))[:PIVOTS]] ** 2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    points = np.linalg.svd(centred, full_matrices=False)[0][:, :2]
    # The noise separates nodes that have the same neighbours.
    noisy: Array = points * paths.mean() / points.std() / 2 + random.normal(0, 0.1, points.shape)
    return noisy.astype(np.float32)


def _majorize_stress(points: Array, paths: Array) -> Floats:
    """Lower the sum of (distance - path)^2 / path^2 over all pairs of nodes.

    Node j would put node i at p_j + path_ij * (p_i - p_j) / |p_i - p_j|. Each round moves i to the
    mean of these places, weighted by 1 / path_ij^2.
    """
    from scipy.spatial.distance import cdist

    inverse = np.divide(1, paths, out=np.zeros_like(paths), where=paths > 0)
    weights = inverse**2
    totals = weights.sum(axis=1, keepdims=True)
    rounds = int(np.clip(min(PAIR_UPDATES / paths.size, 10 * len(paths)), 15, 300))
    with progress_task("layout", rounds) as advance:
        for _ in range(rounds):
            ratios = inverse / (cdist(points, points).astype(np.float32) + 1e-6)
            offsets = points * ratios.sum(axis=1, keepdims=True) - ratios @ points
            points = (weights @ points + offsets) / totals
            advance(1)
    return points.astype(np.float64)


def _in_rows(components: list[Floats]) -> list[Floats]:
    """Move the components into rows, left to right and then downwards, so that none overlap."""
    sizes = np.array([np.ptp(points, axis=0) for points in components]) + COMPONENT_GAP
    page_width = max(sizes[:, 0].max(), np.sqrt(PAGE_RATIO * sizes.prod(axis=1).sum()))
    moved, left, top, row_height = [], 0.0, 0.0, 0.0
    for points, (width, height) in zip(components, sizes, strict=True):
        if left + width > page_width:
            left, top, row_height = 0.0, top - row_height, 0.0
        moved.append(points - (points[:, 0].min() - left, points[:, 1].max() - top))
        left, row_height = left + width, max(row_height, height)
    return moved
