"""The file formats of graphs."""

import io
import json
import math
import re
from collections.abc import Callable
from functools import partial
from numbers import Real
from typing import Any

import numpy as np

from aidcore.files.attributes import name_of, portable
from aidcore.files.cells import altered, delimited, in_quotes, safe_cell
from aidcore.files.dense_formats import mtx_bytes, npy_bytes, npz_bytes
from aidcore.objects import Graph
from aidcore.objects.base import DENSE_LIMIT
from aidcore.support.arrays import Floats

EDGE_LIST_VERSION = 1


def obstacle(graph: Graph, suffix: str) -> str | None:
    """Why this format cannot hold the graph."""
    if suffix == ".npy" and graph.size**2 > DENSE_LIMIT:
        return f"a dense matrix is past the limit of {DENSE_LIMIT:,} cells. Use .npz"
    if suffix in (".npy", ".npz", ".mtx"):
        return None
    names = _names(graph, [])
    if suffix in (".csv", ".tsv"):
        names = [safe_cell(name).strip() for name in names]
    if len(set(names)) < graph.size or "" in names:
        return "its nodes' names are not all distinct, non-empty texts. Rename them, or use .npz"
    return None


def _names(graph: Graph, losses: list[str]) -> list[str]:
    return [name_of(label, losses) for label in graph.nodes]


def _weights(graph: Graph, losses: list[str]) -> Floats:
    """Each entry's weight, or NaN, for a format that holds no other attribute."""
    entries = graph._entries
    if entries.node_data and any(entries.node_data):
        losses.append("node attributes")
    if entries.edge_data is None:
        return np.full(len(entries.rows), np.nan)
    if entries.edge_data.dtype != object:
        return entries.edge_data
    weights = []
    for data in entries.edge_data:
        weight = (data or {}).get("weight")
        weights.append(float(weight) if isinstance(weight, Real) else math.nan)
        if len(data or ()) > isinstance(weight, Real):
            losses.append("edge attributes other than weights")
    return np.array(weights, dtype=np.float64)


def _edges(graph: Graph, names: list[str], losses: list[str]) -> list[tuple[Any, ...]]:
    """Source and target, and the weight of an edge that has one."""
    rows, columns, _ = graph.entries()
    once = slice(None) if graph.directed else rows <= columns
    parts = (part[once].tolist() for part in (rows, columns, _weights(graph, losses)))
    return [
        (names[row], names[column]) if math.isnan(weight) else (names[row], names[column], weight)
        for row, column, weight in zip(*parts, strict=True)
    ]


def _through_networkx(format: str, graph: Graph, losses: list[str]) -> bytes:
    import networkx as nx

    stream = io.BytesIO()
    getattr(nx, f"write_{format}")(portable(graph, format, losses), stream)
    return stream.getvalue()


def _node_link(graph: Graph, losses: list[str]) -> bytes:
    network = portable(graph, "json", losses)
    document = {
        "directed": graph.directed,
        "multigraph": False,
        "graph": network.graph,
        "nodes": [{"id": node, **data} for node, data in network.nodes(data=True)],
        "edges": [{"source": u, "target": v, **data} for u, v, data in network.edges(data=True)],
    }
    return f"{json.dumps(document)}\n".encode()


def _pajek(graph: Graph, losses: list[str]) -> bytes:
    names = (re.sub(r'["\\]', r"\\\g<0>", name) for name in _names(graph, losses))
    numbers = [str(number) for number in range(1, graph.size + 1)]
    lines = [
        f"*Vertices {graph.size}",
        *(f'{number} "{name}"' for number, name in zip(numbers, names, strict=True)),
        "*Arcs" if graph.directed else "*Edges",
        *(" ".join(map(str, edge)) for edge in _edges(graph, numbers, losses)),
    ]
    return "\n".join([*lines, ""]).encode()


def _edge_list(graph: Graph, losses: list[str], *, braces: bool = False) -> bytes:
    """Comments carry the direction, the node order and the isolated nodes."""
    names = _names(graph, losses)
    lines = [
        f"# aidcore edge list {EDGE_LIST_VERSION}, {'' if graph.directed else 'un'}directed",
        f"# nodes: {json.dumps(names, ensure_ascii=False)}",
    ]
    if any(re.search(r'[\s#"]', name) for name in names):
        losses.append("names with spaces, quotes or # in a form that networkx reads (use .graphml)")
    needs_quotes = re.compile(r"""^[\s#%']|"|\s$""").search
    cells = [in_quotes(name) if needs_quotes(name) else name for name in names]
    form = "{{'weight': {}}}" if braces else "{}"
    for source, target, *weight in _edges(graph, cells, losses):
        lines.append("\t".join([source, target, *map(form.format, weight)]))
    return "\n".join([*lines, ""]).encode()


def _edge_table(delimiter: str, graph: Graph, losses: list[str]) -> bytes:
    """A plain table, as spreadsheets and Gephi read it."""
    names = _names(graph, losses)
    edges = _edges(graph, names, losses)
    header = ["source", "target", "weight"][: max(map(len, edges), default=2)]
    losses.append("the node order (use .graphml)")
    if not edges:
        losses.append("anything of a graph without edges")
    if isolated := int(np.count_nonzero(graph.degrees() == 0)):
        losses.append(f"isolated nodes ({isolated:,})")
    if altered(names):
        losses.append("names that a spreadsheet would run or trim")
    kind = ["directed"] * graph.directed
    rows = ([*edge, *[None] * (len(header) - len(edge)), *kind] for edge in edges)
    return delimited([header + ["type"] * graph.directed, *rows], delimiter)


def _matrix(graph: Graph, losses: list[str]) -> Any:
    from scipy.sparse import coo_array

    if list(graph.nodes) != list(range(graph.size)):
        losses.append("node names")
    rows, columns, levels = graph.entries()
    weights = _weights(graph, losses)
    if (unusable := (weights == 0) | np.isinf(weights)).any():
        losses.append("weights that are 0 or infinite, which become 1")
    values = np.where(np.isnan(weights) | unusable, 1.0, weights)
    cells = np.ones_like(levels) if (values == 1).all() else values
    return coo_array((cells, (rows, columns)), shape=(graph.size, graph.size))


def _array(encode: Callable[[Any], bytes], graph: Graph, losses: list[str]) -> bytes:
    matrix = _matrix(graph, losses)
    flags = " --directed" * graph.directed + " --weights 1" * bool((matrix.data % 1).any())
    losses.append(f"that it is a graph (read it --as graph{flags})")
    return encode(matrix)


def _matrix_market(graph: Graph, losses: list[str]) -> bytes:
    matrix = _matrix(graph, losses)
    if graph.directed and (matrix != matrix.T).nnz == 0:
        losses.append("that its edges are directed (read it with --directed)")
    field = "real" if matrix.dtype.kind == "f" else "pattern"
    return mtx_bytes(matrix, field=field, symmetry="general" if graph.directed else "symmetric")


FORMATS: dict[str, Callable[[Any, list[str]], bytes]] = {
    ".graphml": partial(_through_networkx, "graphml"),
    ".gml": partial(_through_networkx, "gml"),
    ".gexf": partial(_through_networkx, "gexf"),
    ".json": _node_link,
    ".net": _pajek,
    ".mtx": _matrix_market,
    ".txt": _edge_list,
    ".edges": _edge_list,
    ".edgelist": partial(_edge_list, braces=True),
    ".csv": partial(_edge_table, ","),
    ".tsv": partial(_edge_table, "\t"),
    ".npy": partial(_array, lambda matrix: npy_bytes(matrix.toarray())),
    ".npz": partial(_array, npz_bytes),
}
