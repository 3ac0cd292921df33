"""Matrix Market, whose banner and entries real files often get wrong."""

import io
import re
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

import aidcore as aid
from aid_io.arrays import conversion
from aid_io.common import dense, limits
from aid_io.common.formats import Format
from aid_io.networks import saving
from aid_io.tables.cells import TextTable, split
from aidcore.extend import Reading, ReadOptions, Source, Writer, counted

_BANNER = re.compile(r"\s*%+\s*MatrixMarket(.*)", re.IGNORECASE)
_SYMMETRIES = ("general", "symmetric", "skew-symmetric", "hermitian")


class MatrixMarket(Format):
    """A graph or matrix in Matrix Market form."""

    name, opening, suffixes = "mtx", r"\s*%+\s*MatrixMarket", (".mtx",)

    def claims(self, source: Source, options: ReadOptions) -> bool:
        return self.recognises(source) or (super().claims(source, options) and _has_sizes(source))

    def read(self, source: Source, options: ReadOptions) -> Iterable[Reading]:
        return _read(source, options)


class MatrixMarketWriter(Writer):
    """A graph or matrix in Matrix Market form."""

    name, suffixes, kinds = "mtx", (".mtx",), (aid.Graph, *dense.GRIDS)

    def obstacle(self, obj: Any, suffix: str) -> str | None:
        return dense.number_obstacle(obj)

    def write(self, obj: Any, suffix: str, losses: list[str]) -> bytes:
        from scipy.io import mmwrite

        stream = io.BytesIO()
        if not isinstance(obj, aid.Graph):
            dense.note_losses(obj, losses)
            mmwrite(stream, dense.symbols(obj).astype(np.int64), symmetry="general")
            return stream.getvalue()
        matrix = saving.matrix_of(obj, losses)
        if obj.directed and (matrix != matrix.T).nnz == 0:
            losses.append("that its edges are directed (read it with --directed)")
        entries: Any = "real" if matrix.dtype.kind == "f" else "pattern"
        mmwrite(stream, matrix, field=entries, symmetry="general" if obj.directed else "symmetric")
        return stream.getvalue()


def _has_sizes(source: Source) -> bool:
    """Whether a file without a banner starts with sizes. Plain edge lists are named .mtx too."""
    lines = re.findall(r"(?m)^[ \t]*[^%#\s].*", source.text)
    sizes = re.fullmatch(r"\s*(\d{1,30})\s+(\d{1,30})\s+(\d{1,30})\s*", lines[0]) if lines else None
    if not sizes:
        return False
    rows, columns, count = map(int, sizes.groups())
    is_wider = len(lines) > 1 and len(lines[1].split()) == 2
    return count == len(lines) - 1 or is_wider or (rows == columns > 1 and count > len(lines))


def _read(source: Source, options: ReadOptions) -> Iterator[Reading]:
    banner = _BANNER.match(source.text)
    words = banner[1].lower().split() if banner else ["coordinate"]
    if "complex" in words or not {"coordinate", "array"} & {*words}:
        raise source.error("only real coordinate and array matrices can be read. Convert it.", 1)
    symmetry = next((word for word in words if word in _SYMMETRIES), "general")
    table = split(source, source.text, " ")
    if not banner:
        table.notes.append("it has no banner, so it is taken as general")
    is_sparse = "coordinate" in words
    sizes, body = _sizes(table, 3 if is_sparse else 2, symmetry), table.rows(1)
    if (wrong := ~table.is_number(body.flat())).any():
        line = body.line_of(body.flat()[np.argmax(wrong)])
        raise source.error("expected finite numbers. Mend the line.", line)
    if is_sparse:
        matrix = _coordinates(table, sizes, symmetry)
        found = conversion.from_sparse(matrix, options, table.notes, nodes=range(1, sizes[0] + 1))
    else:
        found = conversion.from_array(_array(table, sizes, symmetry), options, table.notes)
    for obj in found:
        yield Reading(obj, "Matrix Market", tuple(table.notes))


def _sizes(table: TextTable, count: int, symmetry: str) -> list[int]:
    if not len(table):
        raise table.source.error("the line of sizes is missing. The file may be truncated.", 1)
    texts = table.texts(table.row(0))
    if len(texts) != count or not all(re.fullmatch("[0-9]{1,30}", text) for text in texts):
        raise table.error(
            0, f"expected the matrix's {count} sizes, not {table.shown(0)}. Add them."
        )
    sizes = list(map(int, texts))
    limits.check_nodes(max(sizes[:2]))
    if symmetry != "general" and sizes[0] != sizes[1]:
        raise table.error(0, f"a {symmetry} matrix must be square. Mend the banner or the sizes.")
    return sizes


def _check_count(table: TextTable, found: int, declared: int) -> None:
    if found != declared:
        raise table.error(
            -1,
            f"found {counted(found, 'value')} where the sizes declare {declared:,}. "
            "The file is truncated or damaged.",
        )


def _coordinates(table: TextTable, sizes: list[int], symmetry: str) -> object:
    """The entries are in hand once they are checked, and repeats must not be summed."""
    from scipy.sparse import coo_array

    body = table.rows(1)
    _check_count(table, len(body), sizes[2])
    width = min(max(body.usual_width, 2), 3)
    places = [table.values[body.column(index)] for index in (0, 1)]
    wrong = body.widths != width
    for ends, size in zip(places, sizes, strict=False):
        wrong |= (ends < 1) | (ends > size) | (ends % 1 != 0)
    if wrong.any():
        row = int(np.argmax(wrong))
        raise body.error(
            row, f"{body.shown(row)} is no entry of a {sizes[0]} x {sizes[1]} matrix. Mend it."
        )
    rows, columns = (ends.astype(np.int64) - 1 for ends in places)
    values = table.values[body.column(2)] if width == 3 else np.ones(len(body), np.uint8)
    if symmetry != "general":
        keys = np.sort(rows * sizes[0] + columns)
        mirrored = columns * sizes[0] + rows
        lacking = keys.take(np.searchsorted(keys, mirrored), mode="clip") != mirrored
        others = -1.0 * values[lacking] if symmetry == "skew-symmetric" else values[lacking]
        rows, columns = np.append(rows, columns[lacking]), np.append(columns, rows[lacking])
        values = np.append(values, others)
    return coo_array((values, (rows, columns)), shape=(sizes[0], sizes[1]))


def _array(table: TextTable, sizes: list[int], symmetry: str) -> np.ndarray:
    from scipy.io import mmread

    limits.check_cells(sizes)
    rows, columns = sizes
    values = table.values[table.rows(1).flat()]
    diagonal = -1 if symmetry == "skew-symmetric" else 1
    count = rows * columns if symmetry == "general" else rows * (rows + diagonal) // 2
    _check_count(table, len(values), count)
    if not count:
        return np.zeros((rows, columns))
    lines = [f"%%MatrixMarket matrix array real {symmetry}", f"{rows} {columns}"]
    text = "\n".join([*lines, *map(repr, values.tolist()), ""])
    return np.asarray(mmread(io.BytesIO(text.encode())))
