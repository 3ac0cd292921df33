"""The core's own perturbations, node orders and commands, registered like any other plugin's."""

import importlib
import pkgutil
from collections.abc import Callable

from aidcore import perturbations
from aidcore.ordering import choosing
from aidcore.ordering.base import NodeOrder
from aidcore.registry.plugins import hookimpl


@hookimpl
def aid_perturbations() -> tuple[type[perturbations.Perturbation], ...]:
    return perturbations.BUILT_IN


@hookimpl
def aid_orders() -> tuple[type[NodeOrder], ...]:
    return choosing.BUILT_IN


@hookimpl
def aid_commands() -> list[Callable[..., None]]:
    """Each module of `aidcore.cli.commands` holds the command of its own name."""
    from aidcore.cli import commands

    return [
        getattr(importlib.import_module(f"{commands.__name__}.{module.name}"), module.name)
        for module in pkgutil.iter_modules(commands.__path__)
    ]
