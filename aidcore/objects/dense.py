"""The objects that store every cell: strings, matrices and space-time diagrams."""

from __future__ import annotations

import sys
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, ClassVar, Self

import numpy as np

from aidcore.errors import InputError
from aidcore.objects.array_input import as_array, is_instance
from aidcore.objects.base import Alphabet, Object
from aidcore.objects.positions import check_axis, selected
from aidcore.objects.symbols import checked_cells, encode
from aidcore.support.arrays import Array, frozen

Labels = tuple[Hashable, ...] | None


class Dense(Object):
    """An object that holds its cells in one array."""

    _dimensions: ClassVar[int]
    _cells: Array
    _alphabet: Alphabet
    _labels: tuple[Labels, ...]

    def _load(self, x: Any, alphabet: Iterable[Any] | None) -> None:
        self._labels = labels_of(x, self._dimensions)
        if isinstance(x, Object) and alphabet is None:
            cells, self._alphabet = x.cells(), x.alphabet
        else:
            array = np.array(x.alphabet)[x.cells()] if isinstance(x, Object) else self._array(x)
            cells, self._alphabet = encode(array, alphabet)
            if np.may_share_memory(cells, array):
                cells = cells.copy()
        if cells.ndim != self._dimensions:
            raise InputError(
                f"A {type(self).__name__} has {self._dimensions} dimension(s), but the input has "
                f"shape {cells.shape}. Use String for one dimension and Matrix for two."
            )
        self._cells = frozen(cells)

    def _array(self, x: Any) -> Array:
        return as_array(x)

    def _label(self, *axes: Iterable[Hashable] | None) -> None:
        """Put the given labels in place of those that the input had."""
        given = [None if names is None else (*names,) for names in axes]
        for names, side in zip(given, self.shape, strict=True):
            if names is not None and len(names) != side:
                raise InputError(f"Got {len(names)} labels for {side} positions. Give one each.")
        self._labels = tuple(new or old for new, old in zip(given, self._labels, strict=True))

    def _holding(self, cells: Array, alphabet: Alphabet) -> Self:
        """A copy with cells of the same shape, which the caller has checked and gives up."""
        other = self._copy()
        other._cells, other._alphabet = frozen(cells), alphabet
        return other

    @property
    def shape(self) -> tuple[int, ...]:
        return self._cells.shape

    @property
    def alphabet(self) -> Alphabet:
        return self._alphabet

    def labels(self, axis: int = 0) -> Sequence[Hashable]:
        """Name the positions along an axis.

        Parameters
        ----------
        axis : int, optional
            0 for the symbols of a string or for rows, 1 for columns.

        Returns
        -------
        sequence
            The user's labels, or else the numbers from 0.
        """
        axis = check_axis(axis, self._dimensions)
        return self._labels[axis] or range(self.shape[axis])

    def cells(self) -> Array:
        return frozen(self._cells)

    def with_cells(self, cells: Array) -> Self:
        other = self._copy()
        other._cells = checked_cells(cells, self._dimensions, len(self._alphabet))
        other._labels = tuple(
            names if names and len(names) == side else None
            for names, side in zip(self._labels, other.shape, strict=True)
        )
        return other

    def take(self, positions: Sequence[int] | Array, axis: int = 0) -> Self:
        """Select symbols, rows or columns, with their labels.

        Parameters
        ----------
        positions : array_like
            Positions in the order wanted, where -1 is the last, or one boolean per position.
        axis : int, optional
            0 for the symbols of a string or for rows, 1 for columns.

        Returns
        -------
        Object
            An object of the same class and alphabet.

        Examples
        --------
        >>> String("abcd").take([3, 0]), String("abcd").take([True, False, True, True])
        (String('da'), String('acd'))
        """
        axis = check_axis(axis, self._dimensions)
        chosen = selected(positions, self.shape[axis], from_end=True)
        other = self._copy()
        other._cells = frozen(np.ascontiguousarray(self._cells.take(chosen, axis)))
        other._labels = tuple(
            tuple(map(names.__getitem__, chosen.tolist())) if names and which == axis else names
            for which, names in enumerate(self._labels)
        )
        return other

    def to_numpy(self) -> Array:
        """Convert the object to an array.

        Returns
        -------
        numpy.ndarray
            The symbols if they are numbers, else their positions in the alphabet. They are bytes
            where they fit, so convert them before a matrix product, which would wrap around.
        """
        if isinstance(self._alphabet[0], str) or self._alphabet == (0, 1):
            return self._cells.copy()
        low, high = (int(end(self._alphabet)) for end in (min, max))
        dtype = np.uint8 if low >= 0 and high < 256 else np.int64 if high < 2**63 else np.uint64
        return np.array(self._alphabet, dtype=dtype).take(self._cells)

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


