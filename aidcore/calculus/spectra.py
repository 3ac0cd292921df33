"""Information values: what each element contributes to an object's complexity."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from aidcore.errors import OptionError
from aidcore.estimation.estimator import Estimator
from aidcore.objects import Graph, Object, String, as_graph
from aidcore.orders.choosing import node_order
from aidcore.orders.numberings import LargestComponent, Numbering, Spread, average
from aidcore.perturbations import Perturbation
from aidcore.perturbations.base import pick
from aidcore.registry.lookup import PERTURBING_ESTIMATOR, EstimatorLike, PerturbationLike, resolve
from aidcore.results.tables import Columns, Result, element_columns
from aidcore.support.arrays import Floats, Integers, frozen
from aidcore.support.checks import check_count
from aidcore.support.statistics import ascending, spearman
from aidcore.valuation.classes import CLASSES, classify, threshold_of
from aidcore.valuation.perturbed import measure, perturbed_complexities


@dataclass(frozen=True, eq=False, repr=False)
class Spectrum(Result):
    """The information value of every element, in element order."""

    object: Object
    perturbation: Perturbation
    estimator: Estimator
    baseline: float
    """The complexity of the unperturbed object."""
    values: Floats
    options: Mapping[str, Any] = field(default_factory=dict)
    _spread: Spread | None = None

    @cached_property
    def elements(self) -> list[Any]:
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
        """The values from largest to smallest."""
        return np.sort(self.values)[::-1]

    def ranking(self) -> Integers:
        """The positions of the elements from the largest value to the smallest."""
        return ascending(-self.values)

    @property
    def stderr(self) -> Floats | None:
        """With relabelings: the standard error of each mean value."""
        return self._spread.stderr if self._spread else None

    @property
    def class_shares(self) -> dict[str, Floats] | None:
        """With relabelings: for each class, the share of numberings that put an element in it."""
        return self._spread.shares if self._spread else None

    @property
    def reliability(self) -> float | None:
        """With relabelings: the rank correlation between the means of two halves of them."""
        return self._spread.reliability if self._spread else None

    @cached_property
    def degrees(self) -> Integers | None:
        """Where the elements are nodes: their degrees."""
        graph = self.object
        if not isinstance(graph, Graph) or len(self.perturbation.columns(graph)) > 1:
            return None
        degree = dict(zip(graph.nodes, graph.degrees().tolist(), strict=True))
        if not all(element in degree for element in self.elements):
            return None
        return np.array([degree[node] for node in self.elements], dtype=np.int64)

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
        one_numbering = isinstance(self.object, Graph) and not self._spread
        hint = "\nThese values depend on the node order; relabelings=64 averages over orders."
        return super().__repr__() + (hint if one_numbering else "")


def spectrum(
    x: Any,
    perturbation: PerturbationLike | None = None,
    estimator: EstimatorLike = PERTURBING_ESTIMATOR,
    *,
    relabelings: int | None = None,
    order: str = "given",
    orbits: bool = False,
    largest_component: bool = False,
    seed: int = 0,
    jobs: int | None = None,
) -> Spectrum:
    """The information value C(x) - C(x perturbed at e) of every element e.

    The keywords are for graphs. `relabelings` averages over that many random node orders, and
    `order` picks one (see `reorder`). `orbits` gives elements that an automorphism exchanges the
    value of least magnitude among them. `largest_component` values only the largest connected
    component, before and after each perturbation.

    >>> import networkx as nx
    >>> set(spectrum(nx.complete_graph(10), "delete-edge").classes)
    {'negative'}
    """
    asked = {
        "relabelings": relabelings,
        "order": None if order == "given" else order,
        "orbits": orbits or None,
        "largest_component": largest_component or None,
    }
    options: dict[str, Any] = {name: value for name, value in asked.items() if value is not None}
    if not options:
        obj, change, method = resolve(x, perturbation, estimator)
        baseline = measure(method, obj)
        values = baseline - perturbed_complexities(obj, change, method, jobs)
        return Spectrum(obj, change, method, baseline, frozen(values))

    graph = as_graph(x, f"The option {next(iter(options))}")
    _, change, method = resolve(graph, perturbation, estimator)
    valued_by = LargestComponent(method) if largest_component else method
    numbering, spread = Numbering(graph, change, valued_by, orbits=orbits), None
    if relabelings is None:
        baseline, values = numbering.values(node_order(graph, order, method, seed), jobs)
    elif order == "given":
        count = check_count("relabelings", relabelings, least=2)
        baseline, values, spread = average(numbering, count, check_count("seed", seed), jobs)
    else:
        raise OptionError("relabelings draws its own random orders. Leave out it or order.")
    if relabelings or order == "search":
        options["seed"] = seed
    return Spectrum(graph, change, method, baseline, frozen(values), options, spread)
