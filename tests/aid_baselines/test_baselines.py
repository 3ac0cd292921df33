import bz2
import lzma
import math
import zlib

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from scipy.stats import entropy

import aidcore as aid
from aid_baselines import compression, lempel_ziv
from aidcore.testing import strategies


def phrases(text):
    count, start = 0, 0
    for end in range(1, len(text) + 1):
        if text[start:end] not in text[: end - 1] or end == len(text):
            count, start = count + 1, end
    return count


@settings(max_examples=300)
@given(strategies.strings(max_size=300, symbols=[2, 3, 8, 9, 200]))
def test_lz76_follows_the_definition(string):
    expected = phrases(string.cells().tobytes()) * math.log2(max(len(string), 2))
    assert aid.complexity(string, "lz76") == pytest.approx(expected)


@pytest.mark.parametrize("symbols", [2, 3, 200])
@pytest.mark.parametrize("length", [1, 2, 62, 63, 64, 126, 127, 1000])
def test_both_kernels_of_lz76_follow_the_definition(monkeypatch, symbols, length):
    generator = np.random.default_rng(length)
    rare = generator.random((12, length)) < np.linspace(0, 1, 12)[:, None] ** 3
    texts = (generator.integers(symbols, size=(12, length)) * rare).astype(np.uint8)
    expected = [phrases(text.tobytes()) * math.log2(max(length, 2)) for text in texts]
    assert aid.complexities(texts, "lz76").tolist() == expected
    monkeypatch.setattr(lempel_ziv, "SHORT", 0)
    assert aid.complexities(texts, "lz76").tolist() == expected


def test_lz76_counts_the_phrases_of_antropy():
    antropy = pytest.importorskip("antropy")
    generator = np.random.default_rng(0)
    for length in (*range(2, 70), 1000):
        for symbols in (1, 2, 5, 300):
            text = generator.integers(symbols, size=length).repeat(length % 3 + 1)[:length]
            found = aid.complexity(text, "lz76") / math.log2(length)
            assert found == pytest.approx(antropy.lziv_complexity(text))


@pytest.mark.parametrize("symbols", [2, 6, 24, 720, 70_000])
@pytest.mark.parametrize("shape", [(1,), (300,), (7, 9)])
def test_a_batch_of_entropy_equals_its_objects(symbols, shape):
    cells = np.random.default_rng(0).integers(symbols, size=(9, *shape))
    expected = [each.size * entropy(np.bincount(each.ravel()), base=2) for each in cells]
    assert aid.complexities(cells, "entropy", alphabet=range(symbols)) == pytest.approx(expected)


def test_compressing_in_pieces_changes_no_length(monkeypatch):
    monkeypatch.setattr(compression, "PIECE", 1000)
    cells = np.random.default_rng(0).integers(5, size=20_000, dtype=np.uint8).repeat(4)
    data, filters = cells.tobytes(), [{"id": lzma.FILTER_LZMA2, "preset": 9, "dict_size": 80_000}]
    assert aid.complexity(cells, "zlib") == 8 * len(zlib.compress(data, 9, wbits=-15))
    assert aid.complexity(cells, "bz2") == 8 * (len(bz2.compress(data)) - 14)
    assert aid.complexity(cells, "lzma") == 8 * len(
        lzma.compress(data, lzma.FORMAT_RAW, filters=filters)
    )


def test_lz76_of_a_known_parse():
    assert aid.complexity("0001101001000101", "lz76") == 6 * 4  # 0 001 10 100 1000 101


@given(strategies.objects().filter(lambda obj: 0 not in obj.shape))
def test_entropy(obj):
    cells = obj.cells().ravel()
    expected = len(cells) * entropy(np.bincount(cells), base=2)
    assert aid.complexity(obj, "entropy") == pytest.approx(expected)


def test_degree_entropy():
    assert aid.complexity(nx.cycle_graph(9), "degree-entropy") == 0
    assert aid.complexity(nx.to_numpy_array(nx.path_graph(4)), "degree-entropy") == 4


@pytest.mark.parametrize("name", ["zstd", "zlib", "bz2", "lzma", "lz76"])
def test_noise_costs_about_a_bit_per_cell(name):
    noise = np.random.default_rng(0).integers(2, size=200_000)
    assert 0.99 < aid.complexity(noise, name) / len(noise) < 1.06
    assert aid.complexity(0 * noise, name) < 1000
    assert aid.complexity("", name) == 0


@pytest.mark.parametrize("name", ["zstd", "zlib", "lzma"])
def test_the_container_is_left_out(name):
    assert aid.complexity("01101001", name) <= 40


@pytest.mark.parametrize("name", ["zlib:level=10", "zstd:level=0", "lzma:packed=3"])
def test_bad_options(name):
    with pytest.raises(aid.OptionError):
        aid.estimator(name)
