"""Shannon entropies, in bits for the whole object."""

import math

import numpy as np

from aid_baselines._entropy import row_entropies
from aidcore import Estimator, Graph, Object, Stack, String, Tracker, estimator
from aidcore.extend import Array, Floats


def total_entropy(counts: Array) -> float:
    """The entropy of these frequencies times their sum."""
    present = counts[counts > 0]
    # log1p keeps the term of a near-empty matrix's zeros exact.
    return math.fsum(present * np.log1p((present.sum() - present) / present)) / math.log(2)


def _symbol_counter(obj: Object) -> Estimator | None:
    """Blocks of one cell are the symbols. For those of a weighted graph it needs the matrix."""
    if len(obj.shape) > 2 or (isinstance(obj, Graph) and len(obj.alphabet) > 2):
        return None
    return estimator("block-entropy", block=1)


class Entropy(Estimator):
    """Shannon entropy of the symbols, times their number.

    References
    ----------
    .. [1] C. E. Shannon, "A mathematical theory of communication", Bell System Technical Journal
       27, 379-423, 1948.
    """

    name = "entropy"
    invariances = ("complement", "reverse", "transpose", "relabel")

    def complexity(self, obj: Object) -> float:
        if not isinstance(obj, Graph):
            return total_entropy(np.bincount(obj.cells().ravel()))
        levels = obj.entries()[2]
        return total_entropy(np.append(np.bincount(levels), obj.size**2 - len(levels)))

    def batch_complexities(self, like: Object, cells: Array) -> Floats | None:
        rows, symbols = cells.reshape(len(cells), math.prod(like.shape)), len(like.alphabet)
        if symbols > 16 * rows.shape[1] + 256:  # a count for each symbol would be mostly zeros
            counter = _symbol_counter(like)
            return counter.batch_complexities(like, cells) if counter else None
        return row_entropies(np.ascontiguousarray(rows, np.min_scalar_type(symbols - 1)), symbols)

    def window_complexities(self, obj: Object, window: int, step: int) -> Floats | None:
        counter = _symbol_counter(obj)
        return counter.window_complexities(obj, window, step) if counter else None

    def tracker(self, obj: Object) -> Tracker | None:
        if isinstance(obj, Stack):
            obj = String(obj.cells(), alphabet=range(len(obj.alphabet)))
        counter = _symbol_counter(obj)
        return counter.tracker(obj) if counter else None

    def bounds(self, obj: Object) -> tuple[float, float]:
        return 0.0, obj.bits


class DegreeEntropy(Estimator):
    """Shannon entropy of a graph's degree distribution, times the number of nodes.

    References
    ----------
    .. [1] H. Zenil, N. A. Kiani and J. Tegnér, "Low-algorithmic-complexity entropy-deceiving
       graphs", Physical Review E 96, 012308, 2017. It shows what this measure misses.
    """

    name = "degree-entropy"
    kinds = (Graph,)
    invariances = ("transpose", "relabel")

    def complexity(self, obj: Object) -> float:
        return total_entropy(np.bincount(Graph(obj).degrees()))

    def bounds(self, obj: Object) -> tuple[float, float]:
        return 0.0, obj.size * math.log2(max(obj.size, 1))
