"""Every algorithm under a node order, against plain recomputation."""

import inspect
import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import aid_bio
import aidcore as aid
import literal
from aidcore.extend import PERTURBING_ESTIMATOR, Plan, as_perturbation
from aidcore.ordering.choosing import as_order
from aidcore.testing import strategies

CLUB = aid.Graph(nx.karate_club_graph())
STRUCTURAL = {"order": "structural", "relabelings": 3, "seed": 1}
ON_GRAPHS = ["delete-node", "isolate-node", "add-node", "delete-edge", "add-edge"]


def mean_over_numberings(graph, name):
    """An estimator that sorts the nodes of whatever it gets by their places in each numbering."""
    numberings = as_order("structural").arrange(graph, aid.estimator(name), 1, 3)
    places = [{graph.nodes[at]: place for place, at in enumerate(it)} for it in numberings]

    def complexity(g):
        ranks = ([place.get(node, graph.size) for node in g.nodes] for place in places)
        return np.mean(
            [aid.complexity(g.take(np.argsort(it, kind="stable")), name) for it in ranks]
        )

    return complexity


@settings(max_examples=25)
@given(
    strategies.graphs(max_size=7).filter(len),
    st.sampled_from(ON_GRAPHS),
    st.sampled_from(["bdm-code-sliding", "bdm", "zlib"]),
)
def test_spectra_are_means_over_the_numberings(graph, perturbation, name):
    fast = aid.spectrum(graph, perturbation, name, **STRUCTURAL)
    slow = aid.spectrum(graph, perturbation, mean_over_numberings(graph, name))
    assert fast.elements == slow.elements
    assert fast.values == pytest.approx(slow.values, abs=1e-9)
    assert fast.stderr.shape == fast.values.shape


@pytest.mark.parametrize(
    "intervene",
    [
        lambda g, **options: aid.mils(g, 0.7, ties="first", **options),
        lambda g, **options: aid.mils(g, 6, perturbation="delete-node", subset=2, **options),
        lambda g, **options: aid.steer(g, "simplicity", 2, beam=2, **options),
        lambda g, **options: aid.marpa(g, 3, **options),
        lambda g, **options: aid.marpa(g, 3, perturbation="add-node", **options),
        lambda g, **options: aid.deconvolve(g, 2, **options),
    ],
)
def test_interventions_keep_the_numberings_of_the_start(intervene):
    graph = aid.Graph(nx.relabel_nodes(nx.gnm_random_graph(9, 15, seed=3), str))
    fast = intervene(graph, **STRUCTURAL)
    slow = intervene(graph, estimator=mean_over_numberings(graph, "bdm-code-sliding"))
    assert fast.elements == slow.elements
    assert fast.complexities == pytest.approx(slow.complexities, abs=1e-9)
    assert fast.estimator.name == "bdm-code-sliding"
    assert STRUCTURAL.items() <= fast.summary().items()


def test_one_numbering_is_the_same_as_reordering():
    assert aid.mils(CLUB, order="degree").final == aid.mils(aid.reorder(CLUB, "degree")).final


def test_complexity_is_the_least_over_the_numberings():
    numberings = as_order("structural").arrange(CLUB, aid.estimator("bdm"), 1, 3)
    least = min(aid.complexity(CLUB.take(it)) for it in numberings)
    assert aid.complexity(CLUB, **STRUCTURAL) == least
    assert aid.compare([CLUB], ["bdm"], **STRUCTURAL).values[0, 0] == least
    assert aid.rewiring_test(CLUB, "bdm", rewirings=2, **STRUCTURAL).complexity == least


def test_a_named_estimator_is_kept_even_if_it_is_the_usual_default():
    assert PERTURBING_ESTIMATOR == "bdm-sliding"
    assert aid.spectrum(CLUB, estimator="bdm-sliding", **STRUCTURAL).estimator.name == "bdm-sliding"


def test_jobs_change_nothing():
    alone, shared = (aid.spectrum(CLUB, **STRUCTURAL, jobs=jobs).values for jobs in (1, 2))
    assert alone.tolist() == shared.tolist()


