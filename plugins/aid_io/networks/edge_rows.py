"""Whether every row of an edge list fits its columns."""

import numpy as np

from aid_io.tables.cells import EMPTY, TextTable
from aidcore.extend import Array, ReadOptions


def check_rows(
    table: TextTable, sources: Array, targets: Array, names: list[str], options: ReadOptions
) -> None:
    if (lacking := (sources == EMPTY) | (targets == EMPTY)).any():
        row = int(np.argmax(lacking))
        raise table.error(
            row,
            f"{table.shown(row)} lacks a source or a target. The file may be truncated; if not, "
            "mend the line, or see --skip, --delimiter and --input-format adjlist.",
        )
    if not len(table):
        return
    if not names and all(map(_is_cut_tuple, table.texts(sources[:99]), table.texts(targets[:99]))):
        raise table.error(
            0,
            f"{table.shown(0)} has a delimiter within brackets. Remove them, or quote each name.",
        )
    widths = table.widths
    if len(table) > 2 and widths[-1] < widths[:-1].min() and not table.ends_line:
        raise table.error(-1, "the last line stops short. The file seems to be truncated.")
    if options.columns is None and (odd := _misaligned_row(table, names)) is not None:
        raise table.error(
            odd,
            f"{table.shown(odd)} has {widths[odd]} cells where others have "
            f"{len(names) or widths.min()}. Quote names that hold the delimiter, or see "
            "--delimiter, --columns 1,2 and --input-format adjlist.",
        )


def _is_cut_tuple(source: str, target: str) -> bool:
    """Whether the delimiter fell within a name such as (1, 2), which networkx does not quote."""
    return source.startswith("(") and ")" not in source and ")" in target


def _misaligned_row(table: TextTable, names: list[str]) -> int | None:
    """A row whose extra cells suggest a name cut in two, or a list of neighbours."""
    widths = table.widths
    if widths.min() == table.width:
        return None
    if names and widths.min() <= len(names) < table.width:
        return int(np.argmax(widths > len(names)))
    third = table.distinct(table.column(2))
    third = third[third != EMPTY]
    texts = (table.words[word] for word in third if table.is_text(word))
    if table.width == 3 and all(text.startswith("{") for text in texts):
        return None  # only some edges have a weight
    if table.delimiter != " ":
        ends = table.distinct(np.concatenate([table.column(0), table.column(1)]))
        if names or not len(third) or np.isin(third, ends).mean() <= 0.5:
            return None
    return int(np.argmax(widths > widths.min()))
