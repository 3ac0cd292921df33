"""`reprogram`: proofs and ranking for each size of set in turn, within a time limit."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from aid_boolean.assignments import as_text, node_values
from aid_boolean.deadline import Deadline, TimeUp
from aid_boolean.limits import MOST_HELD, TIME_LIMIT, TOP_ROWS, UPDATES
from aid_boolean.network import BooleanNetwork, check_network
from aid_boolean.reprogramming.problem import Problem, avoided_nodes, start_values
from aid_boolean.reprogramming.proofs import Proofs
from aid_boolean.reprogramming.ranking import Ranking, Row
from aid_boolean.reprogramming.result import Reprogramming
from aid_boolean.reprogramming.sampling import Sampler
from aid_boolean.solver.process import INSTALL, Solver, is_installed
from aidcore.extend import check_choice, check_count, counted, progress_task

SAMPLES = {"synchronous": 2**14, "asynchronous": 2**13}
HURRIED_SAMPLES, HURRIED_STEPS = 256, 64
"""For the rows of a search that has been stopped."""


def reprogram(
    network: BooleanNetwork,
    target: Mapping[Any, int] | str,
    *,
    given: Mapping[Any, int] | str | None = None,
    most: int = MOST_HELD,
    avoid: Iterable[Hashable] = (),
    start: Any = None,
    update: str = "synchronous",
    top: int = TOP_ROWS,
    samples: int | None = None,
    max_steps: int | None = None,
    time_limit: float | None = TIME_LIMIT,
    seed: int = 0,
) -> Reprogramming:
    r"""Find the nodes to hold on or off for good, so that the network ends in a target.

    A start succeeds if the target's nodes come to have its values and keep them. Every smallest
    set that is proved to bring all starts there gets a row, and so do the best of the others. A set
    that gains nothing on a part of itself gets none.

    Parameters
    ----------
    network : BooleanNetwork
        The model.
    target : dict or str
        A 0 or 1 for some nodes, as ``{"A": 1, "B": 0}`` or ``"A=1,B=0"``.
    given : dict or str, optional
        Nodes that are held in any case, such as inputs or mutations. They do not count as held.
    most : int, optional
        The most nodes in a set. With 0, only the share under `given` is measured.
    avoid : iterable, optional
        Nodes that may not be held. Those of the target may be, unless they are listed.
    start : dict, str or sequence, optional
        The one state to start from, or the starting values of some nodes. All others start at
        random. A held node has its held value from the start.
    update : {"synchronous", "asynchronous"}, optional
        Whether all nodes update at once, or one at a time, each chosen at random.
    top : int, optional
        How many sets to list that are not certain.
    samples : int, optional
        How many starts each stated share rests on: by default 16,384, or 8,192 if asynchronous.
    max_steps : int, optional
        How long to follow a start whose fate is open. By default, for a second or two in all.
    time_limit : float or None, optional
        After so many seconds, or at Ctrl-C, what has been found is returned, marked as `partial`.
    seed : int, optional
        The seed of the starts and of the orders of update.

    Returns
    -------
    Reprogramming
        The sets, each with its share of starts that succeed.

    References
    ----------
    .. [1] Benes, N., Brim, L., Pastva, S., Safranek, D. and Smijakova, E. (2023). Phenotype control
       of partially specified Boolean networks. Computational Methods in Systems Biology, 18-35.

    Examples
    --------
    >>> switch = BooleanNetwork.parse("a, !b \n b, !a \n out, a & signal")
    >>> found = reprogram(switch, {"out": 1}, avoid=["out"], most=1)
    >>> found.holds, found.shares.tolist()
    ([{'a': 1}, {'b': 0}, {'signal': 1}, {}], [0.5, 0.5, 0.25, 0.125])
    >>> found = reprogram(switch, {"out": 1}, given={"signal": 1}, avoid=["out"])
    >>> found.holds, found.certain.tolist()
    ([{'a': 1}, {'b': 0}, {}], [True, True, False])
    """
    check_network(network)
    goal, first = node_values(network.nodes, target, "the target"), start_values(network, start)
    avoided = avoided_nodes(network, avoid)
    problem = Problem.pose(network._holding(given), goal, first, avoided)
    most, top, seed = check_count("most", most), check_count("top", top), check_count("seed", seed)
    check_choice("update", update, UPDATES)
    samples = SAMPLES[update] if samples is None else check_count("samples", samples, least=16)
    if max_steps is not None:
        max_steps = check_count("max_steps", max_steps, least=4)
    with (
        progress_task("sets examined", None) as advance,
        Solver(problem.network, problem.kept) as solver,
    ):
        deadline = Deadline.after(time_limit, advance)
        search = _Search(
            problem, Sampler(problem, update == "synchronous", seed), solver, most, top
        )
        search.run(samples, max_steps, deadline)
    rows = search.rows()
    method = {
        "update": update,
        "most": most,
        "avoid": ",".join(map(str, avoided)) or None,
        "start": as_text(first) or None,
        **search.method,
        "seed": seed,
    }
    return Reprogramming(
        network,
        goal,
        dict(problem.network._held),
        [problem.labelled(row.hold) for row in rows],
        np.array([row.share for row in rows], np.float64),
        np.array([row.certain for row in rows], bool),
        np.array([row.stderr for row in rows], np.float64),
        np.array([row.unresolved for row in rows], np.float64),
        search.baseline.share,
        search.baseline.stderr,
        search.stopped,
        tuple(search.notes(rows)),
        method,
    )


class _Search:
    def __init__(
        self, problem: Problem, sampler: Sampler, solver: Solver, most: int, top: int
    ) -> None:
        self._most = min(most, len({literal >> 1 for literal in problem.choices}))
        self._top, self._has_solver = top, is_installed()
        self._proofs = Proofs(problem, sampler, solver if self._has_solver else None, self._most)
        self._ranking = Ranking(problem, sampler, top)
        at_random = problem.labelled(tuple(sorted(set(problem.target) - set(problem.start))))
        self._inputs = [node for node in problem.network.free_inputs if node in at_random]

    def run(self, samples: int, max_steps: int | None, deadline: Deadline) -> None:
        proofs, ranking = self._proofs, self._ranking
        try:
            for size in range(self._most + 1):
                candidates = ranking.candidates(size)
                # However long the proofs would take, some time is left for the ranking.
                proofs.search(size, candidates, deadline.sooner(0.7))
                if () in proofs.certain:
                    break
                if size and self._top:
                    ranking.admit([h for h in candidates if not proofs.is_certain(h)], deadline)
            measured = ranking.rows(proofs.is_certain, samples, max_steps, deadline)
            self.stopped = proofs.stopped
        except (TimeUp, KeyboardInterrupt) as stop:
            self.stopped = "time limit" if isinstance(stop, TimeUp) else "Ctrl-C"
            measured = ranking.rows(proofs.is_certain, HURRIED_SAMPLES, HURRIED_STEPS, Deadline())
        self._ranked, self.baseline, self.method = measured
        proofs.certain.update(row.hold for row in self._ranked if row.certain)

    def rows(self) -> list[Row]:
        """The smallest certain sets, and then the best others."""
        proofs = self._proofs
        certain = [
            Row(hold, 1.0, True)
            for hold in sorted(proofs.certain, key=lambda hold: (len(hold), hold))
            if not any(proofs.is_certain(hold[:at] + hold[at + 1 :]) for at in range(len(hold)))
        ]
        others = [row for row in self._ranked if not proofs.is_certain(row.hold)]
        others.sort(key=lambda row: (-row.share, len(row.hold), row.hold))
        return certain + others[: self._top]

    def notes(self, rows: list[Row]) -> Iterable[str]:
        proofs, limit = self._proofs, f"up to {counted(self._most, 'node')}"
        if self.stopped:
            yield f"Partial: stopped by {self.stopped}. Better sets may be missing."
        elif proofs.depth < self._most and () not in proofs.certain:
            yield f"Sets of more than {counted(proofs.depth, 'node')} are too many to try them all."
        if () in proofs.certain:
            yield "Every start reaches the target with no further node held."
        elif not rows and not self._top:
            yield f"No set of {limit} was found to be certain."
        elif not rows:
            yield (
                f"No start was seen to reach the target and keep it, with {limit} held. "
                "Allow more nodes, avoid fewer, or ask for less."
            )
        if len(self._inputs) > self._most:
            yield (
                f"The target names {counted(len(self._inputs), 'free input')}, such as "
                f"{self._inputs[0]}. Each that is not held halves the share, so give their values."
            )
        if not self._has_solver and self.method["shares"] == "sampled":
            yield f"Shares are sampled, and more sets may be certain. {INSTALL}, to prove them."
        elif proofs.undecided and self.method["shares"] == "sampled":
            yield f"{counted(proofs.undecided, 'set')} could be neither proved certain nor refuted."
        if any(row.unresolved > max(row.stderr, 0.001) for row in rows):
            yield "Some runs ended unresolved, which may bias their shares. Raise --max-steps."
