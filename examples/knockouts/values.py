"""The information values of many removals at once, and what each strategy picks."""

from itertools import permutations
from typing import NamedTuple

import numpy as np

import aidcore as aid
from aid_orders.structural import Structural
from aidcore.extend import PERTURBING_ESTIMATOR, TIE, Array
from knockouts.digraphs import Removals


class Valuation(NamedTuple):
    """How the elements get their information values."""

    estimator: str = PERTURBING_ESTIMATOR
    order: str = "shuffled"
    """The nodes are "given", "shuffled" once, or in the order "structural"."""
    relabelings: int = 8
    """How many structural orders are averaged."""
    corrected: bool = True
    """As the supplement says: value the largest component, and on five nodes equate orbits."""


def complexities(matrices: Array, nodes: Array, numberings: Array, name: str) -> Array:
    """C of the subgraph on each mask of nodes, in the numbering of the graph that it comes from."""
    estimator, bits = aid.estimator(name), np.zeros(nodes.shape[:2])
    positions = numberings[:, None, :]
    present = np.take_along_axis(nodes, positions, axis=2)
    positions, sizes = np.broadcast_to(positions, nodes.shape), nodes.sum(axis=2)
    for size in np.unique(sizes).tolist():
        chosen = sizes == size
        order = positions[chosen][present[chosen]].reshape(-1, size)
        cells = matrices[chosen][
            np.arange(len(order))[:, None, None], order[..., None], order[:, None]
        ]
        found = estimator.batch_complexities(aid.Graph(cells[0], directed=True), cells)
        if found is None:
            found = [aid.complexity(aid.Graph(each, directed=True), estimator) for each in cells]
        bits[chosen] = found
    return bits


def numberings(graphs: Array, valuation: Valuation, seed: int) -> Array:
    """The node positions by numbering and graph."""
    given = np.tile(np.arange(graphs.shape[1]), (1, len(graphs), 1))
    if valuation.order == "given":
        return given
    shuffled = np.random.default_rng(seed).permuted(given, axis=2)
    if valuation.order == "shuffled":
        return shuffled
    estimator, found = aid.estimator(valuation.estimator), []
    for matrix, order in zip(graphs, shuffled[0], strict=True):
        graph = aid.Graph(matrix[np.ix_(order, order)], directed=True)
        found.append(order[list(Structural().arrange(graph, estimator, 0, valuation.relabelings))])
    return np.swapaxes(found, 0, 1)


def information_values(
    graphs: Array, removed: Removals, orders: Array, valuation: Valuation
) -> Array:
    """The mean value of each element over the numberings in `orders`."""
    nodes = removed.largest if valuation.corrected else removed.left
    whole, values = np.ones_like(nodes[:, :1]), []
    for order in orders:
        before = complexities(graphs[:, None], whole, order, valuation.estimator)
        values.append(before - complexities(removed.matrices, nodes, order, valuation.estimator))
    if valuation.corrected and graphs.shape[1] == 5:
        return least_in_orbit(graphs, removed, np.array(values)).mean(axis=0)
    return np.mean(values, axis=0)


def least_in_orbit(graphs: Array, removed: Removals, values: Array) -> Array:
    """For each numbering, give elements that an automorphism exchanges the value nearest 0."""
    at = (slice(None), np.arange(len(graphs))[:, None], *removed.cells)
    grid = np.zeros((len(values), *graphs.shape))
    grid[at] = values
    for order in map(list, permutations(range(graphs.shape[1]))):
        symmetric = (graphs[:, order][:, :, order] == graphs).all(axis=(1, 2))
        own = grid[:, symmetric]
        image = own[:, :, order][:, :, :, order]
        grid[:, symmetric] = np.where(np.abs(image) < np.abs(own), image, own)
    return grid[at]


def strategies(values: Array, degrees: Array, nodes: int) -> dict[str, Array]:
    """A mask of the elements that each strategy picks."""
    threshold = np.log2(nodes) + TIE
    return {
        "negative": values < -threshold,
        "neutral": np.abs(values) <= threshold,
        "positive": values > threshold,
        "least value": values <= values.min(axis=1, keepdims=True) + TIE,
        "greatest value": values >= values.max(axis=1, keepdims=True) - TIE,
        "least degree": degrees == degrees.min(axis=1, keepdims=True),
        "greatest degree": degrees == degrees.max(axis=1, keepdims=True),
    }