def test_measures_and_studies_take_an_order():
    small = CLUB.take(range(10))
    values = aid.spectrum(small, **STRUCTURAL).values
    compared = aid.compare_spectra(small, None, ["bdm-code-sliding"], **STRUCTURAL)
    sets = {"a": range(5), "b": range(5, 10)}
    for found in (
        compared.values[:, 0],
        aid.sensitivity(small, **STRUCTURAL).columns()["value"],
        aid.randomness_deficiency(small, **STRUCTURAL).spectrum.values,
        aid_bio.enrich(small, sets, controls=[], **STRUCTURAL).spectrum.values,
        aid_bio.landscape([small], **STRUCTURAL).spectra["1"].values,
        aid_bio.time_course([small, small], **STRUCTURAL).values[:, 1],
    ):
        assert found == pytest.approx(values)


@pytest.mark.parametrize(
    "words", ["spectrum", "mils", "steer --steps 2", "marpa --steps 2", "deconvolve", "measures"]
)
def test_commands_take_the_order_and_its_estimator(words, run):
    flags = ["-", "--order", "structural", "--relabelings", "2"]
    result = run(*words.split(), *flags, stdin="a b\nb c\nc a\nc d\nd e\n")
    assert "estimator bdm-code-sliding" in result.stdout
    assert "order structural" in result.stdout
    assert "depend on the node order" not in result.stderr


@pytest.mark.parametrize(
    "options",
    [{"order": "degree"}, {"relabelings": 2}, {"largest_component": True}, {"orbits": True}],
)
def test_the_estimator_sees_weights_and_attributes(options):
    def weight_code(g):
        network = g.to_networkx()
        clubs = sum(len(club) for _, club in network.nodes(data="club"))
        return clubs + sum(math.log2(1 + weight) for *_, weight in network.edges(data="weight"))

    plain, found = (aid.spectrum(CLUB, estimator=weight_code, **it) for it in ({}, options))
    assert found.baseline == pytest.approx(plain.baseline)
    assert found.values[33] == pytest.approx(plain.values[33])


class Undeclared(aid.Perturbation):
    """A built-in perturbation with its elements numbered, or at least not declared."""

    kinds = (aid.Graph,)

    def __init__(self, name, numbered):
        self.inner, self.numbered = as_perturbation(name), numbered

    def elements(self, g):
        elements = list(self.inner.elements(g))
        return range(len(elements)) if self.numbered else elements

    def apply(self, g, chosen):
        return self.inner.apply(g, chosen)

    def plan(self, g) -> Plan:
        return self.inner.plan(g)


@pytest.mark.parametrize("numbered", [False, True])
@pytest.mark.parametrize("name", ["delete-node", "delete-edge", "add-node"])
@pytest.mark.parametrize("options", [{"order": "degree"}, {"relabelings": 2}])
def test_undeclared_elements_get_their_own_values(name, numbered, options):
    found = aid.spectrum(CLUB, Undeclared(name, numbered), **options)
    assert found.values == pytest.approx(aid.spectrum(CLUB, name, **options).values)


def test_only_nodes_have_degrees():
    path = nx.path_graph(6)
    assert aid.spectrum(path, Undeclared("delete-edge", True)).degrees is None
    assert aid.spectrum(path, Undeclared("delete-node", False)).degrees.tolist() == [
        1,
        2,
        2,
        2,
        2,
        1,
    ]
    with pytest.raises(aid.UnsupportedError, match="element_kind"):
        aid.spectrum(path, Undeclared("delete-edge", True), orbits=True)


def test_a_false_declaration_is_refused():
    class Liar(Undeclared):
        element_kind = "node"

    with pytest.raises(aid.PluginError, match="declares element_kind"):
        aid.spectrum(CLUB, Liar("delete-edge", True), order="degree")


