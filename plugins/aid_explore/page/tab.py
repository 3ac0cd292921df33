"""One browser tab: its own exploration, worker and panels."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from importlib.resources import files
from typing import Any

import jinja2
import numpy as np
from bokeh.document import Document
from bokeh.events import DocumentReady

from aid_explore.jobs import JobResult, Jobs
from aid_explore.model.downloads import download
from aid_explore.model.exploration import Exploration, Snapshot
from aid_explore.model.origins import Origin
from aid_explore.model.settings import Preferences
from aid_explore.page import parts
from aid_explore.page.channel import Channel
from aid_explore.page.controls import Choices, Steps, Viewing
from aid_explore.page.drawing import Drawing
from aid_explore.page.inputs import Inputs
from aid_explore.page.parts import Job, UserChanges
from aid_explore.page.signature import Signature
from aid_explore.page.status import Notices, captions
from aid_explore.page.tables import ValueTable, findings_table, history_table
from aid_explore.page.transfers import MOST_BYTES, send_download, unpack_upload
from aid_explore.scenes.scene import Scene

STATUS_MILLISECONDS = 250

_DOWNLOADS = {
    "object": "The object as it is now",
    "table": "The values of all its elements, as CSV",
    "script": "Python that repeats the steps so far",
}


class Tab:
    """Turns the user's actions into jobs, and shows the exploration as each job leaves it.

    Jobs run on their own thread. Everything else here runs on the server's.
    """

    def __init__(self, document: Document, origin: Origin, preferences: Preferences) -> None:
        self._document, self._jobs, self._waiting = document, Jobs(), 0
        self._exploration = Exploration(preferences, self._jobs.run)
        self._shown: Snapshot | None = None
        self._selected: list[int] = []
        """The positions of the selected elements."""
        self._finding: int | None = None
        """The chosen row in the list of the audit's findings."""
        self._changes = changes = UserChanges()
        self._channel = channel = Channel()
        self._inputs = Inputs(self._submit, changes, preferences.seed)
        self._choices = Choices(self._submit, changes)
        self._viewing = Viewing(self._submit, changes)
        self._steps = Steps(self._submit, self._knock_out_selected)
        self._drawing = Drawing(channel)
        self._signature = Signature(changes, channel, self._pick)
        self._table = ValueTable(self._submit, changes, channel)
        self._notices = Notices(self._jobs.cancel)
        changes.watch(self._drawing.selection, "indices", self._pick_marks)
        channel.on("tap", self._tapped)
        channel.on("table", partial(self._pick, reveal=False))
        channel.on("findings", self._pick_finding)
        channel.on("history", self._go_to)
        channel.on("upload", self._open_upload)
        self._fill(document)
        # The browser may miss a change that comes while it is still building the page.
        document.on_event(DocumentReady, lambda _: self._open(origin))

    def _fill(self, document: Document) -> None:
        buttons = (
            parts.button(
                what.title(), partial(self._download, what), hint, sizing_mode="stretch_width"
            )
            for what, hint in _DOWNLOADS.items()
        )
        roots: list[Any] = [parts.row(*buttons, name="downloads")]
        roots += [it.root for it in (self._drawing, self._signature, self._table)]
        roots += [it.root for it in (self._choices, self._viewing, self._steps)]
        roots += [*self._inputs.roots, *self._channel.roots, *self._notices.roots]
        for root in roots:
            document.add_root(root)
        document.title = "aidcore explorer"
        document.template = jinja2.Template(_asset("page.html"))
        script = _asset("tables.js") + _asset("page.js")
        document.template_variables.update(
            style=_asset("page.css"), script=script, most_bytes=MOST_BYTES
        )
        document.add_periodic_callback(
            lambda: self._notices.show_status(self._jobs.status()), STATUS_MILLISECONDS
        )

    def close(self) -> None:
        self._jobs.close()

    def _open(self, origin: Origin) -> None:
        self._submit("Opening", lambda exploration: exploration.open(origin))

    def _submit(self, title: str, job: Job) -> None:
        self._waiting += 1
        self._notices.clear()
        self._jobs.submit(
            title,
            partial(job, self._exploration),
            lambda result: self._soon(partial(self._finish, result)),
        )

    def _soon(self, callback: Callable[[], None]) -> None:
        """Pass from the jobs' thread to the server's, unless the tab or the server has gone."""
        with suppress(AttributeError, RuntimeError):
            self._document.add_next_tick_callback(callback)

    def _finish(self, result: JobResult) -> None:
        self._waiting -= 1
        snapshot = self._exploration.now
        with self._changes:
            if snapshot and snapshot is not self._shown:
                self._show(snapshot)
            # While jobs wait, the controls hold what the user has asked for since.
            if not self._waiting:
                self._show_controls(snapshot)
        self._channel.flush()
        self._notices.show_result(result)
        self._notices.show_status(self._jobs.status())
        if result.was_cancelled and snapshot is None:
            self._open_with_quick_settings()

    def _open_with_quick_settings(self) -> None:
        """While nothing is open the menus are empty, so the user could not choose otherwise."""
        if self._exploration.prefer_quick_settings() and self._exploration.offered:
            self._open(self._exploration.offered)

    def _show(self, snapshot: Snapshot) -> None:
        old, self._shown, session = self._shown, snapshot, snapshot.session
        if not old or snapshot.scene is not old.scene:
            self._drawing.show(snapshot)
            self._signature.show(snapshot.scene)
            self._channel.call("fill", "findings", findings_table(snapshot.scene.findings))
            self._point_out(None, snapshot.scene)
        self._table.show(snapshot)
        self._channel.call("fill", "history", history_table(session))
        self._channel.call("select", "history", [session.index], True)
        self._steps.show(session)
        self._select(self._selected if old and _have_same_elements(old, snapshot) else [], False)
        for place, text in captions(snapshot).items():
            self._channel.call("write", place, text)

    def _show_controls(self, snapshot: Snapshot | None) -> None:
        self._inputs.show(snapshot.session.origin if snapshot else None, self._exploration.offered)
        if snapshot:
            self._choices.show(snapshot.session)
            self._viewing.show(snapshot.session)
            self._channel.call("select", "history", [snapshot.session.index])
            self._table.show_search(snapshot.session.search)

    def _select(self, positions: list[int], reveal: bool) -> None:
        """Show a selection everywhere. With `reveal`, the table scrolls to it."""
        self._selected = positions
        self._steps.show_selected(len(positions))
        self._signature.select(positions)
        self._channel.call("select", "table", positions, reveal)
        if self._shown:
            is_selected = np.isin(self._shown.scene.picture.positions, positions)
            with self._changes:
                self._drawing.selection.indices = np.flatnonzero(is_selected).tolist()

    def _pick(self, positions: list[int], reveal: bool = True) -> None:
        """Follow a selection that the user has made in one of the panels."""
        self._select([int(position) for position in positions], reveal)
        self._channel.flush()

    def _pick_marks(self, indices: list[int]) -> None:
        if self._shown:
            positions = self._shown.scene.picture.positions
            self._pick(sorted({positions[at] for at in indices if at < len(positions)}))

    def _point_out(self, row: int | None, scene: Scene) -> None:
        self._finding = row
        self._channel.call("select", "findings", [] if row is None else [row])
        self._drawing.point_out(None if row is None else scene.findings[row], scene.picture)

    def _pick_finding(self, rows: list[int]) -> None:
        """Point it out, and select it if it is one of the elements. A second click ends that."""
        if not self._shown or rows[0] >= len(self._shown.scene.findings):
            return
        scene, row = self._shown.scene, None if rows[0] == self._finding else rows[0]
        self._point_out(row, scene)
        wanted = None if row is None else scene.findings[row].name
        named = zip(scene.rows.positions, scene.rows.names, strict=True)
        self._pick([position for position, name in named if name == wanted][:1])

    def _go_to(self, steps: list[int]) -> None:
        self._submit("Valuing", lambda exploration: exploration.go_to(steps[0]))

    def _tapped(self, position: int, name: str) -> None:
        if self._viewing.knocks_out:
            self._submit("Valuing", lambda exploration: exploration.knock_out_seen(position, name))
        else:
            self._pick(sorted({position} ^ set(self._selected)))

    def _knock_out_selected(self) -> None:
        seen, positions = self._shown, self._selected

        def knock_out(exploration: Exploration) -> None:
            if seen and _have_same_elements(seen, exploration.snapshot):
                exploration.knock_out(positions)

        self._submit("Valuing", knock_out)

    def _open_upload(self, name: str, encoded: str | None) -> None:
        self._submit("Reading", lambda exploration: exploration.open(unpack_upload(name, encoded)))

    def _download(self, what: str) -> None:
        def prepare(exploration: Exploration) -> None:
            file = download(what, exploration.snapshot.session, self._jobs.run)
            self._soon(partial(send_download, self._channel, file))

        self._submit("Writing", prepare)


def _have_same_elements(first: Snapshot, second: Snapshot) -> bool:
    one, other = first.session, second.session
    return one.state is other.state and one.settings.perturbation == other.settings.perturbation


def _asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")
