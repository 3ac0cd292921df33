"""From a table of any origin to the objects that it holds."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

import aidcore as aid
from aid_io.networks import cytoscape, edge_list
from aid_io.tables import grids, headings, layouts, runs, series, titles
from aid_io.tables.cells import EMPTY, TextTable
from aid_io.tables.columns import SAMPLE_ROWS, Column
from aid_io.tables.doubts import Choice, Doubt
from aid_io.tables.frame import Frame
from aid_io.tables.pairs import Pair
from aidcore.extend import Reading, ReadOptions, Runs

TRIED_ROWS = 20_000
"""Advice is tried on so many rows before it is given."""


def read_table(table: TextTable, options: ReadOptions, medium: str) -> Iterable[Reading]:
    """The objects in a table. `medium` says what it was cut from."""

    def attempt(choice: Choice) -> Exception | None:
        sample = replace(table.rows(0, TRIED_ROWS), notes=[])
        try:
            _objects(sample, replace(options, **choice), medium)
        except aid.AidError as error:
            return error
        return None

    try:
        return _objects(table, options, medium)
    except Doubt as doubt:
        raise doubt.with_advice(attempt) from None


def _objects(table: TextTable, options: ReadOptions, medium: str) -> Iterable[Reading]:
    dialect = edge_list.dialect(table)
    if dialect == "aidcore":
        ends = headings.find_columns([], table.width, options.column_keys[:2])
        source, target = ends if len(ends) == 2 else (0, 1)
        return [_graph(table, [], (source, target), options, dialect)]
    if not len(table):
        raise table.source.error(
            "there is nothing but blank lines and comments. Check the file, and --skip.", 1
        )
    table = titles.with_corner(titles.without_title(table, options), options)
    if Runs in options.kinds:
        observed = runs.read(Frame.of(table, options))
        return [Reading(observed, _named(f"{medium} table"), tuple(table.notes))]
    is_open = options.input_format not in ("edges", "matrix") and not dialect
    if is_open and (found := _without_header(table, options)) is not None:
        return found
    if is_open and not options.columns and cytoscape.is_edge_table(table):
        return [cytoscape.read_edge_table(table, options)]

    frame = Frame.of(titles.without_size_line(table, options), options)
    if options.each_column:
        return series.from_each_column(frame)
    layout = (is_open and _only_column(frame)) or layouts.layout_of(frame)
    if isinstance(layout, Column):
        return series.from_column(frame, layout)
    if options.kind == "string":
        return list(series.from_labelled_rows(frame))
    if isinstance(layout, Pair):
        if frame.has_header:
            headings.note_header(frame.table)
        return [_graph(frame.body, frame.names, layout.indices, options, dialect or medium)]
    return [_grid(frame, medium)]


def _without_header(table: TextTable, options: ReadOptions) -> Iterable[Reading] | None:
    """The strings of a table that is only rows of symbols: its one row, or each of them."""
    if table.width == 1 or options.columns or options.group or options.each_column:
        return None
    if len(table) == 1 and _is_one_string(table, options):
        return [series.from_row(table, options)]
    is_asked = options.kind == "string" and not options.header and not options.per_column
    is_numbered = table.width == 2 and table.row(0)[0] == EMPTY
    if is_asked and not is_numbered and series.is_symbols(table):
        return series.from_rows(table, options)
    return None


def _only_column(frame: Frame) -> Column | None:
    """The column to read, where the options or the table's shape leave only one."""
    if frame.groups:
        return series.value_column(frame)
    if frame.table.width == 1 or len(frame.chosen) == 1:
        return frame.column(*frame.chosen or [0])
    # pandas and R save a series beside its row labels.
    is_series = frame.width == 2 and frame.has_row_names and not frame.chosen
    return frame.column(1) if is_series and frame.options.allows(aid.String) else None


def _graph(
    body: TextTable, names: list[str], ends: tuple[int, int], options: ReadOptions, medium: str
) -> Reading:
    graph = edge_list.read(body, names, ends, options)
    sample = body.rows(0, SAMPLE_ROWS)
    cells = np.append(*map(sample.column, ends)) if options.columns else sample.flat()
    is_guess = not (options.kind or options.two_mode or edge_list.dialect(body))
    if is_guess and sample.is_number(cells).all():
        cut = " --symbolize median" * bool((sample.values[cells] % 1).any())
        body.notes.append(f"for a matrix, use --as matrix{cut}")
    return Reading(graph, _named(f"{medium} edge list"), tuple(body.notes))


def _grid(frame: Frame, medium: str) -> Reading:
    grid, options, notes = grids.read(frame), frame.options, frame.table.notes
    if isinstance(grid, aid.Graph):
        notes.append("for a plain matrix, use --as matrix")
    elif not options.kind and options.allows(aid.String) and len(set(grid.shape)) > 1:
        notes.append(
            "for a string in each row, use --as string; in each column, --each-column; "
            "for one column, --columns N"
        )
    noun = "adjacency matrix" if isinstance(grid, aid.Graph) else "table"
    return Reading(grid, _named(f"{medium} {noun}"), tuple(notes))


def _named(format: str) -> str:
    return f"{'an' if format[0] in 'aeioux' else 'a'} {format}"


def _is_one_string(table: TextTable, options: ReadOptions) -> bool:
    """Whether a file's only row is a string, and not its only edge."""
    if options.kind or not options.allows(aid.String):
        return options.kind == "string"
    if options.directed is not None or not series.is_symbols(table):
        return False
    if table.source.suffix in layouts.EDGE_SUFFIXES:
        return False
    if not options.allows(aid.Graph) or table.width > 3:
        return True
    # Two nodes, and perhaps a weight that is unlike them.
    first, second, *last = table.values[table.row(0)].tolist()
    if not last or math.isnan(last[0]):
        return bool(last)
    are_whole = first.is_integer() and second.is_integer()
    return last[0].is_integer() if are_whole else not math.isnan(first + second)
