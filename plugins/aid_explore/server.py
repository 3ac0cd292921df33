"""The local server, and the guard that checks every request."""

import asyncio
import secrets
import socket
import threading
from concurrent.futures import Future
from typing import Any

from bokeh.application import Application
from bokeh.application.handlers import FunctionHandler
from bokeh.document import Document
from bokeh.server.server import BaseServer
from bokeh.server.tornado import BokehTornado
from tornado.httpserver import HTTPServer
from tornado.httputil import HTTPHeaders, HTTPServerRequest
from tornado.ioloop import IOLoop
from tornado.netutil import bind_sockets
from tornado.web import OutputTransform, RequestHandler

import aidcore as aid
from aid_explore.model.origins import Origin
from aid_explore.model.settings import Preferences
from aid_explore.page.tab import Tab
from aid_explore.page.transfers import MOST_BYTES

LOOPBACK = "127.0.0.1"
CLOSED_TAB_SECONDS = 30
"""How long a tab that has gone keeps its history and its process, in case it reconnects."""

HEADERS = {
    # Bokeh runs inline scripts and styles, and compiles callbacks. Nothing comes from elsewhere.
    "Content-Security-Policy": "default-src 'self' data: blob: 'unsafe-inline' 'unsafe-eval'; "
    "frame-ancestors 'none'; form-action 'none'",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
}


class Server:
    """Serves the page from its own thread, since a notebook's has an event loop already.

    Each browser tab starts from `origin` and `preferences`.
    """

    def __init__(self, origin: Origin, preferences: Preferences, port: int) -> None:
        self._origin, self._preferences = origin, preferences
        self._socket = _listening(port)
        self._port, self._token = self._socket.getsockname()[1], secrets.token_hex(16)
        self.address = f"http://{LOOPBACK}:{self._port}/{self._token}/"
        self._tabs: set[Tab] = set()
        self._started: Future[None] = Future()
        self._stopping: Future[None] = Future()
        self._thread = threading.Thread(target=lambda: asyncio.run(self._serve()), daemon=True)
        self._thread.start()
        self._started.result()

    def stop(self) -> None:
        """End the server and every tab's process."""
        if not self._stopping.done():
            self._stopping.set_result(None)
        self._thread.join()

    async def _serve(self) -> None:
        try:
            guarded = _Guarded(
                Application(FunctionHandler(self._open_tab)), self._port, self._token
            )
            http = HTTPServer(guarded)
            http.add_sockets([self._socket])
            server = BaseServer(IOLoop.current(), guarded, http)
            server.start()
        except Exception as error:
            self._started.set_exception(error)
            return
        self._started.set_result(None)
        await asyncio.wrap_future(self._stopping)
        # Open connections are cut now, which is no fault to report.
        asyncio.get_running_loop().set_exception_handler(lambda *_: None)
        server.stop()
        for tab in self._tabs:
            tab.close()

    def _open_tab(self, document: Document) -> None:
        def close(_: object) -> None:
            self._tabs.discard(tab)
            tab.close()

        self._tabs.add(tab := Tab(document, self._origin, self._preferences))
        document.on_session_destroyed(close)


def _listening(port: int) -> socket.socket:
    try:
        (listening,) = bind_sockets(port, LOOPBACK)
    except OSError as error:
        raise aid.OptionError(
            f"Cannot listen on port {port}: {error.strerror}. Give another --port, or leave it out."
        ) from None
    # A message is several small frames, which must not wait for each other's acknowledgement.
    listening.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listening


class _Guarded(BokehTornado):
    """Bokeh's application under the path /TOKEN/, for its own pages only."""

    def __init__(self, application: Application, port: int, token: str) -> None:
        self._token = token
        self._hosts = [f"{name}:{port}".removesuffix(":80") for name in (LOOPBACK, "localhost")]
        super().__init__(
            application,
            prefix=f"/{token}",
            extra_websocket_origins=self._hosts,
            websocket_max_message_size_bytes=2 * MOST_BYTES,
            unused_session_lifetime_milliseconds=1000 * CLOSED_TAB_SECONDS,
            check_unused_sessions_milliseconds=5000,
            session_token_expiration=24 * 3600,
        )
        self.add_transform(_Headers)

    def find_handler(self, request: HTTPServerRequest, **kwargs: Any) -> Any:
        if self._admits(request):
            return super().find_handler(request, **kwargs)
        return self.get_handler_delegate(request, _Refusal)

    def _admits(self, request: HTTPServerRequest) -> bool:
        host = request.headers.get("Host", "").lower()
        token, _, rest = request.path.removeprefix("/").partition("/")
        return (
            host in self._hosts  # another name may be a site's, made to resolve to this computer
            and request.headers.get("Origin", f"http://{host}") == f"http://{host}"
            and request.headers.get("Sec-Fetch-Site", "none") in ("none", "same-origin")
            and secrets.compare_digest(token.encode(), self._token.encode())
            and (rest in ("", "ws") or rest.startswith("static/js/"))
        )


class _Refusal(RequestHandler):
    def prepare(self) -> None:
        self.set_status(403)
        self.set_header("Content-Type", "text/plain")
        self.finish("Paste the explorer's whole address into the address bar.\n")


class _Headers(OutputTransform):
    def transform_first_chunk(
        self, status_code: int, headers: HTTPHeaders, chunk: bytes, finishing: bool
    ) -> tuple[int, HTTPHeaders, bytes]:
        headers.update(HEADERS)
        return status_code, headers, chunk
