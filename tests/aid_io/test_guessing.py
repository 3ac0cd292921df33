"""A table is an edge list only on evidence, and the advice for any other reading works."""

import re
import shlex
import sys
import zipfile

import numpy as np
import pytest

import aidcore as aid
from aidcore.cli import Inputs


def table(rows, header=""):
    return "".join(",".join(map(str, row)) + "\n" for row in [*[[header]] * bool(header), *rows])


def advice(message):
    return [shlex.split(flags) for flags in re.findall("`[^`]*?(--[^`]*)`", message)]


RANDOM = np.random.default_rng(0)
AXES = {
    "months": [f"{2001 + row // 12}-{row % 12 + 1:02}" for row in range(24)],
    "American days": [f"1/{row + 1}/2020" for row in range(24)],
    "German days": [f"{row + 1:02}.01.2020" for row in range(24)],
    "named months": [f"{month}-{year}" for year in range(10, 22) for month in ("Jan", "Jul")],
    "quarters": [f"{1990 + row // 4}Q{row % 4 + 1}" for row in range(24)],
    "moments": [f"2020-01-01T{row:02}:00:00Z" for row in range(24)],
    "compact days": [str(20200101 + row) for row in range(24)],
    "seconds": [str(1_600_000_000 + 60 * row) for row in range(24)],
    "years": [str(1900 + row) for row in range(24)],
    "row numbers": [str(row + 1) for row in range(24)],
}


@pytest.mark.parametrize("header", ["", "when,Visitors"])
@pytest.mark.parametrize("axis", AXES)
def test_dates_and_row_numbers_are_no_nodes(read, axis, header):
    values = np.arange(24) * 7 % 5 + 300
    assert read(table(zip(AXES[axis], values, strict=True), header)) == aid.String(values)


@pytest.mark.parametrize("shape", [(5, 4), (4, 5), (4, 4), (40, 4), (40, 6)])
@pytest.mark.parametrize("states", [4, 10, 100])
def test_like_columns_of_integers_are_a_matrix_either_way_round(read, shape, states):
    cells = np.random.default_rng(1).integers(states, size=shape)
    assert read(table(cells)) == aid.Matrix(cells)
    assert read(table(cells.T)) == aid.Matrix(cells.T)


