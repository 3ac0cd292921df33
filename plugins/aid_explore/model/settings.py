"""What the user asks to value an object by, and what that comes to for a given object."""

from dataclasses import dataclass
from typing import Any

import aidcore as aid
from aidcore.extend import as_perturbation, estimator_for, perturbations_for

AUDIT_ORDER = "structural"
MOST_STRUCTURAL_ELEMENTS = 125_000
"""Past this many nodes and edges together, a graph opens in its given order, which is quicker."""


@dataclass(frozen=True)
class Preferences:
    """The user's choices. None leaves one to the default."""

    perturbation: str | None = None
    estimator: str | None = None
    second: str | None = None
    order: str | None = None
    seed: int = 0
    configured: tuple[str, ...] = ()
    """Estimators with options. An option may be a path, so only the command line gives these."""


@dataclass(frozen=True)
class Settings:
    """The choices in force."""

    perturbation: str
    estimator: str
    second: str | None = None
    order: str = "given"
    seed: int = 0

    @property
    def estimators(self) -> tuple[str, ...]:
        return (self.estimator,) if self.second is None else (self.estimator, self.second)

    @property
    def ordering(self) -> dict[str, Any]:
        """The keywords of `aid.spectrum` and its like that say how nodes are numbered."""
        return {} if self.order == "given" else {"order": self.order, "seed": self.seed}


Menus = dict[str, list[str]]
"""For each setting, the names that suit an object."""


def resolve_settings(preferences: Preferences, obj: aid.Object) -> tuple[Settings, Menus]:
    """Keep the preferences that suit this object, and take defaults for the rest."""
    names = dict.fromkeys([*preferences.configured, *aid.estimators()])
    estimators = [name for name in names if _estimates(name, obj)]
    menus = {
        "perturbation": [name for name in perturbations_for(obj) if _perturbs(name, obj)],
        "estimator": estimators,
        "second": estimators,
        "order": aid.orders() if isinstance(obj, aid.Graph) else [],
    }
    kept = {
        key: preferred for key in menus if (preferred := getattr(preferences, key)) in menus[key]
    }
    order = kept.get("order") or _default_order(obj)
    settings = Settings(
        kept.get("perturbation") or obj.default_perturbation,
        kept.get("estimator") or estimator_for(order, None).name,
        kept.get("second"),
        order,
        preferences.seed,
    )
    return settings, menus


def _default_order(obj: aid.Object) -> str:
    is_quick = (
        isinstance(obj, aid.Graph) and obj.size + len(obj.edges()[0]) <= MOST_STRUCTURAL_ELEMENTS
    )
    return AUDIT_ORDER if is_quick else "given"


def _estimates(name: str, obj: aid.Object) -> bool:
    try:
        return isinstance(obj, aid.estimator(name).kinds)
    except aid.AidError:
        return True  # choosing it will show why it cannot be made


def _perturbs(name: str, obj: aid.Object) -> bool:
    try:
        as_perturbation(name).elements(obj)
    except Exception as error:  # a plugin's fault shows when it is chosen, and spoils no other
        return not isinstance(error, aid.UnsupportedError)
    return True
