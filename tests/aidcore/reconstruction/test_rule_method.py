from itertools import pairwise, permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import aidcore as aid
from aidcore.automata import Rule
from aidcore.automata.lattice import Neighbourhood, neighbourhoods
from aidcore.calculus.reconstruction import reconstruct
from aidcore.calculus.reconstruction.chains import has_close_alternative
from aidcore.calculus.reconstruction.exact_orders import exact_orders
from aidcore.calculus.reconstruction.rule_search import search_rule
from aidcore.calculus.reconstruction.trails import first_and_last_trail


def evolve(rule, shape, generator):
    return rule.run(generator.integers(rule.states, size=shape[1]), shape[0] - 1).to_numpy()


def fitting_diagrams(cells):
    """By brute force: every elementary rule, run from every row."""
    codes = 4 * np.roll(cells, 1, axis=1) + 2 * cells + np.roll(cells, -1, axis=1)
    rows, diagrams = sorted(map(bytes, cells)), set()
    for number in range(256):
        images = (np.uint8(number) >> codes) & 1
        following = dict(zip(map(bytes, cells), map(bytes, images), strict=True))
        for start in following:
            path = [start]
            while len(path) < len(rows) and path[-1] in following:
                path.append(following[path[-1]])
            if len(path) == len(rows) and sorted(path) == rows:
                diagrams.add(b"".join(path))
    return diagrams


def test_all_elementary_rules():
    generator, ambiguous = np.random.default_rng(0), set()
    for number in range(256):
        truth = evolve(Rule(number), (41, 101), generator)
        shuffled = generator.permutation(truth)
        found = reconstruct(shuffled)
        assert np.array_equal(found.rule.run(shuffled[found.order[0]], 40), shuffled[found.order])
        assert found.confident
        if found.ambiguous:
            ambiguous.add(number)
        else:
            assert np.array_equal(found.diagram, truth)
        if found.ambiguous or number % 8 == 3:
            assert found.ambiguous == (len(fitting_diagrams(truth)) > 1)
    assert ambiguous == {15, 85, 170, 240}


@given(st.integers(0, 255), st.integers(2, 6), st.integers(3, 6), st.booleans(), st.integers(0, 99))
def test_the_exact_search_agrees_with_trying_every_order(number, count, width, is_open, seed):
    generator = np.random.default_rng(seed)
    cells = evolve(Rule(number), (count, width + 2 * is_open), generator)[:, :width]
    cells[0, 0] ^= seed % 4 == 0
    around = Neighbourhood(1, 2, "open" if is_open else "periodic")
    fitting = set()
    for order in permutations(range(count)):
        diagram = cells[list(order)]
        steps = zip(
            around.codes(diagram[:-1]).flat, around.determined(diagram[1:]).flat, strict=True
        )
        outcomes = set(steps)
        if len(outcomes) == len(dict(outcomes)):
            fitting.add(diagram.tobytes())
    found = exact_orders(cells, around)
    assert found.complete
    assert {cells[order].tobytes() for order in found.orders} <= fitting
    assert min(len(found.orders), 2) == min(len(fitting), 2)


@given(st.lists(st.tuples(st.integers(0, 2), st.integers(0, 2)), min_size=1, max_size=6))
def test_trails_are_the_first_and_the_last(edges):
    trails = [
        list(order)
        for order in permutations(range(len(edges)))
        if all(edges[a][1] == edges[b][0] for a, b in pairwise(order))
    ]
    assert first_and_last_trail(*zip(*edges, strict=True)) == trails[:1] + trails[-1:]


@given(st.integers(0, 999))
def test_rivals_agree_with_trying_every_exchange(seed):
    costs = np.random.default_rng(seed).random((6, 6)) + 0.5 - np.roll(np.eye(6), 1, axis=1) / 2

    def cost(order):
        return costs[[5, *order], [*order, 5]].sum()

    order = list(range(5))
    cuts = [(a, b, c) for a in range(6) for b in range(a + 1, 6) for c in range(b + 1, 6)]
    least = min(cost(order[:a] + order[b:c] + order[a:b] + order[c:]) for a, b, c in cuts)
    margins = least - cost(order) + np.array([-1e-6, 1e-6])
    assert [has_close_alternative(costs, np.arange(5), margin) for margin in margins] == [
        False,
        True,
    ]


def test_a_cycle_is_ambiguous_unless_its_repeats_show_the_start():
    first = np.random.default_rng(0).integers(2, size=101)
    assert reconstruct(Rule(51).run(first, 9)).ambiguous
    assert not reconstruct(Rule(51).run(first, 10)).ambiguous


