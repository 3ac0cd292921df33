import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import aidcore as aid
from aidcore.calculus import profiles
from aidcore.testing import strategies

OBJECTS = (strategies.strings() | strategies.matrices() | strategies.spacetimes()).filter(len)


@given(OBJECTS, st.sampled_from(["bdm", "bdm-sliding", "entropy", "zlib"]), st.data())
def test_each_value_is_that_of_its_window(obj, estimator, data):
    window = data.draw(st.integers(1, len(obj)))
    step = data.draw(st.sampled_from([1, 2, 5, 10**30]))
    found = aid.profile(obj, window, step=step, estimator=estimator)
    starts = range(0, len(obj) - window + 1, step)
    expected = [aid.complexity(obj.take(range(at, at + window)), estimator) for at in starts]
    assert found.values.tolist() == pytest.approx(expected, abs=1e-9)
    assert found.columns()["end"].tolist() == [at + window - 1 for at in starts]


@pytest.mark.parametrize("estimator", ["bdm", "ctm"])
def test_stretches_and_jobs_change_nothing(estimator, monkeypatch):
    bits = np.random.default_rng(0).integers(2, size=700)
    expected = aid.profile(bits, 5, step=3, estimator=estimator).values
    monkeypatch.setattr(profiles, "GROUP_CELLS", 50)
    found = aid.profile(bits, 5, step=3, estimator=estimator, jobs=2 if estimator == "bdm" else 1)
    assert np.array_equal(found.values, expected)


def test_windows_carry_the_series_dates():
    days = pd.date_range("2020-03-01", periods=9)
    series = aid.symbolize(pd.Series(np.arange(9.0), days), "median")
    frame = aid.profile(series, 4, step=2).to_pandas()
    assert frame["start"].tolist() == [days[0], days[2], days[4]]
    assert frame["end"].tolist() == [days[3], days[5], days[7]]
    assert frame.attrs == {"estimator": "bdm", "window": 4, "step": 2}


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        ("0110", {"window": 5}, "does not fit in 4 symbols"),
        ("0110", {"window": 0}, "window must be"),
        ("0110", {"window": 2, "step": 1.5}, "step must be"),
        (nx.path_graph(4), {"window": 2}, "not a Graph"),
        ("0110", {"window": 2, "estimator": "degree-entropy"}, "applies to a Graph"),
        ("1100", {"window": 2, "estimator": lambda x: 1 / int(str(x))}, "window that starts at 2"),
    ],
)
def test_bad_requests(x, options, message):
    with pytest.raises(aid.AidError, match=message):
        aid.profile(x, **options)
