"""The search for the rule behind data: three families of mechanisms, and their estimator.

The families are one idea: each cell is a function of a few others, and the search finds which.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import aidcore as aid
from aidcore.extend import lazy_exports

if TYPE_CHECKING:
    from aid_rules.lattices.models import Model, read_model
else:
    __getattr__, __dir__ = lazy_exports(__name__)


__all__ = ["Model", "read_model"]


@aid.hookimpl
def aid_mechanisms() -> list[type[aid.Mechanism]]:
    from aid_rules.lattices.automaton import Automaton
    from aid_rules.lattices.recurrence import Recurrence
    from aid_rules.networks.family import Network

    # The quickest first: what they find lets the later ones give up early.
    return [Automaton, Recurrence, Network]


@aid.hookimpl
def aid_estimators() -> list[type[aid.Estimator]]:
    from aid_rules.causes.estimator import KrichevskyTrofimov
    from aid_rules.estimator import ShortestDescription

    return [ShortestDescription, KrichevskyTrofimov]
