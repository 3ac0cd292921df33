"""Each kernel against the plain computation that it stands for."""

import itertools
import math
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from aid_rules import formulas
from aid_rules.lattices._mending import Mender
from aid_rules.lattices.wiring import COLUMN, OPEN, SCALE, SHIFT, WRAPPED, Lattice, Term
from aid_rules.networks._beliefs import pass_messages, surprises
from aid_rules.networks._formulas import best_formulas
from aid_rules.networks.rules import Rule
from aid_rules.packing import packed
from aid_rules.search._contexts import Contexts
from aid_rules.search._linear import linear_weights

RANDOM = st.integers(0, 2**32).map(np.random.default_rng)


def sequential_bits(contexts, outcomes, symbols):
    """The Krichevsky-Trofimov code, one outcome at a time."""
    seen, bits = Counter(), 0.0
    for context, outcome in zip(contexts, outcomes, strict=True):
        bits -= math.log2((seen[context, outcome] + 0.5) / (seen[context] + symbols / 2))
        seen.update([context, (context, outcome)])
    return bits


@given(RANDOM, st.integers(1, 150), st.integers(2, 3), st.sets(st.integers(0, 7), max_size=7))
def test_contexts(rng, rows, symbols, chosen):
    values = np.array([2, 2, 3, 2, 5, 2, 2, 2])
    columns = rng.integers(values[:, None], size=(8, rows)).astype(np.uint8)
    outcomes = rng.integers(symbols, size=rows).astype(np.uint8)
    contexts = Contexts(columns, values, outcomes, symbols)

    def plain(inputs):
        return sequential_bits([row.tobytes() for row in columns[inputs].T], outcomes, symbols)

    assert contexts.bits(chosen) == pytest.approx(plain([*chosen]), abs=1e-3)
    extended = [plain([*chosen, each]) for each in range(8)]
    assert contexts.with_each(chosen) == pytest.approx(extended, abs=1e-3)
    pairs = [min(plain([first, it]) for it in range(first + 1, 8)) for first in range(7)]
    assert contexts.partners(np.zeros(8))[1][:7] == pytest.approx(pairs, abs=1e-3)


@given(RANDOM, st.sampled_from([2, 3, 4, 6, 8, 12]), st.integers(1, 3), st.integers(1, 5))
def test_linear_weights_exist_exactly_when_enumeration_finds_some(rng, modulus, count, rows):
    columns = rng.integers(modulus, size=(count, rows))
    every = np.array(list(itertools.product(range(modulus), repeat=count))) @ columns % modulus
    outcomes = np.array([every[rng.integers(len(every))], rng.integers(modulus, size=rows)])
    found = linear_weights(columns.astype(np.uint8), outcomes.astype(np.uint8), modulus)
    for weights, outcome in zip(found, outcomes, strict=True):
        assert (weights is not None) == (every == outcome).all(axis=1).any()
        assert weights is None or (weights @ columns % modulus == outcome).all()


@given(RANDOM, st.sampled_from([255, 256, 251]))
def test_linear_weights_with_the_largest_moduli(rng, modulus):
    columns = rng.integers(modulus, size=(20, 40))
    outcome = rng.integers(modulus, size=20) @ columns % modulus
    (weights,) = linear_weights(columns.astype(np.uint8), outcome[None].astype(np.uint8), modulus)
    assert (weights @ columns % modulus == outcome).all()


