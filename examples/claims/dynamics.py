"""Boolean networks: the published five-node values, and figure 5d-e."""

import json
import math
from pathlib import Path

import numpy as np

import aidcore as aid
import boolean_experiment as experiment
from aidcore.extend import Array
from claims.checks import (
    Check,
    Claim,
    Part,
    Section,
    check,
    equal_to,
    under,
)
from claims.settings import AUTHORS, FOR_MANY_NETWORKS, Options, Setting
from knockouts.comparisons import Finding
from knockouts.digraphs import five_node_digraphs, removals
from knockouts.values import Valuation, information_values, numberings, strategies

PUBLISHED = Path(__file__).parents[2] / "tests" / "reference" / "authors.json"
CLASSES = ("positive", "neutral", "negative")
# The paper's absolutely and relatively negative elements.
NEGATIVE = ("negative", "least value")


def valuation(setting: Setting) -> Valuation:
    if setting.structural:
        return Valuation(setting.estimator, "structural", setting.relabelings)
    # The published values show neither of the supplement's corrections.
    return (
        Valuation(setting.estimator, "given", corrected=False)
        if setting == AUTHORS
        else Valuation()
    )


def digraph(ends: list[int], setting: Setting) -> aid.Graph:
    """A five-node digraph from the ends of its edges, numbered as reading them would."""
    nodes = list(dict.fromkeys(ends)) if setting.node_order == "appearance" else sorted(set(ends))
    positions = [nodes.index(end) for end in ends]
    return aid.Graph.from_edges(nodes, positions[::2], positions[1::2], directed=True)


def listed_digraphs(options: Options) -> Array | None:
    """The paper's digraphs, each with its nodes in order of first appearance."""
    if not (path := options.path("digraphs5.txt")):
        return None
    lines = path.read_text().splitlines()[:: options.size(1, 300)]
    matrices = np.zeros((len(lines), 5, 5), dtype=np.uint8)
    for matrix, line in zip(matrices, lines, strict=True):
        ends = line.split()[2:]
        positions = [*map(list(dict.fromkeys(ends)).index, ends)]
        matrix[positions[::2], positions[1::2]] = 1
    return matrices


def published_values(options: Options) -> list[Part]:
    """data S7, the published five-node values"""
    published, graphs = json.loads(PUBLISHED.read_text()), listed_digraphs(options)
    sample = published["five_node_sample"]
    counts = [sum(row[name] for row in published["five_node_classes"]) for name in CLASSES]

    def matches(setting: Setting) -> int:
        count = 0
        for record in sample:
            ends = [int(end) for end in record["edges"].replace(" ", "")]
            found = setting.spectrum(digraph(ends, setting))
            count += np.allclose(
                found.values[np.argsort(found.elements)], record["values"], atol=1e-6
            )
        return count

    def classes(setting: Setting) -> list[int]:
        chosen = valuation(setting)._replace(corrected=False)
        orders = numberings(graphs, chosen, 0)
        removed = removals(graphs, "delete-node")
        values = information_values(graphs, removed, orders, chosen)
        picks = strategies(values, removed.degrees, 5)
        return [int(picks[name].sum()) for name in CLASSES]

    def test(setting: Setting) -> list[Check]:
        resorted = matches(Setting("sorted", setting.estimator, setting.whole))
        checks = [
            check(
                f"All {len(sample)} graphs of a model-transcribed sample match",
                matches(setting),
                equal_to(len(sample)),
                controls={"sorted nodes": resorted},
            )
        ]
        if graphs is not None:
            wording = "{:,} nodes are positive, {:,} neutral and {:,} negative".format(*counts)
            found = tuple(classes(setting))
            checks.append(check(wording, found, equal_to(tuple(counts)), "{:,} positive"))
        return checks

    return [
        Claim(
            key="published values",
            source="data S7 in iScience, 2019",
            claim="Five-node digraphs have the published values",
            checks=under([it.with_orders(2) for it in FOR_MANY_NETWORKS], test),
        )
    ]


def more_attractors(findings: list[Finding], perturbation: str, wording: str) -> list[Check]:
    """A case is one strategy under one dynamics, wherever it picks enough elements to test."""
    tested = [it for it in findings if it.perturbation == perturbation and not math.isnan(it.p)]

    def directions(*names: str) -> Array:
        """For each case, 1 if significantly more attractors are left, -1 if fewer, or else 0."""
        chosen = [it for it in tested if it.strategy in names]
        return np.array([np.sign(it.effect_size) * (it.p < 0.05) for it in chosen] or [0])

    found = directions(*NEGATIVE)
    return [
        check(wording, found, equal_to(1), controls={"least degree": directions("least degree")}),
        check("Cases in which it leaves fewer", (found < 0).sum(), None),
    ]


def five_nodes(options: Options) -> list[Part]:
    """figure 5d, all five-node networks"""
    graphs, settings = listed_digraphs(options), FOR_MANY_NETWORKS
    if graphs is None:  # The authors' setting needs their labels.
        graphs, settings = five_node_digraphs()[:: options.size(1, 300)], settings[1:]
    studies = experiment.five_node_study(graphs, [valuation(it) for it in settings])
    found = {setting.name: study for setting, study in zip(settings, studies, strict=True)}
    by_edges = f"In {len(graphs):,} five-node digraphs, it leaves more than deleting a random edge"
    by_nodes = "The same, against deleting a random node"
    return [
        "A digraph is a directed graph. Each case makes three choices: to delete the negative "
        "elements or those of least value, the nodes' function, such as AND, and the rule for "
        "nodes without inputs. A case passes if a paired t-test gives p < 0.05 after Holm's "
        "correction. The paper's supplement says to value only the largest component, and to give "
        "symmetric elements one value. Our two settings do that. The authors' setting does not, "
        "since the published values do not. The default setting gets shuffled nodes here. "
        "`examples/boolean_experiment.py` prints each effect, with a control of equal degree.",
        Claim(
            key="attractors by edges",
            source="5d",
            claim="Deleting negative edges adds attractors",
            checks={
                name: more_attractors(it, "delete-edge", by_edges) for name, it in found.items()
            },
        ),
        Claim(
            key="attractors by nodes",
            source="section 3.2",
            claim="Deleting negative nodes adds attractors",
            checks={
                name: more_attractors(it, "delete-node", by_nodes) for name, it in found.items()
            },
        ),
    ]


def larger_networks(options: Options) -> list[Part]:
    """figure 5e, larger networks"""
    graphs, nodes = options.size((experiment.LARGER_GRAPHS, experiment.LARGER_NODES), (2, 7))
    studies = experiment.larger_study([valuation(it) for it in FOR_MANY_NETWORKS], graphs, nodes)
    wording = f"The same in {graphs} complete, random and scale-free graphs each, of {nodes} nodes"
    return [
        Claim(
            key="attractors in larger networks",
            source="5e",
            claim="Deleting negative edges adds attractors in larger networks",
            checks={
                setting.name: more_attractors(study, "delete-edge", wording)
                for setting, study in zip(FOR_MANY_NETWORKS, studies, strict=True)
            },
        )
    ]


SECTION = Section("Boolean networks", [published_values, five_nodes, larger_networks])
