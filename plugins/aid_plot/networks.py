"""Nodes and links, and a network with its nodes or edges coloured by class."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

import aidcore as aid
from aid_plot import style
from aid_plot.labels import name_points
from aid_plot.layouts import layout
from aidcore.extend import Array, Floats, Integers

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_LAID_OUT = 250
MOST_ALL_NAMED = 40
MOST_NAMED = 15
MOST_ARROWS = 400
MOST_NEIGHBOURS = 6
"""Of each marked node, where a network is too large to draw whole."""
SIDE_MARKERS = ("o", "s")
"""A two-mode network has circles on one side and squares on the other, as is usual."""
LINK_COLOUR = "#bcbcbc"

Positions = Mapping[Hashable, Sequence[float]]


def network(s: aid.Spectrum, ax: Axes, positions: Positions | None) -> None:
    """Draw the graph of a spectrum whose elements are nodes or pairs of nodes."""
    graph = aid.Graph(s.object)
    if positions is None:
        positions = layout(graph, MOST_LAID_OUT)
        if len(positions) < graph.size:
            title = f"The {len(positions)} best-connected of {graph.size:,} nodes"
            ax.set_title(title, size="medium")
            graph = graph.take([at for at, node in enumerate(graph.nodes) if node in positions])
    points = points_of(graph, positions)
    on_edges = s.perturbation.element_kind == "node-pair"
    drawn, ends = _drawn_elements(s, graph, on_edges)
    classes, sizes = np.array(s.classes, dtype=object)[drawn], np.abs(s.values[drawn])
    weights = sizes / max(sizes.max(initial=0), s.threshold, 1)
    # Shapes tell the classes apart, unless they tell the sides or would look like arrowheads.
    has_shapes = graph.sides is None and not graph.directed
    markers = style.MARKERS if has_shapes else dict.fromkeys(style.COLOURS, "o")
    draw_graph(ax, graph, points, style.INK if on_edges else LINK_COLOUR)
    for name, colour in style.COLOURS.items():
        own, weight = ends[classes == name], weights[classes == name]
        if on_edges:
            draw_links(ax, points, own, graph.directed, colour, 0.5 + 1.3 * weight)
        else:
            areas = (200 if graph.size <= 100 else 70) * (0.12 + weight)
            look = {"c": colour, "edgecolors": "white", "lw": 0.5, "zorder": 3}
            draw_nodes(ax, graph, points, own[:, 0], areas, markers[name], **look)
    by_size = dict.fromkeys(ends[np.argsort(-sizes, kind="stable")].ravel().tolist())
    named = list(by_size)[: how_many_named(graph)]
    name_points(ax, [graph.nodes[at] for at in named], points[named])
    classes_key = style.class_handles(None if on_edges else markers)
    style.legend_below(ax, [*classes_key, *side_handles(aid.Graph(s.object))])


def _drawn_elements(s: aid.Spectrum, graph: aid.Graph, on_edges: bool) -> tuple[list[int], Array]:
    """The positions of the elements that lie in `graph`, and a row of node positions for each."""
    place = {node: index for index, node in enumerate(graph.nodes)}
    nodes_of = [element if on_edges else (element,) for element in s.elements]
    drawn = [at for at, nodes in enumerate(nodes_of) if all(node in place for node in nodes)]
    ends = np.array([[place[node] for node in nodes_of[at]] for at in drawn], dtype=np.int64)
    return drawn, ends.reshape(len(drawn), 2 if on_edges else 1)


def how_many_named(graph: aid.Graph) -> int:
    """All the nodes of a small graph have room for a name."""
    return graph.size if graph.size <= MOST_ALL_NAMED else MOST_NAMED


def surroundings(graph: aid.Graph, marked: Integers) -> Integers:
    """All the nodes of a small graph; else the marked ones and their best-connected neighbours."""
    if graph.size <= MOST_LAID_OUT:
        return np.arange(graph.size)
    sources, targets = graph.edges()
    degrees, shown = graph.degrees(), [marked]
    for node in marked:
        neighbours = np.concatenate([targets[sources == node], sources[targets == node]])
        shown.append(neighbours[np.argsort(-degrees[neighbours], kind="stable")[:MOST_NEIGHBOURS]])
    return np.unique(np.concatenate(shown))


def points_of(graph: aid.Graph, positions: Positions) -> Floats:
    """A row of (x, y) for each node."""
    if lacking := [node for node in graph.nodes if node not in positions]:
        raise aid.InputError(f"positions lacks the node {lacking[0]!r}. Give every node an (x, y).")
    return np.array([positions[node] for node in graph.nodes], dtype=np.float64).reshape(-1, 2)


def draw_graph(ax: Axes, graph: aid.Graph, points: Floats, node_colour: str) -> None:
    """Draw all nodes and edges plainly, as the background for what is marked."""
    ax.set_axis_off()
    ax.margins(0.09)
    draw_links(ax, points, np.column_stack(graph.edges()), graph.directed, LINK_COLOUR, 0.6)
    areas = np.full(graph.size, 10 if graph.sides is None else 20)
    draw_nodes(ax, graph, points, np.arange(graph.size), areas, "o", c=node_colour, lw=0, zorder=2)


def draw_nodes(
    ax: Axes, graph: aid.Graph, points: Floats, nodes: Array, areas: Array, marker: str, **look: Any
) -> None:
    """Draw some nodes with `marker`, or in a two-mode network with that of their side."""
    sides = np.zeros(len(nodes)) if graph.sides is None else graph.sides[nodes]
    for side, shape in enumerate([marker] if graph.sides is None else SIDE_MARKERS):
        x, y = points[nodes[sides == side]].T
        ax.scatter(x, y, areas[sides == side], marker=shape, **look)


def side_handles(graph: aid.Graph) -> list[Any]:
    """The legend's entries for the sides of a two-mode network. Each names a node of its side."""
    if graph.sides is None:
        return []
    return [
        style.handle(f"side with node {style.text(graph.nodes[nodes[0]], 16)}", "#707070", marker)
        for side, marker in enumerate(SIDE_MARKERS)
        if len(nodes := np.flatnonzero(graph.sides == side))
    ]


