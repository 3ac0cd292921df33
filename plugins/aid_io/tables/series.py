"""Tables that hold strings: down a column, in a column's cells, or along each row."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

import aidcore as aid
from aid_io.arrays import conversion
from aid_io.common import limits
from aid_io.common.wording import listed, quoted
from aid_io.sequences import letters
from aid_io.sequences.text import from_lines
from aid_io.tables import grids, headings, lists, symbols, times, titles
from aid_io.tables.cells import EMPTY, MISSING, TextTable
from aid_io.tables.columns import Column, Role
from aid_io.tables.doubts import Doubt
from aid_io.tables.frame import Frame
from aidcore.extend import Array, Batch, Reading, ReadOptions

LONGEST_NUMBER = 6
"""Longer lines of digits are strings, not the values of one series."""


def from_column(frame: Frame, column: Column) -> Iterable[Reading]:
    """One string with a symbol in each row, a string for each group of rows, or one in each row."""
    body, index, options = frame.body, column.index, frame.options
    if frame.has_header and column.heading:
        body.notes.append(f"header {quoted(column.heading)}")
    is_chosen = bool(options.columns or frame.names) or frame.width > 1
    mark = lists.separator(column, options) if frame.names and not frame.groups else None
    frame = replace(frame, body=titles.without_total(body, index))
    if frame.groups or (not mark and _is_series(column, options, is_chosen)):
        _check_gaps(frame.body, options)
        times.note_backwards(frame)
        return _series(frame, index)
    frame = _complete(frame, index) if is_chosen else frame
    if not mark:
        return _from_cells(frame, column)
    body.notes.append(f"took {mark!r} to part the symbols (if it is one, list it in --alphabet)")
    return _by_line(frame, index, lists.strings(frame.column(index), mark, options))


def from_each_column(frame: Frame) -> list[Reading]:
    """A series for each of the table's channels, under its heading."""
    frame = replace(frame, body=titles.without_total(frame.body))
    times.note_backwards(frame)
    return [each for column in channels(frame) for each in _from_channel(frame, column)]


def channels(frame: Frame) -> list[Column]:
    """The chosen columns, or else all but the clocks, the remarks and any words among numbers."""
    body = frame.body
    if frame.chosen:
        return list(map(frame.column, frame.chosen))
    indices = range(frame.has_row_names, frame.width)
    every = [frame.column(index) for index in indices if index not in frame.groups]
    columns = [each for each in every if each.has_values and len(each.distinct)]
    columns = [each for each in columns if each.is_numeric] or columns
    if not columns:
        raise body.error(0, "every column holds times or remarks. Choose one with --columns.")
    if aside := [each.title for each in every if each not in columns]:
        body.notes.append(f"left out {listed(aside)}")
    return columns


def _from_channel(frame: Frame, column: Column) -> list[Reading]:
    """The series in one of several columns. A column that ends early is a shorter series."""
    body = frame.body
    name, filled = column.heading or str(column.index + 1), body.column(column.index) != EMPTY
    rows = body.rows(0, len(body) - int(np.argmax(filled[::-1])))
    rows = replace(rows, notes=list(body.notes))
    if len(rows) < len(body):
        rows.notes.append(f"{column.title} ends after {len(rows):,} of {len(body):,} rows")
    with conversion.in_channel(name, rows.notes):
        found = _series(replace(frame, body=rows), column.index)
    format = "a series in each column of a table"
    return [
        replace(each, name=f"{each.name} {name}".strip(), format=format, notes=tuple(rows.notes))
        for each in found
    ]


def _complete(frame: Frame, index: int) -> Frame:
    """The rows that have a value in a column."""
    kept = symbols.complete_rows(frame.body, frame.body.column(index), frame.options)
    return frame if kept.all() else replace(frame, body=frame.body.take(kept))


def _series(frame: Frame, index: int) -> Iterable[Reading]:
    """The string down a column, or one for each group of rows."""
    frame = _complete(frame, index)
    body, options = frame.body, frame.options
    values = symbols.values_of(body, body.column(index), options)
    if frame.groups:
        return _from_groups(frame, index, values)
    string = conversion.as_string(values, options, body.notes, times.labels(frame, index))
    body.notes.extend(conversion.note_on_numbers(string, options))
    return [Reading(string, f"column {index + 1} of a table", tuple(body.notes))]


