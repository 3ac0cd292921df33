"""Information values: what each element contributes to an object's complexity."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from aidcore.estimation.classes import CLASSES, classify, threshold_of
from aidcore.estimation.estimator import Estimator
from aidcore.estimation.perturbed import information_values
from aidcore.objects import Graph, Object, String, as_graph
from aidcore.ordering.averaging import Average, Spread, under_each_numbering
from aidcore.ordering.choosing import Numberings, OrderLike
from aidcore.ordering.variants import LargestComponent, Orbits
from aidcore.perturbations import Perturbation
from aidcore.perturbations.base import pick
from aidcore.perturbations.graph_elements import element_nodes
from aidcore.registry.lookup import EstimatorLike, PerturbationLike, resolve
from aidcore.results.tables import Columns, Result, element_columns
from aidcore.runtime.parallel import honours_jobs
from aidcore.support.arrays import Floats, Integers, frozen
from aidcore.support.statistics import ascending, spearman


@dataclass(frozen=True, eq=False, repr=False)
class Spectrum(Result):
    """The information value of every element, in element order.

    Attributes
    ----------
    object : Object
        The unperturbed object.
    perturbation : Perturbation
        What was changed.
    estimator : Estimator
        The estimator of the complexity C.
    baseline : float
        The complexity of the unperturbed object; over several numberings, its mean.
    values : numpy.ndarray
        C(object) - C(object perturbed at the element), in bits; over several numberings, its mean.
    options : mapping
        The other options that made it.
    """

    object: Object
    perturbation: Perturbation
    estimator: Estimator
    baseline: float
    values: Floats
    options: Mapping[str, Any] = field(default_factory=dict)
    _spread: Spread | None = None

    @cached_property
    def elements(self) -> list[Any]:
        """The elements, under the object's own labels."""
        return list(self.perturbation.elements(self.object))

    @property
    def threshold(self) -> float:
        """log2(size): values within it of zero are neutral."""
        return threshold_of(self.object)

    @cached_property
    def classes(self) -> list[str]:
        """Whether each element is negative, neutral or positive."""
        return [CLASSES[code] for code in classify(self.values, self.threshold).tolist()]

    def signature(self) -> Floats:
        """Sort the values.

        Returns
        -------
        numpy.ndarray
            The values from largest to smallest.
        """
        return np.sort(self.values)[::-1]

    def ranking(self) -> Integers:
        """Rank the elements. Element order breaks ties.

        Returns
        -------
        numpy.ndarray
            The positions of the elements, from the largest value to the smallest.
        """
        return ascending(-self.values)

    @property
    def stderr(self) -> Floats | None:
        """Over several numberings: the standard error of each mean value."""
        return self._spread.stderr if self._spread else None

    @property
    def class_shares(self) -> dict[str, Floats] | None:
        """Over several numberings: for each class, how often each element fell in it."""
        return self._spread.shares if self._spread else None

    @property
    def reliability(self) -> float | None:
        """Over several numberings: the rank correlation between the means of two halves of them."""
        return self._spread.reliability if self._spread else None

    @cached_property
    def degrees(self) -> Integers | None:
        """Where the elements are nodes: their degrees."""
        if not isinstance(self.object, Graph) or len(self.perturbation.columns(self.object)) > 1:
            return None
        nodes = element_nodes(self.perturbation, self.object)
        return None if nodes is None else self.object.degrees()[nodes[:, 0]]

    @property
    def degree_correlation(self) -> float | None:
        """Where the elements are nodes: the rank correlation of their values with degree."""
        return None if self.degrees is None else spearman(self.values, self.degrees)

    @property
    def adjusted(self) -> Floats | None:
        """Where the elements are nodes: each value less the least-squares line on degree."""
        if self.degrees is None:
            return None
        line = np.column_stack([np.ones(len(self)), self.degrees])
        residuals: Floats = self.values - line @ np.linalg.lstsq(line, self.values)[0]
        return residuals

    def __len__(self) -> int:
        return len(self.values)

    def summary(self) -> dict[str, Any]:
        summary = {
            "perturbation": str(self.perturbation),
            "estimator": str(self.estimator),
            **self.options,
            "baseline": self.baseline,
            "threshold": self.threshold,
        }
        if self._spread:
            summary["reliability"] = self.reliability
        if self.degrees is not None:
            summary["degree_correlation"] = self.degree_correlation
        return summary

    def columns(self) -> Columns:
        columns = element_columns(self.perturbation.columns(self.object), self.elements)
        columns |= {"value": self.values, "class": self.classes}
        columns["rank"] = np.argsort(self.ranking()) + 1
        if isinstance(self.object, String) and self.elements == list(self.object.labels()):
            columns["symbol"] = pick(self.object.alphabet, self.object.cells())
        if self._spread:
            columns["stderr"] = self._spread.stderr
            columns |= {f"{name}_share": share for name, share in self._spread.shares.items()}
        if self.degrees is not None and (adjusted := self.adjusted) is not None:
            columns |= {"degree": self.degrees, "adjusted": adjusted}
        return columns

    def __repr__(self) -> str:
        is_numbered = isinstance(self.object, Graph) and "relabel" not in self.estimator.invariances
        hint = (
            "\nThese values depend on the node order. order='structural' follows the graph's "
            "structure instead, as aid.audit does; relabelings=64 averages over random orders."
        )
        return super().__repr__() + (
            hint if is_numbered and "relabelings" not in self.options else ""
        )


