"""What stands above and below a table's data, and is no part of it."""

import re
from itertools import takewhile

import numpy as np

import aidcore as aid
from aid_io.common.wording import listed
from aid_io.tables import headings
from aid_io.tables.cells import EMPTY, TextTable
from aid_io.tables.columns import FEW_ROWS, is_binary
from aid_io.tables.delimiters import MOST_TITLE_LINES
from aidcore.extend import ReadOptions, counted

MOST_SUMMARIES = 5


def with_corner(table: TextTable, options: ReadOptions) -> TextTable:
    """The table with an empty heading for its row labels, where R has left it out."""
    is_asked = options.row_labels and table.widths[0] == table.width - 1
    is_lacking = options.header is not False and (is_asked or _lacks_corner(table))
    return table.with_corner() if is_lacking else table


def _lacks_corner(table: TextTable) -> bool:
    """Whether the first row is one cell short, and each row below starts with its own label."""
    first, body = table.row(0), table.rows(1)
    if not len(body) or body.width != len(first) + 1:
        return False
    labels = body.distinct(body.column(0))
    if len(labels) < len(body):
        return False
    if np.array_equal(np.sort(first), labels):
        return len(labels) > 1
    if not all(map(table.is_text, first)) or body.widths.min() < body.width:
        return False
    are_numeric = [body.is_numeric(body.column(index)) for index in (0, 1, body.width - 1)]
    if re.search(r'(?m)^".*"\n"[^"]+"[\s,;]', table.source.head):
        return len(first) > 1 or bool(body.are_numerals[labels].all())
    # Otherwise it may as well be a title, or the column without a heading the last, of weights.
    is_rising = bool((np.diff(body.values[body.column(0)]) > 0).all())
    is_weighted = body.width == 3 and are_numeric[2] and not is_binary(body.values[body.column(1)])
    return body.width > 2 and (
        are_numeric == [False, True, True] or (is_rising and not is_weighted)
    )


def without_title(table: TextTable, options: ReadOptions) -> TextTable:
    """The table from its header or first row of data on. --skip takes the place of the guess."""
    if options.skip is not None:
        return table
    count = _title_rows(table, options)
    if count:
        table.notes.append(f"skipped {counted(count, 'title line')}, from {table.shown(0)}")
    return table.rows(count)


def _title_rows(table: TextTable, options: ReadOptions) -> int:
    """The rows above a sure header, or else the first rows of words that do not fit the table."""
    count = 0
    # Other programs' comments, of which there may be many.
    while count < len(table) - 1 and re.match(r"!|//", table.words[table.row(count)[0]]):
        count += 1
    if count > len(table) / 2 and table.widths[0] == table.widths[-1]:
        count = 0
    for row in range(count, min(count + MOST_TITLE_LINES, len(table) - 1)):
        if _is_sure_header(part := table.rows(row), options):
            return row
        if _is_data(part):
            break
        if row == count and _is_title(part):
            count += 1
    return count


def _is_sure_header(table: TextTable, options: ReadOptions) -> bool:
    """Whether the first row has the chosen columns, or names two ends."""
    names, body = table.texts(table.row(0)), table.rows(1)
    if len(names) < body.widths[0] - 1:
        return False
    if headings.names_columns(table, (*options.column_keys, *options.group_keys)):
        return True
    ends = headings.named_ends(names)
    # "Edges from A to B" is a title, as its width or the real header below it shows.
    if not ends or len(names) > body.width + 2 * (table.delimiter != " "):
        return False
    is_followed = headings.named_ends(table.texts(body.row(0))) and not _is_data(body)
    is_sure = headings.is_unmistakable(*(names[end] for end in ends)) or not _is_data(table)
    return is_sure and not is_followed


def _is_data(table: TextTable) -> bool:
    """Whether the first row has no words, or starts as the rows below do."""
    first, rest = table.row(0), table.rows(1)
    if not any(map(table.is_text, first)):
        return True
    if table.is_number(first[0]) != table.is_number(table.row(len(rest))[0]):
        return False
    return bool(np.isin(first[:2][first[:2] != EMPTY], table.distinct(rest.flat())).any())


def _is_title(table: TextTable) -> bool:
    """Whether a first row that is no data is no header either."""
    first, rest = table.row(0), table.rows(1)
    usual = rest.rows(min(MOST_TITLE_LINES, len(rest) // 2)).usual_width
    is_phrase = table.delimiter == " " or any(" " in text for text in table.texts(first))
    if first[0] == EMPTY or _lacks_corner(table):
        return False
    if _is_over_numbers(rest) and not _is_over_numbers(table):
        return is_phrase or np.count_nonzero(first != EMPTY) not in (usual, rest.width)
    if min(len(first), usual) == 1:
        is_column = 2 * int((table.widths == 1).sum()) >= len(table)
        return len(first) < usual or (len(first) > usual and is_column)
    if not is_phrase:  # A header may lack its last heading, and the rows their last cells.
        return len(first) < usual - 1
    if len(first) == usual or (len(first) == rest.width and table.delimiter != " "):
        return False
    # An edge list may have weights in only some rows, or no heading for them.
    has_names = not rest.is_number(rest.row(len(rest) - 1)[0])
    has_weight = len(first) == 3 and has_names and table.is_number(first[2])
    lacks_weight = (len(first), usual) == (2, 3) and (has_names or table.delimiter == " ")
    return not (has_weight or lacks_weight)


def _is_over_numbers(table: TextTable) -> bool:
    """Whether the first row is words, over a row that is as wide and ends in a number."""
    first, below = table.row(0), table.rows(1)
    if not len(below) or not 1 < len(first) == below.widths[0]:
        return False
    return all(map(table.is_text, first[1:])) and below.is_numeric(below.column(len(first) - 1))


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
