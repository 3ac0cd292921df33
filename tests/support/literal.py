"""The definitions written out slowly, to check the kernels against."""

import math
from collections import Counter
from functools import cache
from itertools import product

import numpy as np

import aidcore as aid
from aid_bdm.priors import CONCENTRATIONS
from aid_ctm import published_table
from aid_ctm.patterns import blocks_per_index


def planes(obj):
    """The layers that are counted, and the table's alphabet."""
    cells, symbols = obj.cells().astype(int), len(obj.alphabet)
    if symbols <= 2:
        return [cells], 2
    if cells.ndim == 1 and symbols <= 9:
        return [cells], min(size for size in (4, 5, 6, 9) if size >= symbols)
    return [(cells >> bit) & 1 for bit in range(math.ceil(math.log2(symbols)))], 2


def squares(part):
    side = min(part.shape)
    if len(set(part.shape)) == 1:
        yield part
        return
    for top, left in product(*(range(0, length, side) for length in part.shape)):
        yield from squares(part[top : top + side, left : left + side])


def blocks(cells, side, shift, boundary):
    reach = 0 if boundary == "periodic" else side - 1
    starts = [range(0, length - reach, shift) for length in cells.shape]
    for corner in product(*starts):
        spans = [np.arange(at, at + side) % n for at, n in zip(corner, cells.shape, strict=True)]
        yield cells[np.ix_(*spans)]
    if boundary != "recursive":
        return
    ends = [axis[-1] + side if axis else 0 for axis in starts]
    cuts = [
        [slice(at, min(at + side, end)) for at in range(0, end, side)] + [slice(end, None)]
        for end in ends
    ]
    for spans in product(*cuts):
        if any(span.stop is None for span in spans) and cells[spans].size:
            yield from squares(cells[spans])


def counts(cells, side, shift, boundary):
    return Counter((b.shape, tuple(b.flat)) for b in blocks(cells, side, shift, boundary))


def bdm(obj, block=None, shift=None, boundary=None, entropy=False):
    side = block or (12 if len(obj.shape) == 1 else 4)
    boundary = boundary or ("ignore" if shift else "recursive")
    layers, symbols = ([obj.cells()], 2) if entropy else planes(obj)
    table, total = published_table(len(obj.shape), symbols), 0.0
    for layer in layers:
        found = counts(layer, side, shift or side, boundary)
        for (shape, cells), count in found.items():
            if entropy:
                total += count * math.log2(found.total() / count)
            else:
                total += table.ctm(np.reshape(cells, shape)) + math.log2(count)
    return total


def sliding(obj, block=None):
    if 0 in obj.shape:
        return 0.0
    side = min(block or (12 if len(obj.shape) == 1 else 4), *obj.shape)
    wraps = isinstance(obj, aid.Graph)
    windows = math.prod(length if wraps else length - side + 1 for length in obj.shape)
    scale = math.prod(obj.shape) / (windows * side ** len(obj.shape))
    return scale * bdm(obj, side, 1, "periodic" if wraps else "ignore")


def recomputing(estimator):
    """The same estimator without its tracker."""
    inner = aid.estimator(estimator) if isinstance(estimator, str) else estimator
    return lambda obj: inner.complexity(obj)


def reference_graph(name):
    import networkx as nx

    generator, _, argument = name.removesuffix(")").partition("(")
    return getattr(nx, generator)(*([int(argument)] if argument else []))


def code(obj, block=None, prior="ctm", slide=False):
    """Send the blocks one by one under each concentration, and mix the probabilities."""
    if 0 in obj.shape:
        return 0.0
    side = block or (12 if len(obj.shape) == 1 else 4)
    cut = (side, side, "recursive")
    if slide:
        cut = (min(side, *obj.shape), 1, "periodic" if isinstance(obj, aid.Graph) else "ignore")
    layers, symbols = planes(obj)
    total = 0.0
    for layer in layers:
        lengths, seen, sent = np.zeros(len(CONCENTRATIONS)), Counter(), Counter()
        for block in blocks(layer, *cut):
            key, alpha = (block.shape, tuple(block.flat)), np.array(CONCENTRATIONS)
            expected = probability(block, symbols) if prior == "ctm" else symbols**-block.size
            lengths -= np.log2((seen[key] + alpha * expected) / (sent[block.shape] + alpha))
            seen[key] += 1
            sent[block.shape] += 1
        total += math.log2(len(lengths)) - np.logaddexp2.reduce(-lengths)
    return total * layer.size / (sent.total() * cut[0] ** layer.ndim) if slide else total


def probability(block, symbols):
    ctm = published_table(block.ndim, symbols).ctm(block)
    return 2**-ctm / total_weight(block.ndim, symbols, len(block))


@cache
def total_weight(dimensions, symbols, side):
    costs = published_table(dimensions, symbols).costs(side)
    return math.fsum(blocks_per_index(symbols, side**dimensions) * 2**-costs)
