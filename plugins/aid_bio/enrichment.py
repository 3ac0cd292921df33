"""Whether genes of like information value share a function."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

import aidcore as aid
from aid_bio.clustering import k_medoids
from aid_bio.gene_sets import GeneSets, as_gene_sets
from aid_bio.matching import match
from aidcore.extend import (
    Array,
    Columns,
    EstimatorLike,
    Floats,
    Integers,
    OrderLike,
    Result,
    Table,
    as_estimator,
    as_graph,
    check_count,
    estimator_for,
    notice,
    spearman,
)

DEGREE = "degree"
CONTROLS = (DEGREE, "entropy", "zstd:level=3")


@dataclass(frozen=True, eq=False)
class Study:
    """One measure of the genes: its clusters, and the test of each against each gene set."""

    values: Floats
    clusters: Integers
    """Each gene's cluster, from 1 for the greatest values."""
    silhouette: float | None
    tests: dict[str, Array]
    """Columns with a row per cluster and gene set, from the least p-value."""


@dataclass(frozen=True, eq=False, repr=False)
class Enrichment(Result):
    """The tests under the estimator, and then under each control. Its table has them all.

    Attributes
    ----------
    spectrum : Spectrum
        The genes' information values.
    studies : mapping
        For each measure, its values, clusters and tests.
    background : int
        How many of the network's genes are in any set.
    options : mapping
        The options of the tests.
    """

    spectrum: aid.Spectrum
    studies: Mapping[str, Study]
    background: int
    options: Mapping[str, Any]

    def summary(self) -> dict[str, Any]:
        counts = {f"significant under {name}": self._count(name) for name in self.studies}
        return {**self.spectrum.summary(), **self.options, "background": self.background, **counts}

    def _count(self, measure: str) -> int:
        return int((self.studies[measure].tests["q"] <= self.options["alpha"]).sum())

    def columns(self) -> Columns:
        return dict(self._tests())

    def _tests(self) -> dict[str, Array]:
        tests = [study.tests for study in self.studies.values()]
        measures = np.repeat(list(self.studies), [len(each["p"]) for each in tests])
        stacked = {name: np.concatenate([each[name] for each in tests]) for name in tests[0]}
        return {"measure": measures, **stacked}

    def significant(self) -> Table:
        """Keep the tests whose q-value is at most `alpha`.

        Returns
        -------
        Table
            Those rows of the whole table.
        """
        tests = self._tests()
        passed = tests["q"] <= self.options["alpha"]
        return Table({name: column[passed] for name, column in tests.items()}, self.summary())

    def genes(self) -> Table:
        """List each gene's value and cluster.

        Returns
        -------
        Table
            A row per gene and measure.
        """
        studies = self.studies.values()
        columns: Columns = {
            "measure": [name for name in self.studies for _ in self.spectrum.elements],
            "gene": self.spectrum.elements * len(studies),
            "value": np.concatenate([study.values for study in studies]),
            "cluster": np.concatenate([study.clusters for study in studies]),
        }
        return Table(columns, self.summary())

    def overview(self) -> Table:
        """Sum up each measure.

        Returns
        -------
        Table
            Its clusters, its tests, and its rank correlation with the information values.
        """
        studies = self.studies.values()
        columns: Columns = {
            "measure": list(self.studies),
            "clusters": [int(study.clusters.max()) for study in studies],
            "silhouette": [study.silhouette for study in studies],
            "tests": [len(study.tests["p"]) for study in studies],
            "significant": [self._count(name) for name in self.studies],
            "spearman": [spearman(self.spectrum.values, study.values) for study in studies],
        }
        return Table(columns, self.summary())


