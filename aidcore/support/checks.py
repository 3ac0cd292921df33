"""Checks of arguments, so that every function words the same mistake the same way."""

import difflib
import importlib
from collections.abc import Iterable
from numbers import Integral
from types import ModuleType

from aidcore.errors import MissingExtraError, OptionError


def check_count(name: str, value: object, *, least: int = 0) -> int:
    """Return `value` if it is a whole number of at least `least`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise OptionError(f"{name} must be a whole number of at least {least}, not {value!r}.")
    return int(value)


def check_choice(what: str, value: object, choices: Iterable[str]) -> str:
    """Return `value` if it is one of `choices`."""
    known = list(choices)
    if isinstance(value, str) and value in known:
        return value
    close = difflib.get_close_matches(str(value), known, n=1)
    hint = f" Did you mean {close[0]!r}?" if close else ""
    raise OptionError(f"Unknown {what} {value!r}.{hint} Choose from: {', '.join(known)}.")


def import_extra(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or name the extra that installs it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f"This needs {module}. Run pip install {module}, or install aidcore with its extra "
            f"{extra!r}, as aidcore[{extra}]."
        ) from error
