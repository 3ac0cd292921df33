import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import aidcore as aid
from aidcore.automata import FlipAndRerun


@st.composite
def evolutions(draw):
    generator = np.random.default_rng(draw(st.integers(0, 2**16)))
    radius, states = draw(st.sampled_from([(1, 2), (2, 2), (1, 3)]))
    table = generator.integers(states, size=states ** (2 * radius + 1))
    rule = aid.Rule.from_table(table, states=states)
    first = generator.integers(states, size=draw(st.integers(1, 7)))
    return rule, rule.run(first, draw(st.integers(0, 5)))


def rerun(rule, rows, time, column, state):
    row = rows[time].copy()
    row[column] = state
    return np.vstack([rows[:time], rule.run(row, len(rows) - time - 1).to_numpy()])


@given(evolutions())
def test_values_are_those_of_running_on_from_the_flip(case):
    rule, evolution = case
    found, rows = aid.spectrum(evolution, FlipAndRerun(rule)), evolution.to_numpy()
    assert found.elements == aid.spectrum(evolution, "flip").elements
    expected = []
    for time, column, *state in found.elements:
        changed = rerun(rule, rows, time, column, state[0] if state else 1 - rows[time, column])
        expected.append(aid.complexity(evolution.with_cells(changed), "bdm-sliding"))
    assert found.baseline - found.values == pytest.approx(expected)
    untracked = aid.spectrum(evolution, FlipAndRerun(rule), lambda x: found.estimator.complexity(x))
    assert untracked.values == pytest.approx(found.values, abs=1e-9)


def test_sets_interact_and_are_not_the_union_of_their_damage():
    rule = aid.Rule(30)
    evolution = rule.run("000010000", 5)
    rows, flips = evolution.to_numpy(), FlipAndRerun(rule, columns=[4, 2])
    found = aid.powerset_spectrum(evolution, flips, "bdm")
    both = rerun(rule, rerun(rule, rows, 0, 2, 1), 2, 4, 1 - rows[2, 4])
    expected = aid.complexity(rows) - aid.complexity(both)
    assert aid.set_value(evolution, [(2, 4), (0, 2)], flips, "bdm") == pytest.approx(expected)
    alone = [aid.set_value(evolution, each, flips, "bdm") for each in found.elements]
    assert found.values == pytest.approx(alone)


def test_columns_select_elements_in_every_batch():
    evolution = aid.Rule(110).run(np.random.default_rng(0).integers(2, size=60), 40)
    every = aid.spectrum(evolution, FlipAndRerun(110), "entropy").values.reshape(41, 60)
    some = aid.spectrum(evolution, FlipAndRerun(110, columns=[7, 3]), "entropy")
    assert some.elements[:3] == [(0, 3), (0, 7), (1, 3)]
    assert some.values == pytest.approx(every[:, [3, 7]].ravel())


def test_refuses_what_does_not_fit_the_rule():
    evolution = aid.Rule(30).run("0001000", 3)
    with pytest.raises(aid.UnsupportedError, match=r"Row 1 does not follow .* Rule\(90\)"):
        aid.spectrum(evolution, FlipAndRerun(90))
    with pytest.raises(aid.UnsupportedError, match="3 states"):
        aid.spectrum(evolution, FlipAndRerun(aid.Rule(0, states=3)))
    with pytest.raises(aid.OptionError, match="no column 7"):
        aid.spectrum(evolution, FlipAndRerun(30, columns=[7]))
