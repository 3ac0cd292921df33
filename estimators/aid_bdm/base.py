"""What all block estimators share: each says how to lay an object out, and gets the rest."""

import math
from abc import abstractmethod
from typing import Any

from aid_bdm.bounds import bdm_bounds, entropy_bounds
from aid_bdm.counting import count_blocks
from aid_bdm.layout import Layout
from aid_bdm.pooling import ShapeValuer, count_stack
from aid_bdm.tracker import BlockTracker
from aid_ctm import block_dimensions, plane_count
from aidcore import Estimator, Object, Stack
from aidcore.extend import Array, Floats, check_count

FEW_BLOCKS = 4096
"""An object of more blocks is counted sooner by a counter of its own than in a pool."""
FEW_CELLS = 2**16
"""Nor is a larger one pooled, however far apart its blocks lie: it may be sparse."""
REMEMBERED_SHAPES = 64


class BlockEstimator(Estimator):
    """An estimator whose value depends only on how often each block occurs."""

    _valuers: dict[tuple[Any, ...], ShapeValuer | None]

    def __init__(self, block: int | None) -> None:
        self.block = None if block is None else check_count("block", block, least=1)

    def __setattr__(self, name: str, value: Any) -> None:
        # What was prepared under the old options no longer holds.
        super().__setattr__(name, value)
        super().__setattr__("_valuers", {})

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_valuers"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _valuers={})

    @abstractmethod
    def _layout(self, obj: Object) -> Layout:
        """How to count an object that has cells."""

    def complexity(self, obj: Object) -> float:
        if valuer := self._valuer(obj):
            return valuer.one(obj.cells())
        return 0.0 if 0 in obj.shape else self._count(obj, self._layout(obj)).complexity

    def batch_complexities(self, like: Object, cells: Array) -> Floats | None:
        valuer = self._valuer(like) if len(cells) and cells.shape[1:] == like.shape else None
        return valuer.each(cells) if valuer else None

    def window_complexities(self, obj: Object, window: int, step: int) -> Floats | None:
        cells = obj.cells()
        if isinstance(obj, Stack) or not cells.size or window > len(cells):
            return None
        first = obj.with_cells(cells[:window])
        layout = self._layout(first)
        if layout.blocks > FEW_BLOCKS and 2 * step >= window:
            return None  # large windows that hardly overlap have little to share
        return ShapeValuer(first, layout).moving(cells, min(step, len(cells)))

    def tracker(self, obj: Object) -> BlockTracker | None:
        return None if 0 in obj.shape else self._count(obj, self._layout(obj))

    def bounds(self, obj: Object) -> tuple[float, float]:
        if 0 in obj.shape:
            return 0.0, 0.0
        layout = self._layout(obj)
        if layout.table is None:
            symbols = min(layout.symbols, len(obj.alphabet))
            lowest, highest = entropy_bounds(symbols, block_dimensions(obj), layout.census)
        else:
            lowest, highest = bdm_bounds(layout.table, layout.census)
        factor = layout.scale * plane_count(obj, layout.symbols)
        return factor * lowest, factor * highest

    def _valuer(self, obj: Object) -> ShapeValuer | None:
        """What values the objects like this one, if they are small."""
        key = (type(obj), obj.shape, len(obj.alphabet))
        try:
            return self._valuers[key]
        except KeyError:
            if len(self._valuers) >= REMEMBERED_SHAPES:
                self._valuers.clear()
        valuer = None
        if 0 < math.prod(obj.shape) <= FEW_CELLS and not isinstance(obj, Stack):
            layout = self._layout(obj)
            valuer = ShapeValuer(obj, layout) if layout.blocks <= FEW_BLOCKS else None
        self._valuers[key] = valuer
        return valuer

    def _count(self, obj: Object, layout: Layout) -> BlockTracker:
        partition = layout.partitions[0]
        # Only the pooled counter takes blocks of several lengths that overlap.
        if isinstance(obj, Stack) or partition.short:
            counters = count_stack(obj, layout)
        else:
            counters = count_blocks(
                obj, partition, layout.symbols, layout.table, layout.concentrations
            )
        return BlockTracker(obj, counters, partition.side, layout.scale)