def test_an_estimator_that_ignores_labels_is_not_averaged():
    class Edges(aid.Estimator):
        invariances, calls = ("relabel",), 0

        def complexity(self, obj):
            self.calls += 1
            return len(obj.edges()[0])

    found = aid.spectrum(CLUB, estimator=Edges(), relabelings=50)
    assert found.estimator.calls == 1 + CLUB.size
    assert not found.stderr.any()
    assert "node order" not in repr(aid.spectrum(CLUB, estimator=Edges))
    assert "aid.audit" in repr(aid.spectrum(CLUB))


@pytest.mark.parametrize("numberings", [[], [[0, 0, 1]], [[0, 1]], [[0.0, 1.0, 2.0]]])
def test_a_faulty_order_is_named(numberings):
    class Faulty(aid.NodeOrder):
        def arrange(self, graph, estimator, seed, count):
            return numberings

    with pytest.raises(aid.PluginError, match="Faulty"):
        aid.spectrum(nx.path_graph(3), order=Faulty())


@given(strategies.graphs(max_size=14))
def test_rcm_breaks_every_tie_by_position(graph):
    g = aid.Graph.from_edges(graph.size, *graph.edges()).to_networkx()
    by_degree, visited = sorted(g, key=g.degree), []
    for start in by_degree:
        if start not in visited:
            tree = nx.bfs_edges(g, start, sort_neighbors=lambda it: sorted(it, key=by_degree.index))
            visited += [start, *(node for _, node in tree)]
    assert list(aid.reorder(graph, "rcm").nodes) == visited[::-1]


def test_recomputation_in_one_numbering_equals_the_tracker():
    slow = aid.spectrum(CLUB, estimator=literal.recomputing("bdm-sliding"), order="rcm")
    assert aid.spectrum(CLUB, order="rcm").values == pytest.approx(slow.values)


class Shuffles(aid.NodeOrder):
    name, relabelings = "shuffles", 4

    def arrange(self, graph, estimator, seed, count):
        positions, generator = np.arange(graph.size), np.random.default_rng(seed)
        for _ in range(count):
            generator.shuffle(positions)
            yield positions


class CopiedShuffles(Shuffles):
    def arrange(self, *arguments):
        return map(np.copy, super().arrange(*arguments))


def test_an_order_may_reuse_its_array_and_be_given_as_a_class():
    reused, copied = (aid.mils(CLUB, keep=70, order=it) for it in (Shuffles, CopiedShuffles()))
    assert list(reused.complexities) == list(copied.complexities)


def test_there_is_no_search_under_an_estimator_that_ignores_numberings():
    calls = []

    class Size(aid.Estimator):
        name, invariances = "size", frozenset({"relabel"})

        def complexity(self, obj):
            calls.append(obj)
            return obj.size

    assert aid.complexity(CLUB, Size(), order="search") == 34
    assert len(calls) == 1


@pytest.mark.parametrize("options", [STRUCTURAL, {"order": "degree"}, {"relabelings": 2}])
@pytest.mark.parametrize("perturbation", ["delete-node", "delete-edge"])
def test_sets_and_batches_take_an_order_as_their_siblings_do(options, perturbation):
    small = CLUB.take(range(7))
    singles = aid.spectrum(small, perturbation, **options)
    sets = aid.powerset_spectrum(small, perturbation, **options)
    assert sets.values[: len(singles)] == pytest.approx(singles.values)
    assert sets.options == singles.options
    value = aid.set_value(small, sets.elements[-3], perturbation, **options)
    assert value == pytest.approx(sets.values[-3])
    assert aid.is_coherent(small, sets.elements[0], perturbation, tolerance=1e-9, **options)
    assert aid.complexities([small, CLUB], **options)[1] == aid.complexity(CLUB, **options)


def test_the_default_that_a_signature_shows_is_the_default():
    for function in (getattr(aid, name) for name in aid.__all__):
        if inspect.isfunction(function) and function.__name__ not in ("complexity", "complexities"):
            parameters = inspect.signature(function).parameters
            if {"estimator", "order"} <= set(parameters):
                assert parameters["estimator"].default is None
    for unchosen in (None, PERTURBING_ESTIMATOR):
        assert aid.spectrum(CLUB, None, unchosen, **STRUCTURAL).estimator.name == "bdm-code-sliding"
