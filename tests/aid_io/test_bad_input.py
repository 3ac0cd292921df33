"""Damaged and hostile files get a deliberate error, and nothing in them runs."""

import gzip
import io
import pickle
import struct
import tracemalloc
import zipfile
import zlib

import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

import aidcore as aid

GRAPH = aid.Graph(nx.Graph([("a", "b", {"weight": 0.5}), ("b", "c c"), ("c c", "d")]))
MATRIX = aid.Matrix(["0110", "1001", "0111"])
WHOLE = {
    **{f"g.{suffix}": GRAPH for suffix in ["graphml", "gml", "gexf", "json", "net", "mtx", "npz"]},
    **{f"m.{suffix}": MATRIX for suffix in ["npy", "png", "pbm", "mtx"]},
    **{f"m.txt.{suffix}": MATRIX for suffix in ["gz", "bz2", "xz", "zst"]},
}
OBJECTS = WHOLE | {
    **{f"g.{suffix}": GRAPH for suffix in ["txt", "csv", "edgelist"]},
    "m.txt": MATRIX,
    "m.csv": aid.Matrix([[1, 2, 3], [4, 5, 6]]),
    "s.fasta": aid.String("GATTACA"),
    "s.csv": aid.String([10, 20, 10]),
}
TEXTS = {
    "g.sif": "a pp b c\nd\n",
    "g.adjlist": "a b c\nb\n",
    "labels.csv": "Title\n,a,b\na,0,1\nb,1,0\n",
    "r.txt": '"x" "y"\n"1" 5 6\n"2" 6 7\n',
    "digits.txt": "010\n101\n",
    "g.dot": 'digraph g { a -> {b "c"} [weight=2]; subgraph s { d [label=<x>] } }',
    "g.dl": "dl n=2 nm=1 format=edgelist1 labels: a b data:\n1 2 3\n",
    "m.dl": "dl n=2 labels embedded data:\na b\na 0 1\nb 1 0\n",
    "g.lgl": "# a\nb 2\nc\n",
    "g.g6": "GhCGKC\n:Fa@x^\n&DI?AO?\n",
    "konect.txt": "% sym dynamic\n% 2 3 3\n1 2 +1 5\n1 2 -1 6\n",
    "m.rle": "x = 3, y = 2\nbo$2pA!",
    "s.fastq": "@r\nACGT\n+\nIIII\n",
    "s.gb": "LOCUS       A    4 bp\nORIGIN\n 1 acgt\n//\n",
    "long.csv": "id,date,key\na,2020-01,1\na,2020-02,0\nb,2020-01,NA\nTotal,,1\n",
}
OTHERS = ["g.xlsx", "g.zip", "m.mat", "m.jpg", "m.tif"]
PIECES = [b"", b"\n", b",", b"\t", b" ", b'"', b"#", b"[", b"]", b"<", b"-1", b"0", b"9" * 30]
OPTIONS = [
    {},
    {"kind": "graph"},
    {"kind": "string"},
    {"kind": "matrix"},
    {"directed": True, "weights": 3},
    {"columns": "2,1"},
    {"columns": "1"},
    {"header": True, "row_labels": True},
    {"symbolize": "median", "fold_case": True},
    {"group": "1", "drop_missing": True},
    {"kind": "stack", "alphabet": "01"},
    {"node_order": "appearance"},
]


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    folder = tmp_path_factory.mktemp("samples")
    for name, obj in OBJECTS.items():
        aid.write(obj, folder / name)
    nx.to_pandas_edgelist(GRAPH.to_networkx()).to_excel(folder / "g.xlsx")
    variables = {"a": np.eye(2), "s": {"b": scipy.sparse.eye_array(2).tocsc(), "c": "text"}}
    scipy.io.savemat(folder / "m.mat", variables)
    for name in ("m.jpg", "m.tif"):
        Image.new("L", (2, 2)).save(folder / name)
    (folder / "g.zip").write_bytes(zipped({"g.txt": "a b\nb c\n"}))
    texts = {name: text.encode() for name, text in TEXTS.items()}
    return texts | {path.name: path.read_bytes() for path in folder.iterdir()}


