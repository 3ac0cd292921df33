"""Figures of the studies of gene networks."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from aid_bio import Enrichment, Landscape, TimeCourse
from aid_plot import style
from aid_plot.labels import name_points

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_GENES = 30


def landscape(found: Landscape, *, ax: Axes | None = None) -> Axes:
    """Draw networks by complexity and reprogrammability, coloured by their height.

    Parameters
    ----------
    found : aid_bio.Landscape
        The networks.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that it drew on.
    """
    x, y = style.expect(found, Landscape).normalized, found.combined
    ax = style.axes(ax)
    dots = ax.scatter(x, y, c=found.height, cmap="viridis", edgecolors=style.INK, linewidths=0.4)
    ax.figure.colorbar(dots, ax=ax, label="Height")
    ax.set(xlabel="Normalised complexity", ylabel="Combined reprogrammability")
    ax.margins(0.1)
    outermost = np.argsort(-np.abs(found.height - np.median(found.height)), kind="stable")
    name_points(ax, [found.names[at] for at in outermost], np.column_stack([x, y])[outermost])
    return ax


def time_course(found: TimeCourse, *, ax: Axes | None = None) -> Axes:
    """Draw the values of the genes that switch, or else swing, the most. Absent genes are white.

    Parameters
    ----------
    found : aid_bio.TimeCourse
        The values.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that it drew on.
    """
    shown = style.expect(found, TimeCourse).ranking()[:MOST_GENES]
    values, ax = found.values[shown], style.axes(ax)
    threshold = min(spectrum.threshold for spectrum in found.spectra.values())
    colours = style.value_colours(float(np.nanmax(np.abs(values))), threshold)
    image = ax.imshow(values, aspect="auto", **colours)
    ax.figure.colorbar(image, ax=ax, label=style.VALUE_LABEL)
    ax.set_xticks(range(len(found.times)), [style.text(time) for time in found.times])
    ax.set_yticks(range(len(shown)), [style.text(found.genes[at]) for at in shown], size=8)
    ax.spines[:].set_visible(False)
    title = f"{len(found.switches):,} of {len(found.genes):,} genes switch; {len(shown)} are shown"
    ax.set_title(title, size="medium")
    return ax


def enrichment(found: Enrichment, *, ax: Axes | None = None) -> Axes:
    """Draw how many tests are significant under the estimator, and under each control.

    Parameters
    ----------
    found : aid_bio.Enrichment
        The tests.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that it drew on.
    """
    overview, ax = style.expect(found, Enrichment).overview().columns(), style.axes(ax)
    names = [
        f"{style.text(name)}\n{clusters} clusters"
        for name, clusters in zip(overview["measure"], overview["clusters"], strict=True)
    ]
    colours = [style.INK] + [style.COLOURS["neutral"]] * (len(names) - 1)
    ax.bar_label(ax.barh(names, overview["significant"], color=colours), padding=3)
    ax.invert_yaxis()
    ax.set(
        xlabel=f"Pairs of cluster and gene set with q ≤ {found.options['alpha']}", xlim=(0, None)
    )
    style.whole_ticks(ax.xaxis)
    return ax
