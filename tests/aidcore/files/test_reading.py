"""The options of reading, several objects in a file, and many files in a command."""

import csv
import gzip
import inspect
from dataclasses import fields

import pytest

import aidcore as aid
from aidcore.cli import Inputs
from aidcore.extend import ReadOptions, Source


def test_python_and_the_command_line_have_the_same_options():
    options = {field.name for field in fields(ReadOptions)} - {"kinds"}
    assert {field.name for field in fields(Inputs)} == options
    assert options <= set(inspect.signature(aid.read).parameters)


@pytest.mark.parametrize(
    "options",
    [
        {"direct": True},
        {"kind": "tree"},
        {"kind": "graph", "as_": "matrix"},
        {"directed": "yes"},
        {"delimiter": "::"},
        {"encoding": "klingon"},
        {"columns": "1,9"},
        {"symbolize": "threshold"},
        {"weights": 999},
        {"record": 2},
        {"input_format": "docx"},
    ],
    ids=str,
)
def test_bad_options(tmp_path, options):
    (path := tmp_path / "edges.txt").write_text("a b\nb c\n")
    with pytest.raises(aid.OptionError):
        aid.read(path, **options)


def test_several_objects(tmp_path, capsys):
    (path := tmp_path / "genes.fa").write_text(">a\nGA\n>a\nTC\n")
    assert aid.read_all(path, quiet=True) == {"a": aid.String("GA"), "a (2)": aid.String("TC")}
    assert aid.read(path, record=2, quiet=True) == aid.String("TC")
    assert not capsys.readouterr().err
    with pytest.raises(aid.InputError, match="--record"):
        aid.read(path)


def test_a_stray_byte_does_not_turn_utf8_into_a_code_page():
    with pytest.raises(aid.InputError, match=r"line 2: .*--encoding"):
        Source("names", b"a\nZo\xeb\n" + "Béla Réka\n".encode()).text.strip()


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_standard_input(run, pack):
    result = run("complexity", "-", "-f", "csv", stdin=pack(b"0110100110010110\n"))
    (row,) = csv.DictReader(result.stdout.splitlines())
    assert float(row["complexity"]) == aid.complexity("0110100110010110")
    assert result.stderr.startswith("standard input: read as plain text")


def test_bad_files_do_not_cost_the_others(run, tmp_path):
    paths = [tmp_path / name for name in ("first", "damaged", "absent", "last")]
    paths[0].write_text("0101\n")
    paths[1].write_text("graph [ node [")
    paths[3].write_text("a b\nb c\n")
    result = run("complexity", *paths, "-f", "csv", "--jobs", "1")
    rows = csv.DictReader(result.stdout.splitlines())
    assert [row["object"] for row in rows] == [str(paths[0]), str(paths[3])]
    errors = [line.startswith("Error") for line in result.stderr.splitlines()]
    assert (errors, result.exit_code) == ([False, True, True, False], 2)


@pytest.mark.parametrize(
    ("names", "page"),
    [("北京 上海 广州 深圳 成都 武汉", "gbk"), ("서울 부산 인천 대구 대전 광주", "cp949")],
)
def test_a_guessed_code_page_is_shown_and_called_doubtful(tmp_path, capsys, names, page):
    names = names.split()
    (path := tmp_path / "a.csv").write_text("".join(f"{names[0]},{it}\n" for it in names), page)
    assert sorted(aid.read(path).nodes) == sorted(names)
    assert f"doubtful guess (if {names[0]!r} is misspelled" in capsys.readouterr().err


@pytest.mark.parametrize("record", ["one", 1, "1"])
@pytest.mark.parametrize(
    "text",
    [
        ">one\nACGT\n>two\n",
        "LOCUS       one    4 bp\nORIGIN\n 1 acgt\n//\nLOCUS       two    9 bp\nCONTIG x\n//\n",
    ],
)
def test_a_record_is_read_whatever_is_wrong_with_the_others(tmp_path, text, record):
    (path := tmp_path / "genes").write_text(text)
    assert aid.read(path, record=record) == aid.String("ACGT")
    with pytest.raises(aid.InputError, match=r"'two'.*--record: one, two"):
        aid.read_all(path)
