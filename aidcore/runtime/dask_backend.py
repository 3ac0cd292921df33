"""A joblib backend for a Dask cluster that may lose workers, or its scheduler.

joblib's own Dask backend waits for ever on a task that the cluster fails to run, and keeps large
arguments on a single worker, whose death loses them. Here each task carries all that it needs.
"""

import traceback
import uuid
from collections.abc import Callable
from concurrent.futures import CancelledError, Future
from contextlib import suppress
from typing import Any

from joblib import ParallelBackendBase

from aidcore.errors import AidError


class DaskBackend(ParallelBackendBase):  # type: ignore[misc]
    supports_retrieve_callback = True
    default_n_jobs = -1

    def __init__(self, client: Any) -> None:
        super().__init__(nesting_level=0)
        self._client = client
        self._pending: set[Any] = set()

    def effective_n_jobs(self, n_jobs: int | None) -> int:
        if n_jobs is not None and n_jobs > 0:
            return n_jobs
        try:
            threads: int = sum(self._client.nthreads().values())
        except Exception as error:
            raise self._failure(error) from error
        # Told of a single worker, joblib would run the tasks here instead.
        return max(threads, 2)

    def submit(self, func: Callable[[], Any], callback: Callable[[Any], None]) -> Any:
        try:
            future = self._client.submit(_attempt, func, key=f"aidcore-{uuid.uuid4().hex}")
            self._pending.add(future)
        except Exception as error:
            # Most tasks are submitted from a callback, where an exception would reach nobody.
            future = Future()
            future.set_exception(error)
        future.add_done_callback(callback)
        return future

    def retrieve_result_callback(self, future: Any) -> Any:
        self._pending.discard(future)
        try:
            result, error = future.result()
        except (Exception, CancelledError) as failure:
            raise self._failure(failure) from failure
        if error is not None:
            raise error
        return result

    def abort_everything(self, ensure_ready: bool = True) -> None:
        pending, self._pending = self._pending, set()
        with suppress(Exception):  # a lost scheduler has nothing left to cancel
            self._client.cancel(list(pending))

    def _failure(self, error: BaseException) -> AidError:
        cause = " ".join(str(error).split())
        return AidError(
            f"The Dask cluster could not run the work ({type(error).__name__}: {cause}). Check "
            "that the scheduler and workers are up, and have the same packages as this computer."
        )


def _attempt(func: Callable[[], Any]) -> tuple[Any, Exception | None]:
    """Return the task's own exception, so that whatever Dask raises is the cluster's failure."""
    try:
        return func(), None
    except Exception as error:
        error.add_note(f"On a Dask worker:\n{traceback.format_exc()}")
        return None, error
