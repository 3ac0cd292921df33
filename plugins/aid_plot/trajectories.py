"""Complexity along an intervention."""

from __future__ import annotations

from typing import TYPE_CHECKING

import aidcore as aid
from aid_plot import style

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def trajectory(t: aid.Trajectory, *, ax: Axes | None = None) -> Axes:
    """Draw the complexity after each step. Draw several on one `ax` to compare them.

    Parameters
    ----------
    t : Trajectory
        The result of an intervention.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that it drew on.
    """
    options, ax = style.expect(t, aid.Trajectory).options, style.axes(ax)
    towards = options.get("towards")
    colours = {"randomness": style.COLOURS["negative"], "simplicity": style.COLOURS["positive"]}
    ax.plot(
        t.complexities,
        color=colours.get(str(towards), style.INK),
        linestyle="--" if towards == "simplicity" else "-",
        marker="o" if len(t) <= 60 else "",
        markersize=3,
        label=f"{options['method']}{f' towards {towards}' if towards else ''}, {t.perturbation}",
    )
    ax.set(xlabel="Step", ylabel=style.text(f"Complexity under {t.estimator} (bits)", 60))
    style.whole_ticks(ax.xaxis)
    ax.legend(frameon=False, fontsize="small")
    return ax
