"""One self-contained HTML page on an object."""

from __future__ import annotations

import base64
import os
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import aidcore as aid
from aid_plot import audits, objects, spectra, style
from aid_plot.figures import figure, rendered, side_by_side
from aid_plot.report_contents import ReportContents, Request, report_contents
from aidcore.extend import (
    EstimatorLike,
    OrderLike,
    PerturbationLike,
    atomic_write,
    printable,
    spearman,
)

MOST_ROWS = 100_000
MOST_RULES = 100
_LIBRARIES = ("numpy", "scipy", "networkx", "matplotlib", "zstandard")


def report(
    x: Any,
    path: str | os.PathLike[str],
    *,
    title: str = "Information values",
    perturbation: PerturbationLike | None = None,
    estimator: EstimatorLike | None = None,
    order: OrderLike | None = None,
    relabelings: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
) -> None:
    """Write one HTML page on an object, which works offline.

    A network's page opens with its `aidcore.audit`, and any other with the rule that
    `aidcore.explain` finds. Then come the spectrum with its figures and its reliability, and every
    installed estimator as a baseline.

    Parameters
    ----------
    x : object
        A string, matrix, graph or evolution, wrapped or not; or several frames or runs.
    path : str or path
        The file to write.
    title : str, optional
        The page's heading.
    perturbation : str or Perturbation, optional
        What the spectrum changes; by default the object's own.
    estimator : str, Estimator or callable, optional
        The estimator of the spectrum. For a graph it is by default the audit's.
    order : str or NodeOrder, optional
        How a graph's nodes are numbered for the spectrum; by default ``"structural"``, as in the
        audit.
    relabelings : int, optional
        How many numberings the spectrum averages over; by default fewer for a larger graph. Without
        `order` they are random ones, and 0 keeps the graph's own order.
    seed : int, optional
        The source of every random choice.
    jobs : int, optional
        Parallel workers, or -1 for all cores.
    """
    request = Request(perturbation, estimator, order, relabelings, seed, jobs)
    html = page(report_contents(x, request), title, seed)
    with atomic_write(path) as stream:
        stream.write(html.encode())


def page(found: ReportContents, title: str, seed: int, command: str | None = None) -> str:
    """The HTML of a report. `command` is the one that would repeat it."""
    import platform
    from importlib.metadata import version

    from jinja2 import Environment, PackageLoader, StrictUndefined

    environment = Environment(
        loader=PackageLoader("aid_plot"), autoescape=True, undefined=StrictUndefined
    )
    environment.filters |= {"number": _number, "printable": printable}
    s, explanation = found.spectrum, found.explanation
    has_rule = explanation is not None and explanation.mechanism is not None
    return environment.get_template("report.html").render(
        title=title,
        command=command,
        seed=seed,
        s=s,
        is_graph=isinstance(s.object, aid.Graph),
        is_stack=isinstance(s.object, aid.Stack),
        audit=found.audit,
        audit_figures=_audit_figures(found.audit) if found.audit else {},
        audit_colours=style.AUDIT_COLOURS,
        explanation=explanation,
        explanation_figure=_encoded(figure(explanation)) if explanation and has_rule else None,
        most_rules=MOST_RULES,
        size=_size(s.object),
        as_given=found.as_given,
        agreement=spearman(s.values, found.as_given.values),
        stable=_stable_share(s),
        indices=aid.reprogrammability(s),
        counts={name: s.classes.count(name) for name in reversed(style.COLOURS)},
        baselines=found.baselines,
        figures=_figures(s),
        table=_table(s),
        versions={"aidcore": aid.__version__, "Python": platform.python_version()}
        | {name: version(name) for name in _LIBRARIES},
    )


def _number(value: float | None, places: int = 2) -> str:
    return "n/a" if value is None else f"{value:z,.{places}f}"


def _size(obj: aid.Object) -> str:
    if isinstance(obj, aid.Graph):
        kind = "Directed" if obj.directed else "Undirected"
        edges = f"{len(obj.edges()[0]):,} edges"
        if obj.sides is None:
            return f"{kind} graph of {obj.size:,} nodes and {edges}"
        first, second = np.bincount(obj.sides, minlength=2)
        return f"{kind} two-mode graph of {first:,} and {second:,} nodes, with {edges}"
    if isinstance(obj, aid.Stack):
        return f"{len(obj.members):,} runs or frames, with {obj.cells().size:,} cells in all"
    sides = " by ".join(f"{side:,}" for side in obj.shape)
    kind = "Evolution" if isinstance(obj, aid.SpaceTime) else type(obj).__name__
    return f"{kind} of {sides} cells, over {len(obj.alphabet):,} symbols"


def _stable_share(s: aid.Spectrum) -> float | None:
    """The share of elements that fall in one class in at least nine of ten numberings."""
    if s.class_shares is None or not len(s):
        return None
    return float((np.max(list(s.class_shares.values()), axis=0) >= 0.9).mean())


def _figures(s: aid.Spectrum) -> dict[str, str]:
    """PNG images in base 64, by their captions."""
    drawings: dict[str, Callable[..., Any]] = {
        "The values from largest to smallest. The grey band is neutral.": spectra.signature
    }
    if objects.can_draw(s):
        drawings["The elements, coloured by their value."] = objects.elements
    drawings["The values in the order of the elements."] = spectra.spectrum
    if s.degrees is not None:
        drawings["The values against the degree, which is a node's number of edges."] = (
            spectra.against_degree
        )
    return {caption: _encoded(side_by_side(partial(draw, s))) for caption, draw in drawings.items()}


def _audit_figures(found: aid.Audit) -> dict[str, str]:
    """An image for each panel, so that a narrow page can put one below the other."""
    drawings: dict[str, Callable[..., Any]] = {
        "The first five findings of each kind.": audits.audit,
        "The adjacency matrix has a dot for each edge.": audits.ordered_matrix,
    }
    return {
        caption: _encoded(side_by_side(partial(draw, found), size=(6.0, 5.4)))
        for caption, draw in drawings.items()
    }


def _encoded(made: Any) -> str:
    return base64.b64encode(rendered(made, "png")).decode()


def _table(s: aid.Spectrum) -> dict[str, Any]:
    """The elements by rank, as columns for the page's script. Of too many, the extremes."""
    order = s.ranking()
    if len(order) > MOST_ROWS:
        order = np.concatenate([order[: MOST_ROWS // 2], order[-MOST_ROWS // 2 :]])
    columns = []
    for name, values in s.columns().items():
        if isinstance(values, np.ndarray):
            places = 0 if values.dtype.kind == "i" else 2
            cells = values[order].round(4).tolist()
            columns.append({"name": name.replace("_", " "), "places": places, "cells": cells})
        else:
            columns.append({"name": name, "cells": [printable(str(values[at])) for at in order]})
    return {"columns": columns, "rows": len(order)}
