"""What all block estimators share: each lays an object out, and this chooses the kernel."""

from abc import abstractmethod
from typing import Any

import numpy as np

from aid_bdm.counting._lists import stacked_bits
from aid_bdm.counting.batches import CELLS_PER_TASK, ShapeValuer, shared_valuer
from aid_bdm.counting.whole import binary_array_bits, whole_bits
from aid_bdm.layout import Layout, Outline
from aid_bdm.scoring.bounds import bdm_bounds, entropy_bounds
from aid_bdm.updating.closed_forms import perturbed_bits
from aid_bdm.updating.tracker import BlockTracker
from aid_ctm import CtmTable
from aidcore import AidError, Estimator, Object, Perturbation, Stack
from aidcore.extend import Array, Floats, as_object, check_count, run_threads

FEW_BLOCKS = 4096
"""In a batch, objects of more blocks are counted sooner in a histogram than in a hash table."""
FEW_BLOCKS_ALONE = 1024
"""The same for a single object, which has the cost of setting up to itself."""
FEW_CELLS = 2**16
"""Nor does a larger one count as small, however far apart its blocks lie: it may be sparse."""
REMEMBERED_LAYOUTS = 256

_layouts: dict[tuple[Any, ...], Layout] = {}


class BlockEstimator(Estimator):
    """An estimator whose value depends only on how often each block occurs."""

    # With `block`, these are all the options that a layout depends on. Each estimator has some.
    shift: int | None = None
    boundary: str | None = None
    prior: str = ""
    _own: CtmTable | None = None

    def __init__(self, block: int | None) -> None:
        self.block = None if block is None else check_count("block", block, least=1)

    @abstractmethod
    def _new_layout(self, obj: Object) -> Layout:
        """How to count an object that has cells."""

    def _layout(self, obj: Object) -> Layout | None:
        """The layout, which objects of one kind, shape and alphabet share. None without cells."""
        key = (
            type(self),
            self.block,
            self.shift,
            self.boundary,
            self.prior,
            self._own,
            type(obj),
            obj.shape,
            len(obj.alphabet),
        )
        if (layout := _layouts.get(key)) is None and 0 not in obj.shape:
            layout = self._new_layout(obj)
            if len(_layouts) >= REMEMBERED_LAYOUTS:
                _layouts.clear()
            if not layout.is_stack:  # whose shape does not tell those of its members
                _layouts[key] = layout
        return layout

    def complexity(self, obj: Object) -> float:
        if (layout := self._layout(obj)) is None:
            return 0.0
        if valuer := _valuer(layout, FEW_BLOCKS_ALONE):
            return valuer.one(obj.cells())
        bits = whole_bits(obj, layout) if layout.is_plain else None
        return BlockTracker(obj, layout).complexity if bits is None else bits

    def array_complexity(self, array: Array) -> float | None:
        try:
            layout = self._layout(Outline(array.shape))
            return binary_array_bits(array, layout) if layout and layout.is_plain else None
        except AidError:
            # It is not binary, or only its true alphabet tells whether that is an error.
            return None

    def closed_form(self, obj: Object, perturbation: Perturbation) -> Floats | None:
        layout = self._layout(obj)
        return perturbed_bits(obj, perturbation, layout) if layout and layout.is_plain else None

    def batch_complexities(self, like: Object, cells: Array) -> Floats | None:
        fits = len(cells) and cells.shape[1:] == like.shape
        valuer = _valuer(self._layout(like), FEW_BLOCKS) if fits else None
        return valuer.each(cells) if valuer else None

    def list_complexities(self, arrays: list[Any]) -> Floats | None:
        if stacked_bits(arrays[:1], first := arrays[0]) is None:
            return None
        try:
            valuer = _valuer(self._layout(as_object(first)), FEW_BLOCKS)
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
        layout = self._new_layout(obj.with_cells(cells[:window]))
        return ShapeValuer(layout).moving(cells, min(step, len(cells)))

    def tracker(self, obj: Object) -> BlockTracker | None:
        layout = self._layout(obj)
        return BlockTracker(obj, layout) if layout else None

    def bounds(self, obj: Object) -> tuple[float, float]:
        if (layout := self._layout(obj)) is None:
            return 0.0, 0.0
        if layout.table is None:
            symbols = min(layout.symbols, len(obj.alphabet))
            lowest, highest = entropy_bounds(symbols, layout.dimensions, layout.blocks_by_side)
        else:
            lowest, highest = bdm_bounds(layout.table, layout.blocks_by_side)
        factor = layout.scale * layout.planes
        return factor * lowest, factor * highest


def _valuer(layout: Layout | None, most_blocks: int) -> ShapeValuer | None:
    """What values the objects that have this layout, if they are small."""
    if layout and layout.blocks <= most_blocks and layout.size <= FEW_CELLS and not layout.is_stack:
        return shared_valuer(layout)
    return None
