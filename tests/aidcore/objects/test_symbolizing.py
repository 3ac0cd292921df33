from itertools import permutations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import rankdata

import aidcore as aid

CHANNELS = np.random.default_rng(0).normal(size=(20, 3)) + np.array([0, 50, 100])
DATES = pd.date_range("2020-01-01", periods=4)


@pytest.mark.parametrize(
    "method", ["median", "mean", "quantiles", "uniform", "difference", "ordinal"]
)
def test_each_line_is_a_series_of_its_own(method, capsys):
    alone = [aid.symbolize(column, method).cells() for column in CHANNELS.T]
    assert np.array_equal(aid.symbolize(CHANNELS, method, axis=0).cells().T, alone)
    assert np.array_equal(aid.symbolize(CHANNELS.T, method, axis=1).cells(), alone)
    assert not capsys.readouterr().err


def test_uniform_levels_are_those_of_pandas():
    for values in (CHANNELS[:, 0], np.arange(11), np.array([-100, 0, 100], dtype=np.int8)):
        expected = pd.cut(values.astype(float), 5, labels=False)
        assert np.array_equal(aid.symbolize(values, "uniform", levels=5).cells(), expected)


@pytest.mark.parametrize("values", [np.int8([-100, 100]), [-1e308, 1e308]])
def test_extreme_values_do_not_overflow(values):
    assert str(aid.symbolize(values)) == str(aid.symbolize(values, "uniform", levels=2)) == "01"


def test_constant_columns_are_named(capsys):
    frame = pd.DataFrame(CHANNELS, columns=["Fz", "Cz", "Pz"])
    aid.symbolize(frame, quiet=True)
    assert not capsys.readouterr().err
    aid.symbolize(frame)
    said = capsys.readouterr().err
    assert "2 of 3 columns constant (Fz, Pz)" in said
    assert "axis=0" in said
    aid.symbolize([0, 5, 5, 5])
    assert "series constant" in capsys.readouterr().err


def test_dates_are_kept():
    series = pd.Series([1.5, 0.2, 3.0, 2.0], index=DATES)
    assert aid.spectrum(aid.symbolize(series)).elements == list(DATES)
    assert aid.symbolize(series, "difference").labels() == tuple(DATES[1:])


def test_classes():
    assert aid.symbolize("GATA", classes=["AG", "T", "C"]) == aid.String("0010", alphabet="012")
    assert str(aid.symbolize([[1, 6], [3, 4]], classes={"o": [1, 3], "e": [4, 6]})) == "oe\noe"
    assert str(aid.symbolize(aid.String("CAT"), classes=["AG", "CT"])) == "101"


@pytest.mark.parametrize(
    "series",
    [
        [1.0, None, 3.0, 2.0],
        np.array([1, np.nan, 3, 2]),
        np.ma.masked_equal([1, 9, 3, 2], 9),
        pd.Series([1, None, 3, 2], dtype="Int64"),
    ],
)
def test_missing_values(series, capsys):
    with pytest.raises(aid.InputError, match=r"position 1.* drop_missing"):
        aid.symbolize(series)
    found = aid.symbolize(series, drop_missing=True)
    assert (str(found), found.labels()) == ("010", (0, 2, 3))
    assert "Dropped 1 row" in capsys.readouterr().err


@pytest.mark.parametrize(
    "x, options, message",
    [
        ("GAN", {"classes": ["AG", "CT"]}, "No class holds 'N'"),
        ("GA", {"classes": ["AG", "GT"]}, "two classes"),
        ("GA", {"classes": "AG"}, "two or more groups"),
        ("GA", {"classes": ["A", "G"], "method": "uniform"}, "go together"),
        ([1.0, 2.0], {"axis": 1}, "no axis 1"),
        ([1.0, 2.0], {"method": "ordinal"}, "2 values is too short"),
        ([1.0, 2.0], {"scale": 3}, "2 values is too short"),
        ([1.0, 2.0], {"method": "ordinal=x"}, "ordinal=ORDER"),
        ([1.0, 2.0], {"method": "ordinal=11"}, "at most 10"),
        ([1.0, 2.0], {"method": "ordinal=3", "order": 3}, "once"),
        ([1.0, 2.0], {"delay": 2}, "do not go together"),
        (pd.DataFrame({"Fz": [1, 2], "Cz": [1, None]}), {}, "column Cz"),
    ],
)
def test_bad_input(x, options, message):
    with pytest.raises(aid.AidError, match=message):
        aid.symbolize(x, **options)


@given(
    st.lists(st.integers(0, 4), min_size=30, max_size=40),
    st.integers(2, 6),
    st.integers(1, 2),
    st.integers(1, 2),
)
def test_ordinal_patterns_number_the_ranks_and_the_earlier_tie_is_lower(
    values, order, delay, scale
):
    means = [np.mean(values[at : at + scale]) for at in range(0, len(values) - scale + 1, scale)]
    windows = [means[at::delay][:order] for at in range(len(means) - (order - 1) * delay)]
    patterns = list(permutations(range(1, order + 1)))
    expected = [patterns.index(tuple(rankdata(window, "ordinal"))) for window in windows]
    found = aid.symbolize(values, f"ordinal={order},delay={delay}", scale=scale)
    assert found == aid.String(expected, alphabet=range(len(patterns)))
    assert found == aid.symbolize(values, "ordinal", order=order, delay=delay, scale=scale)


@given(st.lists(st.integers(-5, 5), min_size=1), st.sampled_from(["i1", "f4", "f8"]))
def test_median_and_mean_are_numpys(values, dtype):
    for method, centre in (("median", np.median), ("mean", np.mean)):
        found = aid.symbolize(np.array(values, dtype), method, quiet=True)
        assert found.cells().tolist() == [value > centre(values) for value in values]


def test_a_symbol_has_the_label_of_its_last_value():
    series = pd.Series([1.0, 5, 2, 2, 9, 0, 7], index=list("abcdefg"))
    assert aid.symbolize(series, scale=2).labels() == tuple("bdf")
    assert aid.symbolize(series, "difference", scale=2).labels() == tuple("df")
    assert aid.symbolize(series, "ordinal", delay=2).labels() == tuple("efg")
