import math
from collections import Counter
from functools import cache
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import aid_benchmark
import aidcore as aid
from aid_benchmark.suite import chosen_tasks, continuing, short_strings, sources, usual_tools

ONE_OF_EACH = {task.name.partition(":")[0]: task for task in chosen_tasks(None, None)}
NETWORK_TASKS = ["spurious-edges", "missing-edges", "impostors", "bridges"]


class Constant(aid.Estimator):
    def complexity(self, obj):
        return 7.0

    def closed_form(self, obj, perturbation):
        return np.full(len(perturbation.elements(obj)), 7.0)


def rarity_among_other_tag_systems(string):
    """None of the task's own programs starts with five symbols."""
    return -math.log2(1 + short_strings.tag_counts((5,))[int(str(string), 2)])


@cache
def known_sequences():
    makers = sources.fibonacci_word, sources.binary_counting, continuing.odd_primes
    return " ".join(str(aid.String(make(np.arange(2000)))) for make in makers)


BETTER_THAN_THE_USUAL_TOOL = {
    "short-by-tag-systems": rarity_among_other_tag_systems,
    "continue-rule": "ctw",
    "continue-other": lambda string: str(string) not in known_sequences(),
}


def drawn(task, trial=0):
    return task.draw(trial, np.random.default_rng([0, trial]))


def blocks(cells, size):
    return Counter(tuple(cells[at : at + size]) for at in range(len(cells) - size + 1))


@pytest.mark.parametrize("name", aid_benchmark.tasks())
def test_a_constant_scores_chance_and_some_method_far_more(name):
    if name.endswith(":canonical"):
        pytest.importorskip("igraph")
    found = aid_benchmark.run(Constant, tasks=name, quick=True, budget=math.inf).columns()
    assert found["score"] == found["low"] == found["high"] == found["chance"]
    good_score = found["usual_score"][0]
    if name in BETTER_THAN_THE_USUAL_TOOL:
        other = aid_benchmark.run(BETTER_THAN_THE_USUAL_TOOL[name], tasks=name, budget=math.inf)
        good_score = other.columns()["score"][0]
    assert good_score > found["chance"][0] + 0.15


@pytest.mark.parametrize("task", ONE_OF_EACH.values(), ids=list(ONE_OF_EACH))
def test_positions_and_labels_say_nothing(task):
    scores = []
    for trial in range(48):
        question, truth = drawn(task, trial)
        places = np.arange(len(truth), dtype=float)
        answers = [places, abs(places - places.mean())]
        if task.kind is aid.Graph:
            assert list(question.graph.nodes) == list(range(question.graph.size))
            answers += [question.candidates.max(axis=1), np.ptp(question.candidates, axis=1)]
        scores.append([task.score(answer, truth) for answer in answers])
    errors = np.std(scores, axis=0) / math.sqrt(len(scores))
    assert (abs(np.mean(scores, axis=0) - task.chance) <= 3.5 * errors).all()


@given(st.lists(st.tuples(st.integers(0, 3), st.integers(0, 3)), min_size=2))
def test_the_score_counts_pairs_and_ignores_rounding(candidates):
    candidates = [*candidates, (0, 0), (0, 1)]
    halves = [
        1 + np.sign((a[0] - b[0]) * (a[1] - b[1]))
        for a, b in combinations(candidates, 2)
        if a[1] != b[1]
    ]
    values, truth = np.transpose(candidates)
    score = ONE_OF_EACH["computable"].score(values + 1e-12 * truth, truth)
    assert score == pytest.approx(np.mean(halves) / 2)


@pytest.mark.parametrize(
    ("sequence", "start"),
    [
        (sources.thue_morse, "0110100110010110"),
        (sources.fibonacci_word, "0100101001001010"),
        (sources.binary_counting, "1101110010111011"),
        (sources.period_doubling, "0100010101000100"),
        (sources.rudin_shapiro, "0001001000011101"),
        (sources.paper_folding, "1101100111001001"),
    ],
)
def test_computable_sequences(sequence, start):
    assert "".join(map(str, sequence(np.arange(16)))) == start


@pytest.mark.parametrize("trial", range(6))
def test_shuffles_keep_the_short_blocks(trial):
    strings, _ = drawn(ONE_OF_EACH["computable"], trial)
    assert len(set(strings)) == 8
    assert all(blocks(str(each), 4) == blocks(str(strings[0]), 4) for each in strings)


