"""boundary=short against its definition, by every way in which a string is valued."""

import math
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import aidcore as aid
from aid_ctm import table_for


def blocks_of(cells, block, shift):
    if len(cells) <= block:
        return [cells] if cells else []
    stop = len(cells) if (len(cells) - block) % shift else len(cells) - block + 1
    return [cells[start : start + block] for start in range(0, stop, shift)]


def literal(string, block, shift):
    counts = Counter(blocks_of(tuple(string.cells().tolist()), block, shift))
    table = table_for(string)
    return sum(table.ctm(np.array(each)) + math.log2(count) for each, count in counts.items())


@st.composite
def cases(draw):
    symbols, block = draw(st.sampled_from([2, 4])), draw(st.integers(1, 12))
    cells = draw(st.lists(st.integers(0, symbols - 1), min_size=1, max_size=40))
    return aid.String(cells, alphabet=range(symbols)), block, draw(st.integers(1, block))


@given(cases())
def test_equals_the_definition(case):
    string, block, shift = case
    estimator = aid.estimator("bdm", block=block, shift=shift, boundary="short")
    expected = pytest.approx(literal(string, block, shift))
    assert aid.complexity(string, estimator) == expected
    assert estimator.tracker(string).complexity == expected


@pytest.mark.parametrize("name", ["bdm", "block-entropy"])
@given(cases(), st.sampled_from(["flip", "delete-symbol", "insert-symbol"]))
def test_tracking_equals_recomputation(name, case, perturbation):
    string, block, shift = case
    estimator = aid.estimator(name, block=block, shift=shift, boundary="short")
    recomputed = aid.spectrum(string, perturbation, lambda each: estimator.complexity(each))
    tracked = aid.spectrum(string, perturbation, estimator)
    assert tracked.values == pytest.approx(recomputed.values, abs=1e-9)


@given(cases(), st.integers(1, 40), st.integers(1, 5))
def test_moving_windows_equal_the_definition(case, window, step):
    string, block, shift = case
    window = min(window, len(string))
    estimator = aid.estimator("bdm", block=block, shift=shift, boundary="short")
    starts = range(0, len(string) - window + 1, step)
    expected = [literal(string.take(range(at, at + window)), block, shift) for at in starts]
    assert estimator.window_complexities(string, window, step) == pytest.approx(expected)


def test_a_long_string():
    string = aid.String(np.random.default_rng(0).integers(2, size=70_001))
    found = aid.complexity(string, "bdm:block=6,shift=2,boundary=short")
    assert found == pytest.approx(literal(string, 6, 2))


def test_refuses_matrices_and_gaps():
    with pytest.raises(aid.UnsupportedError, match="for strings"):
        aid.complexity(np.eye(5), "bdm:boundary=short")
    with pytest.raises(aid.OptionError, match="skips cells"):
        aid.complexity("0110" * 9, "bdm:shift=13,boundary=short")
