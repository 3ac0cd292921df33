"""`aid explore` up to the moment that it serves."""

import socket
import sys

import networkx as nx
import pytest

import aid_explore
import aidcore as aid


def test_without_the_extra_it_is_named_and_other_commands_work(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "bokeh", None)
    result = run("explore")
    assert (result.exit_code, "aidcore[explore]" in result.stderr) == (2, True)
    assert run("complexity", "-", stdin="0110").exit_code == 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["absent.txt"], "Cannot read absent.txt"),
        (["--estimator", "bdn"], "Unknown estimator"),
        (["--order", "best"], "Unknown order"),
        (["--perturbation", "shake"], "Unknown perturbation"),
        (["--directed"], "need a FILE"),
    ],
)
def test_a_mistake_is_reported_before_a_page_opens(run, arguments, message):
    pytest.importorskip("bokeh")
    result = run("explore", "--no-browser", *arguments)
    assert (result.exit_code, message in result.stderr) == (2, True)


def test_a_port_in_use(run):
    pytest.importorskip("bokeh")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = run("explore", "--no-browser", "--port", taken.getsockname()[1])
    assert (result.exit_code, "another --port" in result.stderr) == (2, True)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"estimator": lambda cells: 1.0}, "another process"),
        ({"order": "best"}, "Unknown order"),
        ({"port": 70_000}, "no port"),
    ],
)
def test_a_mistake_in_python_is_raised_before_a_page_opens(options, message):
    pytest.importorskip("bokeh")
    with pytest.raises(aid.OptionError, match=message):
        aid_explore.explore(nx.path_graph(3), browser=False, block=False, **options)
