"""Tables whose cells are the cells of a matrix, with or without labels."""

from dataclasses import dataclass, field, replace
from itertools import compress

import numpy as np

import aidcore as aid
from aid_io.arrays import conversion
from aid_io.common import limits
from aid_io.common.wording import listed, quoted
from aid_io.tables import header, headings, symbols, titles
from aid_io.tables.cells import EMPTY, TextTable
from aid_io.tables.columns import Role
from aid_io.tables.frame import Frame
from aidcore.extend import Array, ReadOptions, counted


@dataclass(frozen=True)
class Grid:
    """A rectangle of words, and the rows of the table that it came from."""

    table: TextTable
    words: Array
    rows: list[str] | None
    columns: list[str] | None
    others: list[int] = field(default_factory=list)
    """The positions of the table's columns that are not among the words."""


def read(frame: Frame) -> aid.Object:
    table, options, grid = frame.table, frame.options, cut(frame)
    is_network = frame.names[:1] != [headings.CORNER] and _is_network(grid)
    height, width = grid.words.shape
    kind = conversion.grid_kind(options, is_square=height == width, is_network=is_network)
    if kind is aid.Graph:
        grid = grid if options.two_mode else _as_adjacency(grid)
        remedy = None if options.weights else conversion.FRACTIONS
    else:
        grid, remedy = complete(grid, options), conversion.SYMBOLIZE
    found = symbols.values_of(grid.table, grid.words, options, remedy)
    return conversion.as_grid(found, kind, options, table.notes, grid.rows, grid.columns)


def complete(grid: Grid, options: ReadOptions) -> Grid:
    """The grid without the rows that lack a value, if the user lets them go."""
    kept = symbols.complete_rows(grid.table, grid.words, options)
    if kept.all():
        return grid
    rows = grid.rows and list(compress(grid.rows, kept))
    return replace(grid, table=grid.table.take(kept), words=grid.words[kept], rows=rows)


def _is_network(grid: Grid) -> bool:
    """Whether rows and columns name the same things. One that is amiss is then pointed out."""
    rows, columns = grid.rows, grid.columns
    if rows is None or columns is None or not grid.table.is_numeric(grid.words):
        return False
    if all(map(str.isdecimal, rows)):
        # Rows and columns numbered from 0 are what any table without labels is saved with.
        return sorted(rows) == sorted(columns) and rows != list(map(str, range(len(rows))))
    shared = set(map(str.casefold, rows)) & set(map(str.casefold, columns))
    return 2 * len(shared) > max(len(rows), len(columns))


def cut(frame: Frame) -> Grid:
    """The table's cells apart from its labels, clocks, remarks and totals."""
    names = frame.names if frame.has_header else []
    if names[:1] != [headings.CORNER]:
        frame = replace(frame, body=titles.without_total(frame.body))
    body, chosen = frame.body, frame.chosen
    is_square = header.is_labelled_square(frame.table.rows(0, len(body) + frame.has_header))
    has_labels = frame.options.row_labels
    if has_labels is None:
        has_labels = is_square or frame.has_labels
    width = len(names) or body.usual_width
    if chosen:
        if has_labels and chosen[0] == 0 and frame.columns[0].has_dates and len(chosen) > 1:
            chosen = chosen[1:]
        words = np.stack([body.column(index) for index in chosen], axis=1)
        has_labels = has_labels and 0 not in chosen
    else:
        # Under a header, the empty cells that end a row are missing values.
        has_gaps = is_square or (bool(names) and body.delimiter != " " and body.ends_line)
        words = _rectangle(body, width, blanks=has_gaps)
        chosen = list(range(max(1, frame.label_columns) if has_labels else 0, width))
        if names and not is_square:
            chosen = _value_columns(frame, chosen, words)
        is_run = chosen == list(range(width - len(chosen), width))  # which needs no copy
        words = words[:, width - len(chosen) :] if is_run else words.take(chosen, axis=1)
    if parts := ["the first row"] * frame.has_header + ["the first column"] * has_labels:
        body.notes.append(f"took {' and '.join(parts)} for labels")
    rows = body.texts(body.column(0)) if has_labels else None
    columns = ["".join(names[index : index + 1]) for index in chosen] if names else None
    grid = Grid(body, words, rows, columns, sorted({*range(width)} - {*chosen}))
    return _with_blanks_as_zeros(grid) if is_square and (words == EMPTY).any() else grid


