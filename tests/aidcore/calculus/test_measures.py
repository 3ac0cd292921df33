import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from scipy.stats import ks_2samp

import aidcore as aid
from aidcore.calculus.networks.null_models import rewired
from aidcore.testing import strategies
from literal import reference_graph


@pytest.mark.parametrize("estimator", ["bdm", "bdm-sliding"])
def test_reference_reprogrammability(reference, estimator):
    for name, by_estimator in reference["graphs"].items():
        found = aid.reprogrammability(aid.spectrum(reference_graph(name), estimator=estimator))
        key = "reprogrammability of delete-node (relative, absolute, combined)"
        expected = pytest.approx(by_estimator[estimator][key], abs=1e-6)
        assert [found.relative, found.absolute, found.combined] == expected


@given(strategies.objects())
def test_indices_stay_in_range(obj):
    found = aid.reprogrammability(obj)
    assert 0 <= found.relative <= 1
    assert 0 <= found.absolute <= 1
    assert found.combined <= np.sqrt(2)
    assert found.instantaneous.sum() == pytest.approx(
        np.ptp(found.spectrum.values) if len(found.spectrum) else 0
    )


def test_a_complete_graph_is_red_shifted():
    assert aid.reprogrammability(aid.spectrum(nx.complete_graph(10), "delete-edge")).shift == "red"


def test_sensitivity():
    def ones(string):
        return float(string.to_numpy().sum())

    # The signature 1, 1, 0, 0 becomes 1, 1, 0 or 1, 0, 0: a sixth of its width moves by one bit.
    assert aid.sensitivity("0110", estimator=ones).columns()["sensitivity"] == pytest.approx(
        [1 / 6] * 4
    )


def test_deficiency():
    graph, mar = nx.karate_club_graph(), aid.mar_graph(34, 78)
    found, ours, theirs = aid.randomness_deficiency(graph), aid.spectrum(graph), aid.spectrum(mar)
    assert found.first_order == theirs.baseline - ours.baseline > 0
    assert found.second_order == pytest.approx(ks_2samp(ours.values, theirs.values).statistic)
    itself = aid.randomness_deficiency(mar)
    assert (itself.first_order, itself.second_order) == (0, 0)


@given(strategies.graphs())
def test_rewiring_keeps_degrees_and_loops(graph):
    before = graph.to_numpy()
    after = rewired(graph, np.random.default_rng(0)).to_numpy()
    assert np.array_equal(after.diagonal(), before.diagonal())
    for axis in (0, 1):
        assert np.array_equal(after.sum(axis), before.sum(axis))


def test_z_score_tells_a_lattice_from_a_random_graph():
    assert aid.rewiring_test(nx.watts_strogatz_graph(60, 4, 0), rewirings=20).z < -5
    assert abs(aid.rewiring_test(nx.gnm_random_graph(60, 120, seed=0), rewirings=20).z) < 3
    assert aid.rewiring_test(nx.complete_graph(6), rewirings=3).z is None
