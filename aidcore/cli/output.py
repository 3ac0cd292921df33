"""Results as a table, CSV, TSV or JSON, on standard output or in a file."""

import io
import json
import math
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, TextIO

import numpy as np
import typer

from aidcore.errors import OptionError
from aidcore.files import compression
from aidcore.files.atomic import atomic_write, check_destination
from aidcore.files.cells import write_columns
from aidcore.files.source import format_suffix
from aidcore.results.tables import Result, aligned, describe, rows_of

__all__ = ["Output", "check_destination"]

JSON_VERSION = 1

_STYLES = {".csv": "csv", ".tsv": "tsv", ".json": "json"}


@dataclass(frozen=True)
class Output:
    """The options that say where results go, and in what form.

    Parameters
    ----------
    format : {"table", "csv", "tsv", "json"}, optional
        The value of --format.
    path : str, optional
        The value of --output.
    """

    format: Annotated[
        Literal["table", "csv", "tsv", "json"] | None,
        typer.Option("--format", "-f", help="By default a table, or as --output's name ends."),
    ] = None
    path: Annotated[
        str | None,
        typer.Option("--output", "-o", metavar="FILE", help="Write the result to this file."),
    ] = None

    suffixes: ClassVar[frozenset[str]] = frozenset({*_STYLES, ".txt", ".out", ".log", ""})
    """How a file's name may end without --format."""

    def __post_init__(self) -> None:
        if self.path is None or self.path == "-":
            return
        if not self.format and format_suffix(self.path) not in self._endings():
            raise OptionError(
                f"Cannot write the result as {self.path}. End the name with .csv, .tsv, .json or "
                ".txt, or give --format."
            )
        check_destination(self.path)

    def _endings(self) -> frozenset[str]:
        return self.suffixes

    @property
    def style(self) -> str:
        """The format that was asked for, or else the one that the file's name ends in."""
        return self.format or _STYLES.get(format_suffix(self.path or ""), "table")

    def write(self, result: Result) -> None:
        """Write a result to standard output, or whole or not at all to the file.

        Parameters
        ----------
        result : Result
            Its columns are written, and in a table or JSON its summary too.
        """
        if self.path is None or self.path == "-":
            self._render(result, sys.stdout)
            sys.stdout.flush()
            return
        method = compression.SUFFIXES.get(Path(self.path).suffix.lower())
        with atomic_write(self.path) as raw:
            if method:
                self._render(result, text := io.StringIO())
                raw.write(compression.compressed(text.getvalue().encode(), method))
            else:
                self._render(result, stream := io.TextIOWrapper(raw, encoding="utf-8", newline=""))
                stream.detach()

    def _render(self, result: Result, stream: TextIO) -> None:
        if self.style in ("csv", "tsv"):
            write_columns(result.columns(), stream, "," if self.style == "csv" else "\t")
        elif self.style == "json":
            _write_json(result, stream)
        else:
            _write_table(result, stream)


def _write_table(result: Result, stream: TextIO) -> None:
    if summary := describe(result.summary()):
        stream.write(f"{summary}\n\n")
    stream.writelines(f"{line}\n" for line in aligned(result.columns()))


def _write_json(result: Result, stream: TextIO) -> None:
    columns = result.columns()
    rows = [dict(zip(columns, map(_plain, row), strict=True)) for row in rows_of(columns)]
    document = {"format_version": JSON_VERSION, **_plain(result.summary()), "rows": rows}
    stream.write(json.dumps(document, allow_nan=False).replace("\x7f", "\\u007f") + "\n")


def _plain(value: Any) -> Any:
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, dict):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return value if value is None or isinstance(value, str | int) else str(value)
