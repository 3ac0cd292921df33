"""Boolean networks: their attractors, and what a perturbation does to them."""

import importlib
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from aidcore import hookimpl

if TYPE_CHECKING:
    from aid_boolean.network import BooleanNetwork
    from aid_boolean.perturbing import effects
    from aid_boolean.search import Attractors, attractors
    from aidcore.extend import Reader

__all__ = ["Attractors", "BooleanNetwork", "attractors", "effects"]

_HOMES = {
    "Attractors": "search",
    "BooleanNetwork": "network",
    "attractors": "search",
    "effects": "perturbing",
}


def __getattr__(name: str) -> Any:
    """Every use of aidcore imports this package, so its modules load only on demand."""
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)


@hookimpl
def aid_readers() -> "list[type[Reader]]":
    from aid_boolean.reader import READERS

    return READERS


@hookimpl
def aid_commands() -> list[Callable[..., None]]:
    from aid_boolean import command

    return [command.attractors]
