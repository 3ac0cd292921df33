"""The kernels for large objects, against counters and recomputation."""

import os
import signal
import subprocess
import sys
import time
import tracemalloc
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import aidcore as aid
import literal
from aid_bdm import base
from aid_bdm.counting import _sorted, whole
from aid_bdm.scoring import _score
from aid_bdm.updating import closed_forms
from aidcore.extend import as_perturbation

SLIDING = ["bdm-sliding", "bdm-code-sliding"]
ESTIMATORS = [
    *SLIDING,
    "bdm",
    "bdm-code",
    "bdm-code:prior=flat",
    "bdm:block=3",
    "bdm:boundary=ignore",
    "bdm:boundary=periodic",
    "bdm:shift=3,boundary=recursive",
    "bdm:block=2,shift=5",
    "block-entropy",
]


def cells_of(shape, symbols=2, density=1.0, seed=0):
    generator = np.random.default_rng(seed)
    return generator.integers(symbols, size=shape) * (generator.random(shape) < density)


def sparse_graph(nodes, edges, directed=False, seed=0):
    ends = np.random.default_rng(seed).integers(nodes, size=(2, edges))
    return aid.Graph.from_edges(nodes, *ends, directed=directed)


def as_small(obj, name):
    """The value by the kernel for small objects, which finds and counts blocks in its own way."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(base, "FEW_BLOCKS_ALONE", 2**30)
        patch.setattr(base, "FEW_CELLS", 2**30)
        return aid.estimator(name).complexity(obj)


def as_large(obj, name):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(base, "FEW_CELLS", 0)
        return aid.estimator(name).complexity(obj)


def assert_closed_form_is_tracked(obj, perturbation, name):
    estimator, perturbation = aid.estimator(name), as_perturbation(perturbation)
    plan = perturbation.plan(obj)
    tracker = estimator.tracker(plan.start)
    tracked = [(tracker.apply if plan.walk else tracker.probe)(each) for each in plan.batches]
    found = estimator.closed_form(obj, perturbation)
    assert found is not None
    np.testing.assert_allclose(found, np.concatenate(tracked), rtol=1e-14, atol=1e-10)


@given(
    st.sampled_from([(1, 2), (1, 3), (1, 5), (1, 9), (1, 20), (2, 2), (2, 3)]),
    st.integers(1, 70),
    st.integers(1, 600),
    st.sampled_from([0.02, 0.3, 1.0]),
    st.sampled_from(ESTIMATORS),
)
def test_kernels_for_large_and_small_objects_agree(kind, height, width, density, name):
    dimensions, symbols = kind
    cells = cells_of((height, width), symbols, density)
    obj = aid.Matrix(cells) if dimensions == 2 else aid.String(cells.ravel()[:5000])
    assert as_large(obj, name) == as_small(obj, name)


@given(st.integers(8, 200), st.integers(0, 300), st.booleans(), st.sampled_from(ESTIMATORS))
def test_sparse_kernels_for_large_and_small_objects_agree(nodes, edges, directed, name):
    graph = sparse_graph(nodes, edges, directed)
    assert as_large(graph, name) == as_small(graph, name)


@pytest.mark.parametrize("density", [0.05, 1.0])
def test_the_code_of_many_blocks_equals_its_definition(density):
    obj = aid.Matrix(cells_of((70, 70), density=density))
    expected = literal.code(obj, slide=True)
    assert as_large(obj, "bdm-code-sliding") == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("dtype", ["?", "u1", "i1", "i2", "u4", "i8", ">i4"])
@pytest.mark.parametrize("shape", [(70_001,), (259, 518)])
def test_arrays_are_read_where_they_lie(dtype, shape):
    cells = cells_of(shape).astype(dtype)
    for view in (cells, cells[::-1], cells[..., 1:], cells.T):
        obj = aid.Matrix(view) if view.ndim == 2 else aid.String(view)
        for name in ("bdm", "bdm-code-sliding", "bdm:boundary=periodic"):
            assert aid.complexity(view, name) == aid.complexity(obj, name)


@pytest.mark.parametrize("dtype", [bool, np.int64])
def test_an_array_is_not_copied(dtype):
    cells = cells_of((2048, 2048)).astype(dtype)
    aid.complexity(cells)
    tracemalloc.start()
    aid.complexity(cells, jobs=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < cells.size / 4


@pytest.mark.parametrize("name", ["bdm", "bdm-sliding", "bdm:boundary=ignore", "bdm:shift=13"])
@pytest.mark.parametrize("value", [2, -1, 256, 2**32, -(2**63)])
def test_one_other_value_anywhere_is_noticed(name, value):
    for shape in [(70_001,), (259, 262)]:
        for place in (0, 12, 261, 4 * 262, 33_333, -2, -1):
            cells = cells_of(shape)
            cells.flat[place] = value
            assert aid.estimator(name).array_complexity(cells) is None


@pytest.mark.parametrize("name", ["bdm:boundary=short", "bdm:boundary=short,shift=5"])
def test_blocks_cut_short_are_counted_in_a_large_array(name):
    cells = cells_of(70_003)
    assert aid.estimator(name).array_complexity(cells) == as_small(aid.String(cells), name)
    cells[-1] = 2
    assert aid.estimator(name).array_complexity(cells) is None


def test_an_array_of_other_symbols_gets_its_own_alphabet():
    for cells in (cells_of(70_000, 4), 2 * cells_of(70_000) - 1):
        assert aid.complexity(cells) == aid.complexity(aid.String(cells))


@given(
    st.integers(4, 14),
    st.integers(4, 140),
    st.sampled_from([0.0, 0.1, 1.0]),
    st.sampled_from([*SLIDING, "bdm", "bdm-code"]),
)
def test_flips_equal_the_tracker(height, width, density, name):
    obj = aid.Matrix(cells_of((height, width), density=density))
    assert_closed_form_is_tracked(obj, "flip", name)


@given(
    st.integers(13, 400),
    st.sampled_from([2, 3, 4, 6, 9]),
    st.sampled_from([0.0, 0.1, 1.0]),
    st.sampled_from(["delete-symbol", "insert-symbol", "flip"]),
    st.sampled_from([*SLIDING, "bdm-sliding:block=1", "bdm-code-sliding:block=5", "bdm:shift=1"]),
)
def test_splices_equal_the_tracker(length, symbols, density, perturbation, name):
    obj = aid.String(cells_of(length, symbols, density), alphabet=range(symbols))
    assert_closed_form_is_tracked(obj, perturbation, name)


@given(st.integers(8, 150), st.integers(0, 900), st.booleans(), st.sampled_from(SLIDING))
def test_node_deletions_equal_the_tracker(nodes, edges, directed, name):
    assert_closed_form_is_tracked(sparse_graph(nodes, edges, directed), "delete-node", name)


@pytest.mark.parametrize("name", SLIDING)
def test_deletions_add_up_the_bit_planes(name):
    assert_closed_form_is_tracked(aid.String(cells_of(300, 20)), "delete-symbol", name)
    weighted = aid.Graph(nx.les_miserables_graph(), weights=5)
    assert_closed_form_is_tracked(weighted, "delete-node", name)


def test_a_perturbation_that_borrows_a_name_is_not_taken_for_the_built_in_one():
    class Nothing(type(as_perturbation("flip"))):
        def apply(self, obj, chosen):
            return obj

        def plan(self, obj):
            return None

    assert not aid.spectrum(cells_of((6, 6)), Nothing()).values.any()


@pytest.mark.parametrize("name", SLIDING)
@pytest.mark.parametrize("perturbation", ["delete-edge", "add-edge"])
def test_probes_that_are_alike_share_only_what_is_equal(name, perturbation):
    graph = sparse_graph(40, 45)
    slow = aid.spectrum(graph, perturbation, literal.recomputing(name))
    assert aid.spectrum(graph, perturbation, name).values == pytest.approx(slow.values, abs=1e-9)


@pytest.mark.parametrize("name", [*SLIDING, "block-entropy:shift=1,boundary=periodic"])
def test_the_largest_graph_does_not_overflow(name):
    """Squaring the size of an all but empty graph adds the same bits each time."""
    graphs = [aid.Graph.from_edges(size, [5], [90]) for size in (2**21, 2**26, 2**31 - 1)]
    small, middle, large = (aid.complexity(graph, name) for graph in graphs)
    assert large - middle == pytest.approx(middle - small, abs=1e-5)
    tracker = aid.estimator(name).tracker(aid.Graph.from_edges(2**31 - 1, [], []))
    assert tracker.apply(aid.extend.Edits([5, 90], [90, 5], 1, [0, 2]))[0] == large


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="it needs a timer of CPU time")
@pytest.mark.parametrize(
    "work",
    [
        lambda name: aid.complexity(cells_of((900, 900)), name, jobs=1),
        lambda name: aid.spectrum(cells_of(200_000), estimator=name, jobs=1),
        lambda name: aid.profile(cells_of((3000, 200)), 110, name, jobs=1),
    ],
)
def test_ctrl_c_stops_a_count_of_large_blocks(work):
    previous = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    start = time.process_time()
    try:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0.3)
        with pytest.raises(KeyboardInterrupt):
            work("block-entropy:block=100,shift=1")
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)
    assert time.process_time() - start < 2


def results(jobs):
    """A sample of everything that has vector code or threads, bit for bit."""
    matrix, dna = cells_of((203, 333)), aid.String(cells_of(9000, 4))
    large = [matrix, matrix.astype(bool).ravel(), dna, aid.String(cells_of(9000, 5))]
    large += [cells_of((300, 600), density=0.2).astype(np.int16), sparse_graph(900, 3000, True)]
    found = []
    for name in ("bdm", "bdm-code", *SLIDING):
        found += [aid.complexity(each, name, jobs=jobs).hex() for each in large]
        for each in (matrix[:40], dna, large[-1]):
            found.append(aid.spectrum(each, estimator=name, jobs=jobs).values.tobytes().hex())
    return found


def test_any_number_of_threads_gives_the_same_bits(monkeypatch):
    expected = results(jobs=1)
    monkeypatch.setattr(whole, "BLOCKS_PER_THREAD", 50)
    monkeypatch.setattr(whole, "KEYS_PER_THREAD", 50)
    monkeypatch.setattr(whole, "MOST_BLOCKS_PER_PART", 30_000)
    monkeypatch.setattr(closed_forms, "BLOCKS_PER_PART", 9999)
    assert results(jobs=2) == expected
    assert results(jobs=7) == expected


def test_the_first_count_of_dna_may_be_shared_among_threads():
    """Each thread may then make the tables that are kept for later counts."""
    bases = aid.String(cells_of(300_000, 4))
    expected = aid.complexity(bases, "bdm-sliding", jobs=1)
    for _ in range(3):
        _sorted.tabulate_half_ranks.cache_clear()
        assert aid.complexity(bases, "bdm-sliding", jobs=4) == expected


@pytest.mark.skipif(not _score.USES_AVX2, reason="only the portable code runs here")
def test_vector_code_gives_the_bits_of_the_portable_code():
    script = (
        "import test_kernels as tests; assert not tests._score.USES_AVX2; print(*tests.results(1))"
    )
    folders = [str(Path(__file__).parent), str(Path(literal.__file__).parent), *sys.path]
    environment = {**os.environ, "AIDCORE_PORTABLE": "1", "PYTHONPATH": os.pathsep.join(folders)}
    output = subprocess.check_output([sys.executable, "-c", script], env=environment, text=True)
    assert output.split() == results(jobs=1)
