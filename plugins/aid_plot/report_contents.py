"""The analyses that a report shows, scaled so that a large object takes about a minute."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

import aidcore as aid
from aid_plot.baselines import Baseline, baselines
from aidcore.extend import (
    EstimatorLike,
    OrderLike,
    PerturbationLike,
    Runs,
    as_graph,
    estimator_for,
    notice,
    resolve,
)

AUDIT_ORDER = "structural"
FEWEST_RELABELINGS, USUAL_RELABELINGS, MOST_RELABELINGS = 4, 32, 64
RANDOM_BUDGET = 4e6
"""About how many elements and edges the random numberings may visit in all."""
STRUCTURAL_BUDGET = 8e6
"""The same for the structural numberings, of the spectrum and of the audit each."""


@dataclass(frozen=True)
class Request:
    """The options of `aid_plot.report`."""

    perturbation: PerturbationLike | None
    estimator: EstimatorLike | None
    order: OrderLike | None
    relabelings: int | None
    seed: int
    jobs: int | None


@dataclass(frozen=True)
class ReportContents:
    """Every result on the page."""

    spectrum: aid.Spectrum
    as_given: aid.Spectrum
    """The same in the object's own order, without any averaging."""
    baselines: list[Baseline]
    audit: aid.Audit | None
    """For a graph that has edges."""
    explanation: aid.Explanation | None
    """For any other object that has cells."""


def report_contents(x: Any, request: Request, runs: Runs | None = None) -> ReportContents:
    """Analyse `x`. `runs` has the same cells with their variables' names, if those are known."""
    if request.order not in (None, "given"):
        x = as_graph(x, "A node order")
    estimator = estimator_for(request.order or "given", request.estimator)
    explanation = None
    if _is_runs(x):
        explanation = aid.explain(x, jobs=request.jobs)
        x = explanation.data
    obj, perturbation, estimator = resolve(x, request.perturbation, estimator)
    order = request.order or _default_order(obj, estimator, request)
    estimator = estimator_for(order, request.estimator)
    found = as_given = aid.spectrum(obj, perturbation, estimator, jobs=request.jobs)
    relabelings = request.relabelings
    if relabelings is None and (request.order is None or order == "given"):
        relabelings = _affordable_relabelings(as_given, order)
    if relabelings or order != "given":
        numbering: dict[str, Any] = {"order": order, "relabelings": relabelings or None}
        found = aid.spectrum(
            obj, perturbation, estimator, **numbering, seed=request.seed, jobs=request.jobs
        )
    if not isinstance(obj, aid.Graph):
        explanation = explanation or _explanation(obj if runs is None else runs, request.jobs)
    audit = _audit(obj, request)
    return ReportContents(found, as_given, baselines(as_given, request.jobs), audit, explanation)


def _is_runs(x: Any) -> bool:
    """Whether `x` is data that only `aidcore.explain` knows how to arrange."""
    return isinstance(x, Runs) or hasattr(x, "ngroups")  # the latter is a pandas groupby


def _default_order(obj: aid.Object, estimator: aid.Estimator, request: Request) -> str:
    """The audit's order for a network. `relabelings` alone means random orders, as everywhere."""
    needs_order = isinstance(obj, aid.Graph) and "relabel" not in estimator.invariances
    return AUDIT_ORDER if needs_order and request.relabelings is None else "given"


def _affordable_relabelings(single: aid.Spectrum, order: OrderLike) -> int:
    graph, estimator = single.object, single.estimator
    if not isinstance(graph, aid.Graph) or not len(single) or "relabel" in estimator.invariances:
        return 0
    work = len(single) + len(graph.entries()[0])
    if estimator.tracker(graph) is None:
        work *= len(single)
    if order == AUDIT_ORDER:
        return int(np.clip(STRUCTURAL_BUDGET // work, FEWEST_RELABELINGS, USUAL_RELABELINGS))
    return int(np.clip(RANDOM_BUDGET // work, FEWEST_RELABELINGS, MOST_RELABELINGS))


def _audit(obj: aid.Object, request: Request) -> aid.Audit | None:
    if not isinstance(obj, aid.Graph) or not (entries := len(obj.entries()[0])):
        return None
    affordable = max(int(STRUCTURAL_BUDGET // (entries + obj.size)), FEWEST_RELABELINGS)
    relabelings = affordable if affordable < USUAL_RELABELINGS else None
    return aid.audit(obj, relabelings=relabelings, seed=request.seed, jobs=request.jobs)


def _explanation(data: aid.Object | Runs, jobs: int | None) -> aid.Explanation | None:
    try:
        return aid.explain(data, jobs=jobs)
    except aid.AidError as error:  # the rest of the page still holds
        notice(f"The report shows no mechanism. {error}")
        return None
