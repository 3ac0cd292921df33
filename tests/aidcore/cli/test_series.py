"""The commands on tables of responses and on series."""

import csv
import io

import numpy as np
import pandas as pd
import pytest

import aidcore as aid

RESPONSES = "id,string,complexity\n007,1525511252,low\nb,3146253641,high\nc,6611661166,\n"
STRINGS = ("-", "--columns", "string", "-f", "csv")


def table(done):
    header, *rows = csv.reader(io.StringIO(done.stdout))
    return dict(zip(header, map(list, zip(*rows, strict=True)), strict=True))


def numbers(cells):
    return pytest.approx(list(map(float, cells)), abs=1e-4)


def test_the_users_columns_stay_beside_the_values(run):
    found = table(run("complexity", *STRINGS, "--alphabet", "123456", stdin=RESPONSES))
    assert list(found)[:4] == ["object", "complexity", "normalized", "causal_content"]
    assert numbers(found["complexity"]) == [35.8591, 39.1276, 32.1656]
    assert (found["id"], found["complexity (2)"]) == (["007", "b", "c"], ["low", "high", ""])


@pytest.mark.parametrize("estimator", ["bdm", "zlib"])
def test_without_an_alphabet_each_row_keeps_its_own(run, estimator):
    done = run("complexity", *STRINGS, "-e", estimator, stdin=RESPONSES)
    found = table(done)
    texts = found["string"]
    assert numbers(found["complexity"]) == [aid.complexity(text, estimator) for text in texts]
    assert numbers(found["causal_content"]) == [aid.causal_content(it, estimator) for it in texts]
    assert numbers(found["normalized"]) == [
        aid.complexity(text, estimator, normalized=True) for text in texts
    ]
    assert "--alphabet" in done.stderr


def test_a_row_that_fails_leaves_the_others_in_line(run):
    rows = "id,string\n" + "".join(f"p{n},{'HT' * 7}\n" for n in range(25)) + "last,HTTH\n"
    done = run("complexity", *STRINGS, "-e", "ctm", stdin=rows)
    assert (done.exit_code, table(done)["id"]) == (2, ["last"])
    assert "line 2: ctm looks" in done.stderr
    assert "5 more objects" in done.stderr


def test_compare_shares_an_alphabet_when_asked(run):
    found = table(run("compare", *STRINGS, "-e", "bdm", "--one-alphabet", stdin=RESPONSES))
    assert numbers(found["complexity"]) == [35.8591, 39.1276, 32.1656]
    assert found["id"] == ["007", "b", "c"]


def test_a_profile_has_dates_and_a_figure(run, tmp_path):
    rows = "Month,Visitors\n" + "".join(f"2001-0{n},{n * 37 % 11 + 0.5}\n" for n in range(1, 10))
    options = ["--symbolize", "median", "--window", 6, "--step", 3, "--plot", tmp_path / "p.svg"]
    found = table(run("profile", "-", *options, "-f", "csv", stdin=rows))
    assert (found["start"], found["end"]) == (["2001-01", "2001-04"], ["2001-06", "2001-09"])
    assert "2001-0" in (tmp_path / "p.svg").read_text()


def test_the_profiles_of_several_objects_make_one_table(run, tmp_path):
    rows = "id,string\na,HTTHH\nshort,HT\nb,THHT\n"
    done = run("profile", *STRINGS, "--window", 4, stdin=rows)
    found = table(done)
    assert (found["id"], found["start"]) == (["a", "a", "b"], ["0", "1", "0"])
    assert numbers(found["complexity"]) == list(map(aid.complexity, ["HTTH", "TTHH", "THHT"]))
    assert (done.exit_code, "line 3: A window of 4" in done.stderr) == (2, True)
    done = run("profile", *STRINGS, "-w", 2, "--plot", tmp_path / "p.png", stdin=rows)
    assert (done.exit_code, "--record" in done.stderr) == (2, True)


@pytest.mark.parametrize("kind", ["shuffle", "markov", "phase"])
def test_each_column_at_a_scale_against_surrogates(run, tmp_path, kind):
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(80, 2)).round(6), columns=["a", "b"])
    frame.to_csv(path := tmp_path / "channels.csv", index=False)
    flags = ["--each-column", "--symbolize", "ordinal=3,delay=2", "--scale", "2", "-f", "csv"]
    result = run("complexity", path, *flags, "--surrogates", kind, "--surrogate-count", "9")
    printed = pd.read_csv(io.StringIO(result.stdout))
    expected = aid.surrogate_test(
        frame, axis=0, symbolize="ordinal=3,delay=2", scale=2, surrogates=kind, count=9
    )
    for heading in ("complexity", "z", "p"):
        assert printed[heading].tolist() == pytest.approx(getattr(expected, heading).tolist())


def test_dates_follow_the_scale(tmp_path):
    days = [f"2024-01-{day:02}" for day in range(1, 8)]
    path = tmp_path / "visits.csv"
    pd.DataFrame({"date": days, "visits": [1.5, 2, 8, 9, 3, 4, 7]}).to_csv(path, index=False)
    found = aid.read(path, symbolize="median", scale=2, dates=True)
    assert (str(found), found.labels()) == ("010", tuple(days[1::2]))
    with pytest.raises(aid.OptionError, match="Add --symbolize"):
        aid.read(path, scale=2)
