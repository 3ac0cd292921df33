"""A graph as nodes and links, or as its adjacency matrix."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np

import aidcore as aid
from aid_explore.scenes.naming import elements_at
from aid_explore.scenes.picture import (
    MOST_MARKS,
    WHOLE,
    Label,
    Picture,
    boxes,
    evenly,
    grid_frame,
    no_shapes,
    row_labels,
    shortened,
)
from aid_explore.scenes.places import MOST_NODES, Places
from aid_explore.scenes.values import RankedSpectrum
from aidcore.extend import Floats, Integers

MOST_ALL_NAMED = 40
MOST_NAMED = 15
NAME_ROOM = (0.26, 0.08)
"""The width and height that a name keeps to itself, where the whole network is 2 wide."""
MOST_ARROWS = 3000
MOST_CELLS = 20_000

_BORDER = np.array([[0, 0, 1, 0], [1, 0, 1, -1], [1, -1, 0, -1], [0, -1, 0, 0]], dtype=np.float64)


class GraphDrawer(ABC):
    """A way to draw the nodes of `part`, which are all or some of a graph's."""

    most_absent: int
    """How many absent edges there is room for."""

    def __init__(self, graph: aid.Graph, part: aid.Graph) -> None:
        self.graph, self.part = graph, part
        self._positions = {node: position for position, node in enumerate(part.nodes)}

    def locate(self, nodes: Sequence[Any]) -> Integers:
        """Each node's position in the part that is drawn, or -1."""
        return np.array([self._positions.get(node, -1) for node in nodes], dtype=np.int64)

    @abstractmethod
    def backdrop(self) -> Picture:
        """The graph without any marks."""

    @abstractmethod
    def node_shapes(self, nodes: Integers) -> Floats:
        """Where these nodes are drawn."""

    @abstractmethod
    def pair_shapes(self, sources: Integers, targets: Integers) -> Floats:
        """Where edges between these nodes are drawn, or would be."""

    @abstractmethod
    def labels_of(self, nodes: Integers) -> list[Label]:
        """The names that point out one node, or a pair."""

    @abstractmethod
    def with_nodes(self, backdrop: Picture, positions: Integers, nodes: Integers) -> Picture:
        """The backdrop with a mark for each of these elements, which are these nodes."""

    @abstractmethod
    def with_pairs(
        self, backdrop: Picture, positions: Integers, sources: Integers, targets: Integers
    ) -> Picture:
        """The backdrop with a mark for each of these elements, which join these nodes."""

    def picture(self, elements: Sequence[Any], ranked: RankedSpectrum) -> Picture:
        """The backdrop, with marks if the elements are nodes or pairs of them."""
        backdrop, perturbation = self.backdrop(), ranked.spectrum.perturbation
        if perturbation.element_kind == "node-pair":
            return self._picture_of_pairs(backdrop, elements, ranked)
        if perturbation.element_kind == "other":
            return backdrop
        nodes = self.locate([it if getattr(it, "__hash__", None) else None for it in elements])
        drawn = np.flatnonzero(nodes >= 0)
        if perturbation.element_kind is None and len(drawn) < min(len(nodes), self.part.size):
            return backdrop  # undeclared elements count as nodes only if they all look like them
        drawn = _strongest_last(drawn, ranked.spectrum.values)
        return self.with_nodes(backdrop, drawn, nodes[drawn])

    def _picture_of_pairs(
        self, backdrop: Picture, elements: Sequence[Any], ranked: RankedSpectrum
    ) -> Picture:
        positions, notes = np.arange(len(elements)), list(backdrop.notes)
        each_end = self.most_absent // 2
        if ranked.spectrum.perturbation.adds and len(elements) > 2 * each_end:
            positions = ranked.extremes(each_end)
            notes.append(f"Of the absent edges, the {each_end:,} highest and lowest are drawn.")
        pairs = elements_at(elements, positions)
        sources, targets = (self.locate([pair[end] for pair in pairs]) for end in (0, 1))
        drawn = np.flatnonzero((sources >= 0) & (targets >= 0))
        drawn = _strongest_last(drawn, ranked.spectrum.values[positions])
        if len(drawn) > MOST_MARKS:
            drawn = drawn[-MOST_MARKS:]
            notes.append(f"The {MOST_MARKS:,} edges of greatest magnitude are coloured.")
        marked = replace(backdrop, notes=notes)
        return self.with_pairs(marked, positions[drawn], sources[drawn], targets[drawn])


