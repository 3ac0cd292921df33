"""Files as other programs write them."""

import json
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
from PIL import Image

import aidcore as aid

GRAPHS = {
    "weighted numbers": nx.karate_club_graph(),
    "weighted names": nx.les_miserables_graph(),
    "names": nx.florentine_families_graph(),
    "triangle": nx.complete_graph(3),
    "directed": nx.gn_graph(12, seed=1),
}


def as_json(convert):
    return lambda graph, path: Path(path).write_text(json.dumps(convert(graph)))


DECLARING = {
    "a.gml": nx.write_gml,
    "a.graphml": nx.write_graphml,
    "a.gexf": nx.write_gexf,
    "a.net": nx.write_pajek,
    "a.json": as_json(nx.node_link_data),
    "a.cyjs": as_json(nx.cytoscape_data),
}
LISTING = {
    "braces.txt": nx.write_edgelist,
    "braces.csv": lambda graph, path: nx.write_edgelist(graph, path, delimiter=","),
    "weights.txt": nx.write_weighted_edgelist,
    "a.adjlist": nx.write_adjlist,
    "frame.csv": lambda graph, path: nx.to_pandas_edgelist(graph).to_csv(path),
    "frame.xlsx": lambda graph, path: nx.to_pandas_edgelist(graph).to_excel(path),
    "pairs.csv": lambda graph, path: pd.DataFrame(list(graph.edges)).to_csv(path),
}
MATRICES = {
    "frame.csv": lambda frame, path: frame.to_csv(path),
    "frame.xlsx": lambda frame, path: frame.to_excel(path),
    "columns.csv": lambda frame, path: frame.to_csv(path, index=False),
    "rows.csv": lambda frame, path: frame.to_csv(path, header=False),
    "floats.txt": lambda frame, path: np.savetxt(path, frame),
    "a.npy": lambda frame, path: np.save(path, frame),
    "a.npz": lambda frame, path: scipy.sparse.save_npz(path, scipy.sparse.csr_array(frame)),
    "sparse.mtx": lambda frame, path: scipy.io.mmwrite(path, scipy.sparse.coo_array(frame)),
    "dense.mtx": lambda frame, path: scipy.io.mmwrite(path, frame.to_numpy()),
}


@pytest.mark.parametrize("name", DECLARING)
@pytest.mark.parametrize("kind", GRAPHS)
def test_formats_that_declare_nodes_keep_their_order(tmp_path, kind, name):
    DECLARING[name](GRAPHS[kind], tmp_path / name)
    assert aid.read(tmp_path / name) == aid.Graph(nx.relabel_nodes(GRAPHS[kind], str))


@pytest.mark.parametrize("name", LISTING)
@pytest.mark.parametrize("kind", GRAPHS)
def test_lists(tmp_path, edges, kind, name):
    graph = GRAPHS[kind]
    LISTING[name](graph, tmp_path / name)
    assert edges(aid.read(tmp_path / name, directed=graph.is_directed() or None)) == edges(graph)


@pytest.mark.parametrize("name", MATRICES)
@pytest.mark.parametrize("kind", GRAPHS)
def test_adjacency_matrices(tmp_path, kind, name):
    frame = nx.to_pandas_adjacency(GRAPHS[kind])
    MATRICES[name](frame, tmp_path / name)
    assert np.array_equal(aid.read(tmp_path / name, kind="graph").to_numpy(), frame > 0)


@pytest.mark.parametrize("format", ["gml", "graphml", "pajek", "ncol"])
def test_igraph(tmp_path, edges, format):
    igraph = pytest.importorskip("igraph")
    graph = igraph.Graph.from_networkx(GRAPHS["names"], vertex_attr_hashable="name")
    graph.vs["id"] = graph.vs["name"] if format == "pajek" else range(graph.vcount())
    graph.es["weight"] = 1
    graph.write(str(tmp_path / "graph"), format=format)
    assert edges(aid.read(tmp_path / "graph")) == edges(GRAPHS["names"])


def test_savetxt_of_edges(tmp_path, edges):
    graph = GRAPHS["weighted numbers"]
    np.savetxt(tmp_path / "edges.txt", list(graph.edges(data="weight")), header="a b c")
    assert edges(aid.read(tmp_path / "edges.txt")) == edges(graph)


GEPHI = """<?xml version='1.0' encoding='UTF-8'?>
<gexf xmlns="http://gexf.net/1.3" version="1.3" xmlns:viz="http://gexf.net/1.3/viz">
<graph defaultedgetype="undirected" mode="static"><nodes>
<node id="0" label="a"><viz:size value="4.0"/><viz:position x="1.5" y="2.5"/></node>
<node id="1" label="b"/><node id="2" label="c"/></nodes>
<edges><edge id="0" source="0" target="1" weight="2.0"/><edge id="0" source="1" target="2"/></edges>
</graph></gexf>"""
CYTOSCAPE = {
    "elements": {
        "nodes": [{"data": {"id": str(ord(name)), "name": name}} for name in "abc"],
        "edges": [{"data": {"source": "98", "target": end}} for end in ("97", "99")],
    }
}
NODES = "".join(f'node [ id {index} label "{name}" ]\n' for index, name in enumerate("abc"))


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("gephi", GEPHI),
        ("accents", GEPHI.replace('mode="static"', 'année="2020"')),
        ("cytoscape", json.dumps(CYTOSCAPE)),
        ("a.sif", "b pp a c\n"),
        ("a.sif", "a\tinteracts with\tb\nb\tinteracts with\tc\nc\n"),
        ("repeats", f"graph [ {NODES}{'edge [ source 0 target 1 ]' * 2} edge [source 1 target 2]]"),
        ("pajek", '*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n*Arcs\n*Edges\n1 2 1\n2 3 1\n'),
        ("pajek", '*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n*Edgeslist\n2 1 3\n'),
        ("pajek", '*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n*Matrix\n0 1 0\n1 0 1\n0 1 0\n'),
    ],
)
def test_the_path_of_three_nodes(read, name, text):
    assert read(text, name) == aid.Graph(nx.path_graph("abc"))


def test_matrix_market_with_a_short_banner(read, edges):
    text = "%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n"
    assert edges(read(text)) == {("1", "2"), ("2", "3")}


def test_sheets(tmp_path):
    with pd.ExcelWriter(path := tmp_path / "book.xlsx") as book:
        pd.DataFrame(["Exported on Monday"]).to_excel(book, sheet_name="Notes", index=False)
        for sheet, names in [("one", ["007", "NA"]), ("two", ["a", "b"])]:
            frame = pd.DataFrame([names], columns=["source", "target"])
            frame.to_excel(book, sheet_name=sheet, index=False, startrow=2, startcol=1)
    assert list(aid.read_all(path)) == ["one", "two"]
    assert aid.read(path, sheet="one").nodes == ("007", "NA")


def test_dark_pixels_are_one(tmp_path, read):
    Image.fromarray(np.array([[0, 255], [255, 255]], np.uint8)).convert("RGB").save(
        path := tmp_path / "a.png"
    )
    assert aid.read(path) == read("P1\n# a dot\n2 2\n1 0\n0 0\n") == aid.Matrix(["10", "00"])


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.adjlist", "0 1\n1 {}\n1 0\n", "attributes"),
        ("a.csv", "<!DOCTYPE html>\n<html>", "web page"),
        ("a.csv", "version https://git-lfs.github.com/spec/v1\nsize 12\n", "LFS"),
    ],
)
def test_other_formats_do_not_pass_for_lists(read, name, text, cause):
    with pytest.raises(aid.InputError, match=cause):
        read(text, name)
