"""What `bdm-code` expects of the blocks before it has seen any."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from aid_ctm import CtmTable, blocks_per_index

PRIORS = ("ctm", "flat")

CONCENTRATIONS = (2.0**2, 2.0**6, 2.0**10, 2.0**14, 2.0**18)
"""How many blocks the prior counts for: few suit a simple object, and many a random one.

The kernels need powers of two, in ascending order.
"""

MOST_SURPRISE = 60
"""No block is more than this many bits less likely than the likeliest, lest products underflow."""


@lru_cache(maxsize=16)
def prior_table(table: CtmTable, prior: str) -> CtmTable:
    """A table of probabilities in place of bits. Those of the blocks of one side add up to 1."""
    probabilities = {}
    for side in table.values:
        costs = table.costs(side)
        surprise = np.minimum(costs - costs.min(), MOST_SURPRISE if prior == "ctm" else 0)
        weights = np.exp2(-surprise)
        blocks = blocks_per_index(table.symbols, side**table.dimensions)
        probabilities[side] = weights / (weights * blocks).sum()
    return replace(table, values=probabilities)
