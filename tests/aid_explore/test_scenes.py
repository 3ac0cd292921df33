"""What is drawn, and where."""

import networkx as nx
import numpy as np
import pytest

import aidcore as aid
from aid_explore.model.history import State, states_after
from aid_explore.model.settings import Settings
from aid_explore.model.steps import KnockOut
from aid_explore.scenes.places import first_places
from aid_explore.scenes.scene import View, scene_of
from aid_explore.scenes.values import matching_rows

KARATE = aid.Graph(nx.karate_club_graph())
RANDOM = np.random.default_rng(0)


def scene(obj, perturbation, order="given", **view):
    places = first_places(obj)
    return scene_of(obj, places, Settings(perturbation, "bdm", order=order), View(**view))


def centres(found):
    """Each mark's name, with the row and column of the grid in which its centre lies."""
    middles = (found.picture.marks[:, :2] + found.picture.marks[:, 2:]) / 2
    return [
        (name, int(-y), int(x)) for name, (x, y) in zip(found.rows.names, middles, strict=False)
    ]


@pytest.mark.parametrize("perturbation", ["delete-node", "delete-edge", "add-node"])
def test_nodes_stay_in_place(perturbation):
    settings, start = Settings(perturbation, "bdm"), State(KARATE, "", "", first_places(KARATE))
    last = states_after(start, KnockOut([0]), settings, 3)[-1]
    assert start.places.items() <= last.places.items()
    assert len({last.places[node] for node in last.obj.nodes}) == last.obj.size


def test_a_link_joins_the_nodes_that_it_is_named_after():
    places, found = first_places(KARATE), scene(KARATE, "delete-edge")
    for name, mark in zip(found.rows.names, found.picture.marks, strict=True):
        assert mark.tolist() == [xy for node in name.split(" — ") for xy in places[int(node)]]


@pytest.mark.parametrize("perturbation", ["delete-node", "delete-edge", "add-edge"])
def test_the_strongest_marks_lie_on_top(perturbation):
    found = scene(KARATE, perturbation)
    magnitudes = abs(found.rows.values[0][: len(found.picture.marks)]).tolist()
    assert magnitudes == sorted(magnitudes)


def test_the_matrix_is_in_the_order_in_use():
    nodes = aid.reorder(KARATE, "rcm").nodes
    found = scene(KARATE, "delete-edge", "rcm", matrix=True)
    assert len(found.picture.marks) == 2 * 78
    for name, row, column in centres(found):
        assert sorted(map(int, name.split(" — "))) == sorted([nodes[row], nodes[column]])
    rows = centres(scene(KARATE, "delete-node", "rcm", matrix=True))
    assert {row: int(name) for name, row, _ in rows} == dict(enumerate(nodes))


@pytest.mark.parametrize("shape", [(3, 5), (90, 120)])
def test_a_cell_is_drawn_where_it_is(shape):
    found = scene(aid.Matrix(RANDOM.integers(3, size=shape)), "flip")
    assert all(name.startswith(f"row {row}, column {at} to") for name, row, at in centres(found))
    assert found.count == 2 * shape[0] * shape[1]
    assert any("top left" in note for note in found.notes) == (shape[0] == 90)


def test_a_long_string_shows_a_stated_part_and_is_valued_and_searched_whole():
    string = aid.String(RANDOM.integers(2, size=9000))
    found, values = scene(string, "delete-symbol"), aid.spectrum(string, estimator="bdm").values
    assert "first 2,000 of 9,000" in found.notes[0]
    assert np.array_equal(found.rows.values[0], values[found.rows.positions])
    assert found.rows.values[0][found.curves[0]][[0, -1]].tolist() == [values.max(), values.min()]
    rows = matching_rows(string, Settings("delete-symbol", "bdm"), "POSITION 8765")
    assert rows.values[0].tolist() == [values[8765]]


def test_a_large_network_shows_its_hubs(monkeypatch):
    monkeypatch.setattr("aid_explore.scenes.places.MOST_NODES", 2)
    found = scene(KARATE, "delete-node")
    assert {*found.rows.names[: len(found.picture.marks)]} == {"0", "33"}
    assert "the 2 best-connected of 34 nodes" in found.notes[0]
    assert len(found.rows.names) == 34


def test_only_the_edges_of_a_mutual_pair_lie_beside_their_nodes():
    graph = aid.Graph(nx.DiGraph([(0, 1), (1, 0), (1, 2)]))
    places, found = first_places(graph), scene(graph, "delete-edge")
    starts = dict(zip(found.rows.names, map(tuple, found.picture.marks[:, :2]), strict=True))
    assert starts["1 → 2"] == places[1] != starts["1 → 0"]


def test_hubs_lose_their_names_to_the_audit():
    novel = aid.Graph(nx.les_miserables_graph())
    assert scene(novel, "delete-node").picture.names
    assert not scene(novel, "delete-node", audit=("nodes",)).picture.names


def test_the_audits_findings_are_drawn():
    ring = nx.watts_strogatz_graph(24, 6, 0)
    ring.add_edge(3, 15)
    ring.remove_edge(10, 11)
    findings = scene(aid.Graph(ring), "delete-node", audit=("edges", "missing")).findings
    assert [(it.table, it.name) for it in findings[::10]] == [
        ("edges", "3 — 15"),
        ("missing", "10 — 11"),
    ]


def test_elements_that_have_no_place_are_listed_with_a_note():
    found = scene(aid.Stack(["0110", "1011"]), "flip")
    assert len(found.rows.names) == 8
    assert "not in the drawing" in found.notes[0]


def test_a_directed_edge_has_an_arrow_towards_its_target():
    graph = aid.Graph(nx.DiGraph([("a", "b"), ("c", "b")]))
    places, arrows = first_places(graph), scene(graph, "delete-node").picture.arrows
    assert np.allclose(arrows, [[*places[it], *places["b"]] for it in "ac"], atol=0.01)


def test_a_two_mode_network_shows_its_sides():
    graph = aid.Graph(nx.davis_southern_women_graph())
    found = scene(graph, "delete-node")
    is_event = [name[1:].isdigit() for name in found.rows.names]
    assert found.picture.mark_sides.tolist() == is_event
    for name, row, column in centres(scene(graph, "delete-edge", matrix=True)):
        assert name == f"{graph.nodes[row]} — {graph.nodes[18 + column]}"


def test_rows_without_a_name_are_mentioned():
    assert not any("one row in" in it for it in scene(KARATE, "delete-node", matrix=True).notes)
    found = scene(aid.Graph(nx.path_graph(77)), "delete-node", matrix=True)
    assert any("one row in 2 is named" in note for note in found.notes)
