import functools

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st

import aidcore as aid
from aidcore.testing import strategies


def test_every_spelling_gives_one_graph():
    network = nx.karate_club_graph()
    weighted = nx.to_numpy_array(network)
    signs = np.where(weighted > 0, 1, -1)
    for x in (weighted, weighted > 0, signs, nx.to_scipy_sparse_array(network), weighted.tolist()):
        assert aid.Graph(x) == aid.Graph(network)


def test_data_frame_columns_are_matched_to_rows():
    frame = nx.to_pandas_adjacency(nx.DiGraph([("b", "a"), ("a", "c")]))
    graph = aid.Graph(frame[["c", "a", "b"]])
    assert aid.spectrum(graph, "delete-edge").elements == [("b", "a"), ("a", "c")]


def test_parallel_edges_collapse_and_loops_stay():
    graph = aid.Graph(nx.MultiGraph([(0, 1), (1, 0), (1, 1)]))
    assert graph.to_numpy().tolist() == [[0, 1], [1, 1]]
    assert graph.degrees().tolist() == [1, 3]


def test_direction():
    assert aid.Graph([[0, 1], [0, 0]]).directed
    assert not aid.Graph([[0, 1], [1, 0]]).directed
    assert aid.Graph(nx.DiGraph([(0, 1), (1, 0)])).directed
    assert aid.Graph([[0, 1], [0, 0]], directed=False).to_numpy().tolist() == [[0, 1], [1, 0]]


def test_attributes_come_back_and_are_not_shared():
    network = nx.karate_club_graph()
    graph = aid.Graph(network)
    network.nodes[0]["club"] = network.edges[0, 1]["weight"] = "changed"
    graph.to_networkx().edges[0, 1]["weight"] = "changed"
    assert nx.utils.graphs_equal(graph.to_networkx(), nx.karate_club_graph())


def test_weights_count_only_when_asked_for():
    matrix = np.array([[0, 0.5, 9], [0.5, 0, 2], [9, 2, 0]])
    assert aid.complexity(aid.Graph(matrix, weights=False)) == aid.complexity(matrix > 0)
    levels = [[0, 1, 3], [1, 0, 2], [3, 2, 0]]
    assert aid.complexity(aid.Graph(matrix, weights=3)) == aid.complexity(levels)
    assert aid.Graph(matrix, weights=2).cells().tolist() == [[0, 1, 2], [1, 0, 1], [2, 1, 0]]


@given(strategies.graphs())
def test_reordering_permutes_the_matrix(graph):
    order = np.random.default_rng(0).permutation(graph.size)
    assert np.array_equal(graph.take(order).cells(), graph.cells()[np.ix_(order, order)])


@pytest.mark.parametrize(
    "x, message",
    [
        (np.ones((2, 3)), "square"),
        ([[0, 1], [1]], "ragged"),
        ([[0, 0.37], [0.37, 0]], "0.37 .* weights="),
        ([[0, np.nan], [1, 0]], "nan"),
        (pd.DataFrame(np.eye(2), index=["a", "b"], columns=["a", "c"]), "different nodes"),
        (pd.DataFrame(np.eye(2), index=["a", "a"], columns=["a", "a"]), "Two nodes"),
        ("0110", "square"),
    ],
)
def test_bad_input(x, message):
    with pytest.raises(aid.InputError, match=message):
        aid.Graph(x)


def test_edges_must_join_nodes():
    with pytest.raises(aid.InputError, match="0 to 2"):
        aid.Graph.from_edges(3, [0], [3])


def test_a_huge_graph_is_not_made_dense():
    graph = aid.Graph.from_edges(10**5, [0], [1])
    assert aid.complexity(graph, "entropy") == pytest.approx(2 * np.log2(10**10 / 2 * np.e))
    with pytest.raises(aid.LimitError, match="536,870,912"):
        aid.spectrum(graph, estimator="zlib")


class Priced(aid.Graph):
    def __init__(self, g, price):
        super().__init__(g)
        self.price = price

    @functools.cached_property
    def cost(self):
        return self.price * len(self.edges()[0])


@pytest.mark.parametrize(
    "perturbation",
    ["delete-node", "delete-edge", "add-edge", "reverse-edge", "add-node", "isolate-node"],
)
@pytest.mark.parametrize("order", ["given", "degree"])
def test_a_subclass_keeps_its_state_but_not_its_caches(perturbation, order):
    graph = Priced(nx.path_graph(4, nx.DiGraph), 2.0)
    assert graph.cost == 6
    found = aid.spectrum(graph, perturbation, lambda g: g.cost, order=order)
    plain = aid.spectrum(aid.Graph(graph), perturbation, lambda g: 2.0 * len(g.edges()[0]))
    assert found.values.tolist() == plain.values.tolist()


