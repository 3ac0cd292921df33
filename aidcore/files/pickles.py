"""Former addresses of classes, by which users' own pickles of results still find them."""

import sys
from functools import partial
from importlib import import_module
from types import ModuleType
from typing import Any

_MOVED = {
    "aidcore.calculus.deconvolution": "aidcore.calculus.interventions.deconvolution",
    "aidcore.calculus.null_models": "aidcore.calculus.networks.null_models",
    "aidcore.calculus.numberings": "aidcore.ordering.averaging",
    "aidcore.calculus.trajectory": "aidcore.calculus.interventions.trajectory",
    "aidcore.estimation.edits": "aidcore.perturbations.edits",
}
"""Modules that are gone, and the module that has their classes now."""
_SPLIT = {
    "aidcore.estimation": "aidcore.estimation.estimator",
    "aidcore.results": "aidcore.results.tables",
}
"""Likewise for modules that have become packages."""


def register_former_addresses() -> None:
    """Pickle imports `aidcore` before any module in it, and then finds these as loaded."""
    sys.modules.update({name: ModuleType(name) for name in _MOVED})
    for former, present in (_MOVED | _SPLIT).items():
        vars(import_module(former))["__getattr__"] = partial(_moved_class, present)


def _moved_class(present: str, name: str) -> Any:
    if not name[:1].isupper():  # the import system asks too, for submodules and for __path__
        raise AttributeError(name)
    return getattr(import_module(present), name)
