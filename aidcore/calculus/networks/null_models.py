"""A graph's complexity beside that of its randomised versions."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from aidcore.calculus.interventions.steering import marpa
from aidcore.calculus.spectra import Spectrum, spectrum
from aidcore.errors import UnsupportedError
from aidcore.estimation.calling import complexity_of
from aidcore.estimation.estimator import Estimator
from aidcore.objects import Graph, as_graph, rewiring
from aidcore.ordering.choosing import Numberings, OrderLike, estimator_for
from aidcore.perturbations.possible_edges import PossibleEdges
from aidcore.registry.lookup import EstimatorLike, PerturbationLike, resolve
from aidcore.results.tables import Columns, Result
from aidcore.runtime.parallel import honours_jobs, run_parallel
from aidcore.runtime.progress import progress, progress_task
from aidcore.support.arrays import Floats, frozen
from aidcore.support.checks import check_count
from aidcore.support.statistics import TIE, kolmogorov_smirnov

SWAPS_PER_EDGE = 10


@dataclass(frozen=True, eq=False, repr=False)
class Deficiency(Result):
    """How far a graph is from a MAR graph, given the spectra of both.

    Attributes
    ----------
    spectrum : Spectrum
        That of the graph.
    reference : Spectrum
        That of the MAR graph, or of the reference that was passed.
    """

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


@honours_jobs
def randomness_deficiency(
    g: Any,
    perturbation: PerturbationLike | None = None,
    estimator: EstimatorLike | None = None,
    *,
    reference: Any = None,
    order: OrderLike = "given",
    relabelings: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
) -> Deficiency:
    """Compare a graph with a maximally algorithmically random (MAR) graph of its size.

    The MAR graph has as many nodes and edges, and the same sides if any. It is grown by `marpa`.

    Parameters
    ----------
    g : Graph, networkx graph or adjacency matrix
        The graph.
    perturbation : str or Perturbation, optional
        What to change. By default the object's own, such as ``"delete-node"`` for a graph.
    estimator : str, Estimator or callable, optional
        What C is. By default ``"bdm-sliding"``, or under the structural order
        ``"bdm-code-sliding"``.
    reference : Graph, networkx graph or adjacency matrix, optional
        A graph to compare with instead, which saves growing the MAR graph.
    order : str or NodeOrder, optional
        How a graph's nodes are numbered; see `orders`. Use ``"structural"`` unless the given order
        means something.
    relabelings : int, optional
        How many numberings to average over: those of `order`, by default 32, or without one
        random ones.
    seed : int, optional
        The source of every random choice.
    jobs : int, optional
        Parallel workers, or -1 for all cores. The result does not depend on it.

    Returns
    -------
    Deficiency
        The distance in complexity, and that between the signatures.

    References
    ----------
    Zenil, Kiani et al. (2017). An algorithmic information calculus for causal discovery and
    reprogramming systems. arXiv:1709.05429.

    Examples
    --------
    >>> import networkx as nx
    >>> randomness_deficiency(nx.cycle_graph(20)).first_order > 100
    True
    """
    graph = as_graph(g, "Randomness deficiency")
    options: dict[str, Any] = {"order": order, "relabelings": relabelings, "seed": seed}
    found = spectrum(graph, perturbation, estimator, **options, jobs=jobs)
    if reference is None:
        if len(graph.alphabet) > 2:
            raise UnsupportedError("A MAR graph has no weights. Leave them out, or pass reference.")
        edges = min(len(graph.edges()[0]), PossibleEdges(graph).count)  # MARPA adds no self-loops
        empty = Graph.from_edges(graph.size, [], [], directed=graph.directed, sides=graph.sides)
        reference = marpa(empty, edges, estimator=found.estimator, jobs=jobs).final
    other = as_graph(reference, "The reference")
    return Deficiency(
        found, spectrum(other, found.perturbation, found.estimator, **options, jobs=jobs)
    )


@dataclass(frozen=True, eq=False, repr=False)
class RewiringTest(Result):
    """A graph's complexity, and those of graphs with the same degrees.

    Attributes
    ----------
    estimator : Estimator
        What C is.
    seed : int
        The source of the rewirings.
    complexity : float
        That of the graph.
    rewired : numpy.ndarray
        That of each rewired graph.
    """

    estimator: Estimator
    seed: int
    complexity: float
    rewired: Floats
    _options: Mapping[str, Any] | None = None

    @property
    def z(self) -> float | None:
        """Standard deviations above the rewired mean, or None if all rewirings score alike."""
        spread = float(self.rewired.std(ddof=1))
        return (self.complexity - float(self.rewired.mean())) / spread if spread > TIE else None

    def summary(self) -> dict[str, Any]:
        rewirings = {"rewirings": len(self.rewired), "seed": self.seed}
        return {"estimator": str(self.estimator), **(self._options or {}), **rewirings}

    def columns(self) -> Columns:
        return {
            "complexity": [self.complexity],
            "rewired_mean": [float(self.rewired.mean())],
            "rewired_sd": [float(self.rewired.std(ddof=1))],
            "z": [self.z],
        }


@honours_jobs
def rewiring_test(
    g: Any,
    estimator: EstimatorLike | None = None,
    *,
    rewirings: int = 100,
    order: OrderLike = "given",
    relabelings: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
) -> RewiringTest:
    """Compare a graph's complexity with that of rewirings that keep each node's degree.

    Parameters
    ----------
    g : Graph, networkx graph or adjacency matrix
        The graph.
    estimator : str, Estimator or callable, optional
        What C is. By default ``"bdm-sliding"``, or under the structural order
        ``"bdm-code-sliding"``.
    rewirings : int, optional
        How many rewired graphs to draw.
    order : str or NodeOrder, optional
        How the nodes are numbered, in the graph and anew in each rewiring. The given order counts
        as structure if it is well chosen.
    relabelings : int, optional
        How many numberings to draw of each graph. The least C counts.
    seed : int, optional
        The source of every random choice.
    jobs : int, optional
        Parallel workers, or -1 for all cores. The result does not depend on it.

    Returns
    -------
    RewiringTest
        The complexities, and the z-score `z`.

    References
    ----------
    Maslov and Sneppen (2002). Specificity and stability in topology of protein networks. Science
    296, 910-913. The rewirings are their swaps of the ends of two edges.

    Examples
    --------
    >>> import networkx as nx
    >>> rewiring_test(nx.cycle_graph(30), rewirings=10).z < -3
    True
    """
    graph = as_graph(g, "Rewiring")
    numberings = Numberings.of(order, relabelings, seed, least=1)
    _, _, estimator = resolve(graph, None, estimator_for(order, estimator))
    count, complexities = check_count("rewirings", rewirings, least=2), []
    check_count("seed", seed)
    tasks = ((graph, estimator, numberings, index) for index in range(count))
    with progress_task("rewirings", count) as advance:
        for bits in run_parallel(_rewired_complexity, tasks, jobs=jobs):
            complexities.append(bits)
            advance(1)
    own = complexity_of(estimator, numberings.simplest(graph, estimator))
    return RewiringTest(estimator, seed, own, frozen(np.array(complexities)), numberings.options)


def _rewired_complexity(
    graph: Graph, estimator: Estimator, numberings: Numberings, index: int
) -> float:
    other = rewired(graph, np.random.default_rng([numberings.seed, index]))
    with progress(False):
        return complexity_of(estimator, numberings.simplest(other, estimator))


def rewired(graph: Graph, generator: np.random.Generator) -> Graph:
    """A random graph with the same degrees, self-loops and sides."""
    return graph._with(rewiring.shuffled_edges(graph._entries, SWAPS_PER_EDGE, generator))
