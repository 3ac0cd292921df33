"""Files on their way between the browser and the server. page.js is the other end."""

import base64
from collections.abc import Callable
from itertools import count
from typing import Any

from bokeh.models import CustomJS, Div

import aidcore as aid
from aid_explore.model.downloads import Download
from aid_explore.model.origins import Contents
from aidcore.extend import printable

MOST_BYTES = 50 * 2**20
LONGEST_NAME = 200


class Mailbox:
    """Two unseen models, whose tags carry a serial number and a file's name and contents."""

    def __init__(self, received: Callable[[Callable[[], Contents]], None]) -> None:
        """`received` gets a function that unpacks an upload, or raises the reason why not."""
        self._received, self._serials = received, count()
        self._inbox, self._outbox = (
            Div(name="inbox", visible=False),
            Div(name="outbox", visible=False),
        )
        self._inbox.on_change("tags", self._receive)
        self._outbox.js_on_change("tags", CustomJS(code="save(...cb_obj.tags)"))
        self.roots = [self._inbox, self._outbox]

    def _receive(self, attr: str, old: Any, new: Any) -> None:
        _, name, encoded = new
        self._received(lambda: _unpacked(name, encoded))

    def send(self, file: Download) -> None:
        self._outbox.tags = [next(self._serials), file.name, base64.b64encode(file.data).decode()]


def _unpacked(name: str, encoded: str | None) -> Contents:
    """The browser sends None in place of contents that are too large."""
    name = printable(name[-LONGEST_NAME:])
    if encoded is None or len(data := base64.b64decode(encoded)) > MOST_BYTES:
        raise aid.LimitError(
            f"{name}: larger than the page's limit of {MOST_BYTES // 2**20} MiB. "
            "Compress it, or open it with `aid explore FILE`."
        )
    return Contents(name, data)
