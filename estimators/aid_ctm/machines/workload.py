"""The size of an enumeration, estimated from a sample before it starts."""

import math
from dataclasses import dataclass

from aid_ctm.machines.space import Space
from aidcore import LimitError

SAMPLE = 256

STEPS_PER_SECOND = 5e7
"""A nominal core. A constant, so that every computer accepts and splits a run alike."""

HOUR = 3600
DAY = 24 * HOUR
YEAR = 365 * DAY

MAX_LISTED_NODES = {1: 2e8, 2: 2e7}
"""By dimensions. Larger trees have many millions of distinct outputs, which fill the memory."""

TABLE_SIZE = {1: 12, 2: 4}


@dataclass(frozen=True)
class Workload:
    """The estimated size of the tree of machines that `_search` goes through."""

    nodes: tuple[float, ...]
    """The number of nodes at each depth of the tree."""
    seconds: float
    """The time of the whole enumeration on one core."""


def estimate_workload(space: Space) -> Workload:
    """Go down the tree with an evenly spaced sample of each level, scaling up what it finds.

    This is the estimate of D. E. Knuth, "Estimating the efficiency of backtrack programs",
    Mathematics of Computation 29(129), 1975, with a sample in place of one random path.
    """
    search = space.search()
    sample, nodes, work = [b""], [1.0], 0.0
    while True:
        scale, work_before = nodes[-1] / len(sample), search.work
        children = [child for path in sample for child in search.expand(path)]
        work += scale * (search.work - work_before)
        if not children:
            return Workload(tuple(nodes), work / STEPS_PER_SECOND)
        nodes.append(scale * len(children))
        size = min(SAMPLE, len(children))
        sample = [children[i * len(children) // size] for i in range(size)]


def check_feasible(space: Space, workload: Workload, *, force: bool) -> None:
    """Refuse counts that would overflow and, unless forced, a run of days or too many outputs."""
    message = f"Running all {space} would take roughly {duration(workload.seconds)} on one core."
    if space.machines >= 2**64:
        raise LimitError(
            f"{message} There are also more of them than the 2^64 that can be counted. "
            "Choose fewer states or symbols."
        )
    fills_memory = (
        space.max_size is None and sum(workload.nodes) > MAX_LISTED_NODES[space.dimensions]
    )
    if force or not (fills_memory or workload.seconds > DAY):
        return
    if fills_memory:
        side = TABLE_SIZE[space.dimensions]
        message += (
            " Their outputs may not fit in memory: keep those that a table needs with "
            f"--max-size {side} (max_size={side})."
        )
    if workload.seconds > DAY:
        message += " To start all the same, best with a checkpoint, pass --force (force=True)."
    raise LimitError(message)


def duration(seconds: float) -> str:
    """A rough time in words.

    >>> duration(200), duration(900_000), duration(1e15)
    ('3 minutes', '10 days', '10^8 years')
    """
    if seconds >= 1000 * YEAR:
        return f"10^{math.log10(seconds / YEAR):.0f} years"
    for unit, length in (("years", YEAR), ("days", DAY), ("hours", HOUR), ("minutes", 60)):
        if seconds >= 1.5 * length:
            return f"{seconds / length:.0f} {unit}"
    return f"{seconds:.0f} seconds"
