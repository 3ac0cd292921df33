"""The panels that open something: examples, automata, and corrections to how a file was read."""

from functools import partial
from typing import Any

from bokeh.models import Spinner, TextInput

import aidcore as aid
from aid_explore.model.origins import (
    EXAMPLES,
    Contents,
    Evolution,
    Origin,
    random_cells,
    single_cell,
)
from aid_explore.page import parts
from aid_explore.page.parts import Submit, UserChanges

_YES_OR_NO = {"yes": True, "no": False}

# Only these reading options can come from a page, and none of them is a path. The titles name the
# flags, since the readers' messages do.
_CHOSEN: dict[str, tuple[str, dict[str, Any]]] = {
    "kind": (
        "Read as (--as)",
        {it: it for it in ("string", "matrix", "graph", "spacetime", "stack")},
    ),
    "directed": ("Edges (--directed)", {"directed": True, "undirected": False}),
    "two_mode": ("Two kinds of node (--two-mode)", _YES_OR_NO),
    "header": ("First row holds names (--header)", _YES_OR_NO),
    "row_labels": ("Rows have names (--row-labels)", _YES_OR_NO),
    "fold_case": ("Ignore case (--fold-case)", {"yes": True}),
    "node_order": ("Nodes (--node-order)", {it: it for it in ("natural", "appearance")}),
    "per_column": ("By column (--per-column)", {"yes": True}),
    "drop_missing": ("Drop gaps (--drop-missing)", {"yes": True}),
}
_TYPED = {
    "columns": ("Columns (--columns)", "SOURCE,TARGET or 1,2"),
    "delimiter": ("Delimiter (--delimiter)", "tab, space, comma, …"),
    "skip": ("Lines above the table (--skip)", "0"),
    "record": ("Which object (--record)", "a name or number"),
    "sheet": ("Sheet (--sheet)", "a name or number"),
    "symbolize": ("Real values (--symbolize)", "median, quantiles=4, …"),
    "alphabet": ("Symbols (--alphabet)", "ACGT, …"),
    "group": ("Group rows by (--group)", "a column"),
    "axis": ("A stack's axis (--axis)", "0"),
    "weights": ("Weight levels (--weights)", "weights do not count"),
    "encoding": ("Encoding (--encoding)", "cp1250, …"),
    "input_format": ("Format (--input-format)", "edges, matrix, text, …"),
}
_FIRST = ("kind", "directed", "record", "symbolize")
"""These are most often needed."""
_RARE = ("fold_case", "node_order", "per_column", "drop_missing", "group", "axis")
"""These stand last."""
_COUNTS = ("skip", "weights", "axis")


class Inputs:
    def __init__(self, submit: Submit, changes: UserChanges, seed: int) -> None:
        self._submit, self._changes, self._seed = submit, changes, seed
        self._examples = parts.select(
            "", [("", "Pick an example…"), *((it, it) for it in EXAMPLES)]
        )
        self._examples.name = "examples"
        changes.watch(self._examples, "value", self._pick)
        self.roots = [self._examples, self._automaton_panel(), self._corrections_panel()]

    def _pick(self, name: str) -> None:
        if name in EXAMPLES:
            self._submit("Opening", lambda exploration: exploration.open(EXAMPLES[name]))

    def _automaton_panel(self) -> Any:
        rule = parts.widget(TextInput, "Rule", value="110")  # as text, since it may be huge
        radius, states, width, steps = (
            parts.widget(Spinner, title, value=value, low=0, mode="int")
            for title, value in (("Radius", 1), ("States", 2), ("Width", 61), ("Time steps", 30))
        )
        start = parts.select("Start from", ["one cell", "random cells"], "one cell")
        typed = parts.widget(TextInput, "Or from this first row", placeholder="0001000")

        def evolution() -> Evolution:
            first_row = "".join(typed.value.split())
            if not first_row and start.value == "one cell":
                first_row = single_cell(width.value)
            first_row = first_row or random_cells(width.value, states.value, self._seed)
            number = _whole("The rule", rule.value)
            return Evolution(number, first_row, steps.value, radius.value, states.value)

        run = parts.button(
            "Run the rule",
            lambda: self._submit("Running", lambda exploration: exploration.open(evolution())),
            button_type="primary",
            sizing_mode="stretch_width",
        )
        pairs = parts.row(radius, states), parts.row(width, steps)
        return parts.column(rule, *pairs, start, typed, run, name="automaton")

    def _corrections_panel(self) -> Any:
        self._fields: dict[str, Any] = {
            key: parts.select(title, [("", "as detected"), *((it, it) for it in values)])
            for key, (title, values) in _CHOSEN.items()
        }
        for key, (title, hint) in _TYPED.items():
            self._fields[key] = parts.widget(TextInput, title, placeholder=hint)
        for key, field in self._fields.items():
            self._changes.watch(field, "value", partial(self._correct, key))
        self._subject = parts.text(styles=parts.QUIET)
        keys = sorted(self._fields, key=lambda key: (key in _RARE) - (key in _FIRST))
        return parts.column(self._subject, *(self._fields[key] for key in keys), name="corrections")

    def _correct(self, key: str, text: str) -> None:
        self._submit("Reading", lambda exploration: exploration.reread({key: _option(key, text)}))

    def show(self, origin: Origin | None, offered: Origin | None) -> None:
        """`origin` is open. `offered` came last, and is another if it could not be read."""
        self._examples.value = next((name for name, it in EXAMPLES.items() if it == origin), "")
        file = offered if isinstance(offered, Contents) else None
        self._subject.text = (
            f"A change reads {file.name} again, and starts a new history."
            if file
            else "These are for a file or pasted text."
        )
        for key, field in self._fields.items():
            field.disabled = file is None
            field.value = _spelled(key, file.options.get(key) if file else None)


def _option(key: str, text: str) -> Any:
    if key in _CHOSEN:
        return _CHOSEN[key][1].get(text)
    if not text:
        return None
    return _whole(key, text) if key in _COUNTS else text


def _spelled(key: str, value: Any) -> str:
    if key in _CHOSEN:
        return next((text for text, it in _CHOSEN[key][1].items() if it == value), "")
    return "" if value is None else str(value)


def _whole(name: str, text: str) -> int:
    try:
        return int(text)
    except ValueError:
        raise aid.OptionError(f"{name} must be a whole number, not {text!r}.") from None
