"""Shuffled frames, and rules that fit repeated rows without predicting them."""

import numpy as np
import pytest

import aid_plot
import aidcore as aid
import systems


@pytest.mark.parametrize("noise", [0, 0.01])
def test_frames_are_put_in_order(noise):
    rng = np.random.default_rng(0)
    frames = systems.life_like("36", "23", 11, 30, rng)
    times = rng.permutation(10)
    found = aid.reconstruct(systems.misread(frames[times], noise, rng))
    assert times[found.order].tolist() == list(range(10))
    assert str(found.rule).startswith("B36/S23") and found.confident and not found.ambiguous
    assert (found.predict(1) == frames[10:]).mean() >= 1 - 2 * noise
    assert aid_plot.figure(found).axes


def test_random_frames_have_no_rule():
    found = aid.reconstruct(np.random.default_rng(0).integers(2, size=(6, 10, 10)))
    assert (found.rule, found.confident, found.ambiguous) == (None, False, True)


def test_the_command_takes_an_array_of_frames(run, tmp_path):
    np.save(tmp_path / "x.npy", systems.life_like("3", "23", 5, 20, np.random.default_rng(0))[::-1])
    printed = run("reconstruct", tmp_path / "x.npy", "--predict", 1, "--format", "csv").stdout
    assert [line.split(",")[1] for line in printed.splitlines()[1:]] == [*"43210", ""]


@pytest.mark.parametrize("moving, frozen", [(10, 0), (10, 30), (6, 60)])
def test_a_cycle_is_not_taken_for_a_rule_that_freezes_it(moving, frozen):
    rng = np.random.default_rng(0)
    cycle = np.hstack(
        [rng.integers(2, size=(7, moving)), np.tile(rng.integers(2, size=frozen), (7, 1))]
    )
    rows = cycle[np.arange(41) % 7]
    found = aid.reconstruct(rows)
    assert not found.confident or (found.predict(1) != found.diagram.cells()[-1]).any()
