"""Threads within one count or spectrum, whose parts are too short to send through joblib."""

from __future__ import annotations

import os
import sys
import threading
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from typing import TYPE_CHECKING, Any, TypeVar

from aidcore.runtime.parallel import current_jobs

if TYPE_CHECKING:
    from concurrent.futures import ThreadPoolExecutor

T = TypeVar("T")

MOST_HELPERS = 255


def thread_count() -> int:
    """Tell how many threads a kernel may use here and now.

    That is the `jobs` of the call under way, or else ``n_jobs`` in joblib's configuration, or else
    ``OMP_NUM_THREADS``, or else one per core. A worker thread or process, as of joblib or Dask,
    has one unless its own call names a positive `jobs`.

    Returns
    -------
    int
        At least 1.
    """
    jobs = current_jobs.get()
    if jobs is not None and jobs > 0:
        return jobs
    if _is_worker():
        return 1
    jobs = jobs or _configured_jobs() or -1
    return jobs if jobs > 0 else max(_usable_cores() + 1 + jobs, 1)


def run_threads(function: Callable[..., T], tasks: Sequence[tuple[Any, ...]]) -> list[T]:
    """Call a function that releases the GIL on each task, in up to `thread_count` threads.

    The calling thread takes part. After an error or Ctrl-C no further task starts.

    Parameters
    ----------
    function : callable
        The work.
    tasks : sequence of tuple
        The arguments of each call.

    Returns
    -------
    list
        The results, in the order of the tasks.

    Examples
    --------
    >>> run_threads(pow, [(2, 3), (3, 2)])
    [8, 9]
    """
    if len(tasks) < 2 or (threads := min(thread_count(), len(tasks))) == 1:
        return [function(*task) for task in tasks]
    waiting = deque(enumerate(tasks))
    results: list[Any] = [None] * len(tasks)

    def work() -> None:
        try:
            while claimed := _next_task(waiting):
                results[claimed[0]] = function(*claimed[1])
        finally:
            waiting.clear()

    helpers = []
    # No thread starts while Python shuts down, or past the system's limit. The caller then does it.
    with suppress(RuntimeError):
        for _ in range(threads - 1):
            helpers.append(_pool().submit(work))
    try:
        work()
    finally:
        errors = [helper.exception() for helper in helpers if not helper.cancel()]
    for error in filter(None, errors):
        raise error
    return results


def _next_task(waiting: deque[T]) -> T | None:
    try:
        return waiting.popleft()
    except IndexError:
        return None


def _is_worker() -> bool:
    """Whether something else already runs this code in parallel."""
    if threading.current_thread() is not threading.main_thread():
        return True
    multiprocessing = sys.modules.get("multiprocessing")
    return multiprocessing is not None and multiprocessing.parent_process() is not None


def _configured_jobs() -> int | None:
    # joblib is slow to import, and has no configuration until someone has imported it.
    joblib = sys.modules.get("joblib.parallel")
    if joblib is not None and (jobs := joblib.get_active_backend()[1]):
        return int(jobs)
    outermost = os.environ.get("OMP_NUM_THREADS", "").partition(",")[0]
    return int(outermost) if outermost.isdecimal() else None


def _usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@cache
def _pool() -> ThreadPoolExecutor:
    """Threads that start when they are first needed, and then wait for more work."""
    from concurrent.futures import ThreadPoolExecutor

    return ThreadPoolExecutor(MOST_HELPERS, thread_name_prefix="aidcore")


def _start_afresh() -> None:
    """A forked child has none of its parent's threads, and no share in its `jobs`."""
    _pool.cache_clear()
    current_jobs.set(None)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_start_afresh)
