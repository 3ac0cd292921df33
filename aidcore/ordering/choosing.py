"""From what the user passes as `order=`, `relabelings=` and `seed=` to numberings of a graph."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any, TypeAlias

import numpy as np

from aidcore.errors import OptionError, PluginError
from aidcore.estimation.calling import complexity_of
from aidcore.estimation.estimator import Estimator
from aidcore.objects import Graph, Object, as_graph
from aidcore.objects.coercion import Kinds
from aidcore.ordering.base import NodeOrder
from aidcore.ordering.renumbering import Renumbered
from aidcore.ordering.search import TRIALS, Search
from aidcore.ordering.simple import Canonical, Degree, Given, Random, ReverseCuthillMckee
from aidcore.perturbations import Perturbation
from aidcore.registry.lookup import (
    PERTURBING_ESTIMATOR,
    EstimatorLike,
    PerturbationLike,
    as_estimator,
    check_kind,
    resolve,
)
from aidcore.registry.plugins import registry
from aidcore.runtime.progress import progress_task
from aidcore.support.arrays import Integers
from aidcore.support.checks import check_count
from aidcore.support.statistics import TIE

OrderLike: TypeAlias = str | NodeOrder | type[NodeOrder]

BUILT_IN: tuple[type[NodeOrder], ...] = (
    Given,
    Random,
    Degree,
    ReverseCuthillMckee,
    Canonical,
    Search,
)
_UNSEEDED = (Given, Degree, ReverseCuthillMckee, Canonical)


def orders() -> list[str]:
    """List the registered node orders.

    Returns
    -------
    list of str
        The names that ``order=`` takes.

    Examples
    --------
    >>> "degree" in orders()
    True
    """
    return sorted(registry().named("order"))


def as_order(given: OrderLike) -> NodeOrder:
    if isinstance(given, NodeOrder):
        return given
    if isinstance(given, type) and issubclass(given, NodeOrder):
        return given()
    if not isinstance(given, str):
        raise OptionError(f"order must be a name or a NodeOrder, not {given!r}.")
    order: NodeOrder = registry().find("order", given)()
    return order


def estimator_for(order: OrderLike, estimator: EstimatorLike | None) -> Estimator:
    """Make the estimator that perturbs a graph under a node order.

    Parameters
    ----------
    order : str or NodeOrder
        The node order, which may have a default estimator of its own.
    estimator : str, Estimator, callable or None
        The user's choice, or None if the user made none.

    Returns
    -------
    Estimator
        The user's choice, or else the order's.

    Examples
    --------
    >>> estimator_for("degree", None)
    <Estimator bdm-sliding>
    """
    # Plugins written for earlier releases pass the constant itself to say that nothing was chosen.
    if estimator is None or estimator is PERTURBING_ESTIMATOR:
        estimator = as_order(order).estimator
    return as_estimator(estimator, PERTURBING_ESTIMATOR)


@dataclass(frozen=True)
class Numberings:
    """The numberings that a call asks for. `count` is None where the order gives only one."""

    order: NodeOrder
    count: int | None
    seed: int
    options: dict[str, Any]
    """What a result records of them."""

    @classmethod
    def of(
        cls, order: OrderLike, relabelings: int | None, seed: int, *, least: int = 2
    ) -> Numberings:
        """Check the options. `relabelings` with the given order asks for random orders."""
        chosen = as_order(order)
        options: dict[str, Any] = {} if isinstance(chosen, Given) else {"order": str(chosen)}
        if relabelings is not None and not options:
            chosen = Random()
        count = chosen.relabelings
        if relabelings is not None and count is None:
            raise OptionError(
                f"The order {chosen} gives one numbering, so relabelings has none to average "
                "over. Leave out it or order."
            )
        if relabelings is not None:
            count = check_count("relabelings", relabelings, least=least)
            if count > sys.maxsize:
                raise OptionError(f"{count:,} relabelings could never finish. Ask for fewer.")
        if count is not None:
            options["relabelings"] = count
        if not isinstance(chosen, _UNSEEDED):
            options["seed"] = check_count("seed", seed)
        return cls(chosen, count, seed, options)

    @property
    def keywords(self) -> dict[str, Any]:
        """The arguments that ask another function for these numberings: none for the given one."""
        chosen = {"order": self.order, "relabelings": self.count, "seed": self.seed}
        return chosen if self.options else {}

    def graph(self, x: Any) -> Any:
        """`x` as a Graph if these numberings need one, and otherwise as it is."""
        return as_graph(x, f"The option {next(iter(self.options))}") if self.options else x

    def resolve(
        self,
        x: Any,
        perturbation: PerturbationLike | None,
        estimator: EstimatorLike | None,
        defaults: dict[type[Object], str] | None = None,
        kinds: Kinds | None = None,
    ) -> tuple[Object, Perturbation, Estimator]:
        """As `aidcore.extend.resolve`, where the order may need a graph and pick the estimator."""
        estimator = estimator_for(self.order, estimator)
        return resolve(self.graph(x), perturbation, estimator, defaults, kinds)

    def draw(self, graph: Graph, estimator: Estimator) -> Iterator[Integers]:
        """Each numbering, checked."""
        count, drawn = self.count or 1, 0
        if not graph.size:
            yield from [np.arange(0)] * count
            return
        for positions in islice(self.order.arrange(graph, estimator, self.seed, count), count):
            numbering = np.asarray(positions)
            if not _is_permutation(numbering, graph.size):
                raise PluginError(
                    f"The node order {self.order} gave {numbering!r}. "
                    f"It must give each position from 0 to {graph.size - 1} once."
                )
            drawn += 1
            yield numbering.astype(np.int64)  # a copy, since the order may reuse its array
        if drawn < count:
            raise PluginError(
                f"The node order {self.order} gave {drawn} of {count} numberings. Mend it."
            )

    def fix(self, obj: Object, estimator: Estimator, jobs: int | None) -> tuple[Object, Estimator]:
        """The object and estimator for work that must keep its numberings while the graph changes.

        With one numbering the graph is put in it. With several the estimator takes their mean.
        """
        if self.options and self.count is None and isinstance(obj, Graph):
            return self.simplest(obj, estimator), estimator
        return obj, self.mean(obj, estimator, jobs)

    def mean(self, obj: Object, estimator: Estimator, jobs: int | None) -> Estimator:
        """The estimator's mean over these numberings of a graph, whose elements stay in place."""
        if not self.options or not isinstance(obj, Graph) or "relabel" in estimator.invariances:
            return estimator
        return Renumbered(estimator, obj, list(self.draw(obj, estimator)), jobs)

    def simplest(self, graph: Graph, estimator: Estimator) -> Graph:
        """The graph in the numbering of least complexity, or in the first of several such."""
        if self.count is None or "relabel" in estimator.invariances:
            return graph.take(next(self.draw(graph, estimator)))
        check_kind(estimator, graph)
        best, least_bits = graph, np.inf
        with progress_task("numberings", self.count) as advance:
            for candidate in map(graph.take, self.draw(graph, estimator)):
                if (bits := complexity_of(estimator, candidate)) < least_bits - TIE:
                    best, least_bits = candidate, bits
                advance(1)
        return best


