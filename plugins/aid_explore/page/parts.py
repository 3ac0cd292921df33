"""What the page's panels share."""

from collections.abc import Callable, Sequence
from typing import Any, Protocol

from bokeh.models import Button, Column, Div, Row, Select

from aid_explore.model.exploration import Exploration

Job = Callable[[Exploration], object]

FLUSH: dict[str, Any] = {"margin": 0, "sizing_mode": "stretch_width"}
QUIET = {"color": "#555", "font-size": "12px"}
NARROW = ".bk-btn { padding: 4px 6px; } .bk-input { min-height: 26px; }"


class Submit(Protocol):
    """Queues a job under a title for the progress bar."""

    def __call__(self, title: str, job: Job) -> None: ...


def text(name: str | None = None, **options: Any) -> Div:
    """A line of text that is never taken for markup or mathematics."""
    return Div(name=name, render_as_text=True, disable_math=True, **(FLUSH | options))


def button(label: str, pressed: Callable[[], None], hint: str = "", **options: Any) -> Button:
    made = Button(label=label, margin=0, stylesheets=[NARROW], **options)
    made.html_attributes = {"title": hint}
    made.on_click(lambda: pressed())
    return made


def widget(kind: Any, title: str, **options: Any) -> Any:
    return kind(title=title, stylesheets=[NARROW], **(FLUSH | options))


def select(title: str, options: Sequence[Any] = (), value: str = "") -> Select:
    made: Select = widget(Select, title, options=list(options), value=value)
    return made


def column(*children: Any, name: str | None = None) -> Column:
    return Column(children=list(children), name=name, spacing=4, **FLUSH)


def row(*children: Any, name: str | None = None, wrap: bool = False) -> Row:
    styles = {"align-items": "center", "flex-wrap": "wrap" if wrap else "nowrap", "gap": "5px"}
    return Row(children=list(children), name=name, styles=styles, **FLUSH)


class UserChanges:
    """Passes on the user's changes to widgets, but not those that the server makes itself."""

    def __init__(self) -> None:
        self._depth = 0

    def __enter__(self) -> None:
        self._depth += 1

    def __exit__(self, *_: object) -> None:
        self._depth -= 1

    def watch(self, model: Any, attribute: str, changed: Callable[[Any], None]) -> None:
        """Call `changed` with each new value that is not set within a ``with`` block on this."""

        def callback(attr: str, old: Any, new: Any) -> None:
            if not self._depth:
                changed(new)

        model.on_change(attribute, callback)
