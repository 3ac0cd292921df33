"""The signature: each estimator's values by rank."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from bokeh.models import BoxAnnotation, ColumnDataSource, NumeralTickFormatter, Range1d, TapTool
from bokeh.plotting import figure

from aid_explore.page.channel import Channel
from aid_explore.page.parts import UserChanges
from aid_explore.page.plotting import INK, SELECTED, colour_limit, coloured_by, hover
from aid_explore.scenes.scene import Scene

SECOND = "#8e44ad"


class Signature:
    """A long signature has points for some of its elements, and for the selected ones."""

    def __init__(
        self, changes: UserChanges, channel: Channel, picked: Callable[[list[int]], None]
    ) -> None:
        self._channel, self._picked = channel, picked
        self._scene: Scene | None = None
        self.root = plot = figure(
            name="signature",
            title="Signature",
            x_range=channel.managed(Range1d(), "ranks"),
            y_range=channel.managed(Range1d(), "bits"),
            y_axis_label="bits",
            tools="xbox_select",
            active_drag="xbox_select",
            toolbar_location=None,
            sizing_mode="stretch_both",
            min_border_bottom=0,
            syncable=False,
        )
        plot.grid.visible = False
        plot.xaxis.ticker.update(min_interval=1, desired_num_ticks=4)
        plot.xaxis.formatter = NumeralTickFormatter(format="0,0")
        plot.title.update(text_font_size="12px", align="right")
        plot.axis.minor_tick_line_color = None
        band = BoxAnnotation(fill_color="#eeeeee", fill_alpha=1, line_color=None, level="underlay")
        plot.add_layout(band)
        self._neutral = channel.managed(band, "neutral")
        self._curves = [
            channel.managed(_source("x", "y", "scaled", "name"), f"curve{which}")
            for which in (0, 1)
        ]
        dots = []
        for which, colour in enumerate((coloured_by("scaled"), SECOND)):
            source = self._curves[which]
            dots.append(plot.scatter(source=source, size=7, fill_color=colour, line_color=None))
            dots[-1].nonselection_glyph = None
            plot.add_tools(hover(dots[-1], "y"))
            changes.watch(source.selected, "indices", partial(self._pick, which))
        plot.add_tools(TapTool(renderers=dots, mode="replace"))
        plot.tools[0].renderers = dots[:1]
        self._selected = channel.managed(_source("x", "y"), "picked")
        plot.scatter(source=self._selected, size=9, fill_color=SELECTED, line_color=INK)

    def show(self, scene: Scene) -> None:
        self._scene, rows = scene, scene.rows
        # The ranges are set here, since automatic ones would take in the box of an old selection.
        low, high = (bound(np.hstack([0.0, *rows.values])) for bound in (np.min, np.max))
        margin, update = 0.07 * (high - low) or 1, self._channel.update
        update(self.root.y_range, start=float(low - margin), end=float(high + margin))
        update(self.root.x_range, start=0.5 - 0.02 * scene.count, end=1 + 1.02 * scene.count)
        update(self._neutral, bottom=-scene.threshold, top=scene.threshold)
        for which, source in enumerate(self._curves):
            source.selected.indices = []
            update(source, data=_curve(scene, which))
        key = "purple: second estimator" if len(scene.curves) > 1 else "grey band: neutral"
        self.root.title.text = f"Signature: values by rank ({key})"

    def select(self, positions: list[int]) -> None:
        if self._scene:
            rows = self._scene.rows
            chosen = np.isin(rows.positions, positions)
            ranks, values = (
                np.hstack([it[chosen] for it in of]) for of in (rows.ranks, rows.values)
            )
            self._channel.update(self._selected, data={"x": ranks, "y": values})

    def _pick(self, which: int, indices: list[int]) -> None:
        """Select the listed elements from the first rank that was picked to the last."""
        if not self._scene or which >= len(self._scene.curves):
            return
        rows, points = self._scene.rows, _curve(self._scene, which)["x"]
        picked = [points[at] for at in indices if at < len(points)]
        ranks = rows.ranks[which]
        between = (ranks >= min(picked, default=1)) & (ranks <= max(picked, default=0))
        self._picked(np.unique(rows.positions[between]).tolist())


def _source(*columns: str) -> ColumnDataSource:
    return ColumnDataSource({column: [] for column in columns})


def _curve(scene: Scene, which: int) -> dict[str, Any]:
    """The points of the first or second estimator. Without a second, its curve is empty."""
    if which >= len(scene.curves):
        return {"x": [], "y": [], "scaled": [], "name": []}
    rows, points = scene.rows, scene.curves[which]
    values, names = rows.values[which][points], [rows.names[at] for at in points.tolist()]
    scaled = values / colour_limit(values)
    return {"x": rows.ranks[which][points], "y": values, "scaled": scaled, "name": names}
