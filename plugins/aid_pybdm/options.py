"""Two switches that hold for every `BDM`. Each acts only while the instance's own is on too."""

from typing import Any

__all__ = ["get", "set"]

_switches = {"warn_if_missing_ctm": True, "raise_if_zero": True}


def set(warn_if_missing_ctm: bool | None = None, raise_if_zero: bool | None = None) -> None:
    """Turn switches on or off.

    Parameters
    ----------
    warn_if_missing_ctm : bool, optional
        Whether a block that the table lacks gives a warning. None leaves it as it is.
    raise_if_zero : bool, optional
        Whether an array without a single block is an error. None leaves it as it is.
    """
    given = {"warn_if_missing_ctm": warn_if_missing_ctm, "raise_if_zero": raise_if_zero}
    _switches.update({name: value for name, value in given.items() if value is not None})


def get(name: str | None = None) -> Any:
    """Read one switch, or all.

    Parameters
    ----------
    name : str, optional
        An argument of `set`.

    Returns
    -------
    bool or dict
        That switch, or without a name a copy of them all.

    Examples
    --------
    >>> get("raise_if_zero")
    True
    """
    if name is None:
        return dict(_switches)
    if name not in _switches:
        raise KeyError(f"There is no option {name!r}. Use {' or '.join(_switches)}.")
    return _switches[name]
