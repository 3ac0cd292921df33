"""Description lengths in bits, by which rules, errors and orders are compared."""

import math
from collections import Counter
from itertools import pairwise

import numpy as np

from aidcore.support.arrays import Array, Floats, Integers

DECISIVE_BITS = 20.0
"""A saving of this many bits arises by chance at most once in about a million times."""


def count_by_context(contexts: Array, cells: Array, size: int, states: int) -> Integers:
    """How often each state occurs in each of `size` contexts. The two arrays broadcast."""
    pairs = (contexts * states + cells).ravel()
    return np.bincount(pairs, minlength=size * states).reshape(size, states)


def adaptive_bits(counts: Integers) -> Floats:
    """For each context, the Krichevsky-Trofimov code length of the states along the last axis.

    This code learns the frequencies as it goes, so it pays for them too.
    """
    totals = counts.sum(axis=-1)
    steps = np.arange(totals.max(initial=0))
    per_state = np.concatenate([[0.0], np.cumsum(np.log2(steps + 0.5))])
    per_total = np.concatenate([[0.0], np.cumsum(np.log2(steps + counts.shape[-1] / 2))])
    bits: Floats = per_total[totals] - per_state[counts].sum(axis=-1)
    return bits


def row_bits(cells: Array, states: int) -> Floats:
    """The length of each row when it is described alone, by the frequencies of its states."""
    return adaptive_bits(
        count_by_context(np.arange(len(cells))[:, None], cells, len(cells), states)
    )


def markov_bits(cells: Array, states: int) -> float:
    """The length of the rows when each cell is predicted from up to two cells to its left."""
    context, lengths = np.zeros(cells.shape, dtype=np.int64), []
    for reach in range(3):
        lengths.append(adaptive_bits(count_by_context(context, cells, states**reach, states)).sum())
        context = context * states + np.roll(cells, reach + 1, axis=1)
    return float(min(lengths))


def orderless_bits(cells: Array, states: int) -> float:
    """The length of the rows under the best of several codes that ignore their order.

    A cell is predicted from its row, from its column or from the cells to its left. Rows that
    are merely sparse, alike or streaky are short under one of these, and need no rule.
    """
    width = cells.shape[1]
    by_column = adaptive_bits(count_by_context(np.arange(width), cells, width, states)).sum()
    return float(min(row_bits(cells, states).sum(), by_column, markov_bits(cells, states)))


def error_bits(errors: int, cells: int, states: int) -> float:
    """The length of a list of corrections: how many, where, and to which other state."""
    if not errors:
        return 0.0
    places = _log_factorial(cells) - _log_factorial(errors) - _log_factorial(cells - errors)
    return math.log2(cells) + places + errors * math.log2(states - 1)


def order_bits(cells: Array) -> float:
    """log2 of the number of different diagrams that these rows can make."""
    repeats = Counter(row.tobytes() for row in cells).values()
    return _log_factorial(len(cells)) - sum(map(_log_factorial, repeats))


def saves_decisively(cells: Array, without: float, with_rule: float, share: float = 0) -> bool:
    """Whether a rule saves more bits than luck could, and this share of the length without it."""
    # The rows may have been put in the luckiest of all their orders.
    return without - with_rule >= max(order_bits(cells) + DECISIVE_BITS, share * without)


def holds_despite_errors(
    cells: Array, states: int, bits: float, *, errors: int, changes: int, share: float = 0
) -> bool:
    """Whether a rule of so many `bits` and `errors` shows more than that the rows are alike.

    With like rows side by side, any system follows "nothing changes", which errs at each of its
    `changes`. So the rule must err less, and a step is evidence only the first time it is taken.
    """
    if errors >= changes:
        return False
    rows = [row.tobytes() for row in cells]
    step_ends = {step: end for end, step in enumerate(pairwise(rows), start=1)}
    evidence = cells[[0, *step_ends.values()]]
    return saves_decisively(evidence, orderless_bits(evidence, states), bits, share)


def _log_factorial(count: int) -> float:
    return math.lgamma(count + 1) / math.log(2)