def _value_columns(frame: Frame, chosen: list[int], words: Array) -> list[int]:
    """The columns other than further clocks, remarks, and a last one that sums the others."""
    names = frame.names
    aside = {
        each.index
        for each in frame.columns[1:]
        if (each.role is Role.REMARKS and headings.is_remarks(each.heading))
        or (each.is_axis and (each.has_dates or (each.is_sorted and not each.repeats)))
    }
    kept = [index for index in chosen if index not in aside] or chosen
    if len(kept) > 2 and headings.is_total(names[kept[-1]]):
        cells = frame.body.values[words[:, kept]]
        kept = kept[:-1] if np.allclose(cells[:, :-1].sum(axis=1), cells[:, -1]) else kept
    if left_out := [names[index] for index in sorted({*range(1, len(names))} - {*kept})]:
        frame.body.notes.append(f"left out the columns {listed(left_out)}")
    return kept


def _rectangle(table: TextTable, width: int, *, blanks: bool) -> Array:
    odd = table.widths > width if blanks else table.widths != width
    if odd.any():
        row = int(np.argmax(odd))
        raise table.error(
            row,
            f"the rows are ragged: this one has {counted(table.widths[row], 'cell')}, not {width}. "
            "The file may be truncated; if not, fill the row, or see --skip and --delimiter.",
        )
    if not blanks:
        return table.flat().reshape(len(table), width)
    limits.check_cells((len(table), width))
    words = np.full((len(table), width), EMPTY, dtype=table.cells.dtype)
    words[np.arange(width) < table.widths[:, None]] = table.flat()
    return words


def _with_blanks_as_zeros(grid: Grid) -> Grid:
    """People leave a missing edge blank. Blanks beside zeros off the diagonal are lost values."""
    table, blank = grid.table, grid.words == EMPTY
    rows, columns = np.nonzero(blank)
    is_triangle = (rows <= columns).all() or (rows >= columns).all()
    size = len(blank)
    is_half = is_triangle and np.count_nonzero(rows != columns) in (0, size * (size - 1) // 2)
    if (table.values[grid.words] == 0).any() and not is_half:
        return grid
    table.notes.append(f"took {counted(len(rows), 'blank cell')} for 0")
    zero = len(table.words)
    table = replace(
        table,
        words=[*table.words, "0"],
        values=np.append(table.values, 0.0),
        are_numerals=np.append(table.are_numerals, True),
    )
    return replace(grid, table=table, words=np.where(blank, zero, grid.words))


def _as_adjacency(grid: Grid) -> Grid:
    """The grid with its columns in the order of its rows."""
    table, rows, columns = grid.table, grid.rows, grid.columns
    try:
        conversion.check_square(grid.words.shape)
    except aid.InputError as error:
        raise table.error(-1, str(error)) from None
    for labels in (rows, columns):
        if labels and len(set(labels)) < len(labels):
            twice = next(label for index, label in enumerate(labels) if label in labels[:index])
            raise table.error(0, f"two nodes are named {quoted(twice)}. Rename one.")
    if rows is None or columns is None or rows == columns:
        return grid
    if set(rows) == set(columns):
        position = {name: index for index, name in enumerate(columns)}
        table.notes.append("put the columns in the order of the rows")
        return Grid(table, grid.words[:, [position[name] for name in rows]], rows, rows)
    if _are_placeholders(columns, rows):
        return Grid(table, grid.words, rows, rows)
    if _are_placeholders(rows, columns):
        return Grid(table, grid.words, columns, columns)
    strays = [name for name in rows if name not in set(columns)]
    raise table.error(
        rows.index(strays[0]),
        f"rows and columns name different nodes ({listed(strays)}). "
        "Give both the same labels, or read it --as matrix.",
    )


def _are_placeholders(labels: list[str], names: list[str]) -> bool:
    """Whether labels only count, as V1, V2 do, or are the names as R rewrites them."""
    numbers = [label.lstrip("VX") for label in labels]
    counts = any(numbers == [str(n + first) for n in range(len(labels))] for first in (0, 1))
    return counts or all(
        headings.simplified(label).removeprefix("x") == headings.simplified(name).removeprefix("x")
        for label, name in zip(labels, names, strict=True)
    )
