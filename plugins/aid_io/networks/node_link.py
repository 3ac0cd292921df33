"""JSON: a graph as nodes and links, or an array."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

import aidcore as aid
from aid_io.arrays import layers
from aid_io.common import limits
from aid_io.common.formats import Format, all_but
from aid_io.networks import cytoscape, graphs, saving
from aidcore.extend import Reading, ReadOptions, Source


class Json(Format):
    """A graph of nodes and links, or an array, in JSON."""

    name, suffixes = "json", (".json",)
    opening = r'\s*((\[\s*)?\{\s*"[^"]*"\s*:|\[[\s\[]*[-\d.]+\s*,)'
    ignores = all_but("axis", "drop_missing", "each_column")

    def read(self, source: Source, options: ReadOptions) -> Iterable[Reading]:
        return _read(source, options)


class JsonWriter(saving.NamedGraphWriter):
    """A graph as nodes and links in JSON."""

    name, suffixes = "json", (".json",)

    def write(self, graph: aid.Graph, suffix: str, losses: list[str]) -> bytes:
        network = saving.portable(graph, "json", losses)
        document = {
            "directed": graph.directed,
            "multigraph": False,
            "graph": network.graph,
            "nodes": [{"id": node, **data} for node, data in network.nodes(data=True)],
            "edges": [
                {"source": u, "target": v, **data} for u, v, data in network.edges(data=True)
            ],
        }
        # networkx looks for "links" before its version 3.6, and for "edges" from then on.
        document["links"] = document["edges"]
        return f"{json.dumps(document)}\n".encode()


def _read(source: Source, options: ReadOptions) -> Iterator[Reading]:
    _check_nesting(source)
    try:
        document = json.loads(source.text)
    except ValueError as error:
        raise source.error(
            f"not valid JSON ({getattr(error, 'msg', error)}). The file may be truncated; "
            "if it is something else, use --input-format.",
            getattr(error, "lineno", 1),
        ) from None
    notes: list[str] = []
    if isinstance(document, list) and document and isinstance(document[0], dict):
        document = {"elements": document}
    try:
        if isinstance(document, list):
            values = np.array(document)
            values = values.astype(np.float64) if values.dtype == object else values  # null
            if values.dtype.kind not in "biufU":
                raise ValueError("an array of mixed values")
            network = None
        else:
            if "elements" in document:
                document = cytoscape.as_node_link(document, notes)
            network = _network(document, options)
    except (KeyError, TypeError, OverflowError, ValueError, AttributeError, IndexError) as error:
        raise source.error(
            f"this JSON is neither an even array nor a graph of nodes and links ({error}). "
            "Save it as networkx's node_link_data does.",
            1,
        ) from None
    if network is not None:
        yield Reading(graphs.from_networkx(network, options, notes), "node-link JSON", tuple(notes))
        return
    if values.ndim == 2 and values.shape[1] == 2 and not options.kind:
        notes.append("pairs are not taken for edges: save those as an edge list")
    yield from layers.readings(values, options, "a JSON array", notes=notes)


def _check_nesting(source: Source) -> None:
    depth = 0
    for found in re.finditer(r'"(?:[^"\\]|\\.)*+"?|([\[{])|([\]}])', source.text):
        depth += bool(found[1]) - bool(found[2])
        if depth > limits.MOST_NESTING:
            raise limits.too_deep(source, source.text.count("\n", 0, found.start()) + 1)


def _network(document: dict[str, Any], options: ReadOptions) -> Any:
    """D3's older files give a link's ends as positions, which networkx would take for new nodes."""
    import networkx as nx

    directed = document.get("directed", options.directed)
    network: Any = nx.MultiDiGraph() if directed else nx.MultiGraph()
    network.graph.update(document.get("graph") or {})
    names = {}
    for index, node in enumerate(document["nodes"]):
        data = dict(node) if isinstance(node, dict) else {"id": node}
        key = data.get("id", index)
        name = str(data.pop("id") if "id" in data else data.pop("name", index))
        if name in network:
            raise ValueError(f"two nodes are named {name!r}")
        names[str(key)] = name
        network.add_nodes_from([(name, data)])
    names = {name: name for name in network} | names
    for link in document["links" if "links" in document else "edges"]:
        data = dict(link)
        source, target = names[str(data.pop("source"))], names[str(data.pop("target"))]
        network.add_edges_from([(source, target, data)])
    return network
