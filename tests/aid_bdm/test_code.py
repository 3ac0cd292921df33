import math
from itertools import product

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import aidcore as aid
import literal
from aid_bdm.priors import CONCENTRATIONS
from aidcore.testing import strategies

priors = st.sampled_from(["ctm", "flat"])


@given(strategies.objects(max_size=14), st.sampled_from([None, 1, 2, 3]), priors, st.booleans())
def test_it_equals_sending_block_after_block(obj, block, prior, slide):
    estimator = aid.estimator("bdm-code" + "-sliding" * slide, block=block, prior=prior)
    expected = literal.code(obj, block, prior, slide)
    assert aid.complexity(obj, estimator) == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("prior", ["ctm", "flat"])
@pytest.mark.parametrize(
    ("shape", "symbols", "block"),
    [((9,), 2, 4), ((8,), 2, None), ((5,), 4, 2), ((3, 3), 2, 2), ((2, 5), 2, None)],
)
def test_the_probabilities_of_all_objects_of_a_shape_add_up_to_one(shape, symbols, block, prior):
    estimator = aid.estimator("bdm-code", block=block, prior=prior)
    kind = aid.String if len(shape) == 1 else aid.Matrix
    every = product(range(symbols), repeat=math.prod(shape))
    objects = (kind(np.reshape(cells, shape), alphabet=range(symbols)) for cells in every)
    assert math.fsum(2 ** -estimator.complexity(obj) for obj in objects) == pytest.approx(1)


@pytest.mark.parametrize(
    "shape", [(1200,), (120_000,), (4_800_000,), (64, 64), (512, 512), (4096, 4096)]
)
def test_coin_flips_cost_about_a_bit_each(shape):
    cells = np.random.default_rng(0).integers(2, size=shape, dtype=np.uint8)
    assert 1 <= aid.complexity(cells, "bdm-code") / cells.size <= 1.12


def test_a_small_matrix_of_coin_flips_does_so_on_average():
    """Its 81 blocks are so few that single draws scatter by 0.015 bits a cell."""
    draws = np.random.default_rng(0).integers(2, size=(50, 36, 36))
    assert 1 <= np.mean([aid.complexity(cells, "bdm-code") for cells in draws]) / 36**2 <= 1.12


def test_a_blank_matrix_costs_little():
    assert aid.complexity(np.zeros((512, 512), int), "bdm-code") < 100


def test_a_huge_sparse_graph_keeps_its_precision():
    """One arc in 10^14 windows makes 16 blocks that occur once, which has a closed form."""
    nodes = 10**7
    share = np.array(CONCENTRATIONS) / 2**16

    def lane(alpha, share):
        # The empty block's n = N - 16 copies leave gamma(n + share) / gamma(N + alpha).
        gap = alpha - share + 16
        tail = gap * math.log(nodes**2) + gap * (alpha + share - 17) / (2 * nodes**2)
        return (tail - math.lgamma(alpha) + math.lgamma(share) - 16 * math.log(share)) / math.log(2)

    lanes = np.array([lane(*pair) for pair in zip(CONCENTRATIONS, share, strict=True)])
    expected = (math.log2(len(lanes)) - np.logaddexp2.reduce(-lanes)) / 16
    graph = aid.Graph.from_edges(nodes, [5], [90], directed=True)
    assert aid.complexity(graph, "bdm-code-sliding:prior=flat") == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("name", ["bdm-code", "bdm-code-sliding"])
@pytest.mark.parametrize("perturbation", ["delete-node", "delete-edge", "isolate-node"])
def test_spectra_of_a_sparse_graph_equal_recomputation(name, perturbation):
    graph = nx.barabasi_albert_graph(200, 1, seed=0)
    slow = aid.spectrum(graph, perturbation, literal.recomputing(name))
    assert aid.spectrum(graph, perturbation, name).values == pytest.approx(slow.values, abs=1e-9)


def test_normalised_values_span_constant_to_random():
    noise = np.random.default_rng(0).integers(2, size=(64, 64))
    assert aid.complexity(0 * noise, "bdm-code", normalized=True) == 0
    assert aid.complexity(noise, "bdm-code", normalized=True) == 1
    assert 0 < aid.complexity(nx.path_graph(30_000), "bdm-code", normalized=True) < 0.01
