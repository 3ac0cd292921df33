"""What an audit found, in the network and in its matrix."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

import aidcore as aid
from aid_plot import networks, style
from aid_plot.labels import name_points
from aid_plot.layouts import layout
from aid_plot.style import AUDIT_COLOURS
from aidcore.extend import Array, Floats, Integers

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_ROW_NAMES = 45
"""On one side of the matrix."""

_LABELS = {"edges": "unexpected edge", "missing": "likely missing", "nodes": "odd node"}
_ODD_NAME_COLOUR = "#006b4e"  # the green of their rings, dark enough to read
_DASHES = (0, (2, 1))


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
    unexpected, missing, odd = _findings(found, top).values()
    marked = np.array(list(dict.fromkeys([*odd, *unexpected.flat, *missing.flat])), dtype=np.int64)
    shown, ax = networks.surroundings(whole, marked), style.axes(ax)
    graph, points = whole.take(shown), np.zeros((whole.size, 2))
    points[shown] = networks.points_of(graph, layout(graph))
    if graph.size < whole.size:
        ax.set_title(f"{graph.size} of {whole.size:,} nodes, around the findings", size="medium")
    networks.draw_graph(ax, graph, points[shown], "#808080")
    networks.draw_links(ax, points, unexpected, graph.directed, AUDIT_COLOURS["edges"], 1.8)
    networks.draw_links(ax, points, missing, graph.directed, AUDIT_COLOURS["missing"], 1.8, _DASHES)
    ring: dict[str, Any] = {"ms": 9, "mew": 1.5, "mfc": "none"}
    handles = [
        style.handle(_LABELS["edges"], AUDIT_COLOURS["edges"], linestyle="-"),
        style.handle(_LABELS["missing"], AUDIT_COLOURS["missing"], linestyle=_DASHES),
        *ax.plot(*points[odd].T, "o", color=AUDIT_COLOURS["nodes"], label=_LABELS["nodes"], **ring),
    ]
    named = marked[_crowded_first(points[marked])]
    colours = [_ODD_NAME_COLOUR if at in odd else style.INK for at in named]
    name_points(ax, [whole.nodes[at] for at in named], points[named], colours)
    style.legend_below(ax, [*handles, *networks.side_handles(whole)])
    return ax


def _crowded_first(points: Floats) -> Integers:
    """An order for naming points. Those with the least room around them get the first choice."""
    distances = np.linalg.norm(points[:, None] - points, axis=2)
    return np.argsort(np.sort(distances, axis=1)[:, :4].sum(axis=1), kind="stable")


def ordered_matrix(found: aid.Audit, *, ax: Axes, top: int = 5) -> None:
    """The adjacency matrix in one of the audit's numberings, with the same edges marked.

    A two-mode network has one side in the rows and the other in the columns.
    """
    graph = found.graph
    down = across = found.numbering
    if graph.sides is not None:
        down, across = (found.numbering[graph.sides[found.numbering] == side] for side in (0, 1))
    # The row and the column of each node, or -1.
    row_of, column_of = np.full((2, graph.size), -1)
    row_of[down], column_of[across] = np.arange(len(down)), np.arange(len(across))

    def cells(pairs: Array) -> tuple[Array, Array]:
        if not graph.directed or graph.sides is not None:
            pairs = np.vstack([pairs, pairs[:, ::-1]])
        x, y = column_of[pairs[:, 1]], row_of[pairs[:, 0]]
        return x[y >= 0], y[y >= 0]

    x, y = cells(np.column_stack(graph.edges()))
    dot, dense = max(240 / max(len(down), len(across), 20), 1.2), len(x) > style.MOST_VECTOR_MARKS
    ax.plot(x, y, "s", color="#505050", ms=dot, mew=0, rasterized=dense)
    findings, handles = _findings(found, top), []
    for table, marker in (("edges", "o"), ("missing", "D")):
        look: dict[str, Any] = {"color": AUDIT_COLOURS[table], "mew": 1.3, "mfc": "none"}
        ax.plot(*cells(findings[table]), marker, ms=dot + 4, **look)
        handles += ax.plot([], [], marker, label=_LABELS[table], **look)
    height, width = max(len(down), 1), max(len(across), 1)
    ax.set(xlim=(-0.5, width - 0.5), ylim=(height - 0.5, -0.5), xticks=[], yticks=[])
    ax.set_aspect(style.aspect((height, width)))
    ax.spines[:].set_visible(True)
    naming = _name_rows(ax, [graph.nodes[at] for at in down])
    subject = "The matrix" if graph.sides is None else "One side by the other,"
    title = f"{subject} in {found.options.get('order', 'given')} order{naming}"
    ax.set_title(title, size="medium")
    style.legend_below(ax, handles)


def _name_rows(ax: Axes, nodes: list[Any]) -> str:
    """Name every row or none. Return what the title must add about it."""
    if len(nodes) > 2 * MOST_ROW_NAMES:
        return f"\n({len(nodes):,} rows, too many to name)"
    names, rows = [style.text(node, 16) for node in nodes], range(len(nodes))
    if len(nodes) <= MOST_ROW_NAMES:
        ax.set_yticks(rows, names, size=6 if len(nodes) > 25 else 8)
        return ""
    ax.set_yticks(rows[::2], names[::2], size=6)
    ax.secondary_yaxis("right").set_yticks(rows[1::2], names[1::2], size=6)
    return "\n(rows are named on the left and right in turn)"


def _findings(found: aid.Audit, top: int) -> dict[str, Integers]:
    """The node positions of the first unexpected edges, missing edges and odd nodes."""
    position = {node: index for index, node in enumerate(found.graph.nodes)}
    tables = {name: table.columns() for name, table in found.top(top).items()}

    def positions(table: str, *headings: str) -> Integers:
        columns = [[position[node] for node in tables[table][heading]] for heading in headings]
        return np.array(columns, dtype=np.int64).T

    return {
        "edges": positions("edges", "source", "target"),
        "missing": positions("missing", "source", "target"),
        "nodes": positions("nodes", "element")[:, 0],
    }
