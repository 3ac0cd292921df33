"""What GraphML and GEXF share on their way into the form that networkx reads."""

import io
import warnings
from typing import Any
from xml.etree import ElementTree

from aid_io.common import markup
from aidcore.extend import (
    Source,
)


def graphs_in(source: Source, root: ElementTree.Element, tag: str) -> list[ElementTree.Element]:
    if root.tag != tag or root.find("graph") is None:
        raise markup.error_at(
            source, root, f"there is no <graph> within <{tag}>. Check the file's format."
        )
    return root.findall("graph")


def check_ends(
    source: Source,
    nodes: list[ElementTree.Element],
    edges: list[ElementTree.Element],
    notes: list[str],
) -> None:
    ids: set[str] = set()
    for node in nodes:
        if "id" not in node.attrib or node.attrib["id"] in ids:
            raise markup.error_at(source, node, "this node has no id of its own. Give it one.")
        ids.add(node.attrib["id"])
    strays: set[str] = set()
    for edge in edges:
        if "source" not in edge.attrib or "target" not in edge.attrib:
            raise markup.error_at(source, edge, "this edge lacks a source or a target. Add it.")
        strays |= {edge.attrib["source"], edge.attrib["target"]} - ids
        edge.attrib.pop("id", None)  # networkx would overwrite an edge whose id is repeated
    if strays:
        notes.append(f"added the nodes that only edges name ({len(strays):,})")


def unify_directions(
    holder: ElementTree.Element,
    edges: list[ElementTree.Element],
    ways: list[bool],
    default: bool,
    notes: list[str],
) -> str:
    """The direction of the whole graph. Among directed edges, an undirected one runs both ways."""
    if any(ways) and not all(ways):
        notes.append("each undirected edge runs both ways")
        for edge in (edge for edge, directed in zip(edges, ways, strict=True) if not directed):
            ends = {"source": edge.attrib["target"], "target": edge.attrib["source"]}
            ElementTree.SubElement(holder, "edge", edge.attrib | ends).extend(edge)
    return "directed" if (any(ways) if ways else default) else "undirected"


def through_networkx(
    source: Source, graph: ElementTree.Element, format: str, document: Any, **options: Any
) -> Any:
    import networkx as nx

    stream = io.BytesIO(ElementTree.tostring(document, encoding="utf-8"))
    try:
        with warnings.catch_warnings(action="ignore"):
            return getattr(nx, f"read_{format}")(stream, **options)
    except (nx.NetworkXError, ValueError, KeyError, TypeError, AttributeError) as error:
        problem = f"this graph has a value that does not fit its declaration ({error}). Mend it."
        raise markup.error_at(source, graph, problem) from None
