"""The options `orbits` and `largest_component` of a spectrum.

References
----------
Zenil, Kiani et al. (2017). An algorithmic information calculus for causal discovery and
reprogramming systems. arXiv:1709.05429, supplement 1.
"""

from typing import Any

import numpy as np

from aidcore.errors import UnsupportedError
from aidcore.estimation.estimator import Estimator
from aidcore.objects import Graph
from aidcore.ordering.renumbering import ElementMatcher
from aidcore.ordering.symmetry import automorphism_generators
from aidcore.perturbations import Perturbation
from aidcore.perturbations.graph_elements import element_nodes
from aidcore.support.arrays import Floats, run_starts
from aidcore.support.statistics import ascending


class LargestComponent(Estimator):
    """Another estimator, on a graph's largest component alone."""

    def __init__(self, inner: Estimator) -> None:
        self._inner = inner
        self.invariances = tuple(set(inner.invariances) & {"relabel"})

    def complexity(self, obj: Any) -> float:
        return self._inner.complexity(obj.largest_component())

    def __str__(self) -> str:
        return str(self._inner)


class Orbits:
    """The classes of elements that automorphisms of a graph exchange."""

    def __init__(self, graph: Graph, perturbation: Perturbation) -> None:
        nodes = element_nodes(perturbation, graph)
        if nodes is None:
            raise UnsupportedError(
                f"orbits needs elements that are nodes or pairs of nodes, and {perturbation} does "
                "not declare that in its element_kind. Leave orbits out."
            )
        matcher, every = ElementMatcher(graph, perturbation, nodes), np.arange(len(nodes))
        images = [matcher.positions(each[nodes]) for each in automorphism_generators(graph)]
        links = np.tile(every, len(images) + 1), np.concatenate([every, *images])
        self._orbit = Graph.from_edges(len(nodes), *links).components() if len(nodes) else every

    def least_magnitude(self, values: Floats) -> Floats:
        """For each element, the value nearest zero in its orbit."""
        by_size = ascending(np.abs(values))
        by_orbit = by_size[np.argsort(self._orbit[by_size], kind="stable")]
        return values[by_orbit[run_starts(self._orbit[by_orbit])]][self._orbit]
