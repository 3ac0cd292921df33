"""Which variables drive which."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

import aidcore as aid
from aid_plot import networks, style
from aid_plot.labels import name_points
from aid_plot.layouts import layout
from aidcore.extend import counted

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# For each sign of a link: its name in the legend, its colour and its dashes.
_SIGNS = {
    1: ("raises", style.COLOURS["positive"], "solid"),
    -1: ("lowers", style.COLOURS["negative"], (0, (3, 1))),
    0: ("neither steadily", "#707070", (0, (1, 1))),
}


def causes(found: aid.Causes, *, ax: Axes | None = None, level: float = 0.05) -> Axes:
    """Draw the significant links as arrows, coloured by their sign and as wide as their value.

    Parameters
    ----------
    found : Causes
        The result of `aidcore.causes`.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default a new figure.
    level : float, optional
        The false discovery rate up to which a link is drawn.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that it drew on.
    """
    whole, ax = style.expect(found, aid.Causes).graph(level), style.axes(ax)
    title = f"{counted(len(whole.edges()[0]), 'link')} with q ≤ {level:g}"
    # Among many variables, those without a link would take most of the room.
    linked = np.flatnonzero(whole.degrees())
    is_crowded = whole.size > networks.MOST_ALL_NAMED and len(linked) > 0
    positions = layout(whole.take(linked) if is_crowded else whole, networks.MOST_LAID_OUT)
    shown = np.flatnonzero([node in positions for node in whole.nodes])
    if len(shown) < whole.size:
        title += f"; the {len(shown)} best-connected of {whole.size:,} variables"
    graph = whole.take(shown)
    points, ends = networks.points_of(graph, positions), np.column_stack(graph.edges())
    pairs = tuple(shown[ends].T)
    values, signs = found.values[pairs], found.signs[pairs]
    widths = 0.7 + 2 * values / values.max(initial=1e-9)
    for sign, (_, colour, dashes) in _SIGNS.items():
        own = signs == sign
        networks.draw_links(ax, points, ends[own], True, colour, widths[own], dashes)
    ax.plot(*points.T, "o", color=style.INK, ms=6 if graph.size <= networks.MOST_ALL_NAMED else 3)
    ax.set_axis_off()
    ax.margins(0.09)
    ax.set_title(title, size="medium")
    named = np.argsort(-graph.degrees(), kind="stable")[: networks.how_many_named(graph)]
    name_points(ax, [graph.nodes[at] for at in named], points[named])
    style.legend_below(ax, [style.handle(name, it, "", line) for name, it, line in _SIGNS.values()])
    return ax
