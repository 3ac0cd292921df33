"""Cheap paths through every row, given the cost of each link.

`costs[a, b]` is the cost of b right after a. The last index is no row: it stands before the first
row and after the last, which turns a path into a tour.
"""

import numpy as np

from aidcore.support.arrays import Floats, Integers


def cheapest_chain(costs: Floats) -> Integers:
    """A cheap order: the best assignment of successors, its cycles patched into one (Karp)."""
    from scipy.optimize import linear_sum_assignment

    successors = linear_sum_assignment(costs)[1].astype(np.int64)
    end = len(costs) - 1
    while len(tour := _cycle(successors, end)) < len(costs):
        others = np.setdiff1d(np.arange(len(costs)), tour)
        link_costs = costs[np.arange(len(costs)), successors]
        extra = costs[np.ix_(tour, successors[others])] + costs[np.ix_(others, successors[tour])].T
        extra -= link_costs[tour, None] + link_costs[others]
        inside, outside = np.unravel_index(extra.argmin(), extra.shape)
        pair = np.array([tour[inside], others[outside]])
        successors[pair] = successors[pair[::-1]]
    return tour[1:]


def _cycle(successors: Integers, start: int) -> Integers:
    cycle = [start]
    while (following := int(successors[cycle[-1]])) != start:
        cycle.append(following)
    return np.array(cycle)


def greedy_chain(costs: Floats) -> Integers:
    """A cheap order where direction is free and `costs` has rows only: cheapest links first."""
    firsts, seconds = np.triu_indices(len(costs), 1)
    cheapest = np.argsort(costs[firsts, seconds], kind="stable")
    ending_in = {row: [row] for row in range(len(costs))}
    joined = [0]
    for first, second in zip(firsts[cheapest].tolist(), seconds[cheapest].tolist(), strict=True):
        left, right = ending_in.get(first), ending_in.get(second)
        if left is None or right is None or left is right:
            continue
        del ending_in[first], ending_in[second]
        joined = left[:: 1 if left[-1] == first else -1] + right[:: 1 if right[0] == second else -1]
        ending_in[joined[0]] = ending_in[joined[-1]] = joined
    return np.array(joined)


def has_close_alternative(costs: Floats, order: Integers, margin: float) -> bool:
    """Whether exchanging two adjacent stretches of `order` costs less than `margin` more."""
    tour = np.append(order, len(order))
    # extra[i, j]: the cost of giving position i the successor of position j.
    extra = costs[np.ix_(tour, np.roll(tour, -1))]
    extra -= extra.diagonal().copy()[:, None]
    for first in range(len(tour)):
        later = np.roll(np.arange(len(tour)), -first)[1:]
        # An exchange makes three new links, and the cheapest costs at most a third of the whole.
        for at in np.flatnonzero(extra[first, later] < margin / 3):
            second, thirds = later[at], later[at + 1 :]
            if (extra[first, second] + extra[second, thirds] + extra[thirds, first] < margin).any():
                return True
    return False
