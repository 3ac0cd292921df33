"""The local rule of a one-dimensional cellular automaton."""

from __future__ import annotations

from decimal import Decimal
from typing import Any, Self

import numpy as np

from aidcore.automata.lattice import Neighbourhood
from aidcore.errors import InputError, OptionError
from aidcore.objects import SpaceTime, String
from aidcore.objects.base import Alphabet, check_dense
from aidcore.support.arrays import Array, frozen
from aidcore.support.checks import check_count


class Rule:
    """A local rule, by its Wolfram number.

    Read the 2 * radius + 1 cells around a cell as a number i in base `states`. The cell's next
    state is then digit i of `number` in the same base, counted from the least significant.

    Parameters
    ----------
    number : int
        The rule's number: 0 to 255 for the elementary rules.
    radius : int, optional
        How many cells on each side the rule sees.
    states : int, optional
        How many states a cell can have.

    Examples
    --------
    >>> print(Rule(30).run("0001000", steps=2))
    0001000
    0011100
    0110010
    """

    def __init__(self, number: int, *, radius: int = 1, states: int = 2) -> None:
        self._neighbourhood = Neighbourhood(
            check_count("radius", radius), check_count("states", states, least=2)
        )
        self._number = check_count("The rule number", number)
        size = self._neighbourhood.size
        if self._number >= self.states**size:
            raise OptionError(
                f"Rules of radius {radius} and {states} states are numbered below "
                f"{states}**{size}. Use a smaller number, or a larger radius or more states."
            )
        self._table = frozen(np.array(_digits(self._number, self.states, size), dtype=np.int64))

    @classmethod
    def from_table(cls, table: Any, *, states: int = 2) -> Self:
        """Make a rule from its next states.

        Parameters
        ----------
        table : array_like
            The next state for each neighbourhood, from all zeros up. Its length sets the radius.
        states : int, optional
            How many states a cell can have.

        Returns
        -------
        Rule
            The rule with that table.

        Examples
        --------
        >>> Rule.from_table([0, 1, 1, 1, 1, 0, 0, 0])
        Rule(30)
        """
        states = check_count("states", states, least=2)
        entries = String(table, alphabet=range(states)).cells()
        radius = 0
        while states ** (2 * radius + 1) < len(entries):
            radius += 1
        if Neighbourhood(radius, states).size != len(entries):
            raise InputError(
                f"A table for {states} states has {states}, {states**3}, {states**5}, ... entries, "
                f"not {len(entries)}. Give one next state per neighbourhood."
            )
        return cls(_number(entries.tolist(), states), radius=radius, states=states)

    @property
    def number(self) -> int:
        """The Wolfram number."""
        return self._number

    @property
    def radius(self) -> int:
        """How many cells on each side the rule sees."""
        return self._neighbourhood.radius

    @property
    def states(self) -> int:
        """How many states a cell can have."""
        return self._neighbourhood.states

    @property
    def table(self) -> Array:
        """The next state for each neighbourhood, from all zeros upwards."""
        return self._table

    def run(self, first_row: Any, steps: int) -> SpaceTime:
        """Evolve a row, whose ends wrap around.

        Parameters
        ----------
        first_row : String, str or array_like
            The numbers below `states`. Or exactly `states` other symbols, which stand for the
            states in the order of their alphabet.
        steps : int
            How many rows to add.

        Returns
        -------
        SpaceTime
            The first row and those after it.

        Examples
        --------
        >>> Rule(90).run("00100", steps=1).to_numpy().tolist()
        [[0, 0, 1, 0, 0], [0, 1, 0, 1, 0]]
        """
        row, alphabet = self._as_states(String(first_row))
        shape = (check_count("steps", steps) + 1, len(row))
        check_dense(shape, "Run fewer steps at a time.")
        cells = np.empty(shape, dtype=np.min_scalar_type(self.states - 1))
        cells[0] = row
        for step in range(steps):
            cells[step + 1] = self._table[self._neighbourhood.codes(cells[step])]
        return SpaceTime([alphabet], alphabet=alphabet).with_cells(cells)

    def _as_states(self, row: String) -> tuple[Array, Alphabet]:
        if not len(row):
            raise InputError("The first row is empty. Give it at least one cell.")
        numbers = tuple(range(self.states))
        if set(row.alphabet) <= set(numbers):
            return row.to_numpy(), numbers
        if len(row.alphabet) != self.states:
            raise InputError(
                f"The rule has {self.states} states, but the first row has the symbols "
                f"{row.alphabet}. Use 0 to {self.states - 1}, or a String with an alphabet of "
                f"{self.states} symbols."
            )
        return row.cells(), row.alphabet

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Rule)
            and self._number == other._number
            and self._neighbourhood == other._neighbourhood
        )

    def __hash__(self) -> int:
        return hash((self._number, self._neighbourhood))

    def __str__(self) -> str:
        """The number in decimal, even past Python's limit on the digits of an int."""
        return str(Decimal(self._number))

    def __repr__(self) -> str:
        radius = f", radius={self.radius}" if self.radius != 1 else ""
        states = f", states={self.states}" if self.states != 2 else ""
        return f"Rule({self}{radius}{states})"


def _digits(number: int, base: int, count: int) -> list[int]:
    """The least significant first. Halving keeps the numbers of large tables quick."""
    if count == 1:
        return [number]
    half = count // 2
    high, low = divmod(number, base**half)
    return _digits(low, base, half) + _digits(high, base, count - half)


def _number(digits: list[int], base: int) -> int:
    if len(digits) == 1:
        return digits[0]
    half = len(digits) // 2
    return _number(digits[:half], base) + _number(digits[half:], base) * int(base**half)
