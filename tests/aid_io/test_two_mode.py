import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse

import aidcore as aid

RATINGS = [(user, item) for user in range(1, 6) for item in range(1, 13) if (user + item) % 3 == 0]
RATINGS += [(1, 1), (2, 2)]


@pytest.fixture
def read(tmp_path, capsys):
    """The object in a text, and what was said about it."""

    def read(name, text, **options):
        (tmp_path / name).write_text(text)
        return aid.read(tmp_path / name, **options), capsys.readouterr().err

    return read


def lines(pairs, header=""):
    return header + "".join(f"{source},{target}\n" for source, target in pairs)


def named_edges(graph):
    ends = zip(*graph.edges(), strict=True)
    by_side = (sorted(pair, key=graph.sides.__getitem__) for pair in ends)
    return {(str(graph.nodes[first]), str(graph.nodes[second])) for first, second in by_side}


@pytest.mark.parametrize("node_order", [None, "appearance"])
def test_user_3_and_item_3_are_two_nodes(read, node_order):
    graph, said = read("r.csv", lines(RATINGS, "user,item\n"), two_mode=True, node_order=node_order)
    assert named_edges(graph) == {(f"L{user}", f"R{item}") for user, item in RATINGS}
    assert "two-mode (5 + 12)" in said


def test_folding_case_merges_only_within_a_side(read):
    graph, _ = read(
        "a.csv", "source,target\nAnn,rose\nann,Iris\nRose,Iris\n", two_mode=True, fold_case=True
    )
    assert named_edges(graph) == {("Ann", "rose"), ("Ann", "Iris"), ("Rose", "Iris")}


@pytest.mark.parametrize(
    ("text", "looks_two_mode"),
    [
        (lines(RATINGS, "user_id,item_id\n"), True),
        (lines(RATINGS), True),
        (lines((f"bee{user}", f"plant{item}") for user, item in RATINGS), True),
        (lines(RATINGS, "source,target\n"), False),
        (lines(RATINGS, "gene_a,gene_b\n"), False),
        (lines(RATINGS, "FromNodeId,ToNodeId\n"), False),
        (lines(nx.karate_club_graph().edges), False),
        (lines(nx.star_graph(20).edges), False),
    ],
)
def test_a_list_that_looks_two_mode_gets_a_notice(read, text, looks_two_mode):
    graph, said = read("a.csv", text, kind="graph")
    assert (graph.sides, "--two-mode" in said) == (None, looks_two_mode)
    assert "--two-mode" not in read("a.csv", text, kind="graph", two_mode=False)[1]


def test_so_does_a_graph_file_without_sides(read):
    text = "\n".join(nx.generate_gml(nx.Graph(nx.davis_southern_women_graph().edges)))
    assert "--two-mode" in read("a.gml", text)[1]
    assert read("a.gml", text, two_mode=True)[0].sides.sum() == 14


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("out.a", "% bip unweighted\n1 1\n1 2\n2 2\n"),
        ("a.net", '*Vertices 4 2\n1 "L1"\n2 "L2"\n3 "R1"\n4 "R2"\n*Edges\n1 3\n1 4\n2 4\n'),
        ("a.dl", "dl nr=2 nc=2\ndata:\n1 1\n0 1\n"),
        ("a.dl", "dl nr=2 nc=2 format=edgelist2\ndata:\n1 1\n1 2\n2 2\n"),
    ],
)
def test_formats_that_declare_two_modes(read, name, text):
    assert named_edges(read(name, text)[0]) == {("L1", "R1"), ("L1", "R2"), ("L2", "R2")}
    assert read(name, text, two_mode=False)[0].sides is None


def test_a_matrix_of_any_shape_and_format(read, tmp_path):
    expected = {("L0", "R0"), ("L0", "R1"), ("L1", "R1")}
    cells = np.array([[3, 1], [0, 1]])
    np.save(tmp_path / "a.npy", cells)
    scipy.sparse.save_npz(tmp_path / "a.npz", scipy.sparse.csr_array(cells))
    for name in ("a.npy", "a.npz"):
        assert named_edges(aid.read(tmp_path / name, two_mode=True)) == expected
    visits = read("a.csv", ",rose,iris,sage\nbee,4,0,1\nfly,0,2,0\n", two_mode=True)[0]
    assert named_edges(visits) == {("bee", "rose"), ("bee", "sage"), ("fly", "iris")}


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("suffix", ["graphml", "gml", "gexf", "json", "net", "txt", "edgelist"])
def test_sides_survive_writing_and_reading(tmp_path, suffix, directed):
    graph = aid.Graph.from_edges(
        "abcde", [0, 1, 3], [1, 2, 2], directed=directed, sides=[1, 0, 1, 0, 0]
    )
    aid.write(graph, tmp_path / f"a.{suffix}")
    back = aid.read(tmp_path / f"a.{suffix}")
    assert back.take([back.nodes.index(node) for node in graph.nodes]) == graph


@pytest.mark.parametrize("suffix", ["csv", "mtx", "npy", "npz"])
def test_the_other_formats_say_that_they_lose_them(tmp_path, capsys, suffix):
    graph = aid.Graph.from_edges("abc", [0, 1], [1, 2], sides=[1, 0, 1])
    aid.write(graph, tmp_path / f"a.{suffix}")
    assert "two sides" in capsys.readouterr().err
    if suffix == "csv":
        assert named_edges(aid.read(tmp_path / "a.csv", two_mode=True)) == named_edges(graph)


def test_an_edge_list_of_the_first_version_keeps_its_sides(read):
    text = '# aidcore edge list 1, undirected\n# nodes: ["a", "b", "c"]\n# sides: 101\nb\ta\n'
    assert read("a.txt", text)[0].sides.tolist() == [1, 0, 1]
    with pytest.raises(aid.InputError, match="line 3: the sides"):
        read("a.txt", text.replace("101", "10"))


def test_names_that_case_alone_keeps_apart_give_no_notice_once_merged(read):
    text = "".join(f"G{node} g{(node + step) % 8}\n" for node in range(8) for step in (1, 2))
    assert "--two-mode" in read("a.txt", text, directed=True)[1]
    assert "--two-mode" not in read("a.txt", text, directed=True, fold_case=True)[1]
