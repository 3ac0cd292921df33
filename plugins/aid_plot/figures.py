"""The usual figure of each kind of result: for a notebook, for given axes, or for a file."""

from __future__ import annotations

import inspect
import io
import os
from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

import aidcore as aid
from aid_bio import Enrichment, Landscape, TimeCourse
from aid_boolean import Reprogramming
from aid_plot import (
    audits,
    automata,
    biology,
    causal_links,
    comparisons,
    explanations,
    holds,
    objects,
    profiles,
    spectra,
    style,
    surrogates,
    trajectories,
)
from aidcore.extend import IMAGE_SUFFIXES, Result, atomic_write, check_choice

if TYPE_CHECKING:
    from matplotlib.figure import Figure

DOTS_PER_INCH = 150
PANEL = (6.0, 4.5)

# The panels of each figure, the main one first.
_PANELS: dict[type[Result], list[Callable[..., Any]]] = {
    aid.Audit: [audits.audit, audits.ordered_matrix],
    aid.Causes: [causal_links.causes],
    aid.Comparison: [comparisons.comparison],
    aid.Explanation: [explanations.explanation],
    aid.Profile: [profiles.profile],
    aid.Reconstruction: [automata.reconstruction],
    aid.Spectrum: [spectra.signature, objects.elements],
    aid.SurrogateTest: [surrogates.surrogate_test],
    aid.Trajectory: [trajectories.trajectory],
    Enrichment: [biology.enrichment],
    Landscape: [biology.landscape],
    Reprogramming: [holds.reprogramming, holds.wiring],
    TimeCourse: [biology.time_course],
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
    """A function of `ax` for each panel of the result's figure, with the options that it takes."""
    drawings = next((it for kind, it in _PANELS.items() if isinstance(result, kind)), None)
    if drawings is None:
        raise aid.UnsupportedError(
            f"No plugin draws a {type(result).__name__}. Plot its columns() yourself."
        )
    if isinstance(result, aid.Spectrum) and not objects.can_draw(result):
        drawings = drawings[:1]
    taken = [list(inspect.signature(draw).parameters)[1:] for draw in drawings]
    for name in options:
        check_choice("option of this figure", name, list(dict.fromkeys(chain(*taken))))
    return [
        partial(draw, result, **{name: options[name] for name in names if name in options})
        for draw, names in zip(drawings, taken, strict=True)
    ]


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
    with style.no_font_warnings():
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
