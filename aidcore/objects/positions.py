"""Checks of the positions and axes that users pass, before they index anything."""

from numbers import Integral
from typing import Any

import numpy as np

from aidcore.errors import InputError, OptionError
from aidcore.support.arrays import Integers


def check_axis(axis: Any, dimensions: int) -> int:
    """`axis` as a number from 0, where -1 is the last."""
    is_whole = isinstance(axis, int | Integral) and not isinstance(axis, bool)
    if not is_whole or not -dimensions <= int(axis) < dimensions:
        raise OptionError(
            f"There is no axis {axis!r} in {dimensions} dimension(s). Use 0 to {dimensions - 1}."
        )
    return int(axis) % dimensions


def checked_positions(positions: Any, count: int, *, from_end: bool = False) -> Integers:
    """Whole numbers below `count`. With `from_end`, negative ones count from the end."""
    array = _flat(positions)
    if not array.size:
        return np.zeros(0, dtype=np.int64)
    if array.dtype.kind not in "iuf" or (
        array.dtype.kind == "f" and (array != array.round()).any()
    ):
        raise InputError(
            f"Positions are whole numbers, not values such as {array[:3].tolist()}. "
            "Round fractions, and look labels up, first."
        )
    lowest, highest = array.min(), array.max()
    if lowest < (-count if from_end else 0) or highest >= count:
        outside = highest if highest >= count else lowest
        remedy = f"Use 0 to {count - 1}." if count else "The object is empty."
        raise InputError(f"There is no position {outside}. {remedy}")
    whole: Integers = array.astype(np.int64, copy=False)
    return whole % count if lowest < 0 else whole


def selected(positions: Any, count: int, *, from_end: bool = False) -> Integers:
    """As `checked_positions`, but booleans are a mask over all the positions."""
    array = _flat(positions)
    if array.dtype.kind == "O" and all(isinstance(item, bool | np.bool_) for item in array):
        array = array.astype(bool) if array.size else array
    if array.dtype.kind != "b":
        return checked_positions(array, count, from_end=from_end)
    if len(array) != count:
        raise InputError(f"The mask has {len(array)} values for {count} positions. Give one each.")
    return np.flatnonzero(array)


def _flat(positions: Any) -> Any:
    try:
        array = np.asarray(positions)
    except ValueError:
        array = None
    if array is None or array.ndim != 1:
        raise InputError("Positions come as a list or an array of one dimension, as in [0, 2].")
    return array
