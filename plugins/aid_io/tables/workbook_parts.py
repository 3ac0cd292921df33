"""The XML within an xlsx or ods file, checked and mended before calamine sees it."""

import io
import re
import zipfile
from abc import ABC, abstractmethod
from xml.parsers import expat

from aid_io.common import limits
from aidcore.extend import (
    Source,
)

_REFERENCE = re.compile(r"\$?([A-Za-z]*)\$?(\d*)")
_EXCEL_ERROR = re.compile(rb"""(<(?:\w+:)?c\s[^<>]*?\bt=)["']e["']""")
_OPEN_ERROR = re.compile(
    rb"""(<table:table-cell)\s[^<>]*?calcext:value-type=["']error["'][^<>]*>"""
)
_REPEATS = re.compile(rb"""\stable:number-columns-repeated=["']\d+["']""")


def checked(source: Source) -> bytes:
    """The workbook with its error cells as text, since calamine would leave them empty.

    Entities are refused, and so are sheets whose far corners would make it fill a vast range.
    """
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        limits.check_archive(source, archive)
        parts = {name: archive.read(name) for name in archive.namelist()}
    mended = {}
    for name, data in parts.items():
        if name.lower().endswith((".xml", ".rels")) or b"sheetData" in data:
            if data:
                (_OpenExtent if name == "content.xml" else _ExcelExtent)(source).check(data)
            data, count = _OPEN_ERROR.subn(_as_text, data)
            data, more = _EXCEL_ERROR.subn(rb'\1"str"', data)
            if count or more:
                mended[name] = data
    if not mended:
        return source.data
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, data in (parts | mended).items():
            archive.writestr(name, data)
    return stream.getvalue()


def _as_text(cell: re.Match[bytes]) -> bytes:
    end = b"/>" if cell[0].endswith(b"/>") else b">"
    return b"".join([cell[1], *_REPEATS.findall(cell[0]), b' office:value-type="string"', end])


class _Extent(ABC):
    """How far the cells that hold something reach in one part of a workbook."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._row = self._column = self._rows = self._columns = 0

    def check(self, data: bytes) -> None:
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EntityDeclHandler = self._start, self._refuse
        parser.Parse(data, True)
        limits.check_cells((self._rows, self._columns), limits.MOST_SHEET_CELLS)

    @abstractmethod
    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        """Take note of an element."""

    def _refuse(self, *_: object) -> None:
        raise self._source.error("declares an XML entity, which is never expanded. Save it again.")


class _ExcelExtent(_Extent):
    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
        elif tag == "c":
            self._column += 1
            if found := _REFERENCE.fullmatch(attributes.get("r", "")[:30]):
                letters = enumerate(reversed(found[1].upper()))
                number = sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in letters)
                self._row, self._column = int(found[2] or self._row), number or self._column
        elif tag in ("v", "is"):
            self._rows, self._columns = max(self._rows, self._row), max(self._columns, self._column)
        elif tag == "sst":
            limits.check_cells([int(attributes.get("uniqueCount", 0))], limits.MOST_SHEET_CELLS)


class _OpenExtent(_Extent):
    """OpenDocument repeats rows, cells and spaces by a count, and all its sheets load at once."""

    _earlier = _letters = 0

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        values = {key.rpartition(":")[2]: value for key, value in attributes.items()}
        if tag == "table":
            self._earlier += self._rows * self._columns
            self._row = self._rows = self._columns = 0
        elif tag == "table-row":
            self._row += abs(int(values.get("number-rows-repeated", 1)))
            self._column = 0
        elif tag in ("table-cell", "covered-table-cell"):
            self._column += abs(int(values.get("number-columns-repeated", 1)))
            limits.check_count(self._column, "columns", 2**15)
            if any(key.endswith(("value", "value-type", "formula")) for key in values):
                self._rows, self._columns = self._row, max(self._columns, self._column)
                limits.check_count(
                    self._earlier + self._rows * self._columns, "cells", limits.MOST_SHEET_CELLS
                )
        elif tag == "s":
            self._letters += abs(int(values.get("c", 1)))
            limits.check_expansion(self._source, self._letters)
