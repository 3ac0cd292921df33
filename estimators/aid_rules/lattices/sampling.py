"""The values of candidate inputs at a sample of cells, which is enough to choose among them."""

import math
from collections.abc import Sequence

import numpy as np

from aid_rules.lattices.wiring import OPEN, Input, Lattice
from aidcore.extend import Array, Integers

SAMPLE_SIZE = 1024

_GOLDEN_RATIO = (math.sqrt(5) - 1) / 2


def sample(lattice: Lattice, cells: Array, inputs: Sequence[Input]) -> tuple[Array, Array] | None:
    """A row of values for each input, and the cells' own symbols. None if no cell has all inputs.

    Cells near a border are left out, so that the kind of border does not matter yet.
    """
    terms = [term for each in inputs for term in each.terms]
    if not terms:
        return None
    times, rows, columns = lattice.shape
    _, backs, ups, lefts, *_ = zip(*terms, strict=True)
    is_inside = np.zeros((times, rows, columns), bool)
    is_inside[
        lattice.ages >= max(backs),
        max(*ups, 0) : max(rows + min(*ups, 0), 0),
        max(*lefts, 0) : max(columns + min(*lefts, 0), 0),
    ] = True
    is_inside.flat[0] = False
    inside = np.flatnonzero(is_inside)
    if not len(inside):
        return None
    chosen = _spread(inside, SAMPLE_SIZE)
    if len(inside) > SAMPLE_SIZE:
        # In nearly blank data an even sample would miss all that happens.
        busy = inside[cells[inside] != cells[inside - 1]]
        chosen = np.union1d(chosen, _spread(busy, SAMPLE_SIZE // 2))
    owners = np.repeat(np.arange(len(inputs)), [len(each.terms) for each in inputs])
    return lattice.wiring(terms, OPEN).sample(cells, chosen, owners), cells[chosen]


def _spread(positions: Integers, count: int) -> Integers:
    """Up to `count` of the positions. Steps of the golden ratio fall in with no period."""
    if len(positions) <= count:
        return positions
    return positions[(np.arange(count) * _GOLDEN_RATIO % 1 * len(positions)).astype(np.int64)]
