"""The options that sort and cut a spectrum's table."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
import typer

from aidcore.calculus.spectra import Spectrum
from aidcore.cli.output import Output
from aidcore.results.tables import Result, rows_at


@dataclass(frozen=True)
class Ranking:
    sort: Annotated[
        bool | None,
        typer.Option(
            "--sort/--no-sort", help="Largest value first. A table is sorted; CSV and JSON are not."
        ),
    ] = None
    top: Annotated[
        int | None,
        typer.Option("--top", min=1, metavar="N", help="Only the N largest and N smallest values."),
    ] = None

    def arrange(self, spectrum: Spectrum, output: Output) -> Result:
        rows = spectrum.ranking()
        if self.top is not None and 2 * self.top < len(rows):
            rows = np.concatenate([rows[: self.top], rows[-self.top :]])
        if not (output.style == "table" if self.sort is None else self.sort):
            rows = np.sort(rows)
        return rows_at(spectrum, rows)
