"""What all block estimators share: laying an object out, and choosing the kernel for it."""

from functools import cache
from typing import Any, ClassVar

import numpy as np

from aid_bdm.counting._lists import stacked_bits
from aid_bdm.counting.batches import CELLS_PER_TASK, BatchScorer, shared_scorer
from aid_bdm.counting.whole import binary_array_bits, whole_bits
from aid_bdm.layout import Layout
from aid_bdm.partition import BOUNDARIES, Partition, Shape
from aid_bdm.scoring.bounds import bdm_bounds, entropy_bounds
from aid_bdm.updating.closed_forms import perturbed_bits
from aid_bdm.updating.tracker import BlockTracker
from aid_ctm import CtmTable, block_dimensions, plane_count, table_alphabet
from aidcore import (
    AidError,
    Estimator,
    Graph,
    Object,
    OptionError,
    Perturbation,
    Stack,
    UnsupportedError,
)
from aidcore.extend import Array, Floats, as_object, check_choice, check_count, run_threads

DEFAULT_SIDES = {1: 12, 2: 4}
LONGEST_WITHOUT_TABLE = 255
"""`Partition.corners` has a byte for each side."""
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

    _slides: ClassVar[bool] = False
    _concentrations: ClassVar[tuple[float, ...] | None] = None

    # With `block`, these are all the options that a layout depends on. Each estimator has some.
    shift: int | None = None
    boundary: str | None = None
    prior: str = ""
    _own: CtmTable | None = None

    def __init__(
        self, block: int | None, shift: int | None = None, boundary: str | None = None
    ) -> None:
        self.block = None if block is None else check_count("block", block, least=1)
        self.shift = None if shift is None else check_count("shift", shift, least=1)
        self.boundary = None if boundary is None else check_choice("boundary", boundary, BOUNDARIES)

    def _table(self, obj: Object) -> CtmTable | None:
        """What gives the blocks their weights."""
        return None

    def _layout(self, like: Object, shape: Shape) -> Layout | None:
        """The layout of the objects of one kind, alphabet and shape. None if they have no cells."""
        options = type(self), self.block, self.shift, self.boundary, self.prior, self._own
        key = options, type(like), len(like.alphabet), shape
        if (layout := _layouts.get(key)) is None and 0 not in shape:
            layout = self._new_layout(like, shape)
            if len(_layouts) >= REMEMBERED_LAYOUTS:
                _layouts.clear()
            if not layout.is_stack:  # whose shape does not tell those of its members
                _layouts[key] = layout
        return layout

    def _new_layout(self, like: Object, shape: Shape) -> Layout:
        table = self._table(like)
        # Entropy needs no table, and so no bit planes: any alphabet is counted as it is.
        symbols = table.symbols if table else max(table_alphabet(like), len(like.alphabet))
        shapes = [each.shape for each in like.members] if isinstance(like, Stack) else [shape]
        cuts = {each: self._partition(like, each, table) for each in set(shapes) if 0 not in each}
        return Layout(
            [cuts[each] for each in shapes if each in cuts],
            symbols,
            plane_count(like, symbols),
            table,
            self._concentrations,
            is_stack=isinstance(like, Stack),
            slides=self._slides,
        )

    def _partition(self, like: Object, shape: Shape, table: CtmTable | None) -> Partition:
        """Where the options put the blocks, if the kernels can count those."""
        dimensions = block_dimensions(like)
        side = self.block or (table.block if table else DEFAULT_SIDES[dimensions])
        if side > (longest := max(table.values) if table else LONGEST_WITHOUT_TABLE):
            raise UnsupportedError(
                f"block={side} is too large for a {type(like).__name__}. Use at most {longest}."
            )
        if self._slides:
            boundary = "periodic" if isinstance(like, Graph) else "ignore"
            return Partition.of(shape, min(side, *shape), 1, boundary)
        shift = self.shift or side
        boundary = self.boundary or ("ignore" if self.shift else "recursive")
        if boundary == "short" and dimensions > 1:
            raise UnsupportedError("boundary=short is for strings. Use ignore or recursive.")
        if boundary in ("recursive", "short") and shift > side:
            raise OptionError(
                f"shift={shift} skips cells between blocks of {side}, which boundary={boundary} "
                f"never does. Use a shift of at most {side}, or boundary=ignore."
            )
        return Partition.of(shape, side, shift, boundary)

    def _binary_layout(self, shape: Shape) -> Layout | None:
        """That of an array that is taken to hold zeros and ones, if those would suit."""
        try:
            return self._layout(_one_bit(len(shape)), shape)
        except AidError:
            return None  # only its true alphabet tells whether that is an error

    def complexity(self, obj: Object) -> float:
        if (layout := self._layout(obj, obj.shape)) is None:
            return 0.0
        if scorer := _small_scorer(layout, FEW_BLOCKS_ALONE):
            return scorer.one(obj.cells())
        bits = whole_bits(obj, layout) if layout.is_plain else None
        return BlockTracker(obj, layout).complexity if bits is None else bits

    def array_complexity(self, array: Array) -> float | None:
        layout = self._binary_layout(array.shape)
        return binary_array_bits(array, layout) if layout and layout.is_plain else None

    def closed_form(self, obj: Object, perturbation: Perturbation) -> Floats | None:
        layout = self._layout(obj, obj.shape)
        return perturbed_bits(obj, perturbation, layout) if layout and layout.is_plain else None

    def batch_complexities(self, like: Object, cells: Array) -> Floats | None:
        fits = len(cells) and cells.shape[1:] == like.shape
        scorer = _small_scorer(self._layout(like, like.shape), FEW_BLOCKS) if fits else None
        return scorer.each(cells) if scorer else None

    def list_complexities(self, arrays: list[Any]) -> Floats | None:
        if stacked_bits(arrays, 0, 1) is None:
            return None
        if (scorer := _small_scorer(self._binary_layout(arrays[0].shape), FEW_BLOCKS)) is None:
            return None

        def task(first: int) -> Floats | None:
            cells = stacked_bits(arrays, first, first + size)
            return None if cells is None else scorer.each(cells)

        # One thread copies arrays, which needs the GIL, while another counts.
        size = max(CELLS_PER_TASK // arrays[0].size, 1)
        parts: list[Any] = run_threads(task, [(at,) for at in range(0, len(arrays), size)])
        return None if any(part is None for part in parts) else np.concatenate(parts)

    def window_complexities(self, obj: Object, window: int, step: int) -> Floats | None:
        cells = obj.cells()
        if isinstance(obj, Stack) or not cells.size or window > len(cells):
            return None
        layout = self._new_layout(obj, cells[:window].shape)
        return BatchScorer(layout).moving(cells, min(step, len(cells)))

    def tracker(self, obj: Object) -> BlockTracker | None:
        layout = self._layout(obj, obj.shape)
        return BlockTracker(obj, layout) if layout else None

    def bounds(self, obj: Object) -> tuple[float, float]:
        if (layout := self._layout(obj, obj.shape)) is None:
            return 0.0, 0.0
        if layout.table is None:
            symbols = min(layout.symbols, len(obj.alphabet))
            lowest, highest = entropy_bounds(symbols, layout.dimensions, layout.blocks_by_side)
        else:
            lowest, highest = bdm_bounds(layout.table, layout.blocks_by_side)
        factor = layout.scale * layout.planes
        return factor * lowest, factor * highest


@cache
def _one_bit(dimensions: int) -> Object:
    return as_object(np.zeros([1] * dimensions, np.uint8))


def _small_scorer(layout: Layout | None, most_blocks: int) -> BatchScorer | None:
    """What scores the objects that have this layout, if they are small."""
    is_small = layout and layout.blocks <= most_blocks and layout.cells <= FEW_CELLS
    return shared_scorer(layout) if layout and is_small and not layout.is_stack else None
