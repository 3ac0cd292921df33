from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import aidcore as aid
from aidcore.cli import Inputs

CASE = Path(__file__).parent / "cases" / "runs-between-blank-lines.tsv"


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "runs.csv").write_text(text)
        return Inputs(**options).read_runs(str(tmp_path / "runs.csv"))

    return read


def test_a_blank_line_or_a_clock_that_starts_again_parts_the_runs(read):
    text = CASE.read_text()
    without_clock = "\n".join(line.partition("\t")[2] for line in text.splitlines())
    for variant in (text, text.replace("\n\n", "\n"), without_clock):
        runs = read(variant)
        assert (runs.names, runs.lengths.tolist()) == (("G1", "G2", "G3"), [21] * 4)
    chosen = read(text.replace("\n\n", "\n"), columns="G3,G1")
    assert (chosen.names, len(chosen.lengths)) == (("G3", "G1"), 4)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("who,A,B\nx,0,1\ny,1,1\nx,1,0\ny,0,0\n", {"group": "who"}),
        ("A,B\n0,1\n1,0\n\nA,B\n1,1\n0,0\n", {}),
        ("A,B\n0,1\n1,0\n1,NA\n1,1\n0,0\n", {"drop_missing": True}),
        ("A,B\noff,on\non,off\n\non,on\noff,off\n", {}),
        ("0 1\n1 0\n\n1 1\n0 0\n", {}),
        ("01\n10\n\n11\n00\n", {}),
        ("A;B\n0,1;70\n0,9;20\n\n0,8;80\n0,2;10\n", {"symbolize": "median", "per_column": True}),
        ("A,B\n5,5\n4,6\n7,2\n\n0,0\n1,1\n0,0\n", {"symbolize": "difference"}),
    ],
)
def test_spellings_of_two_runs(read, text, options):
    runs = read(text, **options)
    assert runs.lengths.tolist() == [2, 2]
    assert runs.cells().tolist() == [[0, 1], [1, 0], [1, 1], [0, 0]]


@pytest.mark.parametrize("form", ["%Y-%m-%d", "%d/%m/%Y"])
def test_dates_are_a_clock(read, form):
    days = pd.date_range("2020-01-28", periods=8).strftime(form)
    runs = read(pd.DataFrame({"when": days, "A": [3, 1, 4, 1, 5, 9, 2, 6]}).to_csv())
    assert (runs.names, runs.lengths.tolist()) == (("A",), [8])


def test_one_decimal_mark_holds_for_all_columns(read):
    runs = read("sales\tvisits\n1075.5\t1,691\n980.5\t2,648\n")
    assert runs.values.tolist() == [[1075.5, 1691], [980.5, 2648]]


def test_a_clock_of_any_name_parts_the_runs_of_chosen_columns(read):
    text = "A,x\n" + "".join(f"{row % 4},{row % 6 * 10}\n" for row in range(18))
    assert read(text, columns="A").lengths.tolist() == [6, 6, 6]


def test_remarks_are_no_variable(read, capsys):
    assert read("A,B,notes\n0,1,\n1,1,odd\n1,0,\n").names == ("A", "B")
    assert "left out 'notes'" in capsys.readouterr().err


def test_a_state_may_look_like_the_header_of_pandas(read):
    assert read("0,1,2\n2,0,0\n0,1,2\n1,1,0\n").lengths.tolist() == [3]


def test_layers_and_sheets_are_runs(tmp_path):
    values = np.random.default_rng(0).normal(size=(4, 4, 3))
    np.save(tmp_path / "runs.npy", values)
    with pd.ExcelWriter(tmp_path / "runs.xlsx") as book:
        for number, run in enumerate(values):
            pd.DataFrame(run, columns=list("ABC")).to_excel(book, sheet_name=f"run {number}")
    for name in ("runs.npy", "runs.xlsx"):
        assert np.allclose(Inputs().read_runs(str(tmp_path / name)).split(), values)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A,B\n1,2\n3,\n5,6\n", "'B' is missing in line 3.*--drop-missing"),
        ("A,B\n1,2\n3,x\n5,6\n", "line 3: 'x' under 'B' is no number"),
        ("A,B\n1,2\n3,4,5\n5,6\n", "line 3: the row has more than 2 cells"),
        ("A,B\n", "no row below"),
    ],
)
def test_refusals(read, text, message):
    with pytest.raises(aid.InputError, match=message):
        read(text)
