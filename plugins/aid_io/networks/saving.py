"""A graph's names, edges and attributes, cut down to what a file format can hold."""

import io
import json
import math
import re
import unicodedata
from collections.abc import Hashable
from typing import Any

import numpy as np

import aidcore as aid
from aidcore.extend import Writer, printable

# The keys that each format uses itself: on nodes, on edges and on the graph.
_RESERVED = {
    "graphml": ((), (), ("id", "node_default", "edge_default")),
    "gml": (
        ("id", "label"),
        ("source", "target"),
        ("directed", "multigraph", "node", "edge"),
    ),
    "gexf": (
        ("id", "pid", "parents", "spells", "slices", "start", "end", "viz"),
        ("id", "type", "spells", "slices", "start", "end", "viz", "key"),
        (),
    ),
    "json": (("id",), ("source", "target"), ()),
}
_MOST_NAMES = 2**28
"""A sparse graph can have far more nodes than there is memory for their names."""
_GML_KEY = re.compile("[A-Za-z][0-9A-Za-z_]*")
_NOT_XML = re.compile("[\ufffe\uffff]")


class NamedGraphWriter(Writer):
    """A format that knows nodes by their names."""

    kinds = (aid.Graph,)

    def obstacle(self, graph: aid.Graph, suffix: str) -> str | None:
        return name_clash(names_of(graph, []))


def name_clash(names: list[str]) -> str | None:
    if len(set(names)) < len(names) or "" in names:
        return "its nodes' names are not all distinct, non-empty texts. Rename them, or use .npz"
    return None


def names_of(graph: aid.Graph, losses: list[str]) -> list[str]:
    if graph.size > _MOST_NAMES:
        raise aid.LimitError(
            f"This format names each of {graph.size:,} nodes, past the limit of {_MOST_NAMES:,}. "
            "Leave out the nodes that have no edges."
        )
    return [name_of(label, losses) for label in graph.nodes]


def edges_of(graph: aid.Graph, names: list[str], losses: list[str]) -> list[tuple[Any, ...]]:
    """Source, target and any weight. An undirected two-mode edge starts on side 0."""
    rows, columns, _ = graph.entries()
    is_forward = rows <= columns if graph.sides is None else graph.sides[rows] == 0
    once = slice(None) if graph.directed else is_forward
    parts = (part[once].tolist() for part in (rows, columns, Writer.weights(graph, losses)))
    return [
        (names[row], names[column]) if math.isnan(weight) else (names[row], names[column], weight)
        for row, column, weight in zip(*parts, strict=True)
    ]


def through_networkx(format: str, graph: aid.Graph, losses: list[str]) -> bytes:
    import networkx as nx

    stream = io.BytesIO()
    getattr(nx, f"write_{format}")(portable(graph, format, losses), stream)
    return stream.getvalue()


def matrix_of(graph: aid.Graph, losses: list[str]) -> Any:
    """The adjacency matrix with its weights, as a sparse array."""
    from scipy.sparse import coo_array

    if list(graph.nodes) != list(range(graph.size)):
        losses.append("node names")
    if graph.sides is not None:
        losses.append("that it has two sides (use .graphml)")
    rows, columns, levels = graph.entries()
    weights = Writer.weights(graph, losses)
    if (unusable := (weights == 0) | np.isinf(weights)).any():
        losses.append("weights that are 0 or infinite, which become 1")
    values = np.where(np.isnan(weights) | unusable, 1.0, weights)
    cells = np.ones_like(levels) if (values == 1).all() else values
    return coo_array((cells, (rows, columns)), shape=(graph.size, graph.size))


def name_of(label: Hashable, losses: list[str]) -> str:
    """A label as text that neither a terminal nor an XML parser will act on."""
    name = _NOT_XML.sub("\ufffd", printable(str(label)))
    if name != str(label):
        losses.append("control characters, which are spelled out")
    return unicodedata.normalize("NFC", name)


def portable(graph: aid.Graph, format: str, losses: list[str]) -> Any:
    """A networkx graph that the writer of this format accepts."""
    original = graph.to_networkx()
    names = {label: name_of(label, losses) for label in original}
    on_nodes, on_edges, on_graph = _RESERVED[format]
    nodes = _plain([data for _, data in original.nodes(data=True)], on_nodes, format, losses)
    edges = _plain([data for *_, data in original.edges(data=True)], on_edges, format, losses)
    network = type(original)()
    kept = {key: value for key, value in original.graph.items() if not _is_empty(value)}
    if format == "gexf" and kept.keys() - {"name"}:
        losses.append("the graph's own attributes")
        kept = {key: str(kept[key]) for key in kept.keys() & {"name"}}
    network.graph.update(*_plain([kept], on_graph, format, losses))
    network.add_nodes_from(zip(names.values(), nodes, strict=True))
    network.add_edges_from(
        (names[source], names[target], data)
        for (source, target), data in zip(original.edges, edges, strict=True)
    )
    return network


def _plain(
    records: list[dict[Any, Any]], reserved: tuple[str, ...], format: str, losses: list[str]
) -> list[dict[str, Any]]:
    """The records with usable keys, and with values of one simple type under each key."""
    plain: list[dict[str, Any]] = [{} for _ in records]
    for key in dict.fromkeys(key for record in records for key in record):
        name = name_of(key, losses)
        if format == "gml" and not _GML_KEY.fullmatch(name):
            name = re.sub("^(?![A-Za-z])", "x", re.sub("[^0-9A-Za-z_]", "_", name))
        while name in reserved or (name != key and any(name in each for each in records + plain)):
            name += "_"
        if name != key:
            losses.append(f"the attribute name {key!r}, which becomes {name!r}")
        holders = [index for index, record in enumerate(records) if record.get(key) is not None]
        values = [_unwrapped(records[index][key]) for index in holders]
        for index, value in zip(holders, _uniform(name, values, format, losses), strict=True):
            plain[index][name] = value
    return plain


def _unwrapped(value: Any) -> Any:
    return value.tolist() if isinstance(value, np.generic | np.ndarray) else value


def _uniform(name: str, values: list[Any], format: str, losses: list[str]) -> list[Any]:
    types = set(map(type, values))
    if types == {int, float}:
        return [float(value) for value in values]
    if types in ({int}, {float}, {bool}) and not (format == "gexf" and name == "label"):
        return values
    if types - {str}:
        losses.append(f"the type of the attribute {name!r}, which becomes text")
    return [name_of(_as_text(value), losses) for value in values]


def _as_text(value: Any) -> str:
    try:
        return json.dumps(value) if isinstance(value, dict | list | tuple) else str(value)
    except (TypeError, ValueError):
        return str(value)


def _is_empty(value: Any) -> bool:
    return value is None or (isinstance(value, dict) and not value)
