"""The estimators that count blocks: BDM, its code and their entropy, tiled or sliding."""

import math
from abc import abstractmethod
from dataclasses import dataclass, replace

import numpy as np

from aid_bdm.bounds import bdm_bounds, entropy_bounds
from aid_bdm.counting import Concentrations, count_blocks
from aid_bdm.partition import BOUNDARIES, Partition
from aid_bdm.priors import CONCENTRATIONS, PRIORS, prior_table
from aid_bdm.tracker import BlockTracker
from aid_ctm import CtmTable, load_table
from aid_ctm.catalog import TableLike, plane_count, table_alphabet, table_for
from aid_ctm.table import longest_side
from aidcore import Estimator, Graph, Object, OptionError, UnsupportedError
from aidcore.extend import check_choice, check_count

DEFAULT_SIDES = {1: 12, 2: 4}


@dataclass(frozen=True)
class _Layout:
    """How one object is counted."""

    partition: Partition
    symbols: int
    table: CtmTable | None
    scale: float = 1.0
    concentrations: Concentrations = None


class _BlockEstimator(Estimator):
    def __init__(self, block: int | None) -> None:
        self.block = None if block is None else check_count("block", block, least=1)

    @abstractmethod
    def _layout(self, obj: Object) -> _Layout: ...

    def complexity(self, obj: Object) -> float:
        return 0.0 if 0 in obj.shape else self._count(obj, self._layout(obj)).complexity

    def tracker(self, obj: Object) -> BlockTracker | None:
        return None if 0 in obj.shape else self._count(obj, self._layout(obj))

    def _count(self, obj: Object, layout: _Layout) -> BlockTracker:
        counters = count_blocks(
            obj, layout.partition, layout.symbols, layout.table, layout.concentrations
        )
        return BlockTracker(obj, counters, layout.partition.side, layout.scale)

    def bounds(self, obj: Object) -> tuple[float, float]:
        if 0 in obj.shape:
            return 0.0, 0.0
        layout = self._layout(obj)
        if layout.table is None:
            symbols = min(layout.symbols, len(obj.alphabet))
            lowest, highest = entropy_bounds(symbols, len(obj.shape), layout.partition.census)
        else:
            lowest, highest = bdm_bounds(layout.table, layout.partition.census)
        factor = layout.scale * plane_count(obj, layout.symbols)
        return factor * lowest, factor * highest

    def _side(self, obj: Object, symbols: int, table: CtmTable | None) -> int:
        dimensions = len(obj.shape)
        side = self.block or (table.block if table else DEFAULT_SIDES[dimensions])
        longest = max(table.values) if table else longest_side(dimensions, symbols)
        if side > longest:
            raise UnsupportedError(
                f"block={side} is too large for a {type(obj).__name__}. Use at most {longest}."
            )
        return side

    def _windows(self, obj: Object, table: CtmTable) -> _Layout:
        side = min(self._side(obj, table.symbols, table), *obj.shape)
        boundary = "periodic" if isinstance(obj, Graph) else "ignore"
        partition = Partition.of(obj.shape, side, 1, boundary)
        scale = math.prod(obj.shape) / (partition.census[side] * side ** len(obj.shape))
        return _Layout(partition, table.symbols, table, scale)


class _Tiling(_BlockEstimator):
    """Blocks at fixed steps, with a rule for the remainder."""

    def __init__(self, block: int | None, shift: int | None, boundary: str | None) -> None:
        super().__init__(block)
        self.shift = None if shift is None else check_count("shift", shift, least=1)
        self.boundary = None if boundary is None else check_choice("boundary", boundary, BOUNDARIES)

    def _tiles(self, obj: Object, symbols: int, table: CtmTable | None) -> _Layout:
        side = self._side(obj, symbols, table)
        shift = self.shift or side
        boundary = self.boundary or ("ignore" if self.shift else "recursive")
        if boundary == "recursive" and shift > side:
            raise OptionError(
                f"shift={shift} skips cells between blocks of {side}, which boundary=recursive "
                f"never does. Use a shift of at most {side}, or boundary=ignore."
            )
        return _Layout(Partition.of(obj.shape, side, shift, boundary), symbols, table)


class _Tabled(_BlockEstimator):
    """An estimator that looks blocks up in a CTM table."""

    def _use(self, table: TableLike | None) -> None:
        self.table = table
        self._own = None if table is None else load_table(table)
        self.invariances = ("complement",) if table is None else ()


