"""A graph with its nodes or edges coloured by class."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

import aidcore as aid
from aid_plot import style
from aidcore.extend import Array, Floats

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_LAID_OUT = 250
MOST_NAMED = 15
MOST_ARROWS = 300

Positions = Mapping[Hashable, Sequence[float]]


def network(s: aid.Spectrum, ax: Axes, positions: Positions | None) -> None:
    whole = graph = aid.Graph(s.object)
    if positions is None and graph.size > MOST_LAID_OUT:
        graph = graph.take(np.argsort(-graph.degrees(), kind="stable")[:MOST_LAID_OUT])
        ax.set_title(f"The {graph.size} best-connected of {whole.size:,} nodes", size="medium")
    points = layout(graph) if positions is None else _given(graph, positions)
    place = {node: index for index, node in enumerate(graph.nodes)}
    on_edges = s.perturbation.element_kind == "node-pair"
    parts = [element if on_edges else (element,) for element in s.elements]
    drawn = [at for at, part in enumerate(parts) if all(node in place for node in part)]
    ends = np.array([[place[node] for node in parts[at]] for at in drawn], dtype=np.int64)
    ends = ends.reshape(len(drawn), 1 + on_edges)
    classes, sizes = np.array(s.classes, dtype=object)[drawn], np.abs(s.values[drawn])
    weights = sizes / max(sizes.max(initial=0), s.threshold, 1)
    ax.set_axis_off()
    ax.margins(0.07)
    draw_links(ax, points, np.column_stack(graph.edges()), graph.directed, "#d0d0d0", 0.6)
    ax.plot(*points.T, "o", color=style.INK if on_edges else "#d0d0d0", ms=3, mew=0, zorder=2)
    largest = 200 if graph.size <= 100 else 70
    for name, colour in style.COLOURS.items():
        own, weight = ends[classes == name], weights[classes == name]
        if on_edges:
            draw_links(ax, points, own, graph.directed, colour, 0.5 + 1.3 * weight)
        else:
            area, marker = largest * (0.12 + weight), style.MARKERS[name]
            x, y = points[own[:, 0]].T
            ax.scatter(x, y, area, colour, marker=marker, edgecolors="white", lw=0.5, zorder=3)
    by_size = dict.fromkeys(ends[np.argsort(-sizes, kind="stable")].ravel().tolist())
    named = list(by_size)[: MOST_NAMED if graph.size > 40 else None]
    style.annotate(ax, [graph.nodes[at] for at in named], points[named])
    style.class_legend(ax, loc="upper center", bbox_to_anchor=(0.5, 0), ncols=3)


def draw_links(
    ax: Axes,
    points: Floats,
    ends: Array,
    arrows: bool,
    colour: str,
    widths: Any,
    dashes: Any = "solid",
) -> None:
    from matplotlib.collections import LineCollection

    dense = len(ends) > style.MOST_VECTOR_MARKS
    lines: Any = points[ends]
    ax.add_collection(
        LineCollection(
            lines, colors=colour, lw=widths, linestyles=dashes, zorder=1, rasterized=dense
        )
    )
    loops = ends[:, 0] == ends[:, 1]
    ax.plot(*points[ends[loops, 0]].T, "o", color=colour, ms=6, mew=0.6, mfc="none", zorder=1)
    if arrows and len(ends) <= MOST_ARROWS:
        head = {
            "arrowstyle": "-|>,head_length=0.7,head_width=0.3",
            "color": colour,
            "lw": 0,
            "shrinkA": 0,
            "shrinkB": 0,
        }
        for start, end in points[ends[~loops]]:
            ax.annotate("", start + 0.7 * (end - start), start, arrowprops=head, zorder=1)


def _given(graph: aid.Graph, positions: Positions) -> Floats:
    if lacking := [node for node in graph.nodes if node not in positions]:
        raise aid.InputError(f"positions lacks the node {lacking[0]!r}. Give every node an (x, y).")
    return np.array([positions[node] for node in graph.nodes], dtype=np.float64).reshape(-1, 2)


def layout(graph: aid.Graph) -> Floats:
    """Kamada and Kawai's layout, with separate components a little beyond the longest path."""
    import networkx as nx
    from scipy.sparse.csgraph import shortest_path

    if graph.size < 2:
        return np.zeros((graph.size, 2))
    steps = shortest_path(graph.to_scipy().toarray(), directed=False, unweighted=True)
    steps[np.isinf(steps)] = 0.6 * steps[np.isfinite(steps)].max() + 1
    distances: Any = {node: dict(enumerate(row)) for node, row in enumerate(steps.tolist())}
    placed = nx.kamada_kawai_layout(nx.empty_graph(graph.size), dist=distances)
    return np.array([placed[node] for node in range(graph.size)])
