"""The formats of networks, against their specifications and other programs."""

import json

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import aidcore as aid


def pairs(text):
    return {tuple(edge.split("-")) for edge in text.split()}


def graphml(body, keys=""):
    return f'<graphml>{keys}<graph edgedefault="undirected">{body}</graph></graphml>'


def test_nested_gexf(read, edges):
    graph = read(
        '<gexf><graph><nodes><node id="g"><nodes><node id="a"/><node id="b"/></nodes>'
        '<edges><edge source="a" target="b"/></edges></node><node id="d"/></nodes>'
        '<edges><edge source="b" target="d"/></edges></graph></gexf>'
    )
    assert (graph.nodes, edges(graph)) == (tuple("gabd"), pairs("a-b b-d"))


def test_an_edge_without_a_weight_has_1_under_symbolize(read, edges):
    text = (
        '<gexf><graph><edges><edge source="a" target="b"/>'
        '<edge source="b" target="c" weight="0.5"/></edges></graph></gexf>'
    )
    assert edges(read(text, symbolize="threshold=0.7")) == pairs("a-b")


def test_a_nested_graph_has_its_own_direction(read, edges):
    inner = (
        '<graph edgedefault="directed"><node id="a"/><node id="b"/>'
        '<edge source="a" target="b"/></graph>'
    )
    graph = read(graphml(f'<node id="g">{inner}</node><edge source="b" target="g"/>'))
    assert edges(graph) == pairs("a-b b-g g-b")


@pytest.mark.parametrize("scope", ['for="all"', 'for="edge"', ""])
def test_the_default_of_a_key(read, weights, scope):
    key = f'<key id="w" {scope} attr.name="weight" attr.type="double"><default>9</default></key>'
    body = '<edge source="a" target="b"/><edge source="b" target="c"><data key="w">2</data></edge>'
    assert weights(read(graphml(body, key))) == {("a", "b"): 9, ("b", "c"): 2}


@pytest.mark.parametrize("values", [(1, 5), (5, 1)])
def test_the_heaviest_of_parallel_edges_stays(read, weights, values):
    links = [{"source": "a", "target": "b", "weight": value} for value in values]
    assert weights(read(json.dumps({"nodes": ["a", "b"], "links": links}))) == {("a", "b"): 5}


def test_gml_values_and_nodes_without_an_id(read, weights):
    text = (
        'graph [ node [ id 0 ] node [ label "z" graphics [ id 3 ] ] node [ id 1 ] '
        "edge [ source 0 target 1 value 8 %s ] ]"
    )
    assert read(text % "").nodes == ("0", "z", "1")
    assert weights(read(text % "")) == {("0", "1"): 8}
    assert weights(read(text % "weight 2")) == {("0", "1"): 2}


@pytest.mark.parametrize("title", ["", "Friends\n", "Friends in a class\n% 2020\nby Ann\n\n"])
def test_pajek_titles_and_entities(read, title):
    graph = read(f'{title}*Vertices 3\n1 "say &#34;hi&#34;"\n2 "b"\n*Edges 1\n1 2\n')
    assert graph.nodes == ('say "hi"', "b", "3")


def test_the_flat_elements_of_cytoscape(read, edges):
    elements = [
        {"data": {"id": "e", "source": "a", "target": "b"}},
        *({"data": {"id": name}} for name in "ab"),
    ]
    for document in (elements, {"elements": elements}):
        assert edges(read(json.dumps(document))) == pairs("a-b")


def test_konect(read, edges):
    assert read("% sym unweighted\n% 2 5 5\n1 2\n4 5\n").nodes == tuple("12345")
    assert read("% bip unweighted\n% 1 2 1\n1 1\n").nodes == ("L1", "L2", "R1")
    changes = "2 1 -1 103\n1 2 +1 100\n2 3 +1 101\n2 3 -1 102\n2 3 +1 104\n"
    assert edges(read(f"% sym dynamic\n{changes}")) == pairs("2-3")
    assert edges(read(f"% asym dynamic\n{changes}")) == pairs("1-2 2-3")
    assert edges(read("% asym signed\n1 2 -1\n")) == pairs("1-2")


