"""The run-length encoding of Golly and other programs for cellular automata."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from aid_io.arrays import layers
from aid_io.common import limits
from aid_io.common.formats import Format
from aid_io.common.wording import line_at
from aidcore.extend import Reading, ReadOptions, Source

_HEADER = re.compile(
    r"(?:\s*+#[^\n]*+)*+\s*+x\s*=\s*(\d{1,30})\s*,\s*y\s*=\s*(\d{1,30})[^\n]*+", re.IGNORECASE
)
_RUN = re.compile(r"(\d{0,30})([p-y][A-X]|[A-Za-z.$])|(.)")
_LETTERS = 24
"""The states above 0 are A to X, then pA to pX, qA to qX, and so on."""


class Rle(Format):
    """A pattern of cells in Golly's RLE."""

    name, opening, suffixes = "rle", _HEADER.pattern, (".rle",)

    def read(self, source: Source, options: ReadOptions) -> Iterable[Reading]:
        return _read(source, options)


def _read(source: Source, options: ReadOptions) -> Iterator[Reading]:
    if not (header := _HEADER.match(source.text)):
        raise source.error("an RLE file has a line such as 'x = 3, y = 3'. Add it.", 1)
    declared = int(header[2]), int(header[1])
    limits.check_cells(declared)
    body, end, _ = re.sub(r"(?m)^[ \t]*#.*", "", source.text[header.end() :]).partition("!")
    runs, rows = _runs(source, body, line_at(source.text, header.end()))
    if not end and rows < declared[0]:
        raise source.error(
            f"the pattern stops in row {rows:,} of {declared[0]:,}. The file may be truncated.",
            line_at(source.text, len(source.text.rstrip())),
        )
    # Golly does not hold a file to the size that it declares.
    height = max([declared[0], *(row + 1 for row, *_ in runs)])
    width = max([declared[1], *(stop for _, _, stop, _ in runs)])
    limits.check_cells((height, width))
    notes = ["the pattern is larger than its header says"] * ((height, width) != declared)
    notes += ["it does not end with !, so it may be truncated"] * (not end)
    cells = np.zeros((height, width), np.uint8)
    for row, start, stop, state in runs:
        cells[row, start:stop] = state
    yield from layers.readings(cells, replace(options, axis=None), "Golly RLE", notes=notes)


def _runs(
    source: Source, body: str, first_line: int
) -> tuple[list[tuple[int, int, int, int]], int]:
    """The row, start, stop and state of each run of live cells, and how many rows were begun."""
    runs, row, column = [], 0, 0
    for found in _RUN.finditer("".join(body.split())):
        if found[3] or (state := _state(found[2])) > 255:
            line = first_line + body.count("\n", 0, max(body.find(found[0]), 0))
            raise source.error(f"{found[0]!r} is no run of cells. The file may be damaged.", line)
        count = int(found[1] or 1)
        if found[2] == "$":
            row, column = row + count, 0
        else:
            runs += [(row, column, column + count, state)] * bool(state)
            column += count
    return runs, row + 1


def _state(mark: str) -> int:
    if mark in ("b", ".", "$"):
        return 0
    if not "A" <= mark[-1] <= "X":
        return 1  # o, or another letter by which some collections tint live cells
    return ord(mark[-1]) - ord("A") + 1 + (_LETTERS * (ord(mark[0]) - ord("o")) if mark[1:] else 0)
