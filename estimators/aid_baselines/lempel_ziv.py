"""Lempel-Ziv complexity."""

import math

import numpy as np

from aid_baselines._lz76 import count_phrases, count_short_phrases
from aidcore import Estimator, LimitError, Object
from aidcore.extend import Array, Floats

CELL_LIMIT = 2**26
"""The automaton takes 30 to 100 bytes per cell."""
SHORT = 2**14
"""Up to this many cells, the quadratic count is the quicker one."""


class Lz76(Estimator):
    """Lempel-Ziv (1976) phrases of the cells, row by row, times log2 of the number of cells.

    Each phrase is the shortest that has not occurred before [1]_. The count is that of Kaspar and
    Schuster [2]_, in which an unfinished last phrase counts too.

    References
    ----------
    .. [1] A. Lempel and J. Ziv, "On the complexity of finite sequences", IEEE Transactions on
       Information Theory 22(1), 75-81, 1976.
    .. [2] F. Kaspar and H. G. Schuster, "Easily calculable measure for the complexity of
       spatiotemporal patterns", Physical Review A 36(2), 842-848, 1987.
    """

    name = "lz76"
    invariances = ("complement",)

    def complexity(self, obj: Object) -> float:
        cells = math.prod(obj.shape)
        if cells > CELL_LIMIT:
            raise LimitError(
                f"lz76 takes at most {CELL_LIMIT:,} cells, not {cells:,}. "
                "Use zstd or a smaller object."
            )
        text = obj.cells().ravel()
        if (bits := _short_bits(obj, text[None])) is not None:
            return float(bits[0])
        return count_phrases(text.astype(np.uint32)) * math.log2(max(cells, 2))

    def batch_complexities(self, like: Object, cells: Array) -> Floats | None:
        return _short_bits(like, cells.reshape(len(cells), math.prod(like.shape)))


def _short_bits(like: Object, texts: Array) -> Floats | None:
    length = texts.shape[1]
    if length > SHORT or len(like.alphabet) > 256:
        return None
    phrases = count_short_phrases(np.ascontiguousarray(texts, np.uint8))
    return phrases.astype(np.float64) * math.log2(max(length, 2))
