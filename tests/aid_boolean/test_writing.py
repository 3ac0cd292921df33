"""A written model has the same dynamics for us, for BoolNet and for AEON."""

import shutil
import subprocess

import networkx as nx
import numpy as np
import pytest

import aidcore as aid
from aid_boolean import BooleanNetwork

MIXED = """
on, 1
off, 0
a, maj(a, b, !c, free, on) | !(b & !(c | off))  & !!free
b, sumis(a, b, c, free, 2)
c, sumlt(a, a, b, 2) & sumgt(c, free, 0) | sumgt(a, 3)
"""
AWKWARD = ["IL-6", "IL 6", "IL_6", "2", "TRUE", "all", "targets", "é\n#", "", "lifetimeIs", "β"]


def models():
    yield BooleanNetwork.parse(MIXED)
    graph = nx.gnp_random_graph(9, 0.5, seed=1, directed=True)
    graph.add_node(9)
    for function in ("and", "or", "xor", "random"):
        yield BooleanNetwork.from_graph(graph, function)
    tables = BooleanNetwork.from_graph(nx.complete_graph(9), "random", orientation="both")
    yield tables.rewired(tables.wiring.take(range(1, 9)))
    yield BooleanNetwork.from_graph(graph, "xor", sources="hold")
    ring = "\n".join(f"x{i}, !x{(i + 1) % len(AWKWARD)}" for i in range(len(AWKWARD)))
    yield BooleanNetwork.parse(ring, labels={f"x{i}": name for i, name in enumerate(AWKWARD)})


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    """Each model's file, and the successor of each of its states."""
    folder, files = tmp_path_factory.mktemp("written"), {}
    for index, model in enumerate(models()):
        model.write(folder / f"{index}.bnet")
        files[folder / f"{index}.bnet"] = model._machine().successors().tolist()
    return files


def test_we_read_the_same_dynamics(written):
    for path, successors in written.items():
        assert BooleanNetwork.read(path)._machine().successors().tolist() == successors


def test_aeon_reads_the_same_dynamics(written):
    aeon = pytest.importorskip("biodivine_aeon")
    for path, successors in written.items():
        theirs, names = aeon.BooleanNetwork.from_file(str(path)), BooleanNetwork.read(path).nodes
        assert sorted(theirs.variable_names()) == sorted(names)
        rules = [theirs.get_update_function(name).as_expression() for name in names]
        for state in range(0, len(successors), 13):
            values = dict(zip(names, map("1".__eq__, f"{state:0{len(names)}b}"), strict=True))
            assert int("".join(str(int(rule(values))) for rule in rules), 2) == successors[state]


@pytest.mark.skipif(not shutil.which("Rscript"), reason="needs R")
def test_boolnet_reads_the_same_dynamics(written):
    script = """
    if (!requireNamespace("BoolNet", quietly = TRUE)) quit(status = 77)
    options(warn = 2)
    for (path in commandArgs(TRUE)) {
        net <- BoolNet::loadNetwork(path)
        places <- 2^((length(net$genes) - 1):0)
        for (state in seq(0, 2 * places[1] - 1, 13))
            cat(sum(places * BoolNet::stateTransition(net, state %/% places %% 2)), "")
        cat("\\n")
    }
    """
    done = subprocess.run(["Rscript", "-e", script, *written], capture_output=True, text=True)
    if done.returncode == 77:
        pytest.skip("needs BoolNet")
    assert not done.returncode, done.stderr
    for line, successors in zip(done.stdout.splitlines(), written.values(), strict=True):
        assert list(map(int, line.split())) == successors[::13]


def test_rules_keep_their_form(tmp_path):
    assert BooleanNetwork.parse("a, b & !(c | a) & a \n b, 1").write(tmp_path / "m.bnet") == {}
    assert (tmp_path / "m.bnet").read_text().splitlines() == [
        "targets, factors",
        "a, b & !(c | a) & a",
        "b, 1",
        "c, c",
    ]


def test_changed_names_are_reported(tmp_path, capsys):
    model = BooleanNetwork.parse("a, b \n b, IL_6", labels={"a": "IL-6", "b": "2 h"})
    assert model.write(tmp_path / "m.bnet") == {"IL-6": "IL_6_2", "2 h": "v_2_h"}
    assert "changed 2 names" in capsys.readouterr().err
    assert "# IL_6_2 stands for 'IL-6'" in (tmp_path / "m.bnet").read_text()


@pytest.mark.parametrize(("labels", "message"), [({"z": "y"}, "no node"), ({"a": "b"}, "same")])
def test_bad_labels_are_refused(labels, message):
    with pytest.raises(aid.InputError, match=message):
        BooleanNetwork.parse("a, b", labels=labels)


def test_a_wide_xor_stays_short(tmp_path):
    model = BooleanNetwork.from_graph(nx.star_graph(64), "xor", orientation="both")
    model.write(tmp_path / "m.bnet")
    state = np.random.default_rng(0).integers(2, size=65)
    again = BooleanNetwork.read(tmp_path / "m.bnet")
    assert str(again.run(state, steps=3)) == str(model.run(state, steps=3))
