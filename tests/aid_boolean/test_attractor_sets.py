"""Fixed points, asynchronous attractors and given nodes, against the graph of all states."""

import json

import numpy as np
import pytest

import aidcore as aid
from aid_boolean import BooleanNetwork, attractors, effects, finding, fixed_points
from aid_boolean.circuit import Circuit
from aid_boolean.shortening import shortened
from aid_boolean.solver import process
from state_graphs import StateGraph, random_model

RING = "\n".join(f"g{at}, g{(at + 1) % 30} & g{(at + 2) % 30}" for at in range(30))
INPUTS = "\n".join(f"x{at}, in{at}" for at in range(70)) + "\nclock, !clock & in0"


def expected(model, given):
    rows = []
    for states in StateGraph(model, "asynchronous", given).attractors():
        columns = zip(*(f"{state:0{len(model.nodes)}b}" for state in states), strict=True)
        pattern = "".join(each[0] if len(set(each)) == 1 else "*" for each in columns)
        rows.append((pattern, len(states)))
    return sorted(rows)


@pytest.mark.parametrize("seed", range(12))
def test_aeon_finds_them_all(aeon, monkeypatch, seed):
    monkeypatch.setattr(finding, "MOST_ENUMERATED", 0)
    model, given = random_model(1 + seed, seed), {"n1": seed % 2} if seed % 3 else {}
    rows, found = expected(model, given), attractors(model, update="asynchronous", given=given)
    assert sorted(zip(found.patterns, found.lengths, strict=True)) == rows
    assert (found.exact, found.count) == (True, len(rows))
    if seed % 2:
        assert fixed_points(model, given=given).patterns == [p for p, n in rows if n == 1]


@pytest.mark.parametrize("seed", range(8))
def test_without_aeon(without_aeon, seed):
    model, given = random_model(3 + seed, seed), {"n1": 1} if seed % 3 else {}
    rows, points = expected(model, given), fixed_points(model, given=given)
    assert (points.exact, points.patterns) == (True, [p for p, n in rows if n == 1])
    found = attractors(model, update="asynchronous", given=given, samples=1024)
    assert not found.exact
    assert found.summary()["search"].startswith("sampled")
    assert 0 < found.count <= len(rows)
    for pattern in found.patterns:  # each holds a real attractor
        assert any(all(a in (b, "*") for a, b in zip(pattern, p, strict=True)) for p, _ in rows)


@pytest.mark.parametrize("samples", [None, 2048])
@pytest.mark.parametrize("seed", range(4))
def test_given_nodes_under_synchronous_update(seed, samples):
    model, given = random_model(7, seed), {"n0": 1, "n4": 0}
    graph, found = (
        StateGraph(model, "synchronous", given),
        attractors(model, given=given, samples=samples),
    )
    cycles = [[int(row, 2) for row in str(found.states(at)).split()] for at in range(len(found))]
    assert sorted(map(sorted, cycles)) == sorted(map(list, graph.attractors()))
    assert (found.starts, found.unresolved) == (samples or 32, 0)
    assert found.summary()["given"] == "n0=1,n4=0"


@pytest.mark.parametrize("update", ["synchronous", "asynchronous"])
def test_every_node_given(update):
    found = attractors(BooleanNetwork.parse("a, !a"), given="a=1", update=update)
    assert (list(found.columns()["states"]), found.exact) == (["1"], True)


def test_given_nodes_do_not_count_towards_the_limit():
    found = attractors(BooleanNetwork.parse(RING), given={f"g{at}": 1 for at in range(20)})
    assert (found.exact, found.basins.tolist()) == (True, [1024])


def test_a_sample_gains_the_fixed_points_that_it_missed(aeon):
    found = attractors(BooleanNetwork.parse(RING))
    assert list(found.columns()["states"]) == ["0" * 30, "1" * 30]
    assert (found.basins.tolist(), found.summary()["fixed_points"]) == ([10_000, 0], 2)
    assert effects(BooleanNetwork.parse(RING), samples=8).summary()["attractors"] == 1


def test_too_many_are_counted(aeon, run, tmp_path):
    (path := tmp_path / "inputs.bnet").write_text(INPUTS)
    points = run("attractors", path, "--fixed-points", "-f", "json")
    assert f"There are {2**69:,}, too many to list" in points.stderr
    assert (json.loads(points.stdout)["fixed_points"], json.loads(points.stdout)["rows"]) == (
        2**69,
        [],
    )
    assert attractors(BooleanNetwork.parse(INPUTS), update="asynchronous").count == 2**70
    given = ",".join(f"in{at}=0" for at in range(1, 70))
    listed = run("attractors", path, "--update", "asynchronous", "--given", given, "-f", "csv")
    assert [line[0] for line in listed.stdout.splitlines()[1:]] == ["1", "2"]


def test_the_command_says_that_it_sampled(without_aeon, run, tmp_path):
    (path := tmp_path / "ring.bnet").write_text(RING)
    done = run("attractors", path, "--fixed-points")
    assert "sampled (a lower bound)" in done.stdout
    assert "Install biodivine-aeon" in done.stderr
    assert run("attractors", path, "--fixed-points", "--effects").exit_code == 2


def test_after_the_time_limit_a_sample_answers(aeon, monkeypatch, tmp_path):
    (worker := tmp_path / "worker.py").write_text("import time; time.sleep(99)")
    monkeypatch.setattr(process, "_WORKER", worker)
    found = attractors(BooleanNetwork.parse(RING), update="asynchronous", time_limit=0.1)
    assert (found.stopped, found.exact, found.patterns) == ("time limit", False, ["0" * 30])


def test_bad_options():
    with pytest.raises(aid.OptionError, match="no node"):
        fixed_points(BooleanNetwork.parse("a, b"), given={"c": 1})
    with pytest.raises(aid.OptionError, match="asynchronous"):
        attractors(BooleanNetwork.parse("a, b"), update="random")


@pytest.mark.parametrize("inputs", [3, 9])
def test_a_shortened_rule_is_the_same_function(inputs):
    table = np.random.default_rng(inputs).random(2**inputs) < 0.7
    cases = (
        " & ".join(f"{'!' * (bit == '0')}x{at}" for at, bit in enumerate(f"{state:0{inputs}b}"))
        for state in np.flatnonzero(table)
    )
    others = "".join(f"\nx{at}, 0" for at in range(1, inputs))
    model = BooleanNetwork.parse(f"x0, {' | '.join(cases)}{others}")
    assert (model._machine().successors() > 0).tolist() == table.tolist()
    wires = {node: 2 + at for at, node in enumerate(model.nodes)}
    long, short = Circuit(inputs), Circuit(inputs)
    model._rules["x0"].build(long, wires)
    shortened(model._rules["x0"]).build(short, wires)
    assert len(short) < len(long)
