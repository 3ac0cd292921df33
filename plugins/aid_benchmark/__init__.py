"""A benchmark with known answers, for any estimator."""

from __future__ import annotations

from typing import TYPE_CHECKING

from aidcore import hookimpl
from aidcore.extend import LazyCommand, lazy_exports

if TYPE_CHECKING:
    from aid_benchmark.running import run
    from aid_benchmark.scores import Scores
    from aid_benchmark.suite import tasks
    from aid_benchmark.task import Task
else:
    __getattr__, __dir__ = lazy_exports(__name__)


__all__ = ["Scores", "Task", "run", "tasks"]


@hookimpl
def aid_commands() -> list[LazyCommand]:
    return [LazyCommand("aid_benchmark.command", "benchmark")]
