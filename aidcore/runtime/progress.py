"""Progress of long work, on standard error."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from datetime import timedelta

from aidcore.support.text import notice, printable

QUIET_SECONDS = 2.0
"""Work that ends sooner shows nothing."""
LINE_SECONDS = 10.0
"""How often a log or pipe gets a line, where a terminal gets a bar."""

Listener = Callable[[str, float, float | None], None]

_shown: ContextVar[bool | Listener | None] = ContextVar("shown", default=None)


@contextmanager
def progress(show: bool | Listener = True) -> Iterator[None]:
    """Show or hide progress within a ``with`` block. By default it shows on a terminal only.

    Parameters
    ----------
    show : bool or callable, optional
        Whether to show it on standard error. A function is called instead, at every advance, with
        the work's description, the amount done, and the total or None.

    Yields
    ------
    None
        Nothing: the block is what matters.
    """
    token = _shown.set(show)
    try:
        yield
    finally:
        _shown.reset(token)


@contextmanager
def progress_task(description: str, total: float | None) -> Iterator[Callable[[float], None]]:
    """Show the progress of the work within a ``with`` block. Tasks within it stay silent.

    Parameters
    ----------
    description : str
        What the work is.
    total : float or None
        How much there is, if that is known.

    Yields
    ------
    callable
        A function to call with each amount of work done.
    """
    shown = _shown.get()
    if not (sys.stderr.isatty() if shown is None else shown):
        yield lambda amount: None
        return
    with ExitStack() as stack, progress(False):
        if callable(shown):
            yield _telling(shown, printable(description), total)
        else:
            yield _Meter(printable(description), total, stack).advance


def _telling(listener: Listener, description: str, total: float | None) -> Callable[[float], None]:
    done = 0.0

    def advance(amount: float) -> None:
        nonlocal done
        done += amount
        listener(description, done, total)

    return advance


class _Meter:
    def __init__(self, description: str, total: float | None, stack: ExitStack) -> None:
        self._description, self._total, self._stack = description, total, stack
        self._done = 0.0
        self._start = time.monotonic()
        self._due = self._start + QUIET_SECONDS
        self._update_bar: Callable[[], None] | None = None

    def advance(self, amount: float) -> None:
        self._done += amount
        now = time.monotonic()
        if now < self._due:
            return
        if sys.stderr.isatty():
            self._update_bar = self._update_bar or self._open_bar()
            self._update_bar()
            self._due = now + 0.1
        else:
            notice(f"{self._description}: {self._status()}")
            self._due = now + LINE_SECONDS

    def _status(self) -> str:
        if not self._total or not self._done:
            return f"{self._done:,.0f} done"
        left = (time.monotonic() - self._start) * max(self._total / self._done - 1, 0)
        return f"{self._done / self._total:.0%}, about {timedelta(seconds=round(left))} left"

    def _open_bar(self) -> Callable[[], None]:
        from rich.console import Console
        from rich.progress import BarColumn, Progress, TextColumn

        columns = (
            TextColumn("{task.description}", markup=False),
            BarColumn(),
            TextColumn("{task.fields[status]}"),
        )
        bar = Progress(
            *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
        )
        task = bar.add_task(self._description, total=self._total, status="")
        self._stack.enter_context(bar)
        return lambda: bar.update(task, completed=self._done, status=self._status())
