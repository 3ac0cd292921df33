"""Tables whose cells are the cells of a matrix, with or without labels."""

from dataclasses import dataclass, field, replace
from itertools import compress

import numpy as np

import aidcore as aid
from aid_io.arrays import conversion
from aid_io.common import dense, limits
from aid_io.common.wording import listed, quoted
from aid_io.tables import headings, symbols, titles
from aid_io.tables.cells import EMPTY, TextTable
from aid_io.tables.columns import Column, Role, is_binary
from aid_io.tables.quoting import altered, delimited
from aidcore.extend import Array, ReadOptions, counted

MOST_DESCRIPTIONS = 8
LEAST_VALUES = 4
"""Fewer columns of numbers after two of words may as well be the attributes of edges."""

_INDEX_NAMES = {
    "time",
    "t",
    "step",
    "index",
    "id",
    "row",
    "generation",
    "name",
    "node",
    "label",
    "rownames",
}


@dataclass(frozen=True)
class Grid:
    """A rectangle of words, and the rows of the table that it came from."""

    table: TextTable
    words: Array
    rows: list[str] | None
    columns: list[str] | None
    header: list[str] = field(default_factory=list)
    """The headings of all the table's columns."""
    others: list[int] = field(default_factory=list)
    """The positions of those that are not among the words."""


def read(table: TextTable, options: ReadOptions) -> aid.Object:
    grid = cut(table, options)
    is_network = table.words[table.row(0)[0]] != headings.CORNER and _is_network(grid)
    height, width = grid.words.shape
    kind = conversion.grid_kind(options, is_square=height == width, is_network=is_network)
    if kind is aid.Graph:
        grid = _as_adjacency(grid)
        remedy = None if options.symbolize or options.weights else conversion.FRACTIONS
    else:
        grid, remedy = complete(grid, options), None if options.symbolize else symbols.SYMBOLIZE
    found = symbols.values_of(grid.table, grid.words, options, remedy)
    return conversion.as_grid(found, kind, options, table.notes, grid.rows, grid.columns)


def complete(grid: Grid, options: ReadOptions) -> Grid:
    """The grid without the rows that lack a value, if the user lets them go."""
    kept = symbols.complete_rows(grid.table, grid.words, options)
    if kept.all():
        return grid
    rows = grid.rows and list(compress(grid.rows, kept))
    return replace(grid, table=grid.table.take(kept), words=grid.words[kept], rows=rows)


def obstacle(obj: dense.Dense) -> str | None:
    """Why delimited text cannot hold a string or a matrix."""
    words = dense.words(obj)
    return dense.text_obstacle(" ".join(words), is_altered=altered(words))


def as_text(obj: dense.Dense, delimiter: str, losses: list[str]) -> bytes:
    """A string as a column, or a matrix as rows. Spaces part only plain bits, and tabs the rest."""
    rows = dense.symbols(obj).tolist()
    dense.note_losses(obj, losses, labels_kept=not isinstance(obj, aid.String))
    if isinstance(obj, aid.String):
        return delimited([["symbol"], *([symbol] for symbol in rows)], ",")
    is_plain = not dense.is_labelled(obj) and min(obj.shape) > 1
    if delimiter == " " and not (is_plain and obj.alphabet == (0, 1)):
        delimiter = "\t"
    # Without labels, a narrow table of other symbols might pass for an edge list.
    if not is_plain or obj.alphabet not in ((0, 1), (-1, 1)):
        if altered([*obj.labels(0), *obj.labels(1)]):
            losses.append("labels that a spreadsheet would run or trim")
        rows = [[label, *row] for label, row in zip(obj.labels(0), rows, strict=True)]
        rows.insert(0, [headings.CORNER, *obj.labels(1)])
    return delimited(rows, delimiter)


def is_labelled_square(table: TextTable) -> bool:
    """Whether the first row and the first column name the same things."""
    first, size = table.row(0), len(table) - 1
    if size < 2 or len(first) not in (size, size + 1):
        return False
    labels = table.rows(1).column(0)
    if len(table.distinct(labels)) < size or not np.array_equal(
        np.sort(first[-size:]), np.sort(labels)
    ):
        return False
    inner = np.delete(table.rows(1).flat(), table.starts[1:-1] - table.starts[1])
    if not table.is_numeric(inner):
        return False
    if len(first) == size:
        return table.width == size + 1
    return not table.is_number(first[:1]).any() or (size > 2 and is_binary(table.values[inner]))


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


