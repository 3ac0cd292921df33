"""The controls that choose settings and views, and take steps."""

from collections.abc import Callable
from functools import partial
from typing import Any

from bokeh.models import CheckboxGroup, RadioButtonGroup, Spinner

import aidcore as aid
from aid_explore.model.exploration import Exploration, Session
from aid_explore.model.steps import INTERVENTIONS
from aid_explore.page import parts
from aid_explore.page.parts import Submit, UserChanges
from aid_explore.scenes.scene import View

MOST_STEPS = 1000

_SETTINGS = {
    "perturbation": "Perturbation (what a click does)",
    "estimator": "Estimator",
    "second": "Compare side by side with",
    "order": "Node order",
}
_AUDIT = {"edges": "Unexpected edges", "missing": "Missing edges", "nodes": "Odd nodes"}
_HINTS = {
    "mils": "Delete the element that matters least: Minimal Information Loss Sparsification (MILS)",
    "marpa": "Raise C the most: Maximal Algorithmic Randomness Preferential Attachment (MARPA)",
    "randomness": "Steer: perturb the element of least value",
    "simplicity": "Steer: perturb the element of greatest value",
}


class Choices:
    """The menus of perturbations, estimators and node orders."""

    def __init__(self, submit: Submit, changes: UserChanges) -> None:
        self._submit = submit
        self._menus = {setting: parts.select(title) for setting, title in _SETTINGS.items()}
        for setting, menu in self._menus.items():
            changes.watch(menu, "value", partial(self._choose, setting))
        self.root = parts.column(*self._menus.values(), name="choices")

    def _choose(self, setting: str, name: str) -> None:
        self._submit("Valuing", lambda exploration: exploration.choose(setting, name or None))

    def show(self, session: Session) -> None:
        for setting, menu in self._menus.items():
            nothing = [("", "nothing")] if setting == "second" else []
            menu.options = [*nothing, *((name, name) for name in session.menus[setting])]
            menu.value = getattr(session.settings, setting) or ""
            menu.visible = bool(session.menus[setting])


class Viewing:
    """What a click does, and how a graph is shown."""

    def __init__(self, submit: Submit, changes: UserChanges) -> None:
        self._submit = submit
        self._clicking = _switch("Click knocks out", "Click selects")
        self._form = _switch("Network", "Matrix")
        self._audit = CheckboxGroup(labels=list(_AUDIT.values()), inline=True, margin=(0, 4))
        self._audit.html_attributes = {"title": "List and mark the first findings of `aid audit`"}
        for control in (self._form, self._audit):
            changes.watch(control, "active", self._look)
        self.root = parts.row(self._clicking, self._form, self._audit, name="viewing", wrap=True)

    @property
    def knocks_out(self) -> bool:
        return bool(self._clicking.active == 0)

    def _look(self, _: Any) -> None:
        tables = tuple(table for at, table in enumerate(_AUDIT) if at in self._audit.active)
        view = View(self._form.active == 1, tables)
        self._submit("Drawing", lambda exploration: exploration.look(view))

    def show(self, session: Session) -> None:
        self._form.visible = self._audit.visible = isinstance(session.state.obj, aid.Graph)
        self._form.active = int(session.view.matrix)
        self._audit.active = [at for at, table in enumerate(_AUDIT) if table in session.view.audit]


def _switch(*labels: str) -> RadioButtonGroup:
    return RadioButtonGroup(labels=list(labels), active=0, margin=0, stylesheets=[parts.NARROW])


class Steps:
    """Undo and redo, and the buttons that take steps."""

    def __init__(self, submit: Submit, knock_out_selected: Callable[[], None]) -> None:
        self._submit = submit
        self._undo = parts.button("Undo", partial(submit, "Undoing", Exploration.undo))
        self._redo = parts.button("Redo", partial(submit, "Redoing", Exploration.redo))
        self._selected = parts.button("Knock out selected", knock_out_selected, disabled=True)
        self._interventions = {
            kind: parts.button(label, partial(self._intervene, kind), _HINTS[kind])
            for kind, label in INTERVENTIONS.items()
        }
        self._times = Spinner(value=1, low=1, high=MOST_STEPS, mode="int", width=58, margin=0)
        self._times.stylesheets = [parts.NARROW]
        self._times.html_attributes = {"title": "How many steps each of these buttons takes"}
        label = parts.text(text="Steps:", sizing_mode=None)
        # In a narrow window the second group wraps as a whole.
        automatic = parts.row(label, self._times, *self._interventions.values())
        automatic.sizing_mode = None
        by_hand = self._undo, self._redo, self._selected
        self.root = parts.row(*by_hand, automatic, name="steps", wrap=True)

    def _intervene(self, kind: str) -> None:
        times = self._times.value or 1
        self._submit(
            INTERVENTIONS[kind], lambda exploration: exploration.intervene(kind, int(times))
        )

    def show(self, session: Session) -> None:
        self._undo.disabled = session.index == 0
        self._redo.disabled = session.index == len(session.states) - 1
        can_grow = isinstance(session.state.obj, aid.Graph | aid.String)
        self._interventions["marpa"].disabled = not can_grow

    def show_selected(self, count: int) -> None:
        self._selected.disabled = not count
