"""The record of an intervention."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import accumulate, chain
from typing import Any

import numpy as np

from aidcore.estimation.estimator import Estimator
from aidcore.objects import Object
from aidcore.perturbations import Perturbation
from aidcore.perturbations.base import pick
from aidcore.results.tables import Columns, Result, element_columns
from aidcore.support.arrays import Floats, Integers


@dataclass(frozen=True, eq=False, repr=False)
class Trajectory(Result):
    """The steps that took an object from `start` to `final`.

    Attributes
    ----------
    start : Object
        The object before the first step.
    perturbation : Perturbation
        What the steps change.
    estimator : Estimator
        The estimator of the complexity C.
    options : mapping
        The intervention's name and options.
    complexities : numpy.ndarray
        The complexity at the start and after each step; over several numberings, its mean.
    """

    start: Object
    perturbation: Perturbation
    estimator: Estimator
    options: Mapping[str, Any]
    complexities: Floats
    _moves: tuple[Integers, ...]
    """The element positions that each step took.

    If the perturbation consumes its elements, they count among those of `start`. Otherwise they
    count among those of the object just before that step.
    """

    def objects(self) -> Iterator[Object]:
        """Replay the steps.

        Returns
        -------
        iterator of Object
            The object at the start and after each step.
        """
        if not self.perturbation.consumes:
            return accumulate(self._moves, self.perturbation.apply, initial=self.start)
        return map(self._after, range(len(self) + 1))

    def _after(self, steps: int) -> Object:
        if not steps:
            return self.start
        return self.perturbation.apply(self.start, np.sort(np.concatenate(self._moves[:steps])))

    @cached_property
    def final(self) -> Object:
        """The object after the last step."""
        if self.perturbation.consumes:
            return self._after(len(self))
        return reduce(self.perturbation.apply, self._moves, self.start)

    @cached_property
    def steps(self) -> list[tuple[Any, ...]]:
        """The elements of each step. Deleted ones are named as they were at the start."""
        if self.perturbation.consumes:
            labels = self.perturbation.elements(self.start)
            return [tuple(pick(labels, move)) for move in self._moves]
        states = zip(self._moves, self.objects(), strict=False)
        return [tuple(pick(self.perturbation.elements(obj), move)) for move, obj in states]

    @cached_property
    def elements(self) -> list[Any]:
        """The perturbed elements, in order."""
        return list(chain.from_iterable(self.steps))

    def __len__(self) -> int:
        return len(self._moves)

    def summary(self) -> dict[str, Any]:
        return {
            **self.options,
            "perturbation": str(self.perturbation),
            "estimator": str(self.estimator),
            "steps": len(self),
            "baseline": float(self.complexities[0]),
            "final": float(self.complexities[-1]),
        }

    def columns(self) -> Columns:
        step = np.repeat(np.arange(1, len(self) + 1), [len(move) for move in self._moves])
        return {
            "step": step,
            **element_columns(self.perturbation.columns(self.start), self.elements),
            "complexity": self.complexities[step],
        }


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during an intervention.

    Parameters
    ----------
    trajectory : Trajectory
        The steps made until then, kept as the attribute of that name.
    """

    def __init__(self, trajectory: Trajectory) -> None:
        super().__init__(f"stopped after {len(trajectory):,} steps, which are in .trajectory")
        self.trajectory = trajectory
