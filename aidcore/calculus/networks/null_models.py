"""A graph's complexity beside that of its randomised versions."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from aidcore.calculus.interventions.steering import mar_graph
from aidcore.calculus.spectra import Spectrum, spectrum
from aidcore.errors import UnsupportedError
from aidcore.estimation.estimator import Estimator
from aidcore.objects import Graph, as_graph, rewiring
from aidcore.registry.lookup import PERTURBING_ESTIMATOR, EstimatorLike, PerturbationLike, resolve
from aidcore.results.tables import Columns, Result
from aidcore.runtime.parallel import run_parallel
from aidcore.runtime.progress import progress_task
from aidcore.support.arrays import Floats, frozen
from aidcore.support.checks import check_count
from aidcore.support.statistics import TIE, kolmogorov_smirnov
from aidcore.valuation.perturbed import measure

SWAPS_PER_EDGE = 10


@dataclass(frozen=True, eq=False, repr=False)
class Deficiency(Result):
    """How far a graph is from a MAR graph, given the spectra of both."""

    spectrum: Spectrum
    reference: Spectrum

    @property
    def first_order(self) -> float:
        """The MAR graph's complexity less the graph's, in bits."""
        return self.reference.baseline - self.spectrum.baseline

    @property
    def second_order(self) -> float:
        """The Kolmogorov-Smirnov distance between the two signatures: 0 to 1."""
        return kolmogorov_smirnov(self.spectrum.values, self.reference.values)

    def summary(self) -> dict[str, Any]:
        return self.spectrum.summary() | {"mar_complexity": self.reference.baseline}

    def columns(self) -> Columns:
        return {"first_order": [self.first_order], "second_order": [self.second_order]}


def randomness_deficiency(
    g: Any,
    perturbation: PerturbationLike | None = None,
    estimator: EstimatorLike = PERTURBING_ESTIMATOR,
    *,
    reference: Any = None,
    jobs: int | None = None,
) -> Deficiency:
    """Compare a graph with the MAR graph of as many nodes and edges, or with `reference`.

    >>> import networkx as nx
    >>> randomness_deficiency(nx.cycle_graph(20)).first_order > 100
    True
    """
    graph = as_graph(g, "Randomness deficiency")
    found = spectrum(graph, perturbation, estimator, jobs=jobs)
    if reference is None:
        if len(graph.alphabet) > 2:
            raise UnsupportedError("A MAR graph has no weights. Leave them out, or pass reference.")
        possible = graph.size * (graph.size - 1) // (1 if graph.directed else 2)
        edges = min(len(graph.edges()[0]), possible)  # MARPA adds no self-loops
        reference = mar_graph(
            graph.size, edges, directed=graph.directed, estimator=found.estimator, jobs=jobs
        )
    other = as_graph(reference, "The reference")
    return Deficiency(found, spectrum(other, found.perturbation, found.estimator, jobs=jobs))


@dataclass(frozen=True, eq=False, repr=False)
class RewiringTest(Result):
    """A graph's complexity, and those of graphs with the same degrees."""

    estimator: Estimator
    seed: int
    complexity: float
    rewired: Floats

    @property
    def z(self) -> float | None:
        """Standard deviations above the rewired mean, or None if all rewirings score alike."""
        spread = float(self.rewired.std(ddof=1))
        return (self.complexity - float(self.rewired.mean())) / spread if spread > TIE else None

    def summary(self) -> dict[str, Any]:
        return {"estimator": str(self.estimator), "rewirings": len(self.rewired), "seed": self.seed}

    def columns(self) -> Columns:
        return {
            "complexity": [self.complexity],
            "rewired_mean": [float(self.rewired.mean())],
            "rewired_sd": [float(self.rewired.std(ddof=1))],
            "z": [self.z],
        }


def rewiring_test(
    g: Any,
    estimator: EstimatorLike = PERTURBING_ESTIMATOR,
    *,
    rewirings: int = 100,
    seed: int = 0,
    jobs: int | None = None,
) -> RewiringTest:
    """The z-score of C against seeded rewirings that keep each node's degree and position.

    >>> import networkx as nx
    >>> rewiring_test(nx.cycle_graph(30), rewirings=10).z < -3
    True
    """
    graph = as_graph(g, "Rewiring")
    _, _, method = resolve(graph, None, estimator)
    count, bits = check_count("rewirings", rewirings, least=2), []
    check_count("seed", seed)
    tasks = ((rewiring.numbered(graph), method, seed, index) for index in range(count))
    with progress_task("rewirings", count) as advance:
        for value in run_parallel(_rewired_complexity, tasks, jobs=jobs):
            bits.append(value)
            advance(1)
    return RewiringTest(method, seed, measure(method, graph), frozen(np.array(bits)))


def _rewired_complexity(graph: Graph, estimator: Estimator, seed: int, index: int) -> float:
    generator = np.random.default_rng([seed, index])
    return measure(estimator, rewiring.shuffled_edges(graph, SWAPS_PER_EDGE, generator))
