"""The node orders that need no search."""

from collections.abc import Iterator

import numpy as np

from aidcore.estimation.estimator import Estimator
from aidcore.objects import Graph
from aidcore.ordering.base import NodeOrder
from aidcore.ordering.symmetry import canonical_order
from aidcore.support.arrays import Integers


class Given(NodeOrder):
    """The nodes as they came."""

    name = "given"

    def arrange(
        self, graph: Graph, estimator: Estimator, seed: int, count: int
    ) -> Iterator[Integers]:
        yield np.arange(graph.size)


class Random(NodeOrder):
    """Uniformly random numberings, whose mean values mostly follow degree."""

    name = "random"
    relabelings = 32

    def arrange(
        self, graph: Graph, estimator: Estimator, seed: int, count: int
    ) -> Iterator[Integers]:
        for index in range(count):
            yield np.random.default_rng([seed, index]).permutation(graph.size)


class Degree(NodeOrder):
    """The highest degree first."""

    name = "degree"

    def arrange(
        self, graph: Graph, estimator: Estimator, seed: int, count: int
    ) -> Iterator[Integers]:
        yield np.argsort(-graph.degrees(), kind="stable")


class ReverseCuthillMckee(NodeOrder):
    """Reverse Cuthill-McKee, which gathers the edges near the diagonal.

    References
    ----------
    Cuthill and McKee (1969). Reducing the bandwidth of sparse symmetric matrices. Proceedings of
    the 24th National Conference of the ACM, 157-172.
    """

    name = "rcm"

    def arrange(
        self, graph: Graph, estimator: Estimator, seed: int, count: int
    ) -> Iterator[Integers]:
        # SciPy's own function picks its starts by a sort whose ties fall differently on different
        # processors. Once the nodes are ranked by degree, a breadth-first search does the same job.
        from scipy.sparse.csgraph import breadth_first_order

        undirected = Graph.from_edges(graph.size, *graph.edges())
        by_degree = np.argsort(undirected.degrees(), kind="stable")
        ranked = undirected.take(by_degree)
        components = ranked.components()
        starts = np.unique(components, return_index=True)[1]
        # One search from an extra root covers all the components.
        sources, targets = ranked.edges()
        root = np.full_like(starts, graph.size)
        rooted = Graph.from_edges(graph.size + 1, np.r_[sources, root], np.r_[targets, starts])
        visited = breadth_first_order(rooted.to_scipy(), graph.size, return_predecessors=False)[1:]
        yield by_degree[visited[np.argsort(starts[components[visited]], kind="stable")]][::-1]


class Canonical(NodeOrder):
    """One matrix for all isomorphic graphs. It needs the extra `symmetry`."""

    name = "canonical"

    def arrange(
        self, graph: Graph, estimator: Estimator, seed: int, count: int
    ) -> Iterator[Integers]:
        yield canonical_order(graph)
