"""A table in which a row is a time and a column is a variable."""

import re
from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from aid_io.common.wording import listed, quoted
from aid_io.tables import series, symbols, titles
from aid_io.tables.cells import EMPTY, TextTable
from aid_io.tables.columns import Column, Role
from aid_io.tables.frame import Frame
from aidcore.extend import Array, Floats, Integers, Runs, is_clock, runs_from_columns


def read(frame: Frame) -> Runs:
    """The runs in a table, which --group, a blank line or a clock that starts again tells apart."""
    frame = replace(frame, body=_data_rows(frame))
    body, chosen = frame.body, frame.chosen
    groups = series.group_leaders(frame) if frame.groups else _paragraphs(body)
    if not frame.names and (states := _spelled_states(body)) is not None:
        digits = [(f"x{number}", cells) for number, cells in enumerate(states.T, 1)]
        return runs_from_columns(digits, groups, body.notes)

    words = body.distinct(body.flat())
    numbers = body.numbers(words[body.is_number(words)])  # with one decimal mark for all columns
    variables: list[tuple[Hashable, Array]] = []
    remarks = []
    for column in map(frame.column, dict.fromkeys([*chosen, *range(frame.width)])):
        if column.index in frame.groups or not (column.heading or len(column.sample)):
            continue
        is_index = column.index == 0 and frame.has_row_names
        name = column.heading or ("index" if is_index else f"x{column.index + 1}")
        if chosen and column.index not in chosen:
            # A clock parts the runs even where --columns leaves it out.
            cells = _cells(column, numbers)
            if is_clock(name, cells):
                variables.append((name, cells))
        elif not chosen and column.role is Role.REMARKS:
            remarks.append(column.title)
        else:
            _check_numbers(column, name)
            variables.append((name, _cells(column, numbers)))
    if remarks:
        body.notes.append(f"left out {listed(remarks)}")
    return runs_from_columns(
        variables, groups, body.notes, drop_missing=frame.options.drop_missing, lines=body.lines
    )


def _data_rows(frame: Frame) -> TextTable:
    """The rows less any totals. One with more cells than the header is refused."""
    body = frame.body
    width = len(frame.names) or body.usual_width
    for index in range(width, body.width):
        if (filled := body.column(index) != EMPTY).any():
            raise body.error(
                int(np.argmax(filled)),
                f"the row has more than {width} cells. Mend it, or see --delimiter and --skip.",
            )
    return titles.without_total(body)


def _paragraphs(body: TextTable) -> Integers:
    """The number of blank stretches above each row, unless every other line is blank."""
    parted = body.blank_lines() > 0
    return np.concatenate([[0], np.cumsum(parted & ~parted.all())])


def _spelled_states(body: TextTable) -> Array | None:
    """The cells of rows that each spell a state, as 0110 does."""
    texts = body.texts(body.column(0))
    if body.width > 1 or len(set(map(len, texts))) > 1 or len(texts[0]) < 2:
        return None
    if not re.fullmatch("[0-9]+", joined := "".join(texts)):
        return None
    return (np.frombuffer(joined.encode(), np.uint8) - ord("0")).reshape(len(texts), -1)


def _check_numbers(column: Column, name: str) -> None:
    """Refuse a word among numbers."""
    table, words = column.table, column.table.column(column.index)
    for word in filter(table.is_text, words[~table.is_number(words)] if column.is_numeric else ()):
        problem = f"{quoted(table.words[word])} under {quoted(name)} is no number. Mend the cell."
        raise table.error(int(np.argmax(words == word)), problem)


def _cells(column: Column, numbers: Floats) -> Array:
    """A column as numbers, dates or texts."""
    words = column.table.column(column.index)
    if column.is_numeric:
        return np.asarray(numbers[words])
    texts = np.array(["" if it in symbols.NO_WORD else it for it in column.table.texts(words)])
    return _dates(texts) if column.has_dates and len(column.distinct) > 2 else texts


def _dates(texts: Array) -> Array:
    """Dates as NumPy's. Those that it cannot read, such as 3/4/21, are taken to be in order."""
    try:
        return np.char.rstrip(texts, "Z").astype("datetime64[us]")
    except ValueError:
        _, firsts, codes = np.unique(texts, return_index=True, return_inverse=True)
        return np.argsort(np.argsort(firsts))[codes].astype("timedelta64[s]")
