"""What all block estimators share: each lays an object out, and this chooses the kernel."""

import math
from abc import abstractmethod
from typing import Any

import numpy as np

from aid_bdm.counting._lists import stacked_bits
from aid_bdm.counting.batches import CELLS_PER_TASK, ShapeValuer
from aid_bdm.counting.whole import binary_array_bits, whole_bits
from aid_bdm.layout import Layout, Outline, Shape
from aid_bdm.scoring.bounds import bdm_bounds, entropy_bounds
from aid_bdm.updating.closed_forms import perturbed_bits
from aid_bdm.updating.tracker import BlockTracker
from aid_ctm import plane_count
from aidcore import AidError, Estimator, Object, Perturbation, Stack
from aidcore.extend import Array, Floats, as_object, check_count, run_threads

FEW_BLOCKS = 4096
"""In a batch, objects of more blocks are counted sooner in a histogram than in a hash table."""
FEW_BLOCKS_ALONE = 1024
"""The same for a single object, which has the cost of setting up to itself."""
FEW_CELLS = 2**16
"""Nor does a larger one count as small, however far apart its blocks lie: it may be sparse."""
REMEMBERED_SHAPES = 64


class BlockEstimator(Estimator):
    """An estimator whose value depends only on how often each block occurs."""

    _valuers: dict[tuple[Any, ...], ShapeValuer | None]
    _last_array: tuple[Shape, Layout] | None

    def __init__(self, block: int | None) -> None:
        self.block = None if block is None else check_count("block", block, least=1)

    def __setattr__(self, name: str, value: Any) -> None:
        # What was prepared under the old options no longer holds.
        super().__setattr__(name, value)
        vars(self).update(_valuers={}, _last_array=None)

    def __getstate__(self) -> dict[str, Any]:
        prepared = ("_valuers", "_last_array")
        return {name: value for name, value in vars(self).items() if name not in prepared}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _valuers={}, _last_array=None)

    @abstractmethod
    def _layout(self, obj: Object) -> Layout:
        """How to count an object that has cells."""

    def complexity(self, obj: Object) -> float:
        if valuer := self._valuer(obj, FEW_BLOCKS_ALONE):
            return valuer.one(obj.cells())
        if 0 in obj.shape:
            return 0.0
        layout = self._layout(obj)
        bits = whole_bits(obj, layout) if layout.is_plain else None
        return BlockTracker(obj, layout).complexity if bits is None else bits

    def array_complexity(self, array: Array) -> float | None:
        try:
            if (last := self._last_array) is None or last[0] != array.shape:
                last = vars(self)["_last_array"] = array.shape, self._layout(Outline(array.shape))
            return binary_array_bits(array, last[1]) if last[1].is_plain else None
        except AidError:
            return (
                None  # it is not binary, or only its true alphabet tells whether that is an error
            )

    def closed_form(self, obj: Object, perturbation: Perturbation) -> Floats | None:
        if 0 in obj.shape or not (layout := self._layout(obj)).is_plain:
            return None
        return perturbed_bits(obj, perturbation, layout)

    def batch_complexities(self, like: Object, cells: Array) -> Floats | None:
        fits = len(cells) and cells.shape[1:] == like.shape
        valuer = self._valuer(like, FEW_BLOCKS) if fits else None
        return valuer.each(cells) if valuer else None

    def list_complexities(self, arrays: list[Any]) -> Floats | None:
        if stacked_bits(arrays[:1], first := arrays[0]) is None:
            return None
        try:
            valuer = self._valuer(as_object(first), FEW_BLOCKS)
        except AidError:
            return None  # only the true alphabet tells whether that is an error
        if valuer is None:
            return None

        def task(start: int) -> Floats | None:
            cells = stacked_bits(arrays[start : start + size], first)
            return None if cells is None else valuer.each(cells)

        # One thread copies arrays, which needs the GIL, while another counts.
        size = max(CELLS_PER_TASK // first.size, 1)
        parts: list[Any] = run_threads(task, [(at,) for at in range(0, len(arrays), size)])
        return None if any(part is None for part in parts) else np.concatenate(parts)

    def window_complexities(self, obj: Object, window: int, step: int) -> Floats | None:
        cells = obj.cells()
        if isinstance(obj, Stack) or not cells.size or window > len(cells):
            return None
        first = obj.with_cells(cells[:window])
        return ShapeValuer(first, self._layout(first)).moving(cells, min(step, len(cells)))

    def tracker(self, obj: Object) -> BlockTracker | None:
        return None if 0 in obj.shape else BlockTracker(obj, self._layout(obj))

    def bounds(self, obj: Object) -> tuple[float, float]:
        if 0 in obj.shape:
            return 0.0, 0.0
        layout = self._layout(obj)
        if layout.table is None:
            symbols = min(layout.symbols, len(obj.alphabet))
            lowest, highest = entropy_bounds(symbols, layout.dimensions, layout.blocks_by_side)
        else:
            lowest, highest = bdm_bounds(layout.table, layout.blocks_by_side)
        factor = layout.scale * plane_count(obj, layout.symbols)
        return factor * lowest, factor * highest

    def _valuer(self, obj: Object, most_blocks: int) -> ShapeValuer | None:
        """What values the objects like this one, if they are small."""
        key = (type(obj), obj.shape, len(obj.alphabet), most_blocks)
        try:
            return self._valuers[key]
        except KeyError:
            if len(self._valuers) >= REMEMBERED_SHAPES:
                self._valuers.clear()
        valuer = None
        if 0 < math.prod(obj.shape) <= FEW_CELLS and not isinstance(obj, Stack):
            layout = self._layout(obj)
            valuer = ShapeValuer(obj, layout) if layout.blocks <= most_blocks else None
        self._valuers[key] = valuer
        return valuer
