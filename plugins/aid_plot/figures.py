"""The usual figure of each kind of result, made without pyplot and so without a display."""

from __future__ import annotations

import io
import os
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import aidcore as aid
from aid_bio import Enrichment, Landscape, TimeCourse
from aid_plot import (
    audits,
    automata,
    biology,
    comparisons,
    explanations,
    objects,
    profiles,
    spectra,
    trajectories,
)
from aidcore.extend import IMAGE_SUFFIXES, Result, atomic_write, check_choice

if TYPE_CHECKING:
    from matplotlib.figure import Figure

DOTS_PER_INCH = 150
PANEL = (6.0, 4.5)

_DRAWINGS: dict[type[Result], Callable[..., Any]] = {
    aid.Audit: audits.audit,
    aid.Spectrum: spectra.signature,
    aid.Profile: profiles.profile,
    aid.Trajectory: trajectories.trajectory,
    aid.Reconstruction: automata.reconstruction,
    aid.Explanation: explanations.explanation,
    aid.Comparison: comparisons.comparison,
    Landscape: biology.landscape,
    TimeCourse: biology.time_course,
    Enrichment: biology.enrichment,
}


def figure(result: Result) -> Figure:
    """Make the usual figure of a result. A spectrum gets its signature beside its object.

    Parameters
    ----------
    result : Result
        What an analysis returned.

    Returns
    -------
    matplotlib.figure.Figure
        A new figure, which needs no display.
    """
    drawings = [draw for kind, draw in _DRAWINGS.items() if isinstance(result, kind)]
    if not drawings:
        raise aid.UnsupportedError(
            f"No plugin draws a {type(result).__name__}. Plot its columns() yourself."
        )
    if isinstance(result, aid.Spectrum) and objects.can_draw(result):
        drawings.append(objects.elements)
    if isinstance(result, aid.Audit):
        drawings.append(audits.ordered_matrix)
    made = side_by_side(*(partial(draw, result) for draw in drawings))
    if isinstance(result, aid.Reconstruction):  # two diagrams share its one panel
        made.set_figwidth(2 * PANEL[0])
    return made


def side_by_side(*drawings: Callable[..., Any]) -> Figure:
    """A figure with a panel for each function, which takes its axes as `ax`."""
    from matplotlib.figure import Figure

    made = Figure((PANEL[0] * len(drawings), PANEL[1]), layout="constrained")
    for draw, ax in zip(drawings, made.subplots(1, len(drawings), squeeze=False)[0], strict=True):
        draw(ax=ax)
    return made


def rendered(made: Figure, format: str) -> bytes:
    stream = io.BytesIO()
    with warnings.catch_warnings():
        # A name in a script that the font lacks would warn once for every character.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        made.savefig(stream, format=format, dpi=DOTS_PER_INCH, bbox_inches="tight")
    return stream.getvalue()


def save(result: Result, path: str | os.PathLike[str]) -> None:
    """Write the `figure` of a result to a file.

    Parameters
    ----------
    result : Result
        What an analysis returned.
    path : str or path
        Its suffix names the format: PNG, SVG, PDF, EPS or JPEG.
    """
    suffix = check_choice("image type", Path(path).suffix.lower(), IMAGE_SUFFIXES)
    image = rendered(figure(result), suffix[1:])
    with atomic_write(path) as stream:
        stream.write(image)
