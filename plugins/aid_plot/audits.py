"""What an audit found, in the network and in its matrix."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

import aidcore as aid
from aid_plot import style
from aid_plot.networks import MOST_LAID_OUT, draw_links, layout
from aidcore.extend import Array, Integers

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_UNEXPECTED, _MISSING, _ODD = "#d55e00", "#0072b2", "#009e73"  # from Okabe and Ito's palette
_LABELS = ("unexpected edge", "likely missing", "odd node")


def audit(found: aid.Audit, *, ax: Axes | None = None, top: int = 5) -> Axes:
    """Draw a network with the top of its audit's three rankings.

    Parameters
    ----------
    found : Audit
        The result of `aidcore.audit`.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default a new figure.
    top : int, optional
        How many unexpected edges, missing edges and odd nodes of degree 3 or more to mark. Of a
        network of more than 250 nodes, only their surroundings show.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that it drew on.
    """
    whole = style.expect(found, aid.Audit).graph
    unexpected, missing, odd = _findings(found, top)
    marked = np.array(list(dict.fromkeys([*unexpected.flat, *missing.flat, *odd])), dtype=np.int64)
    shown, ax = _surroundings(whole, marked), style.axes(ax)
    graph, points = whole.take(shown), np.zeros((whole.size, 2))
    points[shown] = layout(graph)
    if graph.size < whole.size:
        ax.set_title(f"{graph.size} of {whole.size:,} nodes, around the findings", size="medium")
    ax.set_axis_off()
    ax.margins(0.07)
    draw_links(ax, points[shown], np.column_stack(graph.edges()), False, "#d0d0d0", 0.6)
    ax.plot(*points[shown].T, "o", color="#909090", ms=3, mew=0, zorder=2)
    draw_links(ax, points, unexpected, graph.directed, _UNEXPECTED, 1.8)
    draw_links(ax, points, missing, graph.directed, _MISSING, 1.8, dashes=(0, (2, 1)))
    ax.plot([], [], color=_UNEXPECTED, label=_LABELS[0])
    ax.plot([], [], color=_MISSING, linestyle=(0, (2, 1)), label=_LABELS[1])
    ax.plot(*points[odd].T, "o", color=_ODD, ms=9, mew=1.5, mfc="none", label=_LABELS[2])
    style.annotate(ax, [whole.nodes[at] for at in marked], points[marked])
    _legend(ax, 0)
    return ax


def ordered_matrix(found: aid.Audit, *, ax: Axes, top: int = 5) -> None:
    """The adjacency matrix in one of the audit's numberings, with the same edges marked."""
    graph, place = found.graph, np.argsort(found.numbering)
    rows, columns, _ = graph.entries()
    dot, dense = max(240 / max(graph.size, 20), 0.7), len(rows) > style.MOST_VECTOR_MARKS
    ax.plot(place[columns], place[rows], "s", color="#606060", ms=dot, mew=0, rasterized=dense)
    looks = ((_UNEXPECTED, "o", _LABELS[0]), (_MISSING, "D", _LABELS[1]))
    for pairs, (colour, marker, label) in zip(_findings(found, top), looks, strict=False):
        y, x = place[pairs if graph.directed else np.vstack([pairs, pairs[:, ::-1]])].T
        ax.plot(x, y, marker, color=colour, ms=dot + 4, mew=1.3, mfc="none", label=label)
    side = max(graph.size, 1)
    ax.set(xlim=(-0.5, side - 0.5), ylim=(side - 0.5, -0.5), xticks=[], yticks=[], aspect="equal")
    ax.set_title(f"The matrix in {found.options.get('order', 'given')} order", size="medium")
    _legend(ax, -0.01)


def _legend(ax: Axes, below: float) -> None:
    placement: dict[str, Any] = {"loc": "upper center", "bbox_to_anchor": (0.5, below), "ncols": 3}
    ax.legend(frameon=False, fontsize="small", **placement)


def _findings(found: aid.Audit, top: int) -> tuple[Array, Array, Array]:
    """The node positions of the first unexpected edges, missing edges and odd nodes."""
    position = {node: index for index, node in enumerate(found.graph.nodes)}
    edges, missing, nodes = (table.columns() for table in found.top(top).values())

    def positions(*columns: Any) -> Integers:
        return np.array([[position[node] for node in each] for each in columns], dtype=np.int64).T

    return (
        positions(edges["source"], edges["target"]),
        positions(missing["source"], missing["target"]),
        positions(nodes["element"])[:, 0],
    )


def _surroundings(graph: aid.Graph, marked: Integers) -> Integers:
    """All the nodes of a small graph; else the marked ones and their best-connected neighbours."""
    if graph.size <= MOST_LAID_OUT:
        return np.arange(graph.size)
    sources, targets = graph.edges()
    degrees, shown = graph.degrees(), [marked]
    for node in marked:
        neighbours = np.concatenate([targets[sources == node], sources[targets == node]])
        shown.append(neighbours[np.argsort(-degrees[neighbours], kind="stable")[:6]])
    return np.unique(np.concatenate(shown))
