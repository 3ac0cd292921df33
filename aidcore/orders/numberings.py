"""The spectrum of one graph under other numberings of its nodes."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from aidcore.errors import UnsupportedError
from aidcore.estimation.estimator import Estimator
from aidcore.objects import Graph, Object, rewiring
from aidcore.orders.symmetry import automorphism_generators
from aidcore.perturbations import Perturbation
from aidcore.runtime.parallel import run_parallel
from aidcore.runtime.progress import progress, progress_task
from aidcore.support.arrays import Array, Floats, Integers, frozen, run_starts
from aidcore.support.statistics import ascending, spearman
from aidcore.valuation.classes import CLASSES, classify, threshold_of
from aidcore.valuation.perturbed import measure, perturbed_complexities, tracker_of


class LargestComponent(Estimator):
    """Another estimator, on a graph's largest component alone."""

    def __init__(self, inner: Estimator) -> None:
        self._inner = inner

    def complexity(self, obj: Object) -> float:
        return self._inner.complexity(Graph(obj).largest_component())

    def __str__(self) -> str:
        return str(self._inner)


class Numbering:
    """Values a graph's elements in any node order, and reports them in the graph's own."""

    def __init__(
        self, graph: Graph, perturbation: Perturbation, estimator: Estimator, *, orbits: bool
    ) -> None:
        self.graph = rewiring.numbered(graph)
        self.perturbation, self.estimator = perturbation, estimator
        nodes = self._nodes_of(self.graph)
        self._by_key = np.argsort(self._keys(nodes))
        self._sorted_keys = self._keys(nodes)[self._by_key]
        self._orbits = self._find_orbits(nodes) if orbits else None

    def values(self, order: Integers, jobs: int | None) -> tuple[float, Floats]:
        """The baseline and the information values with the nodes in this order."""
        graph = self.graph.take(order)
        baseline = measure(self.estimator, graph)
        after = perturbed_complexities(graph, self.perturbation, self.estimator, jobs)
        values = np.empty_like(after)
        values[self._positions(self._nodes_of(graph))] = baseline - after
        if self._orbits is None:
            return baseline, values
        by_size = ascending(np.abs(values))
        by_orbit = by_size[np.argsort(self._orbits[by_size], kind="stable")]
        return baseline, values[by_orbit[run_starts(self._orbits[by_orbit])]][self._orbits]

    def _nodes_of(self, graph: Graph) -> Array:
        """Each element as a row of one or two of the original node positions."""
        width = len(self.perturbation.columns(graph))
        try:
            nodes = np.array(list(self.perturbation.elements(graph)), dtype=np.int64)
            return nodes.reshape(len(nodes), width)
        except (TypeError, ValueError):
            raise self._unmatched() from None

    def _keys(self, nodes: Array) -> Array:
        ends = nodes if self.graph.directed else np.sort(nodes, axis=1)
        return np.asarray(ends @ self.graph.size ** np.arange(nodes.shape[1]))

    def _positions(self, nodes: Array) -> Integers:
        """Where these elements, a rearrangement of the graph's own, stand among those."""
        keys = self._keys(nodes)
        by_key = np.argsort(keys)
        if not np.array_equal(keys[by_key], self._sorted_keys):
            raise self._unmatched()
        positions = np.empty_like(by_key)
        positions[by_key] = self._by_key
        return positions

    def _unmatched(self) -> UnsupportedError:
        return UnsupportedError(
            f"The elements of {self.perturbation} cannot be matched between node orders. "
            "Use a perturbation whose elements are nodes or pairs of nodes."
        )

    def _find_orbits(self, nodes: Array) -> Integers:
        images = [self._positions(each[nodes]) for each in automorphism_generators(self.graph)]
        every = np.arange(len(nodes))
        links = np.tile(every, len(images) + 1), np.concatenate([every, *images])
        return Graph.from_edges(len(nodes), *links).components() if len(nodes) else every


@dataclass(frozen=True, eq=False)
class Spread:
    """How information values vary over random numberings."""

    stderr: Floats
    shares: dict[str, Floats]
    reliability: float | None


def average(
    numbering: Numbering, count: int, seed: int, jobs: int | None
) -> tuple[float, Floats, Spread]:
    """The mean baseline and values over `count` seeded random numberings, and their spread."""
    elements = len(numbering.perturbation.elements(numbering.graph))
    threshold = threshold_of(numbering.graph)
    baseline, mean, squares = 0.0, np.zeros(elements), np.zeros(elements)
    halves, tallies = np.zeros((2, elements)), np.zeros((len(CLASSES), elements))
    tasks = ((numbering, seed, index) for index in range(count))
    # A tracker may release the GIL; recomputation needs processes.
    threads = tracker_of(numbering.estimator, numbering.graph) is not None
    with progress_task("numberings", count) as advance:
        # Results come in order, so the sums do not depend on the number of jobs.
        results = run_parallel(_random_numbering, tasks, jobs=jobs, threads=threads)
        for index, (bits, values) in enumerate(results):
            baseline += (bits - baseline) / (index + 1)
            deviation = values - mean
            mean += deviation / (index + 1)
            squares += deviation * (values - mean)
            halves[index % 2] += values
            tallies[classify(values, threshold), np.arange(elements)] += 1
            advance(1)
    stderr = np.sqrt(np.maximum(squares, 0) / (count - 1) / count)
    shares = dict(zip(CLASSES, frozen(tallies / count), strict=True))
    return baseline, mean, Spread(frozen(stderr), shares, spearman(*halves))


def _random_numbering(numbering: Numbering, seed: int, index: int) -> tuple[float, Floats]:
    order = np.random.default_rng([seed, index]).permutation(numbering.graph.size)
    with progress(False):
        return numbering.values(order, jobs=1)
