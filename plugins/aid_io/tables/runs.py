"""A table in which a row is a time and a column is a variable."""

import re
from collections.abc import Hashable

import numpy as np

from aid_io.common.wording import quoted
from aid_io.tables import headings, titles
from aid_io.tables.cells import EMPTY, TextTable
from aid_io.tables.columns import is_date
from aidcore.extend import Array, Integers, ReadOptions, Runs, is_clock, runs_from_columns

_NO_WORD = frozenset({"", "NA", "N/A", "n/a", "NaN", "nan", "NULL", "null"})


def read(table: TextTable, options: ReadOptions) -> Runs:
    """The runs in a table, which --group, a blank line or a clock that starts again tells apart."""
    names, body = _below_header(table, options)
    keys = headings.find_columns(body, names, options.group_keys, "--group")
    chosen = headings.find_columns(body, names, options.column_keys)
    groups = _groups(body, keys) if keys else _paragraphs(body)
    if not names and (states := _spelled_states(body)) is not None:
        digits = [(f"x{number}", cells) for number, cells in enumerate(states.T, 1)]
        return runs_from_columns(digits, groups, body.notes)

    names = names or [""] * body.width
    columns: list[tuple[Hashable, Array]] = []
    for index in [*chosen, *(index for index in range(len(names)) if index not in chosen)]:
        if index in keys or not (names[index] or body.column(index).any()):
            continue
        is_wanted = index in chosen or not chosen
        name = names[index] or ("index" if index == 0 and any(names) else f"x{index + 1}")
        cells = _cells(body, index, name, is_wanted)
        # A clock parts the runs even where --columns leaves it out.
        if is_wanted or is_clock(name, cells):
            columns.append((name, cells))
    return runs_from_columns(
        columns, groups, body.notes, drop_missing=options.drop_missing, lines=body.lines
    )


def _below_header(table: TextTable, options: ReadOptions) -> tuple[list[str], TextTable]:
    """The columns' names, if they have any, and the rows of data."""
    if _has_header(table, options):
        header, body = table.row(0), table.rows(1)
        names = table.texts(header)
        if len(body):  # files that were joined repeat their header
            repeats = np.all([body.column(at) == word for at, word in enumerate(header)], axis=0)
            body = body.take(~repeats)
    else:
        names, body = headings.commented_header(table), table
    if not len(body):
        raise table.error(0, "there is a header and no row below it. The file may be truncated.")
    width = len(names) or body.usual_width
    for index in range(width, body.width):
        if (filled := body.column(index) != EMPTY).any():
            raise body.error(
                int(np.argmax(filled)),
                f"the row has more than {width} cells. Mend it, or see --delimiter and --skip.",
            )
    return names, titles.without_total(body)


def _has_header(table: TextTable, options: ReadOptions) -> bool:
    """Whether the first row has a word over numbers or words of its own, or counts from 0."""
    if options.header is not None:
        return options.header
    first, body = table.row(0), table.rows(1)
    if not len(body):
        return any(map(table.is_text, first))
    if len(first) > 2 and table.texts(first) == [str(at) for at in range(len(first))]:
        return True  # as pandas names the columns of an array
    if first[0] == EMPTY and body.counts_rows():
        return True
    are_words = np.array([table.is_text(word) and not is_date(table.words[word]) for word in first])
    sample = body.rows(0, 20)
    are_numeric = [sample.is_number(sample.column(at)).mean() > 0.5 for at in range(len(first))]
    if any(are_numeric):
        return bool(are_words[are_numeric].any())
    return bool(are_words.all() and not np.isin(first, body.flat()).all())


def _groups(body: TextTable, keys: list[int]) -> Integers:
    cells = np.column_stack([body.column(key) for key in keys])
    if (lacking := (cells == EMPTY).any(axis=1)).any():
        raise body.error(int(np.argmax(lacking)), "the row does not say its group. Fill the cell.")
    return np.unique(cells, axis=0, return_inverse=True)[1].ravel()


def _paragraphs(body: TextTable) -> Integers:
    """The number of blank stretches above each row, unless every other line is blank."""
    comments = np.diff(np.searchsorted(body.comments, body.lines))
    parted = np.diff(body.lines) - comments > 1
    return np.concatenate([[0], np.cumsum(parted & ~parted.all())])


def _spelled_states(body: TextTable) -> Array | None:
    """The cells of rows that each spell a state, as 0110 does."""
    texts = body.texts(body.column(0))
    if body.width > 1 or len(set(map(len, texts))) > 1 or len(texts[0]) < 2:
        return None
    if not re.fullmatch("[0-9]+", joined := "".join(texts)):
        return None
    return (np.frombuffer(joined.encode(), np.uint8) - ord("0")).reshape(len(texts), -1)


def _cells(body: TextTable, index: int, name: str, is_wanted: bool) -> Array:
    """A column as numbers, dates or texts."""
    words = body.column(index)
    distinct = np.unique(words)
    texts = [word for word in distinct[~body.is_number(distinct)].tolist() if body.is_text(word)]
    if not texts:
        return np.asarray(body.numbers(distinct)[words])
    if is_wanted and 2 * body.is_number(words).sum() > len(words):
        row = int(np.argmax(np.isin(words, texts)))
        text = quoted(body.words[words[row]])
        raise body.error(row, f"{text} under {quoted(name)} is no number. Mend the cell.")
    cells = np.array(["" if text in _NO_WORD else text for text in body.texts(words)])
    if all(is_date(body.words[word]) for word in texts[:100]) and len(texts) > 2:
        return _dates(cells)
    return cells


def _dates(texts: Array) -> Array:
    """Dates as NumPy's. Those that it cannot read, such as 3/4/21, are taken to be in order."""
    try:
        return np.char.rstrip(texts, "Z").astype("datetime64[us]")
    except ValueError:
        _, firsts, codes = np.unique(texts, return_index=True, return_inverse=True)
        return np.argsort(np.argsort(firsts))[codes].astype("timedelta64[s]")
