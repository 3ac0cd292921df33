import itertools
import math
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import aidcore as aid
from aid_baselines import ctw
from aidcore.extend import Edits
from aidcore.testing import strategies

ABOVE_AND_LEFT = [(-1, 0), (0, -1), (-1, -1), (-1, 1), (-2, 0), (0, -2)]


def weighted(events, depth):
    """The probability of (context, bit) pairs, straight from the definition."""
    memoryless, seen = Fraction(1), Counter()
    for _, bit in events:
        memoryless *= Fraction(2 * seen[bit] + 1, 2 * seen.total() + 2)
        seen[bit] += 1
    if not depth:
        return memoryless
    longer = (
        weighted([(context[1:], bit) for context, bit in events if context[0] == cell], depth - 1)
        for cell in {context[0] for context, _ in events}
    )
    return (memoryless + math.prod(longer)) / 2


def literal_bits(obj, depth):
    cells = dict(np.ndenumerate(np.atleast_2d(obj.cells())))
    steps = ABOVE_AND_LEFT if len(obj.shape) == 2 else [(0, -left) for left in range(1, 7)]
    width = (len(obj.alphabet) - 1).bit_length()
    words = [f"{symbol:0{width}b}" for symbol in range(len(obj.alphabet))]
    decisions = {}
    for (row, column), symbol in cells.items():
        context = [cells.get((row + down, column + right)) for down, right in steps[:depth]]
        for known in range(width):
            prefix = words[symbol][:known]
            if any(word.startswith(prefix + "1") for word in words):
                decisions.setdefault(prefix, []).append((context, words[symbol][known]))
    chance = math.prod((weighted(each, depth) for each in decisions.values()), start=Fraction(1))
    return math.log2(chance.denominator) - math.log2(chance.numerator)


@given(
    strategies.objects() | strategies.strings(max_size=60, symbols=[3, 5, 200]), st.integers(0, 6)
)
def test_follows_the_definition(obj, depth):
    assert aid.complexity(obj, f"ctw:depth={depth}") == pytest.approx(literal_bits(obj, depth))


def test_counts_beyond_the_tables():
    zeros, ones = 70_000, 5000
    logs = math.lgamma(zeros + ones + 1) - math.lgamma(zeros + 0.5) - math.lgamma(ones + 0.5)
    expected = logs / math.log(2) + math.log2(math.pi)
    assert aid.complexity("0" * zeros + "1" * ones, "ctw:depth=0") == pytest.approx(expected, 1e-12)


@pytest.mark.parametrize(
    ("shape", "symbols"),
    [((1,), 2), ((10,), 2), ((6,), 3), ((4,), 5), ((1,), 300), ((3, 3), 2), ((2, 3), 3)],
)
def test_is_a_code(shape, symbols):
    kind = aid.String if len(shape) == 1 else aid.Matrix
    blank = kind(np.zeros(shape, int), alphabet=range(symbols))
    every = itertools.product(range(symbols), repeat=math.prod(shape))
    bits = (ctw.Ctw().complexity(blank.with_cells(np.reshape(cells, shape))) for cells in every)
    assert math.fsum(2**-each for each in bits) == pytest.approx(1, abs=1e-12)


@pytest.mark.parametrize(("symbols", "order"), [(2, 1), (2, 5), (3, 2), (4, 3), (20, 1)])
def test_reaches_the_entropy_rate(symbols, order):
    rng, states = np.random.default_rng(0), symbols**order
    chances = rng.dirichlet(np.ones(symbols), states)
    moves = np.zeros((states, states))
    for state, symbol in np.ndindex(chances.shape):
        moves[state, (state * symbols + symbol) % states] = chances[state, symbol]
    rate = np.linalg.matrix_power(moves, 1024)[0] @ -(chances * np.log2(chances)).sum(axis=1)
    draws = [iter(rng.choice(symbols, 200_000, p=row)) for row in chances]
    text, state = [], 0
    for _ in range(200_000):
        text.append(int(next(draws[state])))
        state = (state * symbols + text[-1]) % states
    assert aid.complexity(np.array(text), "ctw") / len(text) == pytest.approx(rate, rel=0.02)


def test_learns_every_elementary_rule():
    first_row = np.random.default_rng(0).integers(2, size=200)
    bits = [aid.complexity(aid.Rule(rule).run(first_row, 199), "ctw") for rule in range(256)]
    assert max(bits) < 0.05 * 200 * 200


def test_chunks_add_up():
    noise = np.random.default_rng(0).integers(4, size=600_000)
    assert 2 < aid.complexity(noise, "ctw") / len(noise) < 2.001


@pytest.mark.parametrize("symbols", [2, 300])
def test_a_long_walk_does_not_drift(symbols):
    rng = np.random.default_rng(0)
    obj = aid.Matrix(rng.integers(2, size=(20, 30)), alphabet=range(symbols))
    rows, columns = np.divmod(rng.permutation(600), 30)
    tracker = ctw.Ctw().tracker(obj)
    for _ in range(5):
        tracker.apply(Edits(rows, columns, rng.integers(symbols, size=600)))
        tracker.probe(Edits.of_width(100, rows, columns, 0))
    back = tracker.apply(Edits.of_width(600, rows, columns, obj.cells()[rows, columns]))
    assert back[0] == pytest.approx(aid.complexity(obj, "ctw"), abs=1e-9)


@pytest.mark.parametrize("edit", [(1, 0, 0), (0, 4, 0), (0, -1, 0), (0, 0, 2), (0, 0, -1)])
def test_edits_that_do_not_fit(edit):
    with pytest.raises(aid.InputError, match="outside"):
        ctw.Ctw().tracker(aid.String("0110")).probe(Edits(*edit))


def test_limits(monkeypatch):
    noise = np.random.default_rng(0).integers(2, size=1000)
    assert aid.complexity(noise, "ctw:depth=31") > 1000
    with pytest.raises(aid.LimitError, match="at most 31"):
        aid.complexity(noise, "ctw:depth=32")
    with pytest.raises(aid.OptionError):
        aid.estimator("ctw:depth=-1")
    monkeypatch.setattr(ctw, "NODE_LIMIT", 100)
    with pytest.raises(aid.LimitError, match="Lower depth"):
        aid.complexity(noise, "ctw")
    tracker = ctw.Ctw().tracker(aid.String(0 * noise))
    with pytest.raises(aid.LimitError, match="Lower depth"):
        tracker.probe(Edits.of_width(1000, 0, np.arange(1000), noise))
    assert tracker.probe(Edits(0, 0, 0))[0] == aid.complexity(0 * noise, "ctw")
