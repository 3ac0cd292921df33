import csv
import io
import json

import networkx as nx
import numpy as np
import pytest
from scipy.stats import fisher_exact

import aid_bio
import aidcore as aid


@pytest.fixture
def network():
    return nx.relabel_nodes(nx.barabasi_albert_graph(120, 2, seed=1), "g{}".format)


@pytest.fixture
def sets(network):
    generator = np.random.default_rng(0)
    annotated = [*list(network)[:100], "not in the network"]
    drawn = {f"set {n}": generator.choice(annotated, 25, replace=False).tolist() for n in range(8)}
    hubs = sorted(network, key=network.degree)[-8:]
    return {**drawn, "hubs": hubs, "too small": ["g1", "g2"]}


def rows(result):
    assert result.exit_code == 0, result.stderr
    return list(csv.DictReader(io.StringIO(result.stdout)))


def test_p_values_are_fishers_and_q_values_benjamini_hochbergs(network, sets):
    found = aid_bio.enrich(network, sets)
    background = set(network) & {gene for genes in sets.values() for gene in genes}
    assert found.background == len(background) < len(network)
    assert list(found.studies) == ["bdm-sliding", "degree", "entropy", "zstd:level=3"]
    clusters = found.genes().to_pandas().groupby(["measure", "cluster"]).gene.agg(set)
    for measure, tests in found.to_pandas().groupby("measure"):
        assert set(tests.gene_set) == set(sets) - {"too small"}
        for test in tests.itertuples():
            cluster = clusters[measure, test.cluster] & background
            members = set(sets[test.gene_set]) & background
            table = [
                [len(cluster & members), len(cluster - members)],
                [len(members - cluster), len(background - cluster - members)],
            ]
            assert test.p == pytest.approx(fisher_exact(table, "greater").pvalue, rel=1e-9)
            assert set(test.genes.split()) == cluster & members
        scaled = tests.p.to_numpy() * len(tests) / np.arange(1, len(tests) + 1)
        assert tests.q.to_numpy() == pytest.approx(np.minimum.accumulate(scaled[::-1])[::-1])


def test_a_planted_set_is_found_and_random_ones_are_not(network, sets):
    values = aid.spectrum(network)
    planted = [values.elements[at] for at in values.ranking()[:12]]
    sets = {**sets, "planted": planted}
    del sets["hubs"]
    found = aid_bio.enrich(network, sets, controls=[], clusters=3).significant().columns()
    assert list(zip(found["cluster"], found["gene_set"], strict=True)) == [(1, "planted")]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"alpha": 0}, "alpha"),
        ({"clusters": 1}, "clusters"),
        ({"min_size": 90}, "--min-size"),
        ({"controls": ["degre"]}, "Unknown estimator"),
    ],
)
def test_enrich_refuses(network, sets, options, message):
    with pytest.raises(aid.AidError, match=message):
        aid_bio.enrich(network, sets, **options)


def test_enrich_command(run, network, sets, tmp_path):
    nx.write_graphml(network, tmp_path / "net.graphml")
    lines = ("\t".join([name, "about it", *genes]) for name, genes in sets.items())
    (tmp_path / "sets.gmt").write_text("\n".join(lines))
    words = ["enrich", tmp_path / "net.graphml", tmp_path / "sets.gmt", "--control", "degree"]
    expected = aid_bio.enrich(network, sets, controls=["degree"]).columns()["p"]
    assert [float(row["p"]) for row in rows(run(*words, "-f", "csv"))] == list(expected)
    assert "hubs" in run(*words).stdout
    assert "set 1" not in run(*words).stdout
    assert len(rows(run(*words, "--show", "genes", "-f", "csv"))) == 2 * len(network)
    assert len(rows(run(*words, "--show", "overview", "-f", "csv"))) == 2
    nothing = run(*words, "--alpha", "1e-300")
    assert nothing.exit_code == 0 and "No gene set is enriched" in nothing.stdout
    assert "gene_set" not in nothing.stdout


