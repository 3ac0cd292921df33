"""The headings under which `aid --help` lists the commands."""

from collections.abc import Callable, Mapping
from typing import TypeVar

from aidcore.registry.commands import LazyCommand, heading_of

Command = TypeVar("Command", bound=Callable[..., None])

FIRST = (
    "Measure",
    "Networks",
    "Change",
    "Dynamics",
    "Gene studies",
    "Look",
    "Estimators and plugins",
)
"""Any other heading follows these, in the order of the alphabet."""
LAST = "Other commands"


def listed_under(heading: str) -> Callable[[Command], Command]:
    """Make a decorator that puts a command under a heading of ``aid --help``.

    Parameters
    ----------
    heading : str
        One that the help has already, or a new one.

    Returns
    -------
    callable
        The decorator. A command without it is listed under "Other commands".
    """

    def mark(command: Command) -> Command:
        vars(command)["heading"] = heading
        return command

    return mark


def by_heading(commands: Mapping[str, Callable[..., None] | LazyCommand]) -> dict[str, list[str]]:
    """The commands' names under each heading that has any."""
    headings = {name: heading_of(commands[name]) or LAST for name in sorted(commands)}
    further = sorted(set(headings.values()) - {*FIRST, LAST})
    return {
        heading: names
        for heading in (*FIRST, *further, LAST)
        if (names := [name for name in headings if headings[name] == heading])
    }
