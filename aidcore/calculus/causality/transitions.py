"""The runs as pairs of a past and a present, on scales that no unit or order of columns changes."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from aidcore.errors import InputError, LimitError
from aidcore.objects.runs import Runs
from aidcore.support.arrays import Array, Floats, Integers, ranges
from aidcore.support.text import counted, notice

MOST_INPUTS = 5000
MOST_CELLS = 20_000_000
"""Limits on variables times lags, and on that times the rows. A cell takes about 130 bytes."""
MOST_SYMBOLS = 32
"""The most distinct numbers that a variable may have, to count as symbols."""


@dataclass(frozen=True)
class Transitions:
    """Every step of every run.

    An input is a variable at a lag. Input i is variable ``i // lags`` at lag ``i % lags + 1``.
    """

    columns: Integers
    """Each variable's column in the user's table. Constant columns are left out."""
    present: Array
    """Variables by transitions: symbols as numbers from 0, or real values from 0 to 1."""
    past: Array
    """Inputs by transitions."""
    lengths: Integers
    """The number of transitions in each run that has any."""
    lags: int
    levels: Integers | None
    """Each variable's number of symbols, or None if the values are real."""

    @classmethod
    def of(cls, runs: Runs, lags: int, *, prefer_symbols: bool = False) -> Transitions:
        """Check that there is enough to go on, and say what is left out."""
        rows = runs.rows_with_past(lags)
        _check_size(runs, len(rows), lags)
        series = runs.values.T
        codes = [np.unique(values, return_inverse=True)[1] for values in series]
        levels = np.array([each.max() + 1 for each in codes])
        _note_omissions(runs, levels, lags)
        # Ties in the search go to the earlier variable, so the data and not the user order them.
        keys = [
            (hashlib.sha256(each.tobytes()).digest(), str(name))
            for each, name in zip(codes, runs.names, strict=True)
        ]
        columns = np.array(sorted(np.flatnonzero(levels > 1), key=keys.__getitem__), dtype=np.int64)
        are_symbols = _are_symbols(runs, int(levels.max()), prefer_symbols)
        values = np.empty((len(columns), len(series[0])), np.uint8 if are_symbols else np.float64)
        for variable, column in enumerate(columns):
            values[variable] = codes[column] if are_symbols else _scaled(series[column])
        past = np.stack([values[:, rows - lag] for lag in range(1, lags + 1)], axis=1)
        return cls(
            columns,
            np.ascontiguousarray(values[:, rows]),
            np.ascontiguousarray(past.reshape(-1, len(rows))),
            runs.lengths[runs.lengths > lags] - lags,
            lags,
            levels[columns] if are_symbols else None,
        )

    @property
    def variables(self) -> int:
        return len(self.present)

    @property
    def count(self) -> int:
        return int(self.present.shape[1])

    @cached_property
    def steps(self) -> Integers:
        """Each transition's place in its run, from 0."""
        return ranges(np.zeros_like(self.lengths), self.lengths)

    def window_sums(self, series: Floats, window: int) -> Floats:
        """For each transition, the sum of a series over up to `window` earlier ones of its run."""
        sums, now = np.append(0, np.cumsum(series)), np.arange(self.count)
        return np.asarray(sums[now] - sums[now - np.minimum(self.steps, window)])

    def inputs_of(self, variable: int) -> range:
        """A variable at each lag."""
        return range(variable * self.lags, (variable + 1) * self.lags)


def _check_size(runs: Runs, transitions: int, lags: int) -> None:
    variables = len(runs.names)
    if variables < 2:
        raise InputError("There is one variable, and a link needs two. Give a column for each.")
    if transitions < (fewest := 2 * lags + 4):
        raise InputError(
            f"Too few rows ({runs}): that is {counted(transitions, 'transition')} with "
            f"{counted(lags, 'lag')}, and {fewest} are needed. A row is a time and a "
            "column is a variable: transpose the table if it is the other way round."
        )
    if variables * lags > MOST_INPUTS or variables * lags * transitions > MOST_CELLS:
        raise LimitError(
            f"{runs}, with {counted(lags, 'lag')}, are too many. Variables times lags may reach "
            f"{MOST_INPUTS:,}, and that times the rows {MOST_CELLS:,}. Choose fewer of one of them."
        )


def _note_omissions(runs: Runs, levels: Integers, lags: int) -> None:
    if constant := [repr(runs.names[column]) for column in np.flatnonzero(levels == 1)]:
        names = ", ".join(constant[:10]) + ", ..." * (len(constant) > 10)
        notice(f"A constant column has no links, so its pairs get the value 0 and p 1: {names}.")
    if short := int((runs.lengths <= lags).sum()):
        notice(f"Left out {counted(short, 'run')} too short for {counted(lags, 'lag')}.")


def _are_symbols(runs: Runs, levels: int, preferred: bool) -> bool:
    """Whether to count contexts. Numbers with many levels would leave most of those empty."""
    if runs.values.dtype.kind == "U":
        if levels > MOST_SYMBOLS:
            raise LimitError(
                f"A variable has {levels:,} distinct texts, and at most {MOST_SYMBOLS} can be "
                "symbols. Merge them into classes, or convert them to numbers."
            )
        return True
    if levels > MOST_SYMBOLS:
        return False
    # An outcome, its own past and one source have levels ** 3 combinations.
    is_affordable = levels <= 3 or levels**3 <= len(runs.values)
    return is_affordable or (preferred and not (runs.values % 1).any())


def _scaled(series: Array) -> Floats:
    """Values from 0 to 1. Wild ones are clipped, or one glitch would squash all the others."""
    values = series.astype(np.float64) / np.abs(series.astype(np.float64)).max()
    low, high = np.quantile(values, [0.01, 0.99])
    if high > low:
        values = np.clip(values, 2 * low - high, 2 * high - low)
    return np.asarray((values - values.min()) / np.ptp(values))
