import pytest

import aidcore as aid


@pytest.fixture
def read(tmp_path):
    def read(text, name="network.dat"):
        (tmp_path / name).write_text(text)
        return aid.read(tmp_path / name, quiet=True)

    return read


@pytest.mark.parametrize(
    "header",
    [
        "dl n 3 format edgelist1",
        "DL, N, 3, FORMAT, EL1",
        "dl\nformat edgelist1\nn 3",
        "dl\nlabels embedded\nn=3\nformat=edgelist1",
        "dl labels: 1 2 3 n 3 format edgelist1",
        "dl diagonal present n=3 format=edgelist1",
    ],
)
def test_dl_is_known_by_any_header(read, header):
    assert read(f"{header}\ndata:\n1 2\n2 3\n") == aid.Graph.from_edges(
        "123", [0, 1], [1, 2], directed=True
    )


@pytest.mark.parametrize(
    ("written", "labels"),
    [
        ("O'Brien=Smith=Lee", ("O'Brien", "Smith", "Lee")),
        ("NY,NM,12", ("NY", "NM", "12")),
        ("a=NC=7", ("a", "NC", "7")),
        ("N\n5\nx", ("N", "5", "x")),
        ("format disk embedded", ("format", "disk", "embedded")),
        ('"data: raw" "a=b" rowan', ("data: raw", "a=b", "rowan")),
    ],
)
def test_dl_labels_may_look_like_keywords(read, written, labels):
    graph = read(f"dl n=3\nlabels:\n{written}\nformat edgelist1\ndata:\n1 2\n2 3\n")
    assert (graph.nodes, len(graph.edges()[0])) == (labels, 2)


def test_a_square_dl_is_one_mode_if_rows_and_columns_have_the_same_labels(read):
    graph = read("dl nr=2 nc=2 row labels: a b col labels: b a data:\n1 0\n0 0\n")
    assert (graph.sides, list(graph.to_networkx().edges)) == (None, [("a", "b")])


@pytest.mark.parametrize("start", ["digraph {", "digraph G{", "strict digraph{", 'digraph "G" {'])
def test_dot_that_starts_with_graph_attributes_is_no_gml(read, start):
    graph = read(f"{start}\n\tgraph [rankdir=LR]\n\ta -> b\n\tb -> c\n}}\n")
    assert (graph.nodes, len(graph.edges()[0])) == (("a", "b", "c"), 2)


def test_a_reopened_subgraph_has_all_its_nodes_so_far(read):
    text = "digraph { subgraph s {a {b}} subgraph s {c subgraph s {}} -> x subgraph s {d} }"
    assert set(read(text).to_networkx().edges) == {("a", "x"), ("b", "x"), ("c", "x")}


def test_reopening_a_subgraph_takes_no_work_for_its_earlier_nodes(read, monkeypatch):
    monkeypatch.setattr("aid_io.common.limits.MOST_EDGES", 0)
    assert read("graph {" + "".join(f"subgraph s {{a{i}}}" for i in range(99)) + "}").size == 99


def product(count):
    return "digraph {{%s} -> {%s}}" % tuple(  # noqa: UP031
        " ".join(f"{side}{index}" for index in range(count)) for side in "ab"
    )


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.dl", "dl n=20000000 format=edgelist1\ndata:\n1 2\n"),
        ("a.dl", "dl n=0 nm=1000000\ndata:\n"),
        ("a.s6", ":~~?@KQs?\n"),
        ("a.net", '*Vertices 20000000\n1 "a"\n*Edges\n1 2\n'),
        ("out.a", "% sym\n% 1 20000000 20000000\n1 2\n"),
        ("a.gv", product(4096)),
    ],
    ids=lambda value: value[:12],
)
def test_a_small_file_cannot_ask_for_minutes_of_work(read, name, text):
    with pytest.raises(aid.LimitError, match="past the limit"):
        read(text, name)
