"""A drawing as coordinates. An array of shapes has a row (x0, y0, x1, y1) for each."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from aidcore.extend import Array, Floats, Integers, printable

MOST_MARKS = 6400
MOST_ROW_LABELS = 40
LONGEST_LABEL = 16
WHOLE = "The values are those of the whole."

Label = tuple[float, float, str]


def no_shapes() -> Floats:
    return np.zeros((0, 4))


@dataclass(frozen=True, eq=False)
class Picture:
    """The marks, which stand for elements and take their colours, and what lies around them."""

    frame: tuple[float, float, float, float] = (0, 0, 1, 1)
    mark: Literal["point", "link", "box"] = "box"
    positions: Integers = field(default_factory=lambda: np.zeros(0, dtype=np.int64))
    """The element that each mark stands for. An undirected edge has two in a matrix."""
    marks: Floats = field(default_factory=no_shapes)
    mark_sides: Array | None = None
    """The side of each mark's node, in a two-mode network."""
    lines: Floats = field(default_factory=no_shapes)
    arrows: Floats = field(default_factory=no_shapes)
    """The edges that get an arrowhead."""
    nodes: int = 0
    """How many nodes a network has."""
    dots: Floats = field(default_factory=no_shapes)
    """The nodes that have no mark."""
    dot_sides: Array | None = None
    cells: Floats = field(default_factory=no_shapes)
    shades: Floats = field(default_factory=lambda: np.zeros(0))
    """How dark each cell is, from 0 to 1."""
    names: Sequence[Label] = ()
    """Text above a point."""
    symbols: Sequence[Label] = ()
    """Text on a point."""
    row_labels: Sequence[Label] = ()
    """Text to the left of a point."""
    notes: Sequence[str] = ()
    """What a viewer has to know, such as which part is drawn."""

    @property
    def is_network(self) -> bool:
        return self.mark != "box"


def boxes(rows: Any, columns: Any, *, height: Any = 1, width: Any = 1, inset: float = 0) -> Floats:
    """Rectangles of cells, in a grid whose rows run downwards from the origin."""
    sides = columns + inset, -rows - inset, columns + width - inset, -rows - height + inset
    return np.column_stack(np.broadcast_arrays(*sides)).astype(np.float64)


def grid_frame(
    rows: int, columns: int, labels: Sequence[Label]
) -> tuple[float, float, float, float]:
    """The frame of a grid, with room for its rows' labels."""
    room = max([0.16, *(0.035 * len(text) for _, _, text in labels)])
    return -room * max(rows, columns, 1), -max(rows, 1), max(columns, 1), 0


def row_labels(labels: Sequence[Any]) -> list[Label]:
    """As many of a grid's row labels as there is room for."""
    step = max(1, -(-len(labels) // MOST_ROW_LABELS))
    return [(0, -row - 0.5, shortened(labels[row])) for row in range(0, len(labels), step)]


def shortened(label: Any) -> str:
    text = printable(str(label))
    return text if len(text) <= LONGEST_LABEL else f"{text[: LONGEST_LABEL - 1]}…"


def evenly(count: int, most: int) -> Array:
    """At most `most` of the positions below `count`, evenly spread."""
    return np.arange(count) if count <= most else np.arange(most) * count // most
