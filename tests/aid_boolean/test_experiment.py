"""The shortcuts and statistics of the example, against the library and SciPy."""

from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import stats

import aidcore as aid
from aid_boolean import BooleanNetwork, effects


@pytest.fixture(scope="module")
def example():
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(Path(__file__).parents[2] / "examples")
        from knockouts import attractors, comparisons, digraphs, values
    return SimpleNamespace(**vars(attractors) | vars(comparisons) | vars(digraphs) | vars(values))


def test_the_census_is_complete(example):
    # OEIS A000273 and A003085
    assert len(np.unique(example.isomorphism_classes())) == 9608
    assert len(example.five_node_digraphs()) == 9364


@pytest.mark.parametrize("function", ["and", "or", "xor"])
@pytest.mark.parametrize("perturbation", ["delete-node", "delete-edge"])
def test_attractor_counts_agree_with_effects(example, perturbation, function):
    for matrix in [
        *example.five_node_digraphs()[::1500],
        *example.larger_graphs("random", 1, 9, 0),
    ]:
        graph, removed = (
            aid.Graph(matrix, directed=True),
            example.removals(matrix[None], perturbation),
        )
        counts = example.attractor_counts(removed.matrices[0], removed.largest[0], function)
        for sources, found in zip(example.SOURCES, counts, strict=True):
            network = BooleanNetwork.from_graph(graph, function, sources=sources)
            table = effects(network, aid.spectrum(graph, perturbation), largest_component=True)
            assert found.tolist() == table.columns()["attractors"].tolist()


@pytest.mark.parametrize("perturbation", ["delete-node", "delete-edge"])
@pytest.mark.parametrize(
    ("estimator", "order", "corrected"),
    [
        ("bdm:boundary=ignore", "given", False),
        ("bdm-sliding", "given", True),
        ("zlib", "shuffled", False),
        ("bdm-code-sliding", "structural", False),
    ],
)
def test_values_agree_with_spectra(example, perturbation, estimator, order, corrected):
    graphs = example.five_node_digraphs()
    graphs = graphs[graphs.sum(axis=(1, 2)) == 6][::40]
    valuation = example.Valuation(estimator, order, 2, corrected)
    orders, removed = (
        example.numberings(graphs, valuation, 0),
        example.removals(graphs, perturbation),
    )
    values = example.information_values(graphs, removed, orders, valuation)
    for matrix, numberings, found in zip(graphs, orders.swapaxes(0, 1), values, strict=True):
        graph, spectra = aid.Graph(matrix, directed=True), []
        for numbering in numberings:
            options = {"orbits": corrected, "largest_component": corrected}
            spectrum = aid.spectrum(graph.take(numbering), perturbation, estimator, **options)
            spectra.append(dict(zip(spectrum.elements, spectrum.values, strict=True)))
        elements = aid.spectrum(graph, perturbation).elements
        assert found == pytest.approx([np.mean([it[each] for it in spectra]) for each in elements])


def test_statistics(example):
    differences = np.random.default_rng(0).normal(0.3, 1, 30)
    assert example.paired_test(differences)[1] == pytest.approx(
        stats.ttest_1samp(differences, 0)[1]
    )
    corrected = example.holm(np.array([0.04, np.nan, 0.01, 0.03]))
    assert corrected == pytest.approx([0.06, np.nan, 0.03, 0.06], nan_ok=True)


def test_an_effect_of_degree_alone_vanishes_among_equal_degrees(example):
    generator = np.random.default_rng(0)
    degrees, noise = generator.integers(1, 4, size=(2, 200, 12))
    trial = example.Trial(tuple("abcd"), {"hubs": degrees == 3}, degrees, 2, 2**degrees + noise)
    (finding,) = example.findings([trial])
    assert finding.effect_size > 1
    assert finding.p < 1e-9
    assert np.isnan(finding.matched_effect_size)