def test_an_edge_list_named_mtx(read, edges):
    assert edges(read("2 1\n3 1\n", "a.mtx")) == pairs("1-2 1-3")
    assert edges(read("2 1 0.5\n3 1 2\n", "a.mtx")) == pairs("1-2 1-3")
    assert read("4 4 1\n2 1\n", "a.mtx").size == 4


@pytest.mark.parametrize(
    ("text", "name", "options", "order"),
    [
        ("c a\nb c\n", "a.txt", {}, "cab"),
        ("c a\nb c\n", "a.txt", {"columns": "2,1"}, "acb"),
        ("3 1\n2 3\n", "a.txt", {}, "312"),
        ("% sym\n% 1 3 3\n3 1\n", "a.txt", {}, "312"),
        ("c pp a\nd\nb pp c\n", "a.sif", {}, "cadb"),
        ("# c\na\n# b\nc\n", "a.lgl", {}, "cab"),
    ],
)
def test_nodes_in_order_of_appearance(read, edges, text, name, options, order):
    graph = read(text, name, node_order="appearance", **options)
    assert "".join(graph.nodes) == order
    assert edges(graph) == edges(natural := read(text, name, **options))
    assert "".join(natural.nodes) == "".join(sorted(order))


@given(st.sampled_from([0, 1, 2, 7, 16, 63, 70]), st.integers(0, 99), st.booleans(), st.booleans())
def test_graph6_and_sparse6(read, size, seed, sparse, header):
    graph = nx.gnm_random_graph(size, size, seed=seed)
    data = (nx.to_sparse6_bytes if sparse else nx.to_graph6_bytes)(graph, header=header)
    assert read(data, "a.txt" if header else "a.g6") == aid.Graph(graph)


def test_graphs_by_line(read_all, read, edges):
    found = read_all("GhCGKC\nGhCGGC\nGsaCC?\n", "a.g6").values()
    assert list(map(aid.complexity, found)) == pytest.approx([52.4931, 73.5638, 105.5273], abs=1e-4)
    assert edges(read("&DI?AO?\n", "a.d6")) == pairs("0-2 0-4 3-1 3-4")  # McKay's example


@pytest.mark.parametrize(
    ("text", "nodes", "expected"),
    [
        ("digraph g { p -> q -> r; s }", "p q r s", "p-q q-r"),
        ("/* a */ strict Graph { b:n:w -- a [color=red, w=1][x=y]; // c -- d\n}", "b a", "a-b"),
        (
            "digraph { a -> {b c}; subgraph s {d; e} subgraph s -> a }",
            "a b c d e",
            "a-b a-c d-a e-a",
        ),
        ('# 1\ndigraph { rankdir=LR; node [shape=box] "x" + "y" -> "node" }', "xy node", "xy-node"),
        ('graph { a [label=<<b>x</b>>]; "q\\"" -- 1.5 }', 'a q" 1.5', '1.5-q"'),
        ('graph {\n 0 [name="b"];\n 1 [name="a"];\n 1 -- 0;\n}', "b a", "a-b"),
        ("digraph { a, b -> c }", "a b c", "a-c b-c"),
    ],
)
def test_dot(read, edges, text, nodes, expected):
    assert (read(text).nodes, edges(read(text))) == (tuple(nodes.split()), pairs(expected))


def test_the_defaults_of_dot_hold_within_their_braces(read, weights):
    graph = read("digraph { { edge [weight=3] a -> b; b -> c [weight=.5] } c -> d }")
    assert weights(graph) == {("a", "b"): 3, ("b", "c"): 0.5, ("c", "d"): None}


@pytest.mark.parametrize(
    "text",
    [
        "dl n=3 labels: a,b,c data:\n0 1 0\n1 0 1\n0 1 0",
        "DL N = 3\nFORMAT = FULLMATRIX DIAGONAL ABSENT\n"
        "ROW LABELS:\na\nb\nc\nCOLUMN LABELS:\na\nb\nc\nDATA:\n1 0 1 1 0 1",
        "dl n=3 format=lowerhalf labels:\na b c\ndata:\n0\n1 0\n0 1 0",
        'dl n=3, format=uh diagonal=absent labels: "a" "b" "c"\ndata:\n1 0\n1',
        "dl n=3 labels embedded\ndata:\na b c\na 0 1 0\nb 1 0 1\nc 0 1 0",
        "dl n=3 format=edgelist1 labels embedded:\ndata:\na b\nB a\nb c 1\nc b\na c 0",
        "dl format=nodelist1 n=3 labels: a b c data:\n1 2\n2 1 3\n3 2",
        "dl n=3 format=nodelist1b labels: a b c data:\n1 2\n2 1 3\n1 2",
    ],
)
def test_the_layouts_of_dl(read, text):
    assert read(text) == aid.Graph(nx.path_graph("abc"))


