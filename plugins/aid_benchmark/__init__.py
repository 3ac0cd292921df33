"""A benchmark with known answers, for any estimator."""

from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, Any

from aidcore import hookimpl

if TYPE_CHECKING:
    from aid_benchmark.running import run
    from aid_benchmark.scores import Scores
    from aid_benchmark.suite import tasks
    from aid_benchmark.task import Task

__all__ = ["Scores", "Task", "run", "tasks"]

_MODULES = {"Scores": "scores", "Task": "task", "run": "running", "tasks": "suite"}


def __getattr__(name: str) -> Any:
    """Load the tasks only when they are wanted, since every `aid` command imports this package."""
    if name in _MODULES:
        return getattr(import_module(f"aid_benchmark.{_MODULES[name]}"), name)
    raise AttributeError(f"module 'aid_benchmark' has no attribute {name!r}")


@hookimpl
def aid_commands() -> list[Callable[..., None]]:
    from aid_benchmark.command import benchmark

    return [benchmark]
