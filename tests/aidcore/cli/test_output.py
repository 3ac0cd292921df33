"""Results as tables, CSV and JSON."""

import csv
import gzip
import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from aidcore.cli import Output
from aidcore.results.tables import Table

STORED = Path(__file__).parent.parent / "files" / "formats" / "result-v1.json"


def csv_rows(capsys, columns):
    Output("csv").write(Table(columns, {}))
    return list(csv.reader(capsys.readouterr().out.splitlines()))


@pytest.mark.parametrize("label", ["=A1", "+cmd", "-2+3", "@SUM(A1)", " =A1", '"=A1'])
def test_a_label_is_no_formula(capsys, label):
    assert csv_rows(capsys, {label: [label]}) == [[f"'{label}"]] * 2


def test_nor_is_it_where_semicolons_separate(capsys):
    assert csv_rows(capsys, {"node": ["a;=A1"]})[1] == ["a;'=A1"]


def test_numbers_stay_numbers_in_full(capsys):
    rows = csv_rows(capsys, {"node": ["-1"], "value": np.array([-1 / 3])})
    assert rows == [["node", "value"], ["-1", repr(-1 / 3)]]


@pytest.mark.parametrize("format", ["table", "csv", "json"])
def test_no_terminal_escape_comes_from_a_name(run, tmp_path, format):
    (path := tmp_path / "a.csv").write_text("from,to\n\x1b]0;A\x07\x9b,b\n\x1b]0;a\x07\x9b,c\n")
    result = run("spectrum", path, "-f", format)
    assert "]0;A" in result.stdout and "]0;A" in result.stderr
    assert not {"\x1b", "\x07", "\x9b"} & set(result.stdout + result.stderr)


def test_json_has_no_nan(capsys):
    Output("json").write(Table({"value": np.array([np.nan, 1.5])}, {}))
    assert json.loads(capsys.readouterr().out)["rows"] == [{"value": None}, {"value": 1.5}]


def test_version_1_of_json_results(run):
    """Keys may be added, but those of version 1 keep their meaning."""
    stored = json.loads(STORED.read_text())
    result = json.loads(run("spectrum", "-", "-f", "json", stdin="a b\nb c\nc d\nd b\n").stdout)
    for old, new in zip(stored.pop("rows"), result["rows"], strict=True):
        assert {key: new[key] for key in old} == pytest.approx(old)
    assert {key: result[key] for key in stored} == pytest.approx(stored)


@pytest.mark.parametrize("format", ["csv", "json"])
def test_the_name_of_the_output_chooses_its_format(run, tmp_path, format):
    path = tmp_path / f"result.{format}"
    assert not run("complexity", "-", "-o", path, stdin="0101").stdout
    assert path.read_text() == run("complexity", "-", "-f", format, stdin="0101").stdout


def test_a_hopeless_output_is_refused_before_the_work(run, tmp_path):
    result = run("complexity", "-", "-o", tmp_path / "absent" / "a.csv", stdin="0101")
    assert result.exit_code == 2
    assert "does not exist" in result.stderr and "read as" not in result.stderr


def test_an_error_while_writing_keeps_the_old_result(tmp_path):
    (path := tmp_path / "result.csv").write_text("old")

    class Unprintable:
        def __str__(self):
            raise RuntimeError

    with pytest.raises(RuntimeError):
        Output(path=str(path)).write(Table({"node": ["a", Unprintable()]}, {}))
    assert [each.read_text() for each in tmp_path.iterdir()] == ["old"]


def test_a_closed_pipe_ends_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "aidcore", "spectrum", "-"]
    done = subprocess.run(command, input=b"0110" * 9, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, len(done.stderr.splitlines())) == (0, 1)


def test_tsv_and_compression_follow_the_name(run, tmp_path):
    run("spectrum", "-", "-o", tmp_path / "values.tsv.gz", stdin="0110")
    table = gzip.decompress((tmp_path / "values.tsv.gz").read_bytes()).decode()
    assert table == run("spectrum", "-", "-f", "csv", stdin="0110").stdout.replace(",", "\t")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("spectrum net.txt -o values.xlsx", "--format"),
        ("spectrum net.txt -o values.graphml", "--format"),
        ("report net.txt -o page.pdf", ".html"),
        ("spectrum net.txt -o ./net.txt", "would replace"),
        ("complexity other.txt net.txt -o net.txt", "would replace"),
        ("mils net.txt -o same.csv --save same.csv", "would replace"),
    ],
)
def test_an_output_that_would_mislead_or_destroy(run, tmp_path, monkeypatch, words, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "net.txt").write_text("a b\nb c\n")
    result = run(*words.split())
    assert result.exit_code == 2
    assert message in result.stderr
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"net.txt": "a b\nb c\n"}


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk_is_one_line():
    with open("/dev/full", "w") as full:
        words = [sys.executable, "-m", "aidcore", "plugins"]
        done = subprocess.run(words, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "disk is full" in done.stderr