CYCLE = [(node, (node * 3 + 1) % 13) for node in (5, 1, 8, 2, 12, 7, 3, 9, 0, 4, 11)]
EDGE_LISTS = {
    "shared numbers": (CYCLE, ""),
    "shared numbers under any header": (CYCLE, "home,away"),
    "weights and times": (
        [(*edge, 1 + row % 3, 10**9 + row) for row, edge in enumerate(CYCLE)],
        "",
    ),
    "both repeat": ([("d1", "x"), ("d1", "y"), ("d2", "x"), ("d3", "z")], "id1,id2"),
    "namesakes of months": ([("May", "Jun"), ("Ann", "May"), ("April", "May"), ("Jun", "Ann")], ""),
    "a star": ([("hub", leaf) for leaf in "abc"], ""),
    "disjoint pairs": ([("ann", "bob"), ("cy", "di")], ""),
    "a path": ([(node, node + 1) for node in range(30)], ""),
    "a list of parents": ([(node, node // 2) for node in range(1, 30)], ""),
    "regulators": ([("lexA", "recA"), ("lexA", "uvrB"), ("crp", "lacZ")], "TF,gene"),
}


@pytest.mark.parametrize("kind", EDGE_LISTS)
def test_evidence_of_edges(read, edges, kind):
    rows, header = EDGE_LISTS[kind]
    assert edges(read(table(rows, header))) == {tuple(sorted(map(str, row[:2]))) for row in rows}


BY_YEAR = "Country Name,Country Code,2000,2001,2002,2003\nChad,TCD,1,5,2,7\nPeru,PER,4,3,9,8\n"
COLOURS = ["red", "green", "blue"]
UNCLEAR = {
    "years": BY_YEAR,
    "conditions": table(
        [(COLOURS[row % 3], COLOURS[row // 2 % 3], 0.5 + row / 64) for row in range(24)],
        "word,ink,rt",
    ),
    "conditions named like ends": table(
        [
            ("p1", "XO"[row % 2], ("old", "new")[row // 3 % 2], "fj"[row % 5 < 2])
            for row in range(24)
        ],
        "participant,target,source,response",
    ),
    "few contacts": table(
        [(31220 + row // 2 * 20, 1501 + row % 4, 1502 + row % 4 + row % 3) for row in range(30)]
    ),
    "trials": table(
        [(who, trial, (who * trial) % 6) for who in (1, 2, 3) for trial in range(1, 7)],
        "subject,trial,digit",
    ),
    "buttons": table(
        [(f"s{row // 6}", "LR"[row % 2], 300 + row) for row in range(18)], "pid,button,latency"
    ),
    "cities": "city,population\nOslo,700\nBergen,290\nBodo,53\n",
    "nodes": "Id,Label\n0,ann\n1,bob\n2,cy\n",
    "channels": table(RANDOM.integers(400, 420, size=(30, 2)), "left_ear,right_ear"),
    "two states": table(RANDOM.integers(3, size=(30, 2))),
    "questionnaire": table(RANDOM.choice(["agree", "neutral", "disagree"], (20, 3)), "q1,q2,q3"),
    "square": "1 2 5\n2 3 7\n3 1 2\n",
    "relation": "a pp b\nc pp d\n",
    "contacts": table([(1000 + 20 * row, *CYCLE[row % 11]) for row in range(14)]),
    "header": "foo,bar\n" + table((f"G{row}", f"G{row + 1}") for row in range(9)),
}


@pytest.mark.parametrize("kind", [*UNCLEAR, "trials.csv", "record-ids.tsv"])
def test_every_advised_reading_works(run, saved, cases, kind):
    path = saved(UNCLEAR[kind]) if kind in UNCLEAR else cases / kind
    stopped = run("complexity", path)
    assert stopped.exit_code == 2
    readings = [run("complexity", path, *flags) for flags in advice(stopped.stderr)]
    assert [reading.exit_code for reading in readings] == [0] * len(readings)
    assert len({reading.stderr for reading in readings}) == len(readings) >= 2


@pytest.mark.parametrize(
    "text",
    [
        "a b\nb c\n",
        "1 2\n2 3\n3 1\n",
        "1 2 0.5\n2 3 0.25\n",
        "0 1 1\n1 0 1\n",
        "0 1\n1 0\n",
        "010\n110\n",
        "ab\ncd\n",
        ",a,b\na,0,1\nb,1,0\n",
        "string\n1212\n2121\n",
        "year,n\n2001,5\n2002,6\n2003,5\n",
    ],
)
def test_the_line_names_another_reading_that_works(run, saved, text):
    first = run("complexity", path := saved(text))
    flags = re.search(r"use (--[\w-]+(?: [\w-]+)*)", first.stderr)[1].split()
    second = run("complexity", path, *flags)
    assert (first.exit_code, second.exit_code) == (0, 0)
    assert second.stderr != first.stderr


def test_the_command_line_spells_out_whole_commands(monkeypatch, saved):
    path = str(saved(UNCLEAR["relation"]))
    monkeypatch.setattr(sys, "argv", ["/bin/aid", "spectrum", path, "-f", "csv"])
    with pytest.raises(aid.InputError, match=f"run `aid spectrum {path} -f csv --columns 1,3`"):
        Inputs().read(path)


def test_a_call_that_needs_a_graph_is_evidence_but_not_for_dates(saved, cases):
    assert Inputs().read(str(saved(UNCLEAR["channels"])), (aid.Graph,)).size <= 20
    with pytest.raises(aid.InputError, match="dates"):
        Inputs().read(str(cases / "monthly-counts.csv"), (aid.Graph,))


@pytest.mark.parametrize(
    ("name", "columns"), [("numbered-header.tsv", "2,5"), ("record-ids.tsv", "3,5")]
)
def test_chosen_ends(cases, name, columns):
    graph = aid.read(cases / name, columns=columns)
    assert (graph.size, len(graph.edges()[0])) == (6, 4)
    with pytest.raises(aid.InputError, match="--columns"):
        aid.read(cases / name)


@pytest.mark.parametrize(
    ("mark", "cells", "expected"),
    [
        (",", ["1.5", '"1,250.5"'], [1.5, 1250.5]),
        (",", ["980", '"1,250"'], [980, 1250]),
        (";", ["1,5", "1.250,5"], [1.5, 1250.5]),
        (";", ["1,5", "1.250.000"], [1.5, 1250000]),
        (";", ["1,5", "1 250"], [1.5, 1250]),
        (";", ["2", "1,250"], [2, 1.25]),
        ("\t", ["1,250", "1,250,000"], [1250, 1250000]),
    ],
)
def test_thousands(read, weights, mark, cells, expected):
    rows = [("source", "target", "weight"), ("a", "b", cells[0]), ("b", "c", cells[1])]
    assert list(weights(read("\n".join(map(mark.join, rows)), weights=2)).values()) == expected


def test_two_decimal_marks_are_refused(read):
    with pytest.raises(aid.InputError, match="line 2: '2,5' has another decimal mark"):
        read("a;b;1.5\nb;c;2,5\n")


def test_totals_are_no_data(read, cases):
    assert read("x,day\n1,2020-01\n0,2020-02\n1,Total\n0.5,Mean\n", columns="x") == aid.String("10")
    assert len(aid.read(cases / "total-row.csv", columns="level", symbolize="median")) == 4
    assert read(",x,y,Total\na,1,0,1\nb,1,1,2\nTotal,2,1,3\n") == aid.Matrix(["10", "11"])


def test_a_stray_word_does_not_turn_the_header_into_a_title(read):
    with pytest.raises(aid.InputError, match="line 2: 'about 5' is no number"):
        read("Month,Visitors\n2001-01,about 5\n2001-02,7\n2001-03,6\n")


@pytest.mark.parametrize(
    "text",
    [
        '"","time","value"\n"1",1700,5\n"2",1701,9\n"3",1702,5\n',
        "rownames,time,value\n1,1949,5\n2,1949.083,9\n3,1949.167,5\n",
        "year,month,passengers\n1949,Nov,5\n1949,Dec,9\n1950,Jan,5\n",
        "visitors,month\n5,2001-01\n9,2001-02\n5,2001-03\n",
    ],
)
def test_one_series_beside_several_axes(read, text):
    assert read(text) == aid.String([5, 9, 5])


def test_years_may_head_a_matrix(read):
    assert read("country,1990,1995,2000\nChad,1,2,3\nPeru,4,5,6\n").shape == (2, 3)


def test_rows_named_like_an_image_are_a_table(read):
    assert read("P1 0 1 1\nP2 1 0 0\n") == aid.Matrix(["011", "100"])
    assert read("P1 1 1 0\nP2 1 0 0\n") == aid.Matrix(["110", "100"])


TREE = [(node, node // 2) for node in range(2, 14)]
PAIRS = [(low, high) for low in range(1, 8) for high in range(low + 1, 8)]


@pytest.mark.parametrize(
    ("rows", "header"),
    [
        (TREE, "id,parent_id"),
        (TREE, "respondent,nominee"),
        (PAIRS, "id,contact_id"),
        (PAIRS, "row,col"),
        ([(1 + at // 3, 100 + at * 5 % 7) for at in range(15)], "species,site"),
        ([(*pair, 1 + at % 5, 1 + at * 7 % 20) for at, pair in enumerate(PAIRS)], ""),
    ],
)
def test_numbered_nodes(read, edges, rows, header):
    assert edges(read(table(rows, header))) == {tuple(sorted(map(str, row[:2]))) for row in rows}


def test_a_series_beside_row_numbers_names_the_option_for_edges(read, capsys):
    text = table(enumerate([2, 3, 1, 1, 2, 3, 2, 1, 3, 3], 1), "id,class")
    assert isinstance(read(text), aid.String)
    assert "for edges, use --input-format edges" in capsys.readouterr().err
    assert read(text, input_format="edges").size == 10


def test_columns_of_words_before_a_block_of_numbers_describe_its_rows(read, read_all):
    assert read(BY_YEAR, kind="matrix") == aid.Matrix([[1, 5, 2, 7], [4, 3, 9, 8]])
    assert [*read_all(BY_YEAR, kind="string", symbolize="median").values()] == [
        aid.String("0101"),
        aid.String("0011"),
    ]


def test_chosen_channels_are_no_edges(read):
    cells = np.random.default_rng(0).integers(500, 520, size=(24, 3))
    cut = read(table(cells, "Fz,Cz,Pz"), columns="Fz,Cz", symbolize="median")
    assert cut == aid.symbolize(cells[:, :2], "median")
    assert read(table(cells, "age,height,x"), columns="age,height") == aid.Matrix(cells[:, :2])


def test_the_advice_for_a_file_in_a_zip_chooses_that_file(run, tmp_path):
    with zipfile.ZipFile(path := tmp_path / "both.zip", "w") as archive:
        archive.writestr("edges.txt", "a b\nb c\n")
        archive.writestr("all nodes.csv", UNCLEAR["nodes"])
    advised = advice(run("complexity", path).stderr)
    assert advised and all(run("complexity", path, *flags).exit_code == 0 for flags in advised)