class Network(GraphDrawer):
    """Nodes at their places, and links between them."""

    most_absent = 100

    def __init__(self, graph: aid.Graph, places: Places) -> None:
        placed = [position for position, node in enumerate(graph.nodes) if node in places]
        super().__init__(graph, graph if len(placed) == graph.size else graph.take(placed))
        self._points = np.array([places[node] for node in self.part.nodes]).reshape(-1, 2)
        # Deleted nodes keep their places, so the frame does not close in on the rest.
        corners = np.array(list(places.values()) or [(0.0, 0.0)])
        margin = 0.12 if len(places) <= MOST_ALL_NAMED else 0.04  # for names
        self._frame = (*(corners.min(axis=0) - margin), *(corners.max(axis=0) + margin))

    def backdrop(self) -> Picture:
        sources, targets = self.part.edges()
        shown = evenly(len(sources), MOST_MARKS)
        lines = self.pair_shapes(sources[shown], targets[shown])
        has_arrows = self.graph.directed and len(lines) <= MOST_ARROWS
        return Picture(
            self._frame,
            "point",
            lines=lines,
            arrows=lines if has_arrows else no_shapes(),
            nodes=self.part.size,
            dots=self.node_shapes(np.arange(self.part.size)),
            dot_sides=self.part.sides,
            names=self.labels_of(self._named()),
            notes=self._notes(len(lines)),
        )

    def _notes(self, lines: int) -> list[str]:
        graph, notes, edges = self.graph, [], len(self.graph.edges()[0])
        if self.part.size < graph.size or lines < edges:
            is_cut = self.part.size < graph.size
            which = f"the {self.part.size:,} best-connected of" if is_cut else "all"
            notes.append(
                f"Drawn: {which} {graph.size:,} nodes, and {lines:,} of {edges:,} edges. {WHOLE}"
            )
        if graph.directed and lines > MOST_ARROWS:
            notes.append("There are too many edges for arrows; Matrix shows their direction.")
        if graph.sides is not None and graph.sides.any():
            example = graph.nodes[int(graph.sides.argmax())]
            notes.append(f"Squares are the side with node {shortened(example)}.")
        return notes

    def node_shapes(self, nodes: Integers) -> Floats:
        return np.hstack([self._points[nodes]] * 2)

    def pair_shapes(self, sources: Integers, targets: Integers) -> Floats:
        starts, ends = self._points[sources], self._points[targets]
        ends[sources == targets] += (0.04, -0.04)  # a loop is a stub, which can be clicked
        if not self.graph.directed:
            return np.hstack([starts, ends])
        # The two edges of a mutual pair each keep to their right, so that both can be seen.
        is_mutual = self.part.has_edges(targets, sources)[:, None]
        aside = 0.003 * is_mutual * _directions(starts, ends)[:, ::-1] * (1, -1)
        return np.hstack([starts + aside, ends + aside])

    def labels_of(self, nodes: Integers) -> list[Label]:
        placed = zip(nodes.tolist(), self._points[nodes].tolist(), strict=True)
        return [(x, y, shortened(self.part.nodes[at])) for at, (x, y) in placed]

    def with_nodes(self, backdrop: Picture, positions: Integers, nodes: Integers) -> Picture:
        sides, dots = self.part.sides, np.delete(backdrop.dots, nodes, axis=0)
        marked = replace(backdrop, positions=positions, marks=self.node_shapes(nodes), dots=dots)
        if sides is None:
            return marked
        return replace(marked, mark_sides=sides[nodes], dot_sides=np.delete(sides, nodes))

    def with_pairs(
        self, backdrop: Picture, positions: Integers, sources: Integers, targets: Integers
    ) -> Picture:
        marks = self.pair_shapes(sources, targets)
        # Lines that the marks would cover are left out.
        covered = set(map(tuple, marks.tolist()))
        lines = backdrop.lines[[tuple(line) not in covered for line in backdrop.lines.tolist()]]
        return replace(backdrop, mark="link", positions=positions, marks=marks, lines=lines)

    def _named(self) -> Integers:
        """Every node of a small graph, and else the hubs whose names stand clear of each other."""
        if self.part.size <= MOST_ALL_NAMED:
            return np.arange(self.part.size)
        hubs = np.argsort(-self.part.degrees(), kind="stable")[: 4 * MOST_NAMED]
        points = self._points[hubs]
        clashes = (abs(points[:, None] - points) < NAME_ROOM).all(axis=2).tolist()
        clear: list[int] = []
        for hub, clashes_with in enumerate(clashes):
            if not any(clashes_with[other] for other in clear):
                clear.append(hub)
        return hubs[clear[:MOST_NAMED]]


