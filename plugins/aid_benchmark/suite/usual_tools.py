"""What one would use for the tasks without algorithmic complexity."""

import numpy as np

import aidcore as aid
from aidcore.extend import Floats, Integers, link_indices


class MarkovEntropy(aid.Estimator):
    """The bits of a binary string under the Markov chain of one order that fits it best."""

    def __init__(self, order: int) -> None:
        self.order, self._digits = order, 2 ** np.arange(order + 1)

    def complexity(self, obj: aid.Object) -> float:
        # Wrapping around gives every symbol a context, so that the bits of parts can be compared.
        cells = obj.cells()
        blocks = np.convolve(np.concatenate([cells[-self.order :], cells]), self._digits, "valid")
        counts = np.bincount(blocks, minlength=2 ** (self.order + 1))
        return _sum_of_n_log_n(counts[::2] + counts[1::2]) - _sum_of_n_log_n(counts)


def _sum_of_n_log_n(counts: Integers) -> float:
    return float(counts @ np.log2(np.maximum(counts, 1)))


class RuleErrors(aid.Estimator):
    """How many cells of a binary evolution break the elementary rule that fits it best."""

    def complexity(self, obj: aid.Object) -> float:
        cells = obj.cells()
        above = np.concatenate([cells[:-1, -1:], cells[:-1], cells[:-1, :1]], axis=1)
        cases = 8 * cells[1:] + 4 * above[:, :-2] + 2 * above[:, 1:-1] + above[:, 2:]
        counts = np.bincount(cases.ravel(), minlength=16).tolist()
        return float(sum(map(min, counts[:8], counts[8:])))


def resource_allocation(graph: aid.Graph, pairs: Integers) -> Floats:
    """For each pair of nodes, the sum of 1 / degree over their common neighbours."""
    return link_indices(graph, *pairs.T)["resource allocation"]


def edge_betweenness(graph: aid.Graph, pairs: Integers) -> Floats:
    """For each edge, its share of the shortest paths that start at up to 64 of the nodes."""
    import networkx as nx

    simple = aid.Graph.from_edges(graph.size, *graph.edges()).to_networkx()
    shares = nx.edge_betweenness_centrality(simple, k=min(graph.size, 64), seed=0)
    either_way = {frozenset(edge): share for edge, share in shares.items()}
    return np.array([either_way[frozenset(pair)] for pair in pairs.tolist()])
