"""The explorer: a page on the user's own computer in which to knock elements out and watch.

`model` keeps the history and writes the script, `scenes` works out what to show, and `page` shows
it with Bokeh. Only `page` and `server` need the extra ``explore``.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import aidcore as aid
from aidcore.extend import LazyCommand, lazy_exports

if TYPE_CHECKING:
    from aid_explore.launching import Explorer, explore
else:
    __getattr__, __dir__ = lazy_exports(__name__)

__all__ = ["Explorer", "explore"]


@aid.hookimpl
def aid_commands() -> list[LazyCommand]:
    return [LazyCommand("aid_explore.command", "explore")]
