"""Complexity along a series."""

from __future__ import annotations

import datetime
import re
from collections.abc import Sequence
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np

import aidcore as aid
from aid_plot import style
from aidcore.extend import Array

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_MARKED = 60
MOST_TICKS = 6

_ISO_DATE = re.compile(r"\d{4}-\d\d(-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)?)?)?")


def profile(p: aid.Profile, *, ax: Axes | None = None) -> Axes:
    """Draw the complexity of each window over the window's middle.

    Parameters
    ----------
    p : aidcore.Profile
        The profile. The labels of its object, such as dates, go on the axis.
    ax : matplotlib.axes.Axes, optional
        Where to draw. Draw several profiles on one to compare them.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.
    """
    shown, ax = style.thinned(style.expect(p, aid.Profile).values), style.axes(ax)
    labels = p.object.labels()
    middles = p.starts[shown] + (p.window - 1) // 2
    places = _places([labels[at] for at in middles.tolist()])
    ax.plot(
        middles if places is None else places,
        p.values[shown],
        marker="o" if len(p) <= MOST_MARKED else "",
        markersize=3,
        linewidth=1,
        label=style.text(f"{p.estimator}, windows of {p.window:,}", 60),
        rasterized=len(shown) > style.MOST_VECTOR_MARKS,
    )
    if places is None:
        _name_ticks(ax, labels)
    elif isinstance(labels, range):
        style.whole_ticks(ax.xaxis)
    if places is None or places.dtype.kind == "M":
        ax.tick_params(axis="x", labelrotation=30)
    ax.set(xlabel="Middle of the window", ylabel="Complexity (bits)")
    ax.legend(loc="lower left", bbox_to_anchor=(0, 1), frameon=False, fontsize="small")
    return ax


def _places(labels: list[Any]) -> Array | None:
    """Labels as numbers or dates, if they are such and run one way."""
    if all(isinstance(label, Real) for label in labels):
        places = np.array(labels, dtype=np.float64)
    else:
        try:
            places = np.array([_moment(label) for label in labels], dtype="datetime64[us]")
        except ValueError:
            return None
    is_ordered = (places[1:] > places[:-1]).all() or (places[1:] < places[:-1]).all()
    return places if is_ordered else None


def _moment(label: Any) -> Any:
    if isinstance(label, datetime.datetime):
        return str(label.replace(tzinfo=None))  # the time on the user's own clock
    # Whether 03/04/2020 is in March cannot be known, so such a label stays a text.
    if not _ISO_DATE.fullmatch(str(label)):
        raise ValueError(label)
    return str(label)


def _name_ticks(ax: Axes, labels: Sequence[Any]) -> None:
    from matplotlib.ticker import FuncFormatter, MaxNLocator

    def name(place: float, _: Any) -> str:
        return style.text(labels[int(place)]) if 0 <= place < len(labels) else ""

    ax.xaxis.set_major_locator(MaxNLocator(MOST_TICKS, integer=True, min_n_ticks=1))
    ax.xaxis.set_major_formatter(FuncFormatter(name))