def _to_the_right(lines: Floats, extent: Floats) -> Floats:
    """A small step to the right of each line, so that the two edges of a mutual pair lie apart.

    It is a share of the drawing's extent, since the axes may stretch one direction far more.
    """
    along = (lines[:, 1] - lines[:, 0]) / np.where(extent > 0, extent, 1)
    lengths = np.maximum(np.hypot(*along.T), 1e-9)[:, None]
    return np.asarray(0.004 * along[:, ::-1] * (1, -1) / lengths * extent)


def draw_links(
    ax: Axes,
    points: Floats,
    ends: Array,
    arrows: bool,
    colour: str,
    widths: Any,
    dashes: Any = "solid",
) -> None:
    """Draw a line for each row of two node positions in `ends`, or a ring for a self-loop."""
    from matplotlib.collections import LineCollection

    dense = len(ends) > style.MOST_VECTOR_MARKS
    lines: Any = points[ends]
    if arrows and len(ends):
        lines = lines + _to_the_right(lines, np.ptp(points, axis=0))[:, None]
    ax.add_collection(
        LineCollection(
            lines, colors=colour, lw=widths, linestyles=dashes, zorder=1, rasterized=dense
        )
    )
    loops = ends[:, 0] == ends[:, 1]
    ax.plot(*points[ends[loops, 0]].T, "o", color=colour, ms=6, mew=0.6, mfc="none", zorder=1)
    if arrows and len(ends) <= MOST_ARROWS:
        head = {"arrowstyle": "-|>,head_length=0.7,head_width=0.3", "shrinkA": 0, "shrinkB": 0}
        sizes = 5 + 4 * np.broadcast_to(widths, len(ends))
        for (start, end), size in zip(lines[~loops], sizes[~loops], strict=True):
            look = head | {"color": colour, "lw": 0, "mutation_scale": size}
            ax.annotate("", start + 0.7 * (end - start), start, arrowprops=look, zorder=1)
