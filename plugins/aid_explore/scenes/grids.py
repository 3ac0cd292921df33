"""A string, matrix or evolution as a grid of cells."""

from dataclasses import replace
from typing import Any

import numpy as np

import aidcore as aid
from aid_explore.scenes.picture import (
    MOST_MARKS,
    WHOLE,
    Picture,
    boxes,
    grid_frame,
    row_labels,
    shortened,
)
from aidcore.extend import Floats, Integers

Grid = aid.Matrix | aid.SpaceTime

MOST_SYMBOLS = 2000
MOST_SPELLED = 1000
MOST_SIDE = 200
HALF_GAP = 0.2


def string_picture(string: aid.String, perturbation: aid.Perturbation) -> Picture:
    """The string in lines of equal length. Several elements at one symbol share its box."""
    length, symbols = len(string), len(string.alphabet)
    each = {"delete-symbol": 1, "flip": symbols - 1, "insert-symbol": symbols}.get(
        perturbation.name
    )
    shown = min(length, MOST_SYMBOLS, max(MOST_MARKS // (each or 1), 1))
    width = 10 if shown <= 70 else 20 if shown <= 300 else 40 if shown <= MOST_SPELLED else 50
    if each:
        # A symbol can also be inserted after the last.
        positions = np.arange((shown + (perturbation.adds and shown == length)) * each)
        places, slots = np.divmod(positions, each)
    else:
        positions, places = _among(perturbation.elements(string), string.labels()[:shown])
        each, slots = 1, np.zeros_like(places)
    rows, columns = np.divmod(places, width)
    marks = _shared(rows, columns, slots, each)
    labels = row_labels(string.labels()[:shown:width])
    if perturbation.name == "insert-symbol":
        marks[:, 0], marks[:, 2] = columns - HALF_GAP, columns + HALF_GAP
        labels = [(x - HALF_GAP, y, text) for x, y, text in labels]
    lines = shown // width + 1
    found = Picture(
        grid_frame(lines, width, labels),
        positions=positions,
        marks=marks,
        row_labels=labels,
        notes=[f"Drawn: the first {shown:,} of {length:,} symbols. {WHOLE}"] * (shown < length),
    )
    codes = string.cells()[:shown]
    if shown > MOST_SPELLED:
        return _with_cells(found, *np.divmod(np.arange(shown), width), codes / max(symbols - 1, 1))
    texts = [shortened(symbol)[:4] for symbol in string.alphabet]
    spelled = [(at % width + 0.5, -(at // width) - 0.5, texts[it]) for at, it in enumerate(codes)]
    return replace(found, symbols=spelled)


def grid_picture(grid: Grid, perturbation: aid.Perturbation) -> Picture:
    """The top left of the grid, with a mark for each row, column or cell that is an element."""
    each = max(len(grid.alphabet) - 1, 1)
    most_cells = max(MOST_MARKS // each, 1) if perturbation.name == "flip" else MOST_SIDE**2
    height, width = _window(grid.shape, most_cells)
    rows, columns = (axis.ravel() for axis in np.indices((height, width)))
    if perturbation.name == "flip":
        cells, slots = np.divmod(np.arange(height * width * each), each)
        positions = (rows[cells] * grid.shape[1] + columns[cells]) * each + slots
        marks = _shared(rows[cells], columns[cells], slots, each)
    elif perturbation.name == "delete-row":
        marks = boxes(positions := np.arange(height), 0, width=width)
    elif perturbation.name == "delete-column":
        marks = boxes(0, positions := np.arange(width), height=height)
    else:
        positions, marks = _labelled_marks(grid, perturbation, height, width)
    whole = " x ".join(f"{side:,}" for side in grid.shape)
    note = f"Drawn: the top left {height:,} x {width:,} of {whole} cells. {WHOLE}"
    labels = row_labels(grid.labels(0)[:height])
    found = Picture(
        grid_frame(height, width, labels),
        positions=positions,
        marks=marks,
        row_labels=labels,
        notes=[note] * ((height, width) != grid.shape),
    )
    return _with_cells(found, rows, columns, grid.cells()[:height, :width].ravel() / each)


def _window(shape: tuple[int, ...], most_cells: int) -> tuple[int, int]:
    """The height and width to draw: a square, unless one side is short and leaves room."""
    side = int(most_cells**0.5)
    height = min(shape[0], MOST_SIDE, max(side, most_cells // max(shape[1], 1)))
    return height, min(shape[1], MOST_SIDE, most_cells // max(height, 1))


def _labelled_marks(
    grid: Grid, perturbation: aid.Perturbation, height: int, width: int
) -> tuple[Integers, Floats]:
    """Marks for a plugin's elements, if they are (row, column) pairs or exactly the rows."""
    elements, (rows, columns) = perturbation.elements(grid), (grid.labels(0), grid.labels(1))
    # Where rows and columns go by the same labels, there is no telling which of them are meant.
    if len(elements) == len(rows) and list(elements) == list(rows) != list(columns):
        return np.arange(height), boxes(np.arange(height), 0, width=width)
    pairs = [(row, column) for row in rows[:height] for column in columns[:width]]
    positions, places = (found[:MOST_MARKS] for found in _among(elements, pairs))
    return positions, boxes(*np.divmod(places, max(width, 1)))


def _among(elements: Any, labels: Any) -> tuple[Integers, Integers]:
    """The positions of the elements that are one of the labels, and of those labels."""
    places = {label: place for place, label in enumerate(labels)}
    found = [
        (position, places[element])
        for position, element in enumerate(elements)
        if getattr(element, "__hash__", None) and element in places
    ]
    pairs = np.array(found, dtype=np.int64).reshape(-1, 2)
    return pairs[:, 0], pairs[:, 1]


def _shared(rows: Integers, columns: Integers, slots: Integers, each: int) -> Floats:
    return boxes(rows + slots / each, columns, height=1 / each)


def _with_cells(found: Picture, rows: Integers, columns: Integers, shades: Floats) -> Picture:
    """Add a dark square within each cell that holds another symbol than the first."""
    live = shades > 0
    return replace(found, cells=boxes(rows[live], columns[live], inset=0.25), shades=shades[live])
