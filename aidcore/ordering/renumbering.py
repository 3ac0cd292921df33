"""Estimators that see a graph in other numberings, while its elements keep their places.

Since they are estimators, every algorithm works under a node order without knowing of it.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, reduce
from typing import Any

import numpy as np

from aidcore.errors import UnsupportedError
from aidcore.estimation.calling import complexity_of, tracker_of
from aidcore.estimation.estimator import Estimator
from aidcore.estimation.perturbed import edits_in_place, perturbed_complexities, recomputed
from aidcore.estimation.tracker import Tracker
from aidcore.objects import Graph, Object
from aidcore.perturbations.base import Perturbation
from aidcore.perturbations.edits import Edits
from aidcore.perturbations.graph_elements import declared_nodes, keys_of
from aidcore.support.arrays import Floats, Integers


class Renumbered(Estimator):
    """The mean of another estimator over fixed numberings of one graph's nodes.

    It also values what perturbations make of that graph: the nodes that are left keep their
    order, and new ones come last. `jobs` serves any recomputation.
    """

    def __init__(
        self, inner: Estimator, graph: Graph, numberings: Sequence[Integers], jobs: int | None
    ) -> None:
        self.inner, self._jobs = inner, jobs
        self._original, self._numberings = graph, numberings
        # With one numbering, the graph's own complexity and its spectrum share one copy.
        self._only = graph.take(numberings[0]) if len(numberings) == 1 else None

    def __str__(self) -> str:
        return str(self.inner)

    def complexity(self, obj: Object) -> float:
        if not isinstance(obj, Graph):
            return complexity_of(self.inner, obj)
        each = [complexity_of(self.inner, self._take(obj, it)) for it in self._numberings_of(obj)]
        return sum(each) / len(each)

    def tracker(self, obj: Object) -> Tracker | None:
        if not isinstance(obj, Graph):
            return None
        trackers, numberings = [], self._numberings_of(obj)
        for numbering in numberings:
            if (tracker := tracker_of(self.inner, self._take(obj, numbering))) is None:
                return None
            trackers.append(tracker)
        return _RenumberedTracker(trackers, numberings)

    def closed_form(self, obj: Any, perturbation: Perturbation) -> Floats | None:
        """Perturb the renumbered graph if its elements can be matched with those of `obj`."""
        if (nodes := declared_nodes(perturbation, obj)) is not None:
            matcher, numberings = ElementMatcher(obj, perturbation, nodes), self._numberings_of(obj)
            total = np.zeros(len(nodes))
            for numbering in numberings:
                renumbered = self._take(obj, numbering)
                after = perturbed_complexities(renumbered, perturbation, self.inner, self._jobs)
                moved = declared_nodes(perturbation, renumbered)
                total[matcher.positions(numbering[moved])] += after
            return total / len(numberings)
        plan = perturbation.plan(obj)
        if plan is None or edits_in_place(plan, obj):
            return None
        # Other plans move nodes between positions, which a tracker cannot follow to their numbers.
        each_alone = np.arange(len(perturbation.elements(obj)))[:, None]
        return recomputed(obj, perturbation, self, each_alone, self._jobs)

    def _take(self, graph: Graph, numbering: Integers) -> Graph:
        if graph is self._original and self._only is not None:
            return self._only
        return graph.take(numbering)

    @cached_property
    def _position(self) -> dict[Any, int]:
        return {node: index for index, node in enumerate(self._original.nodes)}

    def _numberings_of(self, graph: Graph) -> Sequence[Integers]:
        if graph.nodes is self._original.nodes:
            return self._numberings
        new = len(self._original.nodes)
        known = np.array([self._position.get(node, new) for node in graph.nodes], dtype=np.int64)
        places = (np.append(_inverse(numbering), new) for numbering in self._numberings)
        return [np.argsort(place[known], kind="stable") for place in places]


def _inverse(numbering: Integers) -> Integers:
    places = np.empty_like(numbering)
    places[numbering] = np.arange(len(numbering))
    return places


class _RenumberedTracker(Tracker):
    """A tracker per numbering, each of which gets the edits at its own positions."""

    def __init__(self, trackers: list[Tracker], numberings: Sequence[Integers]) -> None:
        self._members = list(zip(trackers, map(_inverse, numberings), strict=True))

    @property
    def complexity(self) -> float:
        return sum(tracker.complexity for tracker, _ in self._members) / len(self._members)

    def probe(self, edits: Edits) -> Floats:
        return self._mean(tracker.probe(_moved(edits, places)) for tracker, places in self._members)

    def apply(self, edits: Edits) -> Floats:
        return self._mean(tracker.apply(_moved(edits, places)) for tracker, places in self._members)

    def watch(self, edits: Edits) -> Callable[[Integers], Floats]:
        probes = [tracker.watch(_moved(edits, places)) for tracker, places in self._members]
        return lambda groups: self._mean(probe(groups) for probe in probes)

    def _mean(self, each: Iterable[Floats]) -> Floats:
        total: Floats = reduce(np.add, each)
        return total / len(self._members)


def _moved(edits: Edits, places: Integers) -> Edits:
    return Edits(places[edits.rows], places[edits.columns], edits.values, edits.offsets)


class ElementMatcher:
    """Finds a graph's elements, each a row of `nodes`, in any rearrangement of them."""

    def __init__(self, graph: Graph, perturbation: Perturbation, nodes: Integers) -> None:
        self._graph, self._perturbation = graph, perturbation
        keys = keys_of(nodes, graph)
        self._by_key = np.argsort(keys, kind="stable")
        self._sorted_keys = keys[self._by_key]

    def positions(self, nodes: Integers) -> Integers:
        """Where each of these elements stands among the graph's own."""
        keys = keys_of(nodes, self._graph)
        by_key = np.argsort(keys)
        if not np.array_equal(keys[by_key], self._sorted_keys):
            raise UnsupportedError(
                f"The elements of {self._perturbation} change with the order of the nodes, so they "
                "cannot be matched between orders. Let it declare element_kind = 'other'."
            )
        positions = np.empty_like(by_key)
        positions[by_key] = self._by_key
        return positions
