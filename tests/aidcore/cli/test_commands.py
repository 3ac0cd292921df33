import csv
import io
import json
import os
import re
import signal
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest

import aidcore as aid
from aidcore.cli.headings import by_heading, listed_under


@pytest.fixture
def karate(tmp_path):
    path = tmp_path / "karate.graphml"
    nx.write_graphml(nx.karate_club_graph(), path)
    return path


def rows(result):
    assert result.exit_code == 0, result.stderr
    return list(csv.DictReader(io.StringIO(result.stdout)))


def test_complexity_of_standard_input(run):
    (row,) = rows(run("complexity", "-", "-f", "csv", stdin="0110\n"))
    assert float(row["complexity"]) == aid.complexity("0110")


def test_one_misfit_keeps_the_other_results(run, karate, tmp_path):
    (tmp_path / "short.txt").write_text("0110\n")
    result = run("complexity", karate, tmp_path / "short.txt", "-e", "ctm", "-f", "csv")
    assert result.exit_code == 2
    assert "karate.graphml: ctm looks" in result.stderr
    assert repr(aid.complexity("0110")) in result.stdout


def test_spectrum_csv_is_in_element_order_at_full_precision(run, karate):
    result = run("spectrum", karate, "--format", "csv", "--estimator", "bdm:block=3")
    assert result.stdout.startswith("element,value,class")
    assert "--relabelings" in result.stderr
    expected = aid.spectrum(nx.karate_club_graph(), estimator="bdm:block=3").values
    assert [float(row["value"]) for row in rows(result)] == expected.tolist()


def test_the_table_is_ranked(run, karate):
    found = aid.spectrum(nx.karate_club_graph())
    body = run("spectrum", karate, "--top", 2).stdout.splitlines()[3:]
    assert [int(line.split()[0]) for line in body] == found.ranking()[[0, 1, -2, -1]].tolist()


def test_edges_with_error_bars_as_json(run, karate):
    result = run(
        "spectrum", karate, "-p", "delete-edge", "--relabelings", 4, "--seed", 7, "-f", "json"
    )
    document = json.loads(result.stdout)
    expected = aid.spectrum(nx.karate_club_graph(), "delete-edge", relabelings=4, seed=7)
    assert list(document["rows"][0])[:4] == ["source", "target", "value", "class"]
    assert [row["stderr"] for row in document["rows"]] == expected.stderr.tolist()
    assert (document["format_version"], document["seed"]) == (1, 7)
    assert "--relabelings" not in result.stderr


def test_every_gene_is_ranked(run, shared):
    path = shared / "ecoli" / "network_tf_gene_v10.7.txt"
    result = run("spectrum", path, "--directed", "-f", "csv")
    assert len(rows(result)) == 2058
    assert "4,439" in result.stderr


@pytest.mark.parametrize("flag", ["--save", "--output"])
def test_mils_writes_a_graph_that_reads_back(run, karate, tmp_path, flag):
    assert run("mils", karate, "--keep", "50%", flag, tmp_path / "out.graphml").exit_code == 0
    expected = aid.mils(nx.read_graphml(karate)).final
    assert aid.read(tmp_path / "out.graphml") == expected
    saved = nx.read_graphml(tmp_path / "out.graphml")
    assert list(saved.edges(data=True)) == list(expected.to_networkx().edges(data=True))


def test_steer(run):
    result = run(
        "steer", "-", "--towards", "randomness", "--steps", 10, stdin="11111111110101100011"
    )
    assert "Result: 1100100011" in result.stderr


def test_marpa_from_nothing(run, tmp_path):
    assert (
        len(
            rows(
                run("marpa", "--nodes", 9, "--steps", 5, "-f", "csv", "--save", tmp_path / "g.gml")
            )
        )
        == 5
    )
    assert np.array_equal(aid.read(tmp_path / "g.gml").to_numpy(), aid.mar_graph(9, 5).to_numpy())


def test_deconvolve(run, tmp_path):
    nx.write_edgelist(nx.barbell_graph(10, 0), tmp_path / "two.txt", data=False)
    (row,) = rows(run("deconvolve", tmp_path / "two.txt", "--components", 2, "-f", "csv"))
    assert (row["source"], row["target"]) == ("9", "10")


def test_sets(run, karate):
    assert len(rows(run("sets", karate, "-f", "csv"))) == 34 + 34 * 33 // 2
    members = ["--element", "1,0", "--element", "0,2"]
    (row,) = rows(run("sets", karate, "-p", "delete-edge", *members, "-f", "csv"))
    assert float(row["value"]) == aid.set_value(
        nx.karate_club_graph(), [(0, 1), (0, 2)], "delete-edge"
    )


