"""Text of no declared format, cut into cells unless its lines are strings."""

import re
from collections.abc import Iterable

import numpy as np

import aidcore as aid
from aid_io.common import dense
from aid_io.networks import edge_list
from aid_io.sequences.raw import Bytes
from aid_io.sequences.text import from_lines, numbered_lines
from aid_io.tables import delimiters, foreign, workbook, writing
from aid_io.tables.cells import TextTable, split
from aid_io.tables.layouts import EDGE_SUFFIXES
from aid_io.tables.objects import read_table
from aidcore.extend import Reader, Reading, ReadOptions, Runs, Source, Writer

_TABLE_SUFFIXES = (".csv", ".tsv", *EDGE_SUFFIXES)


class AnyTable(Reader):
    """Any other text: an edge list, a matrix or strings, as its rows suggest."""

    name, priority = "table", -10
    ignores: tuple[str, ...] = ("sheet", "axis")

    def claims(self, source: Source, options: ReadOptions) -> bool:
        return self.name == AnyTable.name

    def read(self, source: Source, options: ReadOptions) -> Iterable[Reading]:
        for book in (workbook.Xlsx(), workbook.Ods(), workbook.Xls()):
            if book.recognises(source):
                self.ignores = book.ignores
                return book.read(source, options)
        if options.input_format is None:
            if options.kind == "string" and not source.head:
                return Bytes().read(source, options)
            foreign.refuse(source, options)
        return _read_text(source, options)


class Edges(AnyTable):
    """A table with an edge in each row."""

    name = "edges"


class Cells(AnyTable):
    """A table with a row of a matrix in each row."""

    name = "matrix"


class TableWriter(Writer):
    """A string as a column, or a matrix as rows of cells."""

    name, suffixes, kinds = "table", (".csv", ".tsv"), (aid.String, *dense.GRIDS)

    def obstacle(self, obj: dense.Dense, suffix: str) -> str | None:
        return writing.obstacle(obj)

    def write(self, obj: dense.Dense, suffix: str, losses: list[str]) -> bytes:
        return writing.as_text(obj, "," if suffix == ".csv" else "\t", losses)


def _read_text(source: Source, options: ReadOptions) -> Iterable[Reading]:
    text = _below(source.text, options.skip or 0)
    delimiter = options.separator
    if declared := re.match(r'"?sep=(\S|\t)"?[,;\t]*\n', text):  # a line that Excel understands
        text, delimiter = text[declared.end() - 1 :], delimiter or declared[1]
    elif edge_list.OWN.match(text):
        delimiter = delimiter or ("\t" if "\t" in text else " ")
    if delimiter and delimiter.isascii() and delimiter != '"':
        table = split(source, text, delimiter)
    else:
        sample = delimiters.sample(text)
        delimiter = delimiters.detect(sample)
        if _is_plain_lines(source, sample, delimiter, options):
            lines, notes = _without_comments(numbered_lines(source, options))
            if len(lines) == 1 and len(lines[0][1].split()) in (2, 3) and not options.kind:
                notes.append("for an edge, use --as graph")
            return from_lines(source, lines, options, notes)
        if delimiter == " " and ("\n," in text or "\n;" in text):
            text = re.sub(r"(?m)^[,;]+$", "", text)  # a spreadsheet's blank rows
        table = split(source, text, delimiter)
        if delimiter == "\t" and _has_spaces_for_tabs(table):
            table = split(source, text, " ")
    if table.width == 1 and '\n""\n' in text:  # as pandas writes a missing value
        table = split(source, re.sub('(?m)^""$', "NA", text), table.delimiter)
    name = delimiters.NAMES.get(table.delimiter, table.delimiter)
    return read_table(table, options, f"{name}-separated")


def _has_spaces_for_tabs(table: TextTable) -> bool:
    """Whether some rows were typed with spaces, in a table whose other cells hold none."""
    is_lone = table.widths == 1
    if not is_lone.any():
        return False
    cells = set(table.texts(table.distinct(table.flat()[np.repeat(~is_lone, table.widths)])))
    if any(not cell or " " in cell for cell in cells):
        return False
    rows = (text.split() for text in table.texts(table.column(0)[is_lone]))
    return any(len(row) == table.usual_width and not cells.isdisjoint(row) for row in rows)


def _below(text: str, lines: int) -> str:
    """The text with its first lines blank, so that the others keep their numbers."""
    lines = min(lines, text.count("\n") + 1)
    return "\n" * lines + "".join(text.split("\n", lines)[lines:]) if lines else text


def _is_plain_lines(
    source: Source, sample: list[str], delimiter: str, options: ReadOptions
) -> bool:
    """Whether the lines are to be taken as they stand, and not cut into cells."""
    if (
        options.columns
        or options.group
        or options.each_column
        or options.symbolize
        or Runs in options.kinds
        or options.input_format in ("edges", "matrix")
    ):
        return False
    cells = [line.split() if delimiter == " " else line.split(delimiter) for line in sample]
    if all(len(row) == 1 for row in cells):
        # In a picture of cells, # is a symbol and starts no comment.
        return "#" in "".join(sample) or bool(not sample and re.match(r"\s*#[#.]+\n", source.head))
    if not options.allows(aid.String):
        return False
    if options.kind == "string" and (delimiter == " " or len(sample) == 1):
        words = (word.strip() for row in cells for word in row)
        return not all(len(word) <= 1 or re.fullmatch(r"[-+\d.,eE]+", word) for word in words)
    if options.directed is not None or (source.suffix in _TABLE_SUFFIXES and not options.kind):
        return False
    return delimiters.is_prose(sample)


def _without_comments(lines: list[tuple[int, str]]) -> tuple[list[tuple[int, str]], list[str]]:
    kept = [(number, line) for number, line in lines if not re.match(r"#+ +\w", line)]
    if len(kept) in (0, len(lines)):
        return lines, []
    return kept, [f"skipped comments ({len(lines) - len(kept):,})"]
