import numpy as np
import pandas as pd
import pytest

import aid_plot
import aidcore as aid

DAYS = pd.date_range("2019-01-01", periods=48, freq="MS")
BITS = np.random.default_rng(0).integers(2, size=48)


@pytest.mark.parametrize(
    "labels",
    [
        DAYS,
        DAYS[::-1],
        DAYS.tz_localize("Asia/Tokyo"),
        DAYS.to_numpy(),
        DAYS.date,
        DAYS.to_period(),
        DAYS.to_period("Q"),
        DAYS.strftime("%Y-%m"),
        DAYS.strftime("%d/%m/%Y"),
        2019 + np.arange(48) / 12,
    ],
)
def test_dates_stand_on_the_axis(labels):
    found = aid.profile(aid.String(BITS, labels=labels), 8)
    (ax,) = aid_plot.figure(found).axes
    assert any("202" in tick.get_text() for tick in ax.get_xticklabels())
    assert np.array_equal(ax.lines[0].get_ydata(), found.values)


def test_a_value_stands_over_its_windows_middle():
    (ax,) = aid_plot.figure(aid.profile(BITS, 5, step=20)).axes
    assert ax.lines[0].get_xdata().tolist() == [2, 22, 42]
