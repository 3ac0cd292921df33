"""Moving graphs, and peeling them: figures 3c-d and 5a-c, and extended figure 3."""

from functools import partial
from typing import Any

import networkx as nx
import numpy as np

import aidcore as aid
from aidcore.extend import spearman
from claims.checks import (
    NUMBER,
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
from claims.elements import K10, against_entropy, if_shuffled
from claims.settings import ENTROPY, FOR_MANY_NETWORKS, FOR_NETWORKS, Options, Setting, shuffled


def steer(setting: Setting, g: Any, towards: str, steps: int | None = None, **options: Any):
    return aid.steer(setting.graph(g), towards, steps, **setting.keywords, **options)


def cliques_reached(trajectory: aid.Trajectory) -> list[int]:
    """The sizes from 4 of the complete graphs on the way, isolated nodes aside."""
    degrees = [graph.degrees()[graph.degrees() > 0] for graph in list(trajectory.objects())[1:]]
    return [len(each) for each in degrees if len(each) >= 4 and (each == len(each) - 1).all()]


def smaller_cliques(options: Options) -> list[Part]:
    """figure 5a, from K10 towards simplicity"""
    width = options.size(50, 2)

    def greedy(setting: Setting) -> np.ndarray:
        return np.isin([9, 8], cliques_reached(steer(setting, K10, "simplicity", 39)))

    def test(setting: Setting) -> list[Check]:
        beams = [steer(setting.with_orders(2), K10, "simplicity", it, beam=width) for it in (9, 17)]
        ahead = np.isin([9, 8], [size for beam in beams for size in cliques_reached(beam)])
        return [
            check(
                "Deleting edges from K10 leads through K9 and K8",
                greedy(setting),
                equal_to(True),
                controls={"entropy": greedy(ENTROPY)},
            ),
            check(
                f"The same when following the {width} best graphs at once",
                ahead.sum(),
                None,
                "{} of 2",
            ),
        ]

    return [
        Claim(
            key="smaller cliques",
            source="5a",
            claim="Towards simplicity, a complete graph stays complete",
            checks=under(FOR_NETWORKS, test),
        )
    ]


def to_randomness(options: Options) -> list[Part]:
    """figure 5b and supplement 2, towards randomness"""
    trials = options.size(200, 2)

    def test(start: nx.Graph, perturbation: str, setting: Setting) -> list[Check]:
        ours, entropy = (
            steer(each, start, "randomness", perturbation=perturbation).final.to_networkx()
            for each in (setting, ENTROPY)
        )
        size = len(ours), ours.number_of_edges()
        median = np.median(
            [setting.bits(nx.gnm_random_graph(*size, seed=it)) for it in range(trials)]
        )
        return [
            check(
                f"On {len(start)} nodes it stops at a density of 0.4 to 0.6",
                nx.density(ours),
                lambda density: 0.4 <= density <= 0.6,
                NUMBER,
                controls={"entropy": nx.density(entropy)},
            ),
            check(
                "Its C reaches that of the median random graph",
                setting.bits(ours) / median,
                at_least(1),
                SHARE,
                controls={"entropy": setting.bits(entropy) / median},
            ),
        ]

    empty = nx.empty_graph(options.size(24, 8))
    return [
        Claim(
            key="towards randomness",
            source="5b",
            claim="Towards randomness, a complete graph becomes random",
            checks=under(FOR_MANY_NETWORKS, partial(test, K10, "delete-edge")),
        ),
        Claim(
            key="MARPA",
            source="supplement 2",
            claim="MARPA builds a maximally random graph",
            checks=under(FOR_MANY_NETWORKS, partial(test, empty, "add-edge")),
        ),
    ]


def hidden_structure(options: Options) -> list[Part]:
    """figure 5c, from a random graph towards simplicity"""
    trials = options.size(50, 1)

    def test(setting: Setting) -> list[Check]:
        ours, theirs = [], []
        for seed in range(trials):
            graph = nx.gnm_random_graph(16, 60, seed=seed)
            steered = steer(setting, graph, "simplicity", 32).final.to_networkx()
            at_random = np.random.default_rng(seed).permutation(graph.edges)[:32]
            graph.remove_edges_from(at_random.tolist())
            for rows, each in ((ours, steered), (theirs, graph)):
                mixed = setting.bits(shuffled(each, seed))
                rows.append((setting.bits(each), mixed, nx.transitivity(each)))
        signs = np.sign(np.subtract(ours, theirs))
        simpler, simpler_mixed, clustered = (signs == [-1, -1, 1]).mean(axis=0)
        return [
            check(
                f"Of {trials} graphs of 16 nodes that lose 32 of 60 edges, 90% end simpler than "
                "by random deletion",
                simpler,
                at_least(0.9),
                SHARE,
                shuffled=if_shuffled(setting, lambda: simpler_mixed),
            ),
            check("90% end more clustered", clustered, at_least(0.9), SHARE),
        ]

    return [
        Claim(
            key="hidden structure",
            source="5c",
            claim="Towards simplicity, a random graph reveals structure",
            checks=under(FOR_MANY_NETWORKS, test),
        )
    ]


def asymmetry(options: Options) -> list[Part]:
    """extended figure 3, the two directions"""
    randoms = [nx.gnp_random_graph(30, 0.5, seed=seed) for seed in range(options.size(50, 1))]

    def movement(setting: Setting) -> list[Check]:
        """Bits per step and the share of edges that help: from order, and from randomness."""
        rates, shares = [], []
        for graphs, towards, helping in (
            ([nx.complete_graph(30)], "randomness", "negative"),
            (randoms, "simplicity", "positive"),
        ):
            runs = [steer(setting, graph, towards, 10) for graph in graphs]
            rates.append(np.mean([abs(np.diff(run.complexities).mean()) for run in runs]))
            classes = [setting.spectrum(graph, "delete-edge").classes for graph in graphs]
            shares.append(np.mean([np.equal(each, helping).mean() for each in classes]))
        return [
            check(wording, simple - random, lambda lead: lead > 0, form)
            for wording, (simple, random), form in (
                (
                    "On 30 nodes, a step changes a complete graph more, by this many bits",
                    rates,
                    "{:+.1f}",
                ),
                ("The share of edges that move it is greater, by", shares, "{:+.0%}"),
            )
        ]

    return [
        Claim(
            key="asymmetry",
            source="extended 3",
            claim="Randomising a simple graph is easier than simplifying a random one",
            checks=against_entropy(FOR_MANY_NETWORKS, movement),
        )
    ]


def zk_graph(options: Options) -> list[Part]:
    """figure 3c-d, the ZK graph"""
    core = options.size(30, 6)
    graph = aid.zk_graph(core)
    randoms = [
        aid.Graph(nx.gnm_random_graph(graph.size, len(graph.edges()[0]), seed=seed))
        for seed in range(options.size(20, 1))
    ]
    degrees, random_degrees = (
        aid.complexity(each, "degree-entropy", normalized=True) for each in (graph, randoms[0])
    )

    def simplicity(setting: Setting) -> list[Check]:
        ours, theirs, mixed = (
            setting.bits(each, setting.whole, normalized=True)
            for each in (graph, randoms[0], shuffled(graph))
        )
        return [
            check(
                f"With a core of {core}, its degrees have more entropy than a random graph's, by",
                degrees - random_degrees,
                lambda lead: lead > 0,
                "{:+.2f}",
            ),
            check(
                "Its C is under half that graph's",
                ours / theirs,
                lambda share: share < 0.5,
                SHARE,
                shuffled=if_shuffled(setting, lambda: mixed / theirs),
            ),
        ]

    def accuracy(setting: Setting, graphs: list[aid.Graph]) -> float:
        """The mean rank correlation between the nodes' numbers and the reverse of their peeling."""
        found = []
        for seed, each in enumerate(graphs[:3] if setting.structural else graphs):
            peeled = aid.mils(
                setting.graph(each, seed),
                0,
                ties="first",
                perturbation="delete-node",
                **setting.keywords,
            )
            found.append(spearman(np.array(peeled.elements), -np.arange(each.size)))
        return np.mean(found)

    shuffles = [shuffled(graph, seed) for seed in range(len(randoms))]
    by_degree = np.mean(
        [
            spearman(
                np.array(it.nodes)[np.argsort(-it.degrees(), kind="stable")], np.arange(it.size)
            )
            for it in shuffles
        ]
    )

    def arrival(setting: Setting) -> list[Check]:
        mixed = accuracy(setting, shuffles)
        return [
            check(
                "The rank correlation with the true order reaches 0.8",
                mixed if setting.structural else accuracy(setting, [graph]),
                at_least(0.8),
                NUMBER,
                controls={"degree": by_degree, "a random graph": accuracy(setting, randoms)},
                shuffled=if_shuffled(setting, lambda: mixed),
            )
        ]

    return [
        Claim(
            key="ZK graph",
            source="3c",
            claim="The [ZK graph](glossary.md#zk-graph) looks random, but is simple",
            checks=under(FOR_NETWORKS, simplicity),
        ),
        Claim(
            key="order of growth",
            source="3d",
            claim="Deleting its most neutral node again and again retraces its growth",
            checks=under(FOR_MANY_NETWORKS, arrival),
        ),
    ]


SECTION = Section(
    "Steering and peeling graphs",
    [smaller_cliques, to_randomness, hidden_structure, asymmetry, zk_graph],
)
