"""Named variables, observed over time in one run or many."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any, Self

import numpy as np

from aidcore.errors import InputError
from aidcore.objects.array_input import as_array, check_finite
from aidcore.objects.base import Alphabet, Object
from aidcore.objects.symbols import checked_cells, encode
from aidcore.support.arrays import Array, Integers, frozen, offsets_of, ranges
from aidcore.support.text import counted


class Runs(Object):
    """Observations in which a row is a time and a column is a variable.

    Unlike other objects it may hold real values. Then `cells` and `alphabet` raise an error that
    says how to turn them into symbols. `as_runs` makes one from arrays and DataFrames.

    Parameters
    ----------
    values : array_like
        Numbers or texts, with the rows of all the runs end to end.
    names : iterable, optional
        A name for each variable. By default they are numbered from 0.
    lengths : sequence of int, optional
        The number of rows in each run. By default there is one run.

    Attributes
    ----------
    values : numpy.ndarray
        Rows by variables, read-only.
    names : tuple
        The variables' names.
    lengths : numpy.ndarray
        The number of rows in each run.

    Examples
    --------
    >>> runs = Runs([[0, 1], [1, 1], [1, 0], [0, 0], [0, 1]], names="AB", lengths=[3, 2])
    >>> runs
    <Runs: 2 variables at 5 times, in 2 runs>
    >>> runs.rows_with_past(1).tolist()
    [1, 2, 4]
    """

    def __init__(
        self,
        values: Any,
        names: Iterable[Hashable] | None = None,
        lengths: Sequence[int] | Array | None = None,
    ) -> None:
        array = np.array(as_array(values), order="C")
        if array.ndim != 2 or not array.size:
            raise InputError(
                f"The values have shape {array.shape}. Give a row for each time, and a column for "
                "each variable."
            )
        self.values = frozen(array if array.dtype.kind == "U" else check_finite(array))
        self.names = tuple(range(array.shape[1]) if names is None else names)
        self.lengths = frozen(np.array([len(array)] if lengths is None else lengths, np.int64))
        if len(self.names) != array.shape[1]:
            raise InputError(f"Got {len(self.names)} names for {array.shape[1]} variables.")
        if len(set(self.names)) < len(self.names):
            twice = next(name for name in self.names if self.names.count(name) > 1)
            raise InputError(f"Two variables are called {twice!r}. Give each its own name.")
        if self.lengths.sum() != len(array) or (self.lengths < 1).any():
            raise InputError(f"The runs' lengths must be positive and add up to {len(array):,}.")

    def split(self) -> list[Array]:
        """Give each run's values.

        Returns
        -------
        list of numpy.ndarray
            An array of times by variables for each run.
        """
        return np.split(self.values, offsets_of(self.lengths)[1:-1])

    def rows_with_past(self, steps: int = 1) -> Integers:
        """Find the rows that have enough earlier rows in their own run.

        Parameters
        ----------
        steps : int, optional
            How many earlier rows are needed.

        Returns
        -------
        numpy.ndarray
            Positions in `values`. With one step, ``rows - 1`` to ``rows`` are all the transitions.
        """
        return ranges(offsets_of(self.lengths)[:-1] + steps, np.maximum(self.lengths - steps, 0))

    @cached_property
    def _encoded(self) -> tuple[Array, Alphabet]:
        if self.values.dtype.kind == "f" and (fractions := self.values % 1 != 0).any():
            row, column = np.unravel_index(np.argmax(fractions), fractions.shape)
            raise InputError(
                f"The variable {self.names[column]!r} has real values, such as "
                f"{self.values[row, column]:g}. Turn them into symbols with --symbolize median "
                "--per-column (in Python, symbolize(x, axis=0))."
            )
        return encode(self.values)

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(self.values.shape)

    @property
    def alphabet(self) -> Alphabet:
        return self._encoded[1]

    def cells(self) -> Array:
        return frozen(self._encoded[0])

    def with_cells(self, cells: Array) -> Self:
        symbols = np.array(self.alphabet)[checked_cells(cells, 2, len(self.alphabet))]
        other = type(self)(symbols, self.names, self.lengths)
        other._encoded = np.array(cells, dtype=self.cells().dtype), self.alphabet
        return other

    def to_numpy(self) -> Array:
        """Convert the runs to an array.

        Returns
        -------
        numpy.ndarray
            A copy of the numbers, or for texts their positions in the alphabet.
        """
        return np.array(self.cells() if self.values.dtype.kind == "U" else self.values)

    def __str__(self) -> str:
        rows, variables = self.shape
        runs = counted(len(self.lengths), "run")
        if rows == 1:
            return f"one row of {counted(variables, 'value')}"
        if variables == len(self.lengths) == 1:
            return f"one series of {counted(rows, 'value')}"
        return f"{counted(variables, 'variable')} at {counted(rows, 'time')}, in {runs}"

    def __repr__(self) -> str:
        return f"<Runs: {self}>"
