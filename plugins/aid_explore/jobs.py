"""A page's work, done in turn and apart from the server's thread."""

import time
import traceback
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import ParamSpec, TypeVar

import aidcore as aid
from aid_explore.worker import Cancelled, Worker

P = ParamSpec("P")
T = TypeVar("T")


@dataclass(frozen=True)
class JobResult:
    """How a job ended."""

    error: str | None
    notices: list[str]
    was_cancelled: bool


@dataclass(frozen=True)
class Status:
    """The job that is running."""

    title: str
    seconds: float
    progress: tuple[str, float, float | None] | None


class Jobs:
    """A queue of jobs for one thread, which hand their computing to a worker through `run`."""

    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(1)
        self._worker = self._active = Worker()
        self._running: tuple[str, float] | None = None

    def run(self, function: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> T:
        return self._active.call(function, *args, **kwargs)

    def submit(
        self, title: str, job: Callable[[], object], done: Callable[[JobResult], None]
    ) -> None:
        """Queue a job. `done` is called on the queue's thread, however the job ends."""
        self._thread.submit(self._do, self._worker, title, job, done)

    def _do(
        self,
        worker: Worker,
        title: str,
        job: Callable[[], object],
        done: Callable[[JobResult], None],
    ) -> None:
        self._active, self._running, error = worker, (title, time.monotonic()), None
        was_cancelled = False
        try:
            job()
        except Cancelled:
            worker.notices, was_cancelled = ["Cancelled. Nothing has changed."], True
        except aid.AidError as caught:
            error = str(caught)
        except Exception as caught:  # the page must not wait for ever
            traceback.print_exc()
            error = f"This failed ({type(caught).__name__}: {caught}). The terminal shows where."
        notices, worker.notices, self._running = worker.notices, [], None
        done(JobResult(error, list(dict.fromkeys(notices)), was_cancelled))

    def status(self) -> Status | None:
        if (running := self._running) is None:
            return None
        return Status(running[0], time.monotonic() - running[1], self._active.progress)

    def cancel(self) -> None:
        """Stop the running job and those that wait, all of which hold the present worker."""
        self._worker.close()
        self._worker = Worker()

    def close(self) -> None:
        self._thread.shutdown(wait=False, cancel_futures=True)
        self._worker.close()