class _Decomposition(_Tabled):
    """The sum over distinct blocks of CTM(block) + log2(count)."""

    def conditional(self, obj: Object, given: Object) -> float:
        """A block that `given` lacks costs in full; a shared one only a count that differs."""
        if 0 in obj.shape or 0 in given.shape:
            return self.complexity(obj)
        layout = self._layout(obj)
        ours, theirs = self._count(obj, layout), self._count(given, self._layout(given))
        bits = 0.0
        for counter, other in zip(ours.counters, theirs.counters, strict=True):
            counts, other_counts = counter.counts(), other.counts()
            here, there = counts > 0, other_counts > 0
            terms = counter.slot_costs()[here] + np.log2(counts[here])
            _, shared, at = np.intersect1d(
                counter.keys()[here], other.keys()[there], assume_unique=True, return_indices=True
            )
            copies = counts[here][shared]
            terms[shared] = np.where(copies == other_counts[there][at], 0, np.log2(copies))
            bits += math.fsum(terms)
        return layout.scale * bits


class Bdm(_Tiling, _Decomposition):
    """The Block Decomposition Method on blocks that tile the object.

    `block` is their side: 12 for strings and 4 for matrices. `boundary` treats the remainder:
    "recursive" cuts it into smaller blocks, "ignore" drops it and "periodic" wraps around.
    `shift` makes blocks overlap, and changes the default boundary from "recursive" to "ignore".
    `table` is a CTM table of your own.
    """

    name = "bdm"

    def __init__(
        self,
        *,
        block: int | None = None,
        shift: int | None = None,
        boundary: str | None = None,
        table: TableLike | None = None,
    ) -> None:
        super().__init__(block, shift, boundary)
        self._use(table)

    def _layout(self, obj: Object) -> _Layout:
        table = table_for(obj, self._own)
        return self._tiles(obj, table.symbols, table)


class SlidingBdm(_Decomposition):
    """BDM on the windows at every position, scaled to the object's size.

    On a graph the windows wrap around both axes. They shrink to the object's shortest side.
    """

    name = "bdm-sliding"

    def __init__(self, *, block: int | None = None, table: TableLike | None = None) -> None:
        super().__init__(block)
        self._use(table)

    def _layout(self, obj: Object) -> _Layout:
        return self._windows(obj, table_for(obj, self._own))


class _Code(_Tabled):
    """The bits that it takes to send the blocks in turn, learning their frequencies on the way."""

    def __init__(
        self, *, block: int | None = None, prior: str = "ctm", table: TableLike | None = None
    ) -> None:
        super().__init__(block)
        self.prior = check_choice("prior", prior, PRIORS)
        self._use(table)

    def _priors(self, obj: Object) -> CtmTable:
        return prior_table(table_for(obj, self._own), self.prior)

    def bounds(self, obj: Object) -> tuple[float, float]:
        """A constant object, and the cells written out."""
        if isinstance(obj, Graph):
            planes = plane_count(obj, 2)
            return planes * self.complexity(Graph.from_edges(obj.size, [], [])), obj.bits
        return self.complexity(obj.with_cells(np.zeros_like(obj.cells()))), obj.bits


class BdmCode(_Code):
    """The length of a true code for the tiles of `bdm`, which does not saturate.

    `block` is their side. `prior` says which blocks are expected at first: "ctm" those of low CTM,
    and "flat" all alike. `table` is a CTM table of your own.
    """

    name = "bdm-code"

    def _layout(self, obj: Object) -> _Layout:
        table = self._priors(obj)
        side = self._side(obj, table.symbols, table)
        partition = Partition.of(obj.shape, side, side, "recursive")
        return _Layout(partition, table.symbols, table, concentrations=CONCENTRATIONS)


class SlidingBdmCode(_Code):
    """The code of `bdm-code` on the windows at every position, scaled as `bdm-sliding` is."""

    name = "bdm-code-sliding"

    def _layout(self, obj: Object) -> _Layout:
        return replace(self._windows(obj, self._priors(obj)), concentrations=CONCENTRATIONS)


class BlockEntropy(_Tiling):
    """Shannon entropy of the blocks that `bdm` counts, times their number."""

    name = "block-entropy"
    invariances = ("complement",)

    def __init__(
        self, *, block: int | None = None, shift: int | None = None, boundary: str | None = None
    ) -> None:
        super().__init__(block, shift, boundary)

    def _layout(self, obj: Object) -> _Layout:
        return self._tiles(obj, table_alphabet(obj), None)