def test_compare(run, karate):
    table = {row["estimator"]: row for row in rows(run("compare", karate, "-f", "csv"))}
    assert sorted(table) == aid.estimators()
    assert table["ctm"]["complexity"] == ""
    assert "Use bdm" in table["ctm"]["reason"]
    chosen = ["-e", "bdm", "-e", "entropy"]
    (row,) = rows(run("compare", karate, *chosen, "--spectra", "--correlations", "-f", "csv"))
    assert row["items"] == "34"


def test_measures(run, karate):
    (row,) = rows(run("measures", karate, "--deficiency", "--rewirings", 5, "-f", "csv"))
    graph = nx.karate_club_graph()
    assert float(row["combined"]) == aid.reprogrammability(graph).combined
    assert float(row["first_order"]) == aid.randomness_deficiency(graph).first_order
    assert float(row["z"]) == aid.rewiring_test(graph, rewirings=5).z


@pytest.mark.parametrize(
    "arguments, message",
    [
        (["spectrum", "-e", "bmd"], "Did you mean 'bdm'"),
        (["spectrum", "-p", "flip"], "Graph"),
        (["spectrum", "--jobs", "0"], "number of workers"),
        (["spectrum", "--output", "no/such/folder.csv"], "folder does not exist"),
        (["spectrum", "--plot", "figure.doc"], "image type"),
        (["mils", "--keep", "half"], "a count or a share"),
        (["mils", "--keep", "500"], "500 of 78"),
        (["marpa", "--nodes", "5"], "either a FILE or --nodes"),
    ],
)
def test_bad_input_exits_2(run, karate, arguments, message):
    result = run(*arguments, karate)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


@pytest.mark.skipif(os.name != "posix", reason="sends SIGINT")
def test_ctrl_c_writes_the_steps_so_far(tmp_path):
    code = (
        "import aidcore.cli.main as m, aidcore.runtime.progress as r; r.QUIET_SECONDS = 0; m.main()"
    )
    arguments = ["marpa", "--nodes", "600", "-f", "csv", "--save", tmp_path / "g.graphml"]
    with subprocess.Popen(
        [sys.executable, "-c", code, *arguments],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert process.stderr.readline().startswith("marpa: ")
        process.send_signal(signal.SIGINT)
        steps, _ = process.communicate(timeout=60)
    assert process.returncode == 130
    assert nx.read_graphml(tmp_path / "g.graphml").size() == len(steps.splitlines()) - 1 > 0


def test_an_intervention_in_another_node_order(run, karate):
    table = rows(run("mils", karate, "--order", "degree", "--seed", 1, "-f", "csv"))
    expected = aid.mils(aid.reorder(nx.karate_club_graph(), "degree")).elements
    assert [(int(row["source"]), int(row["target"])) for row in table] == expected


def test_the_parts_of_a_deconvolution(run, tmp_path):
    nx.write_gml(nx.barbell_graph(10, 0), tmp_path / "two.gml")
    table = rows(run("deconvolve", tmp_path / "two.gml", "--parts", "-f", "csv"))
    assert [row["part"] for row in table] == ["1"] * 10 + ["2"] * 10


def test_a_strings_spectrum_shows_its_symbols(run):
    table = rows(run("spectrum", "-", "-f", "csv", stdin="GATTACA"))
    assert "".join(row["symbol"] for row in table) == "GATTACA"


def test_help_groups_the_commands_by_question(run):
    sections = run("--help").stdout.split("\n\n")
    making = next(section for section in sections if section.startswith("What made it?\n"))
    assert re.findall(r"^  (\w+)", making, re.MULTILINE) == ["explain", "reconstruct"]
    assert not any(section.startswith("Other") for section in sections)


def test_a_former_heading_leads_to_its_question():
    headings = {"old": "Change", "new": "How do I change it?", "own": "Chemistry"}
    commands = {name: listed_under(it)(lambda: None) for name, it in headings.items()}
    assert by_heading(commands) == {"How do I change it?": ["new", "old"], "Chemistry": ["own"]}


def test_one_flag_takes_every_node_order(run, tmp_path):
    path = tmp_path / "edges.txt"
    path.write_text("e b\nb a\nb d\nd c\n")

    def printed(*flags):
        return rows(run("spectrum", path, "-f", "csv", *flags))

    assert [row["element"] for row in printed("--order", "appearance")] == list("ebadc")
    for order in ("appearance", "natural", "degree"):
        assert printed("--order", order) == printed("--node-order", order)
    assert printed("--order", "degree") != printed()
