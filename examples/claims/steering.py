"""Moving graphs, and peeling them: figures 3c-d and 5a-c, and extended figure 3."""

from functools import cache, partial
from typing import Any

import networkx as nx
import numpy as np

import aidcore as aid
from aidcore.extend import spearman
from claims.elements import K10, against_entropy
from claims.page import Claim, Outcome, Part, Section, at_least, listing, under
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

    def test(setting: Setting) -> Outcome:
        greedy = cliques_reached(steer(setting, K10, "simplicity", 39))
        beams = [steer(setting.with_orders(2), K10, "simplicity", it, beam=width) for it in (9, 17)]
        ahead = sorted({size for beam in beams for size in cliques_reached(beam)}, reverse=True)
        entropy = cliques_reached(steer(ENTROPY, K10, "simplicity", 39))
        return Outcome(
            result=f"Complete graphs of 4 or more nodes on it: {listing(greedy, 'd') or 'none'}",
            holds=[9 in greedy, 8 in greedy],
            control=f"With a beam of {width}, for 9 and 17 steps: {listing(ahead, 'd') or 'none'}. "
            f"Under `entropy`, whose ties go by node order: {listing(entropy, 'd') or 'none'}",
            rivals={"entropy": [9 in entropy, 8 in entropy]},
        )

    return [
        Claim(
            key="smaller cliques",
            source="figure 5a",
            claim="Deleting edges towards simplicity takes K10 to smaller complete graphs",
            test="The greedy path passes K9; it passes K8",
            outcomes=under(FOR_NETWORKS, test),
        )
    ]


def to_randomness(options: Options) -> list[Part]:
    """figure 5b and supplement 2, towards randomness"""
    trials = options.size(200, 2)

    def test(start: nx.Graph, perturbation: str, setting: Setting) -> Outcome:
        ours, entropy = (
            steer(each, start, "randomness", perturbation=perturbation).final.to_networkx()
            for each in (setting, ENTROPY)
        )
        size = len(ours), ours.number_of_edges()
        others = [setting.bits(nx.gnm_random_graph(*size, seed=seed)) for seed in range(trials)]

        def holds(graph: nx.Graph) -> list[bool]:
            return [0.4 <= nx.density(graph) <= 0.6, setting.bits(graph) >= np.median(others)]

        return Outcome(
            result=f"Density {nx.density(ours):.2f}, {setting.bits(ours):.0f} bits",
            holds=holds(ours),
            control=f"Random graphs: {min(others):.0f} to {max(others):.0f} bits. `entropy` stops "
            f"at density {nx.density(entropy):.2f}, with {setting.bits(entropy):.0f} bits",
            rivals={"entropy": holds(entropy)},
        )

    wording = (
        "On {} nodes it stops at a density of 0.4 to 0.6; C is then at least the median of "
        f"{trials} random graphs with as many edges"
    )
    nodes = options.size(24, 8)
    return [
        Claim(
            key="towards randomness",
            source="figure 5b",
            claim="Deleting edges towards randomness makes a complete graph a random one",
            test=wording.format(10),
            outcomes=under(FOR_MANY_NETWORKS, partial(test, K10, "delete-edge")),
        ),
        Claim(
            key="MARPA",
            source="supplement 2",
            claim="MARPA builds a maximally random graph",
            test=wording.format(nodes),
            outcomes=under(FOR_MANY_NETWORKS, partial(test, nx.empty_graph(nodes), "add-edge")),
        ),
    ]


def hidden_structure(options: Options) -> list[Part]:
    """figure 5c, from a random graph towards simplicity"""
    trials = options.size(50, 1)

    def test(setting: Setting) -> Outcome:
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
        means = "{:.0f} bits, {:.0f} with the nodes shuffled, transitivity {:.2f}".format
        return Outcome(
            result=f"{simpler:.0%} and {clustered:.0%}. Means: {means(*np.mean(ours, axis=0))}",
            holds=[simpler >= 0.9, clustered >= 0.9],
            control=f"Random deletion: {means(*np.mean(theirs, axis=0))}",
            rivals={"chance": [simpler <= 0.5, clustered <= 0.5]},
            shuffled=[simpler_mixed >= 0.9, clustered >= 0.9],
        )

    return [
        Claim(
            key="hidden structure",
            source="figure 5c",
            claim="Steering a random graph towards simplicity reveals a structured subgraph",
            test="After deleting 32 of 60 edges on 16 nodes, it is simpler than after random "
            f"deletion in 90% of {trials} graphs; it is more clustered in 90%",
            outcomes=under(FOR_MANY_NETWORKS, test),
        )
    ]


def asymmetry(options: Options) -> list[Part]:
    """extended figure 3, the two directions"""
    randoms = [nx.gnp_random_graph(30, 0.5, seed=seed) for seed in range(options.size(50, 1))]

    @cache
    def movement(setting: Setting) -> tuple[str, list[bool]]:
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
        figures = "{:.1f} and {:.1f} bits; {:.0%} and {:.0%}".format(*rates, *shares)
        return figures, [rates[0] > rates[1], shares[0] > shares[1]]

    return [
        Claim(
            key="asymmetry",
            source="extended figure 3",
            claim="It is easier to randomise a simple graph than to simplify a random one",
            test="On 30 nodes, ten deletions gain more bits per step from the complete graph than "
            "they shed from random ones; a greater share of its edges moves it",
            outcomes=under(FOR_MANY_NETWORKS, lambda it: against_entropy(it, movement)),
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

    def simplicity(setting: Setting) -> Outcome:
        ours, theirs, mixed = (
            setting.bits(each, setting.whole, normalized=True)
            for each in (graph, randoms[0], shuffled(graph))
        )
        return Outcome(
            result=f"{degrees:.2f} and {ours:.2f}",
            holds=[degrees > random_degrees, ours < theirs / 2],
            control=f"A random graph of as many edges: {random_degrees:.2f} and {theirs:.2f}. The "
            f"ZK graph with its nodes shuffled: {mixed:.2f}",
            shuffled=[degrees > random_degrees, mixed < theirs / 2],
        )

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

    def arrival(setting: Setting) -> Outcome:
        mixed, chance = accuracy(setting, shuffles), accuracy(setting, randoms)
        listed = mixed if setting.structural else accuracy(setting, [graph])
        return Outcome(
            result=listing([listed, mixed]),
            holds=[listed >= 0.8, mixed >= 0.8],
            control=f"Random graphs, which have no history, against their own numbering: "
            f"{chance:z.2f}. Sorting by falling degree: {by_degree:z.2f}",
            rivals={
                "a random graph": [*at_least([chance], [listed], 0.8), False],
                "degree": at_least([by_degree] * 2, [listed, mixed], 0.8),
            },
            figures={"listed": listed, "shuffled": mixed, "random": chance},
        )

    return [
        Claim(
            key="ZK graph",
            source="figure 3c",
            claim="The ZK graph looks random to degree entropy, and simple to BDM",
            test=f"With a core of {core}, its normalised degree entropy exceeds a random graph's; "
            "its normalised C is below half of that graph's",
            outcomes=under(FOR_NETWORKS, simplicity),
        ),
        Claim(
            key="order of growth",
            source="figure 3d",
            claim="Peeling neutral nodes reveals the order in which the ZK graph grew",
            test="The rank correlation with the true order is at least 0.8, with the nodes listed "
            "as they arrived; and with them shuffled",
            outcomes=under(FOR_MANY_NETWORKS, arrival),
        ),
    ]


SECTION = Section(
    "Steering and peeling graphs",
    [smaller_cliques, to_randomness, hidden_structure, asymmetry, zk_graph],
)