def labels_of(x: Any, dimensions: int) -> tuple[Labels, ...]:
    """The labels that `x` has along each axis, or None where it only numbers its positions."""
    if isinstance(x, Dense):
        return x._labels
    if is_instance(x, "pandas", "DataFrame", "Series"):
        numbers = sys.modules["pandas"].RangeIndex
        return tuple(None if axis.equals(numbers(len(axis))) else (*axis,) for axis in x.axes)
    return (None,) * dimensions


class String(Dense):
    """A sequence of symbols: characters, whole numbers or words.

    Parameters
    ----------
    x : str, bytes or array_like
        The symbols. A pandas Series brings its index as labels.
    alphabet : iterable, optional
        The symbols that may occur. By default they are the sorted distinct symbols of `x`, where 0
        and 1 always come together.
    labels : iterable, optional
        A name for each position, such as its date. Results report positions under these names.

    Examples
    --------
    >>> String("GATTACA").alphabet
    ('A', 'C', 'G', 'T')
    >>> str(String([1, 1, 0]))
    '110'
    >>> String("01", labels=["May", "June"]).labels()
    ('May', 'June')
    """

    default_perturbation = "delete-symbol"
    _dimensions = 1

    def __init__(
        self,
        x: Any,
        *,
        alphabet: Iterable[Any] | None = None,
        labels: Iterable[Hashable] | None = None,
    ) -> None:
        self._load(x, alphabet)
        if labels is not None:
            self._label(labels)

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
        self._label(row_labels, column_labels)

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

    Parameters
    ----------
    x : array_like
        A two-dimensional array, or one text per row. A pandas DataFrame brings its labels.
    alphabet : iterable, optional
        The symbols that may occur. By default they are the sorted distinct symbols of `x`, where 0
        and 1 always come together.
    row_labels, column_labels : iterable, optional
        A name for each row or column. Results report positions under these names.

    Examples
    --------
    >>> Matrix([[1, -1, 1], [-1, 1, -1]])
    <Matrix of 2 x 3, 2 symbols>
    """

    default_perturbation = "flip"


class SpaceTime(Grid):
    """The states of a system, one row per time step.

    Parameters
    ----------
    x : array_like
        A two-dimensional array, or one text per row. A pandas DataFrame brings its labels.
    alphabet : iterable, optional
        The symbols that may occur. By default they are the sorted distinct symbols of `x`, where 0
        and 1 always come together.
    row_labels, column_labels : iterable, optional
        A name for each row or column. Results report positions under these names.

    Examples
    --------
    >>> SpaceTime(["00100", "01110"]).size
    2
    """

    default_perturbation = "delete-row"

    @property
    def size(self) -> int:
        return self.shape[0]


def from_cells(
    cells: Array, alphabet: Alphabet, labels: tuple[Labels, ...] | None = None
) -> String | Matrix:
    """A String or Matrix of cells that are known to be positions in the alphabet, with no copy."""
    obj = object.__new__(String) if cells.ndim == 1 else object.__new__(Matrix)
    obj._cells, obj._alphabet, obj._labels = cells, alphabet, labels or (None,) * cells.ndim
    return obj
