"""Cells as delimited text that comes back as it was written."""

import re
from collections.abc import Iterable
from typing import Any

from aidcore.extend import safe_cell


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
