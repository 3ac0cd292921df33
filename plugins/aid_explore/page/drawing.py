"""The object, coloured by value: once for each estimator."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from bokeh import models
from bokeh.events import Tap
from bokeh.models import ColumnDataSource
from bokeh.plotting import figure

from aid_explore.model.exploration import Moment
from aid_explore.page.parts import Echoes, Texts
from aid_explore.page.plotting import INK, SELECTED, colour_scale, coloured_by, hover, reach, update
from aid_explore.scenes.picture import Label, Picture
from aid_explore.scenes.scene import Finding, Scene
from aidcore.extend import Floats

CORNERS = ("x0", "y0", "x1", "y1")
SIDES = ("x0", "x1", "y0", "y1")
CROWD = 300
"""With more nodes than this they are small and plain, which is also much quicker to paint."""
MANY_LINES = 1000
"""More lines than this are thin. A line wider than the screen's pixels is slow to paint."""
MOST_PAIRED_LABELS = 20
"""Two drawings side by side have room for only this many row labels."""

FINDING_COLOURS = {"edges": "#c51bba", "missing": "#1a9850"}
FINDING_WORDS = {"edges": "unexpected edge", "missing": "missing edge"}

_PICKED = {"selection_line_color": SELECTED, "selection_line_width": 3, "nonselection_alpha": 0.7}
_LETTERS = {"color": INK, "text_font_size": "11px", "text_baseline": "middle"}

# Where marks overlap, a click takes the one that hovering names. Bokeh's own tap tool would
# build the tooltip anew before it told the server.
_TAPPED = """
const {sx, sy} = cb_obj, view = Bokeh.index.find_one(marks)
if (!view.plot_view.frame.bbox.contains(sx, sy)) return
const {indices} = view.hit_test({type: "point", sx, sy})
const {data} = marks.data_source, at = Math.max(...indices)
if (indices.length) taps.tags = [(taps.tags[0] ?? 0) + 1, data.position[at], data.name[at]]
"""


class Drawing:
    def __init__(self, echoes: Echoes, tapped: Callable[[int, str], None]) -> None:
        self._taps = models.Div()
        """Never shown. Its tags carry a serial number, and the position and name of a click."""
        echoes.watch(self._taps, "tags", lambda tags: tapped(int(tags[1]), str(tags[2])))
        self._scales = [colour_scale(), colour_scale()]
        self._layers: dict[str, ColumnDataSource] = {}
        self._form: object = None
        self.source = ColumnDataSource({"position": []}, name="marks")
        self.root = models.Row(name="drawings", sizing_mode="stretch_both")

    def show(self, moment: Moment) -> None:
        """Draw a moment. The figures, and with them the user's zoom, stay from step to step."""
        scene, course, settings = moment.scene, moment.course, moment.course.settings
        layers = _layers_of(scene)
        form = course.states[0], course.view.matrix, settings.perturbation, settings.estimators
        if is_new := (form, scene.picture.mark) != self._form:
            self._form = form, scene.picture.mark
            self._layers = {name: ColumnDataSource(name=name) for name in layers}
        for name, data in layers.items():
            update(self._layers[name], data)
        self.source.data = _marks_of(scene)
        for scale, values in zip(self._scales, scene.rows.values, strict=False):
            scale.update(low=-reach(values), high=reach(values))
        if is_new:
            self.root.children = self._figures(scene.picture, settings.estimators)

    def _figures(self, picture: Picture, estimators: Sequence[str]) -> list[Any]:
        ranges = {name: models.DataRange1d(range_padding=0.04) for name in ("x_range", "y_range")}
        plots = []
        for which, estimator in enumerate(estimators):
            plot = figure(
                tools="pan,box_select,wheel_zoom,reset",
                active_scroll="wheel_zoom",
                toolbar_location="right",
                match_aspect=not picture.is_network,
                x_axis_type=None,
                y_axis_type=None,
                outline_line_color=None,
                sizing_mode="stretch_both",
                lod_threshold=None,
                **ranges,
            )
            plot.toolbar.logo = None
            frame = plot.quad(*SIDES, source=self._layers["frame"], color=None)
            for each in ranges.values():
                each.renderers = [frame]
            draw = self._draw_network if picture.is_network else self._draw_grid
            self._add_tools(plot, draw(plot, picture, coloured_by(f"tone{which}")), which)
            title = models.PlainText(f"Value under {estimator} (bits)")
            bar = models.ColorBar(
                color_mapper=self._scales[which], title=title, height=8, padding=2
            )
            plot.add_layout(bar, "below")
            plots.append(plot)
        return plots

    def _add_tools(self, plot: Any, marks: Any, which: int) -> None:
        arguments = {"marks": marks, "taps": self._taps}
        plot.js_on_event(Tap, models.CustomJS(args=arguments, code=_TAPPED))
        plot.select_one(models.BoxSelectTool).renderers = [marks]
        findings = plot.scatter(
            source=self._layers["findings"], marker="diamond", size=11, color="colour"
        )
        naming_findings = hover(findings, "value")
        naming_findings.attachment = "above"
        plot.add_tools(hover(marks, f"value{which}"), naming_findings)

    def _draw_network(self, plot: Any, picture: Picture, colour: Any) -> Any:
        """Draw a network, and return the renderer that the pointer meets."""
        layers, is_crowded = self._layers, picture.nodes > CROWD
        size = 6 if is_crowded else 16 if picture.nodes <= 40 else 12
        plot.multi_line(
            source=layers["lines"],
            color="#e8e8e8" if is_crowded else "#b0b0b0",
            line_width=0.5 if len(picture.lines) > MANY_LINES else 1,
        )
        plot.segment(*CORNERS, source=layers["findings"], color="colour", line_width=7, alpha=0.4)
        backed = {"background_fill_color": "white", "background_fill_alpha": 0.55}
        names = plot.text(
            source=layers["names"], text_align="center", y_offset=-15, **_LETTERS, **backed
        )
        names.level = "guide"  # above the marks, which show through
        if picture.mark == "link":
            width = 2.5 if len(picture.marks) <= 500 else 1
            look = {"line_color": colour, "line_width": width, **_PICKED, "selection_line_width": 5}
            plot.segment(*CORNERS, source=self.source, **look)
            # An unseen, wider copy makes a thin line easy to hit.
            marks = plot.segment(*CORNERS, source=self.source, color=None, line_width=width + 5)
        else:
            look = {
                "fill_color": colour,
                "line_color": None if is_crowded else "#555555",
                **_PICKED,
            }
            marks = plot.scatter("x0", "y0", source=self.source, size=size, **look)
        plot.scatter(
            "x0", "y0", source=layers["dots"], size=size / 2.5, color="#777777", line_color=None
        )
        return marks

    def _draw_grid(self, plot: Any, picture: Picture, colour: Any) -> Any:
        """Draw a grid of cells, and return the renderer that the pointer meets."""
        layers = self._layers
        # An outline of its own colour keeps a box in sight that is smaller than a pixel.
        outline = "white" if max(picture.frame[2], -picture.frame[1]) <= 64 else colour
        plot.multi_line(source=layers["lines"], color="#c4c4c4")
        marks = plot.quad(
            *SIDES, source=self.source, fill_color=colour, line_color=outline, **_PICKED
        )
        plot.quad(*SIDES, source=layers["cells"], color="black", alpha="shade", line_width=0.5)
        plot.text(source=layers["row_labels"], text_align="right", x_offset=-4, **_LETTERS)
        large = {
            "color": "black",
            "text_font_size": "16px" if len(picture.symbols) <= 300 else "11px",
        }
        plot.text(source=layers["symbols"], text_align="center", **_LETTERS | large)
        return marks


