"""Pieces of messages."""

from collections.abc import Sequence


def quoted(text: str) -> str:
    """A text as a message shows it."""
    return repr(text if len(text) <= 60 else f"{text[:57]}...")


def listed(texts: Sequence[str], most: int = 6) -> str:
    """The first few of these texts, each cut to a readable length."""
    return ", ".join([text[:30] for text in texts[:most]] + ["..."] * (len(texts) > most))


def line_at(text: str, position: int) -> int:
    """The line, from 1, that holds a position in a text."""
    return text.count("\n", 0, position) + 1
