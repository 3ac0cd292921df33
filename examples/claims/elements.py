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
from claims.page import Claim, Outcome, Part, Section, at_least, listing, under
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
    setting: Setting, measure: Callable[[Setting], tuple[str, Sequence[Any]]]
) -> Outcome:
    """The outcome of a test whose control is the same test under entropy."""
    (result, holds), (control, theirs) = measure(setting), measure(ENTROPY)
    control = f"Under `entropy`: {control}"
    return Outcome(result=result, holds=holds, control=control, rivals={"entropy": theirs})


def complete_graph(options: Options) -> list[Part]:
    """figure 2a-b, the complete graph"""

    def classes(setting: Setting) -> tuple[str, list[bool]]:
        edges = setting.spectrum(K10, "delete-edge").classes.count("negative")
        nodes = setting.spectrum(K10).classes.count("neutral")
        return f"{edges} edges and {nodes} nodes", [edges == 45, nodes == 10]

    def incoherence(setting: Setting) -> tuple[str, list[bool]]:
        edges, nodes = setting.spectrum(K10, "delete-edge"), setting.spectrum(K10)
        own = [at for at, edge in enumerate(edges.elements) if 0 in edge]
        negative = [edges.classes[at] for at in own].count("negative")
        gone, alone = nodes.elements.index(0), setting.spectrum(K10, "isolate-node")
        return (
            f"{negative} edges; {nodes.values[gone]:z.1f} bits, or {alone.values[gone]:z.1f} if "
            "the node stays behind alone",
            [negative == 9, nodes.classes[gone] == "neutral"],
        )

    return [
        Claim(
            key="complete graph",
            source="figure 2a",
            claim="A complete graph has negative edges and neutral nodes",
            test="All 45 edges of K10 are negative; all 10 nodes are neutral",
            outcomes=under(FOR_NETWORKS, lambda it: against_entropy(it, classes)),
        ),
        Claim(
            key="incoherence",
            source="figure 2b",
            claim="The edges of one node are negative singly, but neutral as a set",
            test="The 9 edges of the first node of K10 are negative; removing them all, which the "
            "figure equates with removing the node, is neutral",
            outcomes=under(FOR_NETWORKS, lambda it: against_entropy(it, incoherence)),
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

    def test(setting: Setting) -> Outcome:
        found, entropy = positive(setting), positive(ENTROPY)
        mixed = found if setting.structural else positive(setting, shuffled)
        return Outcome(
            result=f"{found}",
            holds=[found == len(edges)],
            control=f"With the nodes shuffled: {mixed}. Under `entropy`: {entropy}",
            rivals={"entropy": [entropy >= found]},
            shuffled=[mixed == len(edges)],
            figures={"found": found},
        )

    return [
        Claim(
            key="bridges",
            source="figure 2c",
            claim="An edge that joins two complete graphs is positive",
            test=f"So it is for all {len(edges)} edges between two K10",
            outcomes=under(FOR_MANY_NETWORKS, test),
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

    def neutral(setting: Setting) -> tuple[str, list[bool]]:
        shares = [
            np.mean(
                [np.equal(it.classes, "neutral").mean() for it in spectra(setting, "random", way)]
            )
            for way in DELETIONS
        ]
        return listing(shares, ".0%"), [share >= 0.9 for share in shares]

    def shifts(setting: Setting) -> tuple[str, list[bool]]:
        cases = [("random", way, "blue") for way in DELETIONS]
        shares = [
            np.mean([aid.reprogrammability(it).shift == shift for it in spectra(setting, *case)])
            for *case, shift in [*cases, ("dense or wheel", "delete-edge", "red")]
        ]
        return listing(shares, ".0%"), [share >= 0.9 for share in shares]

    def indices(setting: Setting) -> tuple[str, list[bool]]:
        real, simple, random = found = [
            np.mean(
                [aid.reprogrammability(it).combined for it in spectra(setting, each, DELETIONS[0])]
            )
            for each in ("real", "dense or cycle", "random")
        ]
        return listing(found, ".3f"), [real > simple + TIE, real > random + TIE]

    return [
        Claim(
            key="neutral elements",
            source="figure 2e",
            claim="The elements of a random graph are neutral",
            test=f"In {trials} graphs of 40 nodes and density 0.5, 90% of the nodes are; 90% of "
            "the edges are",
            outcomes=under(FOR_MANY_NETWORKS, lambda it: against_entropy(it, neutral)),
        ),
        Claim(
            key="shifts",
            source="figure 2f-i",
            claim="Random graphs are blue-shifted, and simple ones red-shifted",
            test="90% of those graphs are blue by nodes; 90% by edges; the complete graph and the "
            "wheel are red by edges",
            outcomes=under(FOR_MANY_NETWORKS, lambda it: against_entropy(it, shifts)),
        ),
        Claim(
            key="reprogrammability",
            source="section 2.4",
            claim="Reprogrammability is high only between simplicity and randomness",
            test="The mean combined index of the karate club and Les Misérables exceeds that of a "
            "complete graph and a cycle; and that of random graphs",
            outcomes=under(FOR_MANY_NETWORKS, lambda it: against_entropy(it, indices)),
        ),
    ]


def cycle(options: Options) -> list[Part]:
    """section 2.3, the cycle"""
    ring = nx.cycle_graph(20)

    def spans(setting: Setting, graph: Any) -> np.ndarray:
        return np.array([np.ptp(setting.spectrum(graph, it).values) for it in DELETIONS])

    def test(setting: Setting) -> Outcome:
        found, entropy = spans(setting, ring), spans(ENTROPY, ring)
        mixed = found if setting.structural else spans(setting, shuffled(ring))
        return Outcome(
            result=f"They span {listing(found, '.1f')} bits",
            holds=found <= TIE,
            control=f"With the nodes shuffled: {listing(mixed, '.1f')}. Under `entropy`: "
            f"{listing(entropy, '.1f')}",
            rivals={"entropy": entropy <= TIE},
            shuffled=mixed <= TIE,
        )

    return [
        Claim(
            key="cycle",
            source="section 2.3",
            claim="All elements of a cycle have one value",
            test="The values of a 20-cycle's nodes tie; so do those of its edges",
            outcomes=under(FOR_NETWORKS, test),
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

    def test(setting: Setting) -> Outcome:
        found = by_value(setting, as_given)
        mixed = found if setting.structural else by_value(setting, shuffled)
        return Outcome(
            result=f"{found:.0%}",
            holds=[found >= 0.9],
            control=f"With the nodes shuffled: {mixed:.0%}. By edge betweenness: {betweenness:.0%}",
            rivals={"betweenness": at_least([betweenness], [found], 0.9)},
            shuffled=[mixed >= 0.9],
            figures={"found": found, "shuffled": mixed, "betweenness": betweenness},
        )

    return [
        Claim(
            key="rewired edges",
            source="figure 2k",
            claim="Values pinpoint the rewired edges of a small-world graph",
            test=f"In {len(graphs)} Watts-Strogatz graphs, a rewired edge outranks a lattice edge "
            "90% of the time",
            outcomes=under(FOR_MANY_NETWORKS, test),
        )
    ]


def isomorphic_graphs(options: Options) -> list[Part]:
    """section 1.5, isomorphic graphs"""
    graphs = [nx.cycle_graph(100), nx.grid_2d_graph(10, 10), nx.les_miserables_graph()]
    seeds = range(1, 1 + options.size(50, 1))

    def test(setting: Setting) -> Outcome:
        *ratios, random = (
            np.mean([setting.bits(shuffled(graph, seed), setting.whole) for seed in seeds])
            / aid.complexity(graph, setting.whole, **setting.ordering)
            for graph in map(aid.Graph, [*graphs, nx.gnp_random_graph(100, 0.5, seed=0)])
        )
        return Outcome(
            result=f"It multiplies it by {listing(ratios, '.1f')}",
            holds=[abs(ratio - 1) < 0.25 for ratio in ratios],
            control=f"For a random graph: {random:.1f}",
            figures={"greatest": max(ratios)},
        )

    return [
        Claim(
            key="isomorphic graphs",
            source="section 1.5",
            claim="Isomorphic graphs get about the same complexity",
            test="Shuffling the nodes changes C by less than 25% for a cycle of 100; for a 10 by "
            "10 grid; for Les Misérables",
            outcomes=under(FOR_MANY_NETWORKS, test),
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
        return (1 + np.sign(np.round(gaps, 9))).mean(axis=1) / 2

    def test(setting: Setting) -> Outcome:
        found, zlib, entropy = map(simpler, (setting, Setting("zlib", "zlib", "zlib"), ENTROPY))
        mixed = found if setting.structural else simpler(setting, shuffled)
        return Outcome(
            result=listing(found, ".0%"),
            holds=found >= 0.75,
            control=f"With the nodes shuffled: {listing(mixed, '.0%')}. Under `zlib`: "
            f"{listing(zlib, '.0%')}. Under `entropy`: {listing(entropy, '.0%')}",
            rivals={"zlib": at_least(zlib, found, 0.75), "entropy": at_least(entropy, found, 0.75)},
            shuffled=mixed >= 0.75,
        )

    return [
        Claim(
            key="preferential attachment",
            source="extended figure 2",
            claim="Unlike entropy, BDM sees that preferential attachment is simpler than chance",
            test=f"It scores below a random graph of as many edges in 75% of {trials} pairs of 20 "
            "nodes, a tie counting half, at 2 links per node; at 4; at 8",
            outcomes=under(FOR_MANY_NETWORKS, test),
        )
    ]


SECTION = Section(
    "Nodes and edges",
    [complete_graph, bridges, random_graphs, cycle, rewired_edges, isomorphic_graphs, attachment],
)
