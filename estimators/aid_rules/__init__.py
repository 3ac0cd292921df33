"""The search for the rule behind data: three families of mechanisms, and their estimator.

The families are one idea: each cell is a function of a few others, and the search finds which.
"""

from typing import TYPE_CHECKING, Any

import aidcore as aid

if TYPE_CHECKING:
    from aid_rules.lattices.models import Model, read_model

__all__ = ["Model", "read_model"]


def __getattr__(name: str) -> Any:
    """Every use of aidcore imports this package, so its kernels load only on demand."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from aid_rules.lattices import models

    return getattr(models, name)


@aid.hookimpl
def aid_mechanisms() -> "list[type[aid.Mechanism]]":
    from aid_rules.lattices.automaton import Automaton
    from aid_rules.lattices.recurrence import Recurrence
    from aid_rules.networks.family import Network

    # The quickest first: what they find lets the later ones give up early.
    return [Automaton, Recurrence, Network]


@aid.hookimpl
def aid_estimators() -> list[type[aid.Estimator]]:
    from aid_rules.estimator import ShortestDescription

    return [ShortestDescription]
