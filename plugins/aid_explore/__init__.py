"""`aid explore`: a page on the user's own computer in which to knock elements out and watch.

`model` keeps the history and writes the script, `scenes` works out what to show, and `page` shows
it with Bokeh. Only `page` and `server` need the extra ``explore``.
"""

from collections.abc import Callable

import aidcore as aid

__all__: list[str] = []


@aid.hookimpl
def aid_commands() -> list[Callable[..., None]]:
    """Register the command.

    Returns
    -------
    list of callable
        The function behind ``aid explore``.
    """
    from aid_explore import command

    return [command.explore]
