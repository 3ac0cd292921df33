"""The class `PerturbationExperiment`."""

import random
from typing import Any

import numpy as np

import aidcore as aid
from aid_pybdm.bdm import BDM
from aidcore.extend import Array, Edits, Floats, Integers

__all__ = ["PerturbationExperiment"]

_BATCH = 2**16
"""How many cells are perturbed in one call of the kernels, which keeps the edits in the cache."""


class PerturbationExperiment:
    """How BDM or block entropy changes when single cells do.

    A change is the value after less the value before, which is the negative of aidcore's
    information value. Under every partition it equals what recomputing both would give.

    Parameters
    ----------
    bdm : BDM
        The table and the partition.
    X : array_like, optional
        The array, which `set_data` can also give later.
    metric : {"bdm", "ent"}, optional
        The method of `bdm` whose change is measured.

    Attributes
    ----------
    bdm, metric
        The arguments.
    X : numpy.ndarray or None
        The array itself, not a copy. Changes that are kept are written to it. After changing it
        yourself, call `set_data` again.

    Examples
    --------
    >>> experiment = PerturbationExperiment(BDM(1, shape=(3,)), np.array([0, 0, 0, 1]))
    >>> experiment.run().round(3).tolist()
    [0.05, 0.109, 0.05, 0.0]
    """

    def __init__(self, bdm: BDM, X: Any = None, metric: str = "bdm") -> None:
        if metric not in ("bdm", "ent"):
            raise AttributeError(
                f"metric must be 'bdm' or 'ent', not {metric!r}. For other estimators, use "
                "aidcore.spectrum(X, 'flip', estimator)."
            )
        if not isinstance(bdm, BDM):
            raise TypeError(
                f"bdm must be an aid_pybdm.BDM, not one of {type(bdm).__module__}. "
                "Import BDM from aid_pybdm too."
            )
        self.bdm, self.metric = bdm, metric
        self.X: Array | None = None
        if X is not None:
            self.set_data(X)

    @property
    def size(self) -> int:
        """The number of cells of `X`."""
        return self._array.size

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of `X`."""
        return self._array.shape

    @property
    def ndim(self) -> int:
        """The number of axes of `X`."""
        return self._array.ndim

    def set_data(self, X: Any) -> None:
        """Start afresh on an array.

        Parameters
        ----------
        X : array_like
            Whole numbers from 0 to ``bdm.nsymbols - 1``.
        """
        array = np.asarray(X)
        dataset = self.bdm._dataset(array, check_data=False)
        self.bdm._check_symbols(dataset)
        estimator = dataset.estimator(self.metric)
        cells = np.array(array, dtype=np.uint8, order="C")
        # A cell may be given a symbol that does not occur yet, so the alphabet must be whole.
        alphabet = range(self.bdm.nsymbols)
        blank = aid.String([0], alphabet=alphabet) if array.ndim == 1 else aid.Matrix([[0]])
        self._tracker = estimator.tracker(blank.with_cells(cells)) if dataset.blocks else None
        self.X, self._cells, self._dataset = array, cells.ravel(), dataset
        if self._tracker and self.metric == "bdm" and self.bdm._warns:
            dataset.warn_of_missing_blocks(self._tracker)

    def perturb(self, idx: Any, value: int = -1, keep_changes: bool = False) -> float:
        """Change one cell.

        Parameters
        ----------
        idx : tuple of int
            The cell's index along each axis.
        value : int, optional
            Its new symbol. A negative one stands for any other than it has, drawn with the
            module `random` where there is a choice.
        keep_changes : bool, optional
            Leave the cell changed, in `X` too.

        Returns
        -------
        float
            The change in the metric.
        """
        if not np.iterable(idx):
            raise TypeError(f"idx must have one index per axis. Use a tuple, as in ({idx},).")
        return float(self.run(np.array([tuple(idx)]), [value], keep_changes)[0])

    def run(self, idx: Any = None, values: Any = None, keep_changes: bool = False) -> Floats:
        """Change many cells, one after another.

        Parameters
        ----------
        idx : array_like, optional
            A row of indices for each cell, or for a string just its positions. By default every
            cell, row by row.
        values : array_like, optional
            A new symbol for each cell, as in `perturb`. By default all are -1.
        keep_changes : bool, optional
            Make each change on top of those before it, and leave them all in `X`.

        Returns
        -------
        numpy.ndarray
            One change in the metric per cell, in one dimension.
        """
        places = None if idx is None else self._places(np.asarray(idx))
        changes = np.zeros(self.size if places is None else len(places))
        wanted = self._wanted(values, len(changes))
        if keep_changes and not self._array.flags.writeable:
            raise ValueError("X is read-only, so it cannot keep changes. Pass a copy of it.")
        for start in range(0, len(changes), _BATCH):
            stop = min(start + _BATCH, len(changes))
            batch = np.arange(start, stop) if places is None else places[start:stop]
            symbols = self._new_symbols(batch, wanted[start:stop], keep_changes)
            changes[start:stop] = self._changes(batch, symbols, keep_changes)
        return changes

    @property
    def _array(self) -> Array:
        if self.X is None:
            raise AttributeError("The experiment has no array yet. Call set_data(X) first.")
        return self.X

    def _places(self, idx: Array) -> Integers:
        """The flat position of each cell, where a negative index counts from the end."""
        if not idx.size:
            return np.zeros(0, dtype=np.int64)
        if idx.dtype.kind not in "iu":
            raise IndexError(
                f"idx must hold integers, not {idx.dtype}. For a mask, use np.argwhere."
            )
        rows = idx[:, None] if idx.ndim == 1 else idx
        if rows.shape[1:] != (self.ndim,):
            raise ValueError(
                f"idx has shape {idx.shape}, but X has {self.ndim} axes. Give each cell a row of "
                f"{self.ndim} indices."
            )
        for along, length in zip(rows.T, self.shape, strict=True):
            for index in (int(along.min()), int(along.max())):
                if not -length <= index < length:
                    raise IndexError(f"The index {index} lies outside X, of shape {self.shape}.")
        return np.asarray(np.ravel_multi_index(tuple(rows.T.astype(np.int64)), self.shape, "wrap"))

    def _wanted(self, values: Any, count: int) -> Integers:
        if values is None:
            return np.broadcast_to(np.int64(-1), count)
        given = np.asarray(values)
        if given.dtype.kind not in "biuf":
            raise TypeError(
                "A value must be a symbol, or -1 for any other. For changes of another kind, use "
                "aidcore.spectrum with a subclass of aidcore.Perturbation."
            )
        if given.shape not in ((count,), (count, 1)):
            raise ValueError(f"values has shape {given.shape}. Give one for each of {count} cells.")
        given = np.where(given < 0, -1.0, given).ravel()
        if not np.isin(given, range(-1, self.bdm.nsymbols)).all():
            raise ValueError(f"A value must be 0 to {self.bdm.nsymbols - 1}, or -1 for any other.")
        return given.astype(np.int64)

    def _new_symbols(self, places: Integers, wanted: Integers, keep_changes: bool) -> Array:
        """The symbol that each cell gets, with another one drawn wherever `wanted` is -1."""
        free = wanted < 0
        ranks = np.zeros(len(places), dtype=np.uint8)
        if self.bdm.nsymbols > 2:
            ranks[free] = _choices(self.bdm.nsymbols - 1, int(free.sum()))
        # The rank counts among the other symbols, so from the present one up it is one short.
        symbols = np.where(free, ranks + (ranks >= self._cells[places]), wanted)
        if keep_changes and not (places[1:] > places[:-1]).all():
            # A cell that comes up again starts from the symbol that it got the time before.
            order = np.argsort(places, kind="stable")
            again = np.flatnonzero((np.diff(places[order]) == 0) & free[order[1:]])
            for before, now in zip(order[again].tolist(), order[again + 1].tolist(), strict=True):
                symbols[now] = ranks[now] + (ranks[now] >= symbols[before])
        return symbols

    def _changes(self, places: Integers, symbols: Array, keep_changes: bool) -> Floats:
        rows = places // self.shape[-1]
        edits = Edits(rows, places - rows * self.shape[-1], symbols)
        if self._tracker is None:
            changes = np.zeros(len(places))
        elif keep_changes:
            before = self._tracker.complexity
            changes = np.diff(self._tracker.apply(edits), prepend=before)
        else:
            changes = self._tracker.probe(edits) - self._tracker.complexity
        if keep_changes:
            self._cells[places] = symbols
            self._array.flat[places] = symbols
        if self._dataset.dropped:
            changes[self._dataset.dropped_cells.ravel()[places]] = 0
        return changes / max(self._dataset.blocks, 1) if self.metric == "ent" else changes

    def __reduce__(self) -> tuple[Any, ...]:
        # A tracker cannot be pickled, and X holds all that it knows.
        return type(self), (self.bdm, self.X, self.metric)

    def __repr__(self) -> str:
        return f"<PerturbationExperiment(metric={self.metric}) with {repr(self.bdm)[1:]}"


def _choices(options: int, count: int) -> Array:
    """What `count` calls of ``random.choice(range(options))`` give, without a Python loop.

    pybdm draws that way, so a program that calls `random.seed` keeps its results. Each call takes
    the top bits of a 32-bit word, and another word as long as they make too large a number.
    """
    drawn = [np.zeros(0, dtype=np.uint32)]
    while count:
        words = np.frombuffer(random.randbytes(4 * count), dtype="<u4")
        numbers = words >> (32 - options.bit_length())
        drawn.append(numbers[numbers < options])
        count -= len(drawn[-1])
    return np.concatenate(drawn)