def check_outcome(path, options):
    """Objects, or an error about the file. A PluginError stands for a reader's own crash."""
    try:
        assert aid.read_all(path, **options)
    except (aid.InputError, aid.OptionError, aid.LimitError) as error:
        assert path.name in str(error)


edits = st.tuples(
    st.integers(0, 10_000), st.integers(0, 8), st.sampled_from(PIECES) | st.binary(max_size=2)
)


@pytest.mark.parametrize("name", [*OBJECTS, *TEXTS, *OTHERS])
@given(changes=st.lists(edits, min_size=1, max_size=3), options=st.sampled_from(OPTIONS))
def test_mangled_files(samples, saved, name, changes, options):
    data = bytearray(samples[name])
    for position, length, piece in changes:
        start = position % (len(data) + 1)
        data[start : start + length] = piece
    check_outcome(saved(bytes(data), name), options)


cells = st.sampled_from(["", "0", "1", "2", "3", "0.5", "a", "b", "NA", "from", "to", "x y", '"'])


@pytest.mark.parametrize("mark", [",", " ", "\t"])
@given(rows=st.lists(st.lists(cells, max_size=5), max_size=5), options=st.sampled_from(OPTIONS))
def test_any_small_table(saved, mark, rows, options):
    check_outcome(saved("\n".join(map(mark.join, rows))), options)


@pytest.mark.parametrize("name", [*WHOLE, *OTHERS])
def test_half_a_file_is_an_error(samples, read, name):
    with pytest.raises(aid.InputError, match=name):
        read(samples[name][: len(samples[name]) // 2], name)


@pytest.mark.parametrize("name", ["a.txt", "a.csv", "a.gml", "a.graphml", "a.mtx", "a.fasta"])
@pytest.mark.parametrize("data", [b"", b" \n\n", np.random.default_rng(0).bytes(500)], ids=len)
def test_nothing_and_rubbish_name_the_file_and_line(read, name, data):
    with pytest.raises(aid.InputError, match=rf"{name}, line \d"):
        read(data, name)


class Trap:
    """Makes a file when it is unpickled."""

    def __init__(self, path):
        self.path = str(path)

    def __reduce__(self):
        return open, (self.path, "w")


@pytest.mark.parametrize("save", [np.save, np.savez, lambda to, array: pickle.dump(array, to)])
def test_no_pickle_is_loaded(read, tmp_path, save):
    save(stream := io.BytesIO(), np.array([Trap(tmp_path / "sprung")]))
    with pytest.raises(aid.InputError, match="never loaded"):
        read(stream.getvalue())
    assert not (tmp_path / "sprung").exists()


def zipped(parts):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, contents in parts.items():
            archive.writestr(name, contents)
    return stream.getvalue()


@pytest.mark.parametrize("root", ["graphml", "gexf", "sbml", "xlsx", "ods"])
@pytest.mark.parametrize("value", ['"text"', 'SYSTEM "other.txt"'])
def test_no_entity_is_expanded(read, root, value):
    text = f'<!DOCTYPE a [<!ENTITY e {value}>]><{root}><graph><node id="a">&e;</node></graph>'
    text += f"</{root}>"
    with pytest.raises(aid.InputError, match="entity, which is never expanded"):
        parts = {"xlsx": {"xl/workbook.xml": text}, "ods": {"mimetype": "", "content.xml": text}}
        read(zipped(parts[root]) if root in parts else text)


def npy_declaring(shape):
    header = {"descr": "<f8", "fortran_order": False, "shape": shape}
    np.lib.format.write_array_header_1_0(stream := io.BytesIO(), header)
    return stream.getvalue()


def png_declaring(side):
    chunks = [b"IHDR" + struct.pack(">IIBBBBB", side, side, 1, 0, 0, 0, 0), b"IDAT"]
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(it) - 4) + it + struct.pack(">I", zlib.crc32(it)) for it in chunks
    )