def _from_cells(frame: Frame, column: Column) -> Iterable[Reading]:
    """A string in each cell. Without more to go on, equally long rows of digits are a matrix."""
    body, options = frame.body, frame.options
    limits.check_count(len(body), "strings", limits.MOST_STRINGS)
    texts = body.texts(body.column(column.index))
    is_named = headings.is_strings(column.heading) or headings.is_answer(column.heading)
    if is_named and column.is_numeric and not "".join(texts).isdecimal():
        row = next(row for row, text in enumerate(texts) if not text.isdecimal())
        raise body.error(
            row,
            f"{quoted(texts[row])} is no string of digits as the others are. A spreadsheet may "
            "have taken it for a number: save the column as text.",
        )
    is_plain = not (options.columns or body.width > 1) and not (
        is_named and options.allows(aid.String)
    )
    if is_plain or options.kind not in (None, "string") or len(texts) == body.width == 1:
        lines = list(zip(body.lines.tolist(), texts, strict=True))
        return from_lines(body.source, lines, options, body.notes)
    if body.width > 1:
        body.notes.append("for another column, use --columns")
    elif len(set(map(len, texts))) == 1:
        body.notes.append("for one matrix, use --as matrix")
    return _by_line(frame, column.index, letters.folded(texts, options, body.notes))


def _by_line(frame: Frame, index: int, strings: Sequence[aid.String | str]) -> Batch:
    """The strings of a column's cells, each with all the cells of its row."""
    body = frame.body
    return Batch(
        strings,
        [f"line {line}" for line in body.lines.tolist()],
        _carried(body, frame.names, range(body.width) if body.width > 1 else ()),
        f"one string per row of column {index + 1}",
        tuple(body.notes),
    )


def group_leaders(frame: Frame) -> Array:
    """For each row, the first row that has the same cells in the columns of --group."""
    body = frame.body
    cells = np.column_stack([body.column(key) for key in frame.groups])
    if (lacking := (cells == EMPTY).any(axis=1)).any():
        raise body.error(int(np.argmax(lacking)), "the row does not say its group. Fill the cell.")
    _, firsts, groups = np.unique(cells, axis=0, return_index=True, return_inverse=True)
    return np.asarray(firsts[groups.ravel()])


def _from_groups(frame: Frame, index: int, values: Array) -> Iterable[Reading]:
    """A string for each group of rows, with the columns that do not vary within any group."""
    body, options, keys = frame.body, frame.options, frame.groups
    if index in keys:
        raise aid.OptionError("--group and --columns name the same column. Choose different ones.")
    leaders = group_leaders(frame)
    steady = [
        other
        for other in range(body.width)
        if other not in (index, *keys)
        and np.array_equal(words := body.column(other), words[leaders])
    ]
    firsts = body.take(leaders == np.arange(len(body)))
    carried = _carried(firsts, frame.names, [*keys, *steady])
    names = list(map(" ".join, zip(*list(carried.values())[: len(keys)], strict=True)))
    order = np.argsort(leaders, kind="stable")
    dates = times.labels(frame, index)
    body.notes.append(
        "each group is cut by itself"
        if options.symbolize
        else "for one string of all the rows, omit --group"
    )
    starts = np.flatnonzero(np.diff(leaders[order], prepend=-1))
    format = f"column {index + 1} of a table, by group"
    if not dates and (texts := _spelled(body, body.column(index)[order], starts, options)):
        return Batch(texts, names, carried, format, tuple(body.notes))
    found = []
    for number, rows in enumerate(np.split(order, starts[1:])):
        notes, name = list(body.notes), names[number]
        if options.symbolize and len(rows) < 2:
            raise body.error(
                int(rows[0]),
                f"the group {quoted(name)} has one value, which cannot be symbolized. Remove it.",
            )
        string = conversion.as_string(
            values[rows], options, notes, dates and [dates[row] for row in rows]
        )
        own = {heading: column[number] for heading, column in carried.items()}
        found.append(Reading(string, format, tuple(notes), name, own))
    return found


def _spelled(
    table: TextTable, words: Array, starts: Array, options: ReadOptions
) -> list[str] | None:
    """Runs of cells that hold one digit or one letter each as texts, which need no objects."""
    distinct = table.texts(table.distinct(words))
    is_plain = not (options.symbolize or options.fold_case) and set(map(len, distinct)) == {1}
    if not is_plain or not re.fullmatch("[0-9]+|[A-Za-z]+", "".join(distinct)):
        return None
    text = "".join(table.texts(words))
    return [text[start:stop] for start, stop in pairwise([*starts.tolist(), len(text)])]


def _carried(body: TextTable, names: list[str], indices: Iterable[int]) -> dict[str, list[str]]:
    """The user's cells as they were written, under distinct headings."""
    found: dict[str, list[str]] = {}
    for index in indices:
        heading = "".join(names[index : index + 1]) or f"column {index + 1}"
        found[f"{heading} ({index + 1})" if heading in found else heading] = body.texts(
            body.column(index)
        )
    return found


