"""The analyses of a report, scaled so that a large object still takes under a minute or so."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

import aidcore as aid
from aidcore.extend import (
    EstimatorLike,
    Floats,
    OrderLike,
    PerturbationLike,
    as_estimator,
    as_graph,
    estimator_for,
    resolve,
    spearman,
)

MOST_RELABELINGS = 64
FEWEST_RELABELINGS = 4
RELABELED_ENTRIES = 4e6
"""About how many elements and edges the numberings may visit in all."""
AUDITED_ENTRIES = 8e6
"""Likewise for the numberings of the audit."""
DENSE_CELLS = 2**23
"""The largest object for a baseline that has no quick tracker."""
SLOWLY_TRACKED_EDITS = 2**22
"""Edits times their cost, for a baseline whose tracker is slower than BDM's."""
RECOMPUTED_CELLS = 2**22
"""Elements times cells, for a baseline's spectrum by recomputation."""


@dataclass(frozen=True)
class Baseline:
    estimator: str
    bits: float | None = None
    values: Floats | None = None
    """Its information values, in the object's own order."""
    note: str = ""

    def correlation(self, other: aid.Spectrum) -> float | None:
        return None if self.values is None else spearman(self.values, other.values)


@dataclass(frozen=True)
class Survey:
    spectrum: aid.Spectrum
    as_given: aid.Spectrum
    """The same in the object's own order, without any averaging."""
    baselines: list[Baseline]
    audit: aid.Audit | None
    """For a graph that has edges."""


def survey(
    x: Any,
    perturbation: PerturbationLike | None,
    estimator: EstimatorLike | None,
    order: OrderLike,
    relabelings: int | None,
    seed: int,
    jobs: int | None,
) -> Survey:
    if order != "given":
        x = as_graph(x, "A node order")
    obj, perturbation, estimator = resolve(x, perturbation, estimator_for(order, estimator))
    found = as_given = aid.spectrum(obj, perturbation, estimator, jobs=jobs)
    if relabelings is None and order == "given":
        relabelings = _affordable_relabelings(as_given)
    if relabelings or order != "given":
        numbering: dict[str, Any] = {
            "order": order,
            "relabelings": relabelings or None,
            "seed": seed,
        }
        found = aid.spectrum(obj, perturbation, estimator, **numbering, jobs=jobs)
    baselines = [_baseline(name, as_given, jobs) for name in aid.estimators()]
    return Survey(found, as_given, baselines, _audit(obj, seed, jobs))


def _audit(obj: aid.Object, seed: int, jobs: int | None) -> aid.Audit | None:
    if not isinstance(obj, aid.Graph) or not (entries := len(obj.entries()[0])):
        return None
    affordable = max(int(AUDITED_ENTRIES // (entries + obj.size)), FEWEST_RELABELINGS)
    relabelings = affordable if affordable < MOST_RELABELINGS // 2 else None
    return aid.audit(obj, relabelings=relabelings, seed=seed, jobs=jobs)


def _affordable_relabelings(single: aid.Spectrum) -> int:
    graph = single.object
    if (
        not isinstance(graph, aid.Graph)
        or not len(single)
        or "relabel" in single.estimator.invariances
    ):
        return 0
    work = len(single) + len(graph.entries()[0])
    if single.estimator.tracker(graph) is None:
        work *= len(single)
    return int(np.clip(RELABELED_ENTRIES // work, FEWEST_RELABELINGS, MOST_RELABELINGS))


def _tracks_quickly(estimator: aid.Estimator, single: aid.Spectrum) -> bool:
    obj = single.object
    cells = math.prod(obj.shape)
    edits = len(single) + (2 * len(obj.entries()[0]) if isinstance(obj, aid.Graph) else cells)
    is_large = edits * estimator.tracker_cost > SLOWLY_TRACKED_EDITS or cells > DENSE_CELLS
    if (estimator.tracker_cost > 1 and is_large) or not isinstance(obj, estimator.kinds):
        return False
    return estimator.tracker(obj) is not None


def _baseline(name: str, single: aid.Spectrum, jobs: int | None) -> Baseline:
    obj, cells = single.object, math.prod(single.object.shape)
    try:
        estimator = as_estimator(name)
        is_quick = _tracks_quickly(estimator, single)
        if not is_quick and cells > DENSE_CELLS:
            return Baseline(name, note="Left out at this size; aid compare computes it.")
        bits = aid.complexity(obj, estimator)
        if not is_quick and len(single) * max(cells, 2**12) > RECOMPUTED_CELLS:
            return Baseline(name, bits, note="For its values, use aid compare --spectra.")
        values = aid.spectrum(obj, single.perturbation, estimator, jobs=jobs).values
    except aid.AidError as error:
        return Baseline(name, note=str(error))
    return Baseline(
        name, bits, values, "All its values are equal." * (spearman(values, values) is None)
    )