def plain_context(cells, terms, border, place):
    (t, i, j), (_, rows, columns), total = place, cells.shape, 0
    for term in terms:
        row, column = i - term.up, j - term.left
        is_inside = 0 <= row < rows and 0 <= column < columns
        if term.kind == COLUMN:
            value = j % term.divisor
        elif term.kind == SCALE:
            value = cells[t, i // term.divisor, j // term.divisor]
        elif t < term.back or (border == OPEN and not is_inside):
            return -1
        else:
            is_read = is_inside or border == WRAPPED
            value = cells[t - term.back, row % rows, column % columns] if is_read else border
        total += term.weight * int(value if term.only < 0 else value == term.only)
    return total if any(place) else -1


SHIFTS = st.builds(
    Term,
    st.just(SHIFT),
    st.integers(1, 2),
    st.integers(-2, 2),
    st.integers(-4, 4),
    st.just(0),
    st.integers(-1, 2),
    st.integers(1, 9),
)
TERMS = st.lists(SHIFTS | st.sampled_from([Term(COLUMN, divisor=3), Term(SCALE, divisor=2)]))


@given(RANDOM, TERMS, st.sampled_from([WRAPPED, OPEN, 0, 2]), st.integers(1, 4), st.integers(1, 6))
def test_wiring(rng, terms, border, rows, columns):
    cells = rng.integers(3, size=(4, rows, columns), dtype=np.uint8)
    wiring = Lattice("frames", (4,), (rows, columns), (0, 1, 2)).wiring(terms, border)
    plain = [plain_context(cells, terms, border, place) for place in np.ndindex(cells.shape)]
    assert wiring.contexts(cells.ravel()).tolist() == plain


@given(RANDOM, st.lists(SHIFTS, min_size=1, max_size=3), st.sampled_from([WRAPPED, OPEN, 1]))
def test_every_sweep_of_mending_lowers_the_cost(rng, terms, border):
    wiring = Lattice("frames", (4,), (3, 5), (0, 1, 2)).wiring(terms, border)
    record = rng.integers(3, size=60, dtype=np.uint8)
    table = rng.integers(3, size=1 + 2 * sum(term.weight for term in terms), dtype=np.uint8)

    def cost(cells):
        expected = wiring.expected(cells, table)
        return 3 * (cells != record).sum() + 5 * ((expected != cells) & (expected >= 0)).sum()

    mender = Mender(wiring, record, cells := record.copy(), table, 3)
    for _ in range(2):
        before, moves = cost(cells), mender.sweep(0, 60, 3, 5)
        assert moves <= before - cost(cells)


@given(RANDOM, st.integers(0, 5))
def test_a_formula_agrees_with_its_table(rng, count):
    table, seen = rng.integers(2, size=2**count), rng.random(2**count) < 0.8
    cases = np.array(list(itertools.product((0, 1), repeat=count))).reshape(2**count, count).T
    values = formulas.evaluate(formulas.from_table(range(count), table, seen), cases)
    assert (values == table)[seen].all()


@given(RANDOM, st.integers(20, 140))
def test_the_bits_of_formulas(rng, rows):
    columns = rng.integers(2, size=(5, rows), dtype=np.uint8)
    outcomes = (columns[0] & ~columns[3] | columns[1]) & 1 ^ (rng.random(rows) < 0.1)
    found = best_formulas(packed(columns), packed(outcomes), rows, np.full(10, 2.0), 1.0, 3)
    assert found
    for bits, formula in found:
        naming = sum(2 if token >= 0 else 1 for token in formula)
        plain = sequential_bits(formulas.evaluate(formula, columns).tolist(), outcomes, 2)
        assert bits == pytest.approx(naming + plain, abs=1e-3)


@given(RANDOM, st.booleans())
def test_beliefs_equal_sums_over_all_cases(rng, is_parity):
    counts = np.eye(2, dtype=int)[rng.integers(2, size=8)]
    rule = Rule.of_parity([0, 1, 2], True, 4) if is_parity else Rule.of_table([2, 0, 1], counts, 4)
    chances, rate = rng.uniform(0.05, 0.95, (4, 2)), 0.1
    cases = np.array(list(itertools.product((0, 1), repeat=4))).T  # three inputs, and the target
    priors = np.append(chances[:3, 0], chances[3, 1])[:, None]
    weights = np.where(cases, priors, 1 - priors).prod(axis=0)
    weights *= np.where(formulas.evaluate(rule.formula, cases) == cases[3], 1 - rate, rate)

    sources, nothing = chances[:, :1].copy(), (np.zeros(0, np.int64), np.zeros((0, 1)))
    arguments = sources, *nothing, chances[3, 1:].copy(), np.array([rate])
    assert surprises(rule.diagram, rule.sources, *arguments) == pytest.approx(
        [-np.log2(weights.sum())]
    )

    odds, messages = chances / (1 - chances), np.ones((len(rule.sources) + 1, 1))
    pass_messages(rule.diagram, rule.sources, 3, rate, np.array([0]), odds, messages, 0, 1)
    posterior = cases @ weights / weights.sum()
    assert [*odds[:3, 0], odds[3, 1]] == pytest.approx(posterior / (1 - posterior))
