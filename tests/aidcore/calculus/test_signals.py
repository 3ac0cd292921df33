"""Series along an axis, their cuts, and their surrogates."""

from collections import Counter
from itertools import pairwise, permutations

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import lfilter

import aidcore as aid
from aidcore.calculus import signals, surrogate_series

EPOCHS = np.random.default_rng(0).normal([[0], [50], [100]], size=(4, 3, 90))
FRAME = pd.DataFrame(EPOCHS[0].T, columns=["Fz", "Cz", "Pz"])
METHODS = ["median", "mean", "threshold=50", "quantiles=3", "uniform", "difference", "ordinal=4"]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("estimator", "scale"), [("bdm", 1), ("entropy", 4), ("lz76", 2)])
def test_each_series_has_its_own_cut(method, estimator, scale, monkeypatch):
    monkeypatch.setattr(signals, "VALUES_PER_TASK", 500)

    def alone(series):
        return aid.complexity(aid.symbolize(series, method, scale=scale), estimator)

    expected = pytest.approx(np.apply_along_axis(alone, -1, EPOCHS))
    options = {"symbolize": method, "scale": scale}
    assert aid.complexities(EPOCHS, estimator, axis=-1, **options) == expected
    assert aid.complexities(np.moveaxis(EPOCHS, 2, 0), estimator, axis=0, **options) == expected
    listed = aid.complexities(list(EPOCHS.reshape(12, -1)), estimator, **options)
    assert listed.reshape(4, 3) == expected
    assert aid.compare(EPOCHS, estimator, axis=2, **options).values.reshape(4, 3) == expected


def test_a_frames_names_label_the_result():
    found = aid.complexities(FRAME, axis=0, symbolize="median")
    assert list(found.index) == ["Fz", "Cz", "Pz"]
    assert found["Cz"] == aid.complexities(FRAME["Cz"], axis=0, symbolize="median")
    assert found.equals(aid.complexities(FRAME.T, axis=1, symbolize="median"))
    assert aid.compare(FRAME, "bdm", axis=0, symbolize="median").items == ["Fz", "Cz", "Pz"]
    assert type(aid.complexities(FRAME > 50)) is np.ndarray


def test_permutation_entropy_is_the_entropy_of_ordinal_patterns():
    series = np.random.default_rng(0).integers(6, size=200)
    windows = [series[at : at + 7 : 2] for at in range(194)]
    counts = np.array([*Counter(tuple(np.argsort(it, kind="stable")) for it in windows).values()])
    expected = -(counts / 194 * np.log2(counts / 194)).sum() / np.log2(24)
    found = aid.complexities([series], "entropy", symbolize="ordinal=4,delay=2", normalized=True)
    assert found == pytest.approx([expected])


@pytest.mark.parametrize("series", [EPOCHS[0, 0], EPOCHS[0, 0].round()])
def test_the_usual_figures_equal_antropys(series):
    antropy = pytest.importorskip("antropy")
    for order, delay in ((3, 1), (4, 2), (5, 3)):
        method = f"ordinal={order},delay={delay}"
        found = aid.complexities(series, "entropy", axis=0, symbolize=method, normalized=True)
        assert found == pytest.approx(antropy.perm_entropy(series, order, delay, normalize=True))
    found = aid.complexities(series, "lz76", axis=0, symbolize="median") / len(series)
    assert found == pytest.approx(antropy.lziv_complexity(series > np.median(series), True))


def test_notices_name_constant_series(capsys):
    aid.complexities(FRAME.assign(Cz=7.0, Pz=[0, *[1] * 89]), axis=0, symbolize="median")
    flat, cut = capsys.readouterr().err.splitlines()
    assert "same in 1 of 3 series (Cz)" in flat
    assert "cut leaves 1 of 3 series constant (Pz)" in cut
    aid.complexities(EPOCHS, symbolize="median")
    assert "axis=-1" in capsys.readouterr().err
    aid.symbolize(EPOCHS[0])
    assert "axis=1" in capsys.readouterr().err


