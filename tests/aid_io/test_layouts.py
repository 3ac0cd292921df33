"""Files of one layout are read alike, whatever values they happen to hold."""

from itertools import pairwise

import networkx as nx
import numpy as np
import pytest

import aidcore as aid
from aidcore.extend import ReadOptions, read_bytes


def table(rows, header=""):
    return "".join(",".join(map(str, row)) + "\n" for row in [*[[header]] * bool(header), *rows])


def outcome(text, **options):
    try:
        return type(read_bytes("a.csv", text.encode(), ReadOptions(**options))[0])
    except aid.InputError as error:
        assert "add `--" in str(error)
        return "a question"


def numbered(rows, values, start=0):
    return lambda random: enumerate(random.integers(values, size=rows), start)


def cells(shape, values):
    return lambda random: random.integers(values, size=shape)


def network(*attributes):
    def rows(random):
        graph = nx.gnm_random_graph(30, 45, seed=int(random.integers(1000)))
        return [(*edge, *(random.integers(*it) for it in attributes)) for edge in graph.edges]

    return rows


FAMILIES = {
    "numbered responses": (numbered(20, 12), "", aid.String),
    "as many responses as rows": (numbered(20, 20), "", aid.String),
    "few responses, from 1": (numbered(30, 3, 1), "", aid.String),
    "headed responses": (numbered(12, 12), "n,pick", aid.String),
    "unknown headings": (cells((40, 2), 30), "before,after", "a question"),
    "an identifier and a count": (cells((40, 2), 30), "user_id,clicks", "a question"),
    "two states": (cells((30, 2), 3), "", "a question"),
    "four columns": (cells((12, 4), 10), "", aid.Matrix),
    "edges": (network(), "", aid.Graph),
    "weights": (network((1, 30)), "", aid.Graph),
    "ratings and times": (network((1, 6), (8 * 10**8, 9 * 10**8)), "", aid.Graph),
    "headed like nodes": (network(), "user_id,friend_id", aid.Graph),
}


@pytest.mark.parametrize("family", FAMILIES)
def test_one_layout_has_one_reading(family):
    rows, header, expected = FAMILIES[family]
    texts = (table(rows(np.random.default_rng(seed)), header) for seed in range(20))
    assert set(map(outcome, texts)) == {expected}


@pytest.mark.parametrize("remarks", [[""], ["ok"], ["", "", "gauge replaced"], ["low", "checked"]])
def test_remarks_beside_a_series(read, remarks):
    values = [3, 1, 4, 1, 5, 9]
    rows = [(f"2024-01-0{at + 1}", it, remarks[at % len(remarks)]) for at, it in enumerate(values)]
    assert read(table(rows, "date,value,Remarks")) == aid.String(values)


@pytest.mark.parametrize(
    "text",
    [
        ",rose,iris\nbee,4,0\nfly,1,2\n",
        "insect,rose,iris\nbee,4,0\nfly,1,2\n",
        "pollinator,plant\nbee,rose\nfly,rose\nfly,iris\n",
        "bee,rose,4\nfly,rose,1\nfly,iris,2\n",
    ],
)
def test_two_modes_from_a_list_or_a_matrix(read, edges, text):
    assert edges(read(text, two_mode=True)) == {("bee", "rose"), ("fly", "rose"), ("fly", "iris")}


def test_numerals_are_names_however_they_are_stored(read):
    names = ["0", "7", "007", "12", "40000000", "1" * 16, "2" * 20]
    rows = [(f'"{one}"', f" {other} ") for one, other in pairwise(names)]
    graph = read(table([*rows, *[("7", "12")] * 9], "source,target"))
    assert (sorted(graph.nodes), len(graph.edges()[0])) == (sorted(names), 7)
    assert [int(node) for node in graph.nodes] == sorted(map(int, names))


def test_remarks_may_come_first_and_do_not_hide_a_stray_word(read):
    text = "Remarks,value,date\nnew,3,2024-01\n,1,2024-02\n,4,2024-03\n"
    assert read(text) == aid.String([3, 1, 4])
    with pytest.raises(aid.InputError, match="line 2: 'about 3' is no number"):
        read("date,value,Remarks\n2024-01,about 3,\n2024-02,1,\n2024-03,4,\n2024-04,1,new\n")


@pytest.mark.parametrize("labels", [("1", "2"), ("1990", "1991"), ("ann", "bob")])
@pytest.mark.parametrize("quote", ["", '"'])
def test_a_header_may_lack_its_corner(read, labels, quote):
    header, first, second = (f"{quote}{it}{quote}" for it in (f"a{quote},{quote}b", *labels))
    matrix = read(f"{header},{quote}c{quote}\n{first},5,3,7\n{second},2,9,4\n", kind="matrix")
    assert (matrix, matrix.labels(0)) == (aid.Matrix([[5, 3, 7], [2, 9, 4]]), labels)


def test_joined_files_may_repeat_their_header(read, capsys):
    assert read("time,level\n1,5\n2,3\ntime,level\n3,5\n4,2\n") == aid.String([5, 3, 5, 2])
    assert "skipped 1 repeat of the header" in capsys.readouterr().err


def test_row_numbers_may_stand_before_headed_ends(read, edges):
    assert edges(read("id,TF,gene,weight\n1,a,b,1\n2,a,c,3\n")) == {("a", "b"), ("a", "c")}


def test_states_beside_a_clock_are_a_series(read):
    assert read("t,base\n0.0,G\n0.5,A\n1.0,A\n1.5,G\n") == aid.String("GAAG")


def test_a_few_numbered_bits_are_a_series(read):
    assert read(table(enumerate("000110100", 1))) == aid.String("000110100")


def test_an_adjacency_matrix_may_end_in_totals(read):
    assert read("node,a,b,c\na,0,1,1\nb,1,0,0\nc,1,0,0\nTotal,2,1,1\n") == read("a b\na c\n")
