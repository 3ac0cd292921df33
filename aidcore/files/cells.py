"""Values as cells that a spreadsheet shows and never runs."""

import csv
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Any, TextIO

import numpy as np

from aidcore.support.text import printable

# A spreadsheet set to another locale splits a line at semicolons, whatever the quotes say.
_FORMULA = re.compile(r"""(?:^|(?<=;))(?=[\s"]*[=+\-@])""")
_NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?")
_NO_TEXT = (float, int, np.number, type(None))


def safe_cell(value: Any) -> Any:
    """Numbers stay numbers; a text that a spreadsheet would run gets an apostrophe.

    >>> [safe_cell(value) for value in (-1.5, "-1.5", "=A1", "a-b")]
    [-1.5, '-1.5', "'=A1", 'a-b']
    """
    return value if isinstance(value, _NO_TEXT) else _safe_text(str(value))


@lru_cache(maxsize=2**16)  # names and classes recur down a table
def _safe_text(label: str) -> str:
    text = printable(label)
    return text if _NUMBER.fullmatch(text) else _FORMULA.sub("'", text)


def write_rows(rows: Iterable[Iterable[Any]], stream: TextIO, delimiter: str = ",") -> None:
    writer = csv.writer(stream, delimiter=delimiter, lineterminator="\n")
    writer.writerows(map(safe_cell, row) for row in rows)


def in_quotes(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def delimited(rows: Iterable[Iterable[Any]], delimiter: str) -> bytes:
    """Rows as a file's contents. A text that would start a comment or a quotation is quoted."""
    needs_quotes = re.compile(f"^[#%']|[\"{delimiter}]").search

    def cell(value: Any) -> str:
        text = "" if value is None else str(safe_cell(value))
        return in_quotes(text) if needs_quotes(text) else text

    return "".join(delimiter.join(map(cell, row)) + "\n" for row in rows).encode()


def altered(labels: Iterable[Any]) -> bool:
    """Whether any of these would not come back from a cell as it is."""
    texts = [str(label) for label in labels]
    return any(safe_cell(text) != text or text != text.strip() for text in texts)
