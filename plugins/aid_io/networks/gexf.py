"""Gephi's GEXF, checked and put into the form that networkx reads."""

from collections.abc import Iterable, Iterator
from xml.etree import ElementTree

import aidcore as aid
from aid_io.common import markup
from aid_io.common.formats import Format
from aid_io.networks import graphs, saving, xml_graphs
from aidcore.extend import Reading, ReadOptions, Source

_GEXF = "http://www.gexf.net/1.2draft"
_DRAWING = ("color", "position", "size", "shape", "thickness")


class Gexf(Format):
    """A graph in Gephi's GEXF."""

    name, opening, suffixes = "gexf", rf"{markup.PROLOG}<(\w+:)?gexf\b", (".gexf",)

    def read(self, source: Source, options: ReadOptions) -> Iterable[Reading]:
        return _read(source, options)


class GexfWriter(saving.NamedGraphWriter):
    """A graph in Gephi's GEXF."""

    name, suffixes = "gexf", (".gexf",)

    def write(self, graph: aid.Graph, suffix: str, losses: list[str]) -> bytes:
        return saving.through_networkx("gexf", graph, losses)


def _read(source: Source, options: ReadOptions) -> Iterator[Reading]:
    import networkx as nx

    root = markup.parse(source)
    for graph in xml_graphs.graphs_in(source, root, "gexf"):
        notes: list[str] = []
        nodes, edges = list(graph.iter("node")), list(graph.iter("edge"))
        if graph.get("mode") == "dynamic":
            notes.append("ignored the times")
        _make_static(graph)
        default = graph.get("defaultedgetype") or ("directed" if options.directed else "undirected")
        ways = [edge.attrib.pop("type", default) == "directed" for edge in edges]
        xml_graphs.check_ends(source, nodes, edges, notes)
        holder = _flatten(graph, nodes, edges, notes)
        kind = xml_graphs.unify_directions(holder, edges, ways, default == "directed", notes)
        graph.set("defaultedgetype", kind)
        document = ElementTree.Element("gexf", xmlns=_GEXF, version="1.2")
        document.append(graph)
        network = xml_graphs.through_networkx(source, graph, "gexf", document)
        network.graph = {key: network.graph[key] for key in ("name",) if network.graph.get(key)}
        labels = [data.pop("label", None) for _, data in network.nodes(data=True)]
        names = graphs.labels_if_distinct(list(network), labels, notes)
        network = nx.relabel_nodes(network, dict(zip(network, names, strict=True)))
        yield Reading(graphs.from_networkx(network, options, notes), "GEXF", tuple(notes))


def _flatten(
    graph: ElementTree.Element,
    nodes: list[ElementTree.Element],
    edges: list[ElementTree.Element],
    notes: list[str],
) -> ElementTree.Element:
    """List all nodes and edges at the top, the only place where networkx looks for edges."""
    if graph.find(".//node/nodes") is not None:
        notes.append("flattened the nested nodes")
    for parent in (graph, *nodes):
        for child in parent.findall("nodes/node") if parent is not graph else ():
            child.attrib.setdefault("pid", parent.attrib["id"])
        parent[:] = [child for child in parent if child.tag not in ("nodes", "edges")]
    ElementTree.SubElement(graph, "nodes").extend(nodes)
    holder = ElementTree.SubElement(graph, "edges")
    holder.extend(edges)
    return holder


def _make_static(graph: ElementTree.Element) -> None:
    """Drop the times and drawings of a GEXF graph, and the types that networkx lacks."""
    for element in graph.iter():
        for key in ("start", "end", "mode", "timeformat"):
            element.attrib.pop(key, None)
        element[:] = [
            child for child in element if child.tag not in ("spells", "slices", *_DRAWING)
        ]
        if element.tag == "attvalue" and "for" not in element.attrib:
            element.set("for", element.get("id", ""))
        known = ("integer", "long", "float", "double", "boolean")
        if element.tag == "attribute" and element.get("type") not in known:
            element.set("type", "string")
