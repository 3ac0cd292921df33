"""A series against its surrogates."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

import aidcore as aid
from aid_plot import style

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_NAMED = 40


def surrogate_test(found: aid.SurrogateTest, *, ax: Axes | None = None) -> Axes:
    """Draw the complexity of a series over the histogram of its surrogates' complexities.

    Of several series, each is a point beside the range of its surrogates.

    Parameters
    ----------
    found : SurrogateTest
        The result of `aidcore.surrogate_test`.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that it drew on.
    """
    columns, ax = style.expect(found, aid.SurrogateTest).columns(), style.axes(ax)
    bits, count = np.asarray(columns["complexity"]), found.options["count"]
    surrogates = found.surrogate_complexities.reshape(len(bits), count)
    quantity = style.text(f"Complexity under {found.estimator} (bits)", 60)
    label, grey = f"{count:,} {found.options['surrogates']} surrogates", style.COLOURS["neutral"]
    if len(bits) == 1:
        ax.hist(surrogates[0], bins=20, color=grey, label=label)
        ax.axvline(bits[0], color=style.INK, label=f"the series (p = {columns['p'][0]:.2g})")
        ax.set(xlabel=quantity, ylabel="Surrogates")
        style.whole_ticks(ax.yaxis)
    else:
        places, is_few = np.arange(len(bits)), len(bits) <= MOST_NAMED
        lowest, highest = surrogates.min(axis=1), surrogates.max(axis=1)
        ax.vlines(places, lowest, highest, grey, lw=5 if is_few else 1, label=f"range of {label}")
        ax.plot(places, bits, "o", color=style.INK, ms=5 if is_few else 2, label="the series")
        ax.set(xlabel="Series", ylabel=quantity)
        style.whole_ticks(ax.xaxis)
        if is_few and "series" in columns:
            style.name_ticks(ax, places, columns["series"])
    ax.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, frameon=False, fontsize="small")
    return ax
