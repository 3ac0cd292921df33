"""Cells that each list the symbols of a string, as ``H,T,T`` or ``[1, 10, 3]`` do."""

import re

import numpy as np

import aidcore as aid
from aid_io.arrays import conversion
from aid_io.networks.graphs import number_in
from aid_io.tables.columns import FEW_STATES, Column
from aidcore.extend import ReadOptions

SAMPLE_CELLS = 200
_SEPARATORS = ",;| "


def separator(column: Column, options: ReadOptions) -> str | None:
    """The mark between the symbols of each cell, if the cells are lists.

    Sentences are no lists, so the symbols must be numbers, single letters, or a few words.
    """
    texts = column.table.texts(column.sample[:SAMPLE_CELLS])
    if column.is_numeric or column.has_dates:
        return None
    for mark in _SEPARATORS:
        lists = [_items(text, mark) for text in texts]
        if mark in (options.symbols or ()) or 2 * sum(len(it) > 2 for it in lists) <= len(lists):
            continue
        distinct = {item for items in lists for item in items}
        are_few = len(distinct) <= min(FEW_STATES, sum(map(len, lists)) / 3)
        are_short = all(len(item) == 1 or number_in(item) is not None for item in distinct)
        if "" not in distinct and (are_few or are_short):
            return mark
    return None


def strings(column: Column, mark: str, options: ReadOptions) -> list[aid.String]:
    """The string that each cell lists."""
    table, found = column.table, []
    for row, text in enumerate(table.texts(table.column(column.index))):
        items = _items(text.upper() if options.fold_case else text, mark)
        if "" in items:
            raise table.error(row, f"{table.shown(row)} lists an empty symbol. Mend the cell.")
        numbers = [number for item in items if (number := number_in(item)) is not None]
        if len(numbers) < len(items):
            found.append(conversion.as_string(np.array(items), options, []))
        elif options.symbolize or all(number.is_integer() for number in numbers):
            found.append(conversion.as_string(np.array(numbers), options, []))
        else:
            raise table.error(row, f"{table.shown(row)} lists fractions. {conversion.SYMBOLIZE}")
    return found


def _items(text: str, mark: str) -> list[str]:
    inner = re.sub(r"^(?:\[|c?\()(.*)[\])]$", r"\1", text)
    return [item.strip().strip("'\"") for item in inner.split(None if mark == " " else mark)]