def test_dl_of_several_matrices_or_two_modes(read, read_all, edges):
    found = read_all("dl n=2 nm=2 matrix labels: work play data:\n0 1 0 0\n0 0 1 0")
    assert {name: edges(each) for name, each in found.items()} == {
        "work": pairs("1-2"),
        "play": pairs("2-1"),
    }
    text = "dl nr=2 nc=2 format=edgelist2 labels embedded data:\nann x\nbob x\nbob y"
    assert edges(read(text)) == pairs("ann-x bob-x bob-y")


@pytest.mark.parametrize("format", ["dot", "lgl"])
def test_what_igraph_writes(tmp_path, edges, format):
    igraph = pytest.importorskip("igraph")
    graph = igraph.Graph.from_networkx(nx.florentine_families_graph(), vertex_attr_hashable="name")
    graph.es["weight"] = 2.5
    graph.write(str(path := tmp_path / f"a.{format}"), format=format)
    assert edges(aid.read(path)) == edges(nx.florentine_families_graph())


@pytest.mark.parametrize("suffix", ["graphml", "gml", "net"])
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_what_we_write_opens_in_igraph(tmp_path, suffix, kind):
    igraph = pytest.importorskip("igraph")
    names, values = ['say "hi"', "a & b", "é", "c\\", "1.E5"], [1e-7, 1e22, -2.5, 3.0]
    graph = kind()
    graph.add_weighted_edges_from(zip(names, names[1:], values, strict=False))
    aid.write(graph, path := tmp_path / f"a.{suffix}")
    found = igraph.Graph.Read(str(path))
    assert (found.get_edgelist(), found.es["weight"]) == ([(0, 1), (1, 2), (2, 3), (3, 4)], values)
    assert (found.is_directed(), aid.read(path).nodes) == (graph.is_directed(), tuple(names))


def test_json_has_the_key_of_old_and_new_networkx(tmp_path):
    aid.write(nx.path_graph("ab"), path := tmp_path / "a.json")
    document = json.loads(path.read_text())
    assert document["links"] == document["edges"] == [{"source": "a", "target": "b"}]


@pytest.mark.parametrize(
    ("text", "name", "line", "cause"),
    [
        ("% sym unweighted\n% 9 4 4\n1 2\n", "a", 3, "declares 9 edges"),
        ("digraph {\na -> b;\nb ->", "a", 3, "truncated"),
        ("graph {\na -> b }", "a", 2, "damaged"),
        ("dl n=2 data:\n0 1\n1", "a", 3, "fewer values"),
        ("dl n=2 format=el1 data:\n1 3", "a", 2, "'3' is not among"),
        ("GhCGKC\nGhCG\n", "a.g6", 2, "truncated"),
        ("# a\nb c\n", "a.lgl", 2, "--input-format edges"),
        ("a,b\nb,#N/A\n", "a.csv", 2, "spreadsheet's error"),
    ],
)
def test_damage(read, text, name, line, cause):
    with pytest.raises(aid.InputError, match=f"line {line}: .*{cause}"):
        read(text, name)


def test_the_comments_and_arrowheads_of_dot(read, edges, capsys):
    graph = read("digraph { a -> b [dir=both]; # b -> c\n  # c -> d\n}")
    assert edges(graph) == {("a", "b")}
    assert "ignored the attribute dir" in capsys.readouterr().err


def test_dl_of_two_modes_as_a_matrix(read):
    assert read("dl nr=2, nc=3\ndata:\n1 1 0\n0 1 0\n", kind="matrix") == aid.Matrix(["110", "010"])


def test_dl_may_lack_values_only_on_the_diagonal(read, edges):
    assert edges(read("dl n=2\ndata:\n. 1\n1 .\n")) == {("1", "2")}
    with pytest.raises(aid.InputError, match="missing value"):
        read("dl n=2\ndata:\n0 .\n1 0\n")
