"""Text for people to read."""

import re
import sys
from collections.abc import Iterable, Sequence

# Control characters, and the marks that reorder or break a line on screen.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(text: str) -> str:
    r"""Spell out whatever a terminal would act on.

    Parameters
    ----------
    text : str
        Text that may come from a file.

    Returns
    -------
    str
        The text, with escapes for its control characters.

    Examples
    --------
    >>> print(printable("red\x1b[31m"))
    red\x1b[31m
    """
    return _UNSAFE.sub(lambda match: ascii(match[0])[1:-1], text)


def counted(number: int, noun: str) -> str:
    """Put a number before its noun.

    Parameters
    ----------
    number : int
        How many.
    noun : str
        The singular, whose plural takes an s.

    Returns
    -------
    str
        The phrase.

    Examples
    --------
    >>> counted(1, "edge"), counted(1200, "edge")
    ('1 edge', '1,200 edges')
    """
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(names: Sequence[object], most: int = 5) -> str:
    """The first few names between commas, and dots if there are more."""
    return ", ".join(map(str, names[:most])) + ", ..." * (len(names) > most)


def characters_of(texts: Iterable[str]) -> set[str]:
    """Find the distinct characters of many texts, far sooner than a set of them all does.

    Parameters
    ----------
    texts : iterable of str
        The texts.

    Returns
    -------
    set of str
        Each character that occurs.

    Examples
    --------
    >>> sorted(characters_of(["abba", "cab"]))
    ['a', 'b', 'c']
    """
    joined = "".join(texts)
    if not joined.isascii():
        return set(joined)
    usual = "".join(set(joined[:1000]))
    return {*usual, *joined.encode().translate(None, usual.encode()).decode()}


def unique_names(names: Iterable[str]) -> list[str]:
    """Tell repeated names apart, as a file's records must be.

    Parameters
    ----------
    names : iterable of str
        Any names.

    Returns
    -------
    list of str
        The names, with a number after each repeat: "a", "a (2)".
    """
    taken: dict[str, int] = {}
    for name in names:
        unique = name
        while unique in taken:
            taken[name] += 1
            unique = f"{name} ({taken[name]})"
        taken[unique] = 1
    return list(taken)


def notice(message: str) -> None:
    """Tell the user something in one line on standard error.

    Parameters
    ----------
    message : str
        The line. It is made `printable`.
    """
    print(printable(message), file=sys.stderr, flush=True)
