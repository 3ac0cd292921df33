"""Information values along an axis."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

import aidcore as aid
from aid_plot import style
from aidcore.extend import Integers

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_NAMED = 40


def spectrum(s: aid.Spectrum, *, ax: Axes | None = None) -> Axes:
    """Draw the values in element order, with the neutral band and any standard errors.

    Parameters
    ----------
    s : Spectrum
        The values.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that it drew on.
    """
    order = np.arange(len(style.expect(s, aid.Spectrum)))
    return _draw(s, order, style.axes(ax), "Element", first=0)


def signature(s: aid.Spectrum, *, ax: Axes | None = None) -> Axes:
    """Draw the values from largest to smallest, with the neutral band and any standard errors.

    Parameters
    ----------
    s : Spectrum
        The values.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that it drew on.
    """
    return _draw(s, style.expect(s, aid.Spectrum).ranking(), style.axes(ax), "Rank", first=1)


def _draw(s: aid.Spectrum, order: Integers, ax: Axes, along: str, first: int) -> Axes:
    shown = style.thinned(s.values[order])
    _marks(s, order[shown], shown + first, ax)
    if len(s) <= MOST_NAMED:
        style.name_ticks(ax, shown + first, (s.elements[at] for at in order))
        ax.set_xlabel("Element")
    else:
        style.whole_ticks(ax.xaxis)
        ax.set_xlabel(along)
    return ax


def _marks(s: aid.Spectrum, chosen: Integers, places: Integers, ax: Axes) -> None:
    values, classes = s.values[chosen], np.array(s.classes, dtype=object)[chosen]
    is_few, dense = len(values) <= 300, len(values) > style.MOST_VECTOR_MARKS
    ax.axhspan(-s.threshold, s.threshold, color=style.PALE, linewidth=0, zorder=0)
    if s.stderr is not None:
        ends = values - s.stderr[chosen], values + s.stderr[chosen]
        # Many bars would hide the marks, so they go behind them.
        look: dict[str, Any] = {"color": style.INK, "zorder": 3} if is_few else {"color": "#d8d8d8"}
        ax.vlines(places, *ends, linewidth=0.6, rasterized=dense, **look)
    for name, colour in style.COLOURS.items():
        x, y = places[classes == name], values[classes == name]
        size = 8 if len(values) <= MOST_NAMED else 5 if len(x) <= 300 else 2.5
        ax.plot(x, y, style.MARKERS[name], color=colour, ms=size, mew=0, rasterized=dense, zorder=2)
    ax.margins(y=0.1)  # which keeps the top marks apart from the legend's
    above: dict[str, Any] = {"loc": "lower right", "bbox_to_anchor": (1, 0.98), "ncols": 3}
    tight: dict[str, Any] = {"columnspacing": 0.5, "handletextpad": 0.1, "fontsize": "small"}
    ax.legend(handles=style.class_handles(), frameon=False, **above, **tight)
    errors = "" if s.stderr is None else ", ± standard error"
    title = style.text(f"{s.perturbation} under {s.estimator}{errors}", 70)
    ax.set_title(title, size="medium", loc="left", pad=22)
    ax.set_ylabel(style.VALUE_LABEL)


def against_degree(s: aid.Spectrum, *, ax: Axes) -> None:
    """The values of nodes over their degrees."""
    _marks(s, np.arange(len(s)), np.asarray(s.degrees), style.axes(ax))
    style.whole_ticks(ax.xaxis)
    ax.set_xlabel("Degree")
