"""Which nodes the elements of a graph's perturbation stand for."""

from collections.abc import Callable, Sequence
from numbers import Number
from typing import Any

import numpy as np

from aidcore.errors import PluginError
from aidcore.objects import Graph, Object
from aidcore.perturbations.base import Elements, Perturbation, pick
from aidcore.support.arrays import Integers

Ends = tuple[Integers, Integers]

WIDTHS = {"node": 1, "node-pair": 2}


class NodePairs(Elements):
    """Pairs of nodes that know their positions: `ends` maps element positions to node positions."""

    def __init__(self, graph: Graph, count: int, ends: Callable[[Integers], Ends]) -> None:
        def label(chosen: Integers) -> list[Any]:
            return list(zip(*(pick(graph.nodes, end) for end in ends(chosen)), strict=True))

        super().__init__(count, label)
        self.ends = ends


def declared_nodes(perturbation: Perturbation, graph: Graph) -> Integers | None:
    """Each element as a row of one or two node positions, if it is declared to be that."""
    if perturbation.element_kind not in WIDTHS:
        return None
    nodes = _positions(perturbation.elements(graph), graph, WIDTHS[perturbation.element_kind])
    if nodes is None:
        raise PluginError(
            f"{perturbation} declares element_kind = {perturbation.element_kind!r}, but not every "
            "element is made of the graph's node labels. Return labels, or declare 'other'."
        )
    return nodes


def element_nodes(perturbation: Perturbation, obj: Object) -> Integers | None:
    """As `declared_nodes`, but elements that are not declared are judged by how they behave."""
    if not isinstance(obj, Graph):
        return None
    if perturbation.element_kind is not None:
        return declared_nodes(perturbation, obj)
    elements = list(perturbation.elements(obj))
    nodes = _positions(elements, obj, len(perturbation.columns(obj)))
    if nodes is None or not any(isinstance(node, Number) for node in obj.nodes):
        return nodes
    # Numbers that are labels move with their nodes. Numbers that count something stay as they are.
    reversed_graph = obj.take(np.arange(obj.size)[::-1])
    moved = list(perturbation.elements(reversed_graph))
    others = _positions(moved, obj, nodes.shape[1])
    if others is None or (moved == elements and len(elements) > 1):
        return None
    are_the_same = np.array_equal(np.sort(keys_of(nodes, obj)), np.sort(keys_of(others, obj)))
    return nodes if are_the_same else None


def keys_of(nodes: Integers, graph: Graph) -> Integers:
    """One number for each row of node positions, which ignores the direction if the graph does."""
    first, last = nodes[:, 0], nodes[:, -1]
    if not graph.directed:
        first, last = np.minimum(first, last), np.maximum(first, last)
    return first * graph.size + last


def _positions(elements: Sequence[Any], graph: Graph, width: int) -> Integers | None:
    if width == 1 and elements is graph.nodes:
        return np.arange(graph.size)[:, None]
    if width == 2 and isinstance(elements, NodePairs):
        return np.column_stack(elements.ends(np.arange(len(elements))))
    position = {node: index for index, node in enumerate(graph.nodes)}
    try:
        rows = [[position[node] for node in (it if width == 2 else (it,))] for it in elements]
        return np.array(rows, dtype=np.int64).reshape(len(rows), width)
    except (KeyError, TypeError, ValueError):
        return None
