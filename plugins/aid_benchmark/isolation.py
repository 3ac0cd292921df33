"""Running anyone's code in a child process, which can be stopped and whose crash harms nothing.

multiprocessing will not do: a Dask worker may not use it, and it imports the user's script again.
"""

import faulthandler
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any

import aidcore as aid

START_SECONDS = 120
IDLE_SECONDS = 30
"""A child ends by itself after this long without work, or past the time to stop it."""

_STARTED, _ITEM, _FINISHED, _DIED = range(4)

_idle: SimpleQueue["_Child"] = SimpleQueue()
"""Children between two calls. Starting one takes longer than most calls do."""


class CrashError(Exception):
    """The child ended in the middle of a call. The argument says how."""


def isolated(
    function: Callable[..., Iterator[Any]], arguments: tuple[Any, ...], seconds: float
) -> Iterator[Any]:
    """Yield what a generator function yields in a child, or raise TimeoutError or CrashError.

    The `seconds` count from its first item, so that it can first import what it needs.
    """
    child = _started(pickle.dumps((function, arguments, seconds)))
    try:
        message = child.receive(START_SECONDS)
        deadline = time.monotonic() + seconds
        while message[0] == _ITEM:
            yield message[1]
            message = child.receive(deadline - time.monotonic())
    except BaseException:
        child.stop()
        raise
    if message[0] == _DIED:
        raise CrashError(child.stop())
    _idle.put(child)


def stop_idle_children() -> None:
    with suppress(Empty):
        while True:
            _idle.get_nowait().stop()


def _started(request: bytes) -> "_Child":
    """A child that has begun the request."""
    with suppress(Empty):
        while True:
            if (child := _idle.get_nowait()).begins(request):
                return child
    if not (child := _Child()).begins(request):
        raise aid.AidError(
            f"The benchmark could not start {sys.executable} ({child.stop()}). Mend that, or give "
            "the budget inf to run the estimators in this process."
        )
    return child


class _Child:
    def __init__(self) -> None:
        paths = os.pathsep.join(map(os.path.abspath, sys.path))
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": paths},
        )
        self._messages: SimpleQueue[tuple[int, Any]] = SimpleQueue()
        # Only a thread can wait for a pipe with a time limit on every system.
        threading.Thread(target=self._listen, daemon=True).start()

    def begins(self, request: bytes) -> bool:
        """Send a request. A child that does not take it up is stopped."""
        assert self._process.stdin is not None
        has_begun = False
        try:
            self._process.stdin.write(request)
            self._process.stdin.flush()
            has_begun = self.receive(START_SECONDS)[0] == _STARTED
        except OSError:  # a closed pipe, or the time limit
            pass
        finally:
            if not has_begun:
                self.stop()
        return has_begun

    def receive(self, seconds: float) -> tuple[int, Any]:
        try:
            return self._messages.get(timeout=min(max(seconds, 0), threading.TIMEOUT_MAX))
        except Empty:
            raise TimeoutError from None

    def stop(self) -> str:
        """End the process, and say how it ended."""
        assert self._process.stdin is not None
        self._process.kill()
        with suppress(OSError):
            self._process.stdin.close()
        code = self._process.wait()
        return f"exit code {code}" if code >= 0 else signal.strsignal(-code) or f"signal {-code}"

    def _listen(self) -> None:
        assert self._process.stdout is not None
        with self._process.stdout as stream, suppress(EOFError, pickle.UnpicklingError):
            while True:
                # Whatever a start-up script prints comes before the first message.
                if stream.readline().endswith(b"message\n"):
                    self._messages.put(pickle.load(stream))
                elif not stream.peek(1):  # type: ignore[attr-defined]
                    break
        self._messages.put((_DIED, None))


def serve() -> None:
    """Be a child: answer requests from standard input until it closes."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # The code that runs here may print or read, so the pipes move out of its way.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb", buffering=0)
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr

    def send(kind: int, content: Any = None) -> None:
        replies.write(b"message\n" + pickle.dumps((kind, content)))

    def end_after(seconds: float) -> None:
        # This timer needs no GIL, so it ends even a hung kernel whose parent is gone.
        faulthandler.dump_traceback_later(min(seconds, 1e6), exit=True, file=nowhere)

    with suppress(EOFError, BrokenPipeError):
        while True:
            function, arguments, seconds = pickle.load(requests)
            end_after(START_SECONDS + seconds + IDLE_SECONDS)
            send(_STARTED)
            for item in function(*arguments):
                send(_ITEM, item)
            send(_FINISHED)
            end_after(IDLE_SECONDS)
