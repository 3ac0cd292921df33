"""Many objects as a user passes them: in a list, a dict, an array or a pandas object."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from aidcore.errors import AidError, InputError
from aidcore.objects import Object
from aidcore.objects.array_input import as_array, is_groupby, is_instance, is_sparse
from aidcore.objects.positions import check_axis
from aidcore.support.arrays import Array, Floats

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Collection:
    """The items, still unwrapped, and what messages and results call each of them.

    Attributes
    ----------
    items : list or numpy.ndarray
        An array's first axis counts them.
    names : sequence or None
        Without names, an item is known by its index in `shape`.
    shape : tuple of int or None
        Where the items are the series along one axis of an array: the lengths of its other axes.
    """

    items: Sequence[Any] | Array
    names: Sequence[Any] | None = None
    shape: tuple[int, ...] | None = None

    @classmethod
    def of(cls, objects: Any, axis: int | None = None) -> Collection:
        """Take `objects` and `axis` as `aidcore.complexities` describes them."""
        if is_groupby(objects):
            objects = {name: _one_column(rows) for name, rows in objects}
        if is_sparse(objects):
            objects = as_array(objects)
        if isinstance(objects, Mapping):
            if axis is not None:
                check_axis(axis, 1)  # each value is one series
            return cls(list(objects.values()), list(objects))
        if axis is not None:
            return cls._of_series(objects, axis)
        is_one = isinstance(objects, str | bytes | Object) or not isinstance(objects, Iterable)
        if is_one or is_instance(objects, "networkx", "Graph"):
            raise InputError(
                f"Expected many objects, not one {type(objects).__name__}. Put it in a list, or "
                "use complexity. For the members of a Stack, pass its .members."
            )
        if not hasattr(objects, "__array__"):
            return cls(objects if type(objects) is list else list(objects))
        array = np.atleast_1d(np.asanyarray(objects))
        if array.shape[1:] == (1,) and array.dtype.kind in "OUT":
            array = array[:, 0]  # a table with one column of strings
        names = objects.index if is_instance(objects, "pandas", "Series", "DataFrame") else None
        return cls(array.tolist() if array.ndim == 1 else array, names)

    @classmethod
    def _of_series(cls, objects: Any, axis: int) -> Collection:
        is_array = isinstance(objects, np.ndarray) or is_instance(objects, "pandas", "DataFrame")
        array = np.asanyarray(objects) if is_array else as_array(objects)
        axis = check_axis(axis, array.ndim)
        *shape, length = (array := np.moveaxis(array, axis, -1)).shape
        names = objects.axes[1 - axis] if is_instance(objects, "pandas", "DataFrame") else None
        return cls(array.reshape(math.prod(shape), length), names, tuple(shape))

    def __len__(self) -> int:
        return len(self.items)

    def name(self, position: int) -> Any:
        if self.names is not None:
            name = self.names[position]
            return name.item() if isinstance(name, np.generic) else name
        if self.shape is not None and len(self.shape) > 1:
            return tuple(map(int, np.unravel_index(position, self.shape)))
        return int(position)

    def named(self, position: int, error: AidError) -> AidError:
        """The error, with the name of the item that caused it in front."""
        if self.shape == ():  # there is only this one
            return error
        noun = "Object" if self.shape is None else "Series"
        error.args = (f"{noun} {self.name(position)!r}: {error}",)
        return error

    def converted(self, position: int, convert: Callable[[Any], T]) -> T:
        """What `convert` makes of one item. An error names the item."""
        item = self.items[position]
        try:
            _refuse_scalar(item)
            return convert(item)
        except AidError as error:
            raise self.named(position, error) from None

    def arranged(self, values: Floats) -> Any:
        """One value per item, in the array's shape or as a pandas Series under the items' names."""
        if is_instance(self.names, "pandas", "Index"):
            return sys.modules["pandas"].Series(values, self.names)
        return values if self.shape is None else values.reshape(self.shape)[()]


def _one_column(rows: Any) -> list[Any]:
    """The string that one group of a pandas groupby stands for."""
    if rows.ndim == 2 and rows.shape[1] != 1:
        raise InputError(
            f"Each group has {rows.shape[1]} columns ({', '.join(map(str, rows.columns))}). "
            "Choose the one that holds the symbols, as in frame.groupby('id')['response']."
        )
    return list(rows.to_numpy().ravel().tolist())


def _refuse_scalar(item: Any) -> None:
    """Explain the two things that pandas puts in a column where the user means a string."""
    is_number = isinstance(item, int | float | np.number)
    if item is None or type(item).__name__ == "NAType" or (is_number and item != item):
        raise InputError("It is missing. Leave the missing objects out, as with pandas's dropna.")
    if is_number:
        raise InputError(
            f"{item} is one number, and no string or matrix. Read strings of digits as text "
            "(in pandas, dtype=str), or use complexity for the value of one sequence."
        )
