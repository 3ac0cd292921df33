"""Code lengths that the families share."""

import math
from collections.abc import Collection

from aidcore.extend import integer_bits


def set_bits(numbers: Collection[int]) -> float:
    """The bits that name a set of whole numbers from 1: its size, its largest, and the others."""
    bits = integer_bits(len(numbers) + 1)
    if numbers:
        largest = max(numbers)
        bits += integer_bits(largest) + math.log2(math.comb(largest - 1, len(numbers) - 1))
    return bits


def entropy(share: float) -> float:
    """The bits per cell that it takes to mark this share of the cells."""
    return -sum(each * math.log2(each) for each in (share, 1 - share) if each > 0)
