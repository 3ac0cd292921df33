"""From arrays, DataFrames and the columns of a table to Runs."""

import re
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from aidcore.errors import InputError
from aidcore.objects import clocks
from aidcore.objects.array_input import as_array, is_instance
from aidcore.objects.base import Object
from aidcore.objects.dense import Dense, Grid
from aidcore.objects.runs import Runs
from aidcore.objects.stack import Stack, are_matrices
from aidcore.support.arrays import Array, Floats, Integers, run_starts
from aidcore.support.text import counted, notice

Column = tuple[Hashable, Array]
"""A name, and numbers, dates or texts. A missing value is NaN, NaT or the empty text."""

_RUN_HEADING = re.compile(
    r"(run|rep|replicate|trajectory|series|subject|participant|trial|experiment|id)"
    r"[\W_]?(id|no|nr|number)?",
    re.IGNORECASE,
)


def as_runs(x: Any, *, drop_missing: bool = False) -> Runs:
    """Wrap what a user passes as observations over time.

    A row is a time and a column is a variable. A clock, in a column or a DataFrame's index, is no
    variable, and parts the runs where it starts again or skips. A notice says what was left out.

    Parameters
    ----------
    x : object
        One run: a 2D array, a DataFrame, a dict of series, a Matrix or a SpaceTime. Or many: a
        list or Stack of those, a 3D array of runs by times by variables, or a pandas groupby.
    drop_missing : bool, optional
        Whether to leave out the rows that lack a value, and part the runs there. By default they
        are refused.

    Returns
    -------
    Runs
        Runs come back as they are.

    Examples
    --------
    >>> as_runs([np.eye(3), np.ones((5, 3))]).lengths.tolist()
    [3, 5]
    """
    if isinstance(x, Runs):
        return x
    parts = _parts(x)
    tables = [_columns(part) for part in parts]
    columns = _end_to_end(tables)
    groups = np.repeat(np.arange(len(tables)), [len(table[0][1]) for table in tables])
    if all(isinstance(part, Runs) for part in parts):
        lengths = np.concatenate([part.lengths for part in parts])
        return Runs(_side_by_side(columns), parts[0].names, lengths)
    notes: list[str] = []
    runs = runs_from_columns(
        columns, groups, notes, drop_missing=drop_missing, index=_index_times(parts)
    )
    for note in notes:
        notice(f"{note[0].upper()}{note[1:]}.")
    return runs


def runs_from_columns(
    columns: Sequence[Column],
    groups: Array,
    notes: list[str],
    *,
    drop_missing: bool = False,
    index: Floats | None = None,
    lines: Array | None = None,
) -> Runs:
    """Make Runs of a table's columns, as a reader does.

    Parameters
    ----------
    columns : sequence of tuple
        Each column's name, and its numbers, dates or texts. NaN and the empty text are missing.
    groups : numpy.ndarray
        A number for each row. Rows with different numbers belong to different runs.
    notes : list of str
        Gets what the user should hear about the reading.
    drop_missing : bool, optional
        As for `as_runs`.
    index : numpy.ndarray, optional
        The rows' times, in case no column is a clock.
    lines : numpy.ndarray, optional
        Each row's line in its file, for messages.

    Returns
    -------
    Runs
        The variables, without any clock or column of labels.
    """
    columns, groups = _without_labels(columns, groups, notes)
    rows = np.argsort(groups, kind="stable")
    columns, times = _without_clocks(columns, rows, notes)
    times = index if times is None else times
    if not columns:
        raise InputError(
            "No column is left as a variable. Give a column for each, beside the time."
        )
    starts = run_starts(groups[rows])
    if times is not None:
        order, starts = clocks.arrange(times[rows], np.cumsum(starts), notes)
        rows = rows[order]
    kept = _complete_rows(columns, drop_missing, notes, lines)[rows]
    starts[1:] |= ~kept[:-1]  # no transition may leap over a row that was dropped
    lengths = np.diff(np.flatnonzero(starts[kept]), append=kept.sum())
    values = _side_by_side([(name, cells[rows[kept]]) for name, cells in columns])
    return Runs(values, [name for name, _ in columns], lengths)


