"""The local server, and the guard that stands before all that it serves."""

import asyncio
import logging
import secrets
import signal
import socket
import threading
import webbrowser
from collections.abc import Awaitable
from typing import Any

from bokeh.application import Application
from bokeh.application.handlers import FunctionHandler
from bokeh.document import Document
from bokeh.resources import Resources
from bokeh.server.server import BaseServer
from bokeh.server.tornado import BokehTornado
from bokeh.server.views.static_handler import StaticHandler
from tornado.httpserver import HTTPServer
from tornado.httputil import HTTPHeaders, HTTPServerRequest
from tornado.ioloop import IOLoop
from tornado.netutil import bind_sockets
from tornado.web import OutputTransform, RequestHandler

import aidcore as aid
from aid_explore.model.origins import Origin
from aid_explore.model.settings import Wishes
from aid_explore.page.mailbox import MOST_BYTES
from aid_explore.page.tab import Tab
from aidcore.extend import notice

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


def serve(origin: Origin, wishes: Wishes, *, port: int, browser: bool) -> None:
    """Serve the explorer until Ctrl-C. Each tab starts from `origin` and `wishes`."""
    # The page reports what concerns the user. A refused request is no news either.
    for name in ("bokeh", "tornado"):
        logging.getLogger(name).setLevel(logging.ERROR)
    asyncio.run(_serve(origin, wishes, port, browser))


async def _serve(origin: Origin, wishes: Wishes, port: int, browser: bool) -> None:
    try:
        sockets = bind_sockets(port, LOOPBACK)
    except OSError as error:
        raise aid.OptionError(
            f"Cannot listen on port {port}: {error.strerror}. Give another --port, or leave it out."
        ) from None
    # A message is many small frames, which must not wait for each other's acknowledgement.
    sockets[0].setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    port, token = sockets[0].getsockname()[1], secrets.token_hex(16)
    tabs: set[Tab] = set()

    def open_tab(document: Document) -> None:
        def close(_: object) -> None:
            tabs.discard(tab)
            tab.close()

        tabs.add(tab := Tab(document, origin, wishes))
        document.on_session_destroyed(close)

    application = _Guarded(Application(FunctionHandler(open_tab)), port, token)
    http = HTTPServer(application)
    http.add_sockets(sockets)
    server = BaseServer(IOLoop.current(), application, http)
    server.start()

    loop, ended = asyncio.get_running_loop(), asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: loop.call_soon_threadsafe(ended.set))
    address = f"http://{LOOPBACK}:{port}/{token}/"
    notice("The explorer is at this address, until you press Ctrl-C:")
    print(address, flush=True)
    if browser:  # some browsers do not return until they are closed
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    await ended.wait()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    logging.disable()  # open connections are cut, which is no fault
    server.stop()
    for tab in tabs:
        tab.close()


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

    def new_connection(self, protocol: Any, socket: Any, *args: Any, **kwargs: Any) -> Any:
        connection: Any = super().new_connection(protocol, socket, *args, **kwargs)
        connection.send_patch_document = _Bundle(protocol, socket).add
        return connection

    def resources(self, absolute_url: str | bool | None = None) -> Resources:
        """Bokeh's own copies of the scripts in use, whatever its settings say of a CDN."""
        return Resources(
            mode="server",
            root_url=f"{self.prefix}/",
            path_versioner=StaticHandler.append_version,
            components=["bokeh", "bokeh-widgets", "bokeh-tables"],
            log_level="warn",
        )


class _Bundle:
    """Sends all the changes that a callback makes as one message.

    Bokeh would send one for each, and the browser would lay out and paint between them.
    """

    def __init__(self, protocol: Any, socket: Any) -> None:
        self._protocol, self._socket = protocol, socket
        self._events: list[Any] = []

    def add(self, event: Any) -> Awaitable[None]:
        """Note a change. Bokeh awaits the result once the callback has ended."""
        self._events.append(event)
        return self._send()

    async def _send(self) -> None:
        events, self._events = self._events, []
        if events:
            await self._socket.send_message(self._protocol.create("PATCH-DOC", events))


class _Refusal(RequestHandler):
    def prepare(self) -> None:
        self.set_status(403)
        self.set_header("Content-Type", "text/plain")
        self.finish("Paste the whole address that `aid explore` printed into the address bar.\n")


class _Headers(OutputTransform):
    def transform_first_chunk(
        self, status_code: int, headers: HTTPHeaders, chunk: bytes, finishing: bool
    ) -> tuple[int, HTTPHeaders, bytes]:
        headers.update(HEADERS)
        return status_code, headers, chunk
