"""The share of starts that reach the target, for many sets of held nodes at once.

All sets run from the same starts, in the same orders of update. So two sets that act alike get the
same share, and a small real difference between two shows through the noise that they share.
"""

from dataclasses import dataclass

import numpy as np

from aid_boolean.circuit import LANES
from aid_boolean.deadline import Deadline
from aid_boolean.reprogramming.problem import Problem
from aid_boolean.simulation import STEPS, Ends, Simulator, unpack
from aidcore.extend import Array, Floats, run_threads

LEAST_RUNS = 64
"""Fewer would leave the error bar itself too uncertain."""


@dataclass(frozen=True)
class Shares:
    """What a sample says of each set."""

    by_run: Array
    """The share in each run, by set and run. Runs are independent; a run's copies may not be."""
    unresolved: Floats
    """The share of starts whose fate was still open when their runs ended."""
    samples: int
    exact: bool
    """Whether the sample was every start, under synchronous update."""

    @property
    def means(self) -> Floats:
        return np.asarray(self.by_run.mean(axis=1, dtype=np.float64))

    def stderr(self, row: int, minus: int | None = None) -> float:
        """The standard error of a set's share, or of its lead over another set."""
        if self.exact:
            return 0.0
        values = self.by_run[row] - (0 if minus is None else self.by_run[minus])
        # The second term is one start's worth, so that a unanimous sample still has an error.
        return float(np.sqrt(values.var() / max(len(values) - 1, 1) + self.samples**-2))


class Sampler:
    """Draws the starts of a problem, and runs them."""

    def __init__(self, problem: Problem, synchronous: bool, seed: int) -> None:
        self.simulator = Simulator(problem.network, problem.kept, problem.target, synchronous)
        self.generator = np.random.default_rng(seed)
        self.steps = max(STEPS, 4 * problem.distance)
        """A first run's length. In its first quarter, a change can come from the farthest node."""
        self._start = np.array(problem.start, np.int64)
        self._open_nodes = np.setdiff1d(np.arange(len(problem.kept)), self._start >> 1)

    def covers(self, samples: int) -> bool:
        """Whether so many samples can be every trajectory."""
        return self.simulator.synchronous and 2 ** len(self._open_nodes) <= samples

    def draw(self, sets: int, samples: int) -> tuple[Array, Array]:
        """At least so many starts, as bits by run, node and copy, and a seed for each run."""
        exact = self.covers(samples)
        samples = 2 ** len(self._open_nodes) if exact else samples
        runs, copies = self._layout(sets, samples, exact)
        starts = np.zeros((runs, self.simulator.nodes, copies), np.uint8)
        starts[:, self._start >> 1] = (self._start & 1)[:, None]
        if exact:
            numbers = np.arange(samples).reshape(runs, 1, copies)
            starts[:, self._open_nodes] = numbers >> np.arange(len(self._open_nodes))[:, None] & 1
        else:
            shape = runs, len(self._open_nodes), copies
            starts[:, self._open_nodes] = self.generator.integers(2, size=shape, dtype=bool)
        return starts, self.generator.integers(2**64, size=runs, dtype=np.uint64)

    def _layout(self, sets: int, samples: int, exact: bool) -> tuple[int, int]:
        """How many runs to make, and how many lanes (copies) each set has in a run."""
        least_runs = 1 if exact else min(samples, LEAST_RUNS)
        if not self.simulator.synchronous:
            # A run's copies share its order of update, so they differ only as far as their starts.
            alike = 4 * len(self._start) > self.simulator.nodes
            least_runs = max(least_runs, min(samples, 2048) if alike else samples // 16)
        wanted = max(samples // least_runs, 1)
        # More copies mean fewer runs, and leave fewer lanes of the last plane idle.
        copies = _power_of_two(min(wanted, max(LANES // sets, 16)))
        return -(-samples // copies), copies

    def shares(
        self, sets: Array, samples: int, deadline: Deadline, max_steps: int, extra_work: float
    ) -> Shares:
        """Measure the sets. Those with unresolved starts run again, four times as long each time,
        up to `max_steps` and while a round costs no more than `extra_work` gates.
        """
        starts, seeds = self.draw(len(sets), samples)
        runs, _, copies = starts.shape
        exact, per_plane = self.covers(samples), LANES // copies
        by_run, unresolved = np.empty((len(sets), runs), np.float32), np.empty(len(sets))
        tolerance = 0 if exact else 0.2 / np.sqrt(runs * copies)  # well within the error bar
        pending, steps = np.arange(len(sets)), min(self.steps, max_steps)

        def measure(rows: Array, steps: int) -> None:
            batches = self.simulator.follow(sets[rows], starts, seeds, steps, deadline)
            ends = Ends(*map(np.concatenate, zip(*batches, strict=True)))
            missed, changed, moving = (
                _shares_by_run(planes, len(rows), copies)
                for planes in (ends.missed, ends.missed ^ ends.missed_early, ends.moving)
            )
            by_run[rows] = 1 - missed
            # A run that still moves has mostly settled all the same, in a long cycle. If so,
            # verdicts have stopped changing. But an exact share must see every cycle close.
            late = moving.mean(axis=1)
            unresolved[rows] = late if exact else np.minimum(late, changed.mean(axis=1))

        while len(pending):
            firsts = range(0, len(pending), per_plane)
            run_threads(measure, [(pending[at : at + per_plane], steps) for at in firsts])
            if steps == max_steps:
                break
            steps = min(4 * steps, max_steps)
            affordable = extra_work / (runs * steps * self.simulator.step_work)
            pending = pending[unresolved[pending] > tolerance]
            worst_first = pending[np.argsort(-unresolved[pending], kind="stable")]
            pending = worst_first[: int(min(affordable, len(sets))) * per_plane]
        return Shares(by_run, unresolved, runs * copies, exact)


def _shares_by_run(planes: Array, sets: int, copies: int) -> Floats:
    """For each set and run, the share of its lanes that are on."""
    if copies < 8:
        counts = np.einsum("rsc->sr", unpack(planes, sets, copies).view(np.uint8))
    else:
        octets = planes.astype("<u4").view(np.uint8)[:, : sets * copies // 8]
        counts = np.bitwise_count(octets).reshape(len(planes), sets, -1).sum(axis=2).T
    return np.asarray(counts / copies)


def _power_of_two(number: int) -> int:
    """The greatest that does not exceed the number."""
    return 1 << number.bit_length() - 1
