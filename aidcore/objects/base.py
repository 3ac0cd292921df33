"""What every object has in common."""

from __future__ import annotations

import copy
import math
from abc import ABC, abstractmethod
from functools import cache, cached_property
from typing import Any, ClassVar, Self, TypeAlias

from aidcore.errors import LimitError, OptionError
from aidcore.support.arrays import Array

Alphabet: TypeAlias = tuple[int | str, ...]

DENSE_LIMIT = 2**29
"""The most cells that a sparse object is expanded to: a graph of 23,170 nodes."""


class Object(ABC):
    """An immutable arrangement of symbols.

    A new kind needs `shape`, `alphabet`, `cells`, `with_cells` and `to_numpy`. Where an estimator
    or perturbation takes only that kind, unwrapped input is passed to its constructor.

    `Edits` address the cells as a table whose columns are the last axis, and whose rows run through
    all the other axes. So the cell at flat position p is at ``divmod(p, shape[-1])``.

    Attributes
    ----------
    default_perturbation : str
        The name of the perturbation that is used where none is given.
    """

    default_perturbation: ClassVar[str] = "flip"

    @property
    @abstractmethod
    def shape(self) -> tuple[int, ...]:
        """The number of cells along each axis."""

    @property
    @abstractmethod
    def alphabet(self) -> Alphabet:
        """The symbols that a cell can hold. Perturbations never change it."""

    @abstractmethod
    def cells(self) -> Array:
        """Give every cell as its symbol's position in the alphabet.

        Returns
        -------
        numpy.ndarray
            A read-only integer array of the object's `shape`. Its type may be as narrow as a byte,
            so use `to_numpy` for arithmetic.
        """

    @abstractmethod
    def with_cells(self, cells: Array) -> Self:
        """Make an object that differs from this one only in its cells.

        Parameters
        ----------
        cells : numpy.ndarray
            Positions in the alphabet. They are copied.

        Returns
        -------
        Object
            An object of the same class and alphabet, with whatever else this one holds.
        """

    @abstractmethod
    def to_numpy(self) -> Array:
        """Convert the object to an array.

        Returns
        -------
        numpy.ndarray
            A new integer array, which the caller may change.
        """

    @property
    def size(self) -> int:
        """The size whose logarithm bounds the neutral information values."""
        return max(self.shape)

    @property
    def bits(self) -> float:
        """The bits that it takes to write every cell out."""
        return math.prod(self.shape) * math.log2(max(len(self.alphabet), 2))

    def _copy(self) -> Self:
        """A copy to be changed: it keeps a subclass's state, and forgets what was cached."""
        other = copy.copy(self)
        for name in _cached_properties(self.__class__):
            vars(other).pop(name, None)
        return other


@cache
def _cached_properties(kind: type) -> tuple[str, ...]:
    members = (item for base in kind.__mro__ for item in vars(base).items())
    return tuple(name for name, member in members if isinstance(member, cached_property))


def checked_kinds(owner: str, kinds: Any) -> tuple[type[Object], ...]:
    """The `kinds` that an estimator or perturbation declares, as a tuple of classes."""
    many = tuple(kinds) if isinstance(kinds, list | tuple) else (kinds,)
    if not many or not all(isinstance(kind, type) and issubclass(kind, Object) for kind in many):
        raise OptionError(
            f"{owner}.kinds is {kinds!r}. List classes, as in (aid.Graph, aid.String)."
        )
    return many


def check_dense(shape: tuple[int, ...], remedy: str) -> None:
    """Refuse to expand a sparse object past the limit, before any memory is taken."""
    if math.prod(shape) > DENSE_LIMIT:
        raise LimitError(
            f"A dense array of {' x '.join(f'{side:,}' for side in shape)} cells is past "
            f"the limit of {DENSE_LIMIT:,} cells. {remedy}"
        )
