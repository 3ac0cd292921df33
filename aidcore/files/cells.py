"""Values as cells that a spreadsheet shows and never runs."""

import re
from collections.abc import Mapping, Sequence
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
_VISIBLE = bytes(range(32, 127))
_ROWS_AT_ONCE = 2**13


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
    """Write a table as the csv module would, but several times sooner: a column at a time."""
    _write_rows([[heading] for heading in columns], stream, delimiter)
    for start in range(0, max(map(len, columns.values()), default=0), _ROWS_AT_ONCE):
        parts = [values[start : start + _ROWS_AT_ONCE] for values in columns.values()]
        _write_rows(parts, stream, delimiter)


def _write_rows(columns: Sequence[Sequence[Any] | Array], stream: TextIO, delimiter: str) -> None:
    texts = [_column_texts(values, delimiter) for values in columns]
    if len(texts) == 1:  # a blank line would be no row
        texts = [[text or '""' for text in texts[0]]]
    stream.write("\n".join(map(delimiter.join, zip(*texts, strict=True))) + "\n")


def _column_texts(values: Sequence[Any] | Array, delimiter: str) -> Sequence[str]:
    """Most columns need no change, and one look at the whole of them shows that."""
    is_long = len(values) == _ROWS_AT_ONCE  # a short table is not worth an import
    if is_long and isinstance(values, np.ndarray) and values.dtype in (np.float64, np.int64):
        return _number_texts(values)
    cells = values.tolist() if isinstance(values, np.ndarray) else values
    if _are_plain_texts(cells, delimiter):
        return cells
    if set(map(type, cells)) <= {float, int}:
        return list(map(str, cells))
    texts = ("" if cell is None else str(safe_cell(cell)) for cell in cells)
    return [_quoted(text) if '"' in text or delimiter in text else text for text in texts]


def _are_plain_texts(cells: Sequence[Any], delimiter: str) -> bool:
    """Whether these are texts that need no quotes, apostrophe or spelling out."""
    try:
        joined = ";".join(["", *cells])
    except TypeError:
        return False
    if '"' in joined or delimiter in joined:
        return False
    if any(sign in joined for sign in "=+-@") and _RISK.search(joined):
        return False
    return (
        not joined.encode().translate(None, _VISIBLE) if joined.isascii() else joined.isprintable()
    )


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def _number_texts(numbers: Array) -> list[str]:
    """What `str` gives for each. orjson finds the same shortest digits many times sooner."""
    import orjson

    listed = orjson.dumps(np.ascontiguousarray(numbers), option=orjson.OPT_SERIALIZE_NUMPY)
    texts = listed[1:-1].decode().split(",")
    # It spells exponents, infinity and NaN in its own way.
    sizes = np.abs(numbers)
    for at in np.flatnonzero(~((sizes >= 1e-4) & (sizes < 1e15) | (sizes == 0))).tolist():
        texts[at] = str(numbers[at].item())
    return texts
