"""Finding the smallest sets that are certain to reach the target.

Each set meets the cheapest test first:

1. Percolation: if the held values alone force the target through the rules, the set is certain.
2. Simulation: if one start is caught outside the target, it is not. That counterexample also
   refutes each superset whose further node it holds at the same value anyway.
3. AEON decides what is left.

References
----------
Cifuentes Fontanals, L., Tonello, E. and Siebert, H. (2020). Control strategy identification via
trap spaces in Boolean networks. Computational Methods in Systems Biology, 159-175.
"""

from collections.abc import Iterable, Iterator
from itertools import combinations

import numpy as np

from aid_boolean.circuit import LANES
from aid_boolean.deadline import Deadline, TimeUp
from aid_boolean.reprogramming.counterexamples import Counterexamples
from aid_boolean.reprogramming.lattice import Level, deepest
from aid_boolean.reprogramming.problem import Hold, Problem, as_rows
from aid_boolean.reprogramming.sampling import Sampler
from aid_boolean.simulation import unpack
from aid_boolean.solver.process import Solver, SolverFailed
from aidcore.extend import Array, run_threads

ROUNDS = (1, 16, 256, 4096)
"""How many starts look for a counterexample, among the sets that earlier rounds left."""
MOST_NODES_STRICT = {"synchronous": 20, "asynchronous": 48}
"""A run that misses the target may only be slow. Up to so many nodes, AEON is asked even so."""

_ROUND_WORK, _LAST_SIZE_WORK = 2**28, 2**24
"""In gates. A later round that would cost more leaves its sets to AEON. That does least harm at the
last size, whose sets are no parents, and under synchronous update, where AEON's effort is bounded.
"""
_MOST_UNDECIDED = 2**17


