"""Boolean networks: their attractors, what a perturbation does to them, and how to steer them."""

from __future__ import annotations

from typing import TYPE_CHECKING

from aidcore import hookimpl
from aidcore.extend import LazyCommand, lazy_exports

if TYPE_CHECKING:
    from aid_boolean.attractor_sets import AttractorSets
    from aid_boolean.finding import attractors, fixed_points
    from aid_boolean.network import BooleanNetwork
    from aid_boolean.perturbing import effects
    from aid_boolean.reprogramming.result import Reprogramming
    from aid_boolean.reprogramming.search import reprogram
    from aid_boolean.search import Attractors
    from aidcore.extend import Reader
else:
    __getattr__, __dir__ = lazy_exports(__name__)

__all__ = [
    "AttractorSets",
    "Attractors",
    "BooleanNetwork",
    "Reprogramming",
    "attractors",
    "effects",
    "fixed_points",
    "reprogram",
]


@hookimpl
def aid_readers() -> list[type[Reader]]:
    from aid_boolean.reader import READERS

    return READERS


@hookimpl
def aid_commands() -> list[LazyCommand]:
    return [
        LazyCommand("aid_boolean.commands.attractors", "attractors"),
        LazyCommand("aid_boolean.commands.reprogram", "reprogram"),
    ]
