"""Values as cells that a spreadsheet shows and never runs."""

import csv
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any, TextIO

import numpy as np

from aidcore.support.arrays import Array
from aidcore.support.text import printable

# A spreadsheet set to another locale splits a line at semicolons, whatever the quotes say.
_FORMULA = re.compile(r"""(?:^|(?<=;))(?=[\s"]*[=+\-@])""")
_RISK = re.compile(r""";[\s"]*[=+\-@]""")
_NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?")
_NO_TEXT = (float, int, np.number, type(None))


def safe_cell(value: Any) -> Any:
    """Make a value safe to save in a table that a spreadsheet may open.

    Parameters
    ----------
    value : object
        A cell.

    Returns
    -------
    object
        A number or None as it is. Anything else as text, with control characters spelled out and
        an apostrophe before whatever a spreadsheet would run.

    Examples
    --------
    >>> [safe_cell(value) for value in (-1.5, "-1.5", "=A1", "a-b")]
    [-1.5, '-1.5', "'=A1", 'a-b']
    """
    return value if isinstance(value, _NO_TEXT) else _safe_text(str(value))


@lru_cache(maxsize=2**16)  # names and classes recur down a table
def _safe_text(label: str) -> str:
    text = printable(label)
    return text if _NUMBER.fullmatch(text) else _FORMULA.sub("'", text)


def write_columns(
    columns: Mapping[str, Sequence[Any] | Array], stream: TextIO, delimiter: str
) -> None:
    writer = csv.writer(stream, delimiter=delimiter, lineterminator="\n")
    writer.writerow(map(safe_cell, columns))
    writer.writerows(zip(*map(_safe_column, columns.values()), strict=True))


def _safe_column(values: Sequence[Any] | Array) -> Iterable[Any]:
    """Most columns need no change, and one look at the whole of them shows that."""
    cells = values.tolist() if isinstance(values, np.ndarray) else values
    types = set(map(type, cells))
    if types <= {float, int, type(None)}:
        return cells
    if types == {str}:
        joined = ";".join(["", *cells])
        if joined.isprintable() and not _RISK.search(joined):
            return cells
    return map(safe_cell, cells)
