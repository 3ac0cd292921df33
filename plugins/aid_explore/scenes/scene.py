"""All that a page shows of one object under one choice of settings."""

from dataclasses import dataclass, replace

import numpy as np

import aidcore as aid
from aid_explore.model.settings import AUDIT_ORDER, Settings
from aid_explore.scenes.findings import Finding, audit_findings
from aid_explore.scenes.grids import grid_picture, string_picture
from aid_explore.scenes.networks import MOST_ALL_NAMED, Adjacency, GraphDrawer, Network
from aid_explore.scenes.picture import Picture
from aid_explore.scenes.places import Places
from aid_explore.scenes.values import RankedSpectrum, Rows, ranked_spectra, rows_at
from aidcore.extend import Integers, as_perturbation, estimator_for, spearman

LISTED_EXTREMES = 500
"""How many elements from each end of the signature are listed even if they are not drawn."""
MOST_PAIRED_LABELS = 20
"""Two drawings side by side have room for only this many row labels."""


@dataclass(frozen=True)
class View:
    """How a graph is shown."""

    matrix: bool = False
    audit: tuple[str, ...] = ()
    """Which of the audit's tables to draw from: "edges", "missing" and "nodes"."""


@dataclass(frozen=True, eq=False)
class Scene:
    """The drawing, the values and the notes, as plain data that a process can send."""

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
    audit_note: str
    notes: list[str]


def scene_of(obj: aid.Object, places: Places, settings: Settings, view: View) -> Scene:
    found = ranked_spectra(obj, settings)
    first, perturbation = found[0], as_perturbation(settings.perturbation)
    picture, findings, audit_note = Picture(), list[Finding](), ""
    if isinstance(obj, aid.Graph):
        drawer = _drawer(obj, places, settings, view)
        picture = drawer.picture(perturbation.elements(obj), first)
        if view.audit:
            findings, audit_note = audit_findings(drawer, view.audit, settings.seed)
            if picture.nodes > MOST_ALL_NAMED:  # a hub's name could be taken for a finding's
                picture = replace(picture, names=())
    elif isinstance(obj, aid.String):
        picture = string_picture(obj, perturbation)
    elif isinstance(obj, aid.Matrix | aid.SpaceTime):
        picture = grid_picture(obj, perturbation)
    if not isinstance(obj, aid.String):  # whose labels are the positions at which its lines start
        picture = _with_fitting_labels(picture, is_paired=len(found) > 1)
    curves = [each.curve() for each in found]
    others = np.concatenate([*curves, *(each.extremes(LISTED_EXTREMES) for each in found)])
    listed = np.concatenate([picture.positions, np.setdiff1d(others, picture.positions)])
    by_position = np.argsort(listed)
    notes = [*picture.notes, *_notes(obj, settings, found)]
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
        audit_note,
        notes,
    )


def _drawer(graph: aid.Graph, places: Places, settings: Settings, view: View) -> GraphDrawer:
    if not view.matrix:
        return Network(graph, places)
    if settings.ordering:
        graph = aid.reorder(graph, estimator=settings.estimator, **settings.ordering)
    return Adjacency(graph)


def _notes(obj: aid.Object, settings: Settings, found: list[RankedSpectrum]) -> list[str]:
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
    if isinstance(obj, aid.Graph):
        notes += _order_notes(first, settings)
    return notes


def _order_notes(spectrum: aid.Spectrum, settings: Settings) -> list[str]:
    """Which estimator and node order a graph's values use, and whether they are the audit's."""
    audits = estimator_for(AUDIT_ORDER, None).name
    is_audits = (settings.estimator, settings.order) == (audits, AUDIT_ORDER)
    relation = "as the audit does" if is_audits else f"unlike the audit ({audits}, {AUDIT_ORDER})"
    notes = [f"The values use {settings.estimator} and the {settings.order} order, {relation}."]
    if "relabel" in spectrum.estimator.invariances:
        return notes
    if count := spectrum.options.get("relabelings"):
        notes.append(
            f"They are means over {count} numberings of the nodes, drawn anew after each step. "
            "So a step changes C only roughly by the element's value."
        )
    elif settings.order == "given":
        notes.append("They depend on the order in which the nodes came.")
    return notes


def _with_fitting_labels(picture: Picture, is_paired: bool) -> Picture:
    """Keep the row labels that there is room for, and say so if some rows have none."""
    labels = picture.row_labels
    if is_paired and len(labels) > MOST_PAIRED_LABELS:
        labels = labels[::2]
    step = round(labels[0][1] - labels[1][1]) if len(labels) > 1 else 1
    notes = (
        [f"Only one row in {step} is named; point at a colour for its name."] if step > 1 else []
    )
    return replace(picture, row_labels=labels, notes=[*picture.notes, *notes])
