"""The objects that an exploration has passed through."""

from contextlib import nullcontext
from dataclasses import dataclass, field

import aidcore as aid
from aid_explore.model.origins import Origin
from aid_explore.model.settings import Settings
from aid_explore.model.steps import Step, complexity
from aid_explore.scenes.places import Places, first_places, places_after_step
from aidcore.extend import counted, notice, progress_task


@dataclass(frozen=True, eq=False)
class State:
    """An object, and the step that led to it."""

    obj: aid.Object
    title: str
    code: str
    """Python that repeats the step. Empty at the start."""
    places: Places
    """Where a graph's nodes are drawn."""
    complexities: dict[tuple[str, str], float | None] = field(default_factory=dict)
    """C under each estimator and order tried so far; None where the estimator failed."""


def first_state(origin: Origin) -> tuple[State, str]:
    """The start of a history, and the line on how its object was read."""
    obj, reading = origin.load()
    return State(obj, "start", "", first_places(obj)), reading


def states_after(state: State, step: Step, settings: Settings, times: int) -> list[State]:
    """The state after each of several like steps."""
    states: list[State] = []
    # A task hides those within it, and for a single step they say more.
    with progress_task("steps", times) if times > 1 else nullcontext(lambda _: None) as advance:
        while len(states) < times and (taken := step.take(state.obj, settings)):
            places = places_after_step(state.places, state.obj, taken.obj)
            states.append(state := State(taken.obj, taken.title, taken.code, places))
            advance(1)
    if len(states) < times:
        notice(f"No element was left after {counted(len(states), 'step')}.")
    return states


def complexities_of(
    objects: list[aid.Object], estimator: str, settings: Settings
) -> list[float | None]:
    """C of each object. One that the estimator cannot value does not cost the others theirs."""
    found: list[float | None] = []
    with progress_task("history", len(objects)) as advance:
        for obj in objects:
            try:
                found.append(complexity(obj, estimator, settings.ordering))
            except aid.AidError as error:
                notice(f"A step has no C: {error}")
                found.append(None)
            advance(1)
    return found
