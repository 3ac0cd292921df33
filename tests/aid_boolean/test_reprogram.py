"""Reprogramming, against the graph of all states and against AEON."""

import _thread
import csv
import io
import pickle
import threading
import time
from itertools import combinations

import joblib
import numpy as np
import pytest

import aidcore as aid
from aid_boolean import BooleanNetwork, reprogram
from aid_boolean.reprogramming import lattice, ranking
from aid_boolean.solver import process
from state_graphs import StateGraph, all_holds, minimal, random_model

UPDATES = ["synchronous", "asynchronous"]
SWITCH = "targets, factors\na, !b\nb, !a\nout, a & signal\n"
# `out` is on throughout the cycle of a and b, though no value is fixed that would show it.
ON_A_CYCLE = "a, !b \n b, a \n out, a | !a & b | !a & !b & c \n c, c"


def certain_sets(found):
    rows = zip(found.holds, found.certain, strict=True)
    return {frozenset(hold.items()) for hold, is_certain in rows if is_certain}


def ring(nodes, rule="{0} & {1}"):
    names = [f"g{node % nodes}" for node in range(nodes + 2)]
    rules = (f"{names[at]}, {rule.format(*names[at + 1 : at + 3])}" for at in range(nodes))
    return BooleanNetwork.parse("\n".join(rules))


def check(model, target, update, most, given=None, avoid=(), start=None, complete=True):
    options = {"given": given, "avoid": avoid, "start": start, "update": update}
    found = reprogram(model, target, most=most, top=6, **options)
    holds = list(all_holds([n for n in model.nodes if n not in [*avoid, *(given or {})]], most))
    graphs = [StateGraph(model, update, hold | (given or {})) for hold in holds]
    is_certain = [graph.is_certain(target, start) for graph in graphs]
    shares = [graph.share(target, start) for graph in graphs]
    assert not found.partial
    if complete:
        assert certain_sets(found) == minimal(np.array(holds)[is_certain])
    for hold, share, stderr, certain in zip(
        found.holds, found.shares, found.stderr, found.certain, strict=True
    ):
        place = holds.index(hold)
        assert is_certain[place] or not certain
        assert (share == 1) == certain
        assert share == pytest.approx(shares[place], abs=4 * stderr + 1e-6)
        parts = [at for at, other in enumerate(holds) if other.items() < hold.items()]
        assert certain or all(shares[at] < shares[place] for at in parts)
    assert max(shares) - 0.02 <= (shares[holds.index(found.holds[0])] if len(found) else 0)
    order = [(-share, len(hold)) for share, hold in zip(found.shares, found.holds, strict=True)]
    assert order == sorted(order)
    return found


def question(seed, nodes):
    model, generator = random_model(nodes, seed), np.random.default_rng(seed)
    values = dict(zip(model.nodes, generator.integers(2, size=nodes).tolist(), strict=True))
    items = list(values.items())
    target = dict(items[: 1 + seed % 3])
    return (
        model,
        target,
        {
            "avoid": list(target) if seed % 2 else [],
            "given": dict(items[-1:]) if seed % 4 == 2 else None,
            "start": {node: 1 - bit for node, bit in items[seed % 2 :]} if seed % 5 == 3 else None,
        },
    )


@pytest.mark.parametrize("update", UPDATES)
@pytest.mark.parametrize("seed", range(10))
def test_rows_agree_with_all_states(aeon, seed, update):
    model, target, options = question(seed, 5 + seed % 2)
    check(model, target, update, 2, **options)


@pytest.mark.parametrize("update", UPDATES)
def test_three_nodes_and_ten(aeon, update):
    model, target, options = question(11, 6)
    check(model, target, update, 3, **options)
    model, target, options = question(22, 10)
    check(model, target, update, 1, **options)


@pytest.mark.parametrize("update", UPDATES)
@pytest.mark.parametrize("seed", range(3))
def test_without_aeon_simulation_answers(without_aeon, seed, update):
    model, target, options = question(seed, 5)
    found = check(model, target, update, 2, **options, complete=update == "synchronous")
    assert any("biodivine-aeon" in note for note in found.notes) == (
        found.summary()["shares"] == "sampled"
    )


