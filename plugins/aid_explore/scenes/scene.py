"""All that a page shows of one object under one choice of settings."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

import aidcore as aid
from aid_explore.model.settings import Settings
from aid_explore.scenes.grids import grid_picture, string_picture
from aid_explore.scenes.naming import spelled
from aid_explore.scenes.networks import Adjacency, Network, Sheet
from aid_explore.scenes.picture import Picture
from aid_explore.scenes.places import Places
from aid_explore.scenes.values import Rows, Valued, rows_at, valued
from aidcore.extend import Floats, Integers, as_perturbation, spearman

LISTED_EXTREMES = 500
"""How many elements from each end of the signature are listed even if they are not drawn."""
AUDITED = 10


@dataclass(frozen=True)
class View:
    """How a graph is shown."""

    matrix: bool = False
    audit: tuple[str, ...] = ()
    """Which of the audit's tables to draw from: "edges", "missing" or both."""


@dataclass(frozen=True, eq=False)
class Finding:
    """A pair of nodes near the top of one of the audit's tables."""

    table: str
    name: str
    value: float
    shape: Floats


@dataclass(frozen=True, eq=False)
class Scene:
    picture: Picture
    rows: Rows
    """The picture's marks in their order, and then the other extremes and curves' points."""
    count: int
    """How many elements the whole object has."""
    baselines: list[float]
    """C under each estimator."""
    threshold: float
    curves: list[Integers]
    """For each estimator, the rows that trace its whole signature."""
    findings: list[Finding]
    notes: list[str]


def scene_of(obj: aid.Object, places: Places, settings: Settings, view: View) -> Scene:
    found = valued(obj, settings)
    first, perturbation = found[0], as_perturbation(settings.perturbation)
    picture, findings, audit_notes = Picture(), list[Finding](), list[str]()
    if isinstance(obj, aid.Graph):
        sheet = _sheet(obj, places, settings, view)
        picture = sheet.picture(perturbation.elements(obj), first)
        if view.audit:
            findings, audit_notes = _findings(obj, sheet, view.audit, settings.seed)
    elif isinstance(obj, aid.String):
        picture = string_picture(obj, perturbation)
    elif isinstance(obj, aid.Matrix | aid.SpaceTime):
        picture = grid_picture(obj, perturbation)
    curves = [each.curve() for each in found]
    others = np.concatenate([*curves, *(each.extremes(LISTED_EXTREMES) for each in found)])
    listed = np.concatenate([picture.positions, np.setdiff1d(others, picture.positions)])
    by_position = np.argsort(listed)
    notes = [*picture.notes, *audit_notes, *_notes(obj, settings, found)]
    if len(listed) and not len(picture.positions):
        notes.insert(0, "These elements are not in the drawing. Select them in the table.")
    return Scene(
        picture,
        rows_at(obj, settings, listed),
        len(first.spectrum),
        [each.spectrum.baseline for each in found],
        first.spectrum.threshold,
        [by_position[np.searchsorted(listed, curve, sorter=by_position)] for curve in curves],
        findings,
        notes,
    )


def _sheet(graph: aid.Graph, places: Places, settings: Settings, view: View) -> Sheet:
    if not view.matrix:
        return Network(graph, places)
    if settings.ordering:
        graph = aid.reorder(graph, estimator=settings.estimator, **settings.ordering)
    return Adjacency(graph)


def _notes(obj: aid.Object, settings: Settings, found: list[Valued]) -> list[str]:
    notes, first = [], found[0].spectrum
    if not len(first):
        return [f"Nothing is left for {settings.perturbation}. Undo, or take another perturbation."]
    if len(found) > 1:
        correlation = spearman(first.values, found[1].spectrum.values)
        notes.append(
            "The estimators have no rank correlation, as one gives all elements one value."
            if correlation is None
            else f"The two estimators' values have a rank correlation of {correlation:.2f}."
        )
    if not isinstance(obj, aid.Graph) or "relabel" in first.estimator.invariances:
        return notes
    if count := first.options.get("relabelings"):
        notes.append(
            f"C and the values are means over {count} {settings.order} orders. These are drawn "
            "anew after a step, so it changes C only by about the element's value."
        )
    elif settings.order == "given":
        notes.append("These values depend on the order in which the nodes came.")
    return notes


@lru_cache(maxsize=2)
def _audit(graph: aid.Graph, seed: int) -> aid.Audit:
    return aid.audit(graph, seed=seed)


def _findings(
    graph: aid.Graph, sheet: Sheet, tables: tuple[str, ...], seed: int
) -> tuple[list[Finding], list[str]]:
    """The audit's top pairs that lie in the drawing, and a note on those that do not."""
    findings, hidden, pairs = [], 0, as_perturbation("delete-edge")
    for table in tables:
        columns = getattr(_audit(graph, seed), table).columns()
        tops = (columns[heading][:AUDITED] for heading in ("source", "target", "value"))
        for source, target, value in zip(*tops, strict=True):
            ends = sheet.locate([source, target])
            if ends.min() < 0:
                hidden += 1
                continue
            name = spelled(graph, pairs, (source, target))
            findings.append(Finding(table, name, value, sheet.pair_shapes(ends[:1], ends[1:])[0]))
    outside = f", of which {hidden} lie outside the drawing" if hidden else ""
    return findings, [f"The audit's top {AUDITED} of each kind are marked with diamonds{outside}."]
