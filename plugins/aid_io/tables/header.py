"""Whether the first row of a table names its columns."""

import re

import numpy as np

from aid_io.tables import headings
from aid_io.tables.cells import EMPTY, TextTable
from aid_io.tables.columns import FEW_ROWS, SAMPLE_ROWS, Column, is_binary, is_date
from aid_io.tables.doubts import Doubt
from aidcore.extend import Floats, ReadOptions, Runs

_LETTER_PAIRS = {"a,b", "u,v", "i,j", "x,y", "v1,v2", "x1,x2", "n1,n2"}
_MOST_COLUMNS = 20
"""Of a wider table, only so many are looked at."""


def has_header(table: TextTable, options: ReadOptions) -> bool:
    """Whether the first row is a header. The manual lists the signs in this order."""
    if options.header is not None:
        return options.header
    if _cannot_be_data(table, options):
        return True
    first, body = table.row(0), table.rows(1)
    names = table.texts(first)
    # The rest goes by the cells that matter most: the chosen ones, or else an edge's two ends.
    chosen = [int(key) - 1 for key in options.column_keys[:2] if key.isdecimal()]
    indices = [at for at in chosen or headings.named_ends(names) or (0, 1) if at < len(first)]
    if not indices or not len(body):
        return False
    are_words = all(map(table.is_text, first[indices]))
    if not are_words and not _are_positions(names):
        return False
    below = body.distinct(np.concatenate([body.column(index) for index in indices]))
    if np.isin(first[indices], below).any():
        return False
    own, others = [names[index] for index in indices], table.texts(below[:SAMPLE_ROWS])
    if are_words and (_are_usual(own, others) or (len(names) > 2 and len(_stems(names)) == 1)):
        return not _stems(own) <= _stems(others)  # node1, node2 over node3, node4
    if table.width == 1 or (are_words and _fits_elsewhere(table)):
        return False
    if any(map(headings.is_telling, names)):
        return True
    is_unlike = are_words and {*map(_spelling, own)}.isdisjoint(map(_spelling, others))
    if is_unlike and len(others) >= FEW_ROWS and len(indices) > 1:
        problem = f"{table.shown(0)} may be a header, or names that no other row has"
        raise Doubt(table, problem, {"a header": {"header": True}, "data": {"header": False}})
    table.notes.append(f"took {table.shown(0)} for data (if it is a header, use --header)")
    return False


def _cannot_be_data(table: TextTable, options: ReadOptions) -> bool:
    """Whether the first row has what no row of data would."""
    first, keys = table.row(0), (*options.column_keys, *options.group_keys)
    names = table.texts(first)
    if not all(map(str.isdecimal, keys)):
        return headings.names_columns(table, keys) or not headings.commented_header(table)
    ends = headings.named_ends(names)
    if ends and headings.is_unmistakable(*(names[end] for end in ends)):
        return True
    if Runs in options.kinds:  # whose first row is no edge, so it needs less evidence
        is_new = not np.isin(first, table.rows(1, SAMPLE_ROWS).flat()).all()
        if (is_new and all(_is_word(table, it) for it in first)) or _are_positions(names, 3):
            return True
    return len(table) > 1 and (_labels_matrix(table) or _has_words_over_numbers(table))


def _has_words_over_numbers(table: TextTable) -> bool:
    """Whether a clock, or most columns of numbers or dates, start with a word that is no name."""
    first, body = table.row(0)[:_MOST_COLUMNS], table.rows(1)
    columns = [Column(body, index) for index in range(len(first))]
    tops = [first[each.index] for each in columns if each.has_digits]
    words = [word for word in tops if _is_word(table, word)]
    is_timed = len(first) > 2 and first[0] in words and columns[0].is_axis
    if not is_timed and 2 * len(words) <= len(tops):
        return False
    return not np.isin(words, body.flat()).all() or bool(table.repeats_first_row().any())


def _is_word(table: TextTable, word: int) -> bool:
    """Whether a cell could be a heading: no number, date or networkx's attributes."""
    text = table.words[word]
    return table.is_text(word) and not is_date(text) and not text.startswith("{")


