"""Splitting a graph into the parts that different mechanisms generated."""

from dataclasses import fields
from functools import cached_property
from typing import Any

import numpy as np

from aidcore.calculus.interventions.greedy import Course, follow, least, start_course
from aidcore.calculus.interventions.trajectory import Trajectory
from aidcore.errors import OptionError
from aidcore.objects import Graph, Object, as_graph
from aidcore.registry.lookup import PERTURBING_ESTIMATOR, EstimatorLike, resolve
from aidcore.results.tables import Columns, Table
from aidcore.support.arrays import Floats, Integers
from aidcore.support.checks import check_count
from aidcore.support.statistics import TIE, ascending
from aidcore.valuation.classes import threshold_of


class Deconvolution(Trajectory):
    """The edges that were cut, and the parts that they leave."""

    @cached_property
    def parts(self) -> list[Graph]:
        """The connected components of the final graph, in the order of their first nodes."""
        graph = Graph(self.final)
        labels = graph.components()
        return [graph.take(np.flatnonzero(labels == part)) for part in dict.fromkeys(labels)]

    def summary(self) -> dict[str, Any]:
        return super().summary() | {"parts": _count_parts(self.final)}

    def membership(self) -> Table:
        """Each node's part, from 1."""
        columns: Columns = {
            "node": [node for part in self.parts for node in part.nodes],
            "part": [number for number, part in enumerate(self.parts, 1) for _ in part.nodes],
        }
        return Table(columns, self.summary())


def deconvolve(
    g: Any,
    components: int | None = None,
    *,
    estimator: EstimatorLike = PERTURBING_ESTIMATOR,
    jobs: int | None = None,
) -> Deconvolution:
    """Cut the most positive edges of a graph.

    With `components`, cut one edge at a time and score again, until there are that many. Without,
    cut once: the edges above the widest gap that follows a positive value in the signature.

    >>> import networkx as nx
    >>> deconvolve(nx.barbell_graph(10, 0)).elements
    [(9, 10)]
    """
    graph, change, method = resolve(as_graph(g, "deconvolve"), "delete-edge", estimator)
    if components is not None and check_count("components", components, least=1) > graph.size:
        raise OptionError(
            f"{graph.size:,} nodes cannot make {components:,} components. Ask for fewer."
        )

    def choose(course: Course) -> Integers | None:
        if components is None:
            return None if course.history else _above_gap(course.values(), threshold_of(graph))
        return None if _count_parts(course.current) >= components else least(-course.values())[:1]

    course = start_course(graph, change, method, jobs, small_steps=components is not None)
    done = follow(course, choose, {"method": "deconvolve", "components": components}, None)
    return Deconvolution(*(getattr(done, field.name) for field in fields(done)))


def _count_parts(graph: Object) -> int:
    return int(Graph(graph).components().max(initial=-1)) + 1


def _above_gap(values: Floats, threshold: float) -> Integers | None:
    order = ascending(-values)
    positive = np.count_nonzero(values > threshold + TIE)
    gaps = -np.diff(values[order][: positive + 1])
    if not len(gaps) or gaps.max() <= TIE:
        return None
    return order[: least(-gaps)[0] + 1]
