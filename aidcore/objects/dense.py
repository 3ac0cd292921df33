"""The objects that store every cell: strings, matrices and space-time diagrams."""

from __future__ import annotations

import copy
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, ClassVar, Self

import numpy as np

from aidcore.errors import InputError
from aidcore.objects.base import Alphabet, Object
from aidcore.objects.symbols import as_array, cell_type, encode, is_instance
from aidcore.support.arrays import Array, frozen


class Dense(Object):
    """An object that holds its cells in one array."""

    _dimensions: ClassVar[int]
    _cells: Array
    _alphabet: Alphabet
    _labels: tuple[tuple[Hashable, ...] | None, ...]

    def _load(self, x: Any, alphabet: Iterable[Any] | None, *, borrow: bool = False) -> None:
        self._labels = _labels_of(x, self._dimensions)
        if isinstance(x, Object) and alphabet is None:
            cells, self._alphabet = x.cells(), x.alphabet
        else:
            array = np.array(x.alphabet)[x.cells()] if isinstance(x, Object) else self._array(x)
            cells, self._alphabet = encode(array, alphabet)
            if not borrow and np.may_share_memory(cells, array):
                cells = cells.copy()
        if cells.ndim != self._dimensions:
            raise InputError(
                f"A {type(self).__name__} has {self._dimensions} dimension(s), but the input has "
                f"shape {cells.shape}. Use String for one dimension and Matrix for two."
            )
        self._cells = frozen(cells)

    def _array(self, x: Any) -> Array:
        return as_array(x)

    @classmethod
    def _borrowing(cls, x: Any) -> Self:
        """An object that may share memory with `x`, for use within one call."""
        obj = cls.__new__(cls)
        obj._load(x, None, borrow=True)
        return obj

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(self._cells.shape)

    @property
    def alphabet(self) -> Alphabet:
        return self._alphabet

    def labels(self, axis: int = 0) -> Sequence[Hashable]:
        """The user's names for the positions along an axis, or else their numbers from 0."""
        return self._labels[axis] or range(self.shape[axis])

    def cells(self) -> Array:
        return frozen(self._cells)

    def with_cells(self, cells: Array) -> Self:
        cells = np.asarray(cells)
        symbols = len(self._alphabet)
        if cells.ndim != self._dimensions or cells.dtype.kind not in "biu":
            raise InputError(f"Pass an integer array of {self._dimensions} dimension(s).")
        if cells.size and not 0 <= cells.min() <= cells.max() < symbols:
            raise InputError(f"Cells are positions in the alphabet: use 0 to {symbols - 1}.")
        other = copy.copy(self)
        other._cells = frozen(np.array(cells, dtype=cell_type(symbols), order="C"))
        other._labels = tuple(
            names if names and len(names) == side else None
            for names, side in zip(self._labels, cells.shape, strict=True)
        )
        return other

    def take(self, positions: Sequence[int] | Array, axis: int = 0) -> Self:
        """The symbols, rows (axis 0) or columns (axis 1) at these positions, in this order."""
        chosen = np.asarray(positions, dtype=np.intp)
        other = copy.copy(self)
        other._cells = frozen(np.ascontiguousarray(self._cells.take(chosen, axis)))
        other._labels = tuple(
            tuple(names[index] for index in chosen) if names and which == axis else names
            for which, names in enumerate(self._labels)
        )
        return other

    def to_numpy(self) -> Array:
        """The symbols themselves if they are numbers, else their positions in the alphabet."""
        if isinstance(self._alphabet[0], str) or self._alphabet == (0, 1):
            return self._cells.copy()
        symbols = np.array(self._alphabet)
        fits_byte = symbols.min() >= 0 and symbols.max() < 256
        return np.array(symbols.astype(np.uint8 if fits_byte else symbols.dtype)[self._cells])

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.asarray(self.to_numpy(), dtype=dtype)

    def __len__(self) -> int:
        return len(self._cells)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Dense)
            and type(other) is type(self)
            and self._alphabet == other._alphabet
            and np.array_equal(self._cells, other._cells)
        )

    def __hash__(self) -> int:
        return hash((self.shape, self._alphabet, self._cells.tobytes()))

    def _spell(self, cells: Array) -> str:
        texts = np.array([str(symbol) for symbol in self._alphabet], dtype=object)
        separator = "" if all(len(text) == 1 for text in texts) else " "
        return separator.join(texts[cells])


def _labels_of(x: Any, dimensions: int) -> tuple[tuple[Hashable, ...] | None, ...]:
    if isinstance(x, Dense):
        return x._labels
    if is_instance(x, "pandas", "DataFrame", "Series"):
        return tuple(None if list(axis) == list(range(len(axis))) else (*axis,) for axis in x.axes)
    return (None,) * dimensions


class String(Dense):
    """A sequence of symbols: characters, whole numbers or words.

    The alphabet is the sorted distinct symbols unless it is given; 0 and 1 always come together.

    >>> String("GATTACA").alphabet
    ('A', 'C', 'G', 'T')
    >>> str(String([1, 1, 0]))
    '110'
    """

    default_perturbation = "delete-symbol"
    _dimensions = 1

    def __init__(self, x: Any, *, alphabet: Iterable[Any] | None = None) -> None:
        self._load(x, alphabet)

    def __str__(self) -> str:
        return self._spell(self._cells)

    def __repr__(self) -> str:
        if len(self) <= 60:
            return f"String({str(self)!r})"
        return f"<String of {len(self):,} symbols: {self._spell(self._cells[:40])!r}...>"


class Grid(Dense):
    """Rows of symbols, given as a two-dimensional array or as one text per row."""

    _dimensions = 2

    def __init__(
        self,
        x: Any,
        *,
        alphabet: Iterable[Any] | None = None,
        row_labels: Iterable[Hashable] | None = None,
        column_labels: Iterable[Hashable] | None = None,
    ) -> None:
        self._load(x, alphabet)
        given = [None if names is None else (*names,) for names in (row_labels, column_labels)]
        for names, side in zip(given, self.shape, strict=True):
            if names is not None and len(names) != side:
                raise InputError(f"Got {len(names)} labels for {side} positions. Give one each.")
        self._labels = tuple(new or old for new, old in zip(given, self._labels, strict=True))

    def _array(self, x: Any) -> Array:
        if isinstance(x, list | tuple):
            if not x:
                return np.zeros((0, 0), dtype=np.uint8)
            x = [as_array(row) if isinstance(row, str) else row for row in x]
        return as_array(x)

    def __str__(self) -> str:
        return "\n".join(self._spell(row) for row in self._cells)

    def __repr__(self) -> str:
        rows, columns = self.shape
        return f"<{type(self).__name__} of {rows:,} x {columns:,}, {len(self._alphabet)} symbols>"


class Matrix(Grid):
    """A rectangle of symbols.

    >>> Matrix([[1, -1, 1], [-1, 1, -1]])
    <Matrix of 2 x 3, 2 symbols>
    """

    default_perturbation = "flip"


class SpaceTime(Grid):
    """The states of a system, one row per time step.

    >>> SpaceTime(["00100", "01110"]).size
    2
    """

    default_perturbation = "delete-row"

    @property
    def size(self) -> int:
        return self.shape[0]
