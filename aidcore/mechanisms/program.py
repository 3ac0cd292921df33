"""One rule that a mechanism has found."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from aidcore.errors import UnsupportedError
from aidcore.support.arrays import Array


class Program(ABC):
    """A rule that computes each cell of an object from the cells before it.

    A subclass needs `bits`, `expected`, `predict` and `rules`. Cells come and go as positions in
    the alphabet, in the shape of `Object.cells`.

    Attributes
    ----------
    bits : float
        What it takes to tell this program from the others of its family. Over all the programs
        for one shape and alphabet, 2^-bits must sum to at most 1.
    variables : int
        How many rules take turns along the cells, as the variables of a network do along a row.
        The exceptions to each are counted apart. By default there is one.
    """

    bits: float
    variables: int = 1

    @abstractmethod
    def expected(self, cells: Array) -> Array:
        """Apply the rule to the inputs of every cell.

        Parameters
        ----------
        cells : numpy.ndarray
            The object's cells.

        Returns
        -------
        numpy.ndarray
            Signed integers of the same shape. Each may depend only on the cells before it, row by
            row. A starting cell, of which the rule says nothing, is -1. Which cells those are must
            not depend on `cells`.
        """

    @abstractmethod
    def predict(self, cells: Array, steps: int) -> np.ma.MaskedArray[Any, Any]:
        """Run the rule on past the last cell.

        Parameters
        ----------
        cells : numpy.ndarray
            The object's cells, with any misread ones mended.
        steps : int
            How many symbols, rows or frames to add.

        Returns
        -------
        numpy.ma.MaskedArray
            The new cells. Those that are only guessed are masked.
        """

    @abstractmethod
    def rules(self) -> list[tuple[str, str | None]]:
        """Put the program in words.

        Returns
        -------
        list of tuple
            For each of the `variables`: its rule, and what the data leave open about it or None.
        """

    @property
    def model(self) -> Any:
        """What a user can run by itself. By default it is the program."""
        return self

    def save(self, path: str) -> None:
        """Write the model to a file. By default that is refused.

        Parameters
        ----------
        path : str
            The file.
        """
        raise UnsupportedError("This mechanism has no file format. Pickle the model instead.")
