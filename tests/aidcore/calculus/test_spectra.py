import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import aidcore as aid
from aidcore.runtime import progress
from aidcore.testing import strategies


def ones(obj):
    return float(obj.to_numpy().sum())


def test_a_plain_function_gets_every_spectrum():
    found = aid.spectrum(nx.star_graph(["hub", "a", "b", "c"]), estimator=ones)
    assert (found.baseline, found.elements) == (6, ["hub", "a", "b", "c"])
    assert found.values.tolist() == [6, 2, 2, 2]
    assert found.classes == ["positive", "neutral", "neutral", "neutral"]
    assert aid.spectrum("0110", "flip", ones).signature().tolist() == [1, 1, -1, -1]


def test_size_sets_the_threshold():
    cells = np.zeros((4, 16))
    assert aid.spectrum(aid.Matrix(cells)).threshold == 4
    assert aid.spectrum(aid.SpaceTime(cells)).threshold == 2


def test_table_and_repr():
    found = aid.spectrum(nx.les_miserables_graph(), "delete-edge", "bdm:block=3")
    frame = found.to_pandas()
    assert list(frame) == ["source", "target", "value", "class", "rank"]
    assert frame.attrs["estimator"] == "bdm:block=3"
    assert frame.loc[frame["rank"] == 1, "value"].item() == found.values.max()
    assert "Napoleon" in repr(found)
    assert "254 rows" in found._repr_html_()


def test_labels_are_escaped_in_html():
    assert "<img" not in aid.spectrum(nx.path_graph(["<img src=x>", "b"]))._repr_html_()


def test_sliding_windows_treat_symmetric_edges_alike():
    assert np.ptp(aid.spectrum(nx.cycle_graph(20), "delete-edge").values) < 1e-9


def test_jobs_change_nothing():
    graph = nx.karate_club_graph()
    serial, parallel = (aid.spectrum(graph, estimator="zlib", jobs=jobs) for jobs in (1, 2))
    assert np.array_equal(serial.values, parallel.values)


@pytest.mark.parametrize("fault", [lambda: math.nan, lambda: 1 / 0, lambda: None, lambda: "3"])
def test_a_faulty_estimator_is_named_with_the_element(fault):
    def fragile(graph):
        return 1.0 if "b" in graph.nodes else fault()

    with pytest.raises(aid.EstimatorError, match="fragile failed at the element 'b'"):
        aid.spectrum(nx.path_graph("abc"), estimator=fragile)


def test_progress_gives_a_time_estimate(monkeypatch, capsys):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    aid.spectrum("0110", estimator=ones)
    assert not capsys.readouterr().err
    with aid.progress():
        aid.spectrum("0110", estimator=ones)
    assert "25%, about 0:00:00 left" in capsys.readouterr().err


@given(strategies.objects(), st.sampled_from(sorted(set(aid.estimators()) - {"ctm"})))
def test_normalized_stays_in_range(obj, name):
    if isinstance(obj, aid.estimator(name).kinds):
        assert 0 <= aid.complexity(obj, name, normalized=True) <= 1


@pytest.mark.parametrize("name", ["bdm", "bdm-sliding", "entropy", "block-entropy", "lz76", "zstd"])
def test_normalized_spans_the_range(name):
    noise = np.random.default_rng(0).integers(2, size=(64, 64))
    assert aid.complexity(0 * noise, name, normalized=True) == 0
    assert aid.complexity(noise, name, normalized=True) > 0.8


@pytest.mark.parametrize("name", ["bdm", "lz76", "zlib"])
def test_a_related_object_explains_more(name):
    x, other = np.random.default_rng(0).integers(2, size=(2, 2400))
    related = np.concatenate([x[:1200], other[:1200]])
    assert aid.complexity(x, name, given=related) < 0.7 * aid.complexity(x, name, given=other)


def test_conditioning_joins_the_alphabets():
    block = "ACCAACACCCAA"
    assert aid.complexity(block, given=block + "GGTT") == 0
    assert aid.complexity("GTTGGTGTTTGG", given=block) > 20


def test_causal_content():
    assert aid.causal_content("ab" * 50, "entropy") == pytest.approx(0)
    assert aid.causal_content(np.zeros((8, 8))) == 64 - aid.complexity(np.zeros((8, 8)))


def test_a_perturbation_that_gives_no_object_is_named():
    class Careless(aid.Perturbation):
        name = "careless"

        def elements(self, obj):
            return range(len(obj))

        def apply(self, obj, chosen):
            return obj.cells()

    with pytest.raises(aid.PluginError, match="careless gave ndarray"):
        aid.spectrum("0101", Careless())
