"""A scene as the columns of the drawing's data sources, one for each layer."""

from collections.abc import Sequence
from typing import Any

import numpy as np

import aid_plot
from aid_explore.page.plotting import colour_limit
from aid_explore.scenes.findings import Finding
from aid_explore.scenes.picture import Label, Picture
from aid_explore.scenes.scene import Scene
from aidcore.extend import Array, Floats

CORNERS = ("x0", "y0", "x1", "y1")
SIDE_MARKERS = ("circle", "square")
NAME_OFFSET = 16
"""In pixels, from a chosen finding's node to its name."""

Layer = dict[str, Any]


def empty() -> dict[str, Layer]:
    """Every layer with all its columns, before there is a scene."""
    marks = ("position", "name", "marker", "value0", "value1", "scaled0", "scaled1", *CORNERS)
    layers = _of_picture(Picture()) | of_chosen_finding(None, Picture())
    return layers | {"marks": {name: [] for name in marks}, "findings": _findings([])}


def of_scene(scene: Scene) -> dict[str, Layer]:
    layers = {"marks": _marks(scene), "findings": _findings(scene.findings)}
    return _of_picture(scene.picture) | layers


def of_chosen_finding(finding: Finding | None, picture: Picture) -> dict[str, Layer]:
    """The layers that point out the finding chosen in the list. Its names replace the others."""
    labels = sorted(finding.labels if finding else [], key=lambda label: -label[1])
    # The upper name goes above and the lower one below, since the two may be close.
    offsets = [-NAME_OFFSET, NAME_OFFSET][: len(labels)]
    return {
        "names": _labels([] if labels else picture.names),
        "chosen": _findings([finding] if finding else []),
        "chosen_names": _labels(labels) | {"offset": offsets},
    }


def of_frame(frame: Sequence[float]) -> dict[str, Layer]:
    """The unseen box that the axes fit themselves to, until the user zooms."""
    return {"frame": _corners(np.array([frame]))}


def _of_picture(picture: Picture) -> dict[str, Layer]:
    return {
        **of_frame(picture.frame),
        "lines": _path(picture.lines),
        "arrows": _arrowheads(picture.arrows),
        "dots": _corners(picture.dots) | {"marker": _markers(picture.dot_sides, len(picture.dots))},
        "cells": _corners(picture.cells) | {"shade": 0.15 + 0.7 * picture.shades},
        "symbols": _labels(picture.symbols),
        "row_labels": _labels(picture.row_labels),
    }


def _marks(scene: Scene) -> Layer:
    rows, count = scene.rows, len(scene.picture.marks)
    layer = {"position": rows.positions[:count], "name": rows.names[:count]}
    # With one estimator the second's columns repeat it, so that the layer keeps its columns.
    for which, values in enumerate((rows.values[0], rows.values[-1])):
        layer[f"value{which}"] = values[:count].round(2)
        layer[f"scaled{which}"] = (values[:count] / colour_limit(values)).round(3)
    layer["marker"] = _markers(scene.picture.mark_sides, count)
    return layer | _corners(scene.picture.marks)


def _markers(sides: Array | None, count: int) -> list[str]:
    return [SIDE_MARKERS[0]] * count if sides is None else [SIDE_MARKERS[it] for it in sides]


def _findings(findings: Sequence[Finding]) -> Layer:
    drawn = [it for it in findings if it.shape is not None]
    shapes = np.array([it.shape for it in drawn]).reshape(-1, 4)
    is_node = np.array([it.table == "nodes" for it in drawn], dtype=bool)
    return _corners(shapes) | {
        # In a matrix a node is a whole row. Its ring stands at the end, away from others' names.
        "x": np.where(is_node, shapes[:, 2], shapes[:, ::2].mean(axis=1)),
        "y": shapes[:, 1::2].mean(axis=1),
        "size": np.where(is_node, 19, 6),
        "marker": ["diamond" if it.table == "missing" else "circle" for it in drawn],
        "dash": ["dotted" if it.table == "missing" else "solid" for it in drawn],
        "name": [f"{it.kind}: {it.name}" for it in drawn],
        "value": [it.value for it in drawn],
        "colour": [aid_plot.AUDIT_COLOURS[it.table] for it in drawn],
    }


def _corners(shapes: Floats) -> Layer:
    return dict(zip(CORNERS, np.ascontiguousarray(shapes.T).round(4), strict=True))


def _path(lines: Floats) -> Layer:
    """The lines as one path with gaps, which is painted in half the time."""
    points = np.full((2, len(lines), 3), np.nan)
    points[:, :, :2] = lines[:, ::2].round(4), lines[:, 1::2].round(4)
    return {"xs": [points[0].ravel()], "ys": [points[1].ravel()]}


def _arrowheads(edges: Floats) -> Layer:
    """A triangle past the middle of each edge. Unturned, Bokeh's triangle points up."""
    along = edges[:, 2:] - edges[:, :2]
    x, y = (edges[:, :2] + 0.58 * along).T.round(4)
    return {"x": x, "y": y, "angle": (np.arctan2(along[:, 1], along[:, 0]) - np.pi / 2).round(2)}


def _labels(labels: Sequence[Label]) -> Layer:
    return {name: [it[part] for it in labels] for part, name in enumerate(("x", "y", "text"))}
