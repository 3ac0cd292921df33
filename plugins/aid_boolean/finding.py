"""`attractors` and `fixed_points`, which choose among enumeration, AEON and sampling."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Literal, overload

import numpy as np

from aid_boolean import attractor_sets, search
from aid_boolean.attractor_sets import AttractorSets, Found
from aid_boolean.deadline import check_time_limit
from aid_boolean.limits import EXACT_LIMIT, MAX_STEPS, MOST_LISTED, SAMPLES, TIME_LIMIT, UPDATES
from aid_boolean.network import BooleanNetwork, check_network
from aid_boolean.search import Attractors
from aid_boolean.solver.process import is_installed
from aidcore.extend import check_choice, check_count

MOST_ENUMERATED = 16
"""Up to so many nodes, following every state finds the fixed points before AEON has started."""
SUPPLEMENT_SECONDS = 5.0
"""AEON's time for the fixed points that a sample of synchronous runs missed."""


@overload
def attractors(
    network: BooleanNetwork, *, update: Literal["synchronous"] = ..., **options: Any
) -> Attractors: ...
@overload
def attractors(
    network: BooleanNetwork, *, update: Literal["asynchronous"], **options: Any
) -> AttractorSets: ...
def attractors(  # type: ignore[misc]
    network: BooleanNetwork,
    *,
    samples: int | None = None,
    max_steps: int = MAX_STEPS,
    seed: int = 0,
    given: Mapping[Any, int] | str | None = None,
    update: str = "synchronous",
    limit: int = MOST_LISTED,
    time_limit: float | None = TIME_LIMIT,
) -> Attractors | AttractorSets:
    r"""Find the sets of states in which the network ends.

    Under synchronous update they are cycles. Up to 28 nodes every state is followed. Above that,
    random starts are, and for a model file AEON adds the fixed points that they missed. The
    attractors found are then real, but their number is a lower bound. Under asynchronous update
    AEON finds them all. Without it (the extra ``symbolic``), they are sampled.

    Parameters
    ----------
    network : BooleanNetwork
        The network.
    samples : int, optional
        Only follow so many random starts, whatever the size. Where sampling is needed, the default
        is 10,000.
    max_steps : int, optional
        How long to follow each random start.
    seed : int, optional
        The seed of the starts.
    given : dict or str, optional
        Nodes to hold on or off, as ``{"A": 1}`` or ``"A=1"``. They do not count towards the 28.
    update : {"synchronous", "asynchronous"}, optional
        Whether all nodes update at once, or any one at a time.
    limit : int, optional
        If there are more asynchronous attractors than this, they are counted but not listed.
    time_limit : float or None, optional
        After so many seconds, or at Ctrl-C, AEON stops, and the result is a lower bound.

    Returns
    -------
    Attractors or AttractorSets
        The cycles and their basins, or under asynchronous update the sets.

    References
    ----------
    .. [1] Kauffman, S. A. (1969). Metabolic stability and epigenesis in randomly constructed
       genetic nets. Journal of Theoretical Biology 22, 437-467.
    .. [2] Brent, R. P. (1980). An improved Monte Carlo factorization algorithm. BIT 20, 176-184.
    .. [3] Benes, N., Brim, L., Pastva, S. and Safranek, D. (2021). Computing bottom SCCs
       symbolically using transition guided reduction. Computer Aided Verification, 505-528.

    Examples
    --------
    >>> found = attractors(BooleanNetwork.parse("a, b \n b, a"))
    >>> found.lengths.tolist(), found.basins.tolist()
    ([2, 1, 1], [2, 1, 1])
    >>> print(found.states(0))
    01
    10
    >>> attractors(BooleanNetwork.parse("a, !a & b"), update="asynchronous").patterns
    ['00', '*1']
    """
    network = _checked(network, given, samples, max_steps, seed, limit, time_limit)
    if check_choice("update", update, UPDATES) == "asynchronous":
        return _sets(network, False, samples, max_steps, seed, limit, time_limit)
    if samples is None and len(network._unheld()) <= EXACT_LIMIT:
        return search.exhaustive(network)
    found = search.sampled(network, int(samples or SAMPLES), int(max_steps), int(seed))
    # A network made from a graph may have rules far too large to hand to a solver unasked.
    if samples is not None or network._options or not is_installed():
        return found
    seconds = min(check_time_limit(time_limit), SUPPLEMENT_SECONDS)
    points = attractor_sets.solve(network, True, SAMPLES, seconds)
    if points.stopped == "Ctrl-C":
        raise KeyboardInterrupt
    return search.with_fixed_points(found, points) if points.exact else found


