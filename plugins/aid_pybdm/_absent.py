"""Errors for the parts of pybdm that are not offered, each with the aidcore call to use."""

from collections.abc import Callable
from typing import Any, NoReturn


def not_offered(what: str, instead: str) -> NoReturn:
    raise NotImplementedError(f"aid_pybdm does not offer {what}. Use {instead}.")


def absent(name: str, instead: str) -> Callable[..., NoReturn]:
    """A function that fails only when it is called, since programs import more than they use."""

    def refuse(*args: Any, **kwargs: Any) -> NoReturn:
        not_offered(name, instead)

    refuse.__name__ = name
    refuse.__doc__ = f"Not offered. Use {instead}."
    return refuse
