"""Whole-object values against the reference, the literal definitions and pybdm."""

import gc
import warnings

import numpy as np
import pybdm
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import aidcore as aid
import literal
from aidcore.testing import strategies

BLOCKS = st.sampled_from([None, 1, 2, 3, 4])
BOUNDARIES = st.sampled_from([None, "recursive", "ignore", "periodic"])


@pytest.mark.parametrize("estimator", ["bdm", "bdm-sliding"])
def test_reference_values(reference, estimator):
    cases = list(reference["strings"].items())
    cases += [(literal.reference_graph(name), it) for name, it in reference["graphs"].items()]
    for x, by_estimator in cases:
        expected = by_estimator[estimator]
        assert aid.complexity(x, estimator) == pytest.approx(expected["complexity"], abs=1e-6)
        for name in {"delete-symbol", "delete-node", "delete-edge"} & expected.keys():
            values = aid.spectrum(x, name, estimator).values
            np.testing.assert_allclose(values, expected[name], rtol=0, atol=1e-6)


@settings(max_examples=300)
@given(strategies.objects(max_size=21), BLOCKS, BLOCKS, BOUNDARIES, st.booleans())
def test_tiles_follow_the_definition(obj, block, shift, boundary, entropy):
    shift = shift and min(shift, block or 4)
    options = {"block": block, "shift": shift, "boundary": boundary}
    estimator = aid.estimator("block-entropy" if entropy else "bdm", **options)
    expected = literal.bdm(obj, **options, entropy=entropy)
    assert aid.complexity(obj, estimator) == pytest.approx(expected, abs=1e-9)


@settings(max_examples=100)
@given(strategies.objects(max_size=21), BLOCKS)
def test_sliding_follows_the_definition(obj, block):
    estimator = aid.estimator("bdm-sliding", block=block)
    assert aid.complexity(obj, estimator) == pytest.approx(literal.sliding(obj, block), abs=1e-9)


@pytest.mark.parametrize(
    "estimator", ["bdm", "bdm:boundary=periodic", "bdm:shift=3", "bdm:block=3", "block-entropy"]
)
def test_hashed_graph_equals_its_dense_matrix(estimator):
    ends = np.random.default_rng(0).integers(1501, size=(2, 900))
    graph = aid.Graph.from_edges(1501, *ends, directed=True)
    assert aid.complexity(graph, estimator) == aid.complexity(graph.to_numpy(), estimator)


PARTITIONS = [
    ({}, {"partition": pybdm.PartitionRecursive, "min_length": 1}),
    ({"boundary": "ignore"}, {}),
    ({"shift": 1}, {"partition": pybdm.PartitionCorrelated, "shift": 1}),
    ({"shift": 3}, {"partition": pybdm.PartitionCorrelated, "shift": 3}),
    ({"shift": 5}, {"partition": pybdm.PartitionCorrelated, "shift": 5}),
]


@pytest.fixture
def without_collecting():
    """pybdm loads a table as millions of objects, which the collector would scan over and over."""
    gc.disable()
    yield
    pybdm.utils.get_ctm_dataset.cache_clear()
    gc.enable()


@pytest.mark.usefixtures("without_collecting")
@pytest.mark.parametrize("dimensions, symbols", [(2, 2), (1, 2), (1, 4), (1, 5), (1, 6), (1, 9)])
def test_agrees_with_pybdm(dimensions, symbols):
    generator = np.random.default_rng(symbols)
    for ours, theirs in PARTITIONS:
        peer = pybdm.BDM(
            dimensions, symbols, warn_if_missing_ctm=False, raise_if_zero=False, **theirs
        )
        for _ in range(25):
            shape = generator.integers(1, 200 if dimensions == 1 else 30, size=dimensions)
            weights = generator.dirichlet(np.ones(symbols))
            cells = generator.choice(symbols, size=shape, p=weights)
            obj = (aid.String if dimensions == 1 else aid.Matrix)(cells, alphabet=range(symbols))
            bits = aid.complexity(obj, aid.estimator("bdm", **ours))
            assert bits == pytest.approx(peer.bdm(cells), abs=1e-8)
            if blocks := len(list(peer.decompose(cells))):
                entropy = aid.complexity(obj, aid.estimator("block-entropy", **ours))
                assert entropy / blocks == pytest.approx(peer.ent(cells), abs=1e-9)


@pytest.mark.parametrize(
    "shape, symbols, block, boundary",
    [
        ((30, 21), 2, 4, "ignore"),
        ((40, 40), 2, 2, "ignore"),
        ((500,), 2, 12, "ignore"),
        ((500,), 2, 5, "ignore"),
        ((125,), 2, 12, "recursive"),
        ((300,), 4, 12, "ignore"),
        ((3000,), 4, 4, "ignore"),
    ],
)
def test_normalized_equals_nbdm(shape, symbols, block, boundary):
    cells = np.random.default_rng(1).integers(symbols, size=shape)
    cells[: len(cells) // 3] = 0
    partition = pybdm.PartitionIgnore if boundary == "ignore" else pybdm.PartitionRecursive
    with warnings.catch_warnings(action="ignore"):
        expected = pybdm.BDM(len(shape), symbols, (block,) * len(shape), partition).nbdm(cells)
    estimator = aid.estimator("bdm", block=block, boundary=boundary)
    assert aid.complexity(cells, estimator, normalized=True) == pytest.approx(expected, abs=1e-9)


def test_conditional_counts_new_blocks_and_changed_counts():
    a, b, c = "0" * 12, "01" * 6, "011010001110"
    expected = aid.complexity(c) + np.log2(3)
    assert aid.complexity(a + a + b * 3 + c, given=a + b + a) == pytest.approx(expected)


@given(strategies.objects(), st.sampled_from(["bdm", "bdm-sliding"]))
def test_nothing_is_left_given_the_object_itself(obj, estimator):
    assert aid.complexity(obj, estimator, given=obj) == 0


@pytest.mark.parametrize(
    "options, message",
    [
        ({"block": 0}, "at least 1"),
        ({"block": 2.5}, "whole number"),
        ({"block": 5}, "at most 4"),
        ({"shift": -1}, "at least 1"),
        ({"shift": 6, "boundary": "recursive"}, "skips cells"),
        ({"boundary": "wrap"}, "periodic"),
        ({"blok": 3}, "Did you mean 'block'"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(aid.AidError, match=message):
        aid.complexity(np.eye(8), aid.estimator("bdm", **options))
