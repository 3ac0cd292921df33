"""The node order `structural`."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from aid_orders.degree_bands import WIDTHS, in_degree_bands
from aid_orders.links import Links
from aidcore import Estimator, Graph, NodeOrder
from aidcore.extend import Array, Integers, progress_task

DECAY = 0.8
"""What is left of a node's score after each placement."""
STRICT, OF_EVERY = 2, 16
"""So many of the walks always take the greatest score. They find the simplest matrices.

The others multiply each score by a random factor from 1 to 1 + jitter, for better mean values.
"""
JITTER, TWO_MODE_JITTER = 1.0, 30.0
_LINKS_PER_CALL = 2**16
"""Milliseconds of work, so that Ctrl-C is heard."""


class Structural(NodeOrder):
    """Similar nodes side by side, whatever their names and their given order.

    The sides of a two-mode network stand apart, side 0 first.
    """

    name = "structural"
    relabelings = 32
    estimator = "bdm-code-sliding"

    def arrange(
        self, graph: Graph, estimator: Estimator, seed: int, count: int
    ) -> Iterator[Integers]:
        from aid_orders._walk import Walk

        links = Links.of(graph)
        label_free = links.label_free_numbering(graph.sides)
        similar, similarities = _most_similar(links.renumbered(label_free))
        del links  # the walks may take long, and need none of its memory
        sides, degrees = graph.sides, graph.degrees()[label_free]
        for index in range(count):
            generator = np.random.default_rng([seed, index])
            starts, walk_seed = generator.permutation(graph.size), int(generator.integers(2**63))
            jitter = (JITTER if sides is None else TWO_MODE_JITTER) * (index % OF_EVERY >= STRICT)
            walk = Walk(similar, similarities, starts, DECAY, jitter, walk_seed).order()
            if sides is not None:
                # Each width serves twice, since reliability compares odd with even numberings.
                width = WIDTHS[index // 2 % len(WIDTHS)]
                walk = in_degree_bands(walk, degrees, sides[label_free], width, generator)
            yield label_free[walk]


def _most_similar(links: Links) -> tuple[Array, Array]:
    from aid_orders._similar import Similarity

    search, size, parts = Similarity(links.offsets, links.neighbours), len(links.loops), []
    cuts = np.searchsorted(links.offsets, np.arange(0, links.offsets[-1], _LINKS_PER_CALL))
    with progress_task("similar nodes", size) as advance:
        for first, stop in pairwise(sorted({0, *cuts.tolist(), size})):
            parts.append(search.most_similar(first, stop))
            advance(stop - first)
    similar, similarities = map(np.concatenate, zip(*parts, strict=True))
    return similar, similarities
