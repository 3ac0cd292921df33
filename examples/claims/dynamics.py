"""Boolean networks: the published five-node values, and figure 5d-e."""

import json
import math
from pathlib import Path

import numpy as np

import aidcore as aid
import boolean_experiment as experiment
from aidcore.extend import Array
from claims.page import Claim, Outcome, Part, Section, listing, table, under
from claims.settings import AUTHORS, FOR_MANY_NETWORKS, Options, Setting
from knockouts.comparisons import Finding
from knockouts.digraphs import five_node_digraphs, removals
from knockouts.values import Valuation, information_values, numberings, strategies

PUBLISHED = Path(__file__).parents[2] / "tests" / "reference" / "authors.json"
CLASSES = ("positive", "neutral", "negative")
STRATEGIES = (*CLASSES[::-1], "least value", "greatest value", "least degree", "greatest degree")
# The paper's absolutely and relatively negative elements.
NEGATIVE = {"negative": "Negative ones", "least value": "Those of least value"}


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

    def test(setting: Setting) -> Outcome:
        found = matches(setting)
        result, holds = f"{found} graphs", [found == len(sample)]
        if graphs is not None:
            result += f"; {listing(ours := classes(setting), ',d').replace(', ', ' / ')}"
            holds.append(ours == counts)
        resorted = matches(Setting("sorted", setting.estimator, setting.whole))
        control = f"With the nodes in the order of their numbers: {resorted} graphs"
        return Outcome(result=result, holds=holds, control=control)

    wording = f"Deleting each node gives the published values on a sample of {len(sample)} digraphs"
    if graphs is not None:
        wording += "; over all of them, {:,} nodes are positive, {:,} neutral and {:,} negative"
    return [
        Claim(
            key="published values",
            source="data S7 of the journal version, iScience 2019; the sample is model-transcribed",
            claim="The nodes of the five-node digraphs have the published values",
            test=wording.format(*counts),
            outcomes=under([it.with_orders(2) for it in FOR_MANY_NETWORKS], test),
        )
    ]


def tally(tests: list[tuple[float, float]]) -> str:
    more, fewer = (sum(p < 0.05 and sign * size > 0 for size, p in tests) for sign in (1, -1))
    return f"more in {more} of {len(tests)}, fewer in {fewer}"


def spelled(findings: list[Finding]) -> str:
    if not findings:
        return "too few to test"
    sizes = [it.effect_size for it in findings]
    return (
        f"{tally([(it.effect_size, it.p) for it in findings])}; d from {min(sizes):z.2f} to "
        f"{max(sizes):z.2f}, on at most {max(it.graphs for it in findings):,} graphs"
    )


def more_attractors(findings: list[Finding], perturbation: str) -> Outcome:
    """A part is one strategy under one dynamics, wherever it picks enough elements to test."""

    def adds(finding: Finding) -> bool:
        return finding.effect_size > 0 and finding.p < 0.05

    own = [it for it in findings if it.perturbation == perturbation and not math.isnan(it.p)]
    tested = [it for it in own if it.strategy in NEGATIVE]
    by_degree = {it[:4]: it for it in own if it.strategy == "least degree"}
    as_well = [it[:4] in by_degree and adds(by_degree[it[:4]]) for it in tested]
    matched = [(it.matched_effect_size, it.matched_p) for it in tested]
    return Outcome(
        result=". ".join(
            f"{name}: {spelled([it for it in tested if it.strategy == strategy])}"
            for strategy, name in NEGATIVE.items()
        ),
        holds=[adds(it) for it in tested] or [False],
        control=f"Both, against a random one of the same degree: {tally(matched)}. Those of least "
        f"degree: {tally([(it.effect_size, it.p) for it in by_degree.values()])}",
        rivals={"degree": as_well},
        figures={"fewer": sum(it.effect_size < 0 and it.p < 0.05 for it in tested)},
    )


def effect_table(found: dict[str, list[Finding]]) -> str:
    def effect(finding: Finding | None) -> str:
        if finding is None or math.isnan(finding.p):
            return ""
        return f"{finding.effect_size:z.2f}" + r"\*" * (finding.p < 0.05)

    rows: dict[tuple[str, ...], dict[str, Finding]] = {}
    for name, findings in found.items():
        for it in findings:
            if it.sources == "constant" and it.function != "or":
                rows.setdefault((name, *it[1:3]), {})[it.strategy] = it
    cells = [[*key, *(effect(row.get(it)) for it in STRATEGIES)] for key, row in rows.items()]
    return table(["Setting", "Removal", "Function", *map(str.capitalize, STRATEGIES)], cells)


def five_nodes(options: Options) -> list[Part]:
    """figure 5d, all five-node networks"""
    graphs, settings = listed_digraphs(options), FOR_MANY_NETWORKS
    if graphs is None:  # The authors' setting needs their labels.
        graphs, settings = five_node_digraphs()[:: options.size(1, 300)], settings[1:]
    studies = experiment.five_node_study(graphs, [valuation(it) for it in settings])
    found = {setting.name: study for setting, study in zip(settings, studies, strict=True)}
    return [
        Claim(
            key="attractors by edges",
            source="figure 5d",
            claim="Deleting negative edges adds attractors in five-node networks",
            test=f"Over {len(graphs):,} connected digraphs they leave significantly "
            "more attractors "
            "than a random edge does. A part is the negative edges or those of least value, under "
            "AND, OR or XOR, with nodes that have no input constant or holding their state",
            outcomes={name: more_attractors(it, "delete-edge") for name, it in found.items()},
        ),
        Claim(
            key="attractors by nodes",
            source="section 3.2",
            claim="So does deleting negative nodes",
            test="They leave significantly more attractors than a random node does, in "
            "the same parts",
            outcomes={name: more_attractors(it, "delete-node") for name, it in found.items()},
        ),
        "The table gives Cohen's d of log2(attractors left) against a random element of the same "
        r"five-node graph, where nodes without inputs are constant. OR gives what AND "
        r"does. \* marks "
        "p < 0.05 in a paired t-test, after Holm's correction. A cell is empty where nothing was "
        "picked or nothing varied. Our two settings value the largest component and equate orbits, "
        "as the supplement says, and the default gets the nodes shuffled. The published "
        "values show "
        "neither correction, so the authors' setting has none. `examples/boolean_experiment.py` "
        "prints every finding under the default.",
        effect_table(found),
    ]


def larger_networks(options: Options) -> list[Part]:
    """figure 5e, larger networks"""
    graphs, nodes = options.size((experiment.LARGER_GRAPHS, experiment.LARGER_NODES), (2, 7))
    studies = experiment.larger_study([valuation(it) for it in FOR_MANY_NETWORKS], graphs, nodes)
    return [
        Claim(
            key="attractors in larger networks",
            source="figure 5e",
            claim="Deleting negative edges adds attractors in larger networks",
            test=f"The same in {graphs} complete, random and scale-free graphs each, of {nodes} "
            "nodes, under AND, XOR and random functions",
            outcomes={
                setting.name: more_attractors(study, "delete-edge")
                for setting, study in zip(FOR_MANY_NETWORKS, studies, strict=True)
            },
        )
    ]


SECTION = Section("Boolean networks", [published_values, five_nodes, larger_networks])
