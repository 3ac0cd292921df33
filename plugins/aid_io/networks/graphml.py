"""GraphML, checked and put into the form that networkx reads."""

from collections.abc import Iterable, Iterator
from typing import Any
from xml.etree import ElementTree

import aidcore as aid
from aid_io.common import markup
from aid_io.common.formats import Format
from aid_io.networks import graphs, saving, xml_graphs
from aidcore.extend import Reading, ReadOptions, Source

_GRAPHML = "http://graphml.graphdrawing.org/xmlns"


class GraphML(Format):
    """A graph in GraphML."""

    name, opening, suffixes = "graphml", rf"{markup.PROLOG}<(\w+:)?graphml\b", (".graphml",)

    def read(self, source: Source, options: ReadOptions) -> Iterable[Reading]:
        return _read(source, options)


class GraphMLWriter(saving.NamedGraphWriter):
    """A graph in GraphML, which keeps the most."""

    name, suffixes = "graphml", (".graphml",)

    def write(self, graph: aid.Graph, suffix: str, losses: list[str]) -> bytes:
        return saving.through_networkx("graphml", graph, losses)


def _read(source: Source, options: ReadOptions) -> Iterator[Reading]:
    root = markup.parse(source)
    keys = _mended_keys(root)
    defaults = [key for key in keys.values() if len(key)]
    for graph in xml_graphs.graphs_in(source, root, "graphml"):
        notes: list[str] = []
        if (hyperedge := graph.find(".//hyperedge")) is not None:
            raise markup.error_at(
                source, hyperedge, "a hyperedge cannot be read. Replace it by edges."
            )
        nodes, edges = list(graph.iter("node")), list(graph.iter("edge"))
        if graph.find(".//graph") is not None:
            notes.append("flattened the nested graphs")
        flat = ElementTree.Element("graph")
        flat.extend(graph.findall("data"))
        default = graph.get("edgedefault") or ("directed" if options.directed else "undirected")
        ways = list(_directions(graph, default))
        drawn = {node.get("id"): node.findtext(".//NodeLabel") for node in nodes}
        for element in [flat, *nodes, *edges]:
            _keep_plain_data(element, keys)
            _add_defaults(element, defaults)
        flat.extend([*nodes, *edges])
        xml_graphs.check_ends(source, nodes, edges, notes)
        flat.set(
            "edgedefault", xml_graphs.unify_directions(flat, edges, ways, _is_true(default), notes)
        )
        document = ElementTree.Element("graphml", xmlns=_GRAPHML)
        document.extend([*keys.values(), flat])
        network = xml_graphs.through_networkx(
            source, graph, "graphml", document, force_multigraph=True
        )
        for listing in ("node_default", "edge_default"):
            network.graph.pop(listing, None)
        if any(drawn.values()):
            for node, label in drawn.items():
                network.nodes[node].setdefault("label", (label or "").strip())
        network = _named_by_labels(network, notes)
        name = graph.get("id", "") if len(root.findall("graph")) > 1 else ""
        yield Reading(graphs.from_networkx(network, options, notes), "GraphML", tuple(notes), name)


def _directions(element: ElementTree.Element, default: str) -> Iterator[bool]:
    """Whether each edge within an element is directed. A nested graph has a default of its own."""
    for child in element:
        if child.tag == "edge":
            yield _is_true(child.attrib.pop("directed", default))
        yield from _directions(child, child.get("edgedefault") or default)


def _add_defaults(element: ElementTree.Element, keys: list[ElementTree.Element]) -> None:
    """networkx only lists a key's default, which might be the weight of most edges."""
    present = {data.get("key") for data in element}
    for key in keys:
        if key.get("for", "all") in (element.tag, "all") and key.get("id") not in present:
            ElementTree.SubElement(element, "data", key=key.get("id", "")).text = key[0].text


def _is_true(word: str) -> bool:
    return word.strip().lower() in ("true", "1", "directed")


def _mended_keys(root: ElementTree.Element) -> dict[str | None, ElementTree.Element]:
    """The declared attributes, each with a name and a type that networkx knows."""
    keys = {key.get("id"): key for key in root.findall("key") if "yfiles.type" not in key.attrib}
    for name, key in keys.items():
        key.attrib.setdefault("attr.name", name or "")
        if key.get("attr.type") not in ("int", "long", "integer", "float", "double", "boolean"):
            key.set("attr.type", "string")
        key[:] = [default for default in key.findall("default") if (default.text or "").strip()]
    return keys


def _keep_plain_data(element: ElementTree.Element, keys: dict[str | None, Any]) -> None:
    """Drop drawings, ports and nested graphs, and declare the keys that the file forgot to."""
    element[:] = [data for data in element.findall("data") if not len(data) and data.text]
    element.attrib.pop("yfiles.foldertype", None)
    for data in element:
        name = data.attrib.setdefault("key", "data")
        if name not in keys:
            kind = "double" if name == "weight" else "string"
            keys[name] = ElementTree.Element(
                "key", {"id": name, "attr.name": name, "attr.type": kind}
            )
        if keys[name].get("attr.type") != "string":
            data.text = (data.text or "").strip() or None


def _named_by_labels(network: Any, notes: list[str]) -> Any:
    """igraph and yEd call nodes n0, n1, ... and keep their names apart."""
    import networkx as nx

    if not len(network) or list(network) != [f"n{index}" for index in range(len(network))]:
        return network
    for key in ("name", "label"):
        names = [data.get(key) for _, data in network.nodes(data=True)]
        if all(isinstance(name, str) and name for name in names) and len(set(names)) == len(names):
            notes.append(f"named the nodes by their attribute {key!r}")
            return nx.relabel_nodes(network, dict(zip(network, names, strict=True)))
    return network
