"""One browser tab: its own exploration, worker and panels."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from importlib.resources import files
from typing import Any

import numpy as np
from bokeh.document import Document
from bokeh.events import DocumentReady
from bokeh.models import ColumnDataSource, CustomJS

from aid_explore.jobs import Ending, Jobs
from aid_explore.model.downloads import download
from aid_explore.model.exploration import Exploration, Moment
from aid_explore.model.origins import Contents, Origin
from aid_explore.model.settings import Wishes
from aid_explore.page import parts
from aid_explore.page.controls import Choices, Steps, Viewing
from aid_explore.page.drawing import Drawing
from aid_explore.page.inputs import Inputs
from aid_explore.page.mailbox import MOST_BYTES, Mailbox
from aid_explore.page.parts import Echoes, Job
from aid_explore.page.signature import Signature
from aid_explore.page.status import Notices, Words
from aid_explore.page.tables import HistoryTable, ValueTable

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

    def __init__(self, document: Document, origin: Origin, wishes: Wishes) -> None:
        self._document, self._jobs, self._waiting = document, Jobs(), 0
        self._exploration = Exploration(wishes, self._jobs.run)
        self._shown: Moment | None = None
        self._selected: list[int] = []
        """The positions of the selected elements."""
        self._echoes = echoes = Echoes()
        self._inputs = Inputs(self._submit, echoes, wishes.seed)
        self._mailbox = Mailbox(self._open_upload)
        self._choices = Choices(self._submit, echoes)
        self._viewing = Viewing(self._submit, echoes)
        self._steps = Steps(self._submit, self._knock_out_selected)
        self._drawing = Drawing(echoes, self._tapped)
        self._signature = Signature(echoes, self._select)
        self._table = ValueTable(self._submit, echoes)
        self._history = HistoryTable(self._submit, echoes)
        self._words, self._notices = Words(), Notices(self._jobs.cancel)
        for source in (self._drawing.source, self._table.source):
            echoes.watch(source.selected, "indices", partial(self._picked, source))
        self._fill(document)
        # The browser may miss a change that comes while it is still building the page.
        document.on_event(
            DocumentReady,
            lambda _: self._submit("Opening", lambda exploration: exploration.open(origin)),
        )

    def _fill(self, document: Document) -> None:
        buttons = (
            parts.button(
                what.title(), partial(self._download, what), hint, sizing_mode="stretch_width"
            )
            for what, hint in _DOWNLOADS.items()
        )
        roots: list[Any] = [parts.row(*buttons, name="downloads")]
        roots += [self._drawing.root, self._signature.root]
        roots += [it.root for it in (self._choices, self._viewing, self._steps, self._history)]
        for panel in (self._inputs, self._mailbox, self._table, self._words, self._notices):
            roots += panel.roots
        for root in roots:
            document.add_root(root)
        document.title = "aidcore explorer"
        document.template = _asset("page.html")  # type: ignore[assignment]  # text is allowed too
        document.template_variables.update(
            style=_asset("page.css"), script=_asset("page.js"), most_bytes=MOST_BYTES
        )
        document.js_on_event(DocumentReady, CustomJS(code=_asset("tables.js")))
        document.add_periodic_callback(
            lambda: self._notices.show_status(self._jobs.status()), STATUS_MILLISECONDS
        )

    def close(self) -> None:
        self._jobs.close()

    def _submit(self, title: str, job: Job) -> None:
        self._waiting += 1
        self._notices.clear()
        self._jobs.submit(
            title,
            partial(job, self._exploration),
            lambda ending: self._soon(partial(self._finish, ending)),
        )

    def _soon(self, callback: Callable[[], None]) -> None:
        """Pass from the jobs' thread to the server's, unless the tab or the server has gone."""
        with suppress(AttributeError, RuntimeError):
            self._document.add_next_tick_callback(callback)

    def _finish(self, ending: Ending) -> None:
        self._waiting -= 1
        moment = self._exploration.now
        with self._echoes:
            if moment and moment is not self._shown:
                self._show(moment)
            # While jobs wait, the controls hold what the user has asked for since.
            if not self._waiting:
                self._show_controls(moment)
        self._notices.show_ending(ending)
        self._notices.show_status(self._jobs.status())

    def _show(self, moment: Moment) -> None:
        old, self._shown, course = self._shown, moment, moment.course
        selected = self._selected if old and _have_same_elements(old, moment) else []
        self._select([])
        if not old or moment.scene is not old.scene:
            self._drawing.show(moment)
            self._signature.show(moment.scene)
        self._table.show(moment)
        self._history.show(course)
        self._steps.show(course)
        self._select(selected)
        self._words.show(moment)

    def _show_controls(self, moment: Moment | None) -> None:
        self._inputs.show(moment.course.origin if moment else None, self._exploration.offered)
        if moment:
            self._choices.show(moment.course)
            self._viewing.show(moment.course)
            self._history.mark_present(moment.course)
            self._table.show_search(moment.course.search)

    def _picked(self, source: ColumnDataSource, indices: list[int]) -> None:
        positions = source.data["position"]
        self._select([int(positions[at]) for at in indices if at < len(positions)], source)

    def _select(self, positions: list[int], but: ColumnDataSource | None = None) -> None:
        """Show a selection everywhere, but for the source that it comes from."""
        self._selected = positions
        self._steps.show_selected(len(positions))
        self._signature.select(positions)
        with self._echoes:
            for source in (self._drawing.source, self._table.source):
                if source is not but:
                    found = np.isin(source.data["position"], positions)
                    source.selected.indices = np.flatnonzero(found).tolist()

    def _tapped(self, position: int, name: str) -> None:
        if self._viewing.knocks_out:
            self._submit("Valuing", lambda exploration: exploration.knock_out_seen(position, name))
        else:
            self._select(sorted({position} ^ set(self._selected)))

    def _knock_out_selected(self) -> None:
        seen, positions = self._shown, self._selected

        def knock_out(exploration: Exploration) -> None:
            if seen and _have_same_elements(seen, exploration.moment):
                exploration.knock_out(positions)

        self._submit("Valuing", knock_out)

    def _open_upload(self, unpack: Callable[[], Contents]) -> None:
        self._submit("Reading", lambda exploration: exploration.open(unpack()))

    def _download(self, what: str) -> None:
        def prepare(exploration: Exploration) -> None:
            file = download(what, exploration.moment.course, self._jobs.run)
            self._soon(partial(self._mailbox.send, file))

        self._submit("Writing", prepare)


def _have_same_elements(first: Moment, second: Moment) -> bool:
    one, other = first.course, second.course
    return one.state is other.state and one.settings.perturbation == other.settings.perturbation


def _asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")
