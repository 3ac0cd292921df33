"""`aid explore`: a page on the user's own computer in which to knock elements out and watch.

`model` keeps the history and writes the script, `scenes` works out what to show, and `page` shows
it with Bokeh. Only `page` and `server` need the extra ``explore``.
"""

import aidcore as aid
from aidcore.extend import LazyCommand

__all__: list[str] = []


@aid.hookimpl
def aid_commands() -> list[LazyCommand]:
    return [LazyCommand("aid_explore.command", "explore")]
