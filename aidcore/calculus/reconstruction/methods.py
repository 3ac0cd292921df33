"""`reconstruct`: one entry to the four methods."""

from typing import Any

from aidcore.automata.lattice import as_evolution, neighbourhoods
from aidcore.calculus.reconstruction.frames import order_frames
from aidcore.calculus.reconstruction.knockouts import peeled_order, ranked_order
from aidcore.calculus.reconstruction.least_complexity import EXHAUSTIVE_ROWS, simplest_order
from aidcore.calculus.reconstruction.result import Reconstruction
from aidcore.calculus.reconstruction.rule_search import (
    Ordered,
    choose_direction,
    search_rule,
    simpler_end_first,
)
from aidcore.errors import OptionError
from aidcore.objects.stack import Stack, are_matrices
from aidcore.registry.lookup import PERTURBING_ESTIMATOR, EstimatorLike, as_estimator, check_kind
from aidcore.runtime.parallel import check_jobs, honours_jobs
from aidcore.support.arrays import frozen
from aidcore.support.checks import check_choice, check_count

METHODS = ("rule", "complexity", "rank", "peel")


@honours_jobs
def reconstruct(
    rows: Any,
    method: str = "rule",
    *,
    estimator: EstimatorLike | None = None,
    radius: int | None = None,
    boundary: str | None = None,
    knockouts: int = 1,
    seed: int = 0,
    jobs: int | None = None,
) -> Reconstruction:
    """Put the shuffled rows of an evolution in order, and infer the rule that made them.

    Parameters
    ----------
    rows : SpaceTime, Stack or array_like
        At least two equally long rows, in any order. Or the frames of a two-dimensional automaton,
        as a 3D array, a list or a Stack; they take only the method ``"rule"``.
    method : {"rule", "complexity", "rank", "peel"}, optional
        ``"rule"`` searches order and local rule together, and falls back to ``"complexity"`` where
        no rule fits. ``"complexity"`` takes the order of least C: of all orders up to 9 rows, and
        by a local search above that. ``"rank"`` sorts the rows by their information value.
        ``"peel"`` removes the most neutral row again and again.
    estimator : str, Estimator or callable, optional
        What C is. The search for a rule needs none.
    radius : int, optional
        The rule's radius. By default 1 to 3 are tried.
    boundary : {"periodic", "open"}, optional
        Whether the rows wrap around, or are a window cut from a wider system. By default both are
        tried.
    knockouts : {1, 2}, optional
        For ``"rank"``: value each row alone, or by the mean of the pairs that it is in.
    seed : int, optional
        The source of the local search's random choices.
    jobs : int, optional
        Parallel workers, or -1 for all cores. The result does not depend on it.

    Returns
    -------
    Reconstruction
        The order, the rule if one holds, and any reason for doubt.

    References
    ----------
    The methods other than ``"rule"`` are from Zenil, Kiani et al., An Algorithmic Information
    Calculus for Causal Discovery and Reprogramming Systems, arXiv 1709.05429.

    Examples
    --------
    >>> from aidcore.automata import Rule
    >>> evolution = Rule(30).run("00010011011111000101", steps=4)
    >>> found = reconstruct(evolution.take([3, 0, 4, 1, 2]))
    >>> found.order.tolist(), found.rule, found.ambiguous
    ([1, 3, 4, 0, 2], Rule(30), False)
    """
    check_choice("method", method, METHODS)
    _check_knockouts(knockouts, method)
    check_count("seed", seed)
    check_jobs(jobs)
    if isinstance(rows, Stack) or are_matrices(rows):
        return _of_frames(Stack(rows), method, radius, boundary)
    evolution, estimator = as_evolution(rows), as_estimator(estimator, PERTURBING_ESTIMATOR)
    check_kind(estimator, evolution)
    candidates = neighbourhoods(evolution, radius, boundary)

    if method == "rule" and (found := search_rule(evolution, candidates)):
        return Reconstruction(
            evolution,
            frozen(found.order),
            found.fit,
            found.ambiguous,
            method,
            None,
            {},
            _reason_for_doubt(found),
        )
    notes, options = [], {}
    if method == "rule":
        method = "complexity"
        notes.append("The search found no local rule, so the rows are ordered by least complexity.")
    if method == "complexity":
        order = simpler_end_first(evolution, simplest_order(evolution, estimator, seed, jobs))
        options = {"seed": seed} if len(evolution) > EXHAUSTIVE_ROWS else {}
    elif method == "rank":
        order, options = (
            ranked_order(evolution, estimator, knockouts, jobs),
            {"knockouts": knockouts},
        )
    else:
        order = peeled_order(evolution, estimator, jobs)
    found = choose_direction(evolution, order, candidates)
    note = " ".join(filter(None, [*notes, _reason_for_doubt(found)])) or None
    return Reconstruction(
        evolution, frozen(found.order), found.fit, found.ambiguous, method, estimator, options, note
    )


def _of_frames(
    frames: Stack, method: str, radius: int | None, boundary: str | None
) -> Reconstruction:
    if method != "rule" or radius not in (None, 1) or boundary is not None:
        raise OptionError(
            "Frames are ordered by the method 'rule', with radius 1 and whichever boundary fits. "
            "Leave those options out."
        )
    found = order_frames(frames)
    note = _reason_for_doubt(found)
    return Reconstruction(
        frames, frozen(found.order), found.fit, found.ambiguous, method, None, {}, note
    )


def _check_knockouts(knockouts: int, method: str) -> None:
    if check_count("knockouts", knockouts, least=1) > 2:
        raise OptionError(f"knockouts must be 1 or 2, not {knockouts}.")
    if knockouts != 1 and method != "rank":
        raise OptionError("The option knockouts belongs to the method 'rank'.")


def _reason_for_doubt(found: Ordered) -> str | None:
    if found.fit is None:
        return "No rule explains this order or its reverse, so the direction of time is a guess."
    if not found.fit.confident:
        return "Rows this few, plain or repetitive could fit a rule by chance."
    return "Another order of the rows may fit a rule as well." if found.ambiguous else None