class Proofs:
    """The verdicts so far. Sizes must be taken in rising order, from 0."""

    def __init__(
        self, problem: Problem, sampler: Sampler, solver: Solver | None, most: int
    ) -> None:
        self._problem, self._sampler, self._solver = problem, sampler, solver
        self._simulator = sampler.simulator
        update = "synchronous" if self._simulator.synchronous else "asynchronous"
        self._question = f"check_{update}"
        is_strict = solver is not None and len(problem.kept) <= MOST_NODES_STRICT[update]
        self._counterexamples = Counterexamples(problem, sampler, is_strict)
        self.depth = deepest(len(problem.choices), most)
        """Up to this size, every set is examined."""
        self.certain: set[Hold] = set()
        self.undecided = 0
        """How many sets were neither proved nor refuted."""
        self.stopped: str | None = None
        self._level: Level | None = None

    def is_certain(self, hold: Hold) -> bool:
        """Whether the set, or a part of it, is proved."""
        if not self.certain:
            return False
        if 2 ** len(hold) > len(self.certain):
            return any(map(set(hold).issuperset, self.certain))
        parts = (part for size in range(len(hold) + 1) for part in combinations(hold, size))
        return not self.certain.isdisjoint(parts)

    def search(self, size: int, candidates: list[Hold], deadline: Deadline) -> None:
        """Examine all sets of this size, or beyond `depth` only the candidates."""
        parents = self._level
        batches: Iterable[Array]
        if parents:
            batches = parents.extensions()
        else:
            batches = [as_rows([hold for hold in candidates if not self.is_certain(hold)])]
        self._level = Level(self._problem.choices, size) if size < self.depth else None
        never_missed: list[Hold] = []
        unrefuted: list[Hold] = []
        try:
            for batch in filter(len, batches):
                sets = self._without_percolating(batch, deadline)
                if parents:
                    sets = self._without_marked(sets, parents)
                new_never_missed, new_unrefuted = self._simulate(sets, deadline)
                never_missed += _holds(new_never_missed[: _MOST_UNDECIDED - len(never_missed)])
                unrefuted += _holds(new_unrefuted[: _MOST_UNDECIDED - len(unrefuted)])
                self.undecided += len(new_never_missed) + len(new_unrefuted)
                deadline.advance(len(batch))
        except TimeUp:
            self.stopped, self.depth, self._level = "time limit", min(self.depth, size - 1), None
        refuted = self._solve(never_missed + unrefuted, deadline)
        if self._level:
            proved = self.certain.intersection(never_missed + unrefuted)
            self._level.close(as_rows(list(proved), size))
            self._level.mark(as_rows(list(set(never_missed) - refuted - proved), size))

    def _without_marked(self, sets: Array, parents: Level) -> Array:
        """Marked are the sets that never failed, but lack a proof, and their supersets. They would
        pass every simulation too, at great cost, so percolation is their only test.
        """
        is_marked = parents.have_marked_part(sets)
        if self._level:
            self._level.open(sets[is_marked])
            self._level.mark(sets[is_marked])
        return np.asarray(sets[~is_marked])

    def _without_percolating(self, sets: Array, deadline: Deadline) -> Array:
        """Record the sets that percolation proves, and return the others."""
        opposites = [literal ^ 1 for literal in self._problem.target]

        def are_open(these: Array) -> Array:
            deadline.check()
            may_miss = np.bitwise_or.reduce(self._simulator.percolate(these)[opposites], axis=0)
            is_open = unpack(may_miss, len(these))[:, 0]
            self.certain.update(_holds(these[~is_open]))
            return is_open

        planes = [(sets[first : first + LANES],) for first in range(0, len(sets), LANES)]
        return np.asarray(sets[np.concatenate(run_threads(are_open, planes))])

    def _simulate(self, sets: Array, deadline: Deadline) -> tuple[Array, Array]:
        """The sets that never missed the target, and those that did without being refuted."""
        # Only the last size gains from its parents' counterexamples: smaller sets are all needed as
        # parents. And from a chosen start, a superset may never come to the counterexample.
        prunes_next = sets.shape[1] == self.depth - 1 and not self._problem.start
        choices = len(self._problem.choices) if self._level else 0
        worth_adding = np.full((len(sets), (choices + 7) // 8), 255, np.uint8)
        left, is_unrefuted = np.arange(len(sets)), np.zeros(len(sets), bool)
        is_last = self._simulator.synchronous and not self._level
        is_cheap = is_last and not self._sampler.covers(ROUNDS[-1])
        most_work = _LAST_SIZE_WORK if is_cheap else _ROUND_WORK
        for samples in ROUNDS[1:] if prunes_next else ROUNDS:
            work = len(left) * samples / LANES * self._sampler.steps * self._simulator.step_work
            if not len(left) or (samples > ROUNDS[1] and work > most_work):
                break
            found = self._counterexamples.find(sets[left], samples, prunes_next, deadline)
            if prunes_next:
                worth_adding[left] &= ~found.idle
            is_whole = self._sampler.covers(samples)
            is_unrefuted[left] = found.missed & ~found.refuted & (is_whole or samples >= ROUNDS[1])
            left = left[~found.refuted & ~is_unrefuted[left]]
            if is_whole:  # every start was followed to its cycle, which is a proof too
                self.certain.update(_holds(sets[left]))
                worth_adding[left], left = 0, left[:0]
        if self._level:
            self._level.open(sets, worth_adding)
        return sets[left], sets[is_unrefuted]

    def _solve(self, holds: list[Hold], deadline: Deadline) -> set[Hold]:
        """Record the sets that AEON proves, and return those that it refutes."""
        refuted: set[Hold] = set()
        if not holds or self._solver is None:
            return refuted
        # From a chosen start, it matters what happens before the percolated values arrive.
        sets = holds if self._problem.start else list(self._percolated(holds))
        question = self._question, self._problem.target, self._problem.start, sets
        try:
            for hold, verdict in zip(holds, self._solver.ask(deadline, *question), strict=True):
                if verdict is True:
                    self.certain.add(hold)
                elif verdict is not None:
                    refuted.add(hold)
                    self._counterexamples.remember(np.frombuffer(verdict.encode(), np.uint8) & 1)
                self.undecided -= verdict is not None
        except TimeUp:
            self.stopped = "time limit"
        except SolverFailed as failure:
            self.stopped = self.stopped or f"a failure of AEON: {failure}"
        return refuted

    def _percolated(self, holds: list[Hold]) -> Iterator[Hold]:
        """Each set with the literals that it forces. Holding those too changes no attractor."""
        for first in range(0, len(holds), LANES):
            sets = as_rows(holds[first : first + LANES])
            for possible in unpack(self._simulator.percolate(sets), len(sets))[..., 0].T:
                yield tuple((np.flatnonzero(~possible) ^ 1).tolist())


def _holds(sets: Array) -> list[Hold]:
    return list(map(tuple, sets.tolist()))
