"""Information values under each of a graph's numberings, and how they vary."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from aidcore.estimation.calling import tracker_of
from aidcore.estimation.classes import CLASSES, classify, threshold_of
from aidcore.estimation.estimator import Estimator
from aidcore.estimation.perturbed import information_values
from aidcore.objects import Graph
from aidcore.ordering.choosing import Numberings
from aidcore.ordering.renumbering import Renumbered
from aidcore.perturbations import Perturbation
from aidcore.runtime.parallel import run_parallel
from aidcore.runtime.progress import progress, progress_task
from aidcore.support.arrays import Floats, Integers, frozen
from aidcore.support.statistics import spearman

Valued = tuple[float, Floats]
"""A graph's complexity and its elements' information values, under one numbering."""


def under_each_numbering(
    graph: Graph,
    perturbation: Perturbation,
    estimator: Estimator,
    numberings: Numberings,
    jobs: int | None,
) -> Iterator[Valued]:
    """The values under each numbering in turn, always in the graph's own order of elements."""
    if "relabel" in estimator.invariances:
        valued = information_values(graph, perturbation, estimator, jobs)
        yield from [valued] * (numberings.count or 1)
        return
    drawn = numberings.draw(graph, estimator)
    if numberings.count is None:
        yield information_values(
            graph, perturbation, Renumbered(estimator, graph, list(drawn), jobs), jobs
        )
        return
    # A tracker may release the GIL; recomputation needs processes.
    threads = tracker_of(estimator, graph) is not None
    tasks = ((graph, perturbation, estimator, numbering) for numbering in drawn)
    with progress_task("numberings", numberings.count) as advance:
        for valued in run_parallel(_valued_quietly, tasks, jobs=jobs, threads=threads):
            advance(1)
            yield valued


def _valued_quietly(
    graph: Graph, perturbation: Perturbation, estimator: Estimator, numbering: Integers
) -> Valued:
    with progress(False):
        return information_values(
            graph, perturbation, Renumbered(estimator, graph, [numbering], 1), 1
        )


@dataclass(frozen=True, eq=False)
class Spread:
    """How information values vary over the numberings."""

    stderr: Floats
    shares: dict[str, Floats]
    reliability: float | None


class Average:
    """Running means and variances, by Welford's method (Technometrics 4, 419-420, 1962).

    Their rounding depends on the order of the calls to `add`, which no number of jobs changes.
    """

    def __init__(self, graph: Graph, elements: int) -> None:
        self._threshold, self._count = threshold_of(graph), 0
        self.baseline, self.values = 0.0, np.zeros(elements)
        self._squares, self._halves = np.zeros(elements), np.zeros((2, elements))
        self._tallies = np.zeros((len(CLASSES), elements), dtype=np.int32)

    def add(self, baseline: float, values: Floats) -> None:
        self._halves[self._count % 2] += values
        self._count += 1
        self.baseline += (baseline - self.baseline) / self._count
        deviation = values - self.values
        self.values += deviation / self._count
        self._squares += deviation * (values - self.values)
        self._tallies += classify(values, self._threshold) == np.arange(len(CLASSES))[:, None]

    def spread(self) -> Spread | None:
        """None after a single numbering."""
        if self._count < 2:
            return None
        stderr = np.sqrt(np.maximum(self._squares, 0) / (self._count - 1) / self._count)
        shares = dict(zip(CLASSES, frozen(self._tallies / self._count), strict=True))
        return Spread(frozen(stderr), shares, spearman(*self._halves))
