"""Deleting symbols, rows and columns.

The object without line k and the object without line k + 1 differ in one line, so the whole
spectrum is a walk that rewrites one line per step.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from aidcore.objects.dense import Dense, Matrix, SpaceTime, String
from aidcore.perturbations.base import Perturbation, spans
from aidcore.perturbations.edits import Edits, Plan
from aidcore.support.arrays import Integers


class _DeleteLine(Perturbation):
    consumes = True
    axis = 0

    def elements(self, obj: Dense) -> Sequence[Any]:
        return obj.labels(self.axis)

    def apply(self, obj: Dense, chosen: Integers) -> Dense:
        return obj.take(np.delete(np.arange(obj.shape[self.axis]), chosen), self.axis)

    def plan(self, obj: Dense) -> Plan | None:
        if 0 in obj.shape:
            return None
        return Plan(self.apply(obj, np.array([0])), self._walk(obj), walk=True)

    def _walk(self, obj: Dense) -> Iterator[Edits]:
        by_row = len(obj.shape) == 2 and self.axis == 0
        lines = obj.cells() if by_row else np.atleast_2d(obj.cells()).T
        count, width = lines.shape
        along = np.arange(width)
        yield Edits([], [], [], offsets=[0, 0])
        for restored in spans(count - 1, width):
            rows, columns = (restored[:, None], along) if by_row else (along, restored[:, None])
            yield Edits.of_width(width, rows, columns, lines[restored])


class DeleteSymbol(_DeleteLine):
    """Remove one symbol of a string."""

    name = "delete-symbol"
    kinds = (String,)


class DeleteRow(_DeleteLine):
    """Remove one row."""

    name = "delete-row"
    kinds = (Matrix, SpaceTime)


class DeleteColumn(_DeleteLine):
    """Remove one column."""

    name = "delete-column"
    kinds = (Matrix,)
    axis = 1
