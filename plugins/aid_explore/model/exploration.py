"""One person's exploration: an input, a history with undo, and what there is to see now."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, ParamSpec, Protocol, TypeVar

import aidcore as aid
from aid_explore.model.history import State, complexities_of, first_state, states_after
from aid_explore.model.origins import Contents, Origin
from aid_explore.model.settings import Menus, Settings, Wishes, settle
from aid_explore.model.steps import INTERVENTIONS, Intervention, KnockOut, Step
from aid_explore.scenes.scene import Scene, View, scene_of
from aid_explore.scenes.values import Rows, matching_rows
from aidcore.extend import check_choice, check_count

P = ParamSpec("P")
T = TypeVar("T")

WHERE_OPTIONS_ARE = "On this page, the options are on the left, under “Correct how it was read”."


class Runner(Protocol):
    """Calls a function, perhaps in another process."""

    def __call__(self, function: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> T: ...


def run_here(function: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> T:
    return function(*args, **kwargs)


@dataclass(frozen=True, eq=False)
class Course:
    """Everything that the user has done and chosen."""

    origin: Origin
    reading: str
    """How the input was read."""
    wishes: Wishes
    settings: Settings
    menus: Menus
    states: tuple[State, ...]
    index: int = 0
    """The present state. Those after it can be redone."""
    view: View = field(default_factory=View)
    search: str = ""

    @property
    def state(self) -> State:
        return self.states[self.index]

    def complexities(self, estimator: str) -> list[float | None]:
        """C of every state, in the order in use."""
        return [state.complexities[estimator, self.settings.order] for state in self.states]


@dataclass(frozen=True, eq=False)
class Moment:
    """A course, and what it shows."""

    course: Course
    scene: Scene
    rows: Rows
    """The scene's rows, or those that the search finds."""


class Exploration:
    """Each method replaces `now` in one assignment at its end, so a failure changes nothing.

    Whatever computes, or runs a plugin's code, goes through `run`.
    """

    def __init__(self, wishes: Wishes, run: Runner = run_here) -> None:
        self._first_wishes, self._run = wishes, run
        self.now: Moment | None = None
        self.offered: Origin | None = None
        """The last input, read or not. It is what `reread` corrects."""

    @property
    def moment(self) -> Moment:
        if self.now is None:
            raise aid.InputError("Nothing is open yet. Open a file, or pick an example.")
        return self.now

    def open(self, origin: Origin) -> None:
        """Start a new history. The user's choices stay, as far as they suit the new object."""
        self.offered = origin
        wishes = self.now.course.wishes if self.now else self._first_wishes
        try:
            state, reading = self._run(first_state, origin)
        except aid.AidError as error:
            if isinstance(origin, Contents) and " --" in str(error):  # a reader names an option
                raise type(error)(f"{error} {WHERE_OPTIONS_ARE}") from error
            raise

        def show(wishes: Wishes) -> None:
            settings, menus = self._run(settle, wishes, state.obj)
            self._show(Course(origin, reading, wishes, settings, menus, (state,)))

        defaults = Wishes(seed=wishes.seed, configured=wishes.configured)
        try:
            show(wishes)
        except aid.AidError as error:
            # With a history to lose, the user can choose otherwise and try again. Without, not.
            if wishes == defaults or (self.now and len(self.now.course.states) > 1):
                raise
            show(defaults)
            raise type(error)(f"{error} The default settings are shown instead.") from error

    def reread(self, options: dict[str, Any]) -> None:
        """Open the last input again, with these reading options in place of its own."""
        if not isinstance(self.offered, Contents):
            raise aid.OptionError("These options are for a file or pasted text. Open one first.")
        merged = {**self.offered.options, **options}
        given = {key: value for key, value in merged.items() if value is not None}
        self.open(replace(self.offered, options=given))

    def choose(self, setting: str, name: str | None) -> None:
        """Change the perturbation, estimator, second estimator or order to one on its menu."""
        course = self.moment.course
        if name is not None:
            check_choice(
                "estimator" if setting == "second" else setting, name, course.menus[setting]
            )
        change: dict[str, Any] = {setting: name}
        wishes = replace(course.wishes, **change)
        settings, menus = self._run(settle, wishes, course.states[0].obj)
        self._show(replace(course, wishes=wishes, settings=settings, menus=menus))

    def look(self, view: View) -> None:
        self._show(replace(self.moment.course, view=view))

    def search(self, text: str) -> None:
        """Keep in the table the elements whose names hold this text."""
        if text.strip() != self.moment.course.search:
            self._show(replace(self.moment.course, search=text.strip()), self.moment.scene)

    def knock_out(self, positions: Sequence[int]) -> None:
        self._take(KnockOut(positions), 1)

    def knock_out_seen(self, position: int, name: str) -> None:
        """Knock out what was clicked, if it is still there: a quick click may be a step behind."""
        rows = self.moment.scene.rows
        namesakes = [
            int(at) for at, it in zip(rows.positions, rows.names, strict=True) if it == name
        ]
        if namesakes:
            self.knock_out([position if position in namesakes else namesakes[0]])

    def intervene(self, kind: str, times: int = 1) -> None:
        """Take steps of MILS, MARPA or steering, each with its own place in the history."""
        step = Intervention(check_choice("intervention", kind, INTERVENTIONS))
        self._take(step, check_count("The number of steps", times, least=1))

    def go_to(self, index: int) -> None:
        course = self.moment.course
        if 0 <= index < len(course.states) and index != course.index:
            self._show(replace(course, index=index))

    def undo(self) -> None:
        self.go_to(self.moment.course.index - 1)

    def redo(self) -> None:
        self.go_to(self.moment.course.index + 1)

    def _take(self, step: Step, times: int) -> None:
        course = self.moment.course
        if added := self._run(states_after, course.state, step, course.settings, times):
            states = (*course.states[: course.index + 1], *added)
            self._show(replace(course, states=states, index=len(states) - 1))

    def _show(self, course: Course, scene: Scene | None = None) -> None:
        state, settings = course.state, course.settings
        scene = scene or self._run(scene_of, state.obj, state.places, settings, course.view)
        rows = scene.rows
        if course.search:
            rows = self._run(matching_rows, state.obj, settings, course.search)
        for estimator, baseline in zip(settings.estimators, scene.baselines, strict=True):
            key = estimator, settings.order
            state.complexities.setdefault(key, baseline)
            if lacking := [it for it in course.states if key not in it.complexities]:
                found = self._run(complexities_of, [it.obj for it in lacking], estimator, settings)
                for each, bits in zip(lacking, found, strict=True):
                    each.complexities[key] = bits
        self.now = Moment(course, scene, rows)
