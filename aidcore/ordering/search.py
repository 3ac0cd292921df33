"""Looking for the node order of least complexity."""

from collections.abc import Iterator
from itertools import permutations

import numpy as np

from aidcore.estimation.calling import complexity_of, reporting_estimator_errors, tracker_of
from aidcore.estimation.estimator import Estimator
from aidcore.objects import Graph
from aidcore.ordering.base import NodeOrder
from aidcore.ordering.simple import Degree, Given, ReverseCuthillMckee
from aidcore.perturbations.edits import Edits
from aidcore.runtime.progress import progress_task
from aidcore.support.arrays import Integers, offsets_of, ranges
from aidcore.support.checks import check_count
from aidcore.support.statistics import TIE, ascending

EXHAUSTIVE_NODES = 6
TRIALS = 20_000
_PROPOSALS = 16
"""Swaps valued per call to the tracker; the best of them is kept if it helps."""


class Search(NodeOrder):
    """The least complexity found: exactly up to 6 nodes, and above that by seeded swaps."""

    name = "search"

    def __init__(self, trials: int = TRIALS) -> None:
        self.trials = check_count("trials", trials)

    def arrange(
        self, graph: Graph, estimator: Estimator, seed: int, count: int
    ) -> Iterator[Integers]:
        is_futile = "relabel" in estimator.invariances
        yield np.arange(graph.size) if is_futile else _search(graph, estimator, seed, self.trials)


def _search(graph: Graph, estimator: Estimator, seed: int, trials: int) -> Integers:
    exhaustive = graph.size <= EXHAUSTIVE_NODES
    if exhaustive:
        starts = list(np.array(list(permutations(range(graph.size)))))
    else:
        simple = (Given(), Degree(), ReverseCuthillMckee())
        starts = [next(each.arrange(graph, estimator, seed, 1)) for each in simple]
    scores = np.array([complexity_of(estimator, graph.take(start)) for start in starts])
    order: Integers = starts[ascending(scores)[0]]
    bits = float(scores.min())
    if exhaustive:
        return order
    generator = np.random.default_rng(seed)
    tracker, swaps = tracker_of(estimator, graph.take(order)), _Swaps(graph)
    with progress_task("node order", trials) as advance:
        for done in range(0, trials, _PROPOSALS):
            pairs = generator.integers(graph.size, size=(min(_PROPOSALS, trials - done), 2))
            if tracker is None:
                after = np.array(
                    [complexity_of(estimator, graph.take(_swapped(order, p))) for p in pairs]
                )
            else:
                with reporting_estimator_errors(estimator):
                    after = tracker.probe(swaps.edits(order, pairs))
            best = ascending(after)[0]
            if after[best] < bits - TIE:
                if tracker is not None:
                    tracker.apply(swaps.edits(order, pairs[[best]]))
                order, bits = _swapped(order, pairs[best]), after[best]
            advance(len(pairs))
    return order


def _swapped(order: Integers, pair: Integers) -> Integers:
    changed = order.copy()
    changed[pair] = order[pair[::-1]]
    return changed


class _Swaps:
    """The cell edits that exchange the nodes at two positions."""

    def __init__(self, graph: Graph) -> None:
        self._rows, self._columns, self._levels = graph.entries()
        ends = np.concatenate([self._rows, self._columns])
        self._entries = np.argsort(ends, kind="stable") % max(len(self._rows), 1)
        self._counts = np.bincount(ends, minlength=graph.size)
        self._starts = offsets_of(self._counts)

    def edits(self, order: Integers, pairs: Integers) -> Edits:
        position = np.empty_like(order)
        position[order] = np.arange(len(order))
        nodes = order[pairs]
        entries = self._entries[ranges(self._starts[nodes.ravel()], self._counts[nodes.ravel()])]
        lengths = self._counts[nodes].sum(axis=1)
        group = np.repeat(np.arange(len(pairs)), lengths)
        a, b = pairs[group].T
        old = position[np.stack([self._rows[entries], self._columns[entries]])]
        new = np.where(old == a, b, np.where(old == b, a, old))
        # Within a group every old cell is cleared before any new one is set.
        sequence = np.argsort(np.concatenate([group, group]), kind="stable")
        rows, columns = np.concatenate([old, new], axis=1)[:, sequence]
        values = np.concatenate([np.zeros_like(entries), self._levels[entries]])[sequence]
        return Edits(rows, columns, values, offsets_of(2 * lengths))
