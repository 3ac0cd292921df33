"""The row order that a rule explains best, where none explains it exactly.

The pairs in which one row is most nearly a local function of the other each suggest a rule. That
rule prices every link, the cheapest chain of links gives a better rule, and so on until it settles.
"""

from typing import Protocol

import numpy as np

from aidcore.automata.coding import adaptive_bits, count_by_context, row_bits
from aidcore.calculus.reconstruction.chains import cheapest_chain
from aidcore.errors import LimitError
from aidcore.support.arrays import Array, Floats, Integers

ROW_LIMIT = 5000
"""Links are priced in a square matrix."""

_SAMPLED_ROWS = 24
_STARTING_RULES = 4
_MOST_ROUNDS = 8


class LocalView(Protocol):
    """What a local rule sees of each row: a `Neighbourhood`, or the like for a flattened frame."""

    @property
    def size(self) -> int: ...
    @property
    def states(self) -> int: ...
    def codes(self, cells: Array) -> Integers: ...
    def determined(self, cells: Array) -> Array: ...


class RowPairs:
    """The ordered pairs of rows, as a rule with this neighbourhood sees them."""

    def __init__(self, cells: Array, neighbourhood: LocalView) -> None:
        if len(cells) > ROW_LIMIT:
            raise LimitError(
                f"No rule fits these {len(cells):,} rows exactly, and the search that allows for "
                f"errors takes at most {ROW_LIMIT:,}. Pass fewer rows."
            )
        self._size, self._states = neighbourhood.size, neighbourhood.states
        self._codes = neighbourhood.codes(cells)
        self._cells = neighbourhood.determined(cells)
        self._bits_alone = row_bits(self._cells, self._states)

    def best_order(self) -> Integers:
        return min(
            map(self._refine_until_stable, self._starting_counts()), key=lambda found: found[0]
        )[1]

    def costs(self, counts: Integers) -> Floats:
        """The bits of each row after each other row, in the layout that `chains` takes."""
        surprise = -np.log2((counts + 0.5) / (counts + 0.5).sum(axis=1, keepdims=True))
        given = sum(
            surprise[:, state][self._codes] @ (self._cells == state).T.astype(np.float64)
            for state in range(self._states)
        )
        costs = np.zeros((len(self._cells) + 1,) * 2)
        # A row can always be described alone, so a gap or a foreign row distorts no other link.
        costs[:-1, :-1] = np.minimum(given, self._bits_alone)
        costs[-1, :-1] = self._bits_alone
        np.fill_diagonal(costs, np.inf)
        return costs

    def counts(self, sources: Integers | int, targets: Integers | int) -> Integers:
        return count_by_context(
            self._codes[sources], self._cells[targets], self._size, self._states
        )

    def _starting_counts(self) -> list[Integers]:
        """First guesses at the rule: the counts of the best-fitting pairs, one for each rule."""
        varied_first = np.argsort(-self._bits_alone, kind="stable")
        sample = varied_first[:: -(-len(varied_first) // _SAMPLED_ROWS)]
        starts: dict[bytes, Integers] = {}
        for _, source, target in sorted(map(self._best_pair, sample.tolist()), reverse=True):
            counts = self.counts(source, target)
            starts.setdefault(counts.argmax(axis=1).tobytes(), counts)
        return list(starts.values())[:_STARTING_RULES]

    def _best_pair(self, source: int) -> tuple[float, int, int]:
        """The row that saves most as a local function of `source`, with the bits saved."""
        present, contexts = np.unique(self._codes[source], return_inverse=True)
        rows = len(self._cells)
        contexts = np.arange(rows)[:, None] * len(present) + contexts
        counts = count_by_context(contexts, self._cells, rows * len(present), self._states)
        saved = self._bits_alone - adaptive_bits(counts).reshape(rows, -1).sum(axis=1)
        saved[source] = -np.inf
        return float(saved.max()), source, int(saved.argmax())

    def _refine_until_stable(self, counts: Integers) -> tuple[float, Integers]:
        """Order the rows by the rule and refit it to that order, until the bits stop falling."""
        best = (np.inf, np.arange(len(self._cells)))
        for _ in range(_MOST_ROUNDS):
            costs = self.costs(counts)
            order = cheapest_chain(costs)
            sources, targets = order[:-1], order[1:]
            linked = costs[sources, targets] < self._bits_alone[targets]
            counts = self.counts(sources[linked], targets[linked])
            unlinked = self._bits_alone.sum() - self._bits_alone[targets[linked]].sum()
            bits = float(adaptive_bits(counts).sum() + unlinked)
            if bits >= best[0]:
                break
            best = (bits, order)
        return best
