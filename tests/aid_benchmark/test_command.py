import csv
import io

import networkx as nx

import aid_benchmark


def test_the_command(run, tmp_path):
    nx.write_edgelist(nx.les_miserables_graph(), network := tmp_path / "net.txt", data=False)
    figure = tmp_path / "scores.svg"
    tasks = ["--task", "bridges:rcm", "--task", "impostors:structural"]
    done = run(
        "benchmark",
        *tasks,
        "--network",
        network,
        "--quick",
        "--budget",
        "inf",
        "-f",
        "csv",
        "--plot",
        figure,
    )
    table = list(csv.DictReader(io.StringIO(done.stdout)))
    assert [(row["task"], row["estimator"]) for row in table] == [
        (task, "bdm-code-sliding") for task in tasks[1::2]
    ]
    assert float(table[1]["low"]) > 0.5
    assert f"{float(table[1]['score']):.2f}" in figure.read_text()


def test_the_command_lists_tasks_and_refuses_mistakes(run):
    listed = run("benchmark", "--list").stdout
    assert all(name in listed for name in aid_benchmark.tasks())
    for mistake in (["--task", "nope"], ["--directed"], ["--network", "absent.txt"]):
        assert run("benchmark", *mistake).exit_code == 2
