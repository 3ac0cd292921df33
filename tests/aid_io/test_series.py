"""Strings in tables: per row, per group or down a column, with their labels and gaps."""

import io

import numpy as np
import pytest

import aid_ctm
import aidcore as aid
from aidcore.cli import Inputs
from aidcore.files.reporting import CTM_ALPHABETS


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("responses.csv", {}, [34.0702, 33.3834, 33.9612, 33.8742]),
        ("responses-r.csv", {}, [34.1573, 33.1573, 26.9907]),
        ("dice.csv", {"alphabet": "123456"}, [35.8591, 39.1276, 32.1656]),
        ("monthly-counts.csv", {"symbolize": "median"}, [63.7583]),
        ("trials.csv", {"columns": "key", "group": "id"}, [29.5212, 33.9767]),
        ("channels.csv", {"symbolize": "median", "per_column": True}, [122.1332]),
        ("prices.csv", {"symbolize": "median", "per_column": True}, [67.2068]),
        ("subjects-last.npy", {}, [115.3841, 110.6964, 116.9240]),
    ],
)
def test_values(cases, name, options, expected):
    found = aid.read_all(cases / name, **options).values()
    assert [aid.complexity(each) for each in found] == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(
    ("name", "options", "remedy", "words"),
    [
        ("dice.csv", {}, {"alphabet": "123456"}, "--alphabet 123456"),
        (
            "channels.csv",
            {"symbolize": "median"},
            {"per_column": True},
            "constant (c1, c2, c3, c4)",
        ),
        ("prices.csv", {"symbolize": "median"}, {"per_column": True}, "--per-column"),
    ],
)
def test_notices_go_once_followed(cases, capsys, name, options, remedy, words):
    aid.read_all(cases / name, **options)
    assert words in capsys.readouterr().err
    aid.read_all(cases / name, **options, **remedy)
    assert words not in capsys.readouterr().err


def test_the_notice_knows_the_tables(read_all, capsys):
    sizes = {aid_ctm.table_alphabet(aid.String(range(count))) for count in range(1, 10)}
    assert sizes == set(CTM_ALPHABETS)
    read_all("ACG\nACGT\n")
    assert "CTM" not in capsys.readouterr().err


def test_the_notice_looks_past_the_first_rows(read_all, capsys):
    read_all("ACGT\n" * 1500 + "ACGTN\n")
    assert "--alphabet ACGNT" in capsys.readouterr().err


def test_alphabets(read, read_all):
    assert read("0 1 1\n1 0 0\n", alphabet="012").alphabet == (0, 1, 2)
    assert read("state\nup\nup\n", alphabet="up,down").alphabet == ("up", "down")
    assert read(">a\nGAG\n", alphabet="ACGT").alphabet == tuple("ACGT")
    with pytest.raises(aid.InputError, match="line 2 has 'N', which --alphabet lacks"):
        read_all("ACGT\nACNT\n", alphabet="ACGT")


def test_the_other_columns_stay_beside_the_strings(saved):
    wide = saved("id,response,age\n007,HTTHTH,23\n008,HHHTHT,\n", "wide.csv")
    long = saved("id,arm,key\n9,a,1\n3,b,0\n9,a,0\n3,b,0\n", "long.csv")
    batch, _ = Inputs().read_batch([wide, saved("0110\n")])
    assert batch.objects[:2] == ["HTTHTH", "HHHTHT"]
    assert (batch.columns["id"], batch.columns["age"]) == (["007", "008", None], ["23", "", None])
    batch, _ = Inputs(columns="key", group="id").read_batch([long])
    assert [str(each) for each in batch.objects] == ["10", "00"]
    assert batch.columns == {"id": ["9", "3"], "arm": ["a", "b"]}
    assert Inputs().read_many([wide]) == (
        {f"{wide}:line 2": aid.String("HTTHTH"), f"{wide}:line 3": aid.String("HHHTHT")},
        0,
    )


def test_groups(read_all):
    text = "who,block,trial,key\na,x,1,L\na,y,1,R\na,x,2,R\nb,x,1,L\n"
    found = read_all(text, group="who,block")
    assert {name: str(each) for name, each in found.items()} == {
        "a x": "LR",
        "a y": "R",
        "b x": "L",
    }
    with pytest.raises(aid.InputError, match="add `--columns key`"):
        read_all(text, group="who")


def test_a_row_of_cells_for_each_participant(read_all):
    found = read_all("id,t1,t2,t3\nann,1,0,1\nbob,0,0,1\n", kind="string")
    assert found == {"ann": aid.String("101"), "bob": aid.String("001")}


def test_a_series_keeps_its_dates_if_asked(read):
    text = "n,day,x\n1,2024-01-01,3\n2,2024-01-02,NA\n3,2024-01-03,5\n4,2024-01-04,4\n"
    string = read(text, columns="x", symbolize="difference", drop_missing=True, dates=True)
    assert (str(string), string.labels()) == ("10", ("2024-01-03", "2024-01-04"))
    assert read(text, columns="x", drop_missing=True).labels() == range(3)


def test_levels_of_equal_width_and_classes(read):
    assert str(read("x\n0\n1\n2\n9\n", symbolize="uniform=3")) == "0002"
    assert str(read(">a\nGATTACA\n", symbolize="classes=AG,CT")) == "0011010"
    assert str(read("GATTACA\n", symbolize="classes=AG,CT")) == "0011010"


