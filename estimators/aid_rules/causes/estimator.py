"""The estimator ``kt``."""

import numpy as np

import aidcore as aid
from aid_rules.causes import _splitting
from aid_rules.packing import adaptive_tables, packed
from aidcore.extend import Array, Floats, Integers


class KrichevskyTrofimov(aid.Estimator):
    """An adaptive code that learns the symbols' frequencies, and pays for learning them."""

    name = "kt"
    kinds = (aid.String,)
    invariances = ("complement", "reverse")

    def complexity(self, obj: aid.Object) -> float:
        per_outcome, per_total = adaptive_tables(obj.size, max(len(obj.alphabet), 2))
        return float(per_total[obj.size] - per_outcome[np.bincount(obj.cells())].sum())

    def split_complexities(self, obj: aid.Object, contexts: Integers, columns: Array) -> Floats:
        if contexts.shape != obj.shape or columns.shape[1:] != obj.shape:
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
