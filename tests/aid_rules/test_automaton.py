import cellpylib
import numpy as np
import pytest

import aidcore as aid
import systems


@pytest.fixture
def rng():
    return np.random.default_rng(0)


@pytest.mark.parametrize("rule", [22, 30, 54, 90, 110, 150, 184])
@pytest.mark.parametrize("border, words", [("wrap", "wrapped borders"), ("constant", "fixed at 0")])
def test_elementary_rules(rule, border, words, rng):
    cells = systems.elementary(rule, 40, 60, rng, border)
    found = aid.explain(cells[:30])
    assert str(found).startswith(f"rule {rule}, ") and str(found).endswith(words)
    assert found.confident and found.predict(10).tolist() == cells[30:].tolist()
    assert np.array_equal(found.model.run(cells[0], 39), cells)
    assert (found.model == aid.Rule(rule)) == (border == "wrap")


def test_second_order(rng):
    cells = systems.elementary(30, 40, 60, rng, second_order=True)
    found = aid.explain(cells[:30])
    assert str(found).startswith("rule 30R")
    assert np.array_equal(found.model.run(cells[:2], 38), cells)


@pytest.mark.parametrize("radius, states", [(2, 2), (1, 3)])
def test_wider_rules_and_more_states(radius, states, rng):
    table = rng.integers(states, size=states ** (2 * radius + 1))
    rule = aid.Rule.from_table(table, states=states)
    assert aid.explain(rule.run(rng.integers(states, size=300), 20)).model == rule


def test_several_runs_of_different_lengths(rng):
    runs = [systems.elementary(110, rows, 30, rng) for rows in (3, 9, 5)]
    found = aid.explain(runs)
    assert (found.model, found.exceptions) == (aid.Rule(110), [])


def test_a_window_masks_what_depends_on_the_outside(rng):
    cells = systems.elementary(110, 33, 120, rng)[:, 40:80]
    predicted = aid.explain(cells[:30]).predict(3)
    assert predicted.mask.sum(axis=1).tolist() == [2, 4, 6]
    assert (predicted == cells[30:]).all()


@pytest.mark.parametrize(
    "born, surviving", [("3", "23"), ("36", "23"), ("2", ""), ("1357", "1357"), ("3678", "34678")]
)
def test_life_like_rules_with_misread_cells(born, surviving, rng):
    frames = systems.life_like(born, surviving, 9, 40, rng)
    clean = aid.explain(frames[:8])
    assert clean.predict(1).tolist() == frames[8:].tolist()
    assert np.array_equal(clean.model.run(frames[0], 8), frames)

    record = systems.misread(frames[:8], 0.01, rng)
    noisy = aid.explain(record)
    assert str(clean) == str(noisy) == f"B{born}/S{surviving}, wrapped borders"
    assert clean.confident and noisy.confident
    # A misread cell of the first frame that nothing depends on leaves no trace.
    misread = {tuple(each) for each in np.argwhere(record != frames[:8]).tolist() if each[0]}
    found = {each for each in noisy.exceptions if each[0]}
    assert len(misread & found) >= 0.9 * max(len(misread), len(found))


def test_life_as_another_library_runs_it(rng):
    first = rng.integers(2, size=(1, 24, 24))
    frames = cellpylib.evolve2d(first, 5, cellpylib.game_of_life_rule)
    assert str(aid.explain(frames)).startswith("B3/S23, wrapped borders")


def test_fixed_borders_and_what_the_data_leave_open(rng):
    assert "B3/S23, borders fixed at 0" in str(
        aid.explain(systems.life_like("3", "23", 6, 30, rng, "constant"))
    )
    glider = np.zeros((20, 20), np.uint8)
    glider[[0, 1, 2, 2, 2], [1, 2, 0, 1, 2]] = 1
    life = aid.explain(systems.life_like("3", "23", 8, 40, rng)).model
    (doubt,) = aid.explain(life.run(glider, 30)).columns()["open"]
    assert "B8" in doubt


def test_three_states_in_two_dimensions(rng):
    """Brian's Brain: a resting cell fires if two neighbours do, and then recovers for a step."""
    frames = [rng.integers(3, size=(30, 30))]
    for _ in range(7):
        last = frames[-1]
        firing = sum(np.roll(last == 1, (i, j), (0, 1)) for i in (-1, 0, 1) for j in (-1, 0, 1))
        frames.append(np.where(last == 0, firing == 2, (last + 1) % 3))
    found = aid.explain(frames[:7])
    assert "neighbours in state 1" in str(found)
    assert found.predict(1).tolist() == [frames[7].tolist()]
