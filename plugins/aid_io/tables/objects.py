"""From a table of any origin to the objects that it holds."""

import math
from collections.abc import Iterable
from dataclasses import replace

import aidcore as aid
from aid_io.networks import cytoscape, edge_list
from aid_io.tables import doubts, grids, guessing, headings, runs, series, titles
from aid_io.tables.cells import EMPTY, TextTable
from aid_io.tables.columns import SAMPLE_ROWS
from aidcore.extend import Batch, Reading, ReadOptions, Runs

TRIED_ROWS = 20_000
"""Advice is tried on so many rows before it is given."""


def read_table(table: TextTable, options: ReadOptions, medium: str) -> Iterable[Reading]:
    """The objects in a table. `medium` says what it was cut from."""

    def fault(choice: doubts.Choice) -> Exception | None:
        try:
            _objects(
                replace(table.rows(0, TRIED_ROWS), notes=[]), replace(options, **choice), medium
            )
        except aid.AidError as error:
            return error
        return None

    try:
        return _objects(table, options, medium)
    except doubts.Doubt as doubt:
        raise doubts.explained(doubt, fault) from None


def _objects(table: TextTable, options: ReadOptions, medium: str) -> Iterable[Reading]:
    dialect = edge_list.dialect(table)
    if dialect == "aidcore":
        ends = (
            headings.find_columns(table, [], options.column_keys[:2])
            if len(options.column_keys) > 1
            else (0, 1)
        )
        return [_graph(guessing.Edges(table, [], (ends[0], ends[1])), options, dialect)]
    if not len(table):
        raise table.source.error(
            "there is nothing but blank lines and comments. Check the file, and --skip.", 1
        )
    table = titles.without_title(titles.with_corner(table, options), options)
    if Runs in options.kinds:
        return [Reading(runs.read(table, options), _named(f"{medium} table"), tuple(table.notes))]
    if options.input_format not in ("edges", "matrix") and not dialect:
        if (found := _plain_strings(table, options)) is not None:
            return _checked(found)
        if not options.columns and cytoscape.is_edge_table(table):
            return [cytoscape.read_edge_table(table, options)]
    match guessing.layout_of(table, options):
        case guessing.Edges() as edges if options.kind != "string":
            return [_graph(edges, options, dialect or medium)]
        case guessing.OneColumn(position, has_header):
            return _checked(
                series.from_column(table, replace(options, columns=position + 1, header=has_header))
            )
        case _ if options.kind == "string":
            return _checked(series.from_labelled_rows(table, options))
    grid = grids.read(table, options)
    if isinstance(grid, aid.Graph):
        table.notes.append("for a plain matrix, use --as matrix")
    elif not options.kind and options.allows(aid.String) and len(set(grid.shape)) > 1:
        table.notes.append("for a string in each row, use --as string; for one column, --columns N")
    noun = "adjacency matrix" if isinstance(grid, aid.Graph) else "table"
    return [Reading(grid, _named(f"{medium} {noun}"), tuple(table.notes))]


def _plain_strings(table: TextTable, options: ReadOptions) -> Iterable[Reading] | None:
    """The strings of a table whose shape or options leave nothing to guess."""
    if options.group is not None:
        return series.from_column(table, series.with_value_column(table, options))
    if table.width == 1 or len(options.column_keys) == 1:
        return series.from_column(table, options)
    if _is_numbered_series(table, options):
        return series.from_column(table, replace(options, columns=2, header=True))
    if len(table) == 1 and _is_one_string(table, options):
        return [series.from_row(table, options)]
    if (
        options.kind == "string"
        and not options.header
        and not options.columns
        and not options.per_column
        and series.is_symbols(table)
    ):
        return series.from_rows(table, options)
    return None


def _checked(found: Iterable[Reading]) -> Iterable[Reading]:
    """The readings made in full, so that any error shows now."""
    return found if isinstance(found, Batch) else list(found)


def _graph(edges: guessing.Edges, options: ReadOptions, medium: str) -> Reading:
    body = edges.body
    graph = edge_list.read(body, edges.names, edges.ends, options)
    sample = body.rows(0, SAMPLE_ROWS)
    is_plain = not options.columns and not options.kind and not edge_list.dialect(body)
    if is_plain and sample.widths.min() == sample.width and sample.is_number(sample.flat()).all():
        cut = " --symbolize median" * bool((sample.values[sample.flat()] % 1).any())
        body.notes.append(f"for a matrix, use --as matrix{cut}")
    is_chosen = options.columns and not options.kind and options.allows(aid.Matrix)
    if is_chosen and all(sample.is_numeric(sample.column(end)) for end in edges.ends):
        body.notes.append("for a matrix, use --as matrix")
    return Reading(graph, _named(f"{medium} edge list"), tuple(body.notes))


def _named(format: str) -> str:
    return f"{'an' if format[0] in 'aeioux' else 'a'} {format}"


def _is_numbered_series(table: TextTable, options: ReadOptions) -> bool:
    """Whether this is one column beside its row numbers, as pandas and R save a series."""
    if options.columns or options.header is False or not options.allows(aid.String):
        return False
    return table.width == 2 and table.row(0)[0] == EMPTY and table.rows(1).counts_rows()


def _is_one_string(table: TextTable, options: ReadOptions) -> bool:
    """Whether a file's only row is a string, and not its only edge."""
    if options.kind or not options.allows(aid.String):
        return options.kind == "string"
    if options.columns or options.directed is not None or not series.is_symbols(table):
        return False
    if table.source.suffix in guessing.EDGE_SUFFIXES:
        return False
    if not options.allows(aid.Graph) or table.width > 3:
        return True
    # Two nodes, and perhaps a weight that is unlike them.
    first, second, *last = table.values[table.row(0)].tolist()
    if not last or math.isnan(last[0]):
        return bool(last)
    are_whole = first.is_integer() and second.is_integer()
    return last[0].is_integer() if are_whole else not math.isnan(first + second)
