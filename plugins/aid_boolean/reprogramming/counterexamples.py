"""Looking for a start that shows a set of held nodes not to be certain."""

from collections import deque
from itertools import chain
from typing import NamedTuple

import numpy as np

from aid_boolean.circuit import LANES
from aid_boolean.deadline import Deadline
from aid_boolean.reprogramming.problem import Problem
from aid_boolean.reprogramming.sampling import Sampler
from aid_boolean.simulation import Ends, unpack
from aidcore.extend import Array, run_threads


class Findings(NamedTuple):
    """For each set."""

    missed: Array
    """Whether some run did not keep the target, or left that open."""
    refuted: Array
    """Whether some run is a counterexample."""
    idle: Array
    """Packed bits for the choices that some counterexample has throughout its attractor."""


class Counterexamples:
    """If `is_strict`, a run that misses the target counts only when it is shown to be trapped."""

    def __init__(self, problem: Problem, sampler: Sampler, is_strict: bool) -> None:
        self._problem, self._sampler, self._is_strict = problem, sampler, is_strict
        self._opposites = np.array(problem.choices, np.int64) ^ 1
        self._failing_states: deque[Array] = deque(maxlen=256)

    def remember(self, state: Array) -> None:
        """Keep a state that fails. However rare it is, it may fail under other sets too."""
        if not self._problem.start:
            self._failing_states.append(state)

    def find(self, sets: Array, samples: int, with_idle: bool, deadline: Deadline) -> Findings:
        """Run each set from so many starts: half at random, and half that have failed before."""
        starts, seeds = self._sampler.draw(len(sets), samples)
        copies, is_whole = starts.shape[2], self._sampler.covers(samples)
        if self._failing_states and not is_whole:
            chosen = self._sampler.generator.choice(self._failing_states, starts[::2, 0].shape)
            starts[::2] = chosen.swapaxes(1, 2)
        tasks = [
            (sets[first : first + LANES // copies], starts, seeds, with_idle, is_whole, deadline)
            for first in range(0, len(sets), LANES // copies)
        ]
        found, states = zip(*run_threads(self._find, tasks), strict=True)
        for state in chain.from_iterable(states):
            self.remember(state)
        return Findings(*map(np.concatenate, zip(*found, strict=True)))

    def _find(
        self,
        sets: Array,
        starts: Array,
        seeds: Array,
        with_idle: bool,
        is_whole: bool,
        deadline: Deadline,
    ) -> tuple[Findings, list[Array]]:
        """For the sets of one plane: the findings, and a few states that failed."""
        copies, opposites = starts.shape[2], self._opposites if with_idle else self._opposites[:0]
        missed, refuted = np.zeros((2, LANES // 32), np.uint32)
        idle = np.zeros((len(opposites), LANES // 32), np.uint32)
        steps, union = self._sampler.steps, np.bitwise_or.reduce
        states: list[Array] = []
        for ends in self._sampler.simulator.follow(sets, starts, seeds, steps, deadline, True):
            failing, values = self._failing(sets, copies, ends)
            missed |= union(ends.missed | ends.moving if is_whole else ends.missed)
            refuted |= union(failing)
            idle |= union(failing[:, None] & ~values[:, opposites])
            states += _one_state(failing[-1], values[-1], len(sets) * copies, int(seeds[0]))

        def by_set(planes: Array) -> Array:
            return np.asarray(unpack(planes, len(sets), copies).any(axis=-1))

        idle_bits = np.packbits(by_set(idle).T, axis=1)
        return Findings(by_set(missed), by_set(refuted), idle_bits), states

    def _failing(self, sets: Array, copies: int, ends: Ends) -> tuple[Array, Array]:
        """The lanes that are counterexamples, and the values that their attractors may have."""
        simulator = self._sampler.simulator
        if not self._is_strict:
            return ends.missed & (ends.missed_early | ~ends.moving), ends.values
        if simulator.synchronous:
            return ends.missed & ~ends.moving, ends.values
        # No order of updates leaves a trap space, so one that excludes the target is a proof.
        spaces = simulator.enclose(sets, copies, ends.values)
        return ~np.bitwise_and.reduce(spaces[:, self._problem.target], axis=1), spaces


def _one_state(failing: Array, values: Array, lanes: int, seed: int) -> list[Array]:
    """A state in the attractor of one failing lane, if there is any. The seed picks the lane."""
    if not len(places := np.flatnonzero(unpack(failing, lanes))):
        return []
    word, bit = divmod(int(places[seed % len(places)]), 32)
    return [(values[1::2, word] >> bit & 1).astype(np.uint8)]
