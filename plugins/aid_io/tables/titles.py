"""What stands above and below a table's data, and is no part of it."""

import re
from itertools import takewhile

import numpy as np

import aidcore as aid
from aid_io.common.wording import listed
from aid_io.tables import headings
from aid_io.tables.cells import EMPTY, TextTable
from aid_io.tables.columns import FEW_ROWS
from aid_io.tables.delimiters import MOST_TITLE_LINES
from aidcore.extend import ReadOptions, counted

MOST_SUMMARIES = 5


def with_corner(table: TextTable, options: ReadOptions) -> TextTable:
    """The table with a heading for its row numbers, which R leaves out."""
    body = table.rows(1)
    if options.header is False or not len(body) or (body.widths != table.widths[0] + 1).any():
        return table
    numbers = body.column(0)
    if not body.is_number(numbers).all() or len(body.distinct(numbers)) < len(body):
        return table
    if not all(map(table.is_text, table.row(0))):
        return table
    is_quoted = re.search(r'(?m)^".*"\n"\d+"[\s,;]', table.source.head)
    # Otherwise the column without a heading may as well be the last, of weights.
    ends_in_names = body.width > 2 and not body.is_numeric(body.column(body.width - 1))
    has_names = ends_in_names and not body.is_numeric(body.column(1))
    return table.with_corner() if is_quoted or (has_names and body.counts_rows()) else table


def without_title(table: TextTable, options: ReadOptions) -> TextTable:
    """The table from its header or first row of data on. --skip takes the place of the guess."""
    if options.skip is not None:
        return table
    count = _title_rows(table, options)
    if count:
        table.notes.append(f"skipped {counted(count, 'title line')}, from {table.shown(0)}")
    return table.rows(count)


def _title_rows(table: TextTable, options: ReadOptions) -> int:
    # Other programs' comments, of which there may be many.
    count = 0
    while count < len(table) - 1 and re.match(r"!|//", table.words[table.row(count)[0]]):
        count += 1
    if count > len(table) / 2 and table.widths[0] == table.widths[-1]:
        count = 0
    last = min(count + MOST_TITLE_LINES, len(table) - 1)
    for row in range(count, last):
        if _is_sure_header(table, row, options) and not _has_data(table, count, row):
            return row
    while count < last and _is_title(table.rows(count)):
        count += 1
    return count


def _is_sure_header(table: TextTable, row: int, options: ReadOptions) -> bool:
    if table.widths[row] < table.widths[row + 1] - 1:
        return False
    if headings.names_columns(table, (*options.column_keys, *options.group_keys), row):
        return True
    names = table.texts(table.row(row))
    below = table.rows(row + 1)
    ends = headings.named_ends(names)
    if ends is None or len(names) > below.width + 2 * (table.delimiter != " "):
        return False
    # "Edges from A to B" is a title if the real header follows it.
    follows = headings.named_ends(table.texts(below.row(0))) and not recurs(below, below.row(0), 1)
    is_no_edge = headings.is_unmistakable(names, ends) or not recurs(
        below, table.row(row)[list(ends)]
    )
    return is_no_edge and not follows


def _has_data(table: TextTable, start: int, stop: int) -> bool:
    """Whether any of these rows is as wide as the rest and shares a name with it."""
    rest = table.rows(stop + 1)
    return any(
        table.widths[row] == rest.usual_width
        and table.is_number(table.row(row)[:1]).all() == table.is_number(rest.row(0)[:1]).all()
        and recurs(rest, table.row(row)[:2])
        for row in range(start, stop)
    )


def recurs(table: TextTable, words: np.ndarray, start: int = 0) -> bool:
    """Whether any of these words appears in the table from a row on."""
    return bool(np.isin(words[words != EMPTY], table.distinct(table.rows(start).flat())).any())


