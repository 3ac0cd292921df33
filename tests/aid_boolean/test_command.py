"""`aid attractors`."""

import csv
import json
import subprocess
import sys

import pytest

MODEL = "targets, factors\na, b & signal\nb, a\n"
EDGES = "a,b\nb,c\nc,a\n"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "model.bnet").write_text(MODEL)
    (tmp_path / "edges.csv").write_text(EDGES)
    (tmp_path / "broken.bnet").write_text("a, b\nb, a &\n")


def rows(result):
    assert result.exit_code == 0, result.stderr
    return list(csv.DictReader(result.stdout.splitlines()))


def test_a_row_per_attractor(run):
    result = run("attractors", "model.bnet", "--format", "csv")
    assert result.stdout.splitlines() == [
        "length,basin,share,exact,states",
        "1,4,0.5,True,000",
        "2,2,0.25,True,011 101",
        "1,1,0.125,True,001",
        "1,1,0.125,True,111",
    ]
    assert "keep their state: signal" in result.stderr
    assert "order: a, b, signal" in result.stderr
    assert (
        rows(run("attractors", "model.bnet", "-f", "csv", "--states", 1))[1]["states"] == "011 ..."
    )


def test_standard_input_without_a_header(run):
    result = run("attractors", "-", "-f", "json", stdin=MODEL.partition("\n")[2])
    document = json.loads(result.stdout)
    assert (document["nodes"], document["attractors"]) == (["a", "b", "signal"], 4)


def test_a_graph_with_a_function(run):
    command = ("attractors", "-", "--function", "or", "-f", "csv")
    assert [row["length"] for row in rows(run(*command, "--directed", stdin=EDGES))] == [*"3311"]
    simple = (*command, "--orientation", "simple")
    assert [row["basin"] for row in rows(run(*simple, stdin=EDGES))] == ["8"]
    assert [row["basin"] for row in rows(run(*simple, "--sources", "hold", stdin=EDGES))] == [*"44"]


def test_sampling_is_labelled(run):
    result = run("attractors", "model.bnet", "--samples", 100, "-f", "csv")
    assert {row["exact"] for row in rows(result)} == {"False"}
    assert "lower bound" in result.stderr
    assert (
        "--max-steps" in run("attractors", "model.bnet", "--samples", 99, "--max-steps", 1).stderr
    )


@pytest.mark.parametrize("perturbation", ["delete-node", "delete-edge"])
def test_effects_hold_the_spectrum_of_the_wiring(run, perturbation):
    options = ("model.bnet", "-p", perturbation, "-f", "csv")
    table, spectrum = (
        rows(run("attractors", "--effects", *options)),
        rows(run("spectrum", *options)),
    )
    assert sorted(row["value"] for row in table) == sorted(row["value"] for row in spectrum)
    assert [row["d_attractors"] for row in table] == {
        "delete-node": ["-2", "-2", "-3"],
        "delete-edge": ["-2", "-2", "-2"],
    }[perturbation]


def test_steering(run):
    table = rows(
        run("attractors", "model.bnet", "--steer", "simplicity", "--steps", 2, "-f", "csv")
    )
    assert [(row["step"], row["attractors"]) for row in table] == [
        ("0", "4"),
        ("1", "2"),
        ("2", "2"),
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("edges.csv", "--function"),
        ("broken.bnet", "broken.bnet, line 2, column 7"),
        ("missing.bnet", "Cannot read"),
        ("model.bnet --orientation both", "--function"),
        ("model.bnet --undirected", "--function"),
        ("model.bnet --steps 3", "--steer"),
        ("model.bnet --effects --steer randomness", "Choose one"),
        ("model.bnet -p add-edge", "delete-edge"),
    ],
)
def test_bad_input(run, arguments, message):
    result = run("attractors", *arguments.split())
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_help_loads_no_kernel():
    code = "import sys, aidcore.registry.plugins as p; p.registry().named('command')"
    code += "; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "aid_boolean" in loaded
    assert "aid_boolean.network" not in loaded
