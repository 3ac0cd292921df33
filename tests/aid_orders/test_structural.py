import random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import mannwhitneyu

import aidcore as aid
from aid_orders._similar import Similarity
from aid_orders._walk import Walk
from aid_orders.links import Links
from aidcore.testing import strategies


def shuffled(g, seed=0):
    graph = aid.Graph(g)
    return graph.take(np.random.default_rng(seed).permutation(graph.size))


def matrix(g):
    return [each.tolist() for each in aid.reorder(g, "structural", relabelings=3).entries()]


@given(strategies.graphs(max_size=14), st.integers(0, 99))
def test_the_matrix_owes_nothing_to_the_given_order(graph, seed):
    assert matrix(shuffled(graph, seed)) == matrix(graph)


@pytest.mark.parametrize(
    "g",
    [
        nx.disjoint_union_all([nx.cycle_graph(size) for size in (3, 3, 6, 4, 8, 4)]),
        nx.disjoint_union(nx.complete_bipartite_graph(3, 3), nx.circular_ladder_graph(3)),
        nx.balanced_tree(3, 4),
        nx.grid_2d_graph(7, 9),
        nx.hypercube_graph(5),
        nx.star_graph(700),
    ],
)
def test_nor_does_that_of_these_regular_graphs(g):
    assert all(matrix(shuffled(g, seed)) == matrix(g) for seed in range(4))


def test_real_networks_keep_their_complexity_and_signature(shared):
    for name in ("networks/bio-diseasome.mtx", "networks/s208_st.txt", "networks/USAir97.net"):
        graph = aid.read(shared / name, quiet=True)
        first, second = (
            aid.spectrum(it, order="structural", relabelings=2) for it in (graph, shuffled(graph))
        )
        assert first.baseline == pytest.approx(second.baseline, abs=1e-6)
        assert first.signature() == pytest.approx(second.signature(), abs=1e-6)


@pytest.mark.parametrize("neighbours", [2, 6])
@pytest.mark.parametrize("estimator", ["bdm", "bdm-code-sliding"])
def test_a_shuffled_ring_costs_what_an_ordered_one_does(neighbours, estimator):
    ring = nx.watts_strogatz_graph(61, neighbours, 0)
    found = aid.complexity(shuffled(ring), estimator, order="structural")
    assert found == pytest.approx(aid.complexity(ring, estimator))


def test_rewired_edges_stand_out():
    s = aid.spectrum(
        shuffled(nx.watts_strogatz_graph(120, 6, 0.08, seed=0)), "delete-edge", order="structural"
    )
    rewired = np.array([3 < abs(a - b) < 117 for a, b in s.elements])
    wins = mannwhitneyu(s.values[rewired], s.values[~rewired]).statistic
    assert wins / rewired.sum() / (~rewired).sum() >= 0.98
    assert s.reliability > 0.7
    assert s.summary()["estimator"] == "bdm-code-sliding"


@pytest.mark.parametrize("density", [0.5, 1])
def test_deconvolution_separates_random_parts(density):
    exact = 0
    for seed in range(4):
        parts = nx.gnp_random_graph(20, 0.5, seed), nx.gnp_random_graph(20, density, seed + 100)
        g, sample = nx.disjoint_union(*parts), random.Random(seed).sample
        g.add_edges_from(zip(sample(range(20), 3), sample(range(20, 40), 3), strict=True))
        found = aid.deconvolve(shuffled(g, seed), 2, order="structural")
        exact += set(range(20)) in [set(part.nodes) for part in found.parts]
    assert exact >= 3


@given(strategies.graphs(max_size=14).filter(len))
def test_the_kernel_equals_the_definition_of_similarity(graph):
    links = Links.of(graph)
    similar, values = Similarity(links.offsets, links.neighbours).most_similar(0, graph.size)
    found = np.zeros((graph.size, graph.size + 1))
    np.put_along_axis(found, similar, values, axis=1)
    linked = ((graph.to_numpy() + graph.to_numpy().T) > 0).astype(float)
    np.fill_diagonal(linked, 0.75)
    shared = linked / np.sqrt(linked.sum(axis=1)) @ linked
    cosines = shared / np.sqrt(np.outer(shared.diagonal(), shared.diagonal()))
    assert found[:, :-1] == pytest.approx(cosines - np.eye(graph.size), abs=1e-6)


def test_the_leaves_of_two_large_hubs_stay_apart():
    stars = shuffled(nx.disjoint_union(nx.star_graph(600), nx.star_graph(500)))
    ordered = aid.reorder(stars, "structural", relabelings=4)
    in_first = np.array(ordered.nodes)[ordered.degrees() == 1] <= 600
    assert np.count_nonzero(np.diff(in_first)) == 1


def test_the_seed_alone_decides_the_numberings():
    """Recorded on x86-64. The walk rounds alike everywhere, so no processor may differ."""
    club = nx.karate_club_graph()
    draws = [aid.reorder(club, "structural", relabelings=8, seed=seed).nodes for seed in (0, 1)]
    assert draws[0][:8] == (9, 28, 13, 7, 3, 2, 1, 0)
    assert draws[0] != draws[1]


def test_the_walk_checks_its_input():
    similar, values = np.array([[1], [2]], np.int32), np.ones((2, 1), np.float32)
    with pytest.raises(ValueError, match="no node"):
        Walk(similar, values, np.arange(2), 0.8, 0, 0)