def mat_of(variable, old=b"", new=b""):
    scipy.io.savemat(stream := io.BytesIO(), {"a": variable})
    return stream.getvalue().replace(old, new)


def nested(wrap, core, depth):
    return wrap(nested(wrap, core, depth - 1)) if depth else core


FAR_CELL = '<sheetData><row r="1000000"><c r="XFD1000000"><v>1</v></c></row></sheetData>'
TOO_LARGE = {
    "Pajek": "*Vertices 99999999999\n*Edges\n",
    "sparse": "%%MatrixMarket matrix coordinate real general\n99999999999 99999999999 0\n",
    "oblong": "%%MatrixMarket matrix coordinate real general\n9000000 8000000 0\n",
    "dense": "%%MatrixMarket matrix array real general\n9000000 9000000\n",
    "npy": npy_declaring((10**6, 10**6)),
    "PNG": png_declaring(100_000),
    "PBM": "P4\n12000 12000\n",
    "sheet": zipped({"xl/workbook.xml": "<a/>", "xl/worksheets/sheet1.xml": FAR_CELL}),
    "GML": "graph [ " + "a [ " * 1000,
    "XML": "<graphml>" + "<a>" * 1000,
    "JSON": '{"a":' * 1000,
    "DOT": "graph " + "{" * 1000,
    "DOT's edges": "graph { subgraph s {" + " ".join(map(str, range(4100))) + "} -- subgraph s }",
    "DL": "dl n=99999999999 format=edgelist1 data:",
    "sparse6": ">>sparse6<<:~~~~~~~~",
    "KONECT": "% sym\n% 1 99999999999 1\n1 2\n",
    "RLE": "x = 1, y = 1\n99999999999o!",
    "MATLAB": mat_of(np.ones((3, 5)), struct.pack("<2i", 3, 5), struct.pack("<2i", 10**9, 10**9)),
    "MATLAB's structs": mat_of(nested(lambda inner: {"a": inner}, 1, 60)),
    "cnet": ".v 99999999999\n",
    "SBML": "<sbml>" + "<a>" * 2000,
    "zips": nested(lambda inner: zipped({"a.zip": inner}), b"01", 5),
    "layers": gzip.compress(gzip.compress(gzip.compress(gzip.compress(b"01")))),
}


@pytest.mark.parametrize("kind", TOO_LARGE)
def test_limits_refuse_before_memory_is_taken(read, kind):
    with pytest.raises(aid.LimitError, match="limit"):  # this also imports the parser
        read(TOO_LARGE[kind])
    tracemalloc.start()
    try:
        with pytest.raises(aid.LimitError):
            read(TOO_LARGE[kind])
        assert tracemalloc.get_traced_memory()[1] < 2**25
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("suffix", ["gz", "bz2", "xz", "zst", "npz", "zip", "mat"])
def test_expansion_is_limited(tmp_path, monkeypatch, suffix):
    zeros = np.zeros(200_000, np.uint8)
    if suffix == "npz":
        np.savez_compressed(path := tmp_path / "a.npz", zeros)
    elif suffix == "zip":
        (path := tmp_path / "a.zip").write_bytes(zipped({"a.txt": "0" * len(zeros)}))
    elif suffix == "mat":
        scipy.io.savemat(path := tmp_path / "a.mat", {"a": zeros}, do_compression=True)
    else:
        aid.write(aid.String(zeros), path := tmp_path / f"a.txt.{suffix}")
    assert aid.read(path).size == len(zeros)
    monkeypatch.setattr("aidcore.files.compression.FREE_BYTES", 1000)
    with pytest.raises(aid.LimitError, match="expands past the limit"):
        aid.read(path)


@pytest.mark.parametrize("suffix", ["graphml", "gml", "gexf", "json", "net", "txt", "csv"])
def test_too_many_nodes_to_name(suffix, tmp_path):
    with pytest.raises(aid.LimitError, match="names each of"):
        aid.write(aid.Graph.from_edges(2**31 - 1, [0], [1]), tmp_path / f"a.{suffix}")
