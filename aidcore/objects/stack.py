"""Several strings or matrices as one object."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any, Self

import numpy as np

from aidcore.errors import InputError, UnsupportedError
from aidcore.objects.array_input import as_array, is_groupby, is_instance, is_sparse
from aidcore.objects.base import Alphabet, Object
from aidcore.objects.dense import Dense, Grid, Matrix, String
from aidcore.objects.graph import Graph
from aidcore.objects.positions import check_axis, checked_positions
from aidcore.objects.symbols import checked_cells, encode, given_alphabet, recode
from aidcore.support.arrays import Array, Integers, frozen, offsets_of
from aidcore.support.text import counted


class Stack(Object):
    """Several strings, or several matrices, as one object on one alphabet.

    The block estimators cut each member by itself and pool the counts, so a block that several
    members share is paid for once. Entropy pools the symbols. Other estimators see `cells`: the
    members end to end, each row by row, in one dimension. So `shape` is their total number, and
    `Edits` address a stack as they do a String, with `locate` to tell the members apart.

    Parameters
    ----------
    members : iterable or numpy.ndarray
        Strings or matrices, which may differ in size; a graph joins as its adjacency matrix. An
        array is cut along `axis`: two dimensions give strings, and three give matrices. With more,
        the last two of the other axes make the matrices, and the rest count them too.
    axis : int, optional
        The axis of an array that counts the members.
    alphabet : iterable, optional
        The symbols that may occur. By default they are those of all the members.

    Examples
    --------
    >>> stack = Stack(["GATTACA", "TAG"])
    >>> stack
    <Stack of 2 strings, 4 symbols>
    >>> stack.members[1].alphabet
    ('A', 'C', 'G', 'T')
    >>> Stack(np.zeros((8, 8, 3)), axis=2).members[0]
    <Matrix of 8 x 8, 2 symbols>
    """

    def __init__(self, members: Any, axis: int = 0, alphabet: Iterable[Any] | None = None) -> None:
        if isinstance(members, Stack):
            members = members.members
        is_refused = isinstance(members, str | bytes | Mapping | Object) or is_groupby(members)
        if is_refused or not isinstance(members, Iterable):
            raise InputError(
                f"A Stack takes a list or an array of members, not a {type(members).__name__}. "
                "Put them in a list."
            )
        if axis != 0 or getattr(members, "ndim", 1) > 1:
            found = _layers(members, axis)
        else:
            found = [_member(item, number) for number, item in enumerate(members)]
        _check_alike(found)
        self._alphabet = shared_alphabet(found) if alphabet is None else given_alphabet(alphabet)
        # These keep the members' shapes, classes and labels. Their cells are not used again.
        self._templates = tuple(found)
        self._offsets = frozen(offsets_of(np.array([math.prod(each.shape) for each in found])))
        parts = [_recoded(each, number, self._alphabet) for number, each in enumerate(found)]
        self._cells = frozen(np.concatenate(parts))

    @cached_property
    def members(self) -> tuple[Dense, ...]:
        """The strings or matrices, each on the alphabet of the whole stack."""
        spans = pairwise(self._offsets.tolist())
        return tuple(
            template._holding(self._cells[start:stop].reshape(template.shape), self._alphabet)
            for template, (start, stop) in zip(self._templates, spans, strict=True)
        )

    @property
    def dimensions(self) -> int:
        """The dimensions of each member: 1 for strings and 2 for matrices."""
        return len(self._templates[0].shape)

    @property
    def shape(self) -> tuple[int, ...]:
        """The number of cells in all the members, as a tuple of one."""
        return tuple(self._cells.shape)

    @property
    def alphabet(self) -> Alphabet:
        return self._alphabet

    @property
    def size(self) -> int:
        """The size of the largest member."""
        return max(template.size for template in self._templates)

    def locate(self, positions: Any) -> tuple[Integers, Integers, Integers]:
        """Find cells in the members.

        Parameters
        ----------
        positions : array_like
            Positions in `cells`, such as the columns of `Edits`.

        Returns
        -------
        members, rows, columns : numpy.ndarray
            Each cell's member, and its row and column there. A string is row 0.

        Examples
        --------
        >>> [part.tolist() for part in Stack([np.eye(2), np.eye(3)]).locate([1, 9])]
        [[0, 1], [0, 1], [1, 2]]
        """
        places = checked_positions(positions, len(self._cells))
        members = np.searchsorted(self._offsets, places, side="right") - 1
        rows, columns = np.divmod(places - self._offsets[members], self._widths[members])
        return members, rows, columns

    @cached_property
    def _widths(self) -> Integers:
        return np.array([template.shape[-1] for template in self._templates], dtype=np.int64)

    def cells(self) -> Array:
        return frozen(self._cells)

    def with_cells(self, cells: Array) -> Self:
        other = self._copy()
        other._cells = checked_cells(cells, 1, len(self._alphabet))
        if other.shape != self.shape:
            raise UnsupportedError(
                f"The members of this Stack have {len(self._cells):,} cells, not "
                f"{len(other._cells):,}. To change their sizes, make a new Stack."
            )
        return other

    def to_numpy(self) -> Array:
        """Convert the members to one array.

        Returns
        -------
        numpy.ndarray
            Their own `to_numpy`, along a new first axis. If they differ in shape they come end to
            end instead, as in `cells`.
        """
        arrays = [member.to_numpy() for member in self.members]
        if len({array.shape for array in arrays}) == 1:
            return np.stack(arrays)
        return np.concatenate([array.ravel() for array in arrays])

    def __len__(self) -> int:
        return len(self._templates)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Stack) and self.members == other.members

    def __hash__(self) -> int:
        return hash(self.members)

    def __repr__(self) -> str:
        matrices = "1 matrix" if len(self) == 1 else f"{len(self):,} matrices"
        members = counted(len(self), "string") if self.dimensions == 1 else matrices
        return f"<{type(self).__name__} of {members}, {counted(len(self._alphabet), 'symbol')}>"


def are_matrices(x: Any) -> bool:
    """Whether unwrapped input is several matrices: a 3D array, or a list of 2D things."""
    if not isinstance(x, list | tuple):
        return getattr(x, "ndim", 0) == 3
    first = x[0] if x else None
    if isinstance(first, list | tuple):
        return len(first) > 0 and isinstance(first[0], list | tuple | np.ndarray)
    return isinstance(first, Grid) or getattr(first, "ndim", 0) == 2


def shared_alphabet(objects: Sequence[Object]) -> Alphabet:
    """The alphabet that they all have, or else the sorted symbols of them all."""
    if len({obj.alphabet for obj in objects}) == 1:
        return objects[0].alphabet
    symbols: set[int | str] = set()
    for obj in objects:
        # An object of ones alone has 0 or -1 in its alphabet only because those come in pairs.
        is_pair = obj.alphabet in ((0, 1), (-1, 1))
        codes = np.unique(obj.cells()).tolist() if is_pair else range(len(obj.alphabet))
        symbols.update(obj.alphabet[code] for code in codes)
    are_texts = any(isinstance(symbol, str) for symbol in symbols)
    return encode(np.array([str(symbol) if are_texts else symbol for symbol in symbols]))[1]


def _layers(x: Any, axis: int) -> list[Dense]:
    """The members of an array, which is encoded once for them all."""
    array = as_array(x)
    if array.ndim < 2:
        raise InputError("Only an array of two or more dimensions has an axis to choose. Omit it.")
    axis = check_axis(axis, array.ndim)
    if array.ndim == 2:
        table = Matrix(x)
        cells, alphabet = np.moveaxis(table.cells(), axis, 0), table.alphabet
        blank = np.zeros(cells.shape[1], dtype=np.uint8)
        template: Dense = String(blank, labels=table._labels[1 - axis])
    else:
        cells, alphabet = encode(array)
        cells = np.moveaxis(cells, axis, 0)
        cells = cells.reshape(math.prod(cells.shape[:-2]), *cells.shape[-2:])
        template = Matrix(np.zeros(cells.shape[1:], dtype=np.uint8))
    return [template._holding(layer, alphabet) for layer in cells]


def _member(x: Any, number: int) -> Dense:
    if isinstance(x, Dense):
        return x
    try:
        if isinstance(x, Graph) or is_instance(x, "networkx", "Graph"):
            graph = Graph(x)
            return Matrix(graph, row_labels=graph.nodes, column_labels=graph.nodes)
        if isinstance(x, Object):
            raise InputError(f"A {type(x).__name__} is no string or matrix. Pass its parts.")
        if not is_sparse(x) and not is_instance(x, "pandas", "DataFrame", "Series"):
            x = as_array(x)
        return String(x) if x.ndim == 1 else Matrix(x)
    except InputError as error:
        raise InputError(f"Member {number} of the stack: {error}") from None


def _check_alike(members: Sequence[Dense]) -> None:
    if not members:
        raise InputError("A Stack needs a member. Pass at least one string or matrix.")
    for number, member in enumerate(members):
        if len(member.shape) != len(members[0].shape):
            raise InputError(
                f"Member 0 of the stack is a {type(members[0]).__name__}, and member {number} is "
                f"a {type(member).__name__}. Stack strings only, or matrices only."
            )


def _recoded(member: Dense, number: int, alphabet: Alphabet) -> Array:
    """The member's cells in one dimension, as positions in another alphabet."""
    cells = member.cells().ravel()
    if member.alphabet == alphabet:
        return cells
    try:
        return recode(cells, member.alphabet, alphabet)
    except InputError as error:
        raise InputError(f"Member {number} of the stack: {error}") from None
