"""Names beside points, placed so that none can be taken for another point's."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from typing import TYPE_CHECKING, Any

import numpy as np

from aid_plot import style
from aidcore.extend import Floats

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Lengths are in typographic points.
FONT_SIZE = 8
HALF_LETTER = np.array([2.6, 5.3])
"""Half the width and height of an average letter, and a tenth more in case the axes shrink."""
GAPS = (5, 13, 22, 33, 46, 60, 76)
"""From a point to its name, nearest first. Beyond the first, a line joins the two."""
CLEARANCE_WITH_LINE, CLEARANCE_WITHOUT = 4, 10
"""How far a name keeps from the other named points."""

_DIRECTIONS = np.array([(0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1)])
_LINE = {"arrowstyle": "-", "lw": 0.8, "shrinkA": 0, "shrinkB": 2}


def name_points(
    ax: Axes, labels: Sequence[Any], points: Floats, colours: Sequence[str] = ()
) -> None:
    """Name points, the most important first. A name for which there is no room is left out.

    `colours` has one for each name. Without it, all are plain.
    """
    from matplotlib.patheffects import withStroke

    look: dict[str, Any] = {"ha": "center", "va": "center", "size": FONT_SIZE}
    look["path_effects"] = [withStroke(linewidth=2, foreground="white", alpha=0.8)]
    look["bbox"] = {"pad": 0, "alpha": 0}  # so that a line starts at the very edge of the name
    ax.autoscale_view()
    if engine := ax.figure.get_layout_engine():  # the room for names depends on the axes' size
        with style.no_font_warnings():
            engine.execute(ax.figure.figure)
    places = ax.transData.transform(points) * 72 / ax.figure.dpi
    taken = np.zeros((0, 4))
    for at, label in enumerate(map(style.text, labels)):
        others = np.delete(places, at, axis=0)
        boxes = _free_place(places[at], HALF_LETTER * (len(label), 1), others, taken)
        if boxes is not None:
            taken, offset = np.vstack([taken, boxes]), boxes[0, :2] - places[at]
            look["color"] = colours[at] if colours else style.INK
            look["arrowprops"] = _LINE | {"color": look["color"]} if len(boxes) > 1 else None
            ax.annotate(label, points[at], tuple(offset), textcoords="offset points", **look)


def _free_place(place: Floats, half: Floats, others: Floats, taken: Floats) -> Floats | None:
    """The box of a name in the nearest free place, and then small boxes along its line, if any.

    A box is a row of its middle, half its width and half its height.
    """
    # A line that crosses another name is better than no name.
    for may_cross, gap, direction in product((False, True), GAPS, _DIRECTIONS):
        step, has_line = direction / np.hypot(*direction), gap > GAPS[0]
        middle = place + gap * step + direction * half
        line = [(*(place + far * step), 1, 1) for far in range(6, gap, 4)]
        boxes = np.array([(*middle, *half), *line])
        checked = boxes[:1] if may_cross else boxes
        clearance = CLEARANCE_WITH_LINE if has_line else CLEARANCE_WITHOUT
        if _avoids(middle, others, half + clearance) and all(
            _avoids(box[:2], taken[:, :2], box[2:] + taken[:, 2:]) for box in checked
        ):
            return boxes
    return None


def _avoids(middle: Floats, others: Floats, distances: Floats) -> bool:
    """Whether each of the others is further away than its distance, either across or up."""
    return bool((abs(others - middle) > distances).any(axis=1).all())
