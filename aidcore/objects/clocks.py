"""Columns that tell the time, and what they say about the rows beside them."""

import re

import numpy as np

from aidcore.errors import InputError
from aidcore.support.arrays import Array, Floats, Integers

_UNITS = (
    "ms|us|ns|(milli|micro|nano|m)?sec(ond)?s?|min(ute)?s?|hrs?|hours?|days?|weeks?|months?"
    "|quarters?|years?"
)
_TIME = re.compile(
    f"(elapsed|sample|unix)?(date|time|zeit|datum|fecha|tiempo|temps|elapsed)+"
    f"(stamp|point|step)?s?(in)?({_UNITS}|s|h|d)?"
)
_PERHAPS_TIME = re.compile(
    f"t?({_UNITS})|t[shd]?|unnamed0|onsets?"
    "|(index|step|tick|row|trial|generation|iteration|sample|frame|period)(n|no|nr|num|number|index)?"
)

_FEWEST_TICKS = 5
"""A column that cycles through fewer values may well be a variable, such as a small counter."""
_JITTER = 0.25
"""Steps within this share of the usual one count as even. Months have 28 to 31 days."""


def is_clock(heading: str, values: Array) -> bool:
    """Tell whether a column of a table holds the rows' times, and so is no measurement.

    Under a heading such as ``time`` or ``date``, any numbers are times. Under one such as ``t``,
    ``ms`` or ``step``, which a measurement could have too, they must run one way. Under any other
    they must rise in even steps, though they may start again.

    Parameters
    ----------
    heading : str
        The column's name, which may be empty.
    values : numpy.ndarray
        Its numbers, with NaN where one is missing, or its dates as ``datetime64``.

    Returns
    -------
    bool
        Whether the column is a clock.

    Examples
    --------
    >>> is_clock("", np.arange(9) / 4), is_clock("T", np.array([20.5, 19.0, 21.5, 18.0]))
    (True, False)
    """
    if values.dtype.kind not in "iuf":
        return values.dtype.kind in "mM"
    name = re.sub(r"[\W_]", "", heading.lower()[:60])
    if _TIME.fullmatch(name):
        return True
    times = values[np.isfinite(values)].astype(np.float64)
    if _rises_evenly(times):
        return True
    return len(times) > 2 and bool(_PERHAPS_TIME.fullmatch(name)) and _runs_one_way(times)


def _rises_evenly(times: Floats) -> bool:
    steps = np.diff(times)
    rises, restarts = steps[steps > 0], times[1:][steps <= 0]
    if len(times) < _FEWEST_TICKS * (len(restarts) + 1) or (restarts != times[0]).any():
        return False
    # Times that were rounded for printing, such as 0.004, 0.008, 0.012, 0.016, 0.020, 0.023.
    usual = rises.mean()
    ticks = np.arange(len(rises) + 1) * usual
    drift = np.abs(np.concatenate([[0], np.cumsum(rises)]) - ticks)
    return bool(drift.max() <= _JITTER * usual)


def _runs_one_way(times: Floats) -> bool:
    """Whether the times only fall, or rise except where they start again from the beginning."""
    steps = np.diff(times)
    rises, restarts = (steps > 0).sum(), times[1:][steps < 0]
    is_rising = rises >= max(2, 2 * len(restarts)) and (restarts <= times[1]).all()
    return bool(is_rising or (steps < 0).all())


def arrange(times: Floats, runs: Integers, notes: list[str]) -> tuple[Integers, Array]:
    """Put each run's rows in the order of time, and part it where the clock restarts or skips.

    `runs` has the rising number of each row's run. The result is the rows' order, and a mask of
    the rows in that order at which a run starts.
    """
    order = np.lexsort((times, runs))
    within = np.diff(runs) == 0
    are_distinct = (np.diff(times[order])[within] > 0).all()
    # Runs that restart at slightly different times have distinct times too, but few steps back.
    if are_distinct and 3 * (np.diff(times)[within] < 0).sum() > within.sum():
        notes.append("sorted the rows by time")
    else:
        order = np.arange(len(times))
    steps = np.diff(times[order])
    if (repeats := within & (steps == 0)).any():
        raise InputError(
            f"The time {times[np.argmax(repeats)]:g} comes twice in a row. If such rows belong to "
            "different runs, name the column that tells them apart with --group (in Python, pass "
            "frame.groupby(column)). Otherwise keep one row for each time."
        )
    continues = within & (steps > 0)
    continues &= ~_gaps(steps, continues, notes)
    return order, np.concatenate([[True], ~continues])


def _gaps(steps: Floats, continues: Array, notes: list[str]) -> Array:
    """A mask of the steps that skip rows. Times with no usual step have none, and get a note."""
    none = np.zeros(len(steps), dtype=bool)
    if not continues.any():
        return none
    taken = steps[continues]
    usual = np.median(taken)
    uneven = continues & (np.abs(steps - usual) > _JITTER * usual)
    if not uneven.any():
        return none
    if 4 * uneven.sum() <= len(taken) and (steps[uneven] > usual).all():
        notes.append(
            f"the times are uneven: parted the runs at steps longer than the usual {usual:g} "
            f"({uneven.sum():,} of {len(taken):,})"
        )
        return np.asarray(uneven)
    notes.append(
        f"the times are uneven, with steps from {taken.min():g} to {taken.max():g}, but each row "
        "counts as one step (resample them if that matters)"
    )
    return none
