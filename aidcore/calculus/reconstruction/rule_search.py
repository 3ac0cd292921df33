"""Row orders judged by the local rule that explains them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

import numpy as np

from aidcore.automata.coding import DECISIVE_BITS, row_bits
from aidcore.automata.inference import RuleFit, best_fit, fit_rule
from aidcore.automata.lattice import Neighbourhood, states_of
from aidcore.calculus.reconstruction.chains import has_close_alternative
from aidcore.calculus.reconstruction.exact_orders import exact_orders
from aidcore.calculus.reconstruction.noisy_orders import ROW_LIMIT, RowPairs
from aidcore.objects import SpaceTime
from aidcore.runtime.progress import progress_task
from aidcore.support.arrays import Integers

MARGIN_BITS = 7.0
"""An order is in doubt unless it is about a hundred times likelier than any other."""


@dataclass(frozen=True)
class Ordered:
    """An order, the rule that holds for it if there is one, and whether other orders do as well."""

    order: Integers
    fit: Any
    """A RuleFit for rows, a FramesFit for frames, or None."""
    ambiguous: bool


def search_rule(rows: SpaceTime, candidates: Sequence[Neighbourhood]) -> Ordered | None:
    """The order and rule of the shortest description, or None if no rule holds."""
    for neighbourhood in candidates:
        found = exact_orders(rows.cells(), neighbourhood)
        if found.orders:
            fits = [(order, fit_rule(rows.take(order), neighbourhood)) for order in found.orders]
            order, fit = min(fits, key=lambda pair: pair[1].whole_bits)
            if fit.holds:
                return Ordered(order, fit, not found.unique)
    orders = dict(_noisy_fits(rows, candidates))
    best = best_fit(orders)
    if best is None or not best.holds:
        return None
    return Ordered(orders[best], best, _is_ambiguous(best))


def _noisy_fits(
    rows: SpaceTime, candidates: Sequence[Neighbourhood]
) -> Iterator[tuple[RuleFit, Integers]]:
    with progress_task("rule search", len(candidates)) as advance:
        for _, same_radius in groupby(candidates, key=lambda each: each.radius):
            boundaries = list(same_radius)
            # The open boundary comes last, and its links hold whether or not the rows wrap.
            order = RowPairs(rows.cells(), boundaries[-1]).best_order()
            yield from ((fit_rule(rows.take(order), each), order) for each in boundaries)
            advance(len(boundaries))


def choose_direction(
    rows: SpaceTime, order: Integers, candidates: Sequence[Neighbourhood]
) -> Ordered:
    """`order` or its reverse, whichever a rule explains better; `order` if neither has a rule."""
    explained = []
    for direction in (order, order[::-1]):
        diagram = rows.take(direction)
        fit = best_fit(fit_rule(diagram, each) for each in candidates)
        if fit is not None and fit.holds:
            explained.append((direction, fit))
    if not explained:
        return Ordered(order, None, ambiguous=True)
    direction, fit = min(explained, key=lambda pair: (pair[1].errors > 0, pair[1].whole_bits))
    return Ordered(direction, fit, _is_ambiguous(fit))


def simpler_end_first(rows: SpaceTime, order: Integers) -> Integers:
    first, last = row_bits(rows.cells()[order[[0, -1]]], states_of(rows))
    return order if first <= last else order[::-1]


def _is_ambiguous(fit: RuleFit) -> bool:
    """Whether a rule of the same neighbourhood explains another diagram about as well."""
    cells = fit.evolution.cells()
    if not fit.errors:
        return not exact_orders(cells, fit.neighbourhood).unique
    times = np.arange(len(cells))
    if fit_rule(fit.evolution.take(times[::-1]), fit.neighbourhood).bits < fit.bits + DECISIVE_BITS:
        return True
    if len(cells) > ROW_LIMIT:
        return True
    return has_close_alternative(
        RowPairs(cells, fit.neighbourhood).costs(fit.counts), times, MARGIN_BITS
    )
