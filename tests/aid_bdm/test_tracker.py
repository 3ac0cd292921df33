"""Every fast path against plain recomputation."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import aidcore as aid
from aidcore.extend import Edits
from aidcore.perturbations import BUILT_IN, base, nodes
from aidcore.testing import strategies
from literal import recomputing

ESTIMATORS = [
    "bdm",
    "bdm-sliding",
    "bdm-sliding:block=3",
    "bdm:boundary=ignore",
    "bdm:boundary=periodic",
    "bdm:block=3",
    "bdm:block=1",
    "bdm:shift=1",
    "bdm:shift=3",
    "bdm:shift=5",
    "bdm:shift=2,boundary=periodic",
    "bdm:shift=3,boundary=recursive",
    "block-entropy",
    "block-entropy:shift=1",
]


def fitting(perturbation):
    by_kind = {
        aid.String: strategies.strings(max_size=28),
        aid.Matrix: strategies.matrices(max_size=10),
        aid.SpaceTime: strategies.spacetimes(max_size=10),
        aid.Stack: strategies.stacks(max_size=6),
        aid.Graph: strategies.graphs(
            max_size=11, directed=True if perturbation.name == "reverse-edge" else None
        ),
    }
    return st.one_of([by_kind[kind] for kind in perturbation.kinds if kind in by_kind])


def assert_same_spectrum(obj, perturbation, estimator):
    fast = aid.spectrum(obj, perturbation, estimator)
    plain = aid.spectrum(obj, perturbation, recomputing(estimator), jobs=1)
    np.testing.assert_allclose(fast.values, plain.values, rtol=0, atol=1e-9)


@pytest.mark.parametrize("perturbation", BUILT_IN, ids=lambda each: each.name)
@given(data=st.data())
def test_spectrum_equals_recomputation(perturbation, data):
    obj = data.draw(fitting(perturbation))
    for estimator in ("bdm-sliding", data.draw(st.sampled_from(ESTIMATORS))):
        assert_same_spectrum(obj, perturbation.name, estimator)


@pytest.mark.parametrize("estimator", ESTIMATORS)
@pytest.mark.parametrize("size", range(6))
def test_tiny_objects(estimator, size):
    cells = np.random.default_rng(size).integers(2, size=(size, size))
    objects = [aid.String(cells.diagonal()), aid.Matrix(cells), aid.Graph(cells, directed=True)]
    for obj in objects:
        for perturbation in BUILT_IN:
            if isinstance(obj, perturbation.kinds):
                assert_same_spectrum(obj, perturbation.name, estimator)


@pytest.mark.parametrize("perturbation", BUILT_IN, ids=lambda each: each.name)
def test_batches_join_up(monkeypatch, perturbation):
    monkeypatch.setattr(base, "BATCH", 7)
    monkeypatch.setattr(nodes, "BATCH", 7)
    cells = np.random.default_rng(0).random((13, 13)) < 0.2
    kind = perturbation.kinds[0]
    assert_same_spectrum(
        kind(cells.ravel() if kind is aid.String else cells), perturbation.name, "bdm"
    )


def written(cells, edits):
    cells = cells.copy()
    grid = np.atleast_2d(cells)
    for row, column, value in zip(edits.rows, edits.columns, edits.values, strict=True):
        grid[row, column] = value
    return cells


@pytest.mark.parametrize("name", ESTIMATORS)
@pytest.mark.parametrize(
    "shape, symbols", [((101,), 2), ((101,), 5), ((18, 23), 2), ((9, 14), 3), ((520, 523), 2)]
)
def test_no_drift_after_many_kept_edits(name, shape, symbols):
    generator = np.random.default_rng(0)
    kind = aid.String if len(shape) == 1 else aid.Matrix
    obj = kind(generator.integers(symbols, size=shape), alphabet=range(symbols))
    edits = Edits(*(generator.integers(top, size=30_000) for top in (1, *shape, symbols)[-3:]))
    estimator = aid.estimator(name)
    tracker = estimator.tracker(obj)
    tracker.apply(edits)
    assert tracker.complexity == estimator.complexity(obj.with_cells(written(obj.cells(), edits)))


@pytest.mark.parametrize("name", ["bdm", "bdm-sliding"])
def test_hashed_tiles_grow(name):
    empty, estimator = aid.Graph.from_edges(3001, [], [], directed=True), aid.estimator(name)
    sources, targets = np.random.default_rng(0).integers(3001, size=(2, 20_000))
    tracker = estimator.tracker(empty)
    tracker.apply(Edits(sources, targets, 1))
    full = aid.Graph.from_edges(3001, sources, targets, directed=True)
    assert tracker.complexity == estimator.complexity(full)


@pytest.mark.parametrize("estimator", ["bdm", "bdm-sliding"])
def test_node_walk_on_a_sparse_graph(estimator):
    graph = aid.Graph(nx.barabasi_albert_graph(1202, 2, seed=0))
    found = aid.spectrum(graph, "delete-node", estimator)
    for node in (0, 1, 3, 600, 1199, 1201):
        rest = graph.take(np.delete(np.arange(1202), node))
        expected = found.baseline - aid.complexity(rest, estimator)
        assert found.values[node] == pytest.approx(expected, abs=1e-9)


@given(st.data(), strategies.objects(max_size=20), st.sampled_from(ESTIMATORS))
def test_watching_equals_probing(data, obj, name):
    tracker = aid.estimator(name).tracker(obj)
    if tracker is None:
        assert 0 in obj.shape
        return
    candidates = data.draw(strategies.edits(obj, max_groups=30))
    watch, every = tracker.watch(candidates), np.arange(len(candidates))
    for _ in range(12):
        np.testing.assert_allclose(watch(every), tracker.probe(candidates), rtol=0, atol=1e-9)
        tracker.apply(data.draw(strategies.edits(obj, max_groups=1)))


@pytest.mark.parametrize("write", [(8, 0, 1), (0, -1, 1), (0, 0, 2), (0, 2**40, 0)])
def test_edits_out_of_bounds_are_refused(write):
    tracker = aid.estimator("bdm").tracker(aid.Matrix(np.eye(8)))
    before = tracker.complexity
    edits = Edits(*zip((0, 1, 1), write, strict=True))
    for method in (tracker.probe, tracker.apply, tracker.watch):
        with pytest.raises(aid.InputError, match="do not fit"):
            method(edits)
    assert tracker.complexity == before