@pytest.mark.parametrize("weights", [None, 3])
def test_with_cells_keeps_what_remains(weights):
    network = nx.karate_club_graph()
    graph = aid.Graph(network, weights=weights)
    cells = graph.cells().copy()
    cells[[0, 1], [1, 0]], cells[[0, 9], [9, 0]] = 0, 1
    network.remove_edge(0, 1)
    network.add_edge(0, 9)
    for changed in (graph.with_cells(cells), graph.without_edges([1], [0]).with_edges([9], [0])):
        assert nx.utils.graphs_equal(changed.to_networkx(), network)
        assert np.array_equal(changed.cells(), cells)


def test_rewiring_keeps_labels_weights_and_attributes():
    network = nx.les_miserables_graph()
    network.nodes["Valjean"]["number"] = 24601
    seen = []
    aid.rewiring_test(network, lambda g: seen.append(g.to_networkx()) or 0.0, rewirings=2)
    assert set(seen[0].edges) != set(network.edges)
    assert dict(seen[0].nodes.data()) == dict(network.nodes.data())
    assert dict(seen[0].degree) == dict(network.degree)
    weights = [sorted(w for *_, w in each.edges.data("weight")) for each in (seen[0], network)]
    assert weights[0] == weights[1]


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda g: g.without_edges([0], [2]), "no edge from position 0 to 2"),
        (lambda g: g.without_edges([2], [2]), "no edge"),
        (lambda g: g.with_edges([0], [3]), "0 to 2"),
        (lambda g: g.with_edges([-1], [0]), "0 to 2"),
        (lambda g: g.with_edges(["a"], ["c"]), "integer arrays"),
        (lambda g: g.with_reversed_edges([0], [1]), "directed"),
        (lambda g: g.with_nodes(-1), "at least 0"),
        (lambda g: g.with_nodes(["b"]), "Two nodes"),
        (lambda g: g.take([0, 0]), "repeated"),
    ],
)
def test_edge_operations_check_their_arguments(call, message):
    with pytest.raises(aid.AidError, match=message):
        call(aid.Graph.from_edges("abc", [0, 1], [1, 2]))


def test_a_reversed_edge_keeps_its_weight():
    graph = aid.Graph.from_edges(2, [0], [1], directed=True, edge_weights=[0.5])
    turned = graph.with_reversed_edges([0], [1])
    assert list(turned.to_networkx().edges.data("weight")) == [(1, 0, 0.5)]
    assert turned.has_edges([0, 1], [1, 0]).tolist() == [False, True]


@pytest.mark.parametrize("isolated", [0, 2**21])
def test_reordering_keeps_weights_on_their_edges(isolated):
    # With many nodes and entries the sort keys no longer fit one integer.
    count = 2**18 + 1 if isolated else 50
    sources = np.arange(count)
    graph = aid.Graph.from_edges(
        count + 1 + isolated, sources, sources + 1, edge_weights=sources % 5
    )
    graph = aid.Graph(graph, weights=5)
    rows, columns, levels = graph.take(np.arange(graph.size)[::-1]).entries()
    assert (np.diff(rows * graph.size + columns) > 0).all()
    assert np.array_equal(levels - 1, (graph.size - 1 - np.maximum(rows, columns)) % 5)


@pytest.mark.parametrize("levels", [2, 3, 4])
def test_a_common_top_weight_does_not_swallow_the_others(levels, capsys):
    graph = aid.Graph.from_edges(25, range(24), range(1, 25), edge_weights=[1, 2, 3, 4] + [9] * 20)
    found = np.diag(aid.Graph(graph, weights=levels).cells(), 1)
    assert set(found[:4]) == set(range(1, levels))
    assert set(found[4:]) == {levels}
    assert not capsys.readouterr().err


@pytest.mark.parametrize(
    "weights, said", [([2] * 9, "1 weight level, not 3"), ([1] * 6 + [2, 3, 4], "2 weight levels")]
)
def test_fewer_levels_are_announced(weights, said, capsys):
    graph = aid.Graph.from_edges(10, range(9), range(1, 10), edge_weights=weights)
    aid.Graph(graph, weights=3, quiet=True)
    assert not capsys.readouterr().err
    aid.Graph(graph, weights=3)
    assert said in capsys.readouterr().err


