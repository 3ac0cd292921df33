"""Cell edits: the language in which a perturbation speaks to a tracker."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from aidcore.errors import InputError
from aidcore.objects import Object
from aidcore.support.arrays import Array, Integers, offsets_of, ranges


class Edits:
    """Groups of writes to cells. Scalars broadcast.

    Parameters
    ----------
    rows, columns : array of int
        Where each write goes. A String is row 0.
    values : array of int
        What each writes: a position in the alphabet.
    offsets : array of int, optional
        Group k is the writes from ``offsets[k]`` up to ``offsets[k + 1]``, made in order. By
        default each write is a group.

    Examples
    --------
    >>> len(Edits([0, 1, 2], [1, 0, 2], 0, offsets=[0, 2, 3]))
    2
    """

    def __init__(self, rows: Any, columns: Any, values: Any, offsets: Any = None) -> None:
        try:
            arrays = np.broadcast_arrays(*map(_integers, (rows, columns, values)))
        except ValueError:
            raise InputError(
                "Edits needs integer rows, columns and values of one length."
            ) from None
        self.rows, self.columns, self.values = (np.ascontiguousarray(a.ravel()) for a in arrays)
        writes = len(self.rows)
        self.offsets = np.arange(writes + 1) if offsets is None else _integers(offsets).flatten()
        ends = self.offsets
        if not len(ends) or ends[0] != 0 or ends[-1] != writes or (ends[1:] < ends[:-1]).any():
            raise InputError(f"The offsets of Edits must rise from 0 to {writes}, its last write.")

    @classmethod
    def of_width(cls, width: int, rows: Any, columns: Any, values: Any) -> Edits:
        """Make groups of equally many consecutive writes.

        Parameters
        ----------
        width : int
            How many writes a group has.
        rows, columns, values : array of int
            The writes, as for `Edits`.

        Returns
        -------
        Edits
            The groups.
        """
        writes = np.broadcast(rows, columns, values).size
        return cls(rows, columns, values, np.arange(0, writes + 1, width))

    @classmethod
    def concatenate(cls, batches: Sequence[Edits]) -> Edits:
        """Join several batches.

        Parameters
        ----------
        batches : sequence of Edits
            The batches.

        Returns
        -------
        Edits
            All their groups, in order.
        """
        if not batches:
            return cls([], [], [])
        return cls(
            np.concatenate([batch.rows for batch in batches]),
            np.concatenate([batch.columns for batch in batches]),
            np.concatenate([batch.values for batch in batches]),
            offsets_of(np.concatenate([np.diff(batch.offsets) for batch in batches])),
        )

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def take(self, groups: Array) -> Edits:
        """Choose some of the groups.

        Parameters
        ----------
        groups : numpy.ndarray
            Their positions. Each row of a two-dimensional array becomes one group.

        Returns
        -------
        Edits
            Those groups, in that order.
        """
        starts = self.offsets[groups]
        lengths = self.offsets[groups + 1] - starts
        writes = ranges(starts.ravel(), lengths.ravel())
        offsets = offsets_of(lengths.sum(axis=1) if groups.ndim == 2 else lengths)
        return Edits(self.rows[writes], self.columns[writes], self.values[writes], offsets)


def _integers(values: Any) -> Integers:
    array = np.asarray(values)
    if array.size and array.dtype.kind not in "biu":
        raise InputError(f"Edits needs integers, not {array.dtype}.")
    return array.astype(np.int64, copy=False)


@dataclass(frozen=True)
class Plan:
    """How to reach every perturbed object by editing cells.

    Parameters
    ----------
    start : Object
        The object to edit. It has the shape of the perturbed objects.
    batches : iterable of Edits
        One group per element, in element order, in as many batches as suit.
    walk : bool, optional
        Whether each group continues from the one before it. Otherwise each applies to `start`, and
        a set of elements is the union of their groups.
    """

    start: Object
    batches: Iterable[Edits]
    walk: bool = False
