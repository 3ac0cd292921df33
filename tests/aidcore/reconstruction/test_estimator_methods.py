from itertools import combinations, permutations

import networkx as nx
import numpy as np
import pytest

import aidcore as aid
from aidcore.automata import Rule
from aidcore.calculus.reconstruction import (
    METHODS,
    arrival_order,
    foreign_rows,
    reconstruct,
    zk_graph,
)
from aidcore.calculus.reconstruction.order_values import orders_by_swaps

SLIDING = aid.estimator("bdm-sliding")


def recomputed(obj):
    """The default estimator without its tracker."""
    return SLIDING.complexity(obj)


def shuffled(evolution):
    return evolution.take(np.random.default_rng(0).permutation(len(evolution)))


def from_one_cell(number, steps):
    return Rule(number).run(np.arange(2 * steps + 1) == steps, steps)


@pytest.mark.parametrize("count", range(1, 7))
def test_plain_changes(count):
    orders = orders_by_swaps(count)
    assert sorted(map(tuple, orders.tolist())) == list(permutations(range(count)))
    assert ((orders[1:] != orders[:-1]).sum(axis=1) == 2).all()


@pytest.mark.parametrize("states", [2, 3])
def test_the_exhaustive_search_finds_the_least_complexity(states):
    rows = aid.SpaceTime(np.random.default_rng(0).integers(states, size=(6, 11)))
    least = min(recomputed(rows.take(order)) for order in permutations(range(6)))
    assert recomputed(reconstruct(rows, "complexity").diagram) == pytest.approx(least)


def test_the_nine_rows_of_the_paper():
    found = reconstruct(shuffled(from_one_cell(30, 8)), "complexity")
    assert (found.diagram, found.rule, found.ambiguous) == (from_one_cell(30, 8), Rule(30), False)


@pytest.mark.parametrize("number", [30, 54, 110])
def test_the_local_search_orders_and_orients_chaos(number):
    truth = Rule(number).run(np.random.default_rng(0).integers(2, size=80), 15)
    found = reconstruct(shuffled(truth), "complexity")
    assert (found.diagram, found.rule, found.note) == (truth, Rule(number), None)


def test_the_local_search_repeats_and_improves_on_its_input():
    rows = aid.SpaceTime(np.random.default_rng(0).integers(2, size=(12, 20)))
    first, again, other = (reconstruct(rows, "complexity", seed=seed) for seed in (0, 0, 1))
    assert first.order.tolist() == again.order.tolist() != other.order.tolist()
    assert recomputed(first.diagram) < recomputed(rows)


@pytest.mark.parametrize(
    ("steps", "options"),
    [
        (5, {"method": "complexity"}),
        (10, {"method": "complexity"}),
        (10, {"method": "rank"}),
        (10, {"method": "rank", "knockouts": 2}),
        (10, {"method": "peel"}),
    ],
)
def test_an_estimator_without_a_tracker_gives_the_same_order(steps, options):
    rows = shuffled(from_one_cell(110, steps))
    plain = reconstruct(rows, estimator=recomputed, **options)
    assert plain.order.tolist() == reconstruct(rows, **options).order.tolist()


@pytest.mark.parametrize("knockouts", [1, 2])
def test_rank_follows_its_definition(knockouts):
    rows = aid.SpaceTime(np.random.default_rng(0).integers(2, size=(8, 30)))
    values = np.zeros(8)
    for deleted in map(list, combinations(range(8), knockouts)):
        values[deleted] += recomputed(rows) - recomputed(rows.take(np.delete(range(8), deleted)))
    found = reconstruct(rows, "rank", knockouts=knockouts)
    assert found.order.tolist() == np.argsort(values).tolist()
    assert "direction of time is a guess" in found.note


def test_peel_follows_its_definition_even_if_labels_repeat():
    cells = np.random.default_rng(0).integers(2, size=(9, 30))
    rows, left, order = aid.SpaceTime(cells, row_labels="aaabbbccc"), list(range(9)), []
    while len(left) > 1:
        values = aid.spectrum(rows.take(left)).values
        order.insert(0, left.pop(np.abs(values).round(9).argmin()))
    found = reconstruct(rows, "peel")
    assert found.order.tolist() == left + order
    assert found.columns()["row"] == list(found.diagram.labels())


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "rows",
    [["0", "1"], ["000"] * 3, ["aa"] * 11, ["ab", "ca", "bc"], np.arange(120).reshape(4, 30)],
)
def test_any_rows_get_an_order(method, rows):
    assert sorted(reconstruct(rows, method).order) == list(range(len(rows)))


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        ([[0, 1, 1], [0, 1]], {}, "ragged"),
        (["011", "01"], {}, "ragged"),
        ([[0, 1, 1]], {}, "single row"),
        ([0, 1, 1], {}, "single row"),
        ("011", {}, "single row"),
        ([], {}, "no rows"),
        ([[], []], {}, "empty"),
        (nx.path_graph(3), {}, "graph is no evolution"),
        (["01", "10"], {"method": "peal"}, "Did you mean 'peel'"),
        (["01", "10"], {"knockouts": 2}, "belongs to the method 'rank'"),
        (["01", "10"], {"method": "rank", "knockouts": 3}, "1 or 2"),
        (["01", "10"], {"seed": -1}, "seed"),
        (["01", "10"], {"estimator": lambda obj: float("nan")}, "finite"),
    ],
)
def test_bad_input(rows, options, message):
    with pytest.raises(aid.AidError, match=message):
        reconstruct(rows, **options)


@pytest.mark.parametrize("number", [30, 54, 90, 110, 254])
def test_planted_rows_are_the_most_positive(number):
    truth = from_one_cell(number, 40)
    noise = np.random.default_rng(0).integers(2, size=(2, 81))
    rows = aid.SpaceTime(np.insert(truth.cells(), [12, 27], noise, axis=0))
    assert set(aid.spectrum(rows).ranking()[:2]) == {12, 28}
    found = foreign_rows(rows, 2)
    assert (set(found.elements), found.final) == ({12, 28}, truth)


@pytest.mark.parametrize("core", [1, 2, 6, 25])
def test_the_zk_graph_follows_its_definition(core):
    expected = nx.empty_graph([1])
    for node in range(1, core + 1):
        lacking = node - expected.degree[node]
        expected.add_edges_from((node, node + gap) for gap in range(1, lacking + 1))
    assert zk_graph(core) == aid.Graph(expected)
    assert zk_graph(core).degrees()[:core].tolist() == list(range(1, core + 1))


def test_nodes_arrive_in_the_reverse_of_their_peeling():
    graph = zk_graph(8)
    peeled = aid.mils(graph, keep=1, ties="first", perturbation="delete-node")
    assert arrival_order(graph).nodes == [*peeled.final.nodes, *reversed(peeled.elements)]
    assert arrival_order(graph, estimator=recomputed).nodes == arrival_order(graph).nodes
