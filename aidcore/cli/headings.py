"""The headings under which `aid --help` lists the commands."""

from collections.abc import Callable, Mapping
from typing import TypeVar

from aidcore.registry.commands import LazyCommand, heading_of

Command = TypeVar("Command", bound=Callable[..., None])

QUESTIONS = (
    "How complex is this?",
    "Which parts matter?",
    "What made it?",
    "What drives what?",
    "How do I change it?",
    "What is odd in this network?",
    "Can I see it on a page?",
    "Which estimators and plugins are there?",
)
"""The questions of the manual. Any other heading follows these, in the order of the alphabet."""
FORMER_HEADINGS = {
    "Measure": "How complex is this?",
    "Gene studies": "Which parts matter?",
    "Dynamics": "What made it?",
    "Change": "How do I change it?",
    "Networks": "What is odd in this network?",
    "Look": "Can I see it on a page?",
    "Estimators and plugins": "Which estimators and plugins are there?",
}
"""Plugins for earlier releases name these, to stand beside the same built-in commands."""
LAST = "Other commands"


def listed_under(heading: str) -> Callable[[Command], Command]:
    """Make a decorator that puts a command under a heading of ``aid --help``.

    Parameters
    ----------
    heading : str
        One that the help has already, such as "What made it?", or a new one.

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
    asked = {name: heading_of(commands[name]) or LAST for name in sorted(commands)}
    headings = {name: FORMER_HEADINGS.get(heading, heading) for name, heading in asked.items()}
    further = sorted(set(headings.values()) - {*QUESTIONS, LAST})
    return {
        heading: names
        for heading in (*QUESTIONS, *further, LAST)
        if (names := [name for name in headings if headings[name] == heading])
    }
