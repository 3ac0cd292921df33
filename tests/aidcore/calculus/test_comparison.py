from functools import partial

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.stats import spearmanr

import aidcore as aid


def test_an_estimator_that_does_not_apply_gives_its_reason():
    objects = {"text": "0110" * 9, "graph": nx.path_graph(4)}
    frame = aid.compare(objects).to_pandas().set_index(["object", "estimator"])
    assert len(frame) == 2 * len(aid.estimators())
    assert frame.loc[("text", "bdm"), "complexity"] == aid.complexity(objects["text"])
    missing = frame[frame["complexity"].isna()]
    assert list(missing.index) == [("text", "ctm"), ("text", "degree-entropy")]
    assert "Use bdm" in missing["reason"].iloc[0]


def test_correlations():
    generator = np.random.default_rng(0)
    strings = [generator.random(200) < share for share in generator.random(20)]
    found = aid.compare(strings, ["bdm", "zlib", "ctm"])
    expected = spearmanr(found.values[:, 0], found.values[:, 1]).statistic
    assert found.correlations().columns()["spearman"] == [pytest.approx(expected), None, None]


def test_spectra():
    graph = nx.karate_club_graph()
    found = aid.compare_spectra(graph, "delete-edge", ["bdm", "ctm"])
    assert np.array_equal(found.values[:, 0], aid.spectrum(graph, "delete-edge", "bdm").values)
    assert np.isnan(found.values[:, 1]).all()
    assert list(found.columns()) == ["source", "target", "estimator", "value", "reason"]


def test_a_column_of_strings_is_many_objects():
    texts = {"a": "0110" * 9, "b": "0" * 36}
    expected = aid.compare(texts, "bdm")
    assert aid.compare(pd.Series(texts), "bdm").items == ["a", "b"]
    for column in (pd.Series(texts), np.array(list(texts.values()))):
        assert np.array_equal(aid.compare(column, "bdm").values, expected.values)
    assert len(aid.compare(pd.Series(list("0110")), "bdm").items) == 1


def test_estimators_keep_distinct_names():
    def scaled(obj, k):
        return k * obj.size

    found = aid.compare(["0110"], [lambda x: 1, lambda x: 2, partial(scaled, k=3)])
    assert found.estimators == ["<lambda>", "<lambda> (2)", "scaled:k=3"]


def test_spectra_over_the_same_numberings():
    graph = nx.karate_club_graph()
    found = aid.compare_spectra(graph, None, ["bdm", "zlib"], relabelings=3, seed=4)
    expected = aid.spectrum(graph, None, "zlib", relabelings=3, seed=4)
    assert np.array_equal(found.values[:, 1], expected.values)


def test_a_frame_of_edges_is_no_matrix():
    with pytest.raises(aid.InputError, match="from_pandas_edgelist"):
        aid.spectrum(nx.to_pandas_edgelist(nx.path_graph(4)))


def test_an_array_means_what_it_does_to_complexities_or_gets_a_question(capsys):
    cells = np.random.default_rng(0).integers(2, size=(3, 8, 8))
    assert aid.compare(cells, "bdm").values[:, 0].tolist() == aid.complexities(cells).tolist()
    rows = aid.compare(cells[0], "bdm", axis=1).values[:, 0]
    assert rows.tolist() == aid.complexities(cells[0]).tolist()
    assert not capsys.readouterr().err
    assert aid.compare(cells[0], "bdm").values.tolist() == [[aid.complexity(cells[0])]]
    assert "axis=1" in capsys.readouterr().err


def test_a_table_has_a_length_and_stays_true_when_empty():
    assert len(aid.compare(["01", "10"], ["bdm", "lz76", "zlib"])) == 6
    empty = aid.compare(["01"], "bdm").correlations()
    assert len(empty) == 0
    assert empty
    assert not aid.spectrum("")
