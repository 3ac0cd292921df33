"""What the page says in words: the headline, notes, messages and progress."""

from collections.abc import Callable

from bokeh.models import Div

import aidcore as aid
from aid_explore.jobs import JobResult, Status
from aid_explore.model.exploration import Session, Snapshot
from aid_explore.page import parts
from aidcore.extend import counted, printable

QUIET_SECONDS = 0.5
"""Work that ends sooner shows no progress."""
MOST_NOTICES = 3

_BOX = {"padding": "6px 8px", "border-radius": "4px", "box-shadow": "0 1px 4px #0004"}
_ERROR, _NOTICE = "#fde3e1", "#fff6d6"
_CLICKS = {
    "delete-node": "Click a node to delete it.",
    "isolate-node": "Click a node to cut its edges.",
    "add-node": "Click a node to attach a new one to it.",
    "delete-edge": "Click an edge to delete it.",
    "add-edge": "Click a coloured pair to join it.",
    "reverse-edge": "Click an edge to reverse it.",
    "delete-symbol": "Click a symbol to delete it.",
    "insert-symbol": "Click a gap to insert a symbol.",
    "flip": "Click a cell to change it.",
    "delete-row": "Click a row to delete it.",
    "delete-column": "Click a column to delete it.",
}


def captions(snapshot: Snapshot) -> dict[str, str]:
    """The lines that describe a snapshot, by the ids of their places in page.html."""
    session = snapshot.session
    click = _CLICKS.get(session.settings.perturbation, "Click an element to perturb it.")
    return {
        "reading": printable(session.reading),
        "figures": _headline(session),
        "hint": f"{click} For a blue one the complexity C falls, and for a red one it rises.",
        "notes": " ".join(snapshot.scene.notes),
        "audit-note": snapshot.scene.audit_note,
    }


def _headline(session: Session) -> str:
    found = (session.complexities(it)[session.index] for it in session.settings.estimators)
    bits = " and ".join("?" if it is None else f"{it:,.2f}" for it in found)
    step = f"Step {session.index}" if session.index else "Start"
    return f"{step}: C = {bits} bits, {_size(session.state.obj)}"


def _size(obj: aid.Object) -> str:
    if isinstance(obj, aid.Graph):
        return f"{counted(obj.size, 'node')}, {counted(len(obj.edges()[0]), 'edge')}"
    if isinstance(obj, aid.String):
        return counted(obj.size, "symbol")
    return f"{' x '.join(f'{side:,}' for side in obj.shape)} cells"


class Notices:
    """The boxes above the drawing: the last job's message, and the running job's progress."""

    def __init__(self, cancel: Callable[[], None]) -> None:
        self._message, self._doing = parts.text(), parts.text()
        self._bar = Div(margin=0)
        self._message_box = parts.row(
            self._message, parts.button("Close", self.clear), name="message"
        )
        self._progress_box = parts.row(
            self._doing, self._bar, parts.button("Cancel", cancel), name="progress"
        )
        self.roots = [self._message_box, self._progress_box]
        for box in self.roots:
            box.update(visible=False, styles={**box.styles, **_BOX, "background": "#e8f0f9"})

    def clear(self) -> None:
        self._message_box.visible = False

    def show_result(self, result: JobResult) -> None:
        lines = [f"Error: {result.error}"] if result.error else result.notices[-MOST_NOTICES:]
        if lines:
            box, colour = self._message_box, _ERROR if result.error else _NOTICE
            self._message.text = printable(" ".join(lines))
            box.update(visible=True, styles={**box.styles, "background": colour})

    def show_status(self, status: Status | None) -> None:
        if status and status.seconds >= QUIET_SECONDS:
            work, done, total = status.progress or ("", 0, None)
            share = f", {work} {done / total:.0%}" if total else ""
            self._doing.text = f"{status.title}… {status.seconds:.0f} s{share}"
            value = f' value="{done / total:.2f}"' if total else ""
            self._bar.text = f"<progress{value}></progress>"
        self._progress_box.visible = bool(status and status.seconds >= QUIET_SECONDS)