def planted_course():
    """A clique in which one gene, alone, has random ties at the last time."""
    early = nx.relabel_nodes(nx.complete_graph(40), "g{}".format)
    late = early.copy()
    others = np.random.default_rng(0).choice([n for n in early if n != "g17"], 20, replace=False)
    late.remove_edges_from(("g17", other) for other in others)
    return {"early": early, "middle": early, "late": late}


def test_a_planted_switch_comes_first():
    course = planted_course()
    found = aid_bio.time_course(course)
    assert found.switches[0] == "g17"
    assert found.classes[17].tolist() == ["neutral", "neutral", "positive"]
    assert found.values[:, 2] == pytest.approx(aid.spectrum(course["late"]).values)


def test_another_numbering_makes_no_switch(network):
    shuffled = aid.Graph(network).take(np.random.default_rng(0).permutation(len(network)))
    found = aid_bio.time_course([network, shuffled])
    assert found.switches == []
    assert np.array_equal(*found.values.T)


def test_an_absent_gene_has_an_empty_cell(network):
    later = network.copy()
    later.remove_node("g5")
    later.add_edge("new", "g0")
    found = aid_bio.time_course([network, later], relabelings=2)
    table = found.to_pandas().set_index("gene")
    assert table.loc["g5", ["value_2", "class_2", "stderr_2"]].isna().all()
    assert table.loc["new"].isna().sum() == 3
    assert found.summary()["shared"] == len(network) - 1


@pytest.mark.parametrize(
    ("networks", "message"),
    [
        ([nx.path_graph(3)], "at least two"),
        (nx.path_graph(3), "list or a dict"),
        ([nx.path_graph(3), nx.path_graph("abc")], "shares no gene"),
        (["0101", "0110"], "needs a Graph"),
    ],
)
def test_time_course_refuses(networks, message):
    with pytest.raises(aid.InputError, match=message):
        aid_bio.time_course(networks)


def test_timecourse_command(run, tmp_path):
    course = planted_course()
    paths = [tmp_path / f"{time}.txt" for time in course]
    for graph, path in zip(course.values(), paths, strict=True):
        nx.write_edgelist(graph, path, data=False)
    table = rows(run("timecourse", *paths, "--switches", "-f", "csv"))
    assert [row["gene"] for row in table] == aid_bio.time_course(course).switches
    assert table[0]["class_late"] == "positive"
    lacking = run("timecourse", *paths, tmp_path / "missing.txt")
    assert (lacking.exit_code, lacking.stdout) == (2, "")


def test_landscape_follows_the_definitions(network):
    graphs = {"grown": network, "ring": nx.cycle_graph(30)}
    for row in aid_bio.landscape(graphs).to_pandas().itertuples():
        graph = graphs[row.network]
        assert row.normalized == aid.complexity(graph, "bdm-sliding", normalized=True)
        assert row.combined == pytest.approx(aid.reprogrammability(graph).combined)
        assert row.height == (row.normalized + row.combined) / 2


def test_landscape_of_a_folder_survives_a_bad_file(run, network, tmp_path):
    nx.write_edgelist(network, tmp_path / "liver.txt.gz", data=False)
    nx.write_gml(nx.cycle_graph(9), tmp_path / "skin.gml")
    (tmp_path / "README.md").write_text("These are our networks.")
    assert len(rows(run("landscape", tmp_path, "-f", "csv"))) == 2
    (tmp_path / "lost.txt").write_text("")
    result = run("landscape", tmp_path, "-f", "json")
    assert result.exit_code == 2
    assert "lost.txt" in result.stderr
    assert {row["network"] for row in json.loads(result.stdout)["rows"]} == {"liver", "skin"}


def test_real_annotation(shared):
    sets = aid_bio.read_gene_sets(shared / "ecoli" / "ecocyc.gaf.gz", aspect="P")
    path = shared / "ecoli" / "network_tf_gene_v10.7.txt"
    apart, merged = (aid.read(path, directed=True, fold_case=fold) for fold in (False, True))
    backgrounds = [aid_bio.enrich(graph, sets, controls=[]).background for graph in (apart, merged)]
    assert backgrounds[0] == backgrounds[1] > 1000