def _parts(x: Any) -> list[Any]:
    """The runs that the user has told apart."""
    if isinstance(x, Stack) and x.dimensions == 2:
        return list(x.members)
    if is_instance(x, "pandas.core.groupby", "DataFrameGroupBy"):
        keys = x.keys if isinstance(x.keys, list) else [x.keys]
        names = [key for key in keys if isinstance(key, str | int)]
        return [frame.drop(columns=names, errors="ignore") for _, frame in x]
    if isinstance(x, Iterator):
        x = list(x)
    first = x[0] if isinstance(x, list | tuple) and x else None
    are_runs = isinstance(first, Runs | Mapping) or (are_matrices(x) and len(x) > 0)
    return list(x) if are_runs else [x]


def _columns(x: Any) -> list[Column]:
    """The columns of one run."""
    if is_instance(x, "pandas", "DataFrame") or isinstance(x, Mapping):
        columns = [(name, _cells(series, name)) for name, series in x.items()]
        if len({cells.shape for _, cells in columns}) == 1 and columns[0][1].ndim == 1:
            return columns
        raise InputError("Give each variable one series, and all of them the same length.")
    names: Sequence[Hashable] | None = None
    if isinstance(x, Runs):
        x, names = x.values, x.names
    elif isinstance(x, Dense):
        x, names = np.array(x.alphabet)[x.cells()], x.labels(1) if isinstance(x, Grid) else None
    elif isinstance(x, Object):
        raise InputError(f"A {type(x).__name__} has no times. Pass a table of times by variables.")
    elif isinstance(x, list | tuple) and all(isinstance(row, str) for row in x):
        x = [as_array(row) for row in x]
    if isinstance(x, np.ma.MaskedArray):
        x = np.ma.filled(x.astype(np.float64), np.nan)
    values = as_array(x)
    if values.ndim > 2 or not values.size:
        raise InputError(
            f"A run has shape {values.shape}. Give a row for each time, and a column for each "
            "variable."
        )
    series = np.ascontiguousarray(values.reshape(len(values), -1).T)
    return list(zip(names or range(len(series)), series, strict=True))


def _cells(series: Any, name: Hashable) -> Array:
    """A series as plain numbers, dates or texts, whatever types pandas keeps it in."""
    if not is_instance(series, "pandas", "Series", "Index"):
        return as_array(series)
    if series.dtype.kind == "M":
        return np.asarray(series.to_numpy(dtype="datetime64[ns]"))
    if (cells := series.to_numpy()).dtype.kind != "O":
        return np.asarray(cells)
    known = ~np.asarray(series.isna())
    if not any(isinstance(cell, str) for cell in cells):
        try:
            return np.where(known, cells, np.nan).astype(np.float64)
        except (TypeError, ValueError):  # dates and periods
            pass
    texts = np.where(known, cells, "").astype(str)
    if known.any() and re.match(r"\d{4}-\d\d", texts[known][0]):
        try:
            return texts.astype("datetime64[us]")
        except ValueError:
            pass
    if len(np.unique(texts)) > 20 and re.fullmatch(r"[-+]?\d*\.\d+", texts[known][0]):
        raise InputError(f"The variable {name!r} has numbers as text. Convert it with to_numeric.")
    return texts


def _end_to_end(tables: list[list[Column]]) -> list[Column]:
    """Several runs' columns, matched by name."""
    if len(tables) == 1:
        return tables[0]
    names = [name for name, _ in tables[0]]
    by_name = [dict(table) for table in tables]
    for number, table in enumerate(by_name):
        if odd := set(names).symmetric_difference(table):
            raise InputError(
                f"Runs 0 and {number} have different variables: only one has "
                f"{min(odd, key=str)!r}. Give every run the same columns."
            )
    return [(name, np.concatenate([table[name] for table in by_name])) for name in names]


def _index_times(parts: list[Any]) -> Floats | None:
    """The index of DataFrames as times, if it is a clock. It restarts after `pandas.concat`."""
    if not all(is_instance(part, "pandas", "DataFrame") for part in parts):
        return None
    levels = [part.index.get_level_values(-1) for part in parts]
    ticks = np.concatenate([_cells(level, "index") for level in levels])
    return _as_times(ticks) if clocks.is_clock(str(levels[0].name or "index"), ticks) else None


