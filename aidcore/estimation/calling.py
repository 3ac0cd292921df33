"""Calling an estimator, which may be anyone's: its results are checked and its errors named."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from aidcore.errors import AidError, EstimatorError, UnsupportedError
from aidcore.estimation.estimator import Estimator
from aidcore.estimation.tracker import Tracker
from aidcore.objects import Object
from aidcore.support.arrays import Floats

LARGE_ARRAY = 2**16
"""Up to this many cells, a pass to find the alphabet costs next to nothing."""


@contextmanager
def reporting_estimator_errors(estimator: Estimator, where: str = "") -> Iterator[None]:
    """Put the estimator's name, and the place, on whatever goes wrong in it."""
    try:
        yield
    except AidError as error:
        if not where:
            raise
        error.args = (f"{estimator}{where}: {error}",)
        raise
    except Exception as error:
        raise EstimatorError(
            f"The estimator {estimator} failed{where} ({type(error).__name__}: {error}). "
            "Mend it or choose another."
        ) from error


def finite(value: Any) -> float:
    is_number = type(value) is float or not isinstance(value, str | bytes | None)
    if not is_number or not math.isfinite(value):
        raise ValueError(f"it returned {value!r}, not a finite number of bits")
    return float(value)


def complexity_of(estimator: Estimator, obj: Object) -> float:
    try:
        return finite(estimator.complexity(obj))
    except Exception:
        # Entering the context only now spares every small call its cost.
        with reporting_estimator_errors(estimator):
            raise


def array_complexity_of(estimator: Estimator, x: Any) -> float | None:
    """The complexity of a large array of integers, if the estimator takes it as it lies."""
    is_array = type(x) is np.ndarray or type(x) is np.memmap
    if not (is_array and x.ndim <= 2 and x.dtype.kind in "biu"):
        return None
    with reporting_estimator_errors(estimator):
        bits = estimator.array_complexity(x)
        return None if bits is None else finite(bits)


def tracker_of(estimator: Estimator, obj: Object) -> Tracker | None:
    with reporting_estimator_errors(estimator):
        return estimator.tracker(obj)


def finite_values(
    estimator: Estimator, values: Any, count: int, element_at: Callable[[int], Any]
) -> Floats:
    """What a tracker or a closed form returned for `count` elements, once it is checked."""
    with reporting_estimator_errors(estimator):
        array = np.asarray(values, dtype=np.float64)
        if array.shape != (count,):
            raise ValueError(f"it returned shape {array.shape} for {count} elements")
    if not np.isfinite(array).all():
        first = int(np.argmin(np.isfinite(array)))
        with reporting_estimator_errors(estimator, f" at the element {element_at(first)!r}"):
            finite(float(array[first]))
    return array


def offers(estimator: Estimator, shortcut: str) -> bool:
    """Whether the estimator's class implements the optional method of this name."""
    return getattr(type(estimator), shortcut) is not getattr(Estimator, shortcut)


def shortcut_values(
    estimator: Estimator, count: int, shortcut: Callable[..., Any], *arguments: Any
) -> Floats | None:
    """What a shortcut gives for `count` objects, or None if they are to be valued one by one.

    That is also the way to find the object at fault, where it refuses or gives no finite number.
    """
    try:
        with reporting_estimator_errors(estimator):
            values = shortcut(*arguments)
            if values is None:
                return None
            array = np.asarray(values, dtype=np.float64)
            if array.shape != (count,):
                raise ValueError(f"it returned shape {array.shape} for {count} objects")
    except UnsupportedError:
        return None
    return array if np.isfinite(array).all() else None