def cut(table: TextTable, options: ReadOptions) -> Grid:
    """The table's cells apart from its labels."""
    keys = options.column_keys
    if table.words[table.row(0)[0]] != headings.CORNER:
        table = titles.without_total(table)
    square = is_labelled_square(table)
    has_header = options.header
    if has_header is None:
        has_header = square or headings.names_columns(table, keys) or _has_header(table)
    names = table.texts(table.row(0)) if has_header else []
    body = table.rows(int(has_header))
    if not len(body):
        raise table.error(0, "there is a header and no row below it. The file may be truncated.")
    has_labels, descriptions = options.row_labels, count_descriptions(body) if names else 0
    if has_labels is None:
        has_labels = square or bool(descriptions) or _has_labels(body, names)
    lacks_corner = len(names) == body.width - 1 or (square and len(names) == len(body))
    if has_labels and names and names[0] and lacks_corner:
        names.insert(0, "")
    width = len(names) or body.usual_width
    chosen = headings.find_columns(body, names or headings.commented_header(body), keys)
    if chosen:
        words = np.stack([body.column(index) for index in chosen], axis=1)
        if has_labels and chosen[0] == 0 and Column(body, 0).has_dates and len(chosen) > 1:
            chosen, words = chosen[1:], words[:, 1:]
        has_labels = has_labels and 0 not in chosen
    else:
        start = has_labels * (1 + descriptions)
        chosen = list(range(start, width))
        if start > 1:
            table.notes.append(f"the values start in the column {quoted(names[start])}")
        # Under a header, the empty cells that end a row are missing values.
        has_gaps = square or (bool(names) and body.delimiter != " " and body.ends_line)
        words = _rectangle(body, width, blanks=has_gaps)[:, start:]
        if names and _is_total(body, words, names[-1]):
            table.notes.append(f"left out the last column, {quoted(names[-1])}, as a summary")
            chosen, words = chosen[:-1], words[:, :-1]
    parts = ["the first row"] * has_header + ["the first column"] * has_labels
    if parts:
        table.notes.append(f"took {' and '.join(parts)} for labels")
    if square and (words == EMPTY).any():
        return _with_blanks_as_zeros(Grid(body, words, body.texts(body.column(0)), names[1:]))
    rows = body.texts(body.column(0)) if has_labels else None
    columns = [[*names, ""][min(index, len(names))] for index in chosen] if names else None
    return Grid(body, words, rows, columns, names, sorted({*range(width)} - {*chosen}))


def count_descriptions(body: TextTable) -> int:
    """How many further columns of words stand between the rows' names and a block of numbers."""
    width = min(body.width, MOST_DESCRIPTIONS + LEAST_VALUES)
    are_numeric = [Column(body, index).is_numeric for index in range(width)]
    start = are_numeric.index(True) if any(are_numeric) else width
    is_block = width - start >= LEAST_VALUES and all(are_numeric[start:])
    return start - 1 if start > 1 and is_block else 0


def _is_total(body: TextTable, words: Array, heading: str) -> bool:
    """Whether the last column is called a total, and is the sum of the others."""
    if not headings.is_total(heading) or words.shape[1] < 3:
        return False
    cells = body.values[words]
    return bool(np.allclose(cells[:, :-1].sum(axis=1), cells[:, -1]))


def _has_header(table: TextTable) -> bool:
    first, body = table.row(0), table.rows(1)
    if not len(body):
        return False
    if table.words[first[0]] == headings.CORNER or headings.ends_in_years(table):
        return True
    if count_descriptions(body) and table.is_text(first[-1]):
        return True
    if first[0] == EMPTY and not _is_binary_row(table, first[1:], body):
        return True
    below = np.concatenate([body.row(0)[1:], body.row(len(body) - 1)[1:]])
    if all(map(table.is_text, first[1:] if len(first) > 1 else first)):
        is_letters = all(len(text) == 1 for text in table.texts(table.distinct(below)))
        return table.is_numeric(below) or (is_letters and not titles.recurs(body, first))
    numbers = table.values[first[1:]]
    are_years = headings.are_years(numbers) and not headings.are_years(
        table.values[body.row(0)[1:]]
    )
    if table.is_text(first[0]) and (_counts(numbers) or are_years):
        return True
    # pandas numbers the columns of a frame that has no names for them.
    return _counts(table.values[first]) and _is_numbering(body, len(first), len(body), below)


def _is_binary_row(table: TextTable, cells: Array, body: TextTable) -> bool:
    """Whether a row with an empty corner is data that lack a value."""
    values = table.values[cells]
    return len(cells) > 2 and bool(np.isin(values, (0, 1)).all()) and len(body) > 0


def _has_labels(body: TextTable, names: list[str]) -> bool:
    if body.width < 2:
        return False
    if names and (names[0] in ("", headings.CORNER) or len(names) == body.widths.min() - 1):
        return True
    first, second = body.column(0), body.column(1)
    if not body.is_number(first).any() and any(map(body.is_text, first)):
        return body.is_numeric(second) or (
            len(body.distinct(first)) == len(body) > 2
            and not np.isin(first, second).any()
            and all(len(text) > 1 for text in body.texts(first))
            and all(len(text) == 1 for text in body.texts(second))
        )
    is_axis = Column(body, 0, "".join(names[:1])).role is Role.DATES
    if is_axis or (
        names and (headings.simplified(names[0]) in _INDEX_NAMES or headings.is_time(names[0]))
    ):
        return len(body.distinct(first)) == len(body)
    others = np.concatenate([second, body.column(body.width - 1)])
    return _counts(body.values[first]) and _is_numbering(body, len(body), body.width - 1, others)


def _counts(values: Array) -> bool:
    """Whether these are 0, 1, 2, ... or 1, 2, 3, ..."""
    return len(values) > 2 and values[0] in (0, 1) and bool((np.diff(values) == 1).all())


def _is_numbering(table: TextTable, count: int, other_side: int, others: Array) -> bool:
    """Whether a count runs past the values beside it, as states or weights would hardly do."""
    highest = np.nan_to_num(table.values[others]).max(initial=0)
    is_real = bool(np.nan_to_num(table.values[others] % 1).any())
    return bool(
        highest <= 1 or (count > 4 and (is_real or highest < count - 2 or count == other_side))
    )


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
    table = replace(table, words=[*table.words, "0"], values=np.append(table.values, 0.0))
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
