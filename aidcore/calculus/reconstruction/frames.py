"""Shuffled frames of a two-dimensional automaton.

A frame is put in order as a row is, but seen through the 3 x 3 cells around each cell. `explain`
then names the rule of the ordered frames.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from aidcore.automata import coding
from aidcore.calculus.reconstruction.chains import has_close_alternative
from aidcore.calculus.reconstruction.noisy_orders import RowPairs
from aidcore.calculus.reconstruction.rule_search import MARGIN_BITS, Ordered
from aidcore.errors import InputError
from aidcore.mechanisms.explanation import Explanation, explain
from aidcore.objects import Stack
from aidcore.support.arrays import Array, Floats, Integers

FRAME_MECHANISM = "automaton"

_MOST_COMPARED_CELLS = 2**22
"""Of larger frames, only a part is compared to find the order."""


@dataclass(frozen=True)
class Square:
    """The 3 x 3 cells around each inner cell of a flattened frame. So borders do not matter."""

    shape: tuple[int, ...]
    states: int
    is_totalistic: bool
    """Whether only the cell itself and the sum of its neighbours count."""

    @property
    def size(self) -> int:
        return self.states * (8 * self.states - 7) if self.is_totalistic else self.states**9

    def codes(self, cells: Array) -> Integers:
        codes = np.zeros(self.determined(cells).shape, np.int64)
        for at in (0, 1, 2, 3, 5, 6, 7, 8):
            codes = codes * (1 if self.is_totalistic else self.states) + self._shifted(cells, at)
        return np.asarray(codes * self.states + self.determined(cells))

    def determined(self, cells: Array) -> Array:
        return self._shifted(cells, 4)

    def _shifted(self, cells: Array, at: int) -> Array:
        (row, column), (rows, columns) = divmod(at, 3), self.shape
        part = cells.reshape(-1, rows, columns)[
            :, row : rows - 2 + row, column : columns - 2 + column
        ]
        return part.reshape(len(cells), -1)


@dataclass(frozen=True)
class FramesFit:
    """The rule of ordered frames, with what a Reconstruction asks of a RuleFit."""

    explanation: Explanation
    confident: bool

    @property
    def rule(self) -> Any:
        return self.explanation.model

    def predict(self, steps: int) -> np.ma.MaskedArray[Any, Any]:
        return self.explanation.predict(steps)

    def explained_by_step(self) -> Floats:
        frames: Any = self.explanation.data
        times = np.array([time for time, *_ in self.explanation.exceptions], np.int64)
        broken = np.bincount(times, minlength=len(frames))[1:]
        return np.asarray(1 - broken / frames.members[0].cells().size)

    def summary(self) -> dict[str, Any]:
        explained = float(self.explained_by_step().mean())
        return {"rule": str(self.rule), "explained": explained, "confident": self.confident}


def order_frames(frames: Stack) -> Ordered:
    """The order in which a local rule explains the frames best."""
    cells, states = _checked_cells(frames), max(len(frames.alphabet), 2)
    side = max(int((_MOST_COMPARED_CELLS / len(cells)) ** 0.5), 8)
    part = cells[:, :side, :side]
    found = []
    for is_totalistic in (True, False) if states == 2 else (True,):
        pairs = RowPairs(part.reshape(len(part), -1), Square(part.shape[1:], states, is_totalistic))
        order = pairs.best_order()
        fit = _fit(Stack([frames.members[at] for at in order]), cells[order])
        costs = pairs.costs(pairs.counts(order[:-1], order[1:]))
        is_in_doubt = has_close_alternative(costs, order, MARGIN_BITS) or _is_reversible(
            pairs, order
        )
        found.append(Ordered(order, fit, fit is None or is_in_doubt))
        if fit is not None and fit.confident:
            return found[-1]
    return found[0]


def _checked_cells(frames: Stack) -> Array:
    shapes = {member.shape for member in frames.members}
    shape = frames.members[0].shape
    if len(frames) < 2 or len(shapes) > 1 or len(shape) != 2 or min(shape) < 3:
        raise InputError(
            f"Got {len(frames)} frame(s) of shape {' and '.join(map(str, sorted(shapes)[:2]))}. "
            "Pass at least two, all of one shape and at least 3 x 3."
        )
    return frames.cells().reshape(len(frames), *shape)


def _fit(frames: Stack, cells: Array) -> FramesFit | None:
    found = explain(frames, FRAME_MECHANISM)
    # A stack can also be read as runs of one row each, which says nothing of its order.
    if not found.confident or found.predict(1).ndim != 3:
        return None
    rows = cells.reshape(len(cells), -1)
    if not found.exceptions:
        return FramesFit(found, coding.saves_decisively(rows, frames.bits, found.bits))
    errors, changes = len(found.exceptions), int(np.count_nonzero(rows[1:] != rows[:-1]))
    holds = coding.holds_despite_errors(
        rows, len(frames.alphabet), found.bits, errors=errors, changes=changes
    )
    return FramesFit(found, holds)


def _is_reversible(pairs: RowPairs, order: Integers) -> bool:
    forward, backward = (
        coding.adaptive_bits(pairs.counts(each[:-1], each[1:])).sum()
        for each in (order, order[::-1])
    )
    return bool(backward < forward + coding.DECISIVE_BITS)
