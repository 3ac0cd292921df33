"""Which machines are run, and for how long."""

from __future__ import annotations

from dataclasses import dataclass

from aid_ctm.machines._search import Search
from aid_ctm.patterns import MOST_SYMBOLS
from aidcore import LimitError, OptionError
from aidcore.extend import check_count

MAX_ENTRIES = 32

BUSY_BEAVER_STEPS = {1: 1, 2: 6, 3: 21, 4: 107}
"""By number of states: the longest run of a binary machine on a line that halts."""

# By number of dimensions.
DEFAULT_STEPS = {1: 500, 2: 2_000}
MAX_STEPS = {1: 1_000_000, 2: 10_000}


@dataclass(frozen=True)
class Space:
    """All machines of one size, with their step limit and the largest output to tell apart."""

    states: int
    symbols: int
    dimensions: int
    steps: int
    max_size: int | None

    @classmethod
    def from_options(
        cls,
        states: int,
        symbols: int = 2,
        dimensions: int = 1,
        steps: int | None = None,
        max_size: int | None = None,
    ) -> Space:
        """The space for a user's options, with the usual step limit unless one is given."""
        states = check_count("states", states, least=1)
        symbols = _check_range("symbols", symbols, 2, MOST_SYMBOLS)
        dimensions = _check_range("dimensions", dimensions, 1, 2)
        if steps is None:
            known = BUSY_BEAVER_STEPS if (symbols, dimensions) == (2, 1) else {}
            steps = known.get(states, DEFAULT_STEPS[dimensions])
        steps = _check_range("steps", steps, 1, MAX_STEPS[dimensions])
        if max_size is not None:
            max_size = check_count("max_size", max_size, least=1)
        if states * symbols > MAX_ENTRIES:
            raise LimitError(
                f"Running all machines with {states} states and {symbols} symbols would take "
                "longer than the age of the universe. Choose fewer states or symbols."
            )
        return cls(states, symbols, dimensions, steps, max_size)

    @property
    def entries(self) -> int:
        return self.states * self.symbols

    @property
    def choices(self) -> int:
        """For each entry: a symbol to write, and then a move and a state, or the halt."""
        return self.symbols * (2 * self.dimensions * self.states + 1)

    @property
    def machines(self) -> int:
        return int(self.choices**self.entries)

    def search(self) -> Search:
        # No output is longer than the run that wrote it.
        max_size = min(self.max_size or self.steps, self.steps)
        return Search(self.states, self.symbols, self.dimensions, self.steps, max_size)

    def __str__(self) -> str:
        kind = "two-dimensional machines" if self.dimensions == 2 else "machines"
        states = "1 state" if self.states == 1 else f"{self.states} states"
        return f"{kind} with {states} and {self.symbols} symbols"


def _check_range(name: str, value: int, minimum: int, maximum: int) -> int:
    if check_count(name, value, least=minimum) > maximum:
        raise OptionError(f"{name} must be from {minimum} to {maximum:,}, not {value}.")
    return int(value)
