"""Data with the cells that break their rule, and with the rule's continuation."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np

import aidcore as aid
from aid_plot import style
from aidcore.extend import Array, Floats

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_SYMBOLS = 4096
MOST_ROWS = 100
MOST_FRAMES = 4
"""Of longer data only the end is drawn, where the continuation joins it."""
MOST_NAMES = 40


def explanation(e: aid.Explanation, *, ax: Axes | None = None) -> Axes:
    """Draw data in grey, mark their exceptions, and continue them in blue.

    Parameters
    ----------
    e : Explanation
        The result of `aidcore.explain`.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        What it drew on.
    """
    data, ax = style.expect(e, aid.Explanation).data, style.axes(ax)
    cells, step_shape = data.cells().ravel(), _step_shape(e)
    steps = cells.size // math.prod(step_shape)
    shown = min(steps, (MOST_SYMBOLS, MOST_ROWS, MOST_FRAMES)[len(step_shape)])
    added = _predicted(e, 2 if len(step_shape) == 2 else max(shown // 4, 1))

    # Each place of the drawing holds the flat position of its cell, or -1.
    first = (steps - shown) * math.prod(step_shape)
    places = _arranged(np.arange(first, cells.size + added.size).reshape(-1, *step_shape), ax)
    values = np.concatenate([cells, added])[places]
    darkest = max(len(data.alphabet) - 1, 1)
    look: dict[str, Any] = {"vmin": -0.15 * darkest, "vmax": 1.15 * darkest}
    look["aspect"] = style.aspect(places.shape)
    for colours, is_drawn in (("Greys", places < cells.size), ("Blues", places >= cells.size)):
        image = np.where(is_drawn & (places >= 0), values, np.nan)
        ax.imshow(image, cmap=colours, interpolation="nearest", **look)
    _mark_exceptions(e, places, ax)
    run = data.members[0] if isinstance(data, aid.Stack) else data
    if len(step_shape) == 1 and step_shape[0] <= MOST_NAMES and isinstance(run, aid.SpaceTime):
        names = [] if isinstance(run.labels(1), range) else list(map(style.text, run.labels(1)))
        ax.set_xticks(range(len(names)), names, rotation=90, size="small")
    if shown < steps:
        ax.set_xlabel(f"{ax.get_xlabel()} (the last {shown:,} of {steps:,})")
    ax.set_title(_title(e), size="medium")
    return ax


def _step_shape(e: aid.Explanation) -> tuple[int, ...]:
    """That of a symbol, a row or a frame. Only the rule knows whether a stack holds frames."""
    if e.mechanism:
        return tuple(e.predict(1).shape[1:])
    shapes = (
        [it.shape for it in e.data.members] if isinstance(e.data, aid.Stack) else [e.data.shape]
    )
    is_table = len(shapes[0]) == 2 and len({shape[1] for shape in shapes}) == 1
    return shapes[0][1:] if is_table and min(shapes[0]) > 1 else ()


def _predicted(e: aid.Explanation, steps: int) -> Floats:
    """The flat continuation as positions in the alphabet, with NaN for the unknown cells."""
    if not e.mechanism:
        return np.zeros(0)
    symbols = e.predict(steps).ravel()
    cells = aid.String(symbols.data, alphabet=e.data.alphabet).cells()
    return np.where(np.ma.getmaskarray(symbols), np.nan, cells)


def _arranged(positions: Array, ax: Axes) -> Array:
    """Lay symbols out in lines, rows below each other, and frames side by side."""
    if positions.ndim == 1:
        width = 2 ** math.ceil(math.log2(len(positions)) / 2)
        ax.set(xlabel=f"Symbols, in lines of {width}", yticks=[], xticks=[])
        return np.pad(positions, (0, -len(positions) % width), constant_values=-1).reshape(
            -1, width
        )
    if positions.ndim == 2:
        ax.set(xlabel="A row for each step, from the top", yticks=[], xticks=[])
        return positions
    ax.set(xlabel="Frames, in reading order", yticks=[], xticks=[])
    return tiled(positions, -1)


def tiled(frames: Array, blank: float) -> Array:
    """Frames as one image, in reading order and with blank cells between them."""
    abreast, gap = math.ceil(math.sqrt(len(frames))), frames.shape[2] // 12 + 1
    padded = np.pad(
        frames, ((0, -len(frames) % abreast), (0, gap), (0, gap)), constant_values=blank
    )
    lines = padded.reshape(-1, abreast, *padded.shape[1:])
    return np.block([list(line) for line in lines])[:-gap, :-gap]


def _mark_exceptions(e: aid.Explanation, places: Array, ax: Axes) -> None:
    from matplotlib.patches import Patch

    misread = set(e.misread)
    kinds = {"misread": misread, "changed": set(e.exceptions) - misread}
    size = min(max(250 / max(places.shape), 3), 9) ** 2
    handles: list[Any] = [Patch(color=style.INK, label="observed")]
    handles += [Patch(color=style.COLOURS["positive"], label="predicted")] if e.mechanism else []
    for (label, cells), marker in zip(kinds.items(), "os", strict=True):
        if cells:
            rows, columns = np.nonzero(np.isin(places, _flat(e.data, list(cells))))
            colour = "#e6211b" if label == "misread" else "#f59b00"
            look: dict[str, Any] = {"marker": marker, "facecolors": "none", "edgecolors": colour}
            handles.append(
                ax.scatter(columns, rows, size, label=f"{label} ({len(cells):,})", **look)
            )
    ax.spines[:].set_visible(False)
    ax.legend(
        handles=handles, frameon=False, fontsize="small", loc="upper left", bbox_to_anchor=(1, 1)
    )


def _flat(data: aid.Object, positions: list[Any]) -> Array:
    indices = np.array(positions).reshape(len(positions), -1).T
    if not isinstance(data, aid.Stack):
        return np.asarray(np.ravel_multi_index(tuple(indices), data.shape))
    sizes = [member.cells().size for member in data.members]
    rows = indices[1] if len(indices) == 3 else 0
    starts = (np.cumsum(sizes) - sizes)[indices[0]]
    return np.asarray(starts + rows * data.members[0].shape[-1] + indices[-1])


def _title(e: aid.Explanation) -> str:
    rules = e.columns()["rule"]
    if not len(rules):
        return f"No rule was found: {e.bits:,.0f} bits"
    rule = style.text(rules[0], 64) if len(rules) == 1 else f"A network of {len(rules)} rules"
    return f"{rule}\n{e.bits:,.0f} bits, {'confident' if e.confident else 'not confident'}"
