"""An object with each element coloured by its information value."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np

import aidcore as aid
from aid_plot import style
from aid_plot.networks import Positions, network
from aidcore.extend import Floats

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_SPELLED = 600
"""The most cells whose symbols are written out."""

_ON_CELLS = ("flip", "delete-symbol", "insert-symbol", "delete-row", "delete-column", "delete-edge")


def can_draw(s: aid.Spectrum) -> bool:
    """Whether the elements have a known place in the object."""
    if isinstance(s.object, aid.Graph):
        return bool(len(s)) and s.perturbation.element_kind in ("node", "node-pair")
    is_flat = isinstance(s.object, aid.String | aid.Matrix | aid.SpaceTime)
    return bool(len(s)) and is_flat and s.perturbation.name in _ON_CELLS


def elements(
    s: aid.Spectrum, *, ax: Axes | None = None, positions: Positions | None = None
) -> Axes:
    """Draw the network, string or matrix: red where negative, grey where neutral, else blue.

    Parameters
    ----------
    s : Spectrum
        The values.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default a new figure.
    positions : mapping, optional
        Each node's (x, y). Without it, a network shows at most its 250 best-connected nodes.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that it drew on.
    """
    if not can_draw(style.expect(s, aid.Spectrum)):
        raise aid.UnsupportedError(
            f"No elements of {s.perturbation} can be placed in this object. Draw its signature."
        )
    ax = style.axes(ax)
    if isinstance(s.object, aid.Graph):
        network(s, ax, positions)
    else:
        _cells(s, ax)
    return ax


def _cell_values(s: aid.Spectrum) -> Floats:
    """Each cell's value. Of several elements at one cell, that of greatest magnitude."""
    shape, name = s.object.shape, s.perturbation.name
    if name in ("delete-row", "delete-column"):
        return np.broadcast_to(s.values[:, None] if name == "delete-row" else s.values, shape)
    if name == "delete-edge":
        values = np.full(shape, np.nan)
        values[s.object.cells() > 0] = s.values
        return values
    places = shape[0] + 1 if name == "insert-symbol" else math.prod(shape)
    options = s.values.reshape(places, -1)
    strongest: Floats = options[np.arange(places), np.abs(options).argmax(axis=1)]
    return strongest if len(shape) == 1 else strongest.reshape(shape)


def _cells(s: aid.Spectrum, ax: Axes) -> None:
    values, cells = _cell_values(s), s.object.cells()
    if values.ndim == 1:
        width = min(len(values), max(20, round(math.sqrt(2 * len(values)) / 10) * 10))
        values = np.pad(values, (0, -len(values) % width), constant_values=np.nan)
        values = values.reshape(-1, width)
        starts = np.arange(0, len(values), -(-len(values) // 10))
        ax.set_yticks(starts, [f"{start * width:,}" for start in starts])
        ax.set(xlabel="Position in the line", ylabel="Line starts at")
        style.whole_ticks(ax.xaxis)
    else:
        ax.set(xlabel="Column", ylabel="Row")
        style.whole_ticks(ax.xaxis, ax.yaxis)
    colours = style.value_colours(float(np.abs(s.values).max(initial=0)), s.threshold)
    aspect = style.aspect(values.shape) if cells.ndim == 2 else "equal"
    image = ax.imshow(values, aspect=aspect, **colours)
    ax.figure.colorbar(image, ax=ax, label=style.VALUE_LABEL, location="bottom", shrink=0.7)
    ax.spines[:].set_visible(False)
    _show_symbols(ax, s, values, colours["norm"].vmax)


def _show_symbols(ax: Axes, s: aid.Spectrum, values: Floats, limit: float) -> None:
    cells, alphabet = s.object.cells(), s.object.alphabet
    if cells.size <= MOST_SPELLED:
        size = min(10, 300 / max(values.shape))
        for index, code in enumerate(cells.ravel().tolist()):
            row, column = divmod(index, values.shape[1])
            ink = "white" if abs(values[row, column]) > 0.7 * limit else style.INK
            written: dict[str, Any] = {"ha": "center", "va": "center", "size": size, "color": ink}
            ax.text(column, row, style.text(alphabet[code], 3), **written)
    elif cells.ndim == 2 and len(alphabet) == 2 and max(cells.shape) <= 200:
        rows, columns = np.nonzero(cells)
        dot = 150 / max(cells.shape)
        ax.plot(columns, rows, "s", color=style.INK, markersize=dot, mew=0, rasterized=True)
