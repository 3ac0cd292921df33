"""What holding some nodes of a Boolean model achieves, and where those nodes are."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from aid_boolean import Reprogramming
from aid_plot import networks, style
from aid_plot.labels import name_points
from aid_plot.layouts import layout

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_BEFORE, _SAMPLED, _CERTAIN = style.COLOURS["neutral"], "#92c5de", style.COLOURS["positive"]


def reprogramming(found: Reprogramming, *, ax: Axes | None = None, top: int = 10) -> Axes:
    """Draw the share of starts that reach the target, with nothing held and under the best sets.

    Parameters
    ----------
    found : aid_boolean.Reprogramming
        The result of `aid_boolean.reprogram`.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default a new figure.
    top : int, optional
        How many sets to show.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that it drew on.
    """
    from matplotlib.patches import Patch

    every_row = [row for row, hold in enumerate(style.expect(found, Reprogramming).holds) if hold]
    rows, ax = every_row[:top], style.axes(ax)
    names = ["nothing held", *(_assignments(found.holds[row]) for row in rows)]
    shares = [found.baseline, *found.shares[rows]]
    errors = [found.baseline_stderr, *found.stderr[rows]]
    colours = [_BEFORE, *(_CERTAIN if found.certain[row] else _SAMPLED for row in rows)]
    bars = ax.barh(range(len(names)), shares, 0.7, xerr=errors, color=colours, tick_label=names)
    ax.bar_label(bars, fmt="%.2f", padding=3, size="small")
    ax.set(xlim=(0, 1.1), ylim=(max(len(names), 4) - 0.5, -0.5))
    ax.set_xlabel(f"Share of starts that reach {_assignments(found.target)}")
    title = _title(len(rows), len(every_row))
    ax.set_title(title + (", from a search cut short" if found.partial else ""), pad=20, size=10)
    key = [Patch(color=_CERTAIN, label="certain"), Patch(color=_SAMPLED, label="not certain")]
    above: dict[str, Any] = {"loc": "lower center", "bbox_to_anchor": (0.5, 0.98), "ncols": 2}
    ax.legend(handles=key, frameon=False, fontsize="small", **above)
    return ax


def _title(shown: int, count: int) -> str:
    if not count:
        return "No set of nodes does better than holding nothing"
    if shown < count:
        return f"The best {shown} of {count:,} sets of nodes to hold"
    return (
        "The best set of nodes to hold" if count == 1 else f"The best {count} sets of nodes to hold"
    )


def wiring(found: Reprogramming, *, ax: Axes) -> None:
    """The model's wiring, with the target, the given nodes and those of the best set."""
    whole, hold = found.network.wiring, found.holds[0] if found.holds else {}
    marked = {**found.target, **found.given, **hold}
    near = networks.surroundings(whole, np.flatnonzero([node in marked for node in whole.nodes]))
    graph = whole.take(near)
    positions = layout(graph)
    networks.draw_graph(ax, graph, networks.points_of(graph, positions), "#808080")
    ring: dict[str, Any] = {"ms": 14, "mfc": "none", "mew": 1.8}
    roles: list[tuple[str, list[Hashable], str, dict[str, Any]]] = [
        ("held on", [node for node in hold if hold[node]], style.COLOURS["positive"], {"ms": 9}),
        ("held off", [it for it in hold if not hold[it]], style.COLOURS["negative"], {"ms": 9}),
        ("given", list(found.given), style.INK, {"marker": "s", "ms": 8}),
        ("target", list(found.target), "#009e73", ring),
    ]
    handles = []
    for label, nodes, colour, look in roles:
        if nodes:
            x, y = np.transpose([positions[node] for node in nodes])
            handles += ax.plot(x, y, **{"marker": "o", **look}, ls="", color=colour, label=label)
    names = {node: f"{node}={value}" for node, value in marked.items()}
    if graph.size <= networks.MOST_ALL_NAMED:
        names |= {node: str(node) for node in graph.nodes if node not in marked}
    name_points(ax, list(names.values()), np.array([positions[node] for node in names]))
    part = f" ({graph.size} of {whole.size:,} nodes)" if graph.size < whole.size else ""
    ax.set_title(
        f"The first set in the wiring{part}" if hold else f"The wiring{part}", size="medium"
    )
    style.legend_below(ax, handles)


def _assignments(values: Mapping[Hashable, int]) -> str:
    return style.text(", ".join(f"{node}={value}" for node, value in values.items()), 44)
