"""Writing cells as delimited text that comes back as it was."""

import re
from collections.abc import Iterable
from typing import Any

import aidcore as aid
from aid_io.common import dense
from aid_io.tables import headings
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


def obstacle(obj: dense.Dense) -> str | None:
    """Why delimited text cannot hold a string or a matrix."""
    words = dense.words(obj)
    return dense.text_obstacle(" ".join(words), is_altered=altered(words))


def as_text(obj: dense.Dense, delimiter: str, losses: list[str]) -> bytes:
    """A string as a column, or a matrix as rows. Spaces part only plain bits, and tabs the rest."""
    rows = dense.symbols(obj).tolist()
    dense.note_losses(obj, losses, labels_kept=not isinstance(obj, aid.String))
    if isinstance(obj, aid.String):
        return delimited([["symbol"], *([symbol] for symbol in rows)], ",")
    is_plain = not dense.is_labelled(obj) and min(obj.shape) > 1
    if delimiter == " " and not (is_plain and obj.alphabet == (0, 1)):
        delimiter = "\t"
    # Without labels, a narrow table of other symbols might pass for an edge list.
    if not is_plain or obj.alphabet not in ((0, 1), (-1, 1)):
        if altered([*obj.labels(0), *obj.labels(1)]):
            losses.append("labels that a spreadsheet would run or trim")
        rows = [[label, *row] for label, row in zip(obj.labels(0), rows, strict=True)]
        rows.insert(0, [headings.CORNER, *obj.labels(1)])
    return delimited(rows, delimiter)