def _is_title(table: TextTable) -> bool:
    """Whether the first row is neither data nor a header."""
    first, rest = table.row(0), table.rows(1)
    filled = first[first != EMPTY]
    usual = rest.rows(min(MOST_TITLE_LINES, len(rest) // 2)).usual_width
    if not any(map(table.is_text, filled)):
        return False
    if len(filled) == 1 and usual > 1:
        return len(first) == 1 and not recurs(rest, first)
    if usual == 1:
        is_most = 2 * int((table.widths == 1).sum()) >= len(table)
        return len(first) > 1 and is_most and not recurs(rest, first)
    is_worded = any(" " in text for text in table.texts(first))
    if len(filled) in (usual, rest.width) and not is_worded and table.delimiter != " ":
        return False  # a header, even if a stray word below makes the next row look like one
    if _is_heading_row(rest) and not _is_heading_row(table):
        return len(first) != usual or not recurs(rest, first[:2])
    if (
        table.delimiter != " "
        and len(first) > usual
        and (len(first) == rest.width or not is_worded)
    ):
        return False  # a header over rows whose last cells are empty
    if len(first) in (usual, usual - 1) and not _reads_as_sentence(table):
        return False
    if table.delimiter != " " and len(first) != usual and first[0] == EMPTY:
        return False
    return len(first) != usual and not recurs(rest, first[:2]) and _is_unlike(table, rest, usual)


def _is_heading_row(table: TextTable) -> bool:
    """Whether the first row is names, over a row with numbers, and as wide."""
    if len(table) < 2 or table.widths[0] != table.widths[1] or table.widths[0] < 2:
        return False
    first, below = table.row(0), table.rows(1)
    named = all(map(table.is_text, first[1:])) or first[0] == EMPTY
    return named and below.is_numeric(below.column(len(first) - 1))


def _reads_as_sentence(table: TextTable) -> bool:
    """Whether a row that is one cell short is a title, and not a header without its corner."""
    first, rest = table.row(0), table.rows(1)
    has_labels = not table.is_number(rest.column(0)).any()
    is_spaced = any(" " in text for text in table.texts(first))
    return not has_labels and is_spaced and len(first) != rest.usual_width


def _is_unlike(table: TextTable, rest: TextTable, usual: int) -> bool:
    """Whether a row of odd width is something other than an edge with more or fewer columns."""
    first = table.row(0)
    if rest.is_numeric(rest.rows(len(rest) // 2).column(0)):
        return True
    if len(first) == 3 and table.is_number(first[2:]).all():
        return False
    if table.delimiter == " ":
        return len(first) > usual and bool((rest.widths[len(rest) // 2 :] == usual).all())
    return len(first) < usual and any(" " in text for text in table.texts(first))


def without_size_line(table: TextTable, options: ReadOptions) -> TextTable:
    """The rows below a first line that gives the numbers of nodes and edges, if there is one."""
    if options.header is not None or options.skip is not None or len(table) < 2:
        return table
    if not options.allows(aid.Graph):
        return table
    sizes, body = table.values[table.row(0)], table.rows(1)
    if len(sizes) > 3 or body.width < 2 or np.isnan(sizes).any():
        return table
    if len(sizes) > 1 and sizes[-1] != len(body):
        return table
    used = table.distinct(np.concatenate([body.column(0), body.column(1)]))
    if sizes[0] < len(used) or (len(sizes) == 3 and (sizes[0] != sizes[1] or body.width > 2)):
        return table
    highest = np.nan_to_num(table.values[used]).max()
    if len(sizes) == 2 and body.width == 2 and sizes[1] <= highest + 1:
        if len(body) >= FEW_ROWS and sizes[0] in (highest, highest + 1):
            table.notes.append(f"took {table.shown(0)} for an edge (if it is a count, use --skip)")
        return table
    if len(sizes) == 2 and sizes[0] > 2 * len(body) + highest:
        return table
    table.notes.append(f"took {table.shown(0)} for the graph's size (if not, use --no-header)")
    return body


def without_total(table: TextTable, values: int | None = None) -> TextTable:
    """The rows above the last ones that are labelled Total, Mean or the like, as no others are.

    In the column `values`, such a word is data.
    """
    for index in range(min(table.width, 20) if table.width > 1 else 0):
        labels = table.texts(table.rows(-MOST_SUMMARIES).column(index))
        count = len(list(takewhile(headings.is_total, reversed(labels))))
        if index == values or not 0 < count < len(table) - 1:
            continue
        if not np.isin(table.rows(-count).column(index), table.rows(1, -count).column(index)).any():
            table.notes.append(f"left out the summary in the last rows ({listed(labels[-count:])})")
            return table.rows(0, -count)
    return table
