import csv
import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from scipy.stats import mannwhitneyu

import aidcore as aid
from aidcore.calculus.networks import accuracy

FEW = {"relabelings": 8, "seed": 2}


@pytest.fixture(scope="module")
def women():
    return aid.Graph(nx.davis_southern_women_graph())


def by_pair(table, column="value"):
    columns = table.columns()
    ends = zip(columns["source"], columns["target"], strict=True)
    return dict(zip(ends, columns[column], strict=True))


def earlier(graph, step=9):
    return graph.without_edges(*(ends[::step] for ends in graph.edges()))


def shuffled(graph):
    return graph.take(np.random.default_rng(0).permutation(graph.size))


def test_the_values_are_those_of_the_spectrum_of_added_edges(women):
    s = aid.spectrum(women, "add-edge", order="structural", **FEW)
    assert len(s.values) == 18 * 14 - 89
    assert by_pair(aid.audit(women, **FEW).missing) == pytest.approx(
        dict(zip(s.elements, s.values, strict=True))
    )


def test_the_order_keeps_the_sides_apart(women):
    assert aid.reorder(shuffled(women), "structural").sides.tolist() == [0] * 18 + [1] * 14


@pytest.mark.parametrize("candidates", [None, 40])
def test_every_row_runs_from_side_0_to_side_1(women, candidates):
    found = aid.audit(shuffled(women), candidates=candidates, **FEW)
    pairs = [*by_pair(found.missing), *by_pair(found.edges)]
    assert len(pairs) == 89 + (candidates or 163)
    assert all(women.nodes.index(a) < 18 <= women.nodes.index(b) for a, b in pairs)


def test_swapping_or_shuffling_the_sides_changes_no_value():
    cells = np.random.default_rng(1).random((20, 12)) < 0.4
    frame = pd.DataFrame(cells.astype(int), [f"u{row}" for row in range(20)], list("abcdefghijkl"))
    values = by_pair(aid.audit(frame, **FEW).missing)
    swapped = by_pair(aid.audit(frame.T, **FEW).missing)
    assert {pair[::-1]: value for pair, value in swapped.items()} == pytest.approx(values)
    mixed = frame.sample(frac=1, random_state=0).sample(frac=1, axis=1, random_state=0)
    assert by_pair(aid.audit(mixed, **FEW).missing) == pytest.approx(values)


@pytest.mark.parametrize("wrap", [list, np.array, aid.Matrix, scipy.sparse.csr_array])
def test_a_rectangle_of_zeros_and_ones_is_a_network(wrap):
    found = aid.audit(wrap([[1, 1, 0], [0, 1, 1]]), **FEW)
    assert by_pair(found.missing).keys() == {("L0", "R2"), ("L1", "R0")}


def test_an_array_of_edges_is_not():
    with pytest.raises(aid.InputError, match="list of edges"):
        aid.audit(np.array([[0, 1], [1, 2], [2, 3]]))


def test_a_hole_in_a_nested_network_comes_first():
    cells = (np.add.outer(np.arange(24), 1.5 * np.arange(16)) < 24).astype(int)
    cells[5, 4] = 0
    assert next(iter(by_pair(aid.audit(cells, relabelings=16).missing))) == ("L5", "R4")


@pytest.mark.parametrize("network", [nx.davis_southern_women_graph(), nx.karate_club_graph()])
def test_given_pairs_get_the_values_of_a_whole_audit(network):
    whole = aid.audit(network, **FEW)
    missing, (edge, saved) = by_pair(whole.missing), next(iter(by_pair(whole.edges).items()))
    chosen = list(missing)[::25]
    expected = {pair: missing[pair] for pair in chosen} | {edge: -saved}
    pairs = [*chosen, chosen[0][::-1], edge[::-1]]
    for given in (pairs, pd.DataFrame(pairs), nx.DiGraph(pairs), aid.Graph(nx.Graph(pairs))):
        found = aid.audit(network, pairs=given, **FEW).missing
        assert by_pair(found) == pytest.approx(expected)
        assert [pair for pair, linked in by_pair(found, "linked").items() if linked] == [edge]


@pytest.mark.parametrize(
    ("pairs", "message"),
    [
        ([("Flora Price", "E99")], "names 'E99', which is no node"),
        ([("Nobody", "E1")], "names 'Nobody'"),
        ([("E1", "E2")], r"\('E1', 'E2'\) lies within one side"),
        ([("E1", "E1")], "to itself"),
        (("E1", "E2"), "'E1' is no pair"),
        ("pairs.csv", "for a file"),
    ],
)
def test_a_wrong_pair_is_named_and_refused(women, pairs, message):
    with pytest.raises(aid.InputError, match=message):
        aid.audit(women, pairs=pairs)


