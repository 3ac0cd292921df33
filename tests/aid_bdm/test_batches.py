"""Small objects, batches, windows and stacks, against the counters and the literal definitions."""

import copy
import math
import pickle
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import aidcore as aid
import literal
from aid_bdm.counting import batches
from aid_ctm import published_table
from aidcore.extend import Edits
from aidcore.testing import strategies

SYMBOLS = (2, 3, 5, 12)
SEEDS = st.integers(0, 2**32)


@st.composite
def estimators(draw):
    name = draw(
        st.sampled_from(["bdm", "block-entropy", "bdm-sliding", "bdm-code", "bdm-code-sliding"])
    )
    options = {"block": draw(st.sampled_from([None, None, 1, 2, 3]))}
    if name in ("bdm", "block-entropy"):
        options["boundary"] = draw(st.sampled_from(["recursive", "ignore", "periodic"]))
        longest = options["block"] or 4 if options["boundary"] == "recursive" else 6
        options["shift"] = draw(st.none() | st.integers(1, longest))
    return aid.estimator(name, **options)


def shapes(longest_string, longest_side):
    side = st.integers(1, longest_side)
    return st.tuples(st.integers(1, longest_string)) | st.tuples(side, side)


def random_cells(seed, shape, symbols):
    """Mostly zeros in some draws, so that blocks repeat."""
    generator = np.random.default_rng(seed)
    is_set = generator.random(shape) < generator.choice([0.05, 0.3, 1])
    return generator.integers(symbols, size=shape) * is_set


def wrapped(cells, symbols):
    return (aid.String if cells.ndim == 1 else aid.Matrix)(cells, alphabet=range(symbols))


def counted(estimator, obj):
    """The value by the counters for large objects, which share no counting with a batch."""
    return estimator.tracker(obj).complexity


def assert_close(found, expected):
    np.testing.assert_allclose(found, expected, rtol=0, atol=1e-9)


@pytest.mark.parametrize("count", [1, 70])
@given(estimators(), shapes(60, 11), st.sampled_from(SYMBOLS), SEEDS)
def test_a_batch_equals_its_objects(count, estimator, shape, symbols, seed):
    cells = random_cells(seed, (count, *shape), symbols).astype(np.uint8)
    like = wrapped(cells[0], symbols)
    found = estimator.batch_complexities(like, cells)
    assert found.tolist() == [estimator.complexity(like.with_cells(each)) for each in cells]
    assert_close(found[-3:], [counted(estimator, like.with_cells(each)) for each in cells[-3:]])


@pytest.mark.parametrize(
    "lengths", [shapes(130, 1).filter(lambda it: len(it) == 1), shapes(30, 22)]
)
@given(estimator=estimators(), symbols=st.sampled_from(SYMBOLS), seed=SEEDS, data=st.data())
def test_a_profile_equals_its_windows(lengths, estimator, symbols, seed, data):
    shape = data.draw(lengths)
    extra, step = data.draw(st.integers(0, 40)), data.draw(st.sampled_from([1, 1, 2, 3, 8, 50]))
    whole = wrapped(random_cells(seed, (shape[0] + extra, *shape[1:]), symbols), symbols)
    windows = [whole.take(range(at, at + shape[0])) for at in range(0, extra + 1, step)]
    found = estimator.window_complexities(whole, shape[0], step)
    assert found.tolist() == [estimator.complexity(each) for each in windows]
    assert_close(found[-1], counted(estimator, windows[-1]))


@pytest.mark.parametrize("name", ["bdm", "bdm-sliding", "bdm-code", "block-entropy:shift=5"])
def test_a_long_walk_does_not_drift(name):
    bases = aid.String(np.random.default_rng(0).choice(4, 30_000, p=[0.85, 0.05, 0.05, 0.05]))
    last = aid.profile(bases, 300, estimator=name).values[-1]
    assert last == aid.complexity(bases.take(range(-300, 0)), name)


@pytest.mark.parametrize("name", ["bdm", "bdm-code-sliding", "block-entropy:block=20,shift=1"])
@pytest.mark.parametrize("step", [1, 5, 400])
def test_a_profile_in_many_tasks_equals_its_windows(monkeypatch, name, step):
    monkeypatch.setattr(batches, "BLOCKS_PER_TASK", 1)
    whole = wrapped(random_cells(1, (1500,), 2), 2)
    found = aid.estimator(name).window_complexities(whole, 600, step)
    windows = np.lib.stride_tricks.sliding_window_view(whole.cells(), 600)[::step]
    assert found.tolist() == aid.complexities(windows, name, alphabet=range(2)).tolist()


def test_long_windows_are_updated_only_where_few_of_their_blocks_change():
    estimator, whole = aid.estimator("bdm-code-sliding"), wrapped(random_cells(0, (130_000,), 2), 2)
    assert estimator.window_complexities(whole, 100_000, 10_000) is None
    found = estimator.window_complexities(whole, 100_000, 100)
    assert found[-1] == estimator.complexity(whole.take(range(30_000, 130_000)))