def value_column(frame: Frame) -> Column:
    """The column of a long table's values: the chosen one, or the only one that can be meant."""
    if len(frame.chosen) > 1:
        raise aid.OptionError(
            "--group takes the values of one column. Name only one in --columns, or add "
            "--each-column."
        )
    if frame.chosen:
        return frame.column(*frame.chosen)
    others = [each for each in frame.columns if each.index not in frame.groups]
    found = [each for each in others if each.has_values] or others
    if len(found) == 1:
        return found[0]
    choices = {f"strings of {each.title}": {"columns": each.key} for each in found[:6]}
    raise Doubt(frame.table, "--group needs one column of values", choices)


def from_row(table: TextTable, options: ReadOptions) -> Reading:
    """The one string that a single row spells."""
    texts = table.texts(table.distinct(table.flat()))
    if _is_bits(texts) and max(map(len, texts)) > 2:
        table.notes.append("joined the groups of bits")
        string = aid.String("".join(table.texts(table.flat())))
    else:
        values = symbols.values_of(table, table.flat()[None], options)
        string = conversion.as_string(values[0], options, table.notes)
    return Reading(string, "a row of symbols", tuple(table.notes))


def from_rows(table: TextTable, options: ReadOptions) -> Iterable[Reading]:
    """A string in each row, with a symbol in each cell."""
    notes = [*table.notes, "to read down a column, use --columns N"]
    names, format = [f"line {line}" for line in table.lines.tolist()], "one string per row"
    if texts := _spelled(table, table.flat(), table.starts[:-1] - table.starts[0], options):
        return Batch(texts, names, {}, format, tuple(notes))
    rows = (replace(table.rows(row, row + 1), notes=list(notes)) for row in range(len(table)))
    return [
        replace(from_row(row, options), format=format, name=name)
        for row, name in zip(rows, names, strict=True)
    ]


def from_labelled_rows(frame: Frame) -> Iterator[Reading]:
    """A string in each row of a matrix that has a header or names its rows."""
    table, options = frame.table, frame.options
    grid = grids.complete(grids.cut(frame), options)
    values = symbols.values_of(grid.table, grid.words, options)
    values, options = conversion.cut_by_column(values, options, table.notes)
    carried = _carried(grid.table, frame.names, grid.others)
    for row, line in enumerate(grid.table.lines.tolist()):
        notes = [*table.notes, "to read down a column, use --columns N"]
        string = conversion.as_string(values[row], options, notes, grid.columns)
        name = grid.rows[row] if grid.rows else f"line {line}"
        cells = {heading: column[row] for heading, column in carried.items()}
        yield Reading(string, "one string per row", tuple(notes), name, cells)


def is_symbols(table: TextTable) -> bool:
    """Whether every cell is a number, or every cell one character."""
    distinct = table.distinct(table.flat())
    return table.is_numeric(distinct) or all(len(text) <= 1 for text in table.texts(distinct))


def _is_bits(texts: list[str]) -> bool:
    return bool(re.fullmatch("[01]+", "".join(texts)))


def _is_series(column: Column, options: ReadOptions, is_chosen: bool) -> bool:
    """Whether each cell is one symbol, rather than a string or a row of a grid."""
    table, heading = column.table, headings.simplified(column.heading)
    if options.symbolize or headings.is_symbols(heading):
        return True
    if is_chosen and column.role is Role.STRINGS:
        return False
    texts = [
        text
        for text in table.texts(column.distinct)
        if text.lower() not in MISSING or len(text) == 1
    ]
    longest = max(map(len, texts), default=0)
    if longest <= 1:
        return len(table) > 1 or is_chosen
    if options.symbols:
        return not set(map(str, options.symbols)).isdisjoint(
            text for text in texts if len(text) > 1
        )
    if headings.is_strings(heading) or _is_bits(texts):
        return False
    if not all(text.isdecimal() for text in texts):
        if column.is_numeric:
            return len(table) > 1 or is_chosen or longest < 20
        return is_chosen and 2 * len(texts) <= len(table)
    if len(table) == 1 or any(len(text) > 1 and text.startswith("0") for text in texts):
        return False
    if is_chosen:
        return longest <= 15
    if not options.allows(aid.String):
        return False
    is_even = len(set(map(len, texts))) == 1
    return longest <= 2 or (longest <= LONGEST_NUMBER and not is_even)


def _check_gaps(table: TextTable, options: ReadOptions) -> None:
    """Within a lone column a blank line is a missing value, unless every other line is blank."""
    steps = table.blank_lines()
    if not steps.any():
        return
    line = int(table.lines[np.argmax(steps > 0)]) + 1
    if table.width > 1 or steps.all():
        table.notes.append(f"passed over lines without a value, from {line}")
    elif options.drop_missing:
        table.notes.append(conversion.dropped(int(steps.sum())))
    else:
        raise table.source.error(
            f"a blank line in a column is a missing value. {conversion.DROP}", line
        )
