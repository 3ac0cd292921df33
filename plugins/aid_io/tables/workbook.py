"""Workbooks of Excel and LibreOffice. Each sheet is read as the table that it would be saved as."""

import datetime
import io
import re
import unicodedata
import zipfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import zip_longest
from typing import Any

import aidcore as aid
from aid_io.common import limits
from aid_io.common.formats import Format, parsing
from aid_io.common.wording import listed, quoted
from aid_io.tables import workbook_parts
from aid_io.tables.cells import split
from aid_io.tables.objects import read_table
from aidcore.extend import (
    Reading,
    ReadOptions,
    Source,
)

_ZIP = b"PK\x03\x04"

Rows = list[list[Any]]


class Xlsx(Format):
    """An Excel workbook, with a table on each sheet."""

    name, priority, suffixes = "xlsx", 60, (".xlsx", ".xlsm")
    ignores = ("delimiter", "axis")

    def recognises(self, source: Source) -> bool:
        return _has_part(source, "xl/workbook.xml")

    def read(self, source: Source, options: ReadOptions) -> Iterable[Reading]:
        return _read(source, options, self.name, _zipped_sheets)


class Ods(Format):
    """An OpenDocument workbook, with a table on each sheet."""

    name, priority, suffixes = "ods", 60, (".ods",)
    ignores = Xlsx.ignores

    def recognises(self, source: Source) -> bool:
        return _has_part(source, "content.xml") and _has_part(source, "mimetype")

    def read(self, source: Source, options: ReadOptions) -> Iterable[Reading]:
        return _read(source, options, self.name, _zipped_sheets)


class Xls(Format):
    """A workbook of Excel 2003 or earlier, with a table on each sheet."""

    # Many a text file is named .xls, so that suffix says nothing.
    name, priority = "xls", 60
    ignores = Xlsx.ignores

    def recognises(self, source: Source) -> bool:
        is_office = source.data.startswith(b"\xd0\xcf\x11\xe0")
        has_book = is_office and (
            source.suffix == ".xls" or "ook\0".encode("utf-16-le") in source.data
        )
        return has_book or bool(re.match(rb"\x09[\0\2\4\x08][\4\6\x08\x10]\0", source.data))

    def read(self, source: Source, options: ReadOptions) -> Iterable[Reading]:
        return _read(source, options, self.name, _binary_sheets)


def _has_part(source: Source, name: str) -> bool:
    if not source.data.startswith(_ZIP) or name.encode() not in source.data:
        return False
    try:
        return name in zipfile.ZipFile(io.BytesIO(source.data)).namelist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return source.suffix != ".zip"  # so that the damage is reported as a workbook's


def _zipped_sheets(source: Source, choice: str | int | None) -> dict[str, Rows]:
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_filelike(io.BytesIO(workbook_parts.checked(source)))
    return {
        name: book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        for name in _chosen(book.sheet_names, choice)
    }


def _binary_sheets(source: Source, choice: str | int | None) -> dict[str, Rows]:
    """xlrd serves here, as calamine gives an empty cell for an error and trusts a sheet's size."""
    import xlrd

    book = xlrd.open_workbook(
        file_contents=source.data, logfile=io.StringIO(), on_demand=True, ragged_rows=True
    )

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#N/A")
        if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 2_900_000:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return moment.time() if cell.value < 1 else moment if cell.value % 1 else moment.date()
        return cell.value

    sheets, cells = {}, 0
    for name in _chosen(book.sheet_names(), choice):
        sheet = book.sheet_by_name(name)
        limits.check_count(
            cells := cells + sheet.nrows * sheet.ncols, "cells", limits.MOST_SHEET_CELLS
        )
        sheets[name] = [list(map(value, row)) for row in sheet.get_rows()]
    return sheets