def fixed_points(
    network: BooleanNetwork,
    *,
    samples: int | None = None,
    max_steps: int = MAX_STEPS,
    seed: int = 0,
    given: Mapping[Any, int] | str | None = None,
    limit: int = MOST_LISTED,
    time_limit: float | None = TIME_LIMIT,
) -> AttractorSets:
    r"""Find all the states that no rule changes. They are the same under either update.

    Above 28 nodes this needs AEON (the extra ``symbolic``). Without it they are sampled.

    Parameters
    ----------
    network : BooleanNetwork
        The network.
    samples, max_steps, seed, given, time_limit : optional
        As for `attractors`.
    limit : int, optional
        If there are more than this, they are counted but not listed.

    Returns
    -------
    AttractorSets
        Their number, and each as a string of the nodes' values.

    References
    ----------
    .. [1] Naldi, A., Remy, E., Thieffry, D. and Chaouiya, C. (2011). Dynamically consistent
       reduction of logical regulatory graphs. Theoretical Computer Science 412, 2207-2218.

    Examples
    --------
    >>> switch = BooleanNetwork.parse("a, !b \n b, !a")
    >>> fixed_points(switch).patterns, fixed_points(switch, given={"a": 1}).patterns
    (['01', '10'], ['10'])
    """
    network = _checked(network, given, samples, max_steps, seed, limit, time_limit)
    nodes = len(network._unheld())
    if samples is None and nodes <= (MOST_ENUMERATED if is_installed() else EXACT_LIMIT):
        cycles = search.exhaustive(network)
        least = cycles._least[cycles.lengths == 1]
        states = np.unpackbits(least[:limit], axis=1, count=len(network.nodes))
        rows: list[Found] = [(each, 1) for each in attractor_sets.as_patterns(states)]
        return attractor_sets.from_rows(network, rows, len(least), limit, True)
    return _sets(network, True, samples, max_steps, seed, limit, time_limit)


def _checked(
    network: BooleanNetwork,
    given: Any,
    samples: int | None,
    max_steps: int,
    seed: int,
    limit: int,
    time_limit: float | None,
) -> BooleanNetwork:
    """The network with the given nodes held, if all arguments are sound."""
    check_network(network)
    if samples is not None:
        check_count("samples", samples, least=1)
    check_count("max_steps", max_steps, least=1)
    check_count("seed", seed)
    check_count("limit", limit)
    check_time_limit(time_limit)
    return network._holding(given)


def _sets(
    network: BooleanNetwork,
    only_fixed_points: bool,
    samples: int | None,
    max_steps: int,
    seed: int,
    limit: int,
    time_limit: float | None,
) -> AttractorSets:
    """AEON's answer. If it has none, or runs out of time, a sample adds what it can."""
    solved = None
    if samples is None and is_installed() and network._unheld():
        solved = attractor_sets.solve(network, only_fixed_points, limit, time_limit)
        if solved.stopped in (None, "Ctrl-C") or solved.count > limit:
            return solved
    sampling = {"samples": samples or SAMPLES, "max_steps": max_steps, "seed": seed}
    rows = dict(attractor_sets.sample(network, **sampling))
    if only_fixed_points:
        rows = {pattern: length for pattern, length in rows.items() if length == 1}
    if solved is not None:
        # AEON's own rows are exact, and a sampled trap space may hold one of them.
        rows |= zip(solved.patterns, solved.lengths, strict=True)
        rows = {pattern: rows[pattern] for pattern in attractor_sets.disjoint(set(rows))}
    count = max(len(rows), 0 if solved is None else solved.count)
    found = attractor_sets.from_rows(
        network, [*rows.items()], count, limit, only_fixed_points, sampling
    )
    return replace(
        found, exact=not network._unheld(), stopped=None if solved is None else solved.stopped
    )
