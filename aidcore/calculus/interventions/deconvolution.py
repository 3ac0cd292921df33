"""Splitting a graph into the parts that different mechanisms generated."""

from dataclasses import fields
from functools import cached_property
from typing import Any

import numpy as np

from aidcore.calculus.interventions.greedy import Run, minimum_positions, start_run, take_steps
from aidcore.calculus.interventions.trajectory import Trajectory
from aidcore.errors import OptionError
from aidcore.estimation.classes import threshold_of
from aidcore.objects import Graph, Object, as_graph
from aidcore.ordering.choosing import Numberings, OrderLike
from aidcore.registry.lookup import EstimatorLike
from aidcore.results.tables import Columns, Table
from aidcore.runtime.parallel import honours_jobs
from aidcore.support.arrays import Floats, Integers
from aidcore.support.checks import check_count
from aidcore.support.statistics import TIE, ascending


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
        """List each node's part.

        Returns
        -------
        Table
            The columns ``node`` and ``part``, which counts from 1.
        """
        columns: Columns = {
            "node": [node for part in self.parts for node in part.nodes],
            "part": [number for number, part in enumerate(self.parts, 1) for _ in part.nodes],
        }
        return Table(columns, self.summary())


@honours_jobs
def deconvolve(
    g: Any,
    components: int | None = None,
    *,
    estimator: EstimatorLike | None = None,
    order: OrderLike = "given",
    relabelings: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
) -> Deconvolution:
    """Split a graph into parts by cutting its most positive edges.

    Parameters
    ----------
    g : Graph, networkx graph or adjacency matrix
        The graph.
    components : int, optional
        Cut one edge at a time and score again, until there are this many parts. By default it cuts
        once: the edges above the widest gap that follows a positive value in the signature.
    estimator : str, Estimator or callable, optional
        The estimator of the complexity C. By default ``"bdm-sliding"``, or under the structural
        order ``"bdm-code-sliding"``.
    order : str or NodeOrder, optional
        How a graph's nodes are numbered, once and for all steps; see `orders`.
    relabelings : int, optional
        How many numberings of a graph to average over. A random `order` draws 32 by default.
        Without an `order`, the numberings are uniformly random.
    seed : int, optional
        The source of every random choice.
    jobs : int, optional
        Parallel workers, or -1 for all cores. The result does not depend on it.

    Returns
    -------
    Deconvolution
        The cuts, and the `parts` that they leave.

    References
    ----------
    Zenil, Kiani, Zea and Tegnér (2019). Causal deconvolution by algorithmic generative models.
    Nature Machine Intelligence 1, 58-66.

    Examples
    --------
    >>> import networkx as nx
    >>> deconvolve(nx.barbell_graph(10, 0)).elements
    [(9, 10)]
    """
    numberings = Numberings.of(order, relabelings, seed)
    graph, deletion, estimator = numberings.resolve(
        as_graph(g, "deconvolve"), "delete-edge", estimator
    )
    if components is not None and check_count("components", components, least=1) > graph.size:
        raise OptionError(
            f"{graph.size:,} nodes cannot make {components:,} components. Ask for fewer."
        )

    def choose(run: Run) -> Integers | None:
        if components is None:
            return None if run.history else _above_gap(run.values(), threshold_of(graph))
        return (
            None
            if _count_parts(run.current) >= components
            else minimum_positions(-run.values())[:1]
        )

    graph, estimator = numberings.fix(graph, estimator, jobs)
    run = start_run(graph, deletion, estimator, jobs, small_steps=components is not None)
    options = {"method": "deconvolve", "components": components, **numberings.options}
    done = take_steps(run, choose, options, None)
    return Deconvolution(*(getattr(done, field.name) for field in fields(done)))


def _count_parts(graph: Object) -> int:
    return int(Graph(graph).components().max(initial=-1)) + 1


def _above_gap(values: Floats, threshold: float) -> Integers | None:
    order = ascending(-values)
    positive = np.count_nonzero(values > threshold + TIE)
    gaps = -np.diff(values[order][: positive + 1])
    if not len(gaps) or gaps.max() <= TIE:
        return None
    return order[: minimum_positions(-gaps)[0] + 1]