def _read(
    source: Source,
    options: ReadOptions,
    format: str,
    load: Callable[[Source, str | int | None], dict[str, Rows]],
) -> Iterator[Reading]:
    with parsing(source, format):
        sheets = load(source, options.sheet)
    sheets = {name: rows for name, rows in sheets.items() if any(map(_is_filled, rows))}
    remarks = [name for name, rows in sheets.items() if _is_remarks(rows)]
    hints: tuple[str, ...] = ()
    if 0 < len(remarks) < len(sheets):
        sheets = {name: rows for name, rows in sheets.items() if name not in remarks}
        hints = (f"passed over sheets of remarks ({listed(remarks)}; see --sheet)",)
    elif len(sheets) > 1:
        hints = ("--sheet NAME chooses a sheet",)
    for name, rows in sheets.items():
        place = Source(f"{source.name}, sheet {quoted(name)}", b"")
        try:
            found = list(_read_sheet(place, rows, options, format))
        except aid.AidError as error:
            if len(sheets) == 1:
                raise
            choice = f"Or choose another --sheet: {listed(list(sheets))}."
            raise type(error)(f"{error} {choice}") from None
        for reading in found:
            label = f"{name} {reading.name}".strip() if len(sheets) > 1 else reading.name
            yield replace(reading, name=label, notes=(*reading.notes, *hints))


def _is_filled(row: list[Any]) -> bool:
    return any(cell != "" for cell in row)


def _is_remarks(rows: Rows) -> bool:
    """Whether a sheet holds lines of words and no table."""
    filled = [[cell for cell in row if cell != ""] for row in rows if _is_filled(row)]
    phrases = sum(isinstance(row[0], str) and " " in row[0].strip() for row in filled)
    return all(len(row) == 1 for row in filled) and 2 * phrases >= len(filled)


def _chosen(names: list[str], sheet: str | int | None) -> list[str]:
    if sheet is None:
        return names
    choices = {str(number): name for number, name in enumerate(names, 1)}
    if isinstance(sheet, str):
        choices |= {name.casefold(): name for name in names}
    if str(sheet).casefold() not in choices:
        raise aid.OptionError(f"there is no sheet {sheet!r}. Choose from: {listed(names, 20)}.")
    return [choices[str(sheet).casefold()]]


def _read_sheet(place: Source, rows: Rows, options: ReadOptions, format: str) -> Iterable[Reading]:
    rows = [[] if number < (options.skip or 0) else row for number, row in enumerate(rows)]
    # A table may start anywhere in a sheet, under a title in its first column.
    wide = [row for row in rows if sum(cell != "" for cell in row) > 1] or rows
    margin = min(
        (next(i for i, cell in enumerate(row) if cell != "") for row in wide if _is_filled(row)),
        default=0,
    )
    if any(key.isdecimal() for key in (*options.column_keys, *options.group_keys)):
        margin = 0  # the user counts the sheet's own columns
    lines = (
        "\t".join(map(_text, row if _is_filled(row[:margin]) else row[margin:])) for row in rows
    )
    table = split(place, "\n".join(lines) + "\n", "\t")
    if any(map(_has_stray_dates, zip_longest(*rows, fillvalue=""))):
        table.notes.append("some cells are dates, as Excel makes of names such as SEPT2")
    return read_table(table, options, format)


def _has_stray_dates(column: tuple[Any, ...]) -> bool:
    """Whether a column has dates among its names, and not just below a title or a heading."""
    cells = [cell for cell in column if cell != ""]
    are_dates = [isinstance(cell, datetime.date) for cell in cells]
    if not any(are_dates):
        return False
    below = cells[are_dates.index(True) :]
    return 2 * sum(are_dates) <= len(cells) or sum(isinstance(it, str) for it in below) > 1


def _text(cell: Any) -> str:
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 2**53:
        return str(int(cell))
    text = re.sub(r"[\t\r\n]", " ", unicodedata.normalize("NFC", str(cell))).strip()
    is_comment = re.match(r"[#%]+(\s|$)", text)
    return text if is_comment or not text else '"' + text.replace('"', '""') + '"'
