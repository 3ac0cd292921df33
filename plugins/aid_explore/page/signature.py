"""The signature: each estimator's values by rank."""

from collections.abc import Callable
from functools import partial

import numpy as np
from bokeh.models import BoxAnnotation, ColumnDataSource, NumeralTickFormatter, TapTool
from bokeh.plotting import figure

from aid_explore.page.parts import Echoes, Texts
from aid_explore.page.plotting import INK, SELECTED, coloured_by, hover, reach, update
from aid_explore.scenes.scene import Scene

SECOND = "#8e44ad"


class Signature:
    """A long signature has points for some of its elements, and for the selected ones."""

    def __init__(self, echoes: Echoes, picked: Callable[[list[int]], None]) -> None:
        self._picked = picked
        self._scene: Scene | None = None
        self.root = plot = figure(
            name="signature",
            title="Signature",
            x_range=(0, 1),
            y_range=(0, 1),
            y_axis_label="bits",
            tools="xbox_select",
            active_drag="xbox_select",
            toolbar_location=None,
            sizing_mode="stretch_both",
            min_border_bottom=0,
        )
        plot.grid.visible = False
        plot.xaxis.ticker.update(min_interval=1, desired_num_ticks=4)
        plot.xaxis.formatter = NumeralTickFormatter(format="0,0")
        plot.title.update(text_font_size="12px", align="right")
        plot.axis.minor_tick_line_color = None
        self._neutral = BoxAnnotation(fill_color="#eeeeee", fill_alpha=1, line_color=None)
        self._neutral.level = "underlay"
        plot.add_layout(self._neutral)
        self._curves = [
            ColumnDataSource(
                {column: [] for column in ("x", "y", "tone", "name")}, name=f"curve{which}"
            )
            for which in (0, 1)
        ]
        dots = []
        for which, colour in enumerate((coloured_by("tone"), SECOND)):
            source = self._curves[which]
            dots.append(plot.scatter(source=source, size=7, fill_color=colour, line_color=None))
            dots[-1].nonselection_glyph = None
            plot.add_tools(hover(dots[-1], "y"))
            echoes.watch(source.selected, "indices", partial(self._pick, which))
        plot.add_tools(TapTool(renderers=dots, mode="replace"))
        plot.tools[0].renderers = dots[:1]
        self._selected = ColumnDataSource({"x": [], "y": []}, name="picked")
        plot.scatter(source=self._selected, size=9, fill_color=SELECTED, line_color=INK)

    def show(self, scene: Scene) -> None:
        self._scene, rows = scene, scene.rows
        # The ranges are set here, since automatic ones would take in the box of an old selection.
        low, high = (bound(np.hstack([0.0, *rows.values])) for bound in (np.min, np.max))
        room = 0.07 * (high - low) or 1
        self.root.y_range.update(start=float(low - room), end=float(high + room))
        self.root.x_range.update(start=0.5 - 0.02 * scene.count, end=1 + 1.02 * scene.count)
        self._neutral.update(bottom=-scene.threshold, top=scene.threshold)
        for which, source in enumerate(self._curves):
            has_curve = which < len(scene.curves)
            points = scene.curves[which] if has_curve else np.arange(0)
            ranks = rows.ranks[which if has_curve else 0][points]
            values = rows.values[which if has_curve else 0][points]
            names = Texts(rows.names[point] for point in points.tolist())
            source.selected.indices = []
            tones = values / reach(values)
            update(source, {"x": ranks.astype(np.int32), "y": values, "tone": tones, "name": names})
        key = "purple: second estimator" if len(scene.curves) > 1 else "grey band: neutral"
        self.root.title.text = f"Signature: values by rank ({key})"

    def select(self, positions: list[int]) -> None:
        if self._scene:
            rows = self._scene.rows
            chosen = np.isin(rows.positions, positions)
            ranks, values = (
                np.hstack([it[chosen] for it in of]) for of in (rows.ranks, rows.values)
            )
            update(self._selected, {"x": ranks.astype(np.int32), "y": values})

    def _pick(self, which: int, indices: list[int]) -> None:
        """Select the listed elements from the first rank that was picked to the last."""
        if not self._scene or which >= len(self._scene.curves):
            return
        rows, points = self._scene.rows, self._curves[which].data["x"]
        picked = [points[at] for at in indices if at < len(points)]
        ranks = rows.ranks[which]
        between = (ranks >= min(picked, default=1)) & (ranks <= max(picked, default=0))
        self._picked(np.unique(rows.positions[between]).tolist())
