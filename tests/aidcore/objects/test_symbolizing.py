import numpy as np
import pandas as pd
import pytest

import aidcore as aid

CHANNELS = np.random.default_rng(0).normal(size=(20, 3)) + np.array([0, 50, 100])
DATES = pd.date_range("2020-01-01", periods=4)


@pytest.mark.parametrize("method", ["median", "quantiles", "uniform", "difference"])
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
    ],
)
def test_bad_input(x, options, message):
    with pytest.raises(aid.AidError, match=message):
        aid.symbolize(x, **options)
