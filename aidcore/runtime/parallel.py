"""Whole tasks in parallel: through joblib, on local cores or a Dask cluster."""

import logging
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from functools import partial, wraps
from numbers import Integral
from types import ModuleType
from typing import Any, ParamSpec, TypeVar

from aidcore.errors import OptionError
from aidcore.support.checks import import_extra

P = ParamSpec("P")
T = TypeVar("T")

CONNECT_SECONDS = 5
WORKER_SECONDS = 10

current_jobs: ContextVar[int | None] = ContextVar("current_jobs", default=None)
"""The `jobs` of the call under way, for the kernels that it reaches."""


def check_jobs(jobs: int | None) -> None:
    if jobs is not None and (isinstance(jobs, bool) or not isinstance(jobs, Integral) or not jobs):
        raise OptionError(f"jobs must be a number of workers, or -1 for all cores, not {jobs!r}.")


def honours_jobs(function: Callable[P, T]) -> Callable[P, T]:
    """Let a function's keyword `jobs` set the threads of every kernel that runs within it."""

    @wraps(function)
    def limited(*args: P.args, **options: P.kwargs) -> T:
        jobs: Any = options.get("jobs")
        if jobs is None:
            return function(*args, **options)
        check_jobs(jobs)
        return _within_jobs(int(jobs), partial(function, *args, **options))

    return limited


def _within_jobs(jobs: int, work: Callable[[], T]) -> T:
    token = current_jobs.set(jobs)
    try:
        return work()
    finally:
        current_jobs.reset(token)


def run_parallel(
    function: Callable[..., T],
    tasks: Iterable[tuple[Any, ...]],
    *,
    jobs: int | None = None,
    threads: bool = False,
) -> Iterator[T]:
    """Call a function on each task: in this process, in others, or on a `cluster`.

    Parameters
    ----------
    function : callable
        The work. It and its arguments must be picklable.
    tasks : iterable of tuple
        The arguments of each call.
    jobs : int, optional
        The number of workers, or -1 for one per core. By default joblib's configuration decides,
        and without one there is a single worker.
    threads : bool, optional
        Prefer threads, as suits work that releases the GIL. A configured backend still takes
        precedence.

    Returns
    -------
    iterator
        The results, in the order of the tasks.

    Examples
    --------
    >>> list(run_parallel(pow, [(2, 3), (3, 2)]))
    [8, 9]
    """
    check_jobs(jobs)
    if jobs == 1:
        return (_within_jobs(1, partial(function, *task)) for task in tasks)
    from joblib import Parallel, delayed

    parallel = Parallel(jobs, prefer="threads" if threads else None, return_as="generator")
    results: Iterator[T] = parallel(delayed(function)(*task) for task in tasks)
    return results


@contextmanager
def cluster(address: str) -> Iterator[None]:
    """Run the parallel work within a ``with`` block on the Dask scheduler at `address`.

    Work that a lost worker held runs again on another. A cluster runs whatever code it is sent,
    so use one only on a network that you trust.

    Parameters
    ----------
    address : str
        The scheduler, as in ``"tcp://HOST:8786"``.

    Returns
    -------
    context manager
        It connects on entry and disconnects on exit.
    """
    # Without an address, Dask would start a cluster of its own.
    if not isinstance(address, str) or not address.strip():
        raise OptionError(f"Give a scheduler's address, like tcp://HOST:8786, not {address!r}.")
    distributed = import_extra("distributed", "cluster")
    from joblib import parallel_config

    from aidcore.runtime.dask_backend import DaskBackend

    with ExitStack() as stack:
        _silence_dask(stack)
        client = _connect(distributed, address)
        stack.callback(client.close)
        try:
            client.wait_for_workers(1, timeout=WORKER_SECONDS)
        except TimeoutError:
            raise OptionError(
                f"The Dask scheduler at {address} has no workers. "
                f"Start some with `dask worker {address}`."
            ) from None
        _check_versions(client.get_versions(packages=["aidcore"]))
        with parallel_config(backend=DaskBackend(client), n_jobs=-1):
            yield


def _connect(distributed: ModuleType, address: str) -> Any:
    connection: Future[Any] = Future()

    def attempt() -> None:
        try:
            client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
            connection.set_result(client)
        except Exception as error:
            connection.set_exception(error)

    # Dask's own timeout does not cover a server that accepts the connection and stays silent.
    threading.Thread(target=attempt, daemon=True).start()
    try:
        return connection.result(1.2 * CONNECT_SECONDS)
    except Exception as error:
        raise OptionError(
            f"Cannot reach a Dask scheduler at {address}. "
            "Start one with `dask scheduler`, or check the address."
        ) from error


def _silence_dask(stack: ExitStack) -> None:
    """Having lost its scheduler, a client logs tracebacks that the error raised here sums up."""
    for logger in map(logging.getLogger, ("distributed", "distributed.client")):
        stack.callback(logger.setLevel, logger.level)
        logger.setLevel(logging.CRITICAL + 1)


def _check_versions(versions: dict[str, Any]) -> None:
    """Another release might compute something else from the same task."""
    own = versions["client"]["packages"]["aidcore"]
    members = {"scheduler": versions["scheduler"]}
    members |= {f"worker at {address}": found for address, found in versions["workers"].items()}
    for member, found in members.items():
        if (version := found["packages"]["aidcore"]) != own:
            has = f"aidcore {version}" if version else "no aidcore"
            raise OptionError(f"The Dask {member} has {has}. Install aidcore {own} there.")
