"""Evolutions before and after their reconstruction."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

import aidcore as aid
from aid_plot import style
from aid_plot.explanations import tiled
from aidcore.extend import Array

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def reconstruction(
    r: aid.Reconstruction, original: Any = None, *, ax: Axes | Sequence[Axes] | None = None
) -> Any:
    """Draw the rows of an evolution as they were given, beside their reconstruction.

    Parameters
    ----------
    r : Reconstruction
        The result of `aidcore.reconstruct`.
    original : SpaceTime or array, optional
        The true evolution, to draw first.
    ax : matplotlib.axes.Axes or sequence, optional
        One Axes to divide among the diagrams, or one for each; by default a new figure.

    Returns
    -------
    matplotlib.axes.Axes or sequence
        What it drew on.
    """
    rows = style.expect(r, aid.Reconstruction).rows
    name = f"rule {r.rule}" if isinstance(r.rule, aid.Rule) else str(r.rule).partition(",")[0]
    rule = f": {name}" if r.rule and len(name) <= 20 else ""
    diagrams = {"Shuffled": rows, f"Reconstructed{rule}": r.diagram}
    if original is not None:
        diagrams = {"Original": type(rows)(original, alphabet=rows.alphabet), **diagrams}
    if isinstance(ax, Sequence | np.ndarray):
        panels = list(ax)
        if len(panels) != len(diagrams):
            raise aid.OptionError(f"There are {len(diagrams)} diagrams. Pass as many axes, or one.")
    else:
        ax, width = style.axes(ax), 1 / len(diagrams)
        ax.set_axis_off()
        panels = [ax.inset_axes((at * width, 0, 0.94 * width, 1)) for at in range(len(diagrams))]
    aspect, darkest = style.aspect(_image(rows).shape), max(len(rows.alphabet) - 1, 1)
    for panel, (title, diagram) in zip(panels, diagrams.items(), strict=True):
        panel.imshow(_image(diagram), cmap="Greys", vmin=0, vmax=darkest, aspect=aspect)
        panel.set_title(title, size="medium")
        panel.set(xticks=[], yticks=[])
    return ax


def _image(diagram: aid.SpaceTime | aid.Stack) -> Array:
    if not isinstance(diagram, aid.Stack):
        return diagram.cells()
    return tiled(np.array([frame.cells() for frame in diagram.members], float), np.nan)
