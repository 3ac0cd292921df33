"""Errors for the parts of pybdm that are not offered, each with the aidcore call to use."""

from collections.abc import Mapping
from typing import NoReturn


def not_offered(what: str, instead: str) -> NoReturn:
    raise NotImplementedError(f"aid_pybdm does not offer {what}. Use {instead}.")


def refuse_name(module: str, name: str, replacements: Mapping[str, str]) -> NoReturn:
    """Answer the lookup of a name in a module that stands in for one of pybdm's."""
    if name in replacements:
        not_offered(f"{module}.{name}", replacements[name])
    raise AttributeError(f"module 'aid_pybdm.{module}' has no attribute {name!r}")
