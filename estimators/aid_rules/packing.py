"""What the kernels count with: columns packed into words, and tables of code lengths."""

import math
from functools import lru_cache

import numpy as np

from aidcore.extend import Array, Floats

RESOLUTION = 2.0**-20
"""Code lengths are multiples of this, so that their sums are exact in any order."""


def packed(columns: Array) -> Array:
    """Zeros and ones along the last axis as 64-bit words. The last word is filled with zeros."""
    rows = columns.shape[-1]
    octets = np.zeros((*columns.shape[:-1], 8 * -(-rows // 64)), dtype=np.uint8)
    octets[..., : -(-rows // 8)] = np.packbits(columns, axis=-1, bitorder="little")
    return octets.view(np.uint64)


def on_grid(bits: Array) -> Floats:
    """Code lengths rounded to the `RESOLUTION`."""
    return np.asarray(np.round(bits / RESOLUTION) * RESOLUTION)


def adaptive_tables(rows: int, symbols: int = 2) -> tuple[Floats, Floats]:
    """Two tables that give the Krichevsky-Trofimov code length of up to `rows` outcomes.

    After n outcomes, of which c were some symbol, the code gives that symbol the probability
    (c + 1/2) / (n + symbols/2). The product over a whole sequence depends only on its counts, so
    its length in bits is ``per_total[n]`` less the sum of ``per_outcome[c]`` over the symbols.

    References
    ----------
    Krichevsky and Trofimov (1981), The performance of universal encoding, IEEE Transactions on
    Information Theory 27, 199-207.
    """
    size = 1 << rows.bit_length()  # so that nearby sizes share their tables
    return _log_rising_factorials(0.5, size), _log_rising_factorials(symbols / 2, size)


@lru_cache(maxsize=32)
def _log_rising_factorials(start: float, size: int) -> Floats:
    """log2 of start (start + 1) ... (start + n - 1), for each n below `size`."""
    logs = np.array([math.lgamma(start + n) for n in range(size)]) - math.lgamma(start)
    return on_grid(logs / math.log(2))
