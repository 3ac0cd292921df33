"""What the paper expects of the nodes and edges of graphs: figure 2 and extended figure 2."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import product
from typing import Any

import networkx as nx
import numpy as np
from scipy.stats import mannwhitneyu

import aidcore as aid
from aidcore.extend import TIE
from claims.checks import (
    BITS,
    SHARE,
    Check,
    Claim,
    Part,
    Section,
    at_least,
    check,
    equal_to,
    under,
)
from claims.settings import (
    ENTROPY,
    FOR_MANY_NETWORKS,
    FOR_NETWORKS,
    Options,
    Setting,
    shuffled,
)

K10 = nx.complete_graph(10)
DELETIONS = ("delete-node", "delete-edge")

Numbering = Callable[..., Any]
"""`as_given` or `shuffled`."""


def as_given(g: Any, seed: int = 0) -> Any:
    return g


def against_entropy(
    settings: Sequence[Setting], test: Callable[[Setting], Sequence[Check]]
) -> dict[str, Sequence[Check]]:
    """The checks under each setting, with the same checks under entropy as their controls."""
    controls = [{"entropy": each.found} for each in test(ENTROPY)]
    return under(
        settings,
        lambda setting: [
            each._replace(controls=control)
            for each, control in zip(test(setting), controls, strict=True)
        ],
    )


def if_shuffled(setting: Setting, measure: Callable[[], Any]) -> Any:
    """A measurement with shuffled nodes, or None where the setting has already shuffled them."""
    return None if setting.structural else measure()


def complete_graph(options: Options) -> list[Part]:
    """figure 2a-b, the complete graph"""

    def classes(setting: Setting) -> list[Check]:
        edges = setting.spectrum(K10, "delete-edge").classes.count("negative")
        nodes = setting.spectrum(K10).classes.count("neutral")
        return [
            check("All 45 edges of K10 are negative", edges, equal_to(45)),
            check("All 10 nodes are neutral", nodes, equal_to(10)),
        ]

    def incoherence(setting: Setting) -> list[Check]:
        edges, nodes = setting.spectrum(K10, "delete-edge"), setting.spectrum(K10)
        own = [edges.classes[at] for at, edge in enumerate(edges.elements) if 0 in edge]
        return [
            check("All 9 edges of a node of K10 are negative", own.count("negative"), equal_to(9)),
            check(
                "Deleting the node is neutral",
                nodes.values[nodes.elements.index(0)],
                lambda bits: abs(bits) <= nodes.threshold,
                BITS,
            ),
        ]

    return [
        "K10 is the complete graph of 10 nodes. The social networks are the karate club and Les "
        "Misérables. [Networks](networks.md#measures) defines reprogrammability.",
        Claim(
            key="complete graph",
            source="2a",
            claim="A complete graph has negative edges and neutral nodes",
            checks=against_entropy(FOR_NETWORKS, classes),
        ),
        Claim(
            key="incoherence",
            source="2b",
            claim="Negative edges can form a neutral set",
            checks=against_entropy(FOR_NETWORKS, incoherence),
        ),
    ]


def bridges(options: Options) -> list[Part]:
    """figure 2c, a bridge between cliques"""
    side = options.size(10, 1)
    edges = list(product(range(side), range(10, 10 + side)))

    @cache
    def positive(setting: Setting, numbering: Numbering = as_given) -> int:
        count = 0
        for seed, edge in enumerate(edges):
            graph = nx.disjoint_union(K10, K10)
            graph.add_edge(*edge)
            found = setting.spectrum(numbering(graph, seed), "delete-edge")
            count += found.classes[[*map(set, found.elements)].index(set(edge))] == "positive"
        return count

    def test(setting: Setting) -> list[Check]:
        return [
            check(
                f"All {len(edges)} possible bridges between two K10 are positive",
                positive(setting),
                equal_to(len(edges)),
                controls={"entropy": positive(ENTROPY)},
                shuffled=if_shuffled(setting, lambda: positive(setting, shuffled)),
            )
        ]

    return [
        Claim(
            key="bridges",
            source="2c",
            claim="A bridge between complete graphs is positive",
            checks=under(FOR_MANY_NETWORKS, test),
        )
    ]


def random_graphs(options: Options) -> list[Part]:
    """figure 2e-i and section 2.4, random and simple graphs"""
    trials = options.size(50, 1)
    families = {
        "random": [nx.gnp_random_graph(40, 0.5, seed=seed) for seed in range(trials)],
        "dense or wheel": [nx.complete_graph(40), nx.wheel_graph(40)],
        "dense or cycle": [nx.complete_graph(40), nx.cycle_graph(40)],
        "real": [nx.karate_club_graph(), nx.les_miserables_graph()],
    }

    @cache
    def spectra(setting: Setting, family: str, perturbation: str) -> list[aid.Spectrum]:
        return [setting.spectrum(graph, perturbation) for graph in families[family]]

    def neutral(setting: Setting) -> list[Check]:
        nodes, edges = (
            np.mean(
                [np.equal(it.classes, "neutral").mean() for it in spectra(setting, "random", way)]
            )
            for way in DELETIONS
        )
        wording = f"90% of nodes are neutral, in {trials} graphs of 40 nodes and density 0.5"
        return [
            check(wording, nodes, at_least(0.9), SHARE),
            check("90% of edges are neutral", edges, at_least(0.9), SHARE),
        ]

    def shifts(setting: Setting) -> list[Check]:
        def shifted(wording: str, family: str, perturbation: str, shift: str) -> Check:
            found = [
                aid.reprogrammability(it).shift for it in spectra(setting, family, perturbation)
            ]
            return check(wording, found.count(shift) / len(found), at_least(0.9), SHARE)

        return [
            shifted(
                "In 90% of those graphs, positive nodes outnumber negative ones",
                "random",
                "delete-node",
                "blue",
            ),
            shifted("The same for edges", "random", "delete-edge", "blue"),
            shifted(
                "In a complete graph and a wheel, negative edges outnumber positive ones",
                "dense or wheel",
                "delete-edge",
                "red",
            ),
        ]

    def indices(setting: Setting) -> list[Check]:
        real, simple, random = (
            np.mean(
                [aid.reprogrammability(it).combined for it in spectra(setting, each, DELETIONS[0])]
            )
            for each in ("real", "dense or cycle", "random")
        )
        return [
            check(wording, real - other, lambda lead: lead > TIE, "{:+z.3f}")
            for wording, other in (
                (
                    "It is higher in two social networks than in a complete graph and a cycle, by",
                    simple,
                ),
                ("It is higher than in random graphs, by", random),
            )
        ]

    return [
        Claim(
            key="neutral elements",
            source="2e",
            claim="A random graph's elements are neutral",
            checks=against_entropy(FOR_MANY_NETWORKS, neutral),
        ),
        Claim(
            key="shifts",
            source="2f-i",
            claim="Random graphs lean positive, and simple ones negative",
            checks=against_entropy(FOR_MANY_NETWORKS, shifts),
        ),
        Claim(
            key="reprogrammability",
            source="section 2.4",
            claim="Reprogrammability peaks between simplicity and randomness",
            checks=against_entropy(FOR_MANY_NETWORKS, indices),
        ),
    ]


def cycle(options: Options) -> list[Part]:
    """section 2.3, the cycle"""
    ring = nx.cycle_graph(20)

    def spans(setting: Setting, graph: Any) -> np.ndarray:
        return np.array([np.ptp(setting.spectrum(graph, it).values) for it in DELETIONS])

    def test(setting: Setting) -> list[Check]:
        return [
            check(
                "In a cycle of 20, all nodes have one value, and so do all edges",
                spans(setting, ring),
                lambda span: span <= TIE,
                controls={"entropy": spans(ENTROPY, ring)},
                shuffled=if_shuffled(setting, lambda: spans(setting, shuffled(ring))),
            )
        ]

    return [
        Claim(
            key="cycle",
            source="section 2.3",
            claim="A cycle's elements have one value",
            checks=under(FOR_NETWORKS, test),
        )
    ]


def rewired_edges(options: Options) -> list[Part]:
    """figure 2k, small worlds"""
    graphs = [nx.watts_strogatz_graph(100, 4, 0.1, seed=it) for it in range(options.size(50, 1))]

    def detection(scores: dict[tuple[int, int], float]) -> float:
        groups: list[list[float]] = [[], []]
        for (a, b), score in scores.items():
            groups[min(abs(a - b), 100 - abs(a - b)) <= 2].append(score)
        return mannwhitneyu(*groups).statistic / len(groups[0]) / len(groups[1])

    def by_value(setting: Setting, numbering: Numbering) -> float:
        spectra = (setting.spectrum(numbering(graph), "delete-edge") for graph in graphs)
        return np.mean(
            [detection(dict(zip(it.elements, it.values, strict=True))) for it in spectra]
        )

    betweenness = np.mean([detection(nx.edge_betweenness_centrality(graph)) for graph in graphs])

    def test(setting: Setting) -> list[Check]:
        return [
            check(
                f"In {len(graphs)} Watts-Strogatz graphs, they outrank lattice edges "
                "90% of the time",
                by_value(setting, as_given),
                at_least(0.9),
                SHARE,
                controls={"betweenness": betweenness},
                shuffled=if_shuffled(setting, lambda: by_value(setting, shuffled)),
            )
        ]

    return [
        Claim(
            key="rewired edges",
            source="2k",
            claim="Values pinpoint a small world's rewired edges",
            checks=under(FOR_MANY_NETWORKS, test),
        )
    ]


def isomorphic_graphs(options: Options) -> list[Part]:
    """section 1.5, isomorphic graphs"""
    graphs = {
        "Shuffling a 100-cycle changes C by under 25%": nx.cycle_graph(100),
        "The same for a 10 by 10 grid": nx.grid_2d_graph(10, 10),
        "The same for Les Misérables": nx.les_miserables_graph(),
    }
    seeds = range(1, 1 + options.size(50, 1))

    def change(setting: Setting, graph: aid.Graph) -> float:
        mixed = np.mean([setting.bits(shuffled(graph, seed), setting.whole) for seed in seeds])
        return mixed / aid.complexity(graph, setting.whole, **setting.ordering) - 1

    def test(setting: Setting) -> list[Check]:
        return [
            check(wording, change(setting, aid.Graph(graph)), lambda it: abs(it) < 0.25, "{:z.0%}")
            for wording, graph in graphs.items()
        ]

    return [
        Claim(
            key="isomorphic graphs",
            source="section 1.5",
            claim="Isomorphic graphs are about equally complex",
            checks=under(FOR_MANY_NETWORKS, test),
        )
    ]


def attachment(options: Options) -> list[Part]:
    """extended figure 2, preferential attachment"""
    trials = options.size(200, 2)

    def pair(links: int, seed: int) -> tuple[aid.Graph, aid.Graph]:
        grown = nx.barabasi_albert_graph(20, links, seed=seed)
        return aid.Graph(grown), aid.Graph(nx.gnm_random_graph(20, grown.size(), seed=seed))

    pairs = [[pair(links, seed) for seed in range(trials)] for links in (2, 4, 8)]

    @cache
    def simpler(setting: Setting, numbering: Numbering = as_given) -> np.ndarray:
        gaps = [
            [setting.bits(b) - setting.bits(numbering(a, seed)) for seed, (a, b) in enumerate(each)]
            for each in pairs
        ]
        # A tie counts half.
        return (1 + np.sign(np.round(gaps, 9))).mean(axis=1) / 2

    def test(setting: Setting) -> list[Check]:
        return [
            check(
                f"It is simpler in 75% of {trials} pairs of graphs of 20 nodes, at 2, 4 and 8 "
                "links per node",
                simpler(setting),
                at_least(0.75),
                controls={
                    "zlib": simpler(Setting("zlib", "zlib", "zlib")),
                    "entropy": simpler(ENTROPY),
                },
                shuffled=if_shuffled(setting, lambda: simpler(setting, shuffled)),
            )
        ]

    return [
        Claim(
            key="preferential attachment",
            source="extended 2",
            claim="A graph grown by preferential attachment is simpler than a random one",
            checks=under(FOR_MANY_NETWORKS, test),
        )
    ]


SECTION = Section(
    "Nodes and edges",
    [complete_graph, bridges, random_graphs, cycle, rewired_edges, isomorphic_graphs, attachment],
)
