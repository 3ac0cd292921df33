"""The seam through which a plugin draws results, so that the core needs no plotting library."""

from __future__ import annotations

from functools import singledispatch
from typing import TYPE_CHECKING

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
