import itertools
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st

import aidcore as aid
from aidcore.calculus.networks.null_models import rewired


@st.composite
def two_mode_graphs(draw):
    """Directed or not, with the sides mixed in the node order."""
    sides = draw(st.lists(st.integers(0, 1), max_size=9))
    across = [(a, b) for a, b in np.ndindex(len(sides), len(sides)) if sides[a] != sides[b]]
    edges = np.array([pair for pair in across if draw(st.integers(0, 2)) == 0], int).reshape(-1, 2)
    return aid.Graph.from_edges(len(sides), *edges.T, directed=draw(st.booleans()), sides=sides)


def side_of(graph):
    return dict(zip(graph.nodes, graph.sides.tolist(), strict=True))


@given(two_mode_graphs())
def test_add_edge_lists_just_the_absent_pairs_across_the_sides(graph):
    pairs = itertools.permutations if graph.directed else itertools.combinations
    cells, sides = graph.cells(), graph.sides
    absent = [(a, b) for a, b in pairs(range(graph.size), 2) if sides[a] != sides[b]]
    absent = [pair for pair in absent if not cells[pair]]
    assert list(aid.extend.as_perturbation("add-edge").elements(graph)) == absent


@given(two_mode_graphs())
def test_every_perturbation_keeps_the_sides(graph):
    for name in ["add-edge", "delete-edge", "add-node", "delete-node", "isolate-node"] + [
        "reverse-edge"
    ] * graph.directed:
        perturbation = aid.extend.as_perturbation(name)
        changed = perturbation.apply(graph, np.arange(len(perturbation.elements(graph)))[::2])
        before, after = side_of(graph), side_of(changed)
        assert all(before[node] == after[node] for node in before.keys() & after.keys())
        sources, targets = changed.edges()
        assert (changed.sides[sources] != changed.sides[targets]).all()


@given(two_mode_graphs())
def test_rewiring_keeps_degrees_and_sides(graph):
    other = rewired(graph, np.random.default_rng(0))
    assert other.degrees().tolist() == graph.degrees().tolist()
    assert aid.Graph.from_edges(graph.size, *other.edges(), sides=graph.sides).sides is not None


@pytest.mark.parametrize("order", sorted(set(aid.orders()) - {"canonical"}))
def test_every_order_keeps_the_sides(order):
    graph = aid.Graph(nx.davis_southern_women_graph())
    assert side_of(aid.reorder(graph, order, trials=32)) == side_of(graph)


@given(two_mode_graphs().filter(len))
def test_sides_pass_through_networkx_and_pickle(graph):
    assert aid.Graph(graph.to_networkx()) == pickle.loads(pickle.dumps(graph)) == graph
    assert aid.Graph(graph, two_mode=False) != graph


@pytest.mark.parametrize("wrap", [np.array, scipy.sparse.csr_array, aid.Matrix, pd.DataFrame])
def test_a_matrix_has_one_side_as_rows_and_the_other_as_columns(wrap):
    graph = aid.Graph(wrap([[1, 1], [0, 1]]), two_mode=True)
    assert list(graph.to_networkx().edges) == [("L0", "R0"), ("L0", "R1"), ("L1", "R1")]
    assert graph.sides.tolist() == [0, 0, 1, 1]


def test_names_that_do_not_clash_stay():
    visits = pd.DataFrame([[3, 0, 1]], index=["bee"], columns=["rose", "iris", "sage"])
    graph = aid.Graph(visits, two_mode=True)
    assert list(graph.to_networkx().edges(data="weight")) == [
        ("bee", "rose", 3),
        ("bee", "sage", 1),
    ]


def test_undeclared_sides_are_found_only_where_the_edges_leave_no_doubt():
    assert aid.Graph(nx.path_graph(4)).sides is None
    assert aid.Graph(nx.path_graph(4), two_mode=True).sides.tolist() == [0, 1, 0, 1]
    apart = [(0, 1), (3, 2)]
    assert aid.Graph(nx.DiGraph(apart), two_mode=True).sides.tolist() == [0, 1, 0, 1]
    with pytest.raises(aid.InputError, match="No path joins 0 and 3"):
        aid.Graph(nx.Graph(apart), two_mode=True)
    with pytest.raises(aid.InputError, match="joins two nodes of one side"):
        aid.Graph(nx.cycle_graph(5), two_mode=True)


def test_an_edge_within_a_side_makes_one_mode_as_it_did_before_graphs_had_sides():
    network = nx.complete_bipartite_graph(2, 3)
    graph = aid.Graph(network)
    assert graph.with_edges([0], [1]).sides is None
    assert graph.with_cells(1 - graph.cells()).sides is None
    assert graph.with_cells(graph.cells()) == graph
    network.add_edge(0, 1)
    assert aid.Graph(network).sides is None
    with pytest.raises(aid.InputError, match="from 0 to 1 joins two nodes of one side"):
        aid.Graph(network, two_mode=True)


@pytest.mark.parametrize("sides", [[0, 1], [0, 1, 2], "abc", [0, 0, 1]])
def test_wrong_sides_are_refused(sides):
    with pytest.raises(aid.InputError, match="side"):
        aid.Graph.from_edges(3, [0], [1], sides=sides)


def test_the_random_reference_has_the_same_sides():
    graph = aid.Graph(nx.complete_bipartite_graph(3, 4))
    assert aid.randomness_deficiency(graph).first_order == 0  # no other graph has all 12 edges
