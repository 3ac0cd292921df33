"""A process that computes for one page.

Only a process can be stopped in the middle of any estimator, and only a process can crash without
taking the history with it. Calls and answers travel as pickles on its own private pipes.
"""

import io
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
import traceback
import warnings
from collections.abc import Callable
from contextlib import redirect_stderr, suppress
from typing import IO, Any, ParamSpec, TypeVar, cast

import cloudpickle

import aidcore as aid
from aidcore.extend import notice

P = ParamSpec("P")
T = TypeVar("T")

PROGRESS_SECONDS = 0.1


class Cancelled(Exception):
    """The worker was closed before it answered."""


class Worker:
    """Runs one call at a time. Any thread may close it."""

    def __init__(self) -> None:
        self.progress: tuple[str, float, float | None] | None = None
        """The present call's latest progress: a description, the amount done, and the total."""
        self.notices: list[str] = []
        """The lines that calls wrote to standard error, for the caller to take."""
        self._lock, self._is_closed = threading.Lock(), False
        self._process = _started()

    def call(self, function: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> T:
        """Call a module-level function in the process. Whatever it raises becomes an AidError."""
        with self._lock:
            if self._is_closed:
                raise Cancelled
            if self._process.poll() is not None:
                self._process = _started()
        try:
            kind, answer = self._exchange((function, args, kwargs))
        except (EOFError, OSError, pickle.UnpicklingError):
            self._process.kill()
            status = self._process.wait()
            if self._is_closed:
                raise Cancelled from None
            raise aid.AidError(
                f"The computation crashed (exit status {status}), perhaps for lack of memory. "
                "Try a smaller object or another estimator."
            ) from None
        finally:
            self.progress = None
        if kind == "error":
            raise answer
        return cast(T, answer)

    def _exchange(self, request: object) -> tuple[str, Any]:
        assert self._process.stdin and self._process.stdout
        _send(request, self._process.stdin)
        while True:
            kind, content = pickle.load(self._process.stdout)
            if kind == "progress":
                self.progress = content
            elif kind == "notices":
                self.notices += content
            else:
                return kind, content

    def close(self) -> None:
        """End the process at once. The present call and all later ones raise Cancelled."""
        with self._lock:
            self._is_closed = True
            self._process.kill()
        self._process.wait()


def _started() -> subprocess.Popen[bytes]:
    # -P keeps the user's folder off the import path. A session of its own keeps Ctrl-C away.
    return subprocess.Popen(
        [sys.executable, "-P", "-c", f"import {__name__}; {__name__}.serve()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        start_new_session=True,
    )


def _send(message: object, pipe: IO[bytes]) -> None:
    # Unlike pickle, this also sends a label whose class was defined in a notebook.
    pipe.write(cloudpickle.dumps(message, pickle.HIGHEST_PROTOCOL))
    pipe.flush()


def serve() -> None:
    """Be the process: answer calls until the server goes away."""
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # what a plugin prints must not mix with the answers
    warnings.showwarning = lambda message, *_, **__: notice(f"Warning: {message}")
    calls: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests, calls), daemon=True).start()
    with suppress(BrokenPipeError):
        while True:
            _answer(calls.get(), answers)


def _listen(requests: IO[bytes], calls: "queue.SimpleQueue[Any]") -> None:
    """Reading apart from the work lets the process end with the server, even in an endless call."""
    try:
        while True:
            calls.put(pickle.load(requests))
    except EOFError:
        os._exit(0)
    finally:
        traceback.print_exc()
        os._exit(1)


def _answer(call: Any, answers: IO[bytes]) -> None:
    function, args, kwargs = call
    due = 0.0

    def tell(description: str, done: float, total: float | None) -> None:
        nonlocal due
        if time.monotonic() >= due:
            _send(("progress", (description, done, total)), answers)
            due = time.monotonic() + PROGRESS_SECONDS

    said = io.StringIO()
    reply: tuple[str, Any]
    try:
        with aid.progress(tell), redirect_stderr(said):
            reply = "result", function(*args, **kwargs)
    except aid.AidError as error:
        reply = "error", aid.AidError(str(error))  # a plugin's subclass might not pickle
    except MemoryError:
        reply = "error", aid.AidError("Out of memory. Use a smaller input or a machine with more.")
    except Exception as error:
        traceback.print_exc()
        cause = f"{type(error).__name__}: {error}"
        reply = "error", aid.AidError(f"This failed ({cause}). The terminal shows where.")
    _send(("notices", said.getvalue().splitlines()), answers)
    _send(reply, answers)