@honours_jobs
def spectrum(
    x: Any,
    perturbation: PerturbationLike | None = None,
    estimator: EstimatorLike | None = None,
    *,
    relabelings: int | None = None,
    order: OrderLike = "given",
    orbits: bool = False,
    largest_component: bool = False,
    seed: int = 0,
    jobs: int | None = None,
) -> Spectrum:
    """Value every element e by C(x) - C(x perturbed at e), its information value.

    A positive element makes the object simpler when it is perturbed, and a negative one more
    random. A graph's values depend on how its nodes are numbered, so over several numberings the
    result holds their means, with standard errors.

    Parameters
    ----------
    x : object
        An Object, or a text, array or networkx graph.
    perturbation : str or Perturbation, optional
        What to change. By default the object's own, such as ``"delete-node"`` for a graph.
    estimator : str, Estimator or callable, optional
        The estimator of the complexity C. By default ``"bdm-sliding"``, or under the structural
        order ``"bdm-code-sliding"``.
    relabelings : int, optional
        How many numberings of a graph to average over. A random `order` draws 32 by default.
        Without an `order`, the numberings are uniformly random.
    order : str or NodeOrder, optional
        How a graph's nodes are numbered; see `orders`. Use ``"structural"`` unless the given order
        means something.
    orbits : bool, optional
        Give the elements that an automorphism of a graph exchanges the value of least magnitude
        among them. It needs the extra ``symmetry``.
    largest_component : bool, optional
        Value only a graph's largest connected component, before and after each perturbation.
    seed : int, optional
        The source of every random choice.
    jobs : int, optional
        Parallel workers, or -1 for all cores. The result does not depend on it.

    Returns
    -------
    Spectrum
        The values, with the elements in the order of `x` whatever the numbering.

    References
    ----------
    Zenil, Kiani et al. (2017). An algorithmic information calculus for causal discovery and
    reprogramming systems. arXiv:1709.05429, section 2.1 and supplement 1.

    Examples
    --------
    >>> import networkx as nx
    >>> set(spectrum(nx.complete_graph(10), "delete-edge").classes)
    {'negative'}
    """
    numberings = Numberings.of(order, relabelings, seed)
    variants = {"orbits": orbits, "largest_component": largest_component}
    options = numberings.options | {name: True for name, asked in variants.items() if asked}
    if not options:
        obj, perturbation, estimator = resolve(x, perturbation, estimator)
        baseline, values = information_values(obj, perturbation, estimator, jobs)
        return Spectrum(obj, perturbation, estimator, baseline, frozen(values))

    graph = as_graph(x, f"The option {next(iter(options))}")
    _, perturbation, estimator = numberings.resolve(graph, perturbation, estimator)
    valuing = LargestComponent(estimator) if largest_component else estimator
    alike = Orbits(graph, perturbation) if orbits else None
    mean = Average(graph, len(perturbation.elements(graph)))
    for baseline, values in under_each_numbering(graph, perturbation, valuing, numberings, jobs):
        mean.add(baseline, alike.least_magnitude(values) if alike else values)
    values = frozen(mean.values)
    return Spectrum(graph, perturbation, estimator, mean.baseline, values, options, mean.spread())
