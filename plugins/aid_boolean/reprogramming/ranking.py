"""The best of the sets that are not certain, by successive halving within a beam search.

Each round runs all contenders from the same starts, and keeps the best for a larger sample. The
last sample is a fresh one, so that a set's stated share owes nothing to its having been chosen.

References
----------
Karnin, Z., Koren, T. and Somekh, O. (2013). Almost optimal exploration in multi-armed bandits.
Proceedings of the 30th International Conference on Machine Learning, 1238-1246.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import combinations, islice
from math import comb
from typing import Any, NamedTuple

import numpy as np

from aid_boolean.deadline import Deadline
from aid_boolean.limits import MAX_STEPS
from aid_boolean.reprogramming.problem import Hold, Problem, as_rows
from aid_boolean.reprogramming.sampling import Sampler, Shares

MOST_SCREENED = 250_000
"""With more sets of one size than this, only the best of the last size are extended."""
BEAM = 48
FIRST_ROUND = 2**20
"""The trajectories of a first round, which its sets share: 16 to 128 for each."""
SIGNIFICANT = 3
"""By how many standard errors a set must lead its subsets, to count as a gain. Against a subset
that never succeeds, one success is enough."""

_ROUND_WORK, _FINAL_WORK = 2**25, 2**29
"""The gates that may be spent on longer runs for unresolved starts, in each lengthening."""


class Row(NamedTuple):
    hold: Hold
    share: float
    certain: bool
    stderr: float = 0.0
    unresolved: float = 0.0


class Ranking:
    """The contenders among the sets seen so far."""

    def __init__(self, problem: Problem, sampler: Sampler, top: int) -> None:
        self._choices, self._sampler, self._top = problem.choices, sampler, top
        self.contenders: list[Hold] = [()]

    def screens_all(self, size: int) -> bool:
        return comb(len(self._choices), size) <= MOST_SCREENED

    def candidates(self, size: int) -> list[Hold]:
        """Every set of this size, or if they are too many, the contenders with one node more."""
        holds: Iterable[Hold] = combinations(self._choices, size)
        if not self.screens_all(size):
            parents = [hold for hold in self.contenders if len(hold) == size - 1]
            grown = (tuple(sorted((*hold, new))) for hold in parents for new in self._choices)
            holds = dict.fromkeys(islice(grown, MOST_SCREENED))
        return [hold for hold in holds if len({literal >> 1 for literal in hold}) == size]

    def admit(self, holds: list[Hold], deadline: Deadline) -> None:
        """Add the best of these sets, which are of one size, to the contenders."""
        earlier, keep = self.contenders, max(BEAM, self._top)
        samples = int(np.clip(FIRST_ROUND // (len(holds) or 1), 16, 128))
        while len(holds) > 2 * keep:
            pool = holds + earlier
            shares = self._sampler.shares(as_rows(pool), samples, deadline, MAX_STEPS, _ROUND_WORK)
            means = dict(zip(pool, shares.means.tolist(), strict=True))
            holds.sort(key=means.__getitem__, reverse=True)
            # The best set, with any idle node added, would crowd out all the runners-up.
            gaining = (hold for hold in holds if _leads_its_subsets(hold, means))
            count = max(keep, len(holds) // 12)
            holds = list(dict.fromkeys([*islice(gaining, count), *holds[:count]]))
            self.contenders, samples = earlier + holds[: 2 * keep], min(4 * samples, 1024)
        self.contenders = earlier + holds

    def rows(
        self,
        is_certain: Callable[[Hold], bool],
        samples: int,
        max_steps: int | None,
        deadline: Deadline,
    ) -> tuple[list[Row], Row, dict[str, Any]]:
        """The best contenders that gain on all their subsets, the empty set, and the method."""
        if is_certain(()):
            return [], Row((), 1.0, True), {"shares": "exact"}
        holds = [hold for hold in self.contenders if not is_certain(hold)]
        if len(holds) > self._top + 1:
            holds = self._finalists(holds, max(samples // 8, 1), deadline)
        pool = list(dict.fromkeys([(), *holds, *(part for h in holds for part in _subsets(h))]))
        lengths = (MAX_STEPS, _FINAL_WORK) if max_steps is None else (max_steps, np.inf)
        shares = self._sampler.shares(as_rows(pool), samples, deadline, *lengths)
        means, parts = shares.means, [set(hold) for hold in pool]
        measured = [_row(hold, at, means[at], shares) for at, hold in enumerate(pool)]
        gaining = [
            row
            for at, row in enumerate(measured)
            if row.share > 0
            and all(
                not means[other]
                or means[at] - means[other] > SIGNIFICANT * shares.stderr(at, other)
                for other, part in enumerate(parts)
                if part < parts[at]
            )
        ]
        sampled = {"shares": "sampled", "samples": shares.samples}
        return gaining, measured[0], {"shares": "exact"} if shares.exact else sampled

    def _finalists(self, holds: list[Hold], samples: int, deadline: Deadline) -> list[Hold]:
        """Some more than the rows, since not all will prove to gain."""
        shares = self._sampler.shares(as_rows(holds), samples, deadline, MAX_STEPS, _ROUND_WORK)
        means = dict(zip(holds, shares.means.tolist(), strict=True))
        holds = sorted(holds, key=means.__getitem__, reverse=True)
        gaining = (hold for hold in holds if _leads_its_subsets(hold, means))
        return [*islice(gaining, self._top + self._top // 2 + 4), *holds[:4]]


def _row(hold: Hold, at: int, mean: float, shares: Shares) -> Row:
    unresolved = float(shares.unresolved[at])
    if shares.exact and mean == 1 and not unresolved:
        return Row(hold, 1.0, True)
    # Only a proof earns a share of 1.
    share = min(float(mean), shares.samples / (shares.samples + 1)) if mean == 1 else float(mean)
    return Row(hold, share, False, shares.stderr(at), unresolved)


def _leads_its_subsets(hold: Hold, means: dict[Hold, float]) -> bool:
    return all(means[hold] > means.get(part, 0) for part in _subsets(hold))


def _subsets(hold: Hold) -> Iterator[Hold]:
    """Those with one node fewer, one node, or none: for up to three nodes, all of them."""
    for size in sorted({len(hold) - 1, 1, 0}, reverse=True):
        if 0 <= size < len(hold):
            yield from combinations(hold, size)