def pooled_counts(stack, side, shift, boundary):
    layers = zip(*(literal.planes(member)[0] for member in stack.members), strict=True)
    return [
        sum(
            (literal.counts(cells, side, shift, boundary) for cells in layer if cells.size),
            Counter(),
        )
        for layer in layers
    ]


@given(
    strategies.stacks(symbols=SYMBOLS),
    st.integers(2, 4),
    st.integers(1, 2),
    st.sampled_from(["recursive", "ignore", "periodic"]),
)
def test_a_stack_pools_its_members_counts(stack, side, shift, boundary):
    table = published_table(stack.dimensions, literal.planes(stack.members[0])[1])
    bdm = 0
    for found in pooled_counts(stack, side, shift, boundary):
        for (shape, cells), count in found.items():
            bdm += table.ctm(np.reshape(cells, shape)) + math.log2(count)
    members = [member.cells() for member in stack.members if member.cells().size]
    found = sum((literal.counts(cells, side, shift, boundary) for cells in members), Counter())
    entropy = sum(count * math.log2(found.total() / count) for count in found.values())
    options = {"block": side, "shift": shift, "boundary": boundary}
    assert_close(aid.complexity(stack, aid.estimator("bdm", **options)), bdm)
    assert_close(aid.complexity(stack, aid.estimator("block-entropy", **options)), entropy)


@given(estimators(), shapes(40, 9), st.sampled_from(SYMBOLS), SEEDS)
def test_a_stack_of_one_is_its_member(estimator, shape, symbols, seed):
    obj = wrapped(random_cells(seed, shape, symbols), symbols)
    other = wrapped(random_cells(seed + 1, shape, symbols), symbols)
    stack = aid.Stack([obj])
    assert_close(estimator.complexity(stack), counted(estimator, obj))
    assert_close(estimator.bounds(stack), estimator.bounds(obj))
    if estimator.name in ("bdm", "bdm-sliding"):
        found = estimator.conditional(stack, aid.Stack([other]))
        assert_close(found, estimator.conditional(obj, other))


def test_the_code_of_a_stack_sends_one_members_tiles_after_the_others():
    cells = random_cells(2, (3, 8, 12), 2)
    expected = literal.code(aid.Matrix(np.vstack(cells)))
    assert_close(aid.complexity(aid.Stack(cells), "bdm-code"), expected)


def test_a_sliding_window_shrinks_to_each_member():
    stack = aid.Stack(["0" * 13, "01"])
    pooled = aid.complexity("0" * 12) + 1 + aid.complexity("01")
    assert_close(aid.complexity(stack, "bdm-sliding"), pooled * 15 / (2 * 12 + 2))


@pytest.mark.parametrize("shapes", [[(9, 13), (16, 8), (4, 4)], [(50,), (24,), (12,)]])
def test_a_stack_equals_pybdm(shapes):
    pybdm = pytest.importorskip("pybdm")
    members = [random_cells(seed, shape, 2) for seed, shape in enumerate(2 * shapes)]
    peer = pybdm.BDM(len(shapes[0]))
    expected = peer.compute_bdm(*map(peer.decompose_and_count, members))
    assert_close(aid.complexity(aid.Stack(members), "bdm:boundary=ignore"), expected)


@given(estimators(), strategies.stacks(max_size=6, symbols=SYMBOLS), st.data())
def test_a_stacks_tracker_equals_recomputation(estimator, stack, data):
    tracker = estimator.tracker(stack)
    if tracker is None:
        return
    for keep in (False, True, False):
        edits, expected, cells = data.draw(strategies.edits(stack)), [], stack.cells()
        for group in range(len(edits)):
            cells = (cells if keep else stack.cells()).copy()
            for at in range(edits.offsets[group], edits.offsets[group + 1]):
                cells[edits.columns[at]] = edits.values[at]
            expected.append(estimator.complexity(stack.with_cells(cells)))
        assert_close(tracker.apply(edits) if keep else tracker.probe(edits), expected)
        stack = stack.with_cells(cells) if keep else stack


def test_the_kernels_refuse_what_lies_outside():
    estimator, like = aid.estimator("bdm"), aid.String("abc")
    with pytest.raises(ValueError, match="outside the alphabet"):
        estimator.batch_complexities(like, np.full((2, 3), 9, np.uint8))
    with pytest.raises(aid.InputError, match="do not fit"):
        estimator.tracker(aid.Stack(["01", "10"])).probe(Edits(0, 4, 1))


def test_an_estimator_that_was_used_can_be_copied_and_changed():
    estimator, text = aid.estimator("bdm"), aid.String("0110" * 6)
    before = estimator.complexity(text)
    clones = [pickle.loads(pickle.dumps(estimator)), copy.copy(estimator)]
    estimator.block = 4
    assert estimator.complexity(text) == aid.complexity(text, "bdm:block=4") != before
    assert [clone.complexity(text) for clone in clones] == [before, before]
