"""What the drawing and the signature share."""

from typing import Any

import numpy as np
from bokeh.models import HoverTool, LinearColorMapper
from bokeh.transform import transform

from aidcore.extend import Floats

INK, SELECTED = "#333333", "#f2c200"

# The ends are light enough for a black symbol to be read on them.
_STOPS = (214, 72, 62), (244, 165, 130), (205, 205, 205), (130, 187, 218), (52, 131, 190)


def colour_scale() -> LinearColorMapper:
    """From red to blue. It deepens quickly, so an outlier leaves the rest coloured."""
    places, stops = np.linspace(-1, 1, 255), np.linspace(-1, 1, len(_STOPS))
    bent = np.sign(places) * abs(places) ** 0.6
    channels = [np.interp(bent, stops, channel).astype(int) for channel in np.transpose(_STOPS)]
    palette = ["#{:02x}{:02x}{:02x}".format(*colour) for colour in zip(*channels, strict=True)]
    return LinearColorMapper(palette=palette, low=-1, high=1)


def coloured_by(column: str) -> Any:
    """The colours of a column of values that were divided by their `colour_limit`."""
    return transform(column, colour_scale())


def colour_limit(values: Floats) -> float:
    """The magnitude that gets the deepest red or blue."""
    return float(abs(values).max(initial=0)) or 1.0


def hover(renderer: Any, value: str) -> HoverTool:
    """Name the last mark under the pointer, which lies on top. Bokeh escapes a column's text."""
    return HoverTool(
        renderers=[renderer],
        tooltips=f"<b>@name</b><br>@{value}{{0.00}} bits",
        point_policy="follow_mouse",
        sort_by=[("$index", "descending")],
        limit=1,
        visible=False,
    )
