"""Eulerian trails: the ways to use every edge of a directed multigraph once."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence


def first_and_last_trail(tails: Sequence[Hashable], heads: Sequence[Hashable]) -> list[list[int]]:
    """The lexicographically first and last trail, as edge numbers, or nothing if there is none.

    Every other trail lies between the two, so they are equal exactly when the trail is unique.

    >>> first_and_last_trail("bac", "cbd")
    [[1, 0, 2], [1, 0, 2]]
    """
    starts = list((Counter(tails) - Counter(heads)).elements())
    if len(starts) > 1:
        return []
    edges = range(len(tails))
    trails = [
        _first_trail(tails, heads, preferred, starts[0] if starts else tails[preferred[0]])
        for preferred in (edges, edges[::-1])
    ]
    return trails if len(trails[0]) == len(edges) else []


def _first_trail(
    tails: Sequence[Hashable], heads: Sequence[Hashable], preferred: range, start: Hashable
) -> list[int]:
    """Hierholzer's algorithm. It leaves out the edges that cannot be reached from `start`."""
    unused = defaultdict(list)
    for edge in reversed(preferred):
        unused[tails[edge]].append(edge)
    walk: list[int] = []
    finished = []
    while walk or unused[start]:
        onward = unused[heads[walk[-1]] if walk else start]
        if onward:
            walk.append(onward.pop())
        else:
            finished.append(walk.pop())
    return finished[::-1]
