"""The seam through which a plugin draws results, so that the core needs no plotting library."""

from __future__ import annotations

from functools import singledispatch
from typing import TYPE_CHECKING, Any

from aidcore.errors import UnsupportedError

if TYPE_CHECKING:
    from aidcore.results.tables import Result

IMAGE_SUFFIXES = (".png", ".svg", ".pdf", ".jpg", ".jpeg", ".eps")


@singledispatch
def save_figure(result: Result, path: str) -> None:
    """Draw a result into an image file. Plugins add types with ``@save_figure.register``.

    Parameters
    ----------
    result : Result
        What to draw.
    path : str
        The file, whose suffix is one of `IMAGE_SUFFIXES`.
    """
    raise UnsupportedError(f"No plugin draws a {type(result).__name__}. Leave --plot out.")


@singledispatch
def plot_result(result: Result, ax: Any = None, **options: Any) -> Any:
    """Draw a result for its `plot` method. Plugins add types with ``@plot_result.register``.

    Parameters
    ----------
    result : Result
        What to draw.
    ax : matplotlib.axes.Axes, optional
        Where to draw. Without it, draw on a new figure of pyplot's, which a notebook then shows.
    **options
        What else the user passed to `plot`.

    Returns
    -------
    matplotlib.axes.Axes or array
        What it drew on.
    """
    raise UnsupportedError(f"No plugin draws a {type(result).__name__}. Plot its columns().")
