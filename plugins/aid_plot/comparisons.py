"""Estimators side by side."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

import aidcore as aid
from aid_plot import style
from aidcore.extend import check_choice

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_BARRED = 6
"""More items than this are shown by the estimators' correlations."""

# Okabe and Ito's palette for the colour-blind.
_PALETTE = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00")
_QUANTITIES = {
    "complexity": "Complexity (bits)",
    "normalized": "Normalised complexity",
    "value": style.VALUE_LABEL,
}


def comparison(
    c: aid.Comparison, x: str | None = None, y: str | None = None, *, ax: Axes | None = None
) -> Axes:
    """Draw bars for a few items, and for more the rank correlation of each pair of estimators.

    Parameters
    ----------
    c : Comparison
        The values.
    x, y : str, optional
        Two estimators to plot against each other instead, as happens if there are only two.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that it drew on.
    """
    names, ax = style.expect(c, aid.Comparison).estimators, style.axes(ax)
    known = np.flatnonzero(~np.isnan(c.values).all(axis=0)).tolist()
    if x is not None or y is not None:
        _scatter(c, *(names.index(check_choice("estimator", it, names)) for it in (x, y)), ax=ax)
    elif len(c.items) <= MOST_BARRED:
        _bars(c, ax)
    elif len(known) < 2:
        ax.hist(c.values[~np.isnan(c.values)], bins=30, color=_PALETTE[0])
        ax.set(xlabel=_QUANTITIES[c.quantity], ylabel="Items")
    elif len(known) == 2:
        _scatter(c, *known, ax=ax)
    else:
        _correlations(c, known, ax)
    return ax


def _scatter(c: aid.Comparison, *columns: int, ax: Axes) -> None:
    dense = len(c.items) > style.MOST_VECTOR_MARKS
    x, y = c.values[:, columns].T
    ax.plot(x, y, "o", color=_PALETTE[0], markersize=4, mew=0, alpha=0.6, rasterized=dense)
    across, up = (style.text(c.estimators[column], 40) for column in columns)
    ax.set(xlabel=across, ylabel=up)
    ax.set_title(_QUANTITIES[c.quantity], size="medium")


def _bars(c: aid.Comparison, ax: Axes) -> None:
    places, height = np.arange(len(c.estimators)), 0.8 / max(len(c.items), 1)
    bars = [
        ax.barh(places - 0.4 + (at + 0.5) * height, values, height, color=_PALETTE[at])
        for at, values in enumerate(c.values)
    ]
    for place in places[np.isnan(c.values).all(axis=0)]:
        ax.text(0, place, " does not apply", va="center", size=8, color=style.INK)
    ax.set_yticks(places, [style.text(name) for name in c.estimators])
    ax.set(xlabel=_QUANTITIES[c.quantity], ylim=(len(places) - 0.5, -0.5))
    if len(c.items) > 1:
        labels = [style.text(item, 40) for item in c.items]
        ax.legend(bars, labels, frameon=False, fontsize="small")


def _correlations(c: aid.Comparison, known: list[int], ax: Axes) -> None:
    count = len(c.estimators)
    table = np.full((count, count), np.nan)
    table[np.triu_indices(count, 1)] = np.array(c.correlations().columns()["spearman"], dtype=float)
    lower = table[np.ix_(known, known)].T[1:, :-1]
    ax.imshow(lower, cmap="PuOr", vmin=-1, vmax=1)
    for row, column in np.argwhere(~np.isnan(lower)):
        value = lower[row, column]
        ink = "white" if abs(value) > 0.55 else style.INK
        ax.text(column, row, f"{value:z.2f}", ha="center", va="center", size=8, color=ink)
    names = [style.text(c.estimators[at]) for at in known]
    ax.set_xticks(range(len(lower)), names[:-1], rotation=45, ha="right")
    ax.set_yticks(range(len(lower)), names[1:])
    ax.spines[:].set_visible(False)
    ax.set_title(f"Rank correlation over {len(c.items):,} items", size="medium")
