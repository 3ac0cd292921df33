"""The table of values, and the history."""

import html
from typing import Any

import numpy as np
from bokeh.models import (
    ColumnDataSource,
    DataTable,
    HTMLTemplateFormatter,
    NumberFormatter,
    TableColumn,
    TextInput,
)

from aid_explore.model.exploration import Course, Moment
from aid_explore.page import parts
from aid_explore.page.parts import Echoes, Submit, Texts
from aid_explore.scenes.values import CLASSES, MOST_FOUND, Rows
from aidcore.extend import counted

WIDTH = 372
"""What page.css allows a table, less a scroll bar."""

_STYLE = ".slick-cell.selected { background: #ffdca8 !important; } .slick-cell { cursor: pointer; }"


def _columns_of(rows: Rows) -> dict[str, Any]:
    """Each element once, by rank."""
    order = np.unique(rows.ranks[0], return_index=True)[1]
    blank = np.full(len(order), np.nan, dtype=np.float32)
    return {
        "position": rows.positions[order].astype(np.int32),
        "name": Texts(rows.names[at] for at in order.tolist()),
        "rank0": rows.ranks[0][order].astype(np.int32),
        "value0": rows.values[0][order],
        "value1": rows.values[1][order] if len(rows.values) > 1 else blank,
        "class": rows.classes[order],
        "stderr": blank if rows.stderr is None else rows.stderr[order],
    }


def _number(field: str, title: str, width: int, form: str = "0,0.00") -> TableColumn:
    formatter = NumberFormatter(format=form, text_align="right", nan_format="")
    return TableColumn(field=field, title=title, width=width, formatter=formatter)


def _words(field: str, title: str, width: int, style: str = "") -> TableColumn:
    """A column whose text shows whole under the pointer. The tag <%- escapes what it inserts."""
    template = f'<span title="<%- value %>" style="{style}"><%- value %></span>'
    return _templated(field, title, width, template)


def _templated(field: str, title: str, width: int, template: str) -> TableColumn:
    formatter = HTMLTemplateFormatter(template=template)
    return TableColumn(field=field, title=title, width=width, formatter=formatter)


def _fill(widest: TableColumn, columns: list[TableColumn]) -> None:
    """Give one column the room that the others leave."""
    widest.width = WIDTH - sum(it.width for it in columns if it.visible and it is not widest)


def _table(name: str, source: ColumnDataSource, columns: list[TableColumn], **options: Any) -> Any:
    return DataTable(
        name=name,
        source=source,
        columns=columns,
        index_position=None,
        reorderable=False,
        autosize_mode="none",  # fitting the columns would cost a layout at every step
        row_height=22,
        margin=0,
        sizing_mode="stretch_both",
        stylesheets=[_STYLE],
        **options,
    )


class ValueTable:
    """The elements by rank, with a search over all their names."""

    def __init__(self, submit: Submit, echoes: Echoes) -> None:
        fields = ("position", "name", "rank0", "value0", "value1", "class", "stderr")
        self.source = ColumnDataSource({field: [] for field in fields}, name="rows")
        self._first, self._second = _number("value0", "value", 78), _number("value1", "", 100)
        self._stderr = _number("stderr", "± s.e.", 46)
        self._class = _templated("class", "class", 60, f"<%- {list(CLASSES)}[value] %>")
        self._name = _words("name", "element", 190)
        rank = _number("rank0", "rank", 44, "0,0")
        self._columns = [rank, self._name, self._first, self._stderr, self._second, self._class]
        self._search = parts.widget(TextInput, "", name="search", placeholder="Search by name")
        self._listed = parts.text("listed", styles=parts.QUIET)
        self._submit = submit
        echoes.watch(self._search, "value_input", self._find)
        self.roots = [_table("table", self.source, self._columns), self._search, self._listed]

    def _find(self, _: str) -> None:
        # The text is read when the job's turn comes, so a run of keys costs one search.
        self._submit("Searching", lambda exploration: exploration.search(self._search.value_input))

    def show(self, moment: Moment) -> None:
        rows, scene, settings = moment.rows, moment.scene, moment.course.settings
        self.source.data = data = _columns_of(rows)
        is_paired = settings.second is not None
        # A column's title is markup.
        self._first.title = html.escape(settings.estimator) if is_paired else "value (bits)"
        self._second.update(title=html.escape(settings.second or ""), visible=is_paired)
        self._class.visible = not is_paired
        self._stderr.visible = rows.stderr is not None and not is_paired
        self._first.width = 100 if is_paired else 78
        _fill(self._name, self._columns)
        self._listed.text = _listing(len(data["name"]), scene.count, bool(moment.course.search))

    def show_search(self, text: str) -> None:
        """Put back the model's search, which a new object or a cancelled search has changed."""
        if self._search.value_input.strip() != text:
            self._search.update(value=self._search.value_input)
            self._search.update(value=text, value_input=text)


def _listing(listed: int, count: int, is_search: bool) -> str:
    if is_search:
        return f"{'the first ' * (listed == MOST_FOUND)}{listed:,} found of {count:,}"
    if listed == count:
        return counted(count, "element")
    return f"{listed:,} of {count:,}; search finds the rest"


class HistoryTable:
    """Each step with C after it. The selected row is the present."""

    def __init__(self, submit: Submit, echoes: Echoes) -> None:
        fields = ("step", "title", "colour", "bits0", "bits1", "change")
        self._source = ColumnDataSource({field: [] for field in fields}, name="past")
        self._second = _number("bits1", "", 75)
        self._change = _number("change", "change", 60, "+0,0.00")
        self._first = _number("bits0", "", 75)
        self._title = _words("title", "step", 200, style="color: <%- colour %>")
        self._columns = [
            _number("step", "#", 28, "0"),
            self._title,
            self._first,
            self._change,
            self._second,
        ]
        self._submit = submit
        echoes.watch(self._source.selected, "indices", self._go)
        self.root = _table("history", self._source, self._columns, sortable=False)

    def _go(self, indices: list[int]) -> None:
        if indices:
            self._submit("Valuing", lambda exploration: exploration.go_to(indices[-1]))

    def show(self, course: Course) -> None:
        first, second = course.settings.estimator, course.settings.second
        bits = [
            np.array(course.complexities(it), dtype=np.float64) for it in (first, second or first)
        ]
        steps = range(len(course.states))
        # The table would bring back a selection that a shorter history had cut off.
        self._source.selected.indices = []
        self._source.data = {
            "step": list(steps),
            "title": [state.title for state in course.states],
            "colour": ["#222222" if step <= course.index else "#999999" for step in steps],
            "bits0": bits[0],
            "bits1": bits[1],
            "change": np.diff(bits[0], prepend=np.nan),
        }
        self.mark_present(course)
        self._first.title = html.escape(f"C {first}") if second else "C (bits)"
        self._second.update(title=html.escape(f"C {second}"), visible=second is not None)
        self._change.visible = second is None
        self._first.width = self._second.width = 112 if second else 72
        _fill(self._title, self._columns)

    def mark_present(self, course: Course) -> None:
        self._source.selected.indices = [course.index]
