"""Checks of arguments, so that every function words the same mistake the same way."""

import difflib
import importlib
from collections.abc import Iterable
from numbers import Integral
from types import ModuleType

from aidcore.errors import MissingExtraError, OptionError


def check_count(name: str, value: object, *, least: int = 0) -> int:
    """Refuse an argument unless it is a large enough whole number.

    Parameters
    ----------
    name : str
        The argument's name, for the message.
    value : object
        What the user passed.
    least : int, optional
        The least that it may be.

    Returns
    -------
    int
        The value.
    """
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise OptionError(f"{name} must be a whole number of at least {least}, not {value!r}.")
    return int(value)


def check_choice(what: str, value: object, choices: Iterable[str]) -> str:
    """Refuse an argument unless it is one of some names, and suggest the nearest.

    Parameters
    ----------
    what : str
        What kind of thing it names, for the message.
    value : object
        What the user passed.
    choices : iterable of str
        The names.

    Returns
    -------
    str
        The value.
    """
    known = list(choices)
    if isinstance(value, str) and value in known:
        return value
    close = difflib.get_close_matches(str(value), known, n=1)
    hint = f" Did you mean {close[0]!r}?" if close else ""
    raise OptionError(f"Unknown {what} {value!r}.{hint} Choose from: {', '.join(known)}.")


def import_extra(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or raise an error that says how to install it.

    Parameters
    ----------
    module : str
        The module's name.
    extra : str
        The extra of aidcore that brings it.

    Returns
    -------
    module
        The module.
    """
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.partition(".")[0].replace("sklearn", "scikit-learn")
        raise MissingExtraError(
            f"This needs {package}. Run pip install {package}, or install aidcore with its extra "
            f"{extra!r}, as aidcore[{extra}]."
        ) from error
