"""Exact k-medoids for numbers on a line, where a cluster is a stretch of the sorted values."""

from collections.abc import Iterator
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from aidcore.extend import TIE, Array, Floats, Integers

MOST_CLUSTERS = 10
"""The largest k that the silhouette chooses among."""


class Clustering(NamedTuple):
    labels: Integers
    """Each value's cluster, from 1 for the greatest values."""
    silhouette: float | None
    """None for a single cluster."""


def k_medoids(values: Array, k: int | None = None) -> Clustering:
    """The k clusters of least total distance to their medoids. Equal values stay together.

    Without `k`, it is the one of greatest mean silhouette. There are never more clusters than
    distinct values.

    References
    ----------
    Grønlund et al. (2017). Fast exact k-means, k-medians and Bregman divergence clustering in 1D.
    arXiv:1701.07204. It has the dynamic program, and its solution by divide and conquer.

    Rousseeuw (1987). Silhouettes: a graphical aid to the interpretation and validation of cluster
    analysis. Journal of Computational and Applied Mathematics 20, 53-65.

    Examples
    --------
    >>> k_medoids(np.array([0.0, 10.0, 0.5, 11.0, 5.0, 5.2])).labels.tolist()
    [3, 1, 3, 1, 2, 2]
    """
    order = np.argsort(values, kind="stable")
    ordered = _SortedValues(np.asarray(values, dtype=np.float64)[order])
    partitions = list(islice(ordered.best_partitions(), k or MOST_CLUSTERS))
    candidates = partitions[-1:] if k else partitions[1:] or partitions
    widths = [ordered.silhouette(bounds) for bounds in candidates]
    best = int(np.argmax([width or 0.0 for width in widths]))
    sizes = np.diff(candidates[best])
    labels = np.empty(len(values), dtype=np.int64)
    labels[order] = np.repeat(np.arange(len(sizes), 0, -1), sizes)
    return Clustering(labels, widths[best])


class _SortedValues:
    """Sorted values, with the prefix sums that give the cost of any cluster in constant time."""

    def __init__(self, ordered: Floats) -> None:
        self._values = ordered - ordered[len(ordered) // 2]
        self._sums = np.concatenate([[0.0], np.cumsum(self._values)])
        # A cluster may end only where the value changes, so that equal values stay together.
        gaps = np.flatnonzero(np.diff(ordered) > TIE) + 1
        self._cuts = np.concatenate([[0], gaps, [len(ordered)]])

    def distances(self, start: Array | int, stop: Array | int, member: Array) -> Floats:
        """The summed distance from one member of a cluster to all the others."""
        # Those below it add up to count * value - their sum, and those above to the reverse.
        below = self._values[member] * (member - start) - (self._sums[member] - self._sums[start])
        above = self._sums[stop] - self._sums[member] - self._values[member] * (stop - member)
        return np.asarray(below + above)

    def _cost(self, first_cut: Array, last_cut: Array) -> Floats:
        start, stop = self._cuts[first_cut], self._cuts[last_cut]
        return self.distances(start, stop, (start + stop) // 2)

    def best_partitions(self) -> Iterator[Integers]:
        """The bounds of the best clusters, for k = 1, 2, and so on."""
        last = len(self._cuts) - 1
        ends = np.arange(1, last + 1)
        costs = np.concatenate([[np.inf], self._cost(np.zeros_like(ends), ends)])
        choices: list[Integers] = []
        for k in range(1, last + 1):
            if k > 1:
                costs, starts = self._one_more_cluster(costs, k)
                choices.append(starts)
            cuts = [last]
            for starts in reversed(choices):
                cuts.append(int(starts[cuts[-1]]))
            yield self._cuts[[0, *reversed(cuts)]]

    def _one_more_cluster(self, before: Floats, k: int) -> tuple[Floats, Integers]:
        """For each end, the least cost of k clusters and where the last one starts.

        That start never moves left as the end moves right, so each end that is solved narrows the
        search for those on both sides of it.
        """
        costs, starts = np.full(len(before), np.inf), np.zeros(len(before), dtype=np.int64)
        last = len(before) - 1
        pending = [(k, last, k - 1, last - 1)]
        while pending:
            low, high, earliest, latest = pending.pop()
            end = (low + high) // 2
            tried = np.arange(earliest, min(latest, end - 1) + 1)
            totals = before[tried] + self._cost(tried, np.array(end))
            costs[end], starts[end] = totals.min(), tried[totals.argmin()]
            if low < end:
                pending.append((low, end - 1, earliest, int(starts[end])))
            if end < high:
                pending.append((end + 1, high, int(starts[end]), latest))
        return costs, starts

    def silhouette(self, bounds: Integers) -> float | None:
        """Rousseeuw's mean width, in which a cluster of one counts 0."""
        if len(bounds) < 3:
            return None
        means = np.concatenate([[-np.inf], np.diff(self._sums[bounds]) / np.diff(bounds), [np.inf]])
        total = 0.0
        for cluster, (start, stop) in enumerate(pairwise(bounds.tolist())):
            if stop - start > 1:
                own = self._values[start:stop]
                within = self.distances(start, stop, np.arange(start, stop)) / (stop - start - 1)
                # Another cluster lies wholly to one side: the mean distance is that to its mean.
                nearest = np.minimum(own - means[cluster], means[cluster + 2] - own)
                total += float(((nearest - within) / np.maximum(nearest, within)).sum())
        return total / len(self._values)
