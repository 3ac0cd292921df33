import csv
import io

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

import aid_plot
import aidcore as aid
import literal
from aidcore.testing import strategies

FEW = {"order": "structural", "relabelings": 3, "seed": 2}


def by_element(table):
    columns = table.columns()
    if "source" in columns:
        columns["element"] = zip(columns["source"], columns["target"], strict=True)
    return dict(zip(columns["element"], columns["value"], strict=True))


def planted():
    """A ring lattice with a stray edge, a hole, and a node that is linked all over."""
    g = nx.watts_strogatz_graph(60, 6, 0)
    g.add_edge(3, 33)
    g.remove_edge(10, 11)
    g.add_edges_from(("impostor", node) for node in (18, 27, 41, 52))
    return g


@settings(max_examples=20)
@given(strategies.graphs(max_size=8))
def test_the_rankings_hold_the_values_of_the_spectra(graph):
    found = aid.audit(graph, **FEW)
    for table, perturbation in ((found.edges, "delete-edge"), (found.missing, "add-edge")):
        s = aid.spectrum(graph, perturbation, **FEW)
        assert by_element(table) == pytest.approx(dict(zip(s.elements, s.values, strict=True)))
        assert (np.diff(table.columns()["value"]) <= 1e-8).all()
    edges = by_element(found.edges)
    for node, value in by_element(found.nodes).items():
        own = [bits for edge, bits in edges.items() if node in edge]
        assert value == pytest.approx(np.mean(own))
    assert "The top of .nodes" in repr(found)


def test_an_estimator_without_a_tracker_gives_the_same():
    g = nx.gnm_random_graph(8, 12, seed=0)
    slow, fast = (aid.audit(g, it, **FEW) for it in (literal.recomputing("bdm"), "bdm"))
    for name in ("edges", "missing", "nodes"):
        assert by_element(getattr(slow, name)) == pytest.approx(by_element(getattr(fast, name)))


def test_it_finds_what_was_planted():
    top = {name: by_element(it) for name, it in aid.audit(planted(), relabelings=32).top(5).items()}
    assert set(top["edges"]) == {(3, 33), *((node, "impostor") for node in (18, 27, 41, 52))}
    assert next(iter(top["missing"])) == (10, 11)
    assert next(iter(top["nodes"])) == "impostor"


@pytest.mark.parametrize("directed", [False, True])
def test_candidates_are_counted_and_include_the_best(directed):
    graph = aid.Graph(planted(), directed=directed)
    every, some = (aid.audit(graph, relabelings=8, candidates=it).missing for it in (None, 200))
    assert every.summary()["candidates"] == every.summary()["absent"] == some.summary()["absent"]
    assert some.summary()["candidates"] == len(by_element(some)) == 200
    assert by_element(some) == pytest.approx({it: by_element(every)[it] for it in by_element(some)})
    assert next(iter(by_element(some))) == next(iter(by_element(every)))


def test_candidates_owe_nothing_to_the_given_order():
    graph = aid.Graph(nx.gnm_random_graph(40, 120, seed=1))
    first, second = (
        {frozenset(pair) for pair in by_element(aid.audit(it, candidates=50, **FEW).missing)}
        for it in (graph, graph.take(np.arange(40)[::-1]))
    )
    assert first == second


def test_the_command(run, tmp_path):
    nx.write_edgelist(planted(), path := tmp_path / "edges.txt", data=False)
    flags = [path, "--relabelings", "8"]
    overview = run("audit", *flags, "--candidates", "100", "--plot", tmp_path / "audit.png")
    assert all(word in overview.stdout for word in ("Unexpected", "Likely missing", "Odd nodes"))
    assert "Valued 100 of the 1,646 absent pairs" in overview.stderr
    assert (tmp_path / "audit.png").stat().st_size > 10_000
    for show, first in (("missing", ["10", "11"]), ("nodes", ["impostor"])):
        result = run("audit", *flags, "--show", show, "--top", "2", "--format", "csv")
        header, *rows = csv.reader(io.StringIO(result.stdout))
        assert header[: len(first) + 1] in (["source", "target", "value"], ["element", "value"])
        assert (len(rows), rows[0][: len(first)]) == (2, first)


@pytest.mark.parametrize("g", [nx.empty_graph(0), nx.path_graph(2), nx.path_graph(300, nx.DiGraph)])
def test_any_audit_is_drawn(g):
    assert len(aid_plot.figure(aid.audit(g, candidates=9, **FEW)).axes) == 2


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_a_self_loop_counts_once_for_its_node(kind):
    found = aid.audit(kind([(0, 0), (0, 1), (1, 2), (2, 3), (3, 0)]), relabelings=4)
    edges, nodes = found.edges.to_pandas(), found.nodes.to_pandas().set_index("element")
    own = edges[(edges.source == 0) | (edges.target == 0)].value
    assert (nodes.value[0], nodes.degree[0]) == (pytest.approx(own.mean()), 3)
