"""The file formats of strings, matrices and space-time diagrams."""

import io
import unicodedata
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from aidcore.files.cells import altered, delimited
from aidcore.objects import SpaceTime, String
from aidcore.objects.dense import Dense, Grid
from aidcore.support.arrays import Array
from aidcore.support.text import printable

FASTA_WIDTH = 70
CORNER = "row\\column"
"""The first cell of a saved matrix, which tells it from an edge list with numbered rows."""

_FASTA = (".fasta", ".fa", ".fna", ".faa")


def obstacle(obj: Dense, suffix: str) -> str | None:
    """Why this format cannot hold the object."""
    texts = [symbol for symbol in obj.alphabet if isinstance(symbol, str)]
    if suffix in _FASTA and not (texts and all(map(_is_residue, texts))):
        return "FASTA holds capital letters only. Use .txt"
    if suffix in (".png", ".pbm") and (obj.alphabet != (0, 1) or 0 in obj.shape):
        return "only cells of 0 and 1 make an image. Use .npy"
    if suffix in (".mtx", ".npz") and texts:
        return "its symbols are not numbers. Use .npy"
    if suffix in (".txt", ".csv", ".tsv"):
        is_line = suffix == ".txt" and isinstance(obj, String) and _is_spelled(obj)
        written = str(obj) if is_line else " ".join(texts)
        is_kept = unicodedata.normalize("NFC", printable(written)) == written
        if not is_kept or (written != written.strip() if is_line else altered(texts)):
            return "text would not keep some of its symbols. Use .npy"
    return None


def _is_residue(symbol: str) -> bool:
    return len(symbol) == 1 and ("A" <= symbol <= "Z" or symbol in "*-.")


def _is_spelled(obj: Dense) -> bool:
    """Whether every symbol is one character, so that none needs a separator."""
    return all(len(str(symbol)) == 1 for symbol in obj.alphabet)


def _symbols(obj: Dense) -> Array:
    texts = isinstance(obj.alphabet[0], str)
    return np.array(obj.alphabet)[obj.cells()] if texts else obj.to_numpy()


def _labelled(obj: Dense, axis: int) -> bool:
    return not isinstance(obj.labels(axis), range)


def _note_losses(obj: Dense, losses: list[str], *, labels_kept: bool = False) -> None:
    if not labels_kept and any(_labelled(obj, axis) for axis in range(len(obj.shape))):
        losses.append("labels")
    if isinstance(obj, SpaceTime):
        losses.append("that rows are time steps (read it --as spacetime)")
    if len(obj.alphabet) > 2 and len(np.unique(obj.cells())) < len(obj.alphabet):
        losses.append("the symbols of the alphabet that no longer occur")


def npy_bytes(array: Array) -> bytes:
    stream = io.BytesIO()
    np.save(stream, array, allow_pickle=False)
    return stream.getvalue()


def npz_bytes(matrix: Any) -> bytes:
    from scipy.sparse import csr_array, save_npz

    stream = io.BytesIO()
    save_npz(stream, csr_array(matrix))
    return stream.getvalue()


def mtx_bytes(matrix: Any, **options: Any) -> bytes:
    from scipy.io import mmwrite

    stream = io.BytesIO()
    mmwrite(stream, matrix, **options)
    return stream.getvalue()


def _binary(encode: Callable[[Array], bytes], obj: Dense, losses: list[str]) -> bytes:
    _note_losses(obj, losses)
    return encode(_symbols(obj))


def _image(format: str, cells: Array) -> bytes:
    from PIL import Image

    stream = io.BytesIO()
    Image.fromarray(cells == 0).save(stream, format)  # 1 is black
    return stream.getvalue()


def _mtx(cells: Array) -> bytes:
    return mtx_bytes(cells.astype(np.int64), symmetry="general")


def _line(string: String, losses: list[str]) -> bytes:
    if not _is_spelled(string):
        return _column(string, losses)
    _note_losses(string, losses)
    text = str(string)
    if text and not text.isalnum():
        losses.append("that it is plain text (read it with --input-format text)")
    return f"{text}\n".encode()


def _column(string: String, losses: list[str]) -> bytes:
    _note_losses(string, losses)
    return delimited([["symbol"], *([symbol] for symbol in _symbols(string).tolist())], ",")


def _fasta(string: String, losses: list[str]) -> bytes:
    _note_losses(string, losses)
    text = str(string)
    lines = [text[start : start + FASTA_WIDTH] for start in range(0, len(text), FASTA_WIDTH)]
    return "\n".join([">sequence", *lines, ""]).encode()


def _table(delimiter: str, grid: Grid, losses: list[str]) -> bytes:
    rows = _symbols(grid).tolist()
    is_binary = grid.alphabet in ((0, 1), (-1, 1))
    labelled = _labelled(grid, 0) or _labelled(grid, 1)
    # Without labels, a narrow table of other symbols might pass for an edge list.
    if labelled or not is_binary or min(grid.shape) < 2:
        if altered([*grid.labels(0), *grid.labels(1)]):
            losses.append("labels that a spreadsheet would run or trim")
        rows = [[label, *row] for label, row in zip(grid.labels(0), rows, strict=True)]
        rows.insert(0, [CORNER, *grid.labels(1)])
    _note_losses(grid, losses, labels_kept=True)
    return delimited(rows, delimiter)


def _rows(grid: Grid, losses: list[str]) -> bytes:
    if grid.alphabet != (0, 1) or _labelled(grid, 0) or _labelled(grid, 1) or min(grid.shape) < 2:
        return _table("\t", grid, losses)
    return _table(" ", grid, losses)


STRING_FORMATS: dict[str, Callable[[Any, list[str]], bytes]] = {
    ".txt": _line,
    ".csv": _column,
    ".tsv": _column,
    ".npy": partial(_binary, npy_bytes),
    **dict.fromkeys(_FASTA, _fasta),
}
GRID_FORMATS: dict[str, Callable[[Any, list[str]], bytes]] = {
    ".txt": _rows,
    ".csv": partial(_table, ","),
    ".tsv": partial(_table, "\t"),
    ".npy": partial(_binary, npy_bytes),
    ".npz": partial(_binary, npz_bytes),
    ".mtx": partial(_binary, _mtx),
    ".png": partial(_binary, partial(_image, "PNG")),
    ".pbm": partial(_binary, partial(_image, "PPM")),
}
