"""block-entropy counts an object's own symbols, however many, and never its bit planes."""

import networkx as nx
import numpy as np
import pytest

import aidcore as aid
import literal

ALPHABETS = [2, 9, 10, 12, 256, 257, 70_000]


def cells_of(shape, symbols):
    """Few of the symbols, from all over the alphabet, so that blocks repeat."""
    return np.random.default_rng(symbols).choice([0, 0, 0, 1, symbols // 2, symbols - 1], shape)


@pytest.mark.parametrize("symbols", ALPHABETS)
@pytest.mark.parametrize(("shape", "block"), [((90,), 2), ((90,), 20), ((9, 11), 2), ((9, 11), 5)])
def test_every_way_of_valuing_follows_the_definition(symbols, shape, block):
    kind = aid.String if len(shape) == 1 else aid.Matrix
    obj = kind(cells_of(shape, symbols), alphabet=range(symbols))
    estimator = aid.estimator("block-entropy", block=block, shift=1)

    def plain(each):
        return literal.bdm(each, block, 1, entropy=True)

    window = len(obj) - 2
    windows = [obj.take(range(at, at + window)) for at in range(3)]
    expected = pytest.approx([plain(each) for each in windows])
    assert aid.complexity(obj, estimator) == pytest.approx(plain(obj))
    assert estimator.window_complexities(obj, window, 1) == expected
    assert (
        estimator.batch_complexities(windows[0], np.stack([it.cells() for it in windows]))
        == expected
    )
    deletion = "delete-symbol" if len(shape) == 1 else "delete-row"
    recomputed = aid.spectrum(obj, deletion, literal.recomputing(estimator))
    assert aid.spectrum(obj, deletion, estimator).values == pytest.approx(recomputed.values)


@pytest.mark.parametrize(
    "obj",
    [
        aid.String(np.arange(100_000) % 13 % 12),
        aid.Matrix(cells_of((300, 300), 3)),
        aid.Graph(nx.les_miserables_graph(), weights=5),
        aid.Stack([cells_of(50, 12), np.arange(12)]),
    ],
    ids=repr,
)
def test_blocks_of_one_cell_give_the_entropy(obj):
    assert aid.complexity(obj, "block-entropy:block=1") == pytest.approx(
        aid.complexity(obj, "entropy")
    )


def test_evenly_used_symbols_normalise_to_one():
    found = aid.complexity(np.arange(120) % 12, "block-entropy:block=1", normalized=True)
    assert found == pytest.approx(1)


@pytest.mark.parametrize(("symbols", "block"), [(2, 18), (4, 3), (12, 1), (12, 4), (300, 2)])
def test_equals_pyinform(symbols, block):
    pyinform = pytest.importorskip("pyinform")
    series = np.random.default_rng(0).integers(symbols, size=3000)
    bits = aid.complexity(series, aid.estimator("block-entropy", block=block, shift=1))
    assert bits / (len(series) - block + 1) == pytest.approx(pyinform.block_entropy(series, block))