def npy(values):
    np.save(stream := io.BytesIO(), values)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("contents", "place"),
    [
        *(
            (f"t,x\n1,0\n2,1\n3,{gap}\n4,1\n", "line 4")
            for gap in ("", "NA", "NaN", "#N/A", "null")
        ),
        *((f"x\n0\n1\n{gap}\n1\n", "line 4") for gap in ("", '""', "NA", "#DIV/0!")),
        (npy([0, 1, np.nan, 1]), "row 3"),
        ("[0, 1, null, 1]", "row 3"),
    ],
)
def test_a_missing_value_is_refused_or_dropped_and_counted(read, capsys, contents, place):
    with pytest.raises(aid.InputError, match=f"{place}.*--drop-missing"):
        read(contents)
    assert read(contents, drop_missing=True) == aid.String("011")
    assert "dropped 1 row with a missing value" in capsys.readouterr().err


def test_a_matrix_drops_whole_rows(read):
    matrix = read("date,a,b\n2020-01,0,1\n2020-02,1,\n2020-03,1,0\n", drop_missing=True)
    assert (matrix, matrix.labels(0)) == (aid.Matrix(["01", "10"]), ("2020-01", "2020-03"))


@pytest.mark.parametrize("shape", [(2, 3, 4), (2, 3, 4, 5)])
@pytest.mark.parametrize("axis", [0, 1, -1])
def test_an_array_becomes_a_stack_along_any_axis(read, shape, axis):
    cells = np.random.default_rng(0).integers(2, size=shape)
    assert read(npy(cells), kind="stack", axis=axis) == aid.Stack(cells, axis=axis)


def test_the_advice_for_layers_works(read):
    with pytest.raises(aid.InputError, match="--as stack"):
        read(data := npy(np.ones((2, 3, 4), int)))
    assert len(read(data, kind="stack").members) == 2
    with pytest.raises(aid.OptionError, match="from 0 to 2"):
        read(data, axis=3)


@pytest.mark.parametrize(
    ("members", "name", "axis"),
    [
        (np.eye(4, dtype=int).reshape(2, 2, 4), "a.npy", 0),
        (["GAT", "TAG"], "a.npy", 0),
        (["GAT", "TA"], "a.npz", None),
        ([np.eye(2), np.eye(3)], "a.npz", None),
    ],
)
def test_a_saved_stack_comes_back(tmp_path, members, name, axis):
    aid.write(stack := aid.Stack(members), tmp_path / name)
    assert aid.read(tmp_path / name, kind="stack", axis=axis) == stack


def test_digits_that_a_spreadsheet_took_for_a_number_are_refused(read_all):
    with pytest.raises(aid.InputError, match=r"line 3: '3\.15E\+09' is no string of digits"):
        read_all("string\n1525511252\n3.15E+09\n6611661166\n")


@pytest.mark.parametrize(
    ("cell", "symbols"),
    [
        ('"H,T,T,H"', "HTTH"),
        ("1 10 2 10", [1, 10, 2, 10]),
        ('"[1, 2, 2, 6]"', [1, 2, 2, 6]),
        ("\"['up', 'down', 'down', 'up']\"", ["up", "down", "down", "up"]),
        ("a cat sat down", "a cat sat down"),
    ],
)
def test_a_cell_may_list_its_symbols(read_all, cell, symbols):
    found = read_all(f"id,sequence\np1,{cell}\np2,{cell}\n", columns="sequence")
    assert list(found.values()) == [aid.String(symbols)] * 2


def test_a_separator_in_the_alphabet_is_a_symbol(read):
    assert len(read("id,sequence\np1,H T T\n", columns="sequence", alphabet="HT ")) == 5


def test_null_is_missing_and_none_may_be(read, capsys):
    with pytest.raises(aid.InputError, match="'null' is a missing value"):
        read("key\nf\nnull\nj\nf\nf\nj\n")
    assert len(read(answers := "key\nf\nNone\nj\nf\nf\nj\n", columns="key")) == 6
    assert "use --drop-missing" in capsys.readouterr().err
    assert read(answers, columns="key", drop_missing=True) == aid.String("fjffj")


def test_rows_can_be_cut_per_column(read_all):
    found = read_all("2,70\n1,50\n9,80\n4,60\n", kind="string", symbolize="median", per_column=True)
    assert list(map(str, found.values())) == ["01", "00", "11", "10"]


def test_a_wide_table_keeps_the_columns_that_were_not_chosen(run, saved):
    path = saved("id,age,t1,t2,t3\np1,51,4,5,5\np2,33,3,6,4\n")
    printed = run("complexity", path, "--as", "string", "--columns", "t1,t2,t3", "-f", "csv").stdout
    assert [line.split(",")[-2:] for line in printed.splitlines()] == [
        ["id", "age"],
        ["p1", "51"],
        ["p2", "33"],
    ]


def test_a_year_and_a_month_make_one_date(read):
    series = read("year,month,n\n1949,Nov,5\n1949,Dec,9\n1950,Jan,5\n", dates=True)
    assert list(series.labels(0)) == ["1949 Nov", "1949 Dec", "1950 Jan"]


@pytest.mark.parametrize("days", [("2024-01-02", "2023-12-30"), ("01/02/2024", "12/30/2023")])
@pytest.mark.parametrize("step", [1, -1])
def test_dates_that_run_backwards_get_a_notice(read, capsys, days, step):
    read("Date,Close\n{},3\n{},4\n".format(*days[::step]))
    assert ("from the latest date" in capsys.readouterr().err) == (step == 1)
