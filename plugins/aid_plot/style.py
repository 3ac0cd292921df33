"""What all figures share. matplotlib is imported only when one is drawn."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Literal, TypeVar

import numpy as np

import aidcore as aid
from aidcore.extend import Floats, Integers, printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes

T = TypeVar("T")

# ColorBrewer's red and blue stay apart under colour-blindness; the markers tell them apart too.
COLOURS = {"negative": "#b2182b", "neutral": "#b4b4b4", "positive": "#2166ac"}
MARKERS = {"negative": "v", "neutral": "o", "positive": "^"}
AUDIT_COLOURS: Mapping[str, str] = MappingProxyType(
    {"edges": "#d55e00", "missing": "#0072b2", "nodes": "#009e73"}  # from Okabe and Ito's palette
)
"""The colour of each of an audit's rankings, in every figure and page."""
INK = "#333333"
PALE = "#ececec"

VALUE_LABEL = "Information value (bits)"
MOST_DRAWN = 100_000
MOST_VECTOR_MARKS = 5000
"""More marks than this become an image within an SVG or PDF file."""


def axes(ax: Axes | None) -> Axes:
    """The user's axes, or those of a new figure."""
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(layout="constrained").add_subplot()
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def expect(result: object, kind: type[T]) -> T:
    if not isinstance(result, kind):
        raise aid.InputError(
            f"This figure is of a {kind.__name__}, not a {type(result).__name__}. "
            "Compute one first, or let aid_plot.figure choose the drawing."
        )
    return result


def text(label: Any, longest: int = 24) -> str:
    """A label that is short, and that matplotlib will not take for a formula."""
    plain = printable(", ".join(map(str, label)) if isinstance(label, tuple) else str(label))
    short = plain if len(plain) <= longest else f"{plain[: longest - 1]}…"
    return short.replace("$", r"\$")


@contextmanager
def no_font_warnings() -> Iterator[None]:
    """A name in a script that the font lacks would warn once for every character."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


def handle(label: str, colour: str, marker: str = "", linestyle: Any = "") -> Any:
    """An entry for a legend."""
    from matplotlib.lines import Line2D

    return Line2D([], [], color=colour, marker=marker, linestyle=linestyle, label=label)


def class_handles(markers: Mapping[str, str] | None = MARKERS) -> list[Any]:
    """The legend's entries for positive, neutral and negative. Without markers, they are lines."""
    return [
        handle(name, COLOURS[name], *([markers[name]] if markers else ["", "-"]))
        for name in reversed(COLOURS)
    ]


def legend_below(ax: Axes, handles: list[Any]) -> None:
    """A legend in rows of three."""
    # Matplotlib fills a legend column by column.
    by_column = [handle for column in range(3) for handle in handles[column::3]]
    placement: dict[str, Any] = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "ncols": 3}
    ax.legend(handles=by_column, frameon=False, fontsize="small", **placement)


def value_colours(limit: float, threshold: float) -> dict[str, Any]:
    """A colour map and its norm: grey within the threshold, then red or blue up to `limit`."""
    from matplotlib.colors import LinearSegmentedColormap, Normalize

    limit = max(limit, 1.5 * threshold, 1.0)
    band = threshold / limit / 2
    stops = [
        (0, COLOURS["negative"]),
        (0.5 - band, "#f4c0b0"),
        (0.5 - band, "#dcdcdc"),
        (0.5 + band, "#dcdcdc"),
        (0.5 + band, "#b5d4e9"),
        (1, COLOURS["positive"]),
    ]
    colours = LinearSegmentedColormap.from_list("information", stops, 1024)
    return {"cmap": colours.with_extremes(bad="white"), "norm": Normalize(-limit, limit)}


def whole_ticks(*lines: Any) -> None:
    """Tick these x or y axes at whole numbers only."""
    from matplotlib.ticker import MaxNLocator

    for line in lines:
        line.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5], integer=True, min_n_ticks=1))


def name_ticks(ax: Axes, places: Any, labels: Iterable[Any]) -> None:
    """Put names on the x axis, turned on their side if they need the room."""
    names = list(map(text, labels))
    fit_upright = max(map(len, names), default=0) * len(names) <= 50
    ax.set_xticks(places, names, rotation=0 if fit_upright else 90, size="small")


def thinned(values: Floats) -> Integers:
    """The positions worth drawing: all, or of very many the extremes of each short stretch."""
    if len(values) <= MOST_DRAWN:
        return np.arange(len(values))
    width = -(-2 * len(values) // MOST_DRAWN)
    stretches = np.pad(values, (0, -len(values) % width), mode="edge").reshape(-1, width)
    starts = np.arange(len(stretches)) * width
    return np.union1d(starts + stretches.argmin(axis=1), starts + stretches.argmax(axis=1))


def aspect(shape: Sequence[int]) -> Literal["auto", "equal"]:
    """Square cells, unless they would make a thin strip of the grid."""
    return "auto" if max(shape) > 4 * min(shape) else "equal"