def _is_permutation(positions: Integers, size: int) -> bool:
    is_shaped = positions.shape == (size,) and positions.dtype.kind in "iu"
    return is_shaped and np.array_equal(np.sort(positions), np.arange(size))


def reorder(
    g: Any,
    order: OrderLike,
    *,
    estimator: EstimatorLike | None = None,
    seed: int = 0,
    trials: int = TRIALS,
    relabelings: int | None = None,
) -> Graph:
    """Put the nodes of a graph in another order.

    Parameters
    ----------
    g : Graph, networkx graph or adjacency matrix
        The graph.
    order : str or NodeOrder
        ``"structural"`` puts similar nodes together, ``"degree"`` the highest first, and ``"rcm"``
        is reverse Cuthill-McKee. ``"canonical"`` gives isomorphic graphs one matrix. ``"search"``
        looks for the order of least C. `orders` lists them all.
    estimator : str, Estimator or callable, optional
        The estimator that decides which numbering has the least complexity.
    seed : int, optional
        The source of every random choice.
    trials : int, optional
        How many swaps ``"search"`` tries on a graph of more than 6 nodes.
    relabelings : int, optional
        How many numberings a random order such as ``"structural"`` draws, by default 32. That of
        least C is taken.

    Returns
    -------
    Graph
        The same graph, with its labels and attributes.

    Examples
    --------
    >>> import networkx as nx
    >>> reorder(nx.path_graph(3), "degree").nodes
    (1, 0, 2)
    """
    graph = as_graph(g, "A node order")
    numberings = Numberings.of(
        Search(trials) if order == Search.name else order, relabelings, seed, least=1
    )
    return numberings.simplest(graph, estimator_for(order, estimator))