def _as_times(ticks: Array) -> Floats:
    if ticks.dtype.kind in "mM":
        return np.asarray((ticks - ticks[0]) / np.timedelta64(1, "s"))
    return ticks.astype(np.float64)


def _without_labels(
    columns: Sequence[Column], groups: Array, notes: list[str]
) -> tuple[list[Column], Integers]:
    """The columns less those that name rows or runs, and the groups as the latter refine them."""
    kept = []
    for name, cells in columns:
        names_runs = bool(_RUN_HEADING.fullmatch(str(name)))
        if not names_runs and cells.dtype.kind != "U":
            kept.append((name, cells))
            continue
        labels, codes = np.unique(cells, return_inverse=True)
        # A variable may be called Rep or Id too, but it returns to values that it has had.
        is_in_blocks = run_starts(codes).sum() == len(labels)
        is_in_turns = (codes[len(labels) :] == codes[: -len(labels)]).all()
        if names_runs and 2 * len(labels) <= len(cells) and (is_in_blocks or is_in_turns):
            notes.append(f"took {name!r} to tell the runs apart")
            groups = groups * len(labels) + codes
        elif cells.dtype.kind == "U" and len(labels) == len(cells) > 4:
            notes.append(f"left out {name!r}, which names the rows")
        else:
            kept.append((name, cells))
    _, firsts, codes = np.unique(groups, return_index=True, return_inverse=True)
    return kept, firsts[codes]  # so that the runs keep the order of their first rows


def _without_clocks(
    columns: list[Column], rows: Integers, notes: list[str]
) -> tuple[list[Column], Floats | None]:
    """The variables, and the times by the clock that tells most rows apart."""
    variables, found = [], []
    for name, cells in columns:
        if clocks.is_clock(str(name), cells[rows]):
            notes.append(f"took {_title(name)} for a clock, which is no variable")
            found.append((name, _as_times(cells)))
        else:
            variables.append((name, cells))
    if not found:
        return variables, None
    # Row numbers beside a clock that restarts would hide the runs; a date beside an hour repeats.
    name, times = max(found, key=lambda clock: _fitness(clock[1][rows]))
    if np.isnan(times).any():
        raise InputError(f"A time is missing in {_title(name)}. Fill it, or remove the row.")
    return variables, times


def _fitness(times: Floats) -> tuple[bool, int]:
    steps = np.diff(times)
    return bool((steps != 0).all()), len(np.unique(steps))


def _title(name: Hashable) -> str:
    return repr(name) if isinstance(name, str) else f"column {name}"


def _complete_rows(
    columns: list[Column], drop_missing: bool, notes: list[str], lines: Array | None
) -> Array:
    """A mask of the rows that lack no value."""
    kept = np.ones(len(columns[0][1]), dtype=bool)
    for name, cells in columns:
        if cells.dtype.kind not in "fU":
            continue
        missing = cells == "" if cells.dtype.kind == "U" else ~np.isfinite(cells)
        if missing.all():
            raise InputError(f"Every value of {_title(name)} is missing. Leave that column out.")
        if missing.any() and not drop_missing:
            row = int(np.argmax(missing))
            place = f"row {row}" if lines is None else f"line {lines[row]}"
            raise InputError(
                f"A value of {_title(name)} is missing in {place}. Fill it, or leave such rows out "
                "with --drop-missing (in Python, drop_missing=True)."
            )
        kept &= ~missing
    if not kept.any():
        raise InputError("Every row has a missing value. Fill the gaps, or choose other columns.")
    if not kept.all():
        dropped = counted(int((~kept).sum()), "row")
        notes.append(f"dropped {dropped} with a missing value, and parted the runs there")
    return kept


def _side_by_side(columns: Sequence[Column]) -> Array:
    """The columns as one array. Beside numbers, a text becomes its place in its sorted column."""
    series = [cells for _, cells in columns]
    if not all(cells.dtype.kind == "U" for cells in series):
        series = [
            np.unique(cells, return_inverse=True)[1] if cells.dtype.kind == "U" else cells
            for cells in series
        ]
    return np.stack(series).T
