"""One person's exploration: an input, a history with undo, and what there is to see now."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, ParamSpec, Protocol, TypeVar

import aidcore as aid
from aid_explore.model.history import State, complexities_of, first_state, states_after
from aid_explore.model.origins import Contents, Origin
from aid_explore.model.settings import Menus, Preferences, Settings, resolve_settings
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
class Session:
    """Everything that the user has done and chosen."""

    origin: Origin
    reading: str
    """How the input was read."""
    preferences: Preferences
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
class Snapshot:
    """A session, and what it shows."""

    session: Session
    scene: Scene
    rows: Rows
    """The scene's rows, or those that the search finds."""


class Exploration:
    """Each method replaces `now` in one assignment at its end, so a failure changes nothing.

    Whatever computes, or runs a plugin's code, goes through `run`.
    """

    def __init__(self, preferences: Preferences, run: Runner = run_here) -> None:
        self._first_preferences, self._run = preferences, run
        self.now: Snapshot | None = None
        self.offered: Origin | None = None
        """The last input, read or not. It is what `reread` corrects."""

    @property
    def snapshot(self) -> Snapshot:
        if self.now is None:
            raise aid.InputError("Nothing is open yet. Open a file, or pick an example.")
        return self.now

    def open(self, origin: Origin) -> None:
        """Start a new history. The user's choices stay, as far as they suit the new object."""
        self.offered = origin
        preferences = self.now.session.preferences if self.now else self._first_preferences
        try:
            state, reading = self._run(first_state, origin)
        except aid.AidError as error:
            if isinstance(origin, Contents) and " --" in str(error):  # a reader names an option
                raise type(error)(f"{error} {WHERE_OPTIONS_ARE}") from error
            raise

        def show(preferences: Preferences) -> None:
            settings, menus = self._run(resolve_settings, preferences, state.obj)
            self._show(Session(origin, reading, preferences, settings, menus, (state,)))

        defaults = Preferences(seed=preferences.seed, configured=preferences.configured)
        try:
            show(preferences)
        except aid.AidError as error:
            # With a history to lose, the user can choose otherwise and try again. Without, not.
            if preferences == defaults or (self.now and len(self.now.session.states) > 1):
                raise
            show(defaults)
            raise type(error)(f"{error} The default settings are shown instead.") from error

    def prefer_quick_settings(self) -> bool:
        """Drop the first preferences for the quickest ones. Return whether that changes any."""
        slow = self._first_preferences
        self._first_preferences = replace(slow, estimator=None, second=None, order="given")
        return self._first_preferences != slow

    def reread(self, options: dict[str, Any]) -> None:
        """Open the last input again, with these reading options in place of its own."""
        if not isinstance(self.offered, Contents):
            raise aid.OptionError("These options are for a file or pasted text. Open one first.")
        merged = {**self.offered.options, **options}
        given = {key: value for key, value in merged.items() if value is not None}
        self.open(replace(self.offered, options=given))

    def choose(self, setting: str, name: str | None) -> None:
        """Change the perturbation, estimator, second estimator or order to one on its menu."""
        session = self.snapshot.session
        if name is not None:
            check_choice(
                "estimator" if setting == "second" else setting, name, session.menus[setting]
            )
        change: dict[str, Any] = {setting: name}
        preferences = replace(session.preferences, **change)
        settings, menus = self._run(resolve_settings, preferences, session.states[0].obj)
        self._show(replace(session, preferences=preferences, settings=settings, menus=menus))

    def look(self, view: View) -> None:
        self._show(replace(self.snapshot.session, view=view))

    def search(self, text: str) -> None:
        """Keep in the table the elements whose names hold this text."""
        if text.strip() != self.snapshot.session.search:
            self._show(replace(self.snapshot.session, search=text.strip()), self.snapshot.scene)

    def knock_out(self, positions: Sequence[int]) -> None:
        self._take(KnockOut(positions), 1)

    def knock_out_seen(self, position: int, name: str) -> None:
        """Knock out what was clicked, if it is still there: a quick click may be a step behind."""
        rows = self.snapshot.scene.rows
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
        session = self.snapshot.session
        if 0 <= index < len(session.states) and index != session.index:
            self._show(replace(session, index=index))

    def undo(self) -> None:
        self.go_to(self.snapshot.session.index - 1)

    def redo(self) -> None:
        self.go_to(self.snapshot.session.index + 1)

    def _take(self, step: Step, times: int) -> None:
        session = self.snapshot.session
        if added := self._run(states_after, session.state, step, session.settings, times):
            states = (*session.states[: session.index + 1], *added)
            self._show(replace(session, states=states, index=len(states) - 1))

    def _show(self, session: Session, scene: Scene | None = None) -> None:
        state, settings = session.state, session.settings
        scene = scene or self._run(scene_of, state.obj, state.places, settings, session.view)
        rows = scene.rows
        if session.search:
            rows = self._run(matching_rows, state.obj, settings, session.search)
        for estimator, baseline in zip(settings.estimators, scene.baselines, strict=True):
            key = estimator, settings.order
            state.complexities.setdefault(key, baseline)
            if lacking := [it for it in session.states if key not in it.complexities]:
                found = self._run(complexities_of, [it.obj for it in lacking], estimator, settings)
                for each, bits in zip(lacking, found, strict=True):
                    each.complexities[key] = bits
        self.now = Snapshot(session, scene, rows)