GAP = np.where(np.arange(EPOCHS.size).reshape(EPOCHS.shape) == 365, np.nan, EPOCHS)


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        (GAP, {"axis": -1}, r"Series \(1, 1\): nan at position 5"),
        (np.ma.masked_invalid(GAP), {"axis": -1}, r"Series \(1, 1\): .*masked"),
        (FRAME.assign(Pz=np.inf), {"axis": 0}, "Series 'Pz': inf"),
        (FRAME.assign(Pz="x"), {"axis": 0}, "Series 'Pz': Expected numbers"),
        (FRAME.astype("Float64").assign(Pz=pd.NA), {"axis": 0}, "Series 'Pz'"),
        (FRAME, {"axis": 0, "scale": 91}, "Series 'Fz': .* too short"),
        ({"Fz": [1, 2, 3], "Cz": [1, 2]}, {"axis": 0, "scale": 3}, "'Cz': .* too short"),
        (FRAME, {"axis": 0, "symbolize": None}, "Series 'Fz': .*symbolize"),
        (FRAME, {"axis": 0, "symbolize": None, "scale": 2}, "Add symbolize"),
        (FRAME, {"axis": 2}, "no axis 2"),
    ],
)
def test_an_error_names_its_channel(x, options, message):
    for function in (aid.complexities, aid.surrogate_test):
        with pytest.raises(aid.AidError, match=message):
            function(x, **{"symbolize": "median", **options})


@given(st.lists(st.integers(0, 2), min_size=6, max_size=30), st.integers(1, 3))
def test_surrogates_keep_what_they_promise(numbers, order):
    cells, generator = np.array(numbers), np.random.default_rng(0)

    def blocks(row):
        return Counter(tuple(row[at : at + order + 1]) for at in range(len(row) - order))

    for row in cells[surrogate_series.markov(cells, order, 3, generator)]:
        assert blocks(row) == blocks(cells)
    for positions in surrogate_series.phase_randomized(cells, 2, generator):
        assert sorted(positions) == list(range(len(cells)))


def test_markov_surrogates_are_uniform():
    cells = np.array([0, 1, 0, 2, 1, 1, 0])
    pairs = sorted(pairwise(cells))
    possible = {it for it in permutations(cells) if it[0] == 0 and sorted(pairwise(it)) == pairs}
    drawn = cells[surrogate_series.markov(cells, 1, 2000, np.random.default_rng(0))]
    counts = Counter(map(tuple, drawn))
    assert set(counts) == possible
    assert list(counts.values()) == pytest.approx([2000 / len(possible)] * len(possible), rel=0.2)


def test_phase_surrogates_pass_smooth_linear_series_and_not_the_logistic_map():
    noise = np.random.default_rng(0).normal(size=(100, 628))
    linear = lfilter([1], [1, -1.9, 0.99], noise)[:, 500:]
    options = {"symbolize": "ordinal=3", "surrogates": "phase", "count": 24}
    assert (aid.surrogate_test(linear, "entropy", axis=1, **options).p < 0.05).mean() <= 0.07
    logistic = [0.3]
    for _ in range(999):
        logistic.append(3.9 * logistic[-1] * (1 - logistic[-1]))
    assert aid.surrogate_test(logistic, "entropy", **options).p < 0.05
    assert aid.surrogate_test(logistic, "bdm", **options | {"symbolize": "median"}).p < 0.05


@pytest.mark.parametrize("kind", ["shuffle", "markov", "markov=2", "phase"])
def test_a_series_is_tested_alike_alone_and_among_others(kind):
    options = {"symbolize": "median", "scale": 2, "surrogates": kind, "count": 9}
    many = aid.surrogate_test(FRAME, axis=0, **options)
    one = aid.surrogate_test(FRAME["Cz"], **options)
    assert one.complexity == aid.complexity(aid.symbolize(FRAME["Cz"], scale=2))
    assert (one.z, one.p) == (many.z["Cz"], many.p["Cz"])
    drawn = one.surrogate_complexities
    assert one.z == pytest.approx((one.complexity - drawn.mean()) / drawn.std(ddof=1))
    assert one.p == (1 + (drawn <= one.complexity + 1e-9).sum()) / 10
    assert many.to_pandas()["series"].tolist() == ["Fz", "Cz", "Pz"]


def test_a_tie_with_every_surrogate_is_no_evidence():
    found = aid.surrogate_test("0011" * 9, "entropy")
    assert found.p == 1
    assert np.isnan(found.z)


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        ("0110", {"surrogates": "fourier"}, "shuffle, markov, phase"),
        ("0110", {"surrogates": "markov=0"}, "markov=ORDER"),
        ("0110", {"count": 1}, "at least 2"),
        ("011", {}, "too short"),
        ("GATTACA", {"surrogates": "phase"}, "Letters"),
        (np.eye(5), {}, "axis="),
        (nx.path_graph(5), {}, "rewiring_test"),
    ],
)
def test_bad_requests_for_surrogates(x, options, message):
    with pytest.raises(aid.AidError, match=message):
        aid.surrogate_test(x, **options)
