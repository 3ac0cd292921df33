"""The digraphs of the experiment, and every removal from them."""

from collections.abc import Callable
from functools import cache
from itertools import permutations
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

import aidcore as aid
from aidcore.extend import Array

CELL_BITS = np.zeros((5, 5), np.int64)
"""The bit that stands for each possible edge in the code of a five-node digraph."""
CELL_BITS[~np.eye(5, dtype=bool)] = 2 ** np.arange(20)


class Removals(NamedTuple):
    """Every removal of one kind from equally large graphs. The axes start with graph, element."""

    cells: tuple[Array, Array]
    """Each element's row and column in the adjacency matrix. A node lies on the diagonal."""
    degrees: Array
    matrices: Array
    left: Array
    """A mask of the nodes that are left."""
    largest: Array
    """A mask of the largest component that is left."""


@cache
def isomorphism_classes() -> Array:
    """For the code of each five-node digraph, the least code of any isomorphic one."""
    bits = np.arange(1024)[:, None] >> np.arange(10) & 1
    least = np.arange(2**20)
    for order in permutations(range(5)):
        moved = CELL_BITS[np.ix_(order, order)][CELL_BITS > 0]
        np.minimum(least, np.add.outer(bits @ moved[10:], bits @ moved[:10]).ravel(), out=least)
    return least


def reachable(matrices: Array) -> Array:
    """Whether two nodes of a graph lie in one component."""
    size = matrices.shape[-1]
    steps = matrices + matrices.swapaxes(1, 2) + np.eye(size)
    return np.asarray(np.linalg.matrix_power(steps, size) > 0)


def largest_components(matrices: Array, nodes: Array) -> Array:
    """A mask of each graph's largest component among `nodes`."""
    reach = reachable(matrices)
    sizes = reach.sum(axis=2) * nodes
    masks, most = reach[np.arange(len(reach)), sizes.argmax(axis=1)], sizes.max(axis=1)
    # Between equally large components, choose as aidcore does.
    for at in np.flatnonzero((sizes == most[:, None]).sum(axis=1) > most):
        graph = aid.Graph(matrices[at], directed=True).take(nodes[at])
        masks[at] = np.isin(np.arange(len(nodes[at])), graph.largest_component().nodes)
    return np.asarray(masks)


def five_node_digraphs() -> Array:
    """The adjacency matrices of the connected five-node digraphs, up to isomorphism."""
    matrices = np.unique(isomorphism_classes())[:, None, None] & CELL_BITS > 0
    return np.asarray(matrices[reachable(matrices).all(axis=(1, 2))], np.uint8)


def larger_graphs(family: str, count: int, nodes: int, seed: int) -> Array:
    """Connected graphs in the order of their generator, with edges that point at random."""
    generator = np.random.default_rng(seed)
    draw: Callable[[], Any] = {
        "complete": lambda: nx.complete_graph(nodes),
        "random": lambda: nx.gnm_random_graph(nodes, 2 * (nodes - 2), seed=generator),
        "scale-free": lambda: nx.barabasi_albert_graph(nodes, 2, seed=generator),
    }[family]
    graphs = []
    while len(graphs) < count:
        if nx.is_connected(drawn := draw()):
            upper = np.triu(nx.to_numpy_array(drawn, dtype=np.uint8))
            turned = upper * generator.integers(2, size=upper.shape, dtype=np.uint8)
            graphs.append(upper - turned + turned.T)
    return np.array(graphs)


def removals(graphs: Array, perturbation: str) -> Removals:
    """`graphs` are adjacency matrices, with equally many edges if edges are to be removed."""
    count, size = graphs.shape[:2]
    which, degrees = np.arange(count)[:, None], graphs.sum(axis=1) + graphs.sum(axis=2)
    if perturbation == "delete-edge":
        rows, columns = (ends.reshape(count, -1) for ends in np.nonzero(graphs)[1:])
        degrees = degrees[which, rows] + degrees[which, columns]
    else:
        rows = columns = np.tile(np.arange(size), (count, 1))
    each = np.arange(rows.shape[1])
    matrices = np.repeat(graphs[:, None], len(each), axis=1)
    left = np.ones(matrices.shape[:3], dtype=bool)
    if perturbation == "delete-edge":
        matrices[which, each, rows, columns] = 0
    else:
        left[:, each, each] = False
        matrices = restricted(matrices, left)
    largest = largest_components(matrices.reshape(-1, size, size), left.reshape(-1, size))
    return Removals((rows, columns), degrees, matrices, left, largest.reshape(left.shape))


def restricted(matrices: Array, nodes: Array) -> Array:
    return matrices * nodes[..., :, None] * nodes[..., None, :]
