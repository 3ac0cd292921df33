import contextlib
import gzip

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import aidcore as aid
from aid_bio import GeneSets, read_gene_sets
from aid_bio.matching import match

GMT = "repair\tDNA répair\trecA\tlexA\tNA\nmotion\t\tfliA\t007\n"
SETS = {"repair": {"recA", "lexA", "NA"}, "motion": {"fliA", "007"}}


def gaf_line(symbol, term, aspect, qualifier="", synonyms=""):
    cells = ["DB", f"id-{symbol}", symbol, qualifier, term, "ref", "IDA", "", aspect, "", synonyms]
    return "\t".join([*cells, "protein", "taxon:1", "20200101", "DB\n"])


GAF = "!gaf-version: 2.2\n" + "".join(
    [
        gaf_line("abcA", "GO:0000001", "P", "involved_in", "b0001|shared"),
        gaf_line("abcB", "GO:0000001", "P", "involved_in", "shared"),
        gaf_line("abcC", "GO:0000001", "P", "NOT|involved_in"),
        gaf_line("abcC", "GO:0000002", "F"),
    ]
)


@pytest.fixture
def read(tmp_path):
    def read_contents(data, name="sets", **options):
        (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
        return read_gene_sets(tmp_path / name, quiet=True, **options)

    return read_contents


@pytest.mark.parametrize(
    "data",
    [
        GMT,
        GMT.encode("utf-16"),
        GMT.encode("utf-8-sig"),
        GMT.encode("cp1252"),
        gzip.compress(GMT.encode()),
        GMT.replace("\n", "\t\t\r\n\r\n"),
        GMT.replace("\t", " \t "),
        GMT.replace("\t", ";"),
        GMT.replace("\t", ","),
        GMT.replace("recA", "recA,1.0"),
        f"# a comment\n{GMT}",
        f"Our gene sets\n{GMT}",
    ],
)
def test_gmt_however_it_was_saved(read, data):
    found = read(data)
    assert found.members == SETS
    assert found.descriptions["repair"] == "DNA répair"


@pytest.mark.parametrize("data", [GAF, GAF.partition("\n")[2], GAF.replace("\t", ",")])
def test_gaf_leaves_out_negations(read, data):
    assert read(data).members == {"GO:0000001": {"abcA", "abcB"}, "GO:0000002": {"abcC"}}
    assert read(data, aspect="F").members == {"GO:0000002": {"abcC"}}


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        ("", {}, "empty"),
        ("# only this\n", {}, "nothing but"),
        (b"\0\1\2\3\xff" * 9, {}, "binary"),
        (GMT + "cut", {}, "line 3"),
        (GMT + "repair\t\tuvrA\n", {}, "line 3.*already named"),
        ("a\tb\nc\td\n", {}, "third column"),
        (GAF + "DB\tid\tabcD", {}, "line 6"),
        (GAF, {"aspect": "C"}, "no annotation"),
        (GMT, {"aspect": "P"}, "no GAF"),
    ],
)
def test_bad_files(read, data, options, message):
    with pytest.raises(aid.AidError, match=message):
        read(data, **options)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=150)
@given(st.sampled_from([GMT, GAF]), st.integers(0, 400), st.integers(0, 40), st.text('\t\n",!a\0'))
def test_mangled_files_give_sets_or_a_clear_error(read, text, start, length, inserted):
    with contextlib.suppress(aid.InputError):
        assert read(text[:start] + inserted + text[start + length :]).genes


def test_nodes_match_by_name_case_and_unambiguous_alias(read):
    found = match(["shared", "b0001", "ABCB", "id-abcC", "abcC"], read(GAF))
    assert found == {"abcA": 1, "abcB": 2, "abcC": 4}


def test_case_settles_nothing_between_two_genes():
    sets = GeneSets({"all": frozenset(["Abc", "ABC", "x", "y"])})
    assert match(["abc", "x", "y"], sets) == {"x": 1, "y": 2}


@pytest.mark.parametrize("common", [0, 3])
def test_few_matches_show_both_sides(common):
    nodes = [f"ENSG{number}" for number in range(200)]
    sets = GeneSets({"all": frozenset([*nodes[:common], *(f"TP{number}" for number in range(99))])})
    with pytest.raises(aid.InputError, match=rf"Only {common} of .*'ENSG0'.*the sets have .*'TP"):
        match(nodes, sets)


@pytest.mark.parametrize(
    ("written", "genes"),
    [
        ("ADE1 ADE5,7 DUR1,2", "ADE1 ADE5,7 DUR1,2"),
        ("ADE5,7", "ADE5,7"),
        ("TP53,1.0 ADE5,7,-0.5 MYC,1", "TP53 ADE5,7 MYC"),
    ],
)
def test_a_comma_in_a_name_is_no_weight(tmp_path, written, genes):
    (path := tmp_path / "a.gmt").write_text("\t".join(["set", "na", *written.split()]))
    assert read_gene_sets(path).genes == set(genes.split())
