import numpy as np
import pandas as pd
import pytest

import aidcore as aid
from aidcore.extend import Runs, as_runs, is_clock

rng = np.random.default_rng(0)
VALUES = rng.normal(size=(12, 3))
BITS = (VALUES > 0).astype(int)


def frame(**more):
    return pd.DataFrame(VALUES, columns=list("ABC")).assign(**more)


@pytest.mark.parametrize(
    "x",
    [
        BITS.reshape(2, 6, 3),
        [BITS[:6], BITS[6:]],
        BITS.reshape(2, 6, 3).tolist(),
        iter([aid.Matrix(BITS[:6]), aid.SpaceTime(BITS[6:])]),
        aid.Stack([BITS[:6], BITS[6:]]),
        [Runs(BITS[:6]), Runs(BITS[6:])],
        pd.concat([pd.DataFrame(BITS[:6]), pd.DataFrame(BITS[6:])]),
    ],
)
def test_every_form_of_two_runs(x):
    runs = as_runs(x)
    assert runs.lengths.tolist() == [6, 6]
    assert np.array_equal(runs.cells(), BITS)
    assert runs.rows_with_past(4).tolist() == [4, 5, 10, 11]


@pytest.mark.parametrize(
    "x",
    [
        frame(time=[*range(5), *range(7)]),
        frame(unnamed=[0.5 * tick for tick in (*range(5), *range(7))]),
        frame(day=[*range(5), *range(20, 27)]),
        frame(run=[1] * 5 + [2] * 7),
        frame(mouse=["a"] * 5 + ["b"] * 7).groupby("mouse"),
        frame().set_index(pd.to_datetime([*range(5), *range(9, 16)], unit="D", utc=True)),
        frame(who=[0] * 5 + [1] * 7, t=[*range(5), *range(7)]).set_index(["who", "t"]),
        [frame()[:5], frame()[5:][["C", "A", "B"]]],
    ],
)
def test_clocks_and_groups_part_the_runs_and_are_no_variables(x):
    runs = as_runs(x)
    assert (runs.names, runs.lengths.tolist()) == (("A", "B", "C"), [5, 7])
    assert np.array_equal(runs.values, VALUES)


def test_rows_are_put_in_the_order_of_time(capsys):
    assert np.array_equal(as_runs(frame(time=range(12))[::-1]).values, VALUES)
    assert "Sorted the rows" in capsys.readouterr().err


def test_times_without_a_usual_step_get_a_notice(capsys):
    assert as_runs(frame(hours=2.0 ** np.arange(12))).lengths.tolist() == [12]
    assert "uneven" in capsys.readouterr().err


def test_a_dropped_row_parts_its_run():
    holed = frame()
    holed.loc[4, "B"] = None
    with pytest.raises(aid.InputError, match="'B' is missing in row 4"):
        as_runs(holed)
    for x in (holed, holed.convert_dtypes(), np.ma.masked_invalid(holed.to_numpy())):
        assert as_runs(x, drop_missing=True).lengths.tolist() == [4, 7]
    assert as_runs(holed.dropna()).lengths.tolist() == [4, 7]


@pytest.mark.parametrize(
    ("x", "message"),
    [
        (frame(time=np.repeat(range(6), 2)), "comes twice.*--group"),
        ([VALUES, VALUES[:, :2]], "different variables"),
        (frame(D=np.nan), "Every value of 'D'"),
        (frame().rename(columns={"B": "A"}), "Two variables"),
        (np.zeros((0, 3)), "shape"),
        ({"time": range(9)}, "No column"),
    ],
)
def test_refusals(x, message):
    with pytest.raises(aid.InputError, match=message):
        as_runs(x)


def test_real_values_have_no_cells():
    with pytest.raises(aid.InputError, match=r"'A' has real values.*--symbolize"):
        as_runs(frame()).cells()


@pytest.mark.parametrize(
    ("heading", "values", "expected"),
    [
        ("Elapsed time", [0, 1, 5], True),
        ("Time (s)", [0, 1, 5], True),
        ("ms", [0, 1, 5, 0, 1, 5], True),
        ("", np.round(np.arange(500) / 256, 3), True),
        ("T", [0, 1] * 10, False),
        ("T", VALUES[:, 0], False),
        ("S", [99, 97, 90, 70, 40, 30], False),
        ("phase", [0, 1, 2] * 10, False),
        ("walk", np.cumsum(rng.random(50)), False),
    ],
)
def test_is_clock(heading, values, expected):
    assert is_clock(heading, np.array(values)) is expected
