"""Fixed points and asynchronous attractors: all of them from AEON, or some from simulation."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np

from aid_boolean.deadline import Deadline, TimeUp
from aid_boolean.network import BooleanNetwork
from aid_boolean.simulation import STEPS, Simulator, unpack
from aid_boolean.solver.process import Solver, SolverFailed
from aidcore.extend import Array, Columns, Result, progress_task

Found: TypeAlias = tuple[str, int | None]
"""An attractor's pattern and length."""

_COPIES = 128
"""How many sampled starts share one order of update."""
_SAMPLING_WORK = 2**28


@dataclass(frozen=True, eq=False, repr=False)
class AttractorSets(Result):
    """Fixed points or asynchronous attractors. Each is a set of states that no update leaves.

    Attributes
    ----------
    network : BooleanNetwork
        The network that was searched.
    count : int
        How many there are, listed or not. If not `exact`, it is a lower bound.
    patterns : list of str
        For each that is listed, every node's value, or ``*`` for a node that changes within it.
    lengths : list
        The number of states in each; 1 for a fixed point, and None if sampling leaves it unknown.
    exact : bool
        Whether all of them were found.
    stopped : str or None
        What cut the solver short, if anything did.
    """

    network: BooleanNetwork
    count: int
    patterns: list[str]
    lengths: list[int | None]
    exact: bool
    stopped: str | None
    _method: dict[str, Any]

    def __len__(self) -> int:
        return len(self.patterns)

    def summary(self) -> dict[str, Any]:
        search = "exact" if self.exact else "partial" if self.stopped else "sampled"
        return {
            "attractors" if "update" in self._method else "fixed_points": self.count,
            "listed": len(self),
            "search": search if self.exact else f"{search} (a lower bound)",
            **self._method,
            **self.network._description(),
            "nodes": list(self.network.nodes),
        }

    def columns(self) -> Columns:
        exact = np.full(len(self), self.exact)
        return {"length": self.lengths, "exact": exact, "states": self.patterns}


def from_rows(
    network: BooleanNetwork,
    rows: list[Found],
    count: int,
    limit: int,
    only_fixed_points: bool,
    sampling: dict[str, int] | None = None,
) -> AttractorSets:
    """The result, with fixed points first, and with no rows if there are too many."""
    rows = sorted(rows, key=lambda row: ("*" in row[0], row[0])) if count <= limit else []
    method = ({} if only_fixed_points else {"update": "asynchronous"}) | (sampling or {})
    patterns, lengths = [row[0] for row in rows], [row[1] for row in rows]
    return AttractorSets(network, count, patterns, lengths, sampling is None, None, method)


def solve(
    network: BooleanNetwork, only_fixed_points: bool, limit: int, time_limit: float | None
) -> AttractorSets:
    """Ask AEON. If it is stopped, the result has what it had found."""
    kept, count, stopped = network._unheld(), 0, None
    held = dict(network._held)
    template = "".join(str(held.get(node, "{}")) for node in network.nodes)
    rows: list[Found] = []
    try:
        with progress_task("attractors found", None) as advance, Solver(network, kept) as solver:
            deadline = Deadline.after(time_limit, advance)
            for kind, content in solver.ask(deadline, "attractors", only_fixed_points, limit):
                if kind == "count":
                    count += content
                    advance(min(content, 2**62))
                else:
                    rows += [(template.format(*each) if held else each, n) for n, each in content]
    except TimeUp:
        stopped = "time limit"
    except KeyboardInterrupt:
        stopped = "Ctrl-C"
    except SolverFailed as failure:
        stopped = f"a failure of AEON: {failure}"
    found = from_rows(network, rows, count, limit, only_fixed_points)
    return replace(found, exact=not stopped, stopped=stopped)


def sample(network: BooleanNetwork, samples: int, max_steps: int, seed: int) -> list[Found]:
    """The smallest trap spaces round the ends of random asynchronous runs.

    Each trap space holds an attractor, so disjoint ones hold different attractors.
    """
    simulator = Simulator(network, network._unheld(), [], synchronous=False)
    generator, runs = np.random.default_rng(seed), -(-samples // _COPIES)
    steps = min(max_steps, max(STEPS, _SAMPLING_WORK // (runs * simulator.step_work)))
    nothing_held = np.empty((1, 0), np.int32)
    patterns: set[str] = set()
    with progress_task("attractors", samples) as advance:
        for done in range(0, samples, _COPIES):
            starts = generator.integers(2, size=(1, simulator.nodes, _COPIES), dtype=np.uint8)
            seeds = generator.integers(2**64, size=1, dtype=np.uint64)
            (ends,) = simulator.follow(nothing_held, starts, seeds, steps, Deadline(), True)
            spaces = simulator.enclose(nothing_held, _COPIES, ends.values)[0]
            possible = unpack(spaces, count := min(_COPIES, samples - done))[..., 0].T
            may_be_off, may_be_on = possible[:, ::2], possible[:, 1::2]
            patterns.update(as_patterns(network._with_held(may_be_on * (1 + may_be_off))))
            advance(count)
    return [(pattern, None if "*" in pattern else 1) for pattern in disjoint(patterns)]


def as_patterns(states: Array) -> list[str]:
    """Rows of 0, 1 and 2 as text, with * for 2."""
    return [row.tobytes().decode() for row in np.frombuffer(b"01*", np.uint8)[states]]


def disjoint(patterns: set[str]) -> list[str]:
    """From the narrowest on, those that share no state with one before."""
    chosen = [pattern for pattern in patterns if "*" not in pattern]
    wider = sorted(patterns.difference(chosen), key=lambda each: (each.count("*"), each))
    taken = [_bits(pattern) for pattern in chosen]
    for pattern in wider:
        off, on = _bits(pattern)
        if all(off & other_on or on & other_off for other_off, other_on in taken):
            chosen.append(pattern)
            taken.append((off, on))
    return chosen


def _bits(pattern: str) -> tuple[int, int]:
    """The nodes that a pattern has off, and those that it has on, as the bits of two numbers."""
    off, on = (int("0" + pattern.replace("*", star), 2) for star in "10")
    return ~off & (2 ** len(pattern) - 1), on
