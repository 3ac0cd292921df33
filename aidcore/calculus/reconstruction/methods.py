"""`reconstruct`: one entry to the four methods."""

from typing import Any

from aidcore.automata.lattice import as_evolution, neighbourhoods
from aidcore.calculus.reconstruction.knockouts import peeled_order, ranked_order
from aidcore.calculus.reconstruction.result import Reconstruction
from aidcore.calculus.reconstruction.rules import (
    Explanation,
    orient,
    search_rule,
    simpler_end_first,
)
from aidcore.calculus.reconstruction.simplest import EXHAUSTIVE_ROWS, simplest_order
from aidcore.errors import OptionError
from aidcore.registry.lookup import PERTURBING_ESTIMATOR, EstimatorLike, as_estimator, check_kind
from aidcore.runtime.parallel import check_jobs
from aidcore.support.arrays import frozen
from aidcore.support.checks import check_choice, check_count

METHODS = ("rule", "complexity", "rank", "peel")


def reconstruct(
    rows: Any,
    method: str = "rule",
    *,
    estimator: EstimatorLike = PERTURBING_ESTIMATOR,
    radius: int | None = None,
    boundary: str | None = None,
    knockouts: int = 1,
    seed: int = 0,
    jobs: int | None = None,
) -> Reconstruction:
    """Put the shuffled rows of an evolution in order, and infer the rule that made them.

    ``"rule"`` searches order and local rule together, and falls back to ``"complexity"`` where no
    rule fits. ``"complexity"`` takes the order of least complexity: of all orders up to 9 rows, and
    by a local search from `seed` above that. ``"rank"`` sorts the rows by their information value,
    from `knockouts` of 1 or 2 rows. ``"peel"`` removes the most neutral row again and again.
    `radius` and `boundary` narrow the rules that are tried, as in `infer_rule`.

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
    given, measure = as_evolution(rows), as_estimator(estimator)
    check_kind(measure, given)
    candidates = neighbourhoods(given, radius, boundary)

    if method == "rule" and (found := search_rule(given, candidates)):
        return Reconstruction(
            given, frozen(found.order), found.fit, found.ambiguous, method, None, {}, _doubt(found)
        )
    notes, options = [], {}
    if method == "rule":
        method = "complexity"
        notes.append("The search found no local rule, so the rows are ordered by least complexity.")
    if method == "complexity":
        order = simpler_end_first(given, simplest_order(given, measure, seed, jobs))
        options = {"seed": seed} if len(given) > EXHAUSTIVE_ROWS else {}
    elif method == "rank":
        order, options = ranked_order(given, measure, knockouts, jobs), {"knockouts": knockouts}
    else:
        order = peeled_order(given, measure, jobs)
    found = orient(given, order, candidates)
    note = " ".join(filter(None, [*notes, _doubt(found)])) or None
    return Reconstruction(
        given, frozen(found.order), found.fit, found.ambiguous, method, measure, options, note
    )


def _check_knockouts(knockouts: int, method: str) -> None:
    if check_count("knockouts", knockouts, least=1) > 2:
        raise OptionError(f"knockouts must be 1 or 2, not {knockouts}.")
    if knockouts != 1 and method != "rank":
        raise OptionError("The option knockouts belongs to the method 'rank'.")


def _doubt(found: Explanation) -> str | None:
    if found.fit is None:
        return "No rule explains this order or its reverse, so the direction of time is a guess."
    if not found.fit.confident:
        return "Rows this few or this plain could fit a rule by chance."
    return "Another order of the rows may fit a rule as well." if found.ambiguous else None
