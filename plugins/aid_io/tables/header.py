"""Whether the first row of a table names its columns."""

import re

import numpy as np

from aid_io.tables import headings
from aid_io.tables.cells import EMPTY, TextTable
from aid_io.tables.columns import FEW_ROWS, SAMPLE_ROWS, Column, is_binary, is_date
from aid_io.tables.doubts import Doubt
from aidcore.extend import Array, Floats, ReadOptions

_LETTER_PAIRS = {"a,b", "u,v", "i,j", "x,y", "v1,v2", "x1,x2", "n1,n2"}
_MOST_COLUMNS = 20
"""Of a wider table, only so many are looked at."""


def has_header(table: TextTable, options: ReadOptions) -> bool:
    """Whether the first row is a header. The manual lists the signs in this order."""
    if options.header is not None:
        return options.header
    keys = (*options.column_keys, *options.group_keys)
    if _cannot_be_data(table, keys):
        return True

    # The rest goes by the cells that matter most: the chosen ones, or else an edge's two ends.
    first, body = table.row(0), table.rows(1)
    names = table.texts(first)
    chosen = [int(key) - 1 for key in options.column_keys[:2] if key.isdecimal()]
    indices = [at for at in chosen or headings.named_ends(names) or (0, 1) if at < len(first)]
    if not indices or not len(body):
        return False
    are_words = all(map(table.is_text, first[indices]))
    if not are_words and names[:2] != ["0", "1"]:
        return False
    below = body.distinct(np.concatenate([body.column(index) for index in indices]))
    if np.isin(first[indices], below).any():
        return False
    if not are_words:  # 0 and 1 are also what pandas calls the columns of an array
        _note_data(table)
        return False
    own, others = [names[index] for index in indices], table.texts(below[:SAMPLE_ROWS])
    if _are_usual(own, others) or (len(names) > 2 and len({*map(_stem, names)}) == 1):
        return not {*map(_stem, own)} <= {*map(_stem, others)}  # node1, node2 over node3, node4
    if table.width == 1 or _fits_elsewhere(table, indices):
        return False
    if any(map(headings.is_telling, names)):
        return True
    is_unlike = {*map(_spelling, own)}.isdisjoint(map(_spelling, others))
    if is_unlike and len(others) >= FEW_ROWS and len(indices) > 1:
        problem = f"{table.shown(0)} may be a header, or names that no other row has"
        raise Doubt(table, problem, {"a header": {"header": True}, "data": {"header": False}})
    _note_data(table)
    return False


def _note_data(table: TextTable) -> None:
    table.notes.append(f"took {table.shown(0)} for data (if it is a header, use --header)")


def _cannot_be_data(table: TextTable, keys: tuple[str, ...]) -> bool:
    """Whether the first row has what no row of data would."""
    names = table.texts(table.row(0))
    ends = headings.named_ends(names)
    is_chosen_by_name = not all(map(str.isdecimal, keys))
    return bool(
        headings.names_columns(table, keys)
        or (is_chosen_by_name and not headings.commented_header(table))
        or (ends and headings.is_unmistakable(names, ends))
        or headings.has_weight_heading(names)
        or all(name.startswith(f"{number})") for number, name in enumerate(names, 1))
        or (len(table) > 1 and (_labels_matrix(table) or _has_words_over_numbers(table)))
    )


def _has_words_over_numbers(table: TextTable) -> bool:
    """Whether most columns of numbers or dates start with a word that is nowhere else."""
    first, body = table.row(0)[:_MOST_COLUMNS], table.rows(1)
    columns = (Column(body, index) for index in range(len(first)))
    tops = [first[each.index] for each in columns if each.has_digits]
    words = [
        word
        for word, text in zip(tops, table.texts(np.array(tops, int)), strict=True)
        if table.is_text(word) and not is_date(text) and not text.startswith("{")
    ]
    return 2 * len(words) > len(tops) and not np.isin(words, body.flat()).all()


def _labels_matrix(table: TextTable) -> bool:
    """Whether the first row has an empty corner, the rows' names, years or the columns' numbers."""
    first, body = table.row(0), table.rows(1)
    values = table.values[first]
    if table.words[first[0]] == headings.CORNER or is_labelled_square(table):
        return True
    if first[0] == EMPTY:
        is_row_of_bits = len(first) > 3 and np.isin(values[1:], (0, 1)).all()  # that lacks one
        return not is_row_of_bits and (len(first) > 2 or body.counts_rows())
    if table.is_text(first[0]):
        numbered = np.flatnonzero(~np.isnan(values))
        row_below = body.row(0)
        below = table.values[row_below[numbered[numbered < len(row_below)]]]
        is_rising = len(numbered) > 1 and (np.diff(values[numbered]) > 0).all()
        are_years = is_rising and _are_years(values[numbered]) and not _are_years(below)
        return bool(are_years) or counts_from_start(values[1:])
    is_numbered = table.texts(first) == list(map(str, range(max(len(first), 2))))  # as by pandas
    if is_numbered and not body.is_number(np.append(body.column(0), body.column(1))).any():
        return True
    cells = np.concatenate([body.row(0)[1:], body.row(len(body) - 1)[1:]])
    return counts_from_start(values) and is_numbering(table, len(first), len(body), cells)


def _are_years(values: Floats) -> bool:
    return bool(((values >= 1500) & (values <= 2100)).all())


def counts_from_start(values: Floats) -> bool:
    """Whether these are 0, 1, 2, ... or 1, 2, 3, ..."""
    return len(values) > 2 and values[0] in (0, 1) and bool((np.diff(values) == 1).all())


def is_numbering(table: TextTable, count: int, other_side: int, cells: Array) -> bool:
    """Whether a count along a side of a matrix runs past its cells, and so is none of them."""
    values = np.nan_to_num(table.values[cells])
    highest, has_fractions = values.max(initial=0), (values % 1).any()
    return bool(
        highest <= 1
        or (count > 4 and (has_fractions or highest < count - 2 or count == other_side))
    )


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


def _fits_elsewhere(table: TextTable, indices: list[int]) -> bool:
    """Whether the first row's other cells are numbers, or values that other rows have too."""
    return any(
        table.is_number(word) or word in table.rows(1).column(index)
        for index, word in enumerate(table.row(0)[:_MOST_COLUMNS])
        if index not in indices and word != EMPTY
    )


def _stem(name: str) -> str:
    """A name without the number or letter that ends it, as in q1 or geneA."""
    return re.sub(r"\d+$|(?<=[a-z_ ])[A-Z]$|(?<=[_ ])[a-z]$", "", name[:60])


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