def test_growth_from_a_seed_is_preferred_to_shrinking():
    truth = Rule(254).run(np.arange(61) == 30, 12)
    found = reconstruct(truth.take(range(12, -1, -1)))
    assert (found.diagram, found.rule, found.ambiguous) == (truth, Rule(254), True)


@pytest.mark.parametrize("number", [30, 45, 54, 90, 110, 150])
@pytest.mark.parametrize("seed", range(2))
def test_two_percent_noise(number, seed):
    generator = np.random.default_rng(seed)
    truth = evolve(Rule(number), (50, 200), generator) ^ (generator.random((50, 200)) < 0.02)
    found = reconstruct(generator.permutation(truth))
    assert np.array_equal(found.diagram, truth)
    assert (found.rule, found.ambiguous) == (Rule(number), False)


def test_a_noisy_shift_has_no_direction():
    generator = np.random.default_rng(0)
    truth = evolve(Rule(170), (20, 200), generator) ^ (generator.random((20, 200)) < 0.02)
    found = reconstruct(generator.permutation(truth))
    assert found.rule in (Rule(170), Rule(240))
    assert found.ambiguous


@pytest.mark.parametrize(("radius", "states"), [(2, 2), (1, 3), (3, 2)])
def test_random_larger_rules(radius, states):
    generator = np.random.default_rng(0)
    for _ in range(10):
        table = generator.integers(states, size=states ** (2 * radius + 1))
        truth = evolve(Rule.from_table(table, states=states), (50, 200), generator)
        assert np.array_equal(reconstruct(generator.permutation(truth)).diagram, truth)


@pytest.mark.parametrize("number", [30, 90, 110])
def test_a_window(number):
    generator = np.random.default_rng(0)
    truth = evolve(Rule(number), (30, 200), generator)[:, 70:130]
    found = reconstruct(generator.permutation(truth))
    assert np.array_equal(found.diagram, truth)
    assert (found.rule, found.fit.boundary) == (Rule(number), "open")


def test_a_missing_row_leaves_two_stretches_in_doubt():
    generator = np.random.default_rng(0)
    rows = np.delete(evolve(Rule(30), (21, 200), generator), 10, axis=0)
    found = reconstruct(rows)
    assert (found.rule, found.ambiguous) == (Rule(30), True)
    assert found.columns()["explained"].count(1.0) == 18


NO_DYNAMICS = {
    "fair": lambda generator, shape: generator.integers(2, size=shape),
    "three states": lambda generator, shape: generator.integers(3, size=shape),
    "sparse": lambda generator, shape: generator.random(shape) < 0.15,
    "uneven rows": lambda generator, shape: (
        generator.random(shape) < generator.random((shape[0], 1))
    ),
    "uneven columns": lambda generator, shape: generator.random(shape) < generator.random(shape[1]),
    "streaks": lambda generator, shape: (generator.random(shape) < 0.1).cumsum(axis=1) % 2,
}


@pytest.mark.parametrize("draw", NO_DYNAMICS.values(), ids=NO_DYNAMICS)
@pytest.mark.parametrize("shape", [(2, 60), (3, 8), (40, 100)])
def test_random_rows_get_no_rule(draw, shape):
    rows = aid.SpaceTime(draw(np.random.default_rng(0), shape))
    assert search_rule(rows, neighbourhoods(rows)) is None


def test_nearly_blank_rows_fit_a_rule_without_confidence():
    rows = np.zeros((9, 17), dtype=int)
    rows[[2, 6, 6], [4, 4, 5]] = 1
    found = reconstruct(rows)
    assert (found.method, found.fit.explained, found.confident) == ("rule", 1, False)
    assert "by chance" in found.note


def test_without_a_rule_it_says_so_and_falls_back():
    rows = np.random.default_rng(0).integers(2, size=(12, 40))
    found = reconstruct(rows)
    assert (found.method, found.rule, found.ambiguous) == ("complexity", None, True)
    assert "no local rule" in repr(found)
    assert np.array_equal(found.order, reconstruct(rows, "complexity").order)
    with pytest.raises(aid.UnsupportedError, match="nothing can be predicted"):
        found.predict(1)


@pytest.mark.parametrize("steps", [5, 40], ids=["settles", "drifts"])
def test_rows_that_are_only_alike_give_no_confidence(steps):
    """A few cells change at each step, by no local rule, and then the last row stays."""
    rng = np.random.default_rng(steps)
    changes = rng.random((41, 60)) < 0.1
    changes[0], changes[steps + 1 :] = rng.integers(2, size=60), False
    rows = np.cumsum(changes, axis=0) % 2
    assert not aid.infer_rule(rows).confident and not aid.reconstruct(rows).confident
    assert not aid.reconstruct(rows[:12].reshape(12, 6, 10)).confident
