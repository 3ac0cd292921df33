"""The scores as a coloured grid."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from aidcore.extend import IMAGE_SUFFIXES, Columns, Result, atomic_write, check_choice, printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

DOTS_PER_INCH = 150
CELL_INCHES = (0.55, 0.26)
LONGEST_LABEL = 36


def drawn(columns: Columns) -> Figure:
    """A new figure, which needs no display."""
    from matplotlib.figure import Figure

    made = Figure(_inches(columns), layout="constrained")
    _draw(columns, made.add_subplot())
    return made


def plot(result: Result, ax: Axes | None = None) -> Axes:
    """Draw on the user's axes, or on a new figure of pyplot's."""
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(figsize=_inches(result.columns()), layout="constrained").add_subplot()
    _draw(result.columns(), ax)
    return ax


def _inches(columns: Columns) -> tuple[float, float]:
    tasks, estimators = (len(set(columns[name])) for name in ("task", "estimator"))
    return CELL_INCHES[0] * (estimators + 1) + 4, CELL_INCHES[1] * tasks + 2.2


def _draw(columns: Columns, ax: Axes) -> None:
    """A row for each task, and a column for each estimator and for the usual tool."""
    from matplotlib import colormaps

    tasks, estimators = (list(dict.fromkeys(columns[name])) for name in ("task", "estimator"))

    def grid(heading: str) -> Any:
        cells = np.full((len(tasks), len(estimators)), np.nan)  # tasks may have their own methods
        for task, name, value in zip(
            columns["task"], columns["estimator"], columns[heading], strict=True
        ):
            cells[tasks.index(task), estimators.index(name)] = value
        return cells

    usual, chance = (np.fmax.reduce(grid(it), axis=1)[:, None] for it in ("usual_score", "chance"))
    scores = np.column_stack([grid("score"), usual])
    is_unclear = np.pad((grid("low") <= chance) & (chance <= grid("high")), ((0, 0), (0, 1)))
    gain = scores - chance
    gain /= np.maximum(np.where(gain > 0, 1 - chance, chance), 1e-9)

    colours = colormaps["RdBu"].with_extremes(bad="#ececec")
    image = ax.imshow(gain, cmap=colours, vmin=-1, vmax=1, aspect="auto")
    for (row, column), score in np.ndenumerate(scores):
        text = f"({score:.2f})" if is_unclear[row, column] else f"{score:.2f}"
        ink = "white" if abs(gain[row, column]) > 0.6 else "#333333"
        look: dict[str, Any] = {"ha": "center", "va": "center", "size": 8, "color": ink}
        ax.text(column, row, "\N{EN DASH}" if np.isnan(score) else text, **look)
    ax.axvline(len(estimators) - 0.5, color="white", linewidth=4)
    ax.xaxis.tick_top()
    names = [*map(_label, estimators), "usual tool"]
    ax.set_xticks(range(len(names)), names, rotation=45, ha="left", rotation_mode="anchor")
    ax.set_yticks(range(len(tasks)), list(map(_label, tasks)))
    ax.tick_params(length=0, labelsize=9)
    ax.spines[:].set_visible(False)
    ax.set_xlabel("In brackets: the 95% interval includes chance. Dash: no score.", size=8)
    fraction = 0.2 / _inches(columns)[0]
    bar = ax.figure.colorbar(image, ax=ax, ticks=[-1, 0, 1], fraction=fraction, aspect=30)
    bar.ax.set_yticklabels(["0", "chance", "1"], size=8)


def save(result: Result, path: str | os.PathLike[str]) -> None:
    """Write the figure in the image format that the path's suffix names."""
    suffix = check_choice("image type", Path(path).suffix.lower(), IMAGE_SUFFIXES)
    with atomic_write(path) as stream:
        drawn(result.columns()).savefig(stream, format=suffix[1:], dpi=DOTS_PER_INCH)


def _label(name: str) -> str:
    short = name if len(name) <= LONGEST_LABEL else f"{name[: LONGEST_LABEL - 1]}…"
    return printable(short).replace("$", r"\$")  # or matplotlib would read a formula
