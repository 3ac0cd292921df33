"""What in a network does not fit the rest of it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from aidcore.calculus.networks.accuracy import LaterNetwork
from aidcore.calculus.networks.candidates import absent_count, absent_pairs
from aidcore.calculus.networks.matching import given_pairs
from aidcore.calculus.networks.mean_values import mean_values
from aidcore.errors import OptionError
from aidcore.estimation.calling import tracker_of
from aidcore.estimation.estimator import Estimator
from aidcore.objects import Graph
from aidcore.objects.bipartite import as_network
from aidcore.ordering.averaging import Average
from aidcore.ordering.choosing import Numberings, OrderLike, estimator_for
from aidcore.perturbations.base import pick
from aidcore.perturbations.graph_elements import Ends
from aidcore.registry.lookup import EstimatorLike, check_kind
from aidcore.results.tables import Columns, Result, Table, aligned, describe, rows_at
from aidcore.runtime.parallel import honours_jobs
from aidcore.support.arrays import Array, Integers, frozen
from aidcore.support.checks import check_count
from aidcore.support.statistics import ascending, spearman

ALL_PAIRS_UP_TO = 500_000
CANDIDATES = 30_000
RECOMPUTED_CANDIDATES = 1000
MOST_NUMBERINGS = 128
AFFORDABLE_VALUES = 4_000_000
"""A small graph gets more numberings than its order's default, up to this many values in all."""
ODD_FROM_DEGREE = 3
"""The mean of fewer edges than this says little more than the edges themselves."""


@dataclass(frozen=True, eq=False, repr=False)
class Audit(Result):
    """Three rankings of a network, each from the greatest value down. Its own table is `edges`.

    Over several numberings each table has a column ``stderr``, and its summary a ``reliability``.
    In an undirected two-mode network, every ``source`` is on side 0.

    Attributes
    ----------
    graph : Graph
        The network.
    estimator : Estimator
        What C is.
    edges : Table
        ``source``, ``target`` and ``value``: the bits that deleting each edge saves. The first are
        the least expected.
    missing : Table
        The same for the bits that adding each absent edge saves, which are mostly below zero. The
        first are the likeliest to be missing. Its summary says how many ``candidates`` were valued,
        of how many ``absent`` pairs. For the user's own pairs, ``linked`` marks those that are
        edges already; their value is that of adding the edge back.
    nodes : Table
        ``element``, ``value`` and ``degree``: the mean value of the edges of each node that has
        any, and their number. A self-loop counts once. The first are the oddest.
    numbering : numpy.ndarray
        The node positions in the first numbering, as `Graph.take` takes them.
    options : mapping
        The node order, the number of numberings and the seed.
    accuracy : Table or None
        With ``against``: the ``auc`` and the top ``precision`` of each ``method``, over the absent
        pairs in `missing`. Its summary counts the ``new_edges`` between known nodes, those of them
        that are among these pairs (``new_valued``), and the ``unmatched_edges`` of other nodes.
    """

    graph: Graph
    estimator: Estimator
    edges: Table
    missing: Table
    nodes: Table
    numbering: Integers
    options: Mapping[str, Any]
    accuracy: Table | None = None

    def summary(self) -> dict[str, Any]:
        return self.missing.summary() | self.edges.summary()

    def columns(self) -> Columns:
        return self.edges.columns()

    def top(self, count: int = 5) -> dict[str, Table]:
        """Take the first rows of each ranking, and of the nodes only those of degree 3 or more.

        Parameters
        ----------
        count : int, optional
            How many rows.

        Returns
        -------
        dict
            A Table for each of "edges", "missing" and "nodes".
        """
        first = slice(check_count("count", count))
        telling = np.flatnonzero(np.asarray(self.nodes.columns()["degree"]) >= ODD_FROM_DEGREE)
        return {
            "edges": rows_at(self.edges, first),
            "missing": rows_at(self.missing, first),
            "nodes": rows_at(self.nodes, telling[first]),
        }

    def __repr__(self) -> str:
        lines = [f"Audit: {describe(self.summary())}"]
        for name, table in self.top().items():
            lines += ["", f"The top of .{name}:", *aligned(table.columns())]
        if self.accuracy is not None:
            lines += ["", ".accuracy:", *aligned(self.accuracy.columns())]
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        tables = self.top() | ({} if self.accuracy is None else {"accuracy": self.accuracy})
        return "".join(f"<h4>.{name}</h4>{it._repr_html_()}" for name, it in tables.items())