def enrich(
    g: Any,
    gene_sets: Any,
    *,
    estimator: EstimatorLike | None = None,
    controls: Iterable[EstimatorLike] = CONTROLS,
    clusters: int | None = None,
    min_size: int = 3,
    alpha: float = 0.05,
    order: OrderLike = "given",
    relabelings: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
) -> Enrichment:
    """Cluster a network's genes by information value, and test each cluster against each set.

    Parameters
    ----------
    g : Graph, networkx graph or adjacency matrix
        The gene network.
    gene_sets : path, GeneSets or dict
        A GMT or GAF file, or each set's genes.
    estimator : str, Estimator or callable, optional
        The estimator of complexity. By default ``"bdm-sliding"``, or under the structural order
        ``"bdm-code-sliding"``.
    controls : list, optional
        What to repeat the study with: "degree", or estimators. They see the given node order.
    clusters : int, optional
        How many clusters; by default the number of best silhouette.
    min_size : int, optional
        Sets with fewer genes in the network are not tested.
    alpha : float, optional
        The false discovery rate to accept.
    order : str or NodeOrder, optional
        How the genes are numbered. With ``"structural"`` their names do not matter.
    relabelings : int, optional
        How many numberings to average over: those of `order`, by default 32, or without one
        random ones.
    seed : int, optional
        The source of every random choice.
    jobs : int, optional
        Parallel workers, or -1 for all cores.

    Returns
    -------
    Enrichment
        The tests under the estimator and under each control.

    References
    ----------
    Zenil, Kiani et al. (2017). An algorithmic information calculus for causal discovery and
    reprogramming systems. arXiv:1709.05429. It makes this study of E. coli.

    Benjamini and Hochberg (1995). Controlling the false discovery rate. Journal of the Royal
    Statistical Society B 57, 289-300.

    Examples
    --------
    >>> import networkx as nx
    >>> sets = {"hubs": range(4), "leaves": range(4, 24)}
    >>> found = enrich(nx.complete_bipartite_graph(4, 20), sets, estimator="entropy", controls=[])
    >>> found.significant().columns()["gene_set"].tolist()
    ['hubs', 'leaves']
    """
    graph, estimator = as_graph(g, "Enrichment"), estimator_for(order, estimator)
    named = [controls] if isinstance(controls, str) else controls
    others = [None if each == DEGREE else as_estimator(each) for each in named]
    k = None if clusters is None else check_count("clusters", clusters, least=2)
    if not isinstance(alpha, int | float) or not 0 < alpha <= 1:
        raise aid.OptionError(f"alpha must be above 0 and at most 1, not {alpha!r}.")
    tests = _GeneSetTests(
        graph, as_gene_sets(gene_sets), check_count("min_size", min_size, least=1)
    )
    found = aid.spectrum(
        graph, "delete-node", estimator, order=order, relabelings=relabelings, seed=seed, jobs=jobs
    )
    measures = {str(estimator): found.values}
    for other in others:
        if other is None:
            measures[DEGREE] = graph.degrees().astype(np.float64)
        elif str(other) not in measures:
            try:
                measures[str(other)] = aid.spectrum(graph, "delete-node", other, jobs=jobs).values
            except aid.LimitError as error:
                notice(f"The control {other} is left out. {error}")
    studies = {}
    for name, values in measures.items():
        labels, silhouette = k_medoids(values, k)
        studies[name] = Study(values, labels, silhouette, tests.test(labels))
    options = {"clusters": clusters, "min_size": min_size, "alpha": alpha}
    return Enrichment(found, studies, len(tests.background), options)


class _GeneSetTests:
    """Tests clusters of a network's genes against gene sets, which it keeps as node positions."""

    def __init__(self, graph: aid.Graph, sets: GeneSets, min_size: int) -> None:
        positions = match(graph.nodes, sets)
        self.background = np.array(sorted(positions.values()))
        within = {
            name: sorted(positions[gene] for gene in genes if gene in positions)
            for name, genes in sets.members.items()
        }
        self._sets = {name: np.array(at) for name, at in within.items() if len(at) >= min_size}
        if not self._sets:
            raise aid.InputError(
                f"No gene set has {min_size} genes in the network. Lower --min-size, or use others."
            )
        self._descriptions, self._nodes = sets.descriptions, graph.nodes

    def test(self, labels: Integers) -> dict[str, Array]:
        """The hypergeometric upper tail, and Benjamini-Hochberg over all the clusters' tests."""
        from scipy.stats import false_discovery_control, hypergeom

        sizes = np.bincount(labels[self.background])
        pairs = [(cluster, name) for cluster in np.flatnonzero(sizes) for name in self._sets]
        shared = [self._sets[name][labels[self._sets[name]] == cluster] for cluster, name in pairs]
        clusters = np.array([cluster for cluster, _ in pairs])
        overlaps = np.array([len(genes) for genes in shared])
        set_sizes = np.array([len(self._sets[name]) for _, name in pairs])
        p = np.minimum(
            hypergeom.sf(overlaps - 1, len(self.background), set_sizes, sizes[clusters]), 1
        )
        columns = {
            "cluster": clusters,
            "gene_set": _texts(name for _, name in pairs),
            "overlap": overlaps,
            "cluster_size": sizes[clusters],
            "set_size": set_sizes,
            "p": p,
            "q": false_discovery_control(p),
            "description": _texts(self._descriptions.get(name, "") for _, name in pairs),
            "genes": _texts(" ".join(str(self._nodes[at]) for at in genes) for genes in shared),
        }
        order = np.argsort(p, kind="stable")
        return {name: column[order] for name, column in columns.items()}


def _texts(items: Iterable[str]) -> Array:
    return np.array(list(items), dtype=object)
