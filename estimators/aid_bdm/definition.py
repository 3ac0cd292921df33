"""BDM, its code and block entropy, as they are defined.

The Coding Theorem Method (CTM) gives the complexity of a short string or a small square: it runs
all small Turing machines, and takes -log2 of how often they write it [1]_. That is out of reach for
anything larger. So the Block Decomposition Method cuts an object into such blocks, and charges for
describing each distinct block once and for saying how often it occurs [2]_.

These functions are slow, and no estimator calls them. The tests hold every kernel to their values.

>>> from aid_ctm import published_table
>>> cells = np.array([0, 1, 0, 1, 0, 1, 1, 1])
>>> counts = count_blocks(cells, Partition.of(cells.shape, 2, 2, "recursive"))
>>> counts
Counter({(0, 1): 3, (1, 1): 1})
>>> round(bdm(counts, published_table()), 2)  # CTM(01) + log2(3) + CTM(11)
8.24
>>> round(block_entropy(counts), 2)
3.25

Two things are left to the estimators. An object with more symbols than its CTM table is split into
bit planes, whose values add (`aid_ctm.split_planes`). And the sliding estimators divide by how many
times their windows cover the cells (`Layout.scale`).

References
----------
.. [1] F. Soler-Toscano, H. Zenil, J.-P. Delahaye and N. Gauvrit, "Calculating Kolmogorov complexity
   from the output frequency distributions of small Turing machines", PLoS ONE 9(5), e96223, 2014.
.. [2] H. Zenil, S. Hernández-Orozco, N. A. Kiani, F. Soler-Toscano, A. Rueda-Toicen and J. Tegnér,
   "A decomposition method for global evaluation of Shannon entropy and local estimations of
   algorithmic complexity", Entropy 20(8), 605, 2018.
"""

from collections import Counter
from itertools import product
from math import fsum, log2
from typing import Any

import numpy as np

from aid_bdm.partition import Partition
from aid_bdm.priors import CONCENTRATIONS
from aid_ctm import CtmTable
from aidcore.extend import Array

Block = tuple[Any, ...]
"""The cells of a string, or the rows of a square."""


def count_blocks(cells: Array, partition: Partition) -> Counter[Block]:
    """How often each block occurs. One that passes an edge wraps around."""
    counts: Counter[Block] = Counter()
    for side, starts in partition.lattices:
        for corner in product(*starts):
            block = cells
            for axis, start in enumerate(corner):
                block = block.take(range(start, start + side), axis, mode="wrap")
            rows = block.tolist()
            counts[tuple(rows if block.ndim == 1 else map(tuple, rows))] += 1
    return counts


def bdm(counts: Counter[Block], table: CtmTable) -> float:
    """The sum, over the distinct blocks, of CTM(block) + log2(count)."""
    return fsum(table.ctm(np.array(block)) + log2(count) for block, count in counts.items())


def block_entropy(counts: Counter[Block]) -> float:
    """Shannon's entropy of the blocks, times their number. It ignores what is in each block."""
    return fsum(count * log2(counts.total() / count) for count in counts.values())


def code_length(counts: Counter[Block], priors: CtmTable) -> float:
    """The bits that it takes to send the blocks in turn, learning their frequencies on the way.

    Unlike BDM, this also pays for where the blocks are. `priors` is from `priors.prior_table`. The
    receiver does not know which concentration suits the object, so the code mixes them evenly.
    """
    lengths = np.array([_length_under(each, counts, priors) for each in CONCENTRATIONS])
    return float(lengths.min() - log2(np.mean(2 ** (lengths.min() - lengths))))


def _length_under(concentration: float, counts: Counter[Block], priors: CtmTable) -> float:
    """Each block is expected as if `concentration` blocks had already been drawn from the prior.

    The order in which the blocks are sent does not change the total, so the counts are enough.
    """
    bits, sent_by_side = 0.0, Counter[int]()
    for block, count in counts.items():
        side, prior = len(block), priors.ctm(np.array(block))
        for copies in range(count):
            bits -= log2((concentration * prior + copies) / (concentration + sent_by_side[side]))
            sent_by_side[side] += 1
    return bits