@honours_jobs
def audit(
    g: Any,
    estimator: EstimatorLike | None = None,
    *,
    order: OrderLike = "structural",
    relabelings: int | None = None,
    candidates: int | None = None,
    pairs: Any = None,
    against: Any = None,
    two_mode: bool | None = None,
    seed: int = 0,
    jobs: int | None = None,
) -> Audit:
    """Rank a network's unexpected edges, its likely missing ones, and its odd nodes.

    The nodes are numbered so that similar ones stand together, and the network's regularities then
    show in its adjacency matrix. An edge is unexpected if deleting it saves many bits, and likely
    to be missing if adding it costs few. These are rankings, not tests: every network has a top.

    Parameters
    ----------
    g : Graph, networkx graph or adjacency matrix
        The network. A rectangular matrix of zeros and ones is a two-mode network.
    estimator : str, Estimator or callable, optional
        What C is. Under the structural order, by default ``"bdm-code-sliding"``.
    order : str or NodeOrder, optional
        How the nodes are numbered; see `orders`.
    relabelings : int, optional
        How many numberings to average over. By default 32, and up to 128 for a small network.
    candidates : int, optional
        The most absent pairs to value. By default all of them if there are at most 500,000, and
        otherwise up to 30,000 whose cells most often touch an edge's. An estimator without a
        tracker gets 1,000. In a two-mode network only pairs across the sides count.
    pairs : iterable of pairs, data frame or graph, optional
        The only pairs to value for `missing`, by their nodes' labels. Where the sides got the
        prefixes L and R, a pair may also have the names without them, side 0 first.
    against : Graph, networkx graph or adjacency matrix, optional
        A later or fuller state of the network. `accuracy` then says how well `missing` ranks its
        new edges, beside the usual indices. Nodes are matched by label.
    two_mode : bool, optional
        Whether the network has two sides, as for `Graph`.
    seed : int, optional
        The source of every random choice.
    jobs : int, optional
        Parallel workers, or -1 for all cores. The result does not depend on it.

    Returns
    -------
    Audit
        The tables `edges`, `missing` and `nodes`, and perhaps `accuracy`.

    References
    ----------
    Zenil, Kiani et al. (2017). An algorithmic information calculus for causal discovery and
    reprogramming systems. arXiv:1709.05429. It defines the information value of an edge.

    Guimerà and Sales-Pardo (2009). Missing and spurious interactions and the reconstruction of
    complex networks. PNAS 106, 22073-22078. It poses the task, and averages over partitions of the
    nodes where this averages over numberings.

    Examples
    --------
    >>> import networkx as nx
    >>> g = nx.watts_strogatz_graph(40, 6, 0)
    >>> g.add_edge(3, 25)
    >>> g.remove_edge(10, 11)
    >>> found = audit(g)
    >>> [(table["source"][0], table["target"][0]) for table in (
    ...     found.edges.columns(), found.missing.columns())]
    [(3, 25), (10, 11)]
    """
    graph, estimator = as_network(g, "An audit", two_mode), estimator_for(order, estimator)
    check_kind(estimator, graph)
    if pairs is not None and candidates is not None:
        raise OptionError("pairs names the pairs to value, and candidates a number. Give only one.")
    given = None if pairs is None else given_pairs(graph, pairs)
    later = None if against is None else LaterNetwork(graph, against)
    numberings, most = _effort(graph, estimator, order, relabelings, candidates, seed)
    drawn = list(numberings.draw(graph, estimator))
    chosen = absent_pairs(graph, most, drawn) if given is None else given
    means = mean_values(graph, chosen, estimator, numberings, drawn, jobs)

    summary = {"estimator": str(estimator), **numberings.options, "baseline": means.edges.baseline}
    coverage = {"candidates": len(means.linked), "absent": absent_count(graph)}
    accuracy = None
    if later is not None:
        accuracy = later.accuracy(means.absent, means.missing.values[~means.linked], summary)
        coverage |= {name: accuracy.columns()[name][0] for name in ("auc", "precision")}
    marks = {} if given is None else {"linked": means.linked}
    control = {"degree_correlation": spearman(means.nodes.values, means.degrees)}
    return Audit(
        graph,
        estimator,
        _ranked(graph, means.edges, _end_columns(graph, graph.edges()), summary),
        _ranked(graph, means.missing, _end_columns(graph, chosen), summary | coverage, **marks),
        _ranked(
            graph,
            means.nodes,
            {"element": means.positions},
            summary | control,
            degree=means.degrees,
        ),
        frozen(drawn[0]),
        numberings.options,
        accuracy,
    )


def _effort(
    graph: Graph,
    estimator: Estimator,
    order: OrderLike,
    relabelings: int | None,
    candidates: int | None,
    seed: int,
) -> tuple[Numberings, int]:
    """The numberings to average over, and the most absent pairs to value."""
    is_quick, absent = tracker_of(estimator, graph) is not None, absent_count(graph)
    if candidates is None:
        usual = absent if absent <= ALL_PAIRS_UP_TO else CANDIDATES
        candidates = usual if is_quick else RECOMPUTED_CANDIDATES
    candidates = min(check_count("candidates", candidates), absent)
    numberings = Numberings.of(order, relabelings, seed)
    if relabelings is None and numberings.count and is_quick and candidates == absent:
        affordable = AFFORDABLE_VALUES // (len(graph.edges()[0]) + candidates + 1)
        count = max(numberings.count, min(affordable, MOST_NUMBERINGS))
        numberings = Numberings.of(order, count, seed)
    return numberings, candidates


def _end_columns(graph: Graph, ends: Ends) -> dict[str, Integers]:
    """The pairs as a table shows them: an undirected pair across two sides starts on side 0."""
    sources, targets = ends
    if graph.sides is not None and not graph.directed:
        turn = graph.sides[sources] == 1
        sources, targets = np.where(turn, targets, sources), np.where(turn, sources, targets)
    return {"source": sources, "target": targets}


def _ranked(
    graph: Graph,
    mean: Average,
    positions: Mapping[str, Integers],
    summary: Mapping[str, Any],
    **further_columns: Array,
) -> Table:
    """A table from the greatest mean down. It starts with the nodes at `positions`, by name."""
    rows, figures = ascending(-mean.values), {"value": mean.values}
    if spread := mean.spread():
        figures["stderr"] = spread.stderr
        summary = {**summary, "reliability": spread.reliability}
    columns: Columns = {name: pick(graph.nodes, nodes[rows]) for name, nodes in positions.items()}
    columns |= {name: values[rows] for name, values in (figures | further_columns).items()}
    return Table(columns, summary)