class Adjacency(GraphDrawer):
    """The top left of the adjacency matrix of a graph that is already in the order to show.

    A two-mode graph has its first side in the rows, and its second in the columns.
    """

    most_absent = MOST_MARKS

    def __init__(self, graph: aid.Graph) -> None:
        rows, columns, _ = graph.entries()
        lines = _line_numbers(graph)
        farthest = np.sort(np.maximum(lines[rows], lines[columns]))
        limit = min(MOST_NODES, farthest[MOST_CELLS] if len(rows) > MOST_CELLS else graph.size)
        super().__init__(graph, graph.take(np.flatnonzero(lines < limit)))
        self._lines, sides = _line_numbers(self.part), self.part.sides
        self._has_row = np.ones(self.part.size, dtype=bool) if sides is None else sides == 0
        self._height = int(self._has_row.sum())
        self._width = self.part.size if sides is None else self.part.size - self._height

    def backdrop(self) -> Picture:
        sources, targets, levels = self.part.entries()
        notes = []
        if self.part.size < self.graph.size:
            notes.append(
                f"Drawn: the first {self._height:,} rows and {self._width:,} columns, for "
                f"{self.part.size:,} of {self.graph.size:,} nodes. {WHOLE}"
            )
        labels = row_labels(list(compress(self.part.nodes, self._has_row)))
        frame = grid_frame(self._height, self._width, labels)
        if self.part.sides is not None:
            notes.append("The rows are one side of the network, and the columns the other.")
            frame = (*frame[:3], 2 * self._header_height())
        return Picture(
            frame,
            cells=boxes(*self._cells(sources, targets), inset=0.25),
            shades=levels / (len(self.graph.alphabet) - 1),
            lines=_BORDER * ((self._width, self._height) * 2),
            row_labels=labels,
            notes=notes,
        )

    def _header_height(self) -> float:
        """That of the strip above the matrix, in which the second side's nodes have their marks."""
        return max(1, self._height / 40)

    def _cells(self, sources: Integers, targets: Integers) -> tuple[Integers, Integers]:
        """The row and the column of each pair."""
        as_given = self._has_row[sources]
        rows, columns = np.where(as_given, sources, targets), np.where(as_given, targets, sources)
        return self._lines[rows], self._lines[columns]

    def node_shapes(self, nodes: Integers) -> Floats:
        lines, header = self._lines[nodes], self._header_height()
        rows = boxes(lines, 0, width=self._width)
        headers = boxes(-1.5 * header, lines, height=header)
        return np.where(self._has_row[nodes, None], rows, headers)

    def pair_shapes(self, sources: Integers, targets: Integers) -> Floats:
        if not self.graph.directed:
            sources, targets = np.minimum(sources, targets), np.maximum(sources, targets)
        return boxes(*self._cells(sources, targets))

    def labels_of(self, nodes: Integers) -> list[Label]:
        if nodes[1:].size:
            x, y, _, _ = self.pair_shapes(nodes[:1], nodes[1:])[0].tolist()
        else:
            _, y, x, _ = self.node_shapes(nodes)[0].tolist()  # at the row's end, with its ring
        return [(x, y, ", ".join(shortened(self.part.nodes[at]) for at in nodes))]

    def with_nodes(self, backdrop: Picture, positions: Integers, nodes: Integers) -> Picture:
        return replace(backdrop, positions=positions, marks=self.node_shapes(nodes))

    def with_pairs(
        self, backdrop: Picture, positions: Integers, sources: Integers, targets: Integers
    ) -> Picture:
        if not self.graph.directed and self.graph.sides is None:
            positions = np.tile(positions, 2)
            sources, targets = np.append(sources, targets), np.append(targets, sources)
        marked = self._cells(sources, targets)
        # A dark square would hide the colour of so small a cell.
        rows, columns = self._cells(*self.part.entries()[:2])
        bare = ~np.isin(rows * self._width + columns, marked[0] * self._width + marked[1])
        uncovered = replace(backdrop, cells=backdrop.cells[bare], shades=backdrop.shades[bare])
        return replace(uncovered, positions=positions, marks=boxes(*marked))


def _line_numbers(graph: aid.Graph) -> Integers:
    """Each node's row and column in the matrix. In a two-mode graph, each side counts from 0."""
    if graph.sides is None:
        return np.arange(graph.size)
    return np.where(graph.sides, np.cumsum(graph.sides), np.cumsum(1 - graph.sides)) - 1


def _strongest_last(positions: Integers, values: Floats) -> Integers:
    """What is drawn last lies on top, where it can be seen and clicked."""
    return positions[np.argsort(abs(values[positions]), kind="stable")]


def _directions(starts: Floats, ends: Floats) -> Floats:
    unit: Floats = (ends - starts) / np.maximum(np.hypot(*(ends - starts).T), 1e-9)[:, None]
    return unit
