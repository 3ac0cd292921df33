"""Rows of cells, and the neighbourhoods through which a rule sees them."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from aidcore.errors import InputError, LimitError
from aidcore.objects import Graph, SpaceTime, String
from aidcore.objects.array_input import is_instance
from aidcore.support.arrays import Array, Integers
from aidcore.support.checks import check_choice, check_count

BOUNDARIES = ("periodic", "open")

TABLE_LIMIT = 2**17
"""The most neighbourhoods that a rule may have: radius 8 with 2 states, or 1 with 50."""

_WIDEST_SEARCHED = 3
_LARGEST_SEARCHED_TABLE = 2**12


def as_evolution(rows: Any) -> SpaceTime:
    """`rows` as a SpaceTime that holds at least one step."""
    if isinstance(rows, Graph) or is_instance(rows, "networkx", "Graph"):
        raise InputError("A graph is no evolution. Pass rows of cells (a file: --as spacetime).")
    if isinstance(rows, String | str | bytes) or _is_flat(rows):
        rows = [String(rows).cells()]
    evolution = rows if isinstance(rows, SpaceTime) else SpaceTime(rows)
    count, width = evolution.shape
    if count < 2:
        found = "a single row" if count and width else "no rows"
        raise InputError(f"The input has {found}. Pass at least two rows, one per time step.")
    if not width:
        raise InputError("The rows are empty. Give each at least one cell.")
    return evolution


def _is_flat(rows: Any) -> bool:
    if isinstance(rows, list | tuple):
        return all(isinstance(item, int | float | np.number | np.bool_) for item in rows)
    return isinstance(rows, np.ndarray) and rows.ndim == 1 and rows.dtype.kind in "biuf"


@dataclass(frozen=True)
class Neighbourhood:
    """The cells within `radius` of a cell. Its code reads them as a number in base `states`."""

    radius: int
    states: int
    boundary: str = "periodic"
    """Rows wrap around, or are ``"open"``: a window whose edges depend on cells outside it."""

    def __post_init__(self) -> None:
        # The first test spares the power of an absurd radius.
        if self.radius > TABLE_LIMIT.bit_length() or self.size > TABLE_LIMIT:
            raise LimitError(
                f"A rule of radius {self.radius} and {self.states} states has more than "
                f"{TABLE_LIMIT:,} neighbourhoods. Use a smaller radius or fewer states."
            )

    @property
    def span(self) -> int:
        return 2 * self.radius + 1

    @property
    def size(self) -> int:
        """The number of codes."""
        return int(self.states**self.span)

    def codes(self, cells: Array) -> Integers:
        """The code around each cell that a rule determines, along the last axis."""
        if self.boundary == "periodic":
            around = np.arange(-self.radius, cells.shape[-1] + self.radius)
            cells = cells.take(around, axis=-1, mode="wrap")
        width = cells.shape[-1] - 2 * self.radius
        codes = cells[..., :width].astype(np.int64)
        for offset in range(1, self.span):
            codes *= self.states
            codes += cells[..., offset : offset + width]
        return codes

    def determined(self, cells: Array) -> Array:
        """The cells that a rule determines: all of a ring, or all but the edges of a window."""
        edge = 0 if self.boundary == "periodic" else self.radius
        return cells[..., edge : cells.shape[-1] - edge]

    def spelled(self, codes: Integers) -> Integers:
        """The states behind each code, from left to right."""
        return np.stack(np.unravel_index(codes, (self.states,) * self.span), axis=-1)


def neighbourhoods(
    evolution: SpaceTime, radius: int | None = None, boundary: str | None = None
) -> list[Neighbourhood]:
    """The neighbourhoods to try on an evolution, the simplest first. There may be none."""
    states, width = states_of(evolution), evolution.shape[1]
    boundaries = (
        BOUNDARIES if boundary is None else [check_choice("boundary", boundary, BOUNDARIES)]
    )
    if radius is not None:
        radii = [check_count("radius", radius)]
    else:
        wider = range(2, _WIDEST_SEARCHED + 1)
        radii = [1] if states**3 <= TABLE_LIMIT else []
        radii += [each for each in wider if states ** (2 * each + 1) <= _LARGEST_SEARCHED_TABLE]
    return [
        Neighbourhood(each, states, edges)
        for each in radii
        for edges in boundaries
        if edges == "periodic" or width > 2 * each
    ]


def states_of(evolution: SpaceTime) -> int:
    return max(len(evolution.alphabet), 2)
