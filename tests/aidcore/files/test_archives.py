"""Several compressed streams in a file, and zip archives."""

import bz2
import gzip
import io
import lzma
import zipfile

import numpy as np
import pytest

import aidcore as aid
from aidcore.extend import Source


@pytest.mark.parametrize("pack", [lzma.compress, bz2.compress, gzip.compress])
def test_every_stream_is_read_or_refused(tmp_path, pack):
    parts = [np.random.default_rng(0).bytes(70_000).hex().encode(), b"second"]
    first, second = map(pack, parts)
    path = tmp_path / "a"
    for data in (first + second, first + b"\0" * 4 + second + b"\0" * 8):
        path.write_bytes(data)
        assert Source.open(path).data == b"".join(parts)
    for data in (
        first + second[:-5],
        first + second[:12] + b"\xff" * 4 + second[16:],
        first + b"rest",
    ):
        path.write_bytes(data)
        with pytest.raises(aid.InputError, match="truncated or damaged"):
            Source.open(path)


def zipped(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, contents in members.items():
            archive.writestr(name, contents)
    return path


@pytest.mark.parametrize("name", ["a.gml", "a.csv", "a.npy", "a.npz", "a.txt.gz"])
def test_a_zip_around_any_format(tmp_path, name):
    aid.write(aid.Graph(np.ones((3, 3))), inner := tmp_path / name)
    papers = {"README.md": "Hello", "__MACOSX/._a": "x", "data/": "", "data/.DS_Store": "x"}
    path = zipped(tmp_path / "a.zip", {f"data/{name}": inner.read_bytes(), **papers})
    assert aid.read(path, kind="graph") == aid.read(inner, kind="graph")


def test_a_zip_of_several_files(tmp_path):
    path = zipped(tmp_path / "a.zip", {"x/a.txt": "0110", "x/b.txt": "GAT"})
    assert aid.read_all(path) == {"x/a.txt": aid.String("0110"), "x/b.txt": aid.String("GAT")}
    assert len(aid.read(path, input_format="bytes")) == path.stat().st_size
    zipped(path, {"x/a.txt": "0110", "b.gml": "graph ["})
    with pytest.raises(aid.InputError, match=r"b\.gml.*--record: x/a\.txt"):
        aid.read(path)
    assert aid.read(path, record="a.txt", input_format="text") == aid.String("0110")


def test_a_workbook_in_a_zip_is_no_workbook_itself(tmp_path):
    pandas = pytest.importorskip("pandas")
    pandas.DataFrame({"source": ["a"], "target": ["b"]}).to_excel(book := io.BytesIO(), index=False)
    with zipfile.ZipFile(path := tmp_path / "a.zip", "w") as archive:
        archive.writestr("a.xlsx", book.getvalue())
    assert aid.read(path).nodes == ("a", "b")


def test_only_papers_are_passed_over_and_never_silently(tmp_path, capsys):
    names = ["citations.csv", "licensed-drugs.tsv", "readmission.txt", "CITATION.cff", "README.md"]
    with zipfile.ZipFile(path := tmp_path / "a.zip", "w") as archive:
        for name in names:
            archive.writestr(name, "a b\nb c\n")
    assert list(aid.read_all(path)) == names[:3]
    assert "passed over CITATION.cff, README.md" in capsys.readouterr().err


def test_an_unusual_compression_is_named(tmp_path):
    with zipfile.ZipFile(path := tmp_path / "a.zip", "w", zipfile.ZIP_BZIP2) as archive:
        archive.writestr("a.txt", "a b\n")
    with pytest.raises(aid.InputError, match=r"compressed with bzip2.*Unpack it"):
        aid.read(path)