def _marks_of(scene: Scene) -> dict[str, Any]:
    rows, count = scene.rows, len(scene.picture.marks)
    data = {"position": rows.positions[:count].astype(np.int32), "name": Texts(rows.names[:count])}
    for which, values in enumerate(rows.values):
        data[f"value{which}"] = values[:count]
        data[f"tone{which}"] = (values[:count] / reach(values)).astype(np.float32)
    return data | _corners(scene.picture.marks)


def _layers_of(scene: Scene) -> dict[str, dict[str, Any]]:
    picture = scene.picture
    is_cramped = len(scene.rows.values) > 1 and len(picture.row_labels) > MOST_PAIRED_LABELS
    return {
        "frame": _corners(np.array([picture.frame])),
        "lines": _path(picture.lines),
        "dots": _corners(picture.dots),
        "cells": _corners(picture.cells) | {"shade": 0.15 + 0.7 * picture.shades},
        "names": _labels(picture.names),
        "symbols": _labels(picture.symbols),
        "row_labels": _labels(picture.row_labels[:: 2 if is_cramped else 1]),
        "findings": _findings(scene.findings),
    }


def _findings(findings: Sequence[Finding]) -> dict[str, Any]:
    shapes = np.array([it.shape for it in findings]).reshape(-1, 4)
    return _corners(shapes) | {
        "x": shapes[:, ::2].mean(axis=1),
        "y": shapes[:, 1::2].mean(axis=1),
        "name": [f"{FINDING_WORDS[it.table]}: {it.name}" for it in findings],
        "value": [float(it.value) for it in findings],
        "colour": [FINDING_COLOURS[it.table] for it in findings],
    }


def _corners(shapes: Floats) -> dict[str, Any]:
    return dict(zip(CORNERS, np.ascontiguousarray(shapes.T, dtype=np.float32), strict=True))


def _path(lines: Floats) -> dict[str, Any]:
    """The lines as one path with gaps, which is painted in half the time."""
    points = np.full((2, len(lines), 3), np.nan, dtype=np.float32)
    points[:, :, :2] = lines[:, ::2], lines[:, 1::2]
    return {"xs": [points[0].ravel()], "ys": [points[1].ravel()]}


def _labels(labels: Sequence[Label]) -> dict[str, Any]:
    return {name: [it[part] for it in labels] for part, name in enumerate(("x", "y", "text"))}
