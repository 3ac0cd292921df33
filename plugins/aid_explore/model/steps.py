"""The steps that change an object. Each can take itself, and write itself as Python."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

import aidcore as aid
from aid_explore.model.settings import Settings
from aid_explore.scenes.naming import element_names, spelled
from aidcore.extend import as_perturbation, counted

MOST_NAMED = 3

INTERVENTIONS = {
    "mils": "Thin out",
    "marpa": "Grow",
    "randomness": "To randomness",
    "simplicity": "To simplicity",
}


# The script holds the source of these three functions, so they may use only what it imports.


def complexity(obj: aid.Object, estimator: str, ordering: dict[str, Any]) -> float:
    """C. Over several numberings it is their mean, which the values are changes in."""
    if not ordering:
        return aid.complexity(obj, estimator)
    # aid.complexity would give the least. An intervention of no steps gives the mean.
    run = aid.steer(obj, "simplicity", 0, perturbation="add-node", estimator=estimator, **ordering)
    return float(run.complexities[0])


def perturb(obj: aid.Object, perturbation: str, positions: list[int]) -> aid.Object:
    """Perturb the elements at these positions, counted from 0 in the spectrum's order."""
    return as_perturbation(perturbation).apply(obj, np.array(positions))


def outcome(obj: aid.Object, trajectory: aid.Trajectory) -> aid.Object:
    """What an intervention made of an object, with a graph's nodes in the order they had."""
    final = trajectory.final
    if not isinstance(obj, aid.Graph) or not isinstance(final, aid.Graph):
        return final
    places = {node: place for place, node in enumerate(obj.nodes)}
    return final.take(np.argsort([places.get(it, obj.size) for it in final.nodes], kind="stable"))


@dataclass(frozen=True)
class StepResult:
    """A step that was taken."""

    obj: aid.Object
    """The object after it."""
    title: str
    code: str
    """Python that takes it again, on the variable `obj`."""


class Step(ABC):
    """A change to make."""

    @abstractmethod
    def take(self, obj: aid.Object, settings: Settings) -> StepResult | None:
        """Make the change. None says that no element is left to change."""


@dataclass(frozen=True)
class KnockOut(Step):
    """Perturb the chosen elements at once."""

    positions: Sequence[int]

    def take(self, obj: aid.Object, settings: Settings) -> StepResult:
        perturbation = as_perturbation(settings.perturbation)
        positions = sorted({int(position) for position in self.positions})
        if not positions or positions[0] < 0 or positions[-1] >= len(perturbation.elements(obj)):
            raise aid.OptionError("Select some elements first, in the table or the drawing.")
        if len(positions) > MOST_NAMED:
            what = counted(len(positions), "element")
        else:
            what = "; ".join(element_names(obj, perturbation, np.array(positions)))
        return StepResult(
            perturb(obj, settings.perturbation, positions),
            f"{perturbation} {what}",
            f"obj = perturb(obj, {settings.perturbation!r}, {positions})",
        )


@dataclass(frozen=True)
class Intervention(Step):
    """One element's worth of MILS, MARPA or steering."""

    kind: str
    """A key of INTERVENTIONS."""

    def take(self, obj: aid.Object, settings: Settings) -> StepResult | None:
        perturbation = self._perturbation(obj, settings.perturbation)
        count = len(as_perturbation(perturbation).elements(obj))
        if not count:
            return None
        function, keywords = self._call(count)
        keywords |= {"perturbation": perturbation, "estimator": settings.estimator}
        keywords |= settings.ordering
        trajectory: aid.Trajectory = getattr(aid, function)(obj, **keywords)
        what = spelled(obj, trajectory.perturbation, trajectory.elements[0])
        arguments = ", ".join(f"{key}={value!r}" for key, value in keywords.items())
        return StepResult(
            outcome(obj, trajectory),
            f"{INTERVENTIONS[self.kind]}: {perturbation} {what}",
            f"obj = outcome(obj, aid.{function}(obj, {arguments}))",
        )

    def _call(self, elements: int) -> tuple[str, dict[str, Any]]:
        if self.kind == "mils":
            return "mils", {"keep": elements - 1, "ties": "first"}
        if self.kind == "marpa":
            return "marpa", {"steps": 1}
        return "steer", {"towards": self.kind, "steps": 1}

    def _perturbation(self, obj: aid.Object, chosen: str) -> str:
        """The chosen perturbation, unless MILS needs a deletion or MARPA an addition instead."""
        perturbation = as_perturbation(chosen)
        if self.kind == "mils" and (perturbation.adds or not perturbation.consumes):
            if isinstance(obj, aid.Stack):
                raise aid.UnsupportedError("A stack has nothing to delete. Steer instead.")
            if isinstance(obj, aid.Graph):
                return "delete-edge"
            return "delete-symbol" if isinstance(obj, aid.String) else "delete-row"
        if self.kind == "marpa" and not perturbation.adds:
            if not isinstance(obj, aid.Graph | aid.String):
                raise aid.UnsupportedError("Only a graph or a string can grow. Steer instead.")
            return "add-edge" if isinstance(obj, aid.Graph) else "insert-symbol"
        return chosen
