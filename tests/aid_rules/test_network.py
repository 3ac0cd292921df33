import subprocess

import numpy as np
import pandas as pd
import pytest

import aidcore as aid
import systems
from aid_benchmark.suite import boolnet
from aid_boolean import BooleanNetwork

MODEL = BooleanNetwork.parse(
    """
    a, b & !c
    b, a | (c & d)
    c, (a & !e) | (!a & e)
    d, !e & !f & (a | g)
    e, (b & c) | (b & d) | (c & d)
    f, !f
    g, g
    """
)


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def frames_of(runs):
    return [pd.DataFrame(run, columns=MODEL.nodes) for run in runs]


def test_clean_runs_give_the_rules_under_their_names(rng):
    runs = systems.runs_of(MODEL, 60, 5, rng)
    found = aid.explain(frames_of(runs))
    assert (found.mechanism, found.confident, found.exceptions) == ("network", True, [])
    assert found.model.nodes == MODEL.nodes and systems.exact_share(MODEL, found.model) == 1
    assert {"f = !f", "g = g"} <= set(str(found).split("\n"))
    assert found.predict(4).tolist() == MODEL.run(runs[-1, -1], steps=4).cells()[1:].tolist()


def test_each_misread_cell_is_one_exception(rng):
    runs = systems.runs_of(MODEL, 150, 8, rng)
    record = systems.misread(runs, 0.03, rng)
    found = aid.explain(record)
    assert found.confident and systems.exact_share(MODEL, found.model) == 1
    misread, exceptions = set(map(tuple, np.argwhere(record != runs))), set(found.exceptions)
    assert len(misread & exceptions) >= 0.9 * max(len(misread), len(exceptions))


def test_a_real_change_is_no_misreading(rng):
    runs = systems.runs_of(MODEL, 60, 8, rng)
    runs[7, 3, 5] ^= 1
    runs[7, 3:] = MODEL.run(runs[7, 3], steps=4).cells()
    found = aid.explain(runs)
    assert (found.exceptions, found.misread) == ([(7, 3, 5)], [])


def test_random_tables_and_any_number_of_threads(rng):
    network = systems.random_network(30, 3, rng)
    record = systems.misread(systems.runs_of(network, 80, 8, rng), 0.05, rng)
    one, two = (aid.explain(record, jobs=jobs) for jobs in (1, 2))
    assert (one.bits, str(one), one.exceptions) == (two.bits, str(two), two.exceptions)
    assert systems.exact_share(network, one.model) >= 0.9


@pytest.mark.parametrize("seed", [0, 1, 7, 10])
def test_exclusive_ors_of_many_inputs(seed):
    """Also where states repeat so often that a wrong formula fits most of them."""
    rng = np.random.default_rng(seed)
    wiring = aid.Graph((rng.random((12, 12)) < 0.5).astype(int), directed=True)
    network = BooleanNetwork.from_graph(wiring, "xor")
    found = aid.explain(systems.runs_of(network, 40, 4, rng))
    assert not found.exceptions and systems.exact_share(network, found.model) == 1


def test_it_says_which_rules_the_data_leave_open(rng):
    stimulus = rng.integers(2, size=300)
    copy = np.roll(stimulus, 1)
    columns = {"s": stimulus, "a": copy, "b": copy, "c": np.roll(copy, 1), "on": np.ones(300, int)}
    found = aid.explain(pd.DataFrame(columns), "network")
    rules, doubts = found.columns().values()
    assert rules[:3] == ["s = ?", "a = s", "b = s"] and rules[4] == "on = 1"
    assert "free input" in doubts[0] and doubts[1] is None
    assert "fits about as well" in doubts[3] and "never changes" in doubts[4]
    assert found.predict(3).mask.sum(axis=1).tolist() == [1, 3, 4]


def test_the_saved_model_opens_here(rng, tmp_path):
    aid.explain(frames_of(systems.runs_of(MODEL, 60, 5, rng))).save(tmp_path / "model.bnet")
    assert systems.exact_share(MODEL, BooleanNetwork.read(tmp_path / "model.bnet")) == 1


@pytest.mark.skipif(not boolnet.is_installed(), reason="needs R with the package BoolNet")
def test_the_saved_model_opens_in_boolnet(rng, tmp_path):
    aid.explain(frames_of(systems.runs_of(MODEL, 60, 5, rng))).save(tmp_path / "model.bnet")
    code = "library(BoolNet); cat(stateTransition(loadNetwork('model.bnet'), c(1,0,1,1,0,0,1)))"
    printed = subprocess.check_output(["Rscript", "-e", code], cwd=tmp_path, text=True)
    assert printed.split() == list(map(str, MODEL.run("1011001", steps=1).cells()[1]))


def test_too_large_a_network_is_refused_at_once(rng):
    cells = rng.integers(2, size=(4, 2001))
    with pytest.raises(aid.LimitError, match="at most 2,000 variables"):
        aid.explain(cells, "network")
    assert "at most 2,000 variables" in aid.explain(cells).note


def test_three_symbols_need_a_cut(rng):
    with pytest.raises(aid.UnsupportedError, match="--symbolize median"):
        aid.explain(rng.integers(3, size=(20, 4)), "network")


def test_a_clean_record_is_searched_for_a_long_exact_rule(rng):
    a, b, c, d, e, f, g = sources = rng.integers(2, size=(7, 100)).astype(bool)
    outcome = a & b & ~c | d & ~e & f | g & ~a & e
    runs = np.stack([np.vstack([sources, a]).T, np.vstack([sources, outcome]).T], axis=1)
    runs[:, 0, 7] = rng.integers(2, size=100)
    assert not aid.explain(runs, "network").exceptions
