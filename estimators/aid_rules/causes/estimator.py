"""The estimator ``kt``."""

import math

import numpy as np

import aidcore as aid
from aid_rules.causes import _splitting
from aid_rules.packing import RESOLUTION, adaptive_tables, packed
from aidcore.extend import Array, Floats, Integers


class KrichevskyTrofimov(aid.Estimator):
    """An adaptive code that learns the symbols' frequencies, and pays for learning them."""

    name = "kt"
    invariances = ("complement", "reverse", "transpose", "relabel")

    def complexity(self, obj: aid.Object) -> float:
        if isinstance(obj, aid.Graph):  # which may be too large to write out
            levels = obj.entries()[2]
            counts = [*np.bincount(levels).tolist(), obj.size**2 - len(levels)]
        else:
            counts = np.bincount(obj.cells().ravel()).tolist()
        total = _log_rising_factorial(max(len(obj.alphabet), 2) / 2, sum(counts))
        return total - math.fsum(_log_rising_factorial(0.5, count) for count in counts)

    def split_complexities(self, obj: aid.Object, contexts: Integers, columns: Array) -> Floats:
        if len(obj.shape) != 1 or contexts.shape != obj.shape or columns.shape[1:] != obj.shape:
            raise aid.InputError("Give one context, and one symbol of each column, for each cell.")
        # The kernel counts each symbol but 0, whose count is what the others leave.
        levels = max(int(columns.max(initial=0)), 1)
        markers = np.stack([packed(columns == level + 1) for level in range(levels)], axis=1)
        order = np.argsort(contexts, kind="stable")
        stops = np.append(np.flatnonzero(np.diff(contexts[order])) + 1, len(order))
        symbols = max(len(obj.alphabet), 2)
        outcomes = obj.cells().astype(np.int64)
        tables = adaptive_tables(obj.size, symbols)
        return _splitting.split_bits(markers, outcomes, symbols, order, stops, *tables)


def _log_rising_factorial(start: float, count: int) -> float:
    """An entry of `adaptive_tables`, without the table."""
    bits = (math.lgamma(start + count) - math.lgamma(start)) / math.log(2)
    return round(bits / RESOLUTION) * RESOLUTION
