"""What in a network does not fit the rest of it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

import numpy as np

from aidcore.calculus.networks.candidates import absent_count, absent_pairs
from aidcore.estimation.calling import tracker_of
from aidcore.estimation.estimator import Estimator
from aidcore.objects import Graph, as_graph
from aidcore.ordering.averaging import Average, under_each_numbering
from aidcore.ordering.base import NodeOrder
from aidcore.ordering.choosing import Numberings, OrderLike, estimator_for
from aidcore.perturbations.base import Perturbation, pick, spans
from aidcore.perturbations.edges import edge_edits
from aidcore.perturbations.edits import Edits, Plan
from aidcore.perturbations.graph_elements import Ends, NodePairs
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

_ENDS = ("source", "target")


@dataclass(frozen=True, eq=False, repr=False)
class Audit(Result):
    """Three rankings of a network, each from the greatest value down. Its own table is `edges`.

    Over several numberings each table has a column ``stderr``, and its summary a ``reliability``.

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
        of how many ``absent`` pairs.
    nodes : Table
        ``element``, ``value`` and ``degree``: the mean value of the edges of each node that has
        any, and their number. A self-loop counts once. The first are the oddest.
    numbering : numpy.ndarray
        The node positions in the first numbering, as `Graph.take` takes them.
    options : mapping
        The node order, the number of numberings and the seed.
    """

    graph: Graph
    estimator: Estimator
    edges: Table
    missing: Table
    nodes: Table
    numbering: Integers
    options: Mapping[str, Any]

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
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        return "".join(f"<h4>.{name}</h4>{it._repr_html_()}" for name, it in self.top().items())


class _Toggle(Perturbation):
    """Delete each edge, and then add each candidate, so that one tracker values both."""

    name = "audit"
    element_kind = "other"

    def __init__(self, edges: Ends, candidates: Ends) -> None:
        self.edges, self.candidates = edges, candidates
        self._sources, self._targets = map(np.concatenate, zip(edges, candidates, strict=True))
        self._edge_count = len(edges[0])

    def _ends(self, chosen: Integers) -> Ends:
        return self._sources[chosen], self._targets[chosen]

    def elements(self, obj: Graph) -> NodePairs:
        return NodePairs(obj, len(self._sources), self._ends)

    def apply(self, obj: Graph, chosen: Integers) -> Graph:
        if chosen[0] < self._edge_count:
            return obj.without_edges(*self._ends(chosen))
        return obj.with_edges(*self._ends(chosen))

    def plan(self, obj: Graph) -> Plan:
        def batch(chosen: Integers) -> Edits:
            return edge_edits(obj, *self._ends(chosen), int(chosen[0] >= self._edge_count))

        additions = (
            self._edge_count + it for it in spans(len(self._sources) - self._edge_count, 2)
        )
        return Plan(obj, map(batch, chain(spans(self._edge_count, 2), additions)))


@dataclass(frozen=True)
class _Drawn(NodeOrder):
    """Numberings that were drawn already, to choose the candidates."""

    numberings: list[Integers]

    def arrange(self, graph: Graph, estimator: Estimator, seed: int, count: int) -> list[Integers]:
        return self.numberings


@honours_jobs
def audit(
    g: Any,
    estimator: EstimatorLike | None = None,
    *,
    order: OrderLike = "structural",
    relabelings: int | None = None,
    candidates: int | None = None,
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
        The network.
    estimator : str, Estimator or callable, optional
        What C is. Under the structural order, by default ``"bdm-code-sliding"``.
    order : str or NodeOrder, optional
        How the nodes are numbered; see `orders`.
    relabelings : int, optional
        How many numberings to average over. By default 32, and up to 128 for a small network.
    candidates : int, optional
        The most absent pairs to value. By default all of them if there are at most 500,000, and
        otherwise up to 30,000 whose cells most often touch an edge's. An estimator without a
        tracker gets 1,000.
    seed : int, optional
        The source of every random choice.
    jobs : int, optional
        Parallel workers, or -1 for all cores. The result does not depend on it.

    Returns
    -------
    Audit
        The tables `edges`, `missing` and `nodes`.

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
    graph, estimator = as_graph(g, "An audit"), estimator_for(order, estimator)
    check_kind(estimator, graph)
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
    drawn = list(numberings.draw(graph, estimator))
    toggle = _Toggle(graph.edges(), absent_pairs(graph, candidates, drawn))
    numberings = replace(numberings, order=_Drawn(drawn))
    tables = _rankings(graph, toggle, estimator, numberings, jobs)
    return Audit(graph, estimator, *tables, frozen(drawn[0]), numberings.options)


def _rankings(
    graph: Graph, toggle: _Toggle, estimator: Estimator, numberings: Numberings, jobs: int | None
) -> tuple[Table, Table, Table]:
    sources, targets = toggle.edges
    count, apart = len(sources), np.flatnonzero(sources != targets)
    # Each edge counts for both its ends, and a self-loop once.
    ends, edge_of = np.append(sources, targets[apart]), np.append(np.arange(count), apart)
    linked, degrees = np.unique(ends, return_counts=True)
    edges, missing, nodes = (
        Average(graph, size) for size in (count, len(toggle.candidates[0]), len(linked))
    )
    for baseline, values in under_each_numbering(graph, toggle, estimator, numberings, jobs):
        edges.add(baseline, values[:count])
        missing.add(baseline, values[count:])
        nodes.add(baseline, np.bincount(ends, values[edge_of])[linked] / degrees)
    summary = {"estimator": str(estimator), **numberings.options, "baseline": edges.baseline}
    coverage = {"candidates": len(missing.values), "absent": absent_count(graph)}
    control = {"degree_correlation": spearman(nodes.values, degrees)}
    return (
        _ranked(graph, edges, dict(zip(_ENDS, toggle.edges, strict=True)), summary),
        _ranked(
            graph, missing, dict(zip(_ENDS, toggle.candidates, strict=True)), summary | coverage
        ),
        _ranked(graph, nodes, {"element": linked}, summary | control, degree=degrees),
    )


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
