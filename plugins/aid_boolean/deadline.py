"""The time limit of a search, and its progress."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from numbers import Real

from aidcore import OptionError


class TimeUp(Exception):
    """The time limit has passed. Whoever set it returns what was found."""


@dataclass(frozen=True)
class Deadline:
    """A moment at which to stop, and a function that reports work done."""

    end: float = math.inf
    advance: Callable[[float], None] = lambda amount: None
    owner: int = field(default_factory=threading.get_ident)
    """The thread that reports progress. Any may look at the clock."""

    @classmethod
    def after(cls, seconds: float | None, advance: Callable[[float], None]) -> Deadline:
        return cls(time.monotonic() + check_time_limit(seconds), advance)

    @property
    def remaining(self) -> float:
        return self.end - time.monotonic()

    def sooner(self, fraction: float) -> Deadline:
        """The deadline of a step that may use this fraction of the remaining time."""
        return Deadline(time.monotonic() + fraction * self.remaining, self.advance)

    def check(self) -> None:
        if threading.get_ident() == self.owner:
            self.advance(0)
        if self.remaining <= 0:
            raise TimeUp


def check_time_limit(seconds: float | None) -> float:
    if seconds is None:
        return math.inf
    if not isinstance(seconds, Real) or not float(seconds) > 0:
        raise OptionError(f"The time limit is a positive number of seconds, not {seconds!r}.")
    return float(seconds)
