"""The three ways in which pybdm cuts an array into blocks."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any

import numpy as np

from aid_pybdm._blocks import squares
from aidcore.extend import Array

__all__ = ["PartitionCorrelated", "PartitionIgnore", "PartitionRecursive"]


class Partition:
    """What the three partitions share: blocks of one shape, a fixed step apart."""

    name = ""

    def __init__(self, shape: Sequence[int]) -> None:
        self.shape = tuple(shape)

    @property
    def params(self) -> list[str]:
        """The arguments, each as ``name=value``."""
        return [f"{name}={value}" for name, value in vars(self).items()]

    def decompose(self, X: Any) -> Iterator[Array]:
        """Cut an array into blocks.

        Parameters
        ----------
        X : array_like
            An array with as many axes as a block.

        Yields
        ------
        numpy.ndarray
            A view of each block, row by row.
        """
        array = np.asarray(X)
        self._check_axes(array)
        side = self.shape[0]
        for corner in product(*(range(0, length, self._step) for length in array.shape)):
            yield from self._blocks_in(array[tuple(slice(at, at + side) for at in corner)])

    @property
    def _step(self) -> int:
        return self.shape[0]

    def _blocks_in(self, piece: Array) -> Iterator[Array]:
        if piece.shape == self.shape:
            yield piece

    def _check_axes(self, array: Array) -> None:
        if len(set(self.shape)) != 1:
            raise AttributeError(f"Blocks of shape {self.shape} are not square. Use equal sides.")
        if array.ndim != len(self.shape):
            raise AttributeError(
                f"X has {array.ndim} axes, but the blocks have {len(self.shape)}. "
                f"Use BDM(ndim={array.ndim})."
            )
        if self.shape[0] < 1:
            raise ValueError(f"Blocks of shape {self.shape} are empty. Use a side of 1 or more.")

    def __repr__(self) -> str:
        return f"<{type(self).__name__}({', '.join(self.params)})>"


_Partition = Partition  # pybdm's name for it, which programs import to subclass


class PartitionIgnore(Partition):
    """Blocks side by side, without the remainder: aidcore's ``bdm:boundary=ignore``.

    Parameters
    ----------
    shape : tuple of int
        The shape of a block.

    Examples
    --------
    >>> [block.tolist() for block in PartitionIgnore((2,)).decompose([0, 1, 1, 1, 0])]
    [[0, 1], [1, 1]]
    """

    name = "ignore"


class PartitionCorrelated(PartitionIgnore):
    """Blocks that may overlap, without the remainder: aidcore's ``bdm:shift=1``.

    Parameters
    ----------
    shape : tuple of int
        The shape of a block.
    shift : int, optional
        The distance from one block to the next, at least 1.

    Examples
    --------
    >>> [block.tolist() for block in PartitionCorrelated((2,)).decompose([0, 1, 1])]
    [[0, 1], [1, 1]]
    """

    name = "correlated"

    def __init__(self, shape: Sequence[int], shift: int = 1) -> None:
        super().__init__(shape)
        if shift < 1:
            raise AttributeError(f"shift must be at least 1, not {shift}.")
        self.shift = shift

    @property
    def _step(self) -> int:
        return self.shift


class PartitionRecursive(Partition):
    """Blocks side by side, with the remainder cut into the largest squares that fit.

    With ``min_length=1`` no cell is lost, and it is aidcore's ``bdm``.

    Parameters
    ----------
    shape : tuple of int
        The shape of a whole block.
    min_length : int, optional
        Squares of the remainder with a shorter side are dropped.

    Examples
    --------
    >>> [block.tolist() for block in PartitionRecursive((3,)).decompose([0, 1, 1, 1, 0])]
    [[0, 1, 1], [1, 0]]
    """

    name = "recursive"

    def __init__(self, shape: Sequence[int], min_length: int = 2) -> None:
        super().__init__(shape)
        self.min_length = min_length

    def _blocks_in(self, piece: Array) -> Iterator[Array]:
        for corner, side in squares(piece.shape):
            if side >= min(self.min_length, self.shape[0]):
                yield piece[tuple(slice(at, at + side) for at in corner)]
