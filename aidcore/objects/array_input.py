"""From a user's text, list or table to a checked NumPy array."""

import sys
from collections.abc import Iterable, Iterator
from numbers import Real
from typing import Any

import numpy as np

from aidcore.errors import InputError
from aidcore.objects.base import check_dense
from aidcore.support.arrays import Array

SYMBOLIZE = "Turn real values into symbols with symbolize (--symbolize)."
FILL = "Remove or fill the missing values first."


def is_instance(x: object, module: str, *classes: str) -> bool:
    """An isinstance that never imports: a module that is not loaded has made no objects."""
    loaded = sys.modules.get(module)
    return loaded is not None and isinstance(x, tuple(getattr(loaded, name) for name in classes))


def is_sparse(x: object) -> bool:
    return is_instance(x, "scipy.sparse", "sparray", "spmatrix")


def is_groupby(x: object) -> bool:
    return hasattr(type(x), "ngroups")


def as_array(x: Any) -> Array:
    """`x` as an array of numbers or of texts, without a copy where it is one already."""
    if type(x) is np.ndarray and x.ndim and x.dtype.kind not in "OT":
        return x
    if isinstance(x, bytes | bytearray | memoryview):
        raw = bytes(x)
        is_text = raw.isascii() and raw.decode().isprintable()
        return as_array(raw.decode()) if is_text else np.frombuffer(raw, dtype=np.uint8)
    if isinstance(x, str):
        return np.frombuffer(x.encode("utf-32-le", "surrogatepass"), dtype="<U1")
    if is_sparse(x):
        check_dense(x.shape, "If it is an adjacency matrix, wrap it in Graph, which stays sparse.")
        return np.asarray(x.toarray())
    if is_instance(x, "numpy.ma", "MaskedArray") and np.ma.is_masked(x):
        raise InputError(f"The array has masked cells. {FILL}")
    if is_groupby(x):
        raise InputError(
            "A groupby holds a string for each group, and this takes one object. Use complexities "
            "or compare, or take one group with get_group."
        )
    if isinstance(x, range):  # which takes no memory, and can be too long even for len()
        check_dense(((x.stop - x.start) // x.step,), "Pass a shorter range.")
    if isinstance(x, Iterator):
        x = list(x)
    try:
        array = np.asarray(x)
    except ValueError:
        raise InputError(_describe_ragged(x)) from None
    if array.ndim == 0:
        remedy = "here, its .final" if hasattr(x, "final") else "for a file, use read"
        raise InputError(
            f"Cannot make an object from {type(x).__name__}. Pass text, a list, an array or a "
            f"networkx graph; {remedy}."
        )
    if array.dtype.kind == "U" and not isinstance(x, np.ndarray):
        # NumPy has turned any number or NaN among the texts into text.
        array = np.asarray(x, dtype=object)
    return _unboxed(array) if array.dtype.kind in "OT" else array


def _describe_ragged(rows: Iterable[Any]) -> str:
    lengths = [len(row) if hasattr(row, "__len__") else 1 for row in rows]
    odd = next((index for index, length in enumerate(lengths) if length != lengths[0]), None)
    if odd is None:
        return "The input is ragged. Give every row the same number of single values."
    return (
        f"The rows are ragged: row 0 has {lengths[0]} values and row {odd} has {lengths[odd]}. "
        "Give every row the same length."
    )


def _unboxed(array: Array) -> Array:
    items = array.ravel().tolist()
    expected = str if any(isinstance(item, str) for item in items) else (Real, np.bool_)
    for position, item in enumerate(items):
        if not isinstance(item, expected):
            raise InputError(
                f"{item!r} at {_place(position, array.shape)} is no symbol here. "
                "Use whole numbers throughout, or texts throughout, with no value missing."
            )
    return np.array(items).reshape(array.shape)


def _place(position: int, shape: tuple[int, ...]) -> str:
    index = tuple(int(axis) for axis in np.unravel_index(position, shape))
    return f"position {index[0] if len(index) == 1 else index}"


def check_finite(array: Array) -> Array:
    """Return `array` if it holds real numbers only."""
    if array.dtype.kind not in "biuf":
        raise InputError(f"Expected numbers, not values of type {array.dtype}. Convert them first.")
    if array.dtype.kind == "f" and not np.isfinite(array).all():
        position = int(np.argmin(np.isfinite(array)))
        place = _place(position, array.shape)
        raise InputError(f"{array.flat[position]} at {place} is not a finite number. {FILL}")
    return array


def whole_numbers(array: Array) -> Array:
    """`array` as integers or booleans. A fraction is an error, since it is no symbol."""
    check_finite(array)
    if array.dtype.kind != "f":
        return array
    with np.errstate(invalid="ignore"):
        whole = array.astype(np.int64)
    if (wrong := whole != array).any():
        position = int(np.argmax(wrong))
        place = _place(position, array.shape)
        raise InputError(f"{array.flat[position]} at {place} is no symbol. {SYMBOLIZE}")
    return whole
