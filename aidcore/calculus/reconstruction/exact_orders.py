"""The row orders that some rule regenerates without a single error.

Every row but the last has a successor, and each guess of a successor fills in part of the rule's
table. A few guesses fill in all of it, so the search branches over tables and not over orders.
Under a full table each row is an edge from itself to its image, and an order is an Eulerian trail.
That covers repeated rows, cycles, and windows whose rows differ only at their edges.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from aidcore.automata.lattice import Neighbourhood
from aidcore.calculus.reconstruction.trails import first_and_last_trail
from aidcore.support.arrays import Array, Integers

_UNKNOWN = -1

_MOST_GUESSES = 1000
"""Only rows too narrow to pin a table down need more."""


@dataclass(frozen=True)
class ExactOrders:
    orders: list[Integers]
    """Orders that make different diagrams: at least two if there are several."""
    complete: bool
    """Whether every table was considered."""

    @property
    def unique(self) -> bool:
        return self.complete and len(self.orders) == 1


@dataclass(frozen=True)
class _Guess:
    table: Array
    last: int | None = None
    """The row that is taken to have no successor."""


def exact_orders(cells: Array, neighbourhood: Neighbourhood) -> ExactOrders:
    # Sorting puts equal rows side by side and makes the outcome independent of the input's order.
    by_content = np.array(sorted(range(len(cells)), key=lambda row: cells[row].tobytes()))
    search = _Search(cells[by_content], neighbourhood)
    diagrams: dict[bytes, Integers] = {}
    pending = [_Guess(np.full(neighbourhood.size, _UNKNOWN, dtype=np.int32))]
    for _ in range(_MOST_GUESSES):
        if not pending:
            break
        guess = pending.pop()
        images = guess.table[search.codes]
        unknowns = (images == _UNKNOWN).sum(axis=1)
        if not search.is_feasible(images, unknowns == 0, guess.last):
            continue
        if guess.last is not None:
            unknowns[guess.last] = 0
        if unknowns.any():
            pending += search.refinements(guess, int(unknowns.argmax()))
            continue
        for trail in first_and_last_trail(search.tails, _keys(images)):
            diagrams.setdefault(cells[by_content[trail]].tobytes(), by_content[trail])
    return ExactOrders(list(diagrams.values()), complete=not pending)


class _Search:
    def __init__(self, cells: Array, neighbourhood: Neighbourhood) -> None:
        self.codes = neighbourhood.codes(cells)
        determined = neighbourhood.determined(cells)
        self.tails = _keys(determined)
        self._row_counts = Counter(self.tails)
        one_of_each = {key: row for row, key in enumerate(self.tails)}
        self._successors = determined[list(one_of_each.values())]

    def is_feasible(self, images: Array, settled: Array, last: int | None) -> bool:
        """Whether the images known so far are among the rows, but for the last row's."""
        if last is not None:
            settled[last] = False
        missing = (Counter(_keys(images[settled])) - self._row_counts).total()
        return missing <= (last is None)

    def refinements(self, guess: _Guess, row: int) -> Iterator[_Guess]:
        """One guess for each successor that `row` can have, and one for its having none."""
        if guess.last is None:
            yield _Guess(guess.table, row)
        codes, first, inverse = np.unique(self.codes[row], return_index=True, return_inverse=True)
        outcomes, known = self._successors[:, first], guess.table[codes]
        agrees = ((outcomes == known) | (known == _UNKNOWN)).all(axis=1)
        is_function = (outcomes[agrees][:, inverse] == self._successors[agrees]).all(axis=1)
        for outcome in outcomes[agrees][is_function]:
            table = guess.table.copy()
            table[codes] = outcome
            yield _Guess(table, guess.last)


def _keys(rows: Array) -> list[bytes]:
    return [row.tobytes() for row in rows.astype(np.int32, copy=False)]