@pytest.mark.parametrize("update", UPDATES)
def test_a_target_must_hold_throughout_a_cycle(aeon, update):
    found = check(BooleanNetwork.parse(ON_A_CYCLE), {"out": 1}, update, 1, avoid=["out"])
    assert {"c": 1} in found.holds[: found.certain.sum()]
    assert found.baseline == pytest.approx(0.5, abs=0.03)


@pytest.mark.parametrize("seed", range(3))
def test_certain_sets_are_aeons(aeon, tmp_path, seed):
    model, target = random_model(16, seed), {"n0": 1, "n1": 0}
    model.write(path := tmp_path / "model.bnet")
    graph = aeon.AsynchronousPerturbationGraph(
        aeon.BooleanNetwork.from_file(str(path)).infer_valid_graph()
    )
    goal = graph.mk_subspace_vertices({"n0": True, "n1": False})
    theirs = aeon.Control.phenotype_permanent(graph, goal, size_limit=3).perturbations()
    expected = minimal(each.perturbed_named_dict() for each in theirs)
    assert certain_sets(reprogram(model, target, update="asynchronous", top=0)) == expected


@pytest.mark.parametrize("update", UPDATES)
def test_one_start_in_a_billion_is_not_certain(aeon, update):
    found = reprogram(ring(30), {"g0": 0}, most=1, update=update)
    assert found.holds[-1] == {}
    assert 0.999 < found.shares[-1] < 1
    assert certain_sets(found) == {frozenset({(f"g{node}", 0)}) for node in range(30)}


def test_an_unproved_set_hides_no_proved_one(without_aeon):
    found = reprogram(ring(30), {"g0": 0}, most=2)
    assert found.certain.tolist() == [True] * 30 + [False]


def test_a_synchronous_proof_beyond_enumeration(aeon):
    rules = [f"x{at}, x{at + 1}\ny{at}, x{at + 1}" for at in range(14)]
    model = BooleanNetwork.parse("\n".join([*rules, "out, x0 & y0 | !x0 & !y0", "x14, !x0"]))
    assert reprogram(model, {"out": 1}).certain.tolist() == [True]


@pytest.mark.parametrize("update", UPDATES)
def test_a_long_chain_is_followed_to_its_end(update):
    model = BooleanNetwork.parse("\n".join(f"x{at}, x{at + 1}" for at in range(80)))
    found = reprogram(model, {"x0": 1}, most=0, update=update, samples=1024)
    assert found.baseline == pytest.approx(0.5, abs=4 * found.baseline_stderr)


def test_the_beam_finds_what_is_too_large_to_list(monkeypatch):
    model = BooleanNetwork.parse("out, a & b & c & d & (e | f | g | h)")
    monkeypatch.setattr(ranking, "MOST_SCREENED", 200)
    monkeypatch.setattr(lattice, "MOST_SETS", 200)
    found = reprogram(model, {"out": 1}, avoid="out", most=5)
    assert certain_sets(found) == {frozenset(dict.fromkeys(f"abcd{n}", 1).items()) for n in "efgh"}
    assert "more than 2 nodes" in found.notes[0]


def test_a_level_lists_the_sets_that_no_part_closes():
    choices, closed = [0, 1, 3, 4, 6, 7, 9, 10, 12], {(0, 3), (4, 9)}
    level = lattice.Level(choices, 2)
    pairs = [pair for pair in combinations(choices, 2) if pair[0] >> 1 != pair[1] >> 1]
    level.open(np.array(pairs), np.full((len(pairs), 2), 255, np.uint8))
    level.close(np.array(list(closed)))
    allowed = set(pairs) - closed
    expected = [each for each in combinations(choices, 3) if allowed >= {*combinations(each, 2)}]
    assert list(map(tuple, np.vstack(list(level.extensions())).tolist())) == expected


def test_results_repeat_and_pickle():
    model = random_model(18, 4)
    first, again = (reprogram(model, "n0=1,n1=1", most=1, seed=3) for _ in range(2))
    assert repr(first) == repr(again) == repr(pickle.loads(pickle.dumps(first)))


@pytest.mark.parametrize("update", UPDATES)
def test_the_number_of_threads_changes_nothing(without_aeon, update):
    model, tables = random_model(30, 4), []
    for threads in (1, 3):
        with joblib.parallel_config(n_jobs=threads):
            found = reprogram(model, "n0=1,n1=1", most=2, update=update, samples=1024)
        tables.append((found.holds, found.shares.tolist(), found.notes))
    assert tables[0] == tables[1]


