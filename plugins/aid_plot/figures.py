"""The usual figure of each kind of result: for a notebook, for given axes, or for a file."""

from __future__ import annotations

import io
import os
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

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
    surrogates,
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
    aid.SurrogateTest: surrogates.surrogate_test,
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
    return side_by_side(*_panels(result), size=_panel_size(result))


def plot(result: Result, ax: Any = None, **options: Any) -> Any:
    """Serve `Result.plot`. A new figure is pyplot's, so that a notebook or a window shows it."""
    panels = _panels(result, **options)
    if ax is None:
        from matplotlib import pyplot

        width, height = _panel_size(result)
        made = pyplot.figure(figsize=(width * len(panels), height), layout="constrained")
        ax = made.subplots(1, len(panels))
    if len(panels) == 1 or not isinstance(ax, Sequence | np.ndarray):
        return panels[0](ax=ax)
    if len(ax) != len(panels):
        raise aid.OptionError(f"This figure has {len(panels)} panels. Pass as many axes, or one.")
    for draw, each in zip(panels, ax, strict=True):
        draw(ax=each)
    return ax


def _panels(result: Result, **options: Any) -> list[Callable[..., Any]]:
    """A function for each panel of the result's figure, the main one first."""
    main = next((draw for kind, draw in _DRAWINGS.items() if isinstance(result, kind)), None)
    if main is None:
        raise aid.UnsupportedError(
            f"No plugin draws a {type(result).__name__}. Plot its columns() yourself."
        )
    if isinstance(result, aid.Spectrum) and objects.can_draw(result):
        return [partial(main, result), partial(objects.elements, result, **options)]
    if isinstance(result, aid.Audit):
        return [partial(main, result, **options), partial(audits.ordered_matrix, result, **options)]
    return [partial(main, result, **options)]


def _panel_size(result: Result) -> tuple[float, float]:
    if isinstance(result, aid.Reconstruction):  # two diagrams share its one panel
        return 2 * PANEL[0], PANEL[1]
    return (7.0, 5.4) if isinstance(result, aid.Audit) else PANEL  # an audit has many names


def side_by_side(*drawings: Callable[..., Any], size: tuple[float, float] = PANEL) -> Figure:
    """A figure with a panel for each function, which takes its axes as `ax`. It avoids pyplot."""
    from matplotlib.figure import Figure

    made = Figure((size[0] * len(drawings), size[1]), layout="constrained")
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