@pytest.mark.parametrize("network", [nx.davis_southern_women_graph(), nx.karate_club_graph()])
def test_the_accuracy_equals_a_count_by_hand(network, monkeypatch):
    monkeypatch.setattr(accuracy, "CELLS_PER_PRODUCT", 100)
    graph = earlier(aid.Graph(network))
    found = aid.audit(graph, against=shuffled(aid.Graph(network)), **FEW)
    values, cells, degrees = by_pair(found.missing), graph.to_numpy(), graph.degrees()
    is_new = np.array([network.has_edge(*pair) for pair in values])
    at = tuple(np.array([[graph.nodes.index(node) for node in pair] for pair in values]).T)
    scores = {
        "audit": np.array(list(values.values())),
        "resource allocation": (cells / degrees.clip(1) @ cells)[at],
        "degree product": np.outer(degrees, degrees)[at],
        "paths of three": (cells @ cells @ cells)[at],
    }
    assert len(found.accuracy) == (2 if graph.sides is None else 3)
    for method, area, precision in zip(*found.accuracy.columns().values(), strict=True):
        score, count = scores[method].round(9), is_new.sum()
        wins = mannwhitneyu(score[is_new], score[~is_new]).statistic
        assert area == pytest.approx(wins / count / (~is_new).sum())
        least = np.sort(score)[-count]
        above, tied = is_new[score > least], is_new[score == least]
        assert precision == pytest.approx(
            (above.sum() + (count - len(above)) * tied.mean()) / count
        )


def test_a_later_network_that_adds_nothing_is_refused(women):
    with pytest.raises(aid.InputError, match="which of the two is later"):
        aid.audit(women, against=earlier(women))


def test_nodes_match_where_only_one_network_needs_prefixes():
    plain = pd.DataFrame([[1, 0, 1], [0, 1, 0]], [1, 2], [7, 8, 9])
    clashing = pd.DataFrame([[1, 1, 1], [0, 1, 0], [1, 0, 0]], [1, 2, 7], [7, 8, 9])
    counts = aid.audit(plain, against=clashing, **FEW).accuracy.summary()
    assert (counts["new_edges"], counts["unmatched_edges"]) == (1, 1)
    plain.loc[2, 9] = 1
    counts = aid.audit(clashing, against=plain, two_mode=True, **FEW).accuracy.summary()
    assert (counts["new_edges"], counts["unmatched_edges"]) == (1, 0)


def test_the_command_takes_pairs_and_a_later_network(run, tmp_path):
    ratings = [f"{user},{item}" for user in range(6) for item in range(9) if (user + item) % 3 == 0]
    files = {
        "later": [*ratings, "9,1"],
        "now": ratings[1:],
        "pairs": ["0,0", "4,4"],
        "bad": ["7,0"],
    }
    for name, lines in files.items():
        (tmp_path / f"{name}.csv").write_text("\n".join(["user,item", *lines, ""]))
    audit = ["audit", tmp_path / "now.csv", "--two-mode", "--relabelings", "8", "--format", "csv"]

    def rows(done):
        return list(csv.DictReader(io.StringIO(done.stdout)))

    valued = rows(run(*audit, "--pairs", tmp_path / "pairs.csv"))
    assert [(row["source"], row["target"]) for row in valued] == [("L0", "R0"), ("L4", "R4")]
    assert "names '7'" in run(*audit, "--pairs", tmp_path / "bad.csv").stderr
    checked = run(*audit, "--against", tmp_path / "later.csv")
    assert [row["method"] for row in rows(checked)] == ["audit", "degree product", "paths of three"]
    assert "Left out 1 later edge" in checked.stderr


def test_pairs_that_form_a_square_are_no_matrix(run, tmp_path):
    (tmp_path / "ring.txt").write_text("0 1\n1 2\n2 3\n3 4\n4 0\n")
    (tmp_path / "pairs.csv").write_text("0,2,1\n1,3,0\n1,4,1\n")
    done = run(
        "audit", tmp_path / "ring.txt", "--pairs", tmp_path / "pairs.csv", "--relabelings", 2
    )
    assert "candidates 3, absent 5" in done.stdout


def test_the_command_takes_a_rectangular_matrix(run, tmp_path):
    (tmp_path / "a.csv").write_text("1,0,1,0\n0,1,1,0\n0,0,1,1\n")
    assert "candidates 6, absent 6" in run("audit", tmp_path / "a.csv", "--relabelings", "2").stdout
