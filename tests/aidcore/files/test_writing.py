"""Saved files are whole, harmless, and honest about what they lose."""

import csv
import gzip
from importlib.metadata import entry_points
from types import ModuleType, SimpleNamespace

import networkx as nx
import pytest

import aidcore as aid
from aidcore.extend import Writer, atomic_write
from aidcore.registry import plugins

PATH = aid.Graph(nx.path_graph("abc"))


def test_a_failed_write_leaves_the_old_file_and_no_other(tmp_path):
    (path := tmp_path / "result").write_text("old")
    with pytest.raises(KeyboardInterrupt), atomic_write(path) as stream:
        stream.write(b"new")
        stream.flush()
        assert path.read_text() == "old"
        raise KeyboardInterrupt
    assert [each.read_text() for each in tmp_path.iterdir()] == ["old"]


def test_a_write_keeps_links_and_permissions(tmp_path):
    (path := tmp_path / "result").touch(0o600)
    (link := tmp_path / "link").symlink_to(path)
    with atomic_write(link) as stream:
        stream.write(b"new")
    assert (link.is_symlink(), path.read_text(), path.stat().st_mode & 0o777) == (
        True,
        "new",
        0o600,
    )


@pytest.mark.parametrize(
    ("obj", "name", "remedy"),
    [
        (PATH, "a.png", r"\.graphml"),
        (PATH, "absent/a.gml", "Create it"),
        (aid.Graph(nx.Graph([(1, "1")])), "a.gml", "Rename"),
        (aid.String("0101"), "a.fasta", r"\.txt"),
        (aid.String("a\nb"), "a.txt", r"\.npy"),
        (aid.String("e\u0301"), "a.txt", r"\.npy"),
        (aid.Matrix([[0, 1, 2]]), "a.png", r"\.npy"),
    ],
)
def test_a_format_that_cannot_hold_the_object_is_refused(tmp_path, obj, name, remedy):
    with pytest.raises(aid.OptionError, match=remedy):
        aid.write(obj, tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_losses_are_named(tmp_path, capsys):
    graph = aid.Graph.from_edges("abc", [0], [1])
    aid.write(graph, tmp_path / "a.graphml")
    assert not capsys.readouterr().err
    aid.write(graph, tmp_path / "a.csv")
    assert "isolated nodes (1)" in capsys.readouterr().err


def test_names_are_no_formulas(tmp_path):
    aid.write(nx.DiGraph([("=1+1", "@a", {"weight": -2})]), path := tmp_path / "a.csv")
    assert list(csv.reader(path.read_text().splitlines()))[1][:3] == ["'=1+1", "'@a", "-2.0"]


@pytest.mark.parametrize("suffix", ["graphml", "gml", "gexf", "json", "net", "txt", "csv"])
def test_names_are_no_escapes_or_markup(tmp_path, suffix):
    aid.write(nx.DiGraph([("\x1b[31m", '"/><node id="x')]), path := tmp_path / f"a.{suffix}")
    assert b"\x1b" not in path.read_bytes()
    assert set(aid.read(path).nodes) == {"\\x1b[31m", '"/><node id="x'}


class Runs(Writer):
    name, suffixes, kinds, priority = "runs", (".runs", ".txt"), (aid.String,), 1

    def write(self, string, suffix, losses):
        losses.append("the symbols")
        return b"%d" % (8 // len(string))


def test_a_plugin_adds_a_writer(run, tmp_path, monkeypatch, capsys):
    point = SimpleNamespace(name="guest", value="guest", load=lambda: plugin)
    plugin = ModuleType("guest")
    plugin.aid_writers = aid.hookimpl(lambda: [Runs])
    installed = plugins.Registry([*entry_points(group="aidcore"), point])
    monkeypatch.setattr(plugins, "_installed", lambda: installed)
    aid.write("0110", path := tmp_path / "a.txt.gz")
    assert gzip.decompress(path.read_bytes()) == b"2"
    assert "does not keep the symbols" in capsys.readouterr().err
    run("mils", "-", "--keep", "2", "-o", path := tmp_path / "a.runs", stdin="0110")
    assert path.read_text() == "4"
    with pytest.raises(aid.PluginError, match="the writer 'runs' failed"):
        aid.write("", path)
