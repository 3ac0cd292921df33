"""Growing graphs: the ZK graph, and the order in which a graph's nodes may have arrived."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from aidcore.calculus.reconstruction.knockouts import peeled_order
from aidcore.errors import InputError, LimitError
from aidcore.estimation.estimator import Estimator
from aidcore.objects import Graph, as_graph
from aidcore.perturbations.base import pick
from aidcore.registry.lookup import PERTURBING_ESTIMATOR, EstimatorLike, as_estimator
from aidcore.results.tables import Columns, Result
from aidcore.runtime.parallel import honours_jobs
from aidcore.support.arrays import Integers, frozen, ranges
from aidcore.support.checks import check_count

_MOST_CORE_NODES = 10_000
"""The edges grow with the square of the core: this many make about 31 million."""


def zk_graph(core: int) -> Graph:
    """Build the ZK graph: each node n up to `core` joins n + 1, n + 2, ... until its degree is n.

    A few lines make it, yet its degrees are almost as varied as degrees can be.

    Parameters
    ----------
    core : int
        How many nodes reach their full degree, at most 10,000.

    Returns
    -------
    Graph
        The graph, with its nodes numbered from 1 in their order of arrival.

    Examples
    --------
    >>> zk_graph(6).degrees().tolist()
    [1, 2, 3, 4, 5, 6, 3, 2, 1, 1]
    """
    if check_count("core", core, least=1) > _MOST_CORE_NODES:
        raise LimitError(
            f"A core of {core:,} nodes is too large. Use {_MOST_CORE_NODES:,} at most."
        )
    received, added = np.zeros(2 * core + 1, dtype=np.int64), np.zeros(core, dtype=np.int64)
    for node in range(core):
        added[node] = node + 1 - received[node]
        received[node + 1 : node + 1 + added[node]] += 1
    sources, targets = np.repeat(np.arange(core), added), ranges(np.arange(core) + 1, added)
    return Graph.from_edges(range(1, int(targets.max()) + 2), sources, targets)


@dataclass(frozen=True, eq=False, repr=False)
class ArrivalOrder(Result):
    """A suggested order of arrival for the nodes of a graph.

    Attributes
    ----------
    graph : Graph
        The graph as it was given.
    estimator : Estimator
        What C is.
    order : numpy.ndarray
        Node positions, earliest first.
    """

    graph: Graph
    estimator: Estimator
    order: Integers

    @property
    def nodes(self) -> list[Any]:
        """The node labels, earliest first."""
        return pick(self.graph.nodes, self.order)

    def summary(self) -> dict[str, Any]:
        return {"method": "peel", "estimator": str(self.estimator)}

    def columns(self) -> Columns:
        return {"time": np.arange(len(self.order)), "node": self.nodes}


@honours_jobs
def arrival_order(
    g: Any, *, estimator: EstimatorLike | None = None, jobs: int | None = None
) -> ArrivalOrder:
    """Guess the order in which a graph grew, by removing its most neutral node again and again.

    The first node to go is taken for the last to have come. The guess leans on the given order of
    the nodes, and says little once they are shuffled.

    Parameters
    ----------
    g : Graph, networkx graph or adjacency matrix
        The graph.
    estimator : str, Estimator or callable, optional
        What C is.
    jobs : int, optional
        Parallel workers, or -1 for all cores. The result does not depend on it.

    Returns
    -------
    ArrivalOrder
        The nodes, earliest first.

    Examples
    --------
    >>> sorted(arrival_order(zk_graph(3)).nodes)
    [1, 2, 3, 4, 5]
    """
    graph = as_graph(g, "An order of arrival")
    estimator = as_estimator(estimator, PERTURBING_ESTIMATOR)
    if not graph.size:
        raise InputError("The graph has no nodes. Pass one with at least one.")
    return ArrivalOrder(graph, estimator, frozen(peeled_order(graph, estimator, jobs)))
