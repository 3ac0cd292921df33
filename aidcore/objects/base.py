"""What every object has in common."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from typing import Any, ClassVar, Self, TypeAlias

from aidcore.errors import LimitError, OptionError
from aidcore.support.arrays import Array

Alphabet: TypeAlias = tuple[int | str, ...]

DENSE_LIMIT = 2**29
"""The most cells that a sparse object is expanded to: a graph of 23,170 nodes."""


class Object(ABC):
    """An immutable arrangement of symbols in one or two dimensions."""

    default_perturbation: ClassVar[str]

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
        """Every cell as its symbol's position in the alphabet, in a read-only array."""

    @abstractmethod
    def with_cells(self, cells: Array) -> Self:
        """An object of the same kind and alphabet that holds these cells instead."""

    @abstractmethod
    def to_numpy(self) -> Array:
        """A new integer array of the object."""

    @property
    def size(self) -> int:
        """The size whose logarithm bounds the neutral information values."""
        return max(self.shape)

    @property
    def bits(self) -> float:
        """The bits that it takes to write every cell out."""
        return math.prod(self.shape) * math.log2(max(len(self.alphabet), 2))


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
