"""One array under one partition, and the aidcore estimators that value it."""

import math
from collections.abc import Iterator
from functools import cached_property, lru_cache

import numpy as np

import aidcore as aid
from aid_bdm import counted_costs
from aid_ctm import CtmTable, longest_side
from aid_pybdm import _blocks
from aid_pybdm._absent import not_offered
from aid_pybdm._costs import (
    block_costs,
    block_estimator,
    check_side,
    imputed_costs,
    warn_if_missing,
)
from aid_pybdm.partitions import Partition, PartitionCorrelated, PartitionRecursive
from aidcore.extend import Array, Integers, as_object

_FIRST_CELLS = 4096


class Dataset:
    """The kernels count every square of a remainder, so those that are dropped get subtracted."""

    def __init__(self, array: Array, partition: Partition, table: CtmTable) -> None:
        partition._check_axes(array)
        self.partition, self.table, self.side = partition, table, int(partition.shape[0])
        self.obj = as_object(array, borrow=True)
        if len(self.obj.alphabet) > table.symbols:
            raise ValueError(
                f"X has {len(self.obj.alphabet)} different symbols, but nsymbols is "
                f"{table.symbols}. Raise nsymbols, or use aidcore.complexity(X), which takes any."
            )
        self._recursive = isinstance(partition, PartitionRecursive)
        self._step = int(partition._step)
        shortest = partition.min_length if isinstance(partition, PartitionRecursive) else None
        self.kept, self.dropped = _lattices(array.shape, self.side, self._step, shortest)
        self.blocks = sum(lattice.blocks for lattice in self.kept)

    def estimator(self, metric: str) -> aid.Estimator:
        """The estimator of ``"bdm"``, or of ``"ent"`` times the number of blocks."""
        if metric == "bdm":
            check_side(self.table, self.side)
        elif not self._fits_kernels:
            not_offered(
                f"experiments on the entropy of blocks of side {self.side}",
                "aidcore.spectrum(X, 'flip', estimator), with a function of your own as estimator",
            )
        boundary = "recursive" if self._recursive else "ignore"
        table = self.table if metric == "bdm" else None
        return block_estimator(table, self.side, self._step, boundary)

    @property
    def _fits_kernels(self) -> bool:
        return self.side <= longest_side(self.table.dimensions, self.table.symbols)

    def counts(self, *, dropped: bool = False) -> Iterator[tuple[Array, Integers]]:
        """For each side: the distinct blocks that are kept, or dropped, and the count of each."""
        lattices = self.dropped if dropped else self.kept
        return _blocks.distinct_blocks(self.obj.cells(), len(self.obj.alphabet), lattices)

    @cached_property
    def dropped_cells(self) -> Array:
        """A mask of the cells that the kernels count and the partition does not."""
        mask = np.zeros(self.obj.shape, dtype=bool)
        for lattice in self.dropped:
            lattice.view(mask, writeable=True)[...] = True
        return mask

    def bdm(self, *, warn: bool) -> float:
        """The BDM. Only a tracker can tell whether the table lacks one of the blocks."""
        estimator = self.estimator("bdm")
        if not self.blocks:
            return 0.0
        if warn and not self._warn_of_first_blocks() and (tracker := estimator.tracker(self.obj)):
            self.warn_of_missing_blocks(tracker)
            bits = tracker.complexity
        else:
            bits = estimator.complexity(self.obj)
        for blocks, counts in self.counts(dropped=True):
            bits -= float(block_costs(self.table, blocks).sum() + np.log2(counts).sum())
        return bits

    def _warn_of_first_blocks(self) -> bool:
        """Whether a missing block shows early in a long string, which spares the slower tracker."""
        cells = self.obj.cells()
        if cells.ndim > 1 or len(cells) < 16 * _FIRST_CELLS:
            return False
        first = _blocks.whole_blocks((_FIRST_CELLS,), self.side, self._step)[0]
        costs = block_costs(self.table, first.view(cells[:_FIRST_CELLS]))
        return warn_if_missing(self.table, self.side, costs)

    def warn_of_missing_blocks(self, tracker: aid.Tracker) -> None:
        warn_if_missing(self.table, self.side, counted_costs(tracker))
        for rest in self.kept:
            if rest.side < self.side and rest.side in imputed_costs(self.table):
                costs = block_costs(self.table, rest.view(self.obj.cells()))
                warn_if_missing(self.table, rest.side, costs)

    def bdm_bounds(self) -> tuple[float, float]:
        """As in pybdm, a string's remainder counts here even where it is dropped."""
        self._check_normalizable("bdm")
        if self.dropped and len(self.obj.shape) > 1:
            not_offered(
                "normalised BDM of a matrix whose remainder is partly dropped",
                "min_length=1, or aidcore.complexity(X, normalized=True)",
            )
        return self.estimator("bdm").bounds(self.obj)

    def entropy(self) -> float:
        """The entropy of the blocks, in bits per block."""
        if not self.blocks:
            return 0.0
        if not self._fits_kernels:
            return entropy(np.concatenate([counts for _, counts in self.counts()]))
        bits = self.estimator("ent").complexity(self.obj)
        if self.dropped:
            # For N blocks the kernels give N log2 N less the sum of n log2 n over the counts.
            dropped = np.concatenate([counts for _, counts in self.counts(dropped=True)])
            total = self.blocks + int(dropped.sum())
            bits += float(dropped @ np.log2(dropped))
            bits += self.blocks * math.log2(self.blocks) - total * math.log2(total)
        return max(bits / self.blocks, 0.0)

    def entropy_bounds(self) -> tuple[float, float]:
        """The two figures between which pybdm places the entropy.

        They are true bounds only if all blocks have one shape. The lower one gives each shape of
        piece an equal share. The upper one makes the pieces of a shape as varied as they can be,
        but takes the k-th kind of every shape for one and the same block.
        """
        self._check_normalizable("block-entropy")
        kinds = [
            min(math.prod(map(len, starts)), self.table.symbols ** math.prod(piece))
            for piece, starts in _blocks.pieces(self.obj.shape, self.side).items()
            if self._recursive or piece == self.partition.shape
        ]
        if len(kinds) == 1:
            return 0.0, math.log2(kinds[0])
        return math.log2(len(kinds)), entropy(np.sum(np.arange(max(kinds)) < np.c_[kinds], axis=0))

    def _check_normalizable(self, estimator: str) -> None:
        if isinstance(self.partition, PartitionCorrelated):
            not_offered(
                "normalised values under PartitionCorrelated",
                f"aidcore.complexity(X, '{estimator}:block={self.side},shift={self._step}', "
                "normalized=True)",
            )
        if not self.blocks and not self.dropped:
            raise ZeroDivisionError(
                f"X holds no block of shape {self.partition.shape}, so there is no range to "
                "normalise by. Use a smaller shape."
            )


@lru_cache(maxsize=256)
def _lattices(
    shape: _blocks.Shape, side: int, step: int, min_length: int | None
) -> tuple[list[_blocks.Lattice], list[_blocks.Lattice]]:
    """The blocks that are kept, and those of a recursive partition that are too small."""
    if min_length is None:
        return _blocks.whole_blocks(shape, side, step), []
    lattices, shortest = _blocks.recursive_blocks(shape, side), min(min_length, side)
    return (
        [lattice for lattice in lattices if lattice.side >= shortest],
        [lattice for lattice in lattices if lattice.side < shortest],
    )


def entropy(counts: Array) -> float:
    shares = counts / counts.sum()
    return float(shares @ np.log2(1 / shares))