def _labels_matrix(table: TextTable) -> bool:
    """Whether the first row has an empty corner, the rows' names, years or the columns' numbers."""
    first, body = table.row(0), table.rows(1)
    values, below = table.values[first], table.values[body.row(0)]
    if table.words[first[0]] == headings.CORNER or is_labelled_square(table):
        return True
    if first[0] == EMPTY:
        is_row_of_bits = len(first) > 3 and np.isin(values[1:], (0, 1)).all()  # that lacks one
        return not is_row_of_bits and (len(first) > 2 or body.counts_rows())
    if table.is_text(first[0]):
        return (_are_years(values) and not _are_years(below)) or _counts(values[1:])
    if _are_positions(table.texts(first)) and not body.is_number(body.row(0)[:2]).any():
        return True
    cells = np.append(below[1:], table.values[body.row(len(body) - 1)[1:]])
    return is_numbering(values, len(body), cells)


def _are_positions(names: list[str], fewest: int = 2) -> bool:
    """Whether these are 0, 1, ..., as pandas calls the columns of an array."""
    return names == list(map(str, range(max(len(names), fewest))))


def _are_years(values: Floats) -> bool:
    """Whether the numbers among a row's cells are years, in order."""
    years = values[~np.isnan(values)]
    return len(years) > 1 and bool((np.diff([1499, *years, 2101]) > 0).all())


def _counts(values: Floats) -> bool:
    """Whether these are 0, 1, 2, ... or 1, 2, 3, ..."""
    return len(values) > 2 and values[0] in (0, 1) and bool((np.diff(values) == 1).all())


def is_numbering(side: Floats, other_side: int, cells: Floats) -> bool:
    """Whether a side of a matrix counts past the other cells, and so is none of them."""
    count, cells = len(side), np.nan_to_num(cells)
    highest = cells.max(initial=0)
    is_unlike = (cells % 1).any() or highest < count - 2 or count == other_side
    return _counts(side) and bool(highest <= 1 or (count > 4 and is_unlike))


def is_labelled_square(table: TextTable) -> bool:
    """Whether the first row, after its corner, and the first column name the same things."""
    first, body = table.row(0), table.rows(1)
    if len(body) == len(first) and headings.is_total(table.words[table.row(len(body))[0]]):
        body = body.rows(0, -1)
    if len(body) < 2 or len(first) != len(body) + 1:
        return False
    if not np.array_equal(np.sort(first[1:]), table.distinct(body.column(0))):
        return False
    inner = np.delete(body.flat(), body.starts[:-1] - body.starts[0])
    is_corner = not table.is_number(first[0]) or (len(body) > 2 and is_binary(table.values[inner]))
    return is_corner and table.is_numeric(inner)


def _are_usual(names: list[str], below: list[str]) -> bool:
    """Whether these are usual headings for the names below them."""
    if all(len(name) > 1 for name in names) and all(len(text) <= 1 for text in below):
        return True
    if len(names) == 1:
        return headings.is_symbols(names[0]) or headings.is_telling(names[0])
    if ",".join(names).lower() in _LETTER_PAIRS:
        like = len(names[0]), _spelling(names[0])
        return all((len(text), _spelling(text)) != like for text in below)
    return all(map(headings.is_heading, names)) or all(map(headings.names_nodes, names))


def _fits_elsewhere(table: TextTable) -> bool:
    """Whether the first row has a number, or a word that comes again in its column."""
    first, body = table.row(0)[:_MOST_COLUMNS], table.rows(1)
    return any(table.is_number(word) or word in body.column(at) for at, word in enumerate(first))


def _stems(names: list[str]) -> set[str]:
    """The names without the number or letter that ends them, as in q1 or geneA."""
    return {re.sub(r"\d+$|(?<=[a-z_ ])[A-Z]$|(?<=[_ ])[a-z]$", "", name[:60]) for name in names}


def _spelling(name: str) -> str:
    """A name's runs of capitals, small letters and digits.

    >>> _spelling("YGL122C"), _spelling("New York")
    ('A9A', 'Aa Aa')
    """
    kinds = (
        "A" if mark.isupper() else "a" if mark.isalpha() else "9" if mark.isdigit() else mark
        for mark in name[:60]
    )
    return re.sub(r"(.)\1+", r"\1", "".join(kinds))
