"""What all figures share. matplotlib is imported only when one is drawn."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, TypeVar

import aidcore as aid
from aidcore.extend import printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes

T = TypeVar("T")

# ColorBrewer's red and blue stay apart under colour-blindness; the markers tell them apart too.
COLOURS = {"negative": "#b2182b", "neutral": "#b4b4b4", "positive": "#2166ac"}
MARKERS = {"negative": "v", "neutral": "o", "positive": "^"}
INK = "#333333"
PALE = "#ececec"

VALUE_LABEL = "Information value (bits)"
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


def class_legend(ax: Axes, **placement: Any) -> None:
    from matplotlib.lines import Line2D

    handles = [
        Line2D([], [], color=COLOURS[name], marker=MARKERS[name], linestyle="", label=name)
        for name in reversed(COLOURS)
    ]
    ax.legend(handles=handles, frameon=False, fontsize="small", handletextpad=0.1, **placement)


def value_colours(reach: float, threshold: float) -> dict[str, Any]:
    """A colour map and its norm: grey within the threshold, and deeper red or blue beyond."""
    from matplotlib.colors import LinearSegmentedColormap, Normalize

    reach = max(reach, 1.5 * threshold, 1.0)
    band = threshold / reach / 2
    stops = [
        (0, COLOURS["negative"]),
        (0.5 - band, "#f4c0b0"),
        (0.5 - band, "#dcdcdc"),
        (0.5 + band, "#dcdcdc"),
        (0.5 + band, "#b5d4e9"),
        (1, COLOURS["positive"]),
    ]
    colours = LinearSegmentedColormap.from_list("information", stops, 1024)
    return {"cmap": colours.with_extremes(bad="white"), "norm": Normalize(-reach, reach)}


def whole_ticks(*lines: Any) -> None:
    """Tick these x or y axes at whole numbers only."""
    from matplotlib.ticker import MaxNLocator

    for line in lines:
        line.set_major_locator(MaxNLocator("auto", integer=True, min_n_ticks=1))


def annotate(ax: Axes, labels: list[Any], points: Any) -> None:
    """Name points, the most important first, each on the first side where it covers no other."""
    from matplotlib.patheffects import withStroke

    halo = [withStroke(linewidth=2, foreground="white", alpha=0.8)]
    look: dict[str, Any] = {"ha": "center", "va": "center", "size": 8, "color": INK}
    ax.autoscale_view()
    (left, right), (bottom, top) = ax.get_xlim(), ax.get_ylim()
    box = ax.get_window_extent()
    scale = 72 / ax.figure.dpi
    places = [
        (
            (x - left) / (right - left) * box.width * scale,
            (y - bottom) / (top - bottom) * box.height * scale,
        )
        for x, y in points
    ]
    # The middle and half the size of each name. A name over another's point would seem to be its.
    taken = [(across, up, 2.0, 2.0) for across, up in places]
    for label, point, (across, up) in zip(map(text, labels), points, places, strict=True):
        half = 2.3 * len(label)
        for dx, dy in ((0, 9), (0, -9), (half + 6, 0), (-half - 6, 0)):
            x, y = across + dx, up + dy
            if all(
                abs(x - a) > half + wide or abs(y - b) > 4.5 + high for a, b, wide, high in taken
            ):
                taken.append((x, y, half, 4.5))
                ax.annotate(
                    label, point, (dx, dy), textcoords="offset points", path_effects=halo, **look
                )
                break
