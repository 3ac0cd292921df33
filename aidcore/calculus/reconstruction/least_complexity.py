"""The row order of least complexity: exhaustively for a few rows, else by local search."""

from __future__ import annotations

import numpy as np

from aidcore.calculus.reconstruction.chains import greedy_chain
from aidcore.calculus.reconstruction.order_values import OrderValuer, orders_by_swaps
from aidcore.estimation.estimator import Estimator
from aidcore.objects import SpaceTime
from aidcore.perturbations.base import spans
from aidcore.runtime.progress import progress_task
from aidcore.support.arrays import Array, Integers
from aidcore.support.statistics import TIE

EXHAUSTIVE_ROWS = 9

_FEW_CHANGED_CELLS = 0.05
"""Where two rows differ in a smaller share of cells, tracking a swap beats counting afresh."""
_LONGEST_MOVE = 48
"""The most places that one move carries rows."""
_FAILED_MOVES_PER_ROW = 8
"""The search ends after this many moves per row have brought no gain."""
_MOST_MOVED_CELLS = 5e7
"""The search also ends after moving this many cells. Unlike a time limit, a count is repeatable."""


def simplest_order(rows: SpaceTime, estimator: Estimator, seed: int, jobs: int | None) -> Integers:
    valuer = OrderValuer(rows, len(rows), estimator, jobs)
    if len(rows) <= EXHAUSTIVE_ROWS:
        return _exhaustive(valuer, rows.cells())
    starts = [np.arange(len(rows)), _nearest_neighbours(rows.cells())]
    if len(rows) * rows.cells().size <= _MOST_MOVED_CELLS:
        starts.append(_simplest_pairs(rows, estimator, jobs))
    return _local_search(valuer, np.array(starts), rows.shape[1], np.random.default_rng(seed))


def _exhaustive(valuer: OrderValuer, cells: Array) -> Integers:
    # The last item takes part in most swaps, so it should be the row most like the others.
    unusual_first = np.argsort(-(cells[:, None] != cells).sum(axis=(1, 2)), kind="stable")
    orders = unusual_first.astype(np.int8)[orders_by_swaps(len(cells))]
    kinds = np.unique(cells, axis=0, return_inverse=True)[1].ravel().astype(np.int8)
    if kinds.max() + 1 < len(cells):
        # Exchanging equal rows gives the same diagram, so only its first order need be valued.
        diagrams = kinds[orders] @ len(cells) ** np.arange(len(cells))
        orders = orders[np.sort(np.unique(diagrams, return_index=True)[1])]
    changed = (cells[:, None] != cells).mean()
    value = valuer.complexities if changed < _FEW_CHANGED_CELLS else valuer.fresh_complexities
    values = np.empty(len(orders))
    with progress_task("row orders", len(orders)) as advance:
        for batch in spans(len(orders), 2 * cells.shape[1]):
            values[batch] = value(orders[batch])
            advance(len(batch))
    return np.array(orders[_first_minimum(values)], dtype=np.int64)


def _local_search(
    valuer: OrderValuer, orders: Integers, width: int, generator: np.random.Generator
) -> Integers:
    """From the best of `orders`, try a random family of moves and keep its best, over and over."""
    order, lowest, count = orders[0], np.inf, orders.shape[1]
    moved_cells = failed_moves = 0
    with progress_task("row orders", _MOST_MOVED_CELLS) as advance:
        while moved_cells < _MOST_MOVED_CELLS and failed_moves < _FAILED_MOVES_PER_ROW * count:
            batches = spans(len(orders), min(count, _LONGEST_MOVE) * width)
            values = np.concatenate([valuer.complexities(orders[batch]) for batch in batches])
            best = _first_minimum(values)
            failed_moves += 1
            if values[best] < lowest - TIE:
                order, lowest, failed_moves = orders[best], values[best], 0
            moved = int(np.count_nonzero(orders[1:] != orders[:-1])) * width
            moved_cells += moved
            advance(moved)
            move = _reversals if generator.random() < 0.25 else _relocations
            orders = order[move(count, generator)]
    return np.asarray(order)


def _first_minimum(values: Array) -> int:
    return int(np.argmax(values <= values.min() + TIE))


def _nearest_neighbours(cells: Array) -> Integers:
    """A start for slow change: from the most unusual row, on to the most similar one."""
    left = np.arange(len(cells))
    distances = -(cells != np.median(cells, axis=0).round()).sum(axis=1)
    order = []
    while len(left):
        nearest = int(distances.argmin())
        order.append(left[nearest])
        left = np.delete(left, nearest)
        distances = (cells[left] != cells[order[-1]]).sum(axis=1)
    return np.array(order)


def _simplest_pairs(rows: SpaceTime, estimator: Estimator, jobs: int | None) -> Integers:
    """A start for chaos: chain the pairs of rows that are unusually simple together."""
    # Stacked twice over, a pair is tall enough for an estimator's blocks.
    valuer, count = OrderValuer(rows, 4, estimator, jobs), len(rows)
    costs = np.zeros((count, count))
    with progress_task("row pairs", count * (count - 1) / 2) as advance:
        for row in range(1, count):
            pairs = np.column_stack([np.full(row, row), np.arange(row)])
            costs[row, :row] = costs[:row, row] = valuer.complexities(np.tile(pairs, 2))
            advance(row)
    usual = costs.sum(axis=1) / (count - 1)
    return greedy_chain(costs - usual - usual[:, None])


def _relocations(count: int, generator: np.random.Generator) -> Integers:
    """A random stretch of rows, perhaps reversed, at each place within reach."""
    length = int(min(count // 2, _LONGEST_MOVE) ** (generator.random() ** 2) + generator.random())
    start = int(generator.integers(count - length + 1))
    stretch = np.arange(start, start + length)[:: generator.choice([1, -1])]
    lined_up = np.concatenate([stretch, np.delete(np.arange(count), stretch)])
    places = np.arange(
        max(start - _LONGEST_MOVE, 0), min(start + _LONGEST_MOVE, count - length) + 1
    )[:, None]
    at = np.arange(count)
    taken = np.where(at < places, at + length, np.where(at < places + length, at - places, at))
    return np.asarray(lined_up[taken], dtype=np.int64)


def _reversals(count: int, generator: np.random.Generator) -> Integers:
    """Each stretch within reach that starts or ends at a random cut, reversed."""
    cut = int(generator.integers(count + 1))
    others = np.arange(max(cut - _LONGEST_MOVE, 0), min(cut + _LONGEST_MOVE, count) + 1)[:, None]
    low, high, at = np.minimum(cut, others), np.maximum(cut, others), np.arange(count)
    return np.where((low <= at) & (at < high), low + high - 1 - at, at)
