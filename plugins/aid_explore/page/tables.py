"""The tables of values, of the history and of the audit's findings. tables.js draws them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from bokeh.models import TextInput

import aid_plot
from aid_explore.model.exploration import Session, Snapshot
from aid_explore.page import parts
from aid_explore.page.channel import Channel
from aid_explore.page.parts import Submit, UserChanges
from aid_explore.scenes.findings import Finding
from aid_explore.scenes.values import CLASSES, MOST_FOUND
from aidcore.extend import counted


@dataclass(frozen=True)
class Column:
    title: str
    kind: Literal["text", "whole", "bits", "change"]
    cells: Any
    width: int | None = None
    """In pixels. The column without one takes the rest."""


@dataclass(frozen=True)
class TableContents:
    columns: list[Column]
    keys: Any
    """For each row, the number by which it is selected."""
    colours: list[str] | None = None
    sortable: bool = False
    multiple: bool = False
    """Whether Shift and Ctrl select more rows."""


class ValueTable:
    """The elements by rank, with a search over all their names."""

    def __init__(self, submit: Submit, changes: UserChanges, channel: Channel) -> None:
        self._submit, self._channel = submit, channel
        self.root = self._search = parts.widget(
            TextInput, "", name="search", placeholder="Search by name"
        )
        changes.watch(self._search, "value_input", self._find)

    def _find(self, _: str) -> None:
        # The text is read when the job's turn comes, so a run of keys costs one search.
        self._submit("Searching", lambda exploration: exploration.search(self._search.value_input))

    def show(self, snapshot: Snapshot) -> None:
        rows, settings = snapshot.rows, snapshot.session.settings
        order = np.unique(rows.ranks[0], return_index=True)[1]  # each element once, by rank
        columns = [
            Column("rank", "whole", rows.ranks[0][order], 44),
            Column("element", "text", [rows.names[at] for at in order.tolist()]),
        ]
        if settings.second is not None:
            for estimator, values in zip(settings.estimators, rows.values, strict=True):
                columns.append(Column(estimator, "bits", values[order], 96))
        else:
            columns.append(Column("value (bits)", "bits", rows.values[0][order], 76))
            if rows.stderr is not None:
                columns.append(Column("± error", "bits", rows.stderr[order], 48))
            columns.append(Column("class", "text", [CLASSES[it] for it in rows.classes[order]], 56))
        contents = TableContents(columns, rows.positions[order], sortable=True, multiple=True)
        self._channel.call("fill", "table", contents)
        listing = _listing(len(order), snapshot.scene.count, bool(snapshot.session.search))
        self._channel.call("write", "listed", listing)

    def show_search(self, text: str) -> None:
        """Put back the model's search, which a new object or a cancelled search has changed."""
        if self._search.value_input.strip() != text:
            self._search.update(value=self._search.value_input)
            self._search.update(value=text, value_input=text)


def _listing(listed: int, count: int, is_search: bool) -> str:
    if is_search:
        return f"{'the first ' if listed == MOST_FOUND else ''}{listed:,} found of {count:,}"
    if listed == count:
        return counted(count, "element")
    return f"{listed:,} of {count:,}; search finds the rest"


def history_table(session: Session) -> TableContents:
    """Each step with the complexity after it. Steps that were undone are pale."""
    steps, estimators = list(range(len(session.states))), session.settings.estimators
    columns = [
        Column("#", "whole", steps, 26),
        Column("step", "text", [state.title for state in session.states]),
    ]
    if len(estimators) > 1:
        columns += [Column(f"C {it}", "bits", session.complexities(it), 104) for it in estimators]
    else:
        bits = np.array(session.complexities(estimators[0]), dtype=np.float64)
        columns.append(Column("C (bits)", "bits", bits, 72))
        columns.append(Column("change", "change", np.diff(bits, prepend=np.nan), 60))
    colours = ["" if step <= session.index else "#999999" for step in steps]
    return TableContents(columns, steps, colours)


def findings_table(findings: Sequence[Finding]) -> TableContents:
    """The audit's findings, in the colours that they have in the drawing."""
    columns = [
        Column("finding", "text", [it.kind for it in findings], 104),
        Column("where", "text", [it.name for it in findings]),
        Column("bits", "bits", [it.value for it in findings], 44),
    ]
    colours = [aid_plot.AUDIT_COLOURS[it.table] for it in findings]
    return TableContents(columns, list(range(len(findings))), colours)
