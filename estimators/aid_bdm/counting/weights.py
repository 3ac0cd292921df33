"""A table's values in the order of the kernels' keys. Entropy has no table, and gets zeros."""

from functools import lru_cache

import numpy as np

from aid_bdm.counting._dense import KEY_COUNT, KEY_OFFSETS
from aid_bdm.counting._keys import Keys
from aid_bdm.layout import Layout
from aid_bdm.scoring._score import TermTable
from aid_ctm import CtmTable
from aidcore.extend import Floats

MOST_TABULATED_PRIORS = 2**13
"""The terms of more distinct prior probabilities than this would not stay in the cache."""


def keys_of(layout: Layout) -> Keys:
    """What reads the blocks of a layout, and finds their weights."""
    table, dimensions, weights = layout.table, layout.dimensions, {}
    for side in layout.blocks_by_side if table else ():
        if dimensions == 1:
            weights[side] = string_weights(table, side)
        else:
            weights[side] = square_weights(table)[KEY_OFFSETS[side] :]
    return Keys(dimensions, layout.symbols, layout.fits_a_table, weights)


@lru_cache(maxsize=256)
def string_weights(table: CtmTable | None, side: int) -> Floats:
    """The strings of one length: by code if binary, and else by the rank of their pattern."""
    return np.ascontiguousarray(table.costs(side), np.float64) if table else np.zeros(1 << side)


@lru_cache(maxsize=16)
def square_weights(table: CtmTable | None) -> Floats:
    """The squares of every side, by key. A table lists them by rows, and a key goes by columns."""
    weights = np.zeros(KEY_COUNT)
    if table is None:
        return weights
    for side in table.values:
        keys = np.array([KEY_OFFSETS[side]])
        for row, column in np.ndindex(side, side):
            keys = np.concatenate([keys, keys + (1 << (4 * column + row))])
        weights[keys] = table.costs(side)
    return weights


@lru_cache(maxsize=4)
def square_terms(table: CtmTable, concentrations: tuple[float, ...]) -> TermTable | None:
    """A code's terms for the squares, if few enough of them differ in their priors."""
    weights = square_weights(table)
    # The keys that no square has would hold a probability of 0.
    priors, prior_of_key = np.unique(np.where(weights > 0, weights, 1), return_inverse=True)
    if len(priors) > MOST_TABULATED_PRIORS:
        return None
    return TermTable(priors, prior_of_key.astype(np.uint16), concentrations)
