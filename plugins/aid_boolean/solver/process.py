"""Asking AEON in a process of its own.

One of its operations can take minutes and gigabytes, and it panics if a signal cuts it short. A
process can always be stopped, and takes its memory with it.
"""

import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, Self

from aid_boolean.deadline import Deadline
from aid_boolean.network import BooleanNetwork
from aidcore import LimitError

INSTALL = "Install biodivine-aeon, as aidcore[symbolic] does"

_WORKER = Path(__file__).with_name("worker.py")
_POLL_SECONDS = 0.05


class SolverFailed(Exception):
    """AEON could not answer. The message says why."""


def is_installed() -> bool:
    try:
        import biodivine_aeon  # noqa: F401
    except ImportError:
        return False
    return True


class Solver:
    """Answers questions on the nodes `kept` of a network, within a ``with`` block.

    The process starts with the first question, and again after one that was cut short.
    """

    def __init__(self, network: BooleanNetwork, kept: Sequence[int]) -> None:
        self._network, self._kept = network, kept
        self._process: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._stop()

    def ask(self, deadline: Deadline, question: str, *arguments: Any) -> Iterator[Any]:
        """What a method of worker.Model yields, as it comes."""
        deadline.check()
        answered = False
        try:
            if self._process is None:
                self._start()
            self._send((question, arguments, deadline.remaining))
            while (message := self._receive(deadline))[0] == "item":
                yield message[1]
            if message[0] == "failed":
                raise SolverFailed(message[1])
            answered = True
        finally:
            if not answered:
                self._stop()

    def _start(self) -> None:
        try:
            names = [f"x{place}" for place in range(len(self._kept))]
            formulas = self._network._formulas(names, self._kept)
        except LimitError:
            raise SolverFailed("a rule is too long to spell out for it") from None
        # By its path, the worker starts without importing aidcore or NumPy.
        self._process = subprocess.Popen(
            [sys.executable, "-P", _WORKER],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,  # Ctrl-C is for this process to handle
        )
        self._messages: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
        arguments = self._process.stdout, self._messages
        threading.Thread(target=_listen, args=arguments, daemon=True).start()
        self._send(formulas)

    def _send(self, message: object) -> None:
        assert self._process
        assert self._process.stdin
        with suppress(OSError):  # the listener reports a process that has ended
            pickle.dump(message, self._process.stdin)
            self._process.stdin.flush()

    def _receive(self, deadline: Deadline) -> tuple[str, Any]:
        while True:
            deadline.check()
            with suppress(queue.Empty):
                return self._messages.get(timeout=_POLL_SECONDS)

    def _stop(self) -> None:
        if process := self._process:
            self._process = None
            process.kill()
            process.wait()
            assert process.stdin
            with suppress(OSError):
                process.stdin.close()


def _listen(stream: IO[bytes], messages: "queue.SimpleQueue[tuple[str, Any]]") -> None:
    """Pass on the worker's messages. Not every system can wait for a pipe with a timeout."""
    with stream, suppress(EOFError, pickle.UnpicklingError):
        while True:
            messages.put(pickle.load(stream))
    messages.put(("failed", "its process ended, perhaps for lack of memory"))
