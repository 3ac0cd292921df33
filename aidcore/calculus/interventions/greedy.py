"""The engine that every intervention shares: value the elements, take some, and repeat."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np

from aidcore.calculus.interventions.trajectory import Interrupted, Trajectory
from aidcore.calculus.subsets import element_sets, members
from aidcore.estimation.calling import (
    complexity_of,
    finite,
    finite_values,
    reporting_estimator_errors,
)
from aidcore.estimation.estimator import Estimator
from aidcore.estimation.perturbed import perturbed_complexities, set_complexities, track_in_place
from aidcore.estimation.tracker import Tracker
from aidcore.objects import Object
from aidcore.ordering.renumbering import Renumbered
from aidcore.perturbations import Perturbation
from aidcore.perturbations.edits import Edits
from aidcore.runtime.progress import progress_task
from aidcore.support.arrays import Floats, Integers, frozen
from aidcore.support.statistics import TIE, ascending

Choice = Callable[["Run"], Integers | None]
"""Picks the next step's positions among a run's current elements, or None to stop."""


class Run:
    """An object on its way through a series of perturbations, valued afresh at each step."""

    def __init__(
        self, start: Object, perturbation: Perturbation, estimator: Estimator, jobs: int | None
    ) -> None:
        self.start, self.perturbation, self.estimator = start, perturbation, estimator
        self.baseline = complexity_of(estimator, start)
        self.history: list[tuple[Integers, float]] = []
        """Each step's move and complexity. One append records a step, so Ctrl-C cannot split it."""
        self._jobs, self._current = jobs, start
        self._left = np.arange(len(perturbation.elements(start)))

    @property
    def current(self) -> Object:
        return self._current

    @property
    def complexity(self) -> float:
        return self.history[-1][1] if self.history else self.baseline

    @property
    def count(self) -> int:
        """How many elements there are now."""
        return len(self._left)

    def values(self) -> Floats:
        """The information value of each current element."""
        after = perturbed_complexities(self.current, self.perturbation, self.estimator, self._jobs)
        return self.complexity - after

    def candidates(self, largest: int) -> tuple[Floats, Callable[[Integers], Integers]]:
        """The values of the sets of up to `largest` elements, and how to list chosen sets."""
        if largest == 1:
            return self.values(), lambda chosen: chosen
        obj = self.current
        by_size = element_sets(obj, self.perturbation, largest)
        after = [
            set_complexities(obj, self.perturbation, self.estimator, sets, self._jobs)
            for sets in by_size
        ]
        return self.complexity - np.concatenate(after), lambda chosen: members(by_size, chosen)

    def take(self, chosen: Integers) -> None:
        move = self._left[chosen]
        self.history.append((move, self._perturb(chosen)))
        if self.perturbation.consumes:
            self._left = np.delete(self._left, chosen)
        else:
            self._left = np.arange(len(self.perturbation.elements(self._current)))

    def _perturb(self, chosen: Integers) -> float:
        self._current = self.perturbation.apply(self._current, chosen)
        return complexity_of(self.estimator, self._current)

    def trajectory(self, options: Mapping[str, Any]) -> Trajectory:
        moves = tuple(move for move, _ in self.history)
        complexities = frozen(np.array([self.baseline, *(bits for _, bits in self.history)]))
        chosen = self.estimator.inner if isinstance(self.estimator, Renumbered) else self.estimator
        return Trajectory(self.start, self.perturbation, chosen, options, complexities, moves)


class TrackedRun(Run):
    """A run whose elements are fixed cell edits, so that one tracker serves all the way."""

    def track(self, tracker: Tracker, edits: Edits, *, watch: bool) -> None:
        self._tracker, self._edits = tracker, edits
        with reporting_estimator_errors(self.estimator):
            self._probe = tracker.watch(edits) if watch else Tracker.watch(tracker, edits)

    @property
    def current(self) -> Object:
        return self.trajectory({}).final

    def values(self) -> Floats:
        with reporting_estimator_errors(self.estimator):
            after = self._probe(self._left)
        return self.complexity - finite_values(self.estimator, after, self.count, self._label)

    def _label(self, position: int) -> Any:
        return self.perturbation.elements(self.start)[self._left[position]]

    def _perturb(self, chosen: Integers) -> float:
        with reporting_estimator_errors(self.estimator):
            return finite(self._tracker.apply(self._edits.take(self._left[None, chosen]))[0])


def start_run(
    obj: Object,
    perturbation: Perturbation,
    estimator: Estimator,
    jobs: int | None,
    *,
    small_steps: bool = True,
) -> Run:
    """The fastest run for these. Remembering work between steps pays only if they are small."""
    tracked = track_in_place(obj, perturbation, estimator) if perturbation.consumes else None
    if tracked is None:
        return Run(obj, perturbation, estimator, jobs)
    run = TrackedRun(obj, perturbation, estimator, jobs)
    run.track(*tracked, watch=small_steps)
    return run


def minimum_positions(scores: Floats) -> Integers:
    """The positions that tie for the least score, in element order."""
    return np.flatnonzero(scores <= scores.min() + TIE)


def take_steps(
    run: Run,
    choose: Choice,
    options: Mapping[str, Any],
    total: int | None,
    work: Callable[[Integers], int] = len,
) -> Trajectory:
    """Take steps until `choose` stops. Progress counts each step's `work` towards `total`."""
    try:
        with progress_task(options["method"], total) as advance:
            while run.count and (chosen := choose(run)) is not None:
                run.take(chosen)
                advance(work(chosen))
    except KeyboardInterrupt:
        raise Interrupted(run.trajectory({**options, "interrupted": True})) from None
    return run.trajectory(options)


def beam_search(
    first: Run, sign: int, steps: int, width: int, largest: int, options: Mapping[str, Any]
) -> Trajectory:
    """Keep the `width` distinct objects of least ``sign * complexity`` after each step."""
    beam = [first]
    try:
        with progress_task(options["method"], steps) as advance:
            for _ in range(steps):
                successors: dict[Object, Run] = {}
                for run in _successors(beam, sign, largest):
                    successors.setdefault(run.current, run)
                    if len(successors) == width:
                        break
                beam = list(successors.values()) or beam
                advance(1)
    except KeyboardInterrupt:
        raise Interrupted(beam[0].trajectory({**options, "interrupted": True})) from None
    return beam[0].trajectory(options)


def _successors(beam: list[Run], sign: int, largest: int) -> Iterator[Run]:
    """Every run one step on from the beam, best first."""
    options = [(run, *run.candidates(largest)) for run in beam if run.count]
    if not options:
        return
    scores = [sign * (run.complexity - values) for run, values, _ in options]
    starts = np.cumsum([0, *map(len, scores)])
    for position in ascending(np.concatenate(scores)):
        parent = int(np.searchsorted(starts, position, side="right")) - 1
        run, _, listing = options[parent]
        successor = copy.copy(run)
        successor.history = list(run.history)
        successor.take(listing(np.array([position - starts[parent]])))
        yield successor
