"""Signs that a network which is read as one mode has two, such as users and items."""

import re
from collections.abc import Sequence

import numpy as np

from aidcore.extend import Array, Floats

LEAST_EDGES = 10
"""Fewer edges often run between two sets of nodes by chance."""
ADVICE = "if they are two kinds of node, use --two-mode"

_WORD = re.compile("[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
_WORDS_FOR_ENDS = frozenset(
    [*"abijuvxy", "from", "to", "source", "target", "src", "dst", "start", "end", "head", "tail"]
)


def sides_by_end(size: int, sources: Array, targets: Array) -> Array | None:
    """Side 0 for each source and 1 for each target, if every node is just one of the two."""
    if size > 2 * len(sources):
        return None
    is_source, is_target = np.zeros((2, size), dtype=bool)
    is_source[sources], is_target[targets] = True, True
    return is_target if (is_source != is_target).all() else None


def note_separate_ends(size: int, sources: Array, targets: Array, notes: list[str]) -> None:
    """Point out that no node is both a source and a target. A star or a matching is no sign."""
    sides = sides_by_end(size, sources, targets) if len(sources) >= LEAST_EDGES else None
    if sides is not None and 1 < sides.sum() < size - 1 and size < 2 * len(sources):
        notes.append(f"no node is both a source and a target ({ADVICE})")


def note_numbered_apart(ends: Sequence[Floats], headings: Sequence[str], notes: list[str]) -> None:
    """Point out two columns of numbers that seem to count different things.

    A name in both columns is surely one node, but user 3 and item 3 are not. `ends` are the
    distinct numbers in each column. Either the headings differ in more than a word such as "from"
    or "2", or without headings each column counts from the start, and one goes much further.
    """
    if headings:
        first, second = ({*map(str.lower, _WORD.findall(it))} - _WORDS_FOR_ENDS for it in headings)
        differ = bool(first and second and first != second)
    else:
        counts = all(it.min() <= 1 and len(it) >= 0.9 * it.max() for it in ends)
        fewer, more = sorted(map(len, ends))
        differ = counts and more >= max(1.2 * fewer, fewer + 4)
    if differ and len(shared := np.intersect1d(ends[0], ends[1])):
        notes.append(
            f"took a number in both columns, such as {shared[0]:.0f}, for one node ({ADVICE})"
        )