def test_labels_need_not_be_text():
    model = BooleanNetwork.from_graph([[0, 1], [1, 0]], "and", orientation="both")
    assert reprogram(model, "0=1", avoid=[0]).holds[0] == {1: 1}


def chaotic():
    sources = np.random.default_rng(0).integers(150, size=600)
    graph = aid.Graph.from_edges(150, sources, np.arange(600) // 4, directed=True)
    return BooleanNetwork.from_graph(graph, "random")


def test_the_time_limit_returns_what_was_found():
    found = reprogram(chaotic(), {0: 1}, most=4, time_limit=0.5, samples=64)
    assert (found.partial, found.stopped, found.summary()["partial"]) == (True, "time limit", True)
    assert found.holds[0] == {0: 1}


def test_ctrl_c_returns_what_was_found():
    def interrupt(description, done, total):
        if done > 10 and not pressed:
            pressed.append(True)
            _thread.interrupt_main()

    pressed = []
    with aid.progress(interrupt):
        found = reprogram(chaotic(), {0: 1}, most=4, time_limit=None)
    assert (found.stopped, found.holds[0]) == ("Ctrl-C", {0: 1})


@pytest.mark.parametrize(
    ("script", "stopped"), [("import time; time.sleep(99)", "time limit"), ("exit(1)", "AEON")]
)
def test_a_solver_that_hangs_or_dies(aeon, monkeypatch, tmp_path, script, stopped):
    (worker := tmp_path / "worker.py").write_text(script)
    monkeypatch.setattr(process, "_WORKER", worker)
    threads = threading.active_count()
    found = reprogram(ring(30), {"g0": 0}, most=0, time_limit=0.7)
    assert stopped in found.stopped
    assert found.certain.tolist() == [False]
    time.sleep(0.05)
    assert threading.active_count() <= threads


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"target": {"Out": 1}}, "'Out' is no node.*Did you mean 'out'"),
        ({"target": {}}, "target is empty"),
        ({"target": ["out"]}, "as a dict"),
        ({"target": "out"}, "has no value"),
        ({"target": "out=2"}, "Use 0 or 1"),
        ({"target": "out=1,out=0"}, "both 0 and 1"),
        ({"given": {"out": 0}}, "needs out=1, but out=0 is given"),
        ({"given": {"zzz": 0}}, "given values, 'zzz' is no node.*Its nodes are a, b"),
        ({"avoid": ["zzz"]}, "avoid, 'zzz' is no node"),
        ({"start": "01"}, "each of the 4 nodes"),
        ({"update": "async"}, "asynchronous"),
        ({"most": -1}, "most"),
        ({"time_limit": 0}, "positive number of seconds"),
    ],
)
def test_bad_questions(options, message):
    with pytest.raises(aid.AidError, match=message):
        reprogram(BooleanNetwork.parse(SWITCH), **{"target": {"out": 1}, **options})


def test_a_target_that_is_given():
    found = reprogram(BooleanNetwork.parse(SWITCH), {"out": 1}, given={"out": 1})
    assert (found.holds, found.certain.tolist(), found.baseline) == ([{}], [True], 1)


def test_the_command(run, tmp_path):
    (path := tmp_path / "switch.bnet").write_text(SWITCH)
    words = ["reprogram", path, "--target", "out=1", "--avoid", "out", "-f", "csv"]
    rows = list(csv.reader(io.StringIO(run(*words, "--most", 2).stdout)))
    assert rows[0][:4] == ["hold", "size", "share", "certain"]
    assert [row[0] for row in rows[1:3]] == ["a=1,signal=1", "b=0,signal=1"]
    from_state = run(*words, "--start", "1000", "--given", "a=1", "--given", "b=0")
    assert [line[:10] for line in from_state.stdout.splitlines()[1:]] == ["signal=1,1"]
    hopeless = run(*words, "--given", "signal=0")
    assert (hopeless.exit_code, len(hopeless.stdout.splitlines())) == (0, 1)
    assert "No start was seen to reach the target" in hopeless.stderr
    assert "--avoid" in run(*words[:4]).stderr
    assert run(*words, "--given", "out=0").exit_code == 2
