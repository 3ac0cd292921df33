"""The object, coloured by value: once for each estimator."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from bokeh import models
from bokeh.plotting import figure

from aid_explore.model.exploration import Snapshot
from aid_explore.page import layers
from aid_explore.page.channel import Channel
from aid_explore.page.layers import CORNERS
from aid_explore.page.plotting import INK, SELECTED, colour_limit, colour_scale, coloured_by, hover
from aid_explore.scenes.findings import Finding
from aid_explore.scenes.picture import Picture

SIDES = ("x0", "x1", "y0", "y1")
MOST_OUTLINED_NODES = 500
"""More nodes than this are small and plain, which is also much quicker to paint."""
MOST_NODES_AT_A_GLANCE = 100
CLOSE_UP = 0.15
"""The margin around a finding, where the whole network is 2 wide."""
FADED = 0.4
MOST_DARK_LINES = 1000
"""More lines than this are thin and pale. A line wider than a pixel is slow to paint."""

_PICKED = {"selection_line_color": SELECTED, "selection_line_width": 3, "nonselection_alpha": 0.7}
_LETTERS = {"color": INK, "text_font_size": "11px", "text_baseline": "middle"}

# Where marks overlap, a click takes the last one, which lies on top and which hovering names.
_TAPPED = """
const {data, inspected} = cb_data.source, at = Math.max(...inspected.indices)
if (at >= 0) ask("tap", data.position[at], data.name[at])
"""


class Drawing:
    """The figures. They stay from step to step, and with them the user's zoom."""

    def __init__(self, channel: Channel) -> None:
        self._channel = channel
        self._scales = [channel.managed(colour_scale(), f"scale{which}") for which in (0, 1)]
        self._sources = {
            name: channel.managed(models.ColumnDataSource(data), name)
            for name, data in layers.empty().items()
        }
        self._form: object = None
        """What the figures were built for."""
        self._fading: list[Any] = []
        """The renderers that turn pale, so that the audit's colours stand out."""
        self.selection = self._sources["marks"].selected
        self.root = models.Row(models.Spacer(), name="drawings", sizing_mode="stretch_both")

    def show(self, snapshot: Snapshot) -> None:
        scene, session, settings = snapshot.scene, snapshot.session, snapshot.session.settings
        self._update(layers.of_scene(scene))
        for scale, values in zip(self._scales, scene.rows.values, strict=False):
            self._channel.update(scale, low=-colour_limit(values), high=colour_limit(values))
        form = session.states[0], scene.picture.mark, settings.perturbation, settings.estimators
        if form != self._form:
            self._channel.flush()  # so that the new figures never show the old data
            self._form, self._fading = form, []
            self.root.children = self._figures(scene.picture, settings.estimators)
        for renderer in self._fading:
            for glyph, usual in ((renderer.glyph, 1), (renderer.nonselection_glyph, 0.7)):
                alphas = {"line_alpha", "fill_alpha"} & set(glyph.properties())
                glyph.update(**dict.fromkeys(alphas, FADED if scene.findings else usual))

    def point_out(self, finding: Finding | None, picture: Picture) -> None:
        """Mark one of the audit's findings, and in a large network close in on it; or neither."""
        frame = picture.frame
        if finding and finding.shape is not None and picture.nodes > MOST_NODES_AT_A_GLANCE:
            ends = finding.shape.reshape(2, 2)
            frame = (*(ends.min(axis=0) - CLOSE_UP), *(ends.max(axis=0) + CLOSE_UP))
        self._update(layers.of_chosen_finding(finding, picture) | layers.of_frame(frame))

    def _update(self, data_by_layer: dict[str, dict[str, Any]]) -> None:
        for name, data in data_by_layer.items():
            self._channel.update(self._sources[name], data=data)

    def _figures(self, picture: Picture, estimators: Sequence[str]) -> list[Any]:
        ranges = {
            name: models.DataRange1d(range_padding=0.04, syncable=False)
            for name in ("x_range", "y_range")
        }
        plots = []
        for which, estimator in enumerate(estimators):
            plot = figure(
                tools="pan,box_select,wheel_zoom,reset",
                active_scroll="wheel_zoom",
                toolbar_location="right",
                # An arrowhead points along its edge only if both axes have one scale.
                match_aspect=not picture.is_network or bool(len(picture.arrows)),
                x_axis_type=None,
                y_axis_type=None,
                outline_line_color=None,
                sizing_mode="stretch_both",
                lod_threshold=None,
                syncable=False,
                **ranges,
            )
            plot.toolbar.logo = None
            frame = plot.quad(*SIDES, source=self._sources["frame"], color=None)
            for each in ranges.values():
                each.renderers = [frame]
            draw = self._draw_network if picture.is_network else self._draw_grid
            marks = draw(plot, picture, coloured_by(f"scaled{which}"))
            self._add_tools(plot, marks, self._draw_findings(plot, picture), which)
            title = models.PlainText(f"Value under {estimator} (bits)")
            bar = models.ColorBar(
                color_mapper=self._scales[which], title=title, height=8, padding=2
            )
            plot.add_layout(bar, "below")
            plots.append(plot)
        return plots

    def _add_tools(self, plot: Any, marks: Any, findings: Any, which: int) -> None:
        plot.select_one(models.BoxSelectTool).renderers = [marks]
        tapped = models.CustomJS(code=_TAPPED)
        tap = models.TapTool(renderers=[marks], behavior="inspect", callback=tapped, visible=False)
        naming_findings = hover(findings, "value")
        naming_findings.attachment = "above"
        plot.add_tools(tap, hover(marks, f"value{which}"), naming_findings)

    def _draw_network(self, plot: Any, picture: Picture, colour: Any) -> Any:
        """Draw a network, and return the renderer that the pointer meets."""
        sources, is_sparse = self._sources, len(picture.lines) <= MOST_DARK_LINES
        size = np.interp(picture.nodes, (40, 80, 300, MOST_OUTLINED_NODES), (16, 12, 7, 6))
        line = {"color": "#8a8a8a"} if is_sparse else {"color": "#b8b8b8", "line_width": 0.5}
        plot.multi_line(source=sources["lines"], **line)
        if picture.mark == "link":
            width = 2.5 if len(picture.marks) <= 500 else 1
            look = {"line_color": colour, "line_width": width, **_PICKED, "selection_line_width": 5}
            self._fading.append(plot.segment(*CORNERS, source=sources["marks"], **look))
            # An unseen, wider copy makes a thin line easy to hit.
            marks = plot.segment(
                *CORNERS, source=sources["marks"], color=None, line_width=width + 5
            )
        arrow = {"marker": "triangle", "angle": "angle", "size": min(0.5 * size + 3, 9)}
        self._fading.append(
            plot.scatter(source=sources["arrows"], fill_color="#555555", line_color=None, **arrow)
        )
        if picture.mark == "point":
            outline = "#555555" if picture.nodes <= MOST_OUTLINED_NODES else None
            look = {"fill_color": colour, "line_color": outline, "marker": "marker", **_PICKED}
            marks = plot.scatter("x0", "y0", source=sources["marks"], size=size, **look)
            self._fading.append(marks)
        dot = {"marker": "marker", "size": size / 2, "fill_color": "#777777", "line_color": None}
        plot.scatter("x0", "y0", source=sources["dots"], **dot)
        self._draw_names(plot, "names", background_fill_alpha=0.75)
        return marks

    def _draw_names(self, plot: Any, layer: str, **look: Any) -> None:
        above = {"text_align": "center", "y_offset": -15, "background_fill_color": "white"}
        plot.text(source=self._sources[layer], **(_LETTERS | above | look))

    def _draw_grid(self, plot: Any, picture: Picture, colour: Any) -> Any:
        """Draw a grid of cells, and return the renderer that the pointer meets."""
        sources = self._sources
        # An outline of its own colour keeps a box in sight that is smaller than a pixel.
        outline = "white" if max(picture.frame[2], -picture.frame[1]) <= 64 else colour
        plot.multi_line(source=sources["lines"], color="#c4c4c4")
        marks = plot.quad(
            *SIDES, source=sources["marks"], fill_color=colour, line_color=outline, **_PICKED
        )
        self._fading.append(marks)
        plot.quad(*SIDES, source=sources["cells"], color="black", alpha="shade", line_width=0.5)
        plot.text(source=sources["row_labels"], text_align="right", x_offset=-4, **_LETTERS)
        size = "16px" if len(picture.symbols) <= 300 else "11px"
        large = _LETTERS | {"color": "black", "text_font_size": size}
        plot.text(source=sources["symbols"], text_align="center", **large)
        return marks

    def _draw_findings(self, plot: Any, picture: Picture) -> Any:
        """Mark the audit's findings as its figure does. Return the renderer that names them."""
        findings, chosen = self._sources["findings"], self._sources["chosen"]
        plot.scatter(source=chosen, size=36, fill_color=SELECTED, fill_alpha=0.4, line_color=None)
        look = {"marker": "marker", "size": 13, "line_color": "colour", "line_width": 2}
        if picture.is_network:
            plot.segment(*CORNERS, source=chosen, color=SELECTED, line_width=9)
            plot.segment(*CORNERS, source=findings, color="colour", line_width=3, line_dash="dash")
            look["size"] = "size"
        marks = plot.scatter(source=findings, fill_color=None, **look)
        bold = {"text_font_style": "bold", "background_fill_alpha": 0.9, "y_offset": "offset"}
        self._draw_names(plot, "chosen_names", **bold)
        return marks
