"""What a family of programs supplies."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Any

import numpy as np

from aidcore.errors import UnsupportedError
from aidcore.objects import Object
from aidcore.objects.base import checked_kinds
from aidcore.support.arrays import Array

if TYPE_CHECKING:
    from aidcore.mechanisms.description import Description


class Mechanism(ABC):
    """A family of programs that can be searched. A subclass needs `name` and `search`.

    Register it with the hook ``aid_mechanisms``. It then competes in `explain` and in the
    estimator ``mechanism``.

    Attributes
    ----------
    name : str
        What ``mechanism=`` and ``--mechanism`` call it.
    kinds : tuple of type
        The classes of objects that it can describe. Frames and runs come as a `Stack`.
    """

    name: str = ""
    kinds: tuple[type[Object], ...] = (Object,)

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        cls.kinds = checked_kinds(cls.__name__, cls.kinds)

    @abstractmethod
    def search(self, obj: Object, bits_to_beat: float) -> Description | None:
        """Find the program of this family that describes an object in the fewest bits.

        Parameters
        ----------
        obj : Object
            An object of one of the family's `kinds`, with at least one cell.
        bits_to_beat : float
            The length of the best description so far. The search may give up on anything longer.

        Returns
        -------
        Description or None
            The program with the object's cells, or None if the search found nothing.

        Raises
        ------
        UnsupportedError
            If the family cannot describe such an object. The message should name a remedy.
        LimitError
            If the object is too large to search.
        """

    def __str__(self) -> str:
        return self.name or type(self).__name__

    def __repr__(self) -> str:
        return f"<Mechanism {self}>"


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
