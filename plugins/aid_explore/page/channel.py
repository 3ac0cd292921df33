"""Messages between the server and page.js.

Bokeh sends each change of a model by itself, and the browser lays out and paints between them. A
step changes some twenty things. So they are collected here, and travel as one change of one model.
"""

from collections.abc import Callable
from itertools import count
from typing import Any, TypeVar

import numpy as np
import orjson
from bokeh.models import CustomJS, Div

Model = TypeVar("Model")


class Channel:
    """Two hidden models, whose tags carry a serial number and a message, one in each direction."""

    def __init__(self) -> None:
        self._calls: list[tuple[Any, ...]] = []
        self._last_sent: dict[str, bytes] = {}
        self._handlers: dict[str, Callable[..., None]] = {}
        self._serials = count()
        self._to_server = Div(name="to_server", visible=False)
        self._to_browser = Div(name="to_browser", visible=False)
        self._receiver = CustomJS(code="receive(cb_obj.tags[1], models)", args={"models": []})
        self._to_browser.js_on_change("tags", self._receiver)
        self._to_server.on_change("tags", self._receive)
        self.roots = [self._to_server, self._to_browser]

    def on(self, request: str, handler: Callable[..., None]) -> None:
        """Serve `ask(request, ...)` of page.js."""
        self._handlers[request] = handler

    def _receive(self, attr: str, old: Any, new: Any) -> None:
        _, request, *arguments = new
        self._handlers[request](*arguments)

    def managed(self, model: Model, name: str) -> Model:
        """Hand over a model that only `update` will change, and only in the browser."""
        model.update(name=name, syncable=False)  # type: ignore[attr-defined]
        self._receiver.args = {"models": [*self._receiver.args["models"], model]}
        return model

    def update(self, model: Any, **properties: Any) -> None:
        """Set properties of a managed model with the next `flush`, unless they are as before."""
        encoded = _json(properties)
        if self._last_sent.get(model.name) != encoded:
            self._last_sent[model.name] = encoded
            self.call("update", model.name, orjson.Fragment(encoded))

    def call(self, function: str, *arguments: Any) -> None:
        """Call one of the `SERVED` functions of page.js with the next `flush`."""
        self._calls.append((function, *arguments))

    def flush(self) -> None:
        """Send all that waits."""
        if self._calls:
            calls, self._calls = self._calls, []
            self._to_browser.tags = [next(self._serials), _json(calls).decode()]


def _json(value: Any) -> bytes:
    # orjson takes only contiguous arrays by itself.
    return orjson.dumps(value, np.ndarray.tolist, orjson.OPT_SERIALIZE_NUMPY)
