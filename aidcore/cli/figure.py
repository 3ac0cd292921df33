"""The option that draws a command's result."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from aidcore.cli.output import check_destination
from aidcore.results.figures import IMAGE_SUFFIXES, save_figure
from aidcore.results.tables import Result
from aidcore.support.checks import check_choice


@dataclass(frozen=True)
class Plot:
    """The option that says where a figure of the result goes, if anywhere.

    Parameters
    ----------
    path : str, optional
        The value of --plot.
    """

    path: Annotated[
        str | None,
        typer.Option("--plot", metavar="FILE", help="Draw the result in a PNG, SVG or PDF file."),
    ] = None

    def __post_init__(self) -> None:
        if self.path is not None:
            check_choice("image type", Path(self.path).suffix.lower(), IMAGE_SUFFIXES)
            check_destination(self.path)

    def save(self, result: Result) -> None:
        """Draw a result, if a figure was asked for.

        Parameters
        ----------
        result : Result
            A result that some plugin draws.
        """
        if self.path is not None:
            save_figure(result, self.path)