def test_a_chain_has_its_entropy_rate():
    rng = np.random.default_rng(0)
    chain = sources.MarkovChain(3, rng)
    bits = usual_tools.MarkovEntropy(3).complexity(aid.String(chain.sample(100_000, rng)))
    assert bits / 100_000 == pytest.approx(chain.entropy_rate, rel=0.01)


def test_counts_of_small_programs():
    counts = short_strings.automaton_counts()
    assert counts.sum() == 2**16
    # The rules that ignore their leftmost neighbour are the elementary ones.
    for rule in range(256):
        column = aid.Rule(rule).run(np.arange(25) == 12, 12).cells()[1:, 12]
        assert counts[int("".join(map(str, column)), 2)]
    tags = short_strings.tag_counts()
    assert np.array_equal(tags, tags[::-1])
    assert tags.argmax() == 0


OWN_NETWORKS = {
    "built in": None,
    "directed": nx.gnp_random_graph(20, 0.2, seed=0, directed=True),
    "loops and loners": nx.union(
        nx.florentine_families_graph(), nx.Graph({"x": ["x"], "y": [], "z": []})
    ),
}


@pytest.mark.parametrize("network", OWN_NETWORKS.values(), ids=list(OWN_NETWORKS))
@pytest.mark.parametrize(
    ("estimator", "order"), [("bdm-code-sliding", "structural"), ("zlib", "degree")]
)
@pytest.mark.parametrize("name", NETWORK_TASKS)
def test_sampled_values_are_those_of_an_audit(name, estimator, order, network):
    (task,) = chosen_tasks([f"{name}:{order}"], network)
    question, _ = drawn(task, 5)
    audit = aid.audit(
        question.graph,
        estimator,
        order=order,
        relabelings={"structural": 32 if network else 8}.get(order),
        candidates=None if task.adds else 0,
        seed=question.seed,
    )
    table = {"missing-edges": audit.missing, "impostors": audit.nodes}.get(name, audit.edges)
    *ends, values = list(table.columns().values())[: question.candidates.shape[1] + 1]
    value = dict(zip(zip(*ends, strict=True), values, strict=True))
    rows = question.candidates if question.graph.directed else np.sort(question.candidates)
    expected = [value[tuple(row)] for row in rows.tolist()]
    assert task.answer(question, aid.estimator(estimator)) == pytest.approx(expected)


@pytest.mark.parametrize("name", NETWORK_TASKS)
def test_undoing_the_planted_errors_gives_the_users_network(name):
    network = nx.florentine_families_graph()
    (task,) = chosen_tasks([f"{name}:given"], network)
    question, truth = drawn(task)
    graph, planted = question.graph.to_networkx(), question.candidates[truth].tolist()
    if name == "impostors":
        graph.remove_nodes_from(node for (node,) in planted)
    else:
        (graph.add_edges_from if task.adds else graph.remove_edges_from)(planted)
    parts = map(graph.subgraph, nx.connected_components(graph))
    assert any(nx.is_isomorphic(part, network) for part in parts)


def test_resource_allocation_agrees_with_networkx():
    club, pairs = nx.karate_club_graph(), list(combinations(range(34), 2))
    expected = [index for _, _, index in nx.resource_allocation_index(club, pairs)]
    found = usual_tools.resource_allocation(aid.Graph(club), np.array(pairs))
    assert found == pytest.approx(expected)


@pytest.mark.parametrize(
    ("network", "name", "reason"),
    [
        (nx.complete_graph(10), "spurious-edges", "too dense"),
        (nx.complete_graph(10), "missing-edges", "too dense"),
        (nx.cycle_graph(10), "impostors", "degree 3"),
    ],
)
def test_a_network_that_a_task_cannot_use(network, name, reason):
    found = aid_benchmark.run(Constant, tasks=f"{name}:given", network=network, budget=math.inf)
    assert reason in found.columns()["reason"][0]


def test_a_two_mode_network_gets_the_two_mode_tasks_and_pairs_across_its_sides():
    tasks = chosen_tasks(None, nx.davis_southern_women_graph())
    assert [task.usual_tool for task in tasks] == ["degree product", "paths of three"]
    question, _ = drawn(tasks[0])
    assert (question.graph.sides[question.candidates].sum(axis=1) == 1).all()
    with pytest.raises(aid.OptionError, match="two sides"):
        chosen_tasks(["two-mode-nested"], nx.karate_club_graph())