@pytest.mark.parametrize("first, second", [(1, 9), (9, 1)])
def test_the_heaviest_of_parallel_edges_stays(first, second):
    ends, weights = ([0, 1, 1], [1, 0, 2]), [first, second, 5]
    edges = [(u, v, {"weight": w}) for u, v, w in zip(*ends, weights, strict=True)]
    for x in (
        nx.MultiGraph(edges),
        nx.DiGraph(edges),
        aid.Graph.from_edges(3, *ends, edge_weights=weights),
    ):
        assert aid.Graph(x, directed=False, weights=2).entries()[2].tolist() == [2, 2, 1, 1]


def test_powers_count_walks():
    graph = aid.Graph(nx.complete_graph(20))
    for matrix in (
        graph.to_numpy(),
        graph.to_scipy(),
        np.asarray(graph),
    ):
        assert (matrix @ matrix @ matrix).diagonal().sum() == 20 * 19 * 18


def test_graphs_on_different_alphabets_differ():
    heavy = aid.Graph(aid.Graph.from_edges(3, [0, 1], [1, 2], edge_weights=[1, 2]), weights=2)
    assert heavy.without_edges([1], [2]) != aid.Graph.from_edges(3, [0], [1])


@pytest.mark.parametrize(
    "one, other",
    [
        (nx.complete_graph(6), nx.path_graph(6)),
        (nx.star_graph(5), nx.path_graph(6)),
        (nx.circular_ladder_graph(3), nx.complete_bipartite_graph(3, 3)),
        (nx.cubical_graph(), nx.circulant_graph(8, [1, 4])),
        (nx.DiGraph([(0, 1), (0, 2)]), nx.DiGraph([(1, 0), (2, 0)])),
        (nx.path_graph(70), nx.star_graph(69)),
    ],
)
def test_tied_components_are_told_apart_by_structure(one, other):
    matrix = nx.to_numpy_array(nx.disjoint_union(one, other))
    winners = set()
    for seed in range(12):
        order = np.random.default_rng(seed).permutation(len(matrix))
        nodes = aid.Graph(matrix[np.ix_(order, order)]).largest_component().nodes
        winners.add(frozenset(order[list(nodes)]))
    assert len(winners) == 1


def test_like_components_are_told_apart_by_label():
    graph = aid.Graph(nx.Graph([("x", "y"), ("b", 7), ("a", "z")]))
    for order in ([0, 1, 2, 3, 4, 5], [5, 4, 3, 2, 1, 0]):
        assert set(graph.take(order).largest_component().nodes) == {"b", 7}


@pytest.mark.parametrize(
    "call",
    [
        lambda: aid.Graph.from_edges(2**31, [0], [1]),
        lambda: aid.Graph.from_edges(2**70, [0], [1]),
        lambda: aid.Graph.from_edges(range(2**40), [0], [1]),
        lambda: aid.Graph(scipy.sparse.coo_array(([1], ([0], [1])), shape=(2**33, 2**33))),
        lambda: aid.Graph.from_edges(2, [0], [1]).with_nodes(2**31),
        lambda: aid.complexity(aid.Graph.from_edges(2**31 - 1, [0], [1]), order="random"),
        lambda: aid.Graph.from_edges(2**31 - 1, [0], [1]).degrees(),
        lambda: aid.Graph.from_edges(2**31 - 1, [0], [1]).take([0]),
        lambda: aid.Graph.from_edges(2**31 - 1, [0], [1]).largest_component(),
        lambda: aid.Graph.from_edges(2**31 - 1, [0], [1]).to_networkx(),
    ],
)
def test_too_many_nodes(call):
    with pytest.raises(aid.LimitError):
        call()


def test_huge_counts_get_a_clear_error():
    with pytest.raises(aid.LimitError, match="shorter range"):
        aid.String("01", alphabet=range(2**70))
    with pytest.raises(aid.OptionError, match="Ask for fewer"):
        aid.spectrum(nx.path_graph(4), relabelings=2**63)


@given(st.lists(st.tuples(*2 * [st.sampled_from([0, 1, 2, 7, 2**31 - 2])])), st.booleans())
def test_edges_are_tidied_alike_with_and_without_weights(edges, directed):
    ends = np.array(edges, np.int64).reshape(-1, 2).T
    expected = sorted({*edges, *(edge if directed else edge[::-1] for edge in edges)})
    for weights in (None, np.ones(len(edges))):
        graph = aid.Graph.from_edges(2**31 - 1, *ends, directed=directed, edge_weights=weights)
        rows, columns, _ = graph.entries()
        assert list(zip(rows.tolist(), columns.tolist(), strict=True)) == expected


def test_repeated_sparse_entries_do_not_wrap_to_zero():
    twice = scipy.sparse.coo_array((np.uint8([128, 128]), ([0, 0], [1, 1])), shape=(2, 2))
    assert list(aid.Graph(twice).to_networkx().edges.data("weight")) == [(0, 1, 256)]
