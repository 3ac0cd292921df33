import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import aidcore as aid
import systems

SHOWN, LENGTH = 1024, 1400
PLACES = np.arange(LENGTH)
SEEDS = st.integers(0, 2**32)


def assert_continues(whole, shown=SHOWN):
    found = aid.explain(whole[:shown])
    assert (found.mechanism, found.confident, found.exceptions) == ("recurrence", True, [])
    assert found.predict(len(whole) - shown).tolist() == whole[shown:].tolist()
    return found


@pytest.mark.parametrize(
    "whole, text",
    [
        (np.bitwise_count(PLACES) % 2, "x[n] = x[n // 2] ^ (n % 2)"),
        (np.bitwise_count(PLACES & PLACES >> 1) % 2, "x[n] = T[n % 4, x[n // 2]]"),
        (systems.substitution([[0, 1, 2], [2, 0, 0], [1, 1, 0]], LENGTH), "1 -> 200, 2 -> 110"),
        (systems.counter(8, LENGTH), "0, 1, 2, ... in 8 digits of base 2, highest digit first"),
        (systems.counter(3, LENGTH, 7, 3, 10, True), "7, 10, 13, ... in 3 digits of base 10"),
        (np.resize(np.array(list("GATTACA")), LENGTH), "x[n] = T[n % 7], with T = GATTACA"),
        (np.zeros(LENGTH, int), "x[n] = 0"),
    ],
    ids=["Thue-Morse", "Rudin-Shapiro", "ternary", "binary", "decimal", "period", "constant"],
)
def test_known_sequences(whole, text):
    assert text in str(assert_continues(whole))


@given(st.integers(2, 4), st.integers(2, 8), SEEDS)
def test_substitutions(symbols, width, seed):
    images = np.random.default_rng(seed).integers(symbols, size=(symbols, width))
    images[0, :2] = 0, 1
    assert_continues(systems.substitution(images.tolist(), LENGTH))


@given(st.integers(2, 64), st.sampled_from([2, 2, 3, 4, 6]), st.floats(0, 1), SEEDS)
def test_linear_recurrences(order, modulus, density, seed):
    rng = np.random.default_rng(seed)
    factors = {lag: rng.integers(modulus) for lag in range(1, order) if rng.random() < density}
    whole = systems.linear_recurrence(factors | {order: 1}, LENGTH, rng, modulus, seed % modulus)
    assert_continues(whole)


@given(st.integers(3, 24), st.booleans(), st.sampled_from([1, -1, 5]), SEEDS)
def test_counters(width, lowest_first, step, seed):
    whole = systems.counter(width, LENGTH + 30, seed % 2**width, step, lowest_first=lowest_first)
    assert_continues(whole[seed % 30 :])


@pytest.mark.parametrize("period, shown", [(3, 100), (300, SHOWN), (30_000, 100_000)])
def test_periods(period, shown):
    assert_continues(
        np.resize(np.random.default_rng(0).integers(3, size=period), shown + 500), shown
    )


@pytest.mark.parametrize(
    "cell",
    [
        lambda i, j: i & j == 0,
        lambda i, j: i & j == j,
        lambda i, j: (i & j).bit_count() % 2,
        lambda i, j: math.comb(i + j, i) % 3,
        lambda i, j: all(i // 3**k % 3 != 1 or j // 3**k % 3 != 1 for k in range(5)),
    ],
    ids=["Sierpinski", "Sierpinski by rows", "Hadamard", "Pascal modulo 3", "carpet"],
)
def test_self_similar_matrices(cell):
    whole = np.array([[int(cell(i, j)) for j in range(64)] for i in range(90)])
    assert assert_continues(whole, 64).bits < 100


def test_a_misread_cell_is_one_exception_and_a_changed_one_alters_the_future():
    cells = systems.linear_recurrence({28: 1, 31: 1}, LENGTH, np.random.default_rng(0))
    cells[400] ^= 1
    for at in range(401, LENGTH):
        cells[at] = cells[at - 28] ^ cells[at - 31]
    record = cells[:SHOWN].copy()
    record[[10, 700, 1020]] ^= 1
    found = aid.explain(record)
    assert str(found) == "x[n] = x[n - 28] ^ x[n - 31]"
    assert (found.exceptions, found.misread) == ([10, 400, 700, 1020], [10, 700, 1020])
    assert found.predict(LENGTH - SHOWN).tolist() == cells[SHOWN:].tolist()


def test_flips_pick_out_the_cells_that_break_the_rule():
    cells = np.bitwise_count(np.arange(160)) % 2
    cells[[21, 90, 131]] ^= 1
    values = aid.spectrum(cells, "flip", "mechanism").values
    assert np.flatnonzero(values > 0).tolist() == [21, 90, 131]


def test_counting_without_padding_has_no_rule_to_trust():
    digits = "".join(f"{number:b}" for number in range(1, 200))[:SHOWN]
    assert not aid.explain(digits).confident


def test_errors_past_the_part_on_which_rules_are_compared():
    cells = np.bitwise_count(np.arange(150_000)) % 2
    cells[[70_000, 120_001]] ^= 1
    assert aid.explain(cells).exceptions == [70_000, 120_001]
