"""A graph as nodes and links, or as its adjacency matrix."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

import aidcore as aid
from aid_explore.scenes.naming import elements_at
from aid_explore.scenes.picture import (
    MOST_MARKS,
    Label,
    Picture,
    boxes,
    evenly,
    grid_frame,
    row_labels,
    shortened,
)
from aid_explore.scenes.places import MOST_NODES, Places
from aid_explore.scenes.values import Valued
from aidcore.extend import Floats, Integers

MOST_ALL_NAMED = 40
MOST_NAMED = 15
NAME_ROOM = (0.22, 0.06)
MOST_ARROWS = 500
MOST_CELLS = 20_000

_BORDER = np.array([[0, 0, 1, 0], [1, 0, 1, -1], [1, -1, 0, -1], [0, -1, 0, 0]], dtype=np.float64)


class Sheet(ABC):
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
    def backdrop(self) -> Picture: ...

    @abstractmethod
    def node_shapes(self, nodes: Integers) -> Floats: ...

    @abstractmethod
    def pair_shapes(self, sources: Integers, targets: Integers) -> Floats: ...

    @abstractmethod
    def with_pairs(
        self, backdrop: Picture, positions: Integers, sources: Integers, targets: Integers
    ) -> Picture:
        """The backdrop with a mark for each of these elements, which join these nodes."""

    def picture(self, elements: Sequence[Any], valued: Valued) -> Picture:
        """The backdrop, with marks if the elements are nodes or pairs of them."""
        backdrop, perturbation = self.backdrop(), valued.spectrum.perturbation
        if perturbation.element_kind == "node-pair":
            return self._picture_of_pairs(backdrop, elements, valued)
        if perturbation.element_kind == "other":
            return backdrop
        nodes = self.locate([it if getattr(it, "__hash__", None) else None for it in elements])
        drawn = np.flatnonzero(nodes >= 0)
        if perturbation.element_kind is None and len(drawn) < min(len(nodes), self.part.size):
            return backdrop  # undeclared elements count as nodes only if they all look like them
        drawn = _strongest_last(drawn, valued.spectrum.values)
        dots = np.delete(backdrop.dots, nodes[drawn], axis=0) if backdrop.nodes else backdrop.dots
        return replace(backdrop, positions=drawn, marks=self.node_shapes(nodes[drawn]), dots=dots)

    def _picture_of_pairs(
        self, backdrop: Picture, elements: Sequence[Any], valued: Valued
    ) -> Picture:
        positions, notes = np.arange(len(elements)), list(backdrop.notes)
        each_end = self.most_absent // 2
        if valued.spectrum.perturbation.adds and len(elements) > 2 * each_end:
            positions = valued.extremes(each_end)
            notes.append(f"Of the absent edges, the {each_end:,} highest and lowest are drawn.")
        pairs = elements_at(elements, positions)
        sources, targets = (self.locate([pair[end] for pair in pairs]) for end in (0, 1))
        drawn = np.flatnonzero((sources >= 0) & (targets >= 0))
        drawn = _strongest_last(drawn, valued.spectrum.values[positions])
        if len(drawn) > MOST_MARKS:
            drawn = drawn[-MOST_MARKS:]
            notes.append(f"The {MOST_MARKS:,} edges of greatest magnitude are coloured.")
        marked = replace(backdrop, notes=notes)
        return self.with_pairs(marked, positions[drawn], sources[drawn], targets[drawn])


class Network(Sheet):
    """Nodes at their places, and links between them."""

    most_absent = 100

    def __init__(self, graph: aid.Graph, places: Places) -> None:
        placed = [position for position, node in enumerate(graph.nodes) if node in places]
        super().__init__(graph, graph if len(placed) == graph.size else graph.take(placed))
        self._points = np.array([places[node] for node in self.part.nodes]).reshape(-1, 2)
        # Deleted nodes keep their places, so the frame does not close in on the rest.
        corners = np.array(list(places.values()) or [(0.0, 0.0)])
        self._frame = (*(corners.min(axis=0) - 0.1), *(corners.max(axis=0) + 0.1))

    def backdrop(self) -> Picture:
        sources, targets = self.part.edges()
        shown = evenly(len(sources), MOST_MARKS)
        lines = self.pair_shapes(sources[shown], targets[shown])
        notes = []
        if self.part.size < self.graph.size or len(shown) < len(sources):
            nodes = f"the {self.part.size:,} best-connected of" * (self.part.size < self.graph.size)
            notes.append(
                f"Drawn: {nodes or 'all'} {self.graph.size:,} nodes, and {len(shown):,} of "
                f"{len(self.graph.edges()[0]):,} edges. The values are those of the whole."
            )
        if self.graph.directed and len(lines) <= MOST_ARROWS:
            lines = np.concatenate([lines, *_arrowheads(lines)])
        dots = self.node_shapes(np.arange(self.part.size))
        return Picture(
            self._frame,
            "point",
            lines=lines,
            nodes=len(dots),
            dots=dots,
            names=self._names(),
            notes=notes,
        )

    def node_shapes(self, nodes: Integers) -> Floats:
        return np.hstack([self._points[nodes]] * 2)

    def pair_shapes(self, sources: Integers, targets: Integers) -> Floats:
        starts, ends = self._points[sources], self._points[targets]
        ends[sources == targets] += (0.04, -0.04)  # a loop is a stub, which can be clicked
        # Keeping to the right parts the two edges of a mutual pair.
        aside = 0.008 * _directions(starts, ends)[:, ::-1] * (1, -1) if self.graph.directed else 0
        return np.hstack([starts + aside, ends + aside])

    def with_pairs(
        self, backdrop: Picture, positions: Integers, sources: Integers, targets: Integers
    ) -> Picture:
        marks = self.pair_shapes(sources, targets)
        # Lines that the marks would cover are left out, arrowheads aside.
        covered = set(map(tuple, marks.tolist()))
        lines = backdrop.lines[[tuple(line) not in covered for line in backdrop.lines.tolist()]]
        return replace(backdrop, mark="link", positions=positions, marks=marks, lines=lines)

    def _names(self) -> list[Label]:
        """Every name in a small graph, and else those of hubs that stand clear of each other."""
        named = list(range(self.part.size))
        if self.part.size > MOST_ALL_NAMED:
            hubs = np.argsort(-self.part.degrees(), kind="stable")[: 4 * MOST_NAMED]
            points = self._points[hubs]
            clashes = (abs(points[:, None] - points) < NAME_ROOM).all(axis=2).tolist()
            clear: list[int] = []
            for hub, clashes_with in enumerate(clashes):
                if not any(clashes_with[other] for other in clear):
                    clear.append(hub)
            named = hubs[clear[:MOST_NAMED]].tolist()
        return [
            (x, y, shortened(self.part.nodes[at]))
            for at, (x, y) in zip(named, self._points[named].tolist(), strict=True)
        ]


class Adjacency(Sheet):
    """The top left of the adjacency matrix of a graph that is already in the order to show."""

    most_absent = MOST_MARKS

    def __init__(self, graph: aid.Graph) -> None:
        rows, columns, _ = graph.entries()
        reaches = np.sort(np.maximum(rows, columns))
        side = min(MOST_NODES, reaches[MOST_CELLS] if len(rows) > MOST_CELLS else graph.size)
        super().__init__(graph, graph.take(np.arange(side)))

    def backdrop(self) -> Picture:
        rows, columns, levels = self.part.entries()
        side, notes = self.part.size, []
        if side < self.graph.size:
            notes.append(
                f"Drawn: the first {side:,} of {self.graph.size:,} rows and columns. "
                "The values are those of the whole."
            )
        labels = row_labels(self.part.nodes)
        return Picture(
            grid_frame(side, side, labels),
            cells=boxes(rows, columns, inset=0.25),
            shades=levels / (len(self.graph.alphabet) - 1),
            lines=side * _BORDER,
            row_labels=labels,
            notes=notes,
        )

    def node_shapes(self, nodes: Integers) -> Floats:
        return boxes(nodes, 0, width=self.part.size)

    def pair_shapes(self, sources: Integers, targets: Integers) -> Floats:
        if not self.graph.directed:
            sources, targets = np.minimum(sources, targets), np.maximum(sources, targets)
        return boxes(sources, targets)

    def with_pairs(
        self, backdrop: Picture, positions: Integers, sources: Integers, targets: Integers
    ) -> Picture:
        if not self.graph.directed:
            positions = np.tile(positions, 2)
            sources, targets = np.append(sources, targets), np.append(targets, sources)
        # A dark square would hide the colour of so small a cell.
        rows, columns, _ = self.part.entries()
        bare = ~np.isin(rows * self.part.size + columns, sources * self.part.size + targets)
        uncovered = replace(backdrop, cells=backdrop.cells[bare], shades=backdrop.shades[bare])
        return replace(uncovered, positions=positions, marks=boxes(sources, targets))


def _strongest_last(positions: Integers, values: Floats) -> Integers:
    """What is drawn last lies on top, where it can be seen and clicked."""
    return positions[np.argsort(abs(values[positions]), kind="stable")]


def _directions(starts: Floats, ends: Floats) -> Floats:
    unit: Floats = (ends - starts) / np.maximum(np.hypot(*(ends - starts).T), 1e-9)[:, None]
    return unit


def _arrowheads(lines: Floats) -> list[Floats]:
    starts, ends = lines[:, :2], lines[:, 2:]
    tips, along = starts + 0.7 * (ends - starts), 0.035 * _directions(starts, ends)
    across = 0.5 * along[:, ::-1] * (1, -1)
    return [np.hstack([tips, tips - along + side * across]) for side in (1, -1)]
