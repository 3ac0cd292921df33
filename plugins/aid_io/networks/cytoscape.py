"""Cytoscape's exports, which keep the nodes' names apart from the edges' ends."""

import math
import re
from typing import Any

from aid_io.common.wording import quoted
from aid_io.networks import graphs
from aid_io.tables import headings
from aid_io.tables.cells import TextTable
from aidcore.extend import Reading, ReadOptions

_EDGE_NAME = re.compile(r"(.+?) \([^()]*\) (.+)")


def is_edge_table(table: TextTable) -> bool:
    """Whether the edges are only named, as in ``lexA (pd) recA``."""
    names = table.texts(table.row(0))
    has_columns = {"interaction", "shared name"} <= set(names)
    return has_columns and len(table) > 1 and not headings.named_ends(names)


def read_edge_table(table: TextTable, options: ReadOptions) -> Reading:
    body = table.rows(1)
    edges = body.texts(body.column(table.texts(table.row(0)).index("shared name")))
    ends: list[str] = []
    for row, edge in enumerate(edges):
        if not (found := _EDGE_NAME.fullmatch(edge)):
            raise body.error(
                row, f"{quoted(edge)} does not name an edge's ends. Export the network as GraphML."
            )
        ends += found.groups()
    notes = [*table.notes, "ignored every column but 'shared name'"]
    pairs = [
        (source, target, math.nan) for source, target in zip(ends[::2], ends[1::2], strict=True)
    ]
    graph = graphs.from_names(
        ends, pairs, options, notes, directed=bool(options.directed), is_list=True
    )
    return Reading(graph, "a Cytoscape edge table", tuple(notes))


def as_node_link(document: dict[str, Any], notes: list[str]) -> dict[str, Any]:
    """A .cyjs document in the form of networkx's node-link data."""
    elements = document["elements"]
    if isinstance(elements, list):  # Cytoscape.js tells an edge by its ends
        groups: dict[str, list[Any]] = {"nodes": [], "edges": []}
        for each in elements:
            is_edge = {"source", "target"} <= each["data"].keys()
            groups[each.get("group") or ("edges" if is_edge else "nodes")].append(each)
        elements = groups
    nodes, edges = ([each["data"] for each in elements.get(key, [])] for key in ("nodes", "edges"))
    ids = [str(node["id"]) for node in nodes]
    labels = graphs.labels_if_distinct(ids, [node.get("name") for node in nodes], notes)
    names = dict(zip(ids, labels, strict=True))
    return {
        **{key: document[key] for key in document.keys() & {"directed"}},
        "nodes": [node | {"id": label} for node, label in zip(nodes, labels, strict=True)],
        "edges": [
            edge | {end: names[str(edge[end])] for end in ("source", "target")} for edge in edges
        ],
    }
