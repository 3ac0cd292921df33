"""The core's own perturbations, node orders and commands, registered like any other plugin's."""

import pkgutil
from collections.abc import Sequence

from aidcore.cli import commands
from aidcore.registry.commands import LazyCommand
from aidcore.registry.plugins import hookimpl


@hookimpl
def aid_perturbations() -> Sequence[type]:
    from aidcore.perturbations import BUILT_IN

    return BUILT_IN


@hookimpl
def aid_orders() -> Sequence[type]:
    from aidcore.ordering.choosing import BUILT_IN

    return BUILT_IN


@hookimpl
def aid_commands() -> list[LazyCommand]:
    """Each module of `aidcore.cli.commands` holds the command of its own name."""
    names = [module.name for module in pkgutil.iter_modules(commands.__path__)]
    return [LazyCommand(f"{commands.__name__}.{name}", name) for name in names]
