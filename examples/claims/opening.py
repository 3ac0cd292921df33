"""The top of the page: ten lines of advice, a count of the verdicts, and how to read the rest."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from claims.page import Claim, Outcome, table
from claims.settings import AUTHORS, DEFAULT, FEW_ORDERS, FOR_NETWORKS, STRUCTURAL

Outcomes = dict[str, Outcome]
"""Those of one setting, by the claim's key."""


class Line(NamedTuple):
    text: str
    borne_out: bool
    """The figures in a line are measured, but its wording is not, so each run checks it."""


def whole(*outcomes: Outcome) -> bool:
    return all(outcome.held == len(outcome.holds) for outcome in outcomes)


def published(authors: Outcomes, default: Outcomes, structural: Outcomes) -> Line:
    return Line(
        "**Holds.** The authors' setting gives the paper's five-node values exactly, and our "
        "default does not. Use theirs to compare with published numbers.",
        whole(authors["published values"]) and not default["published values"].held,
    )


def strings(authors: Outcomes, default: Outcomes, structural: Outcomes) -> Line:
    return Line(
        "**Holds.** BDM tells apart short strings that entropy takes as alike, and the default "
        "steers and thins strings as the paper's tables print. Use it on short sequences.",
        whole(
            *map(default.__getitem__, ["short strings", "steering a string", "MILS on a string"])
        ),
    )


def odd_edges(authors: Outcomes, default: Outcomes, structural: Outcomes) -> Line:
    rewired = structural["rewired edges"]
    return Line(
        "**Holds.** Even with the nodes shuffled, the structural order finds a bridge between "
        "cliques, and rewired edges ({found:.0%}; betweenness {betweenness:.0%}). Use it to find "
        "unexpected edges.".format(**rewired.figures),
        whole(rewired, structural["bridges"]),
    )


def automata(authors: Outcomes, default: Outcomes, structural: Outcomes) -> Line:
    planted, flips = default["planted rows"], default["late flips"]
    return Line(
        "**Holds.** Ordered rows give an automaton's rule, and by default planted rows stand out "
        f"({planted.held} of {len(planted.holds)} cases). Late flips are milder for "
        "{found:.0%} of the rules, but entropy shows that too ({entropy:.0%}).".format(
            **flips.figures
        ),
        whole(default["inferring the rule"], flips) and 2 * planted.held > len(planted.holds),
    )


def numbering(authors: Outcomes, default: Outcomes, structural: Outcomes) -> Line:
    helped = [
        default[key] for key in ("cycle", "rewired edges", "preferential attachment", "ZK graph")
    ]
    return Line(
        "**Only with a helpful node order.** By default, a cycle looks even, rewired edges stand "
        "out and grown graphs look simple. Shuffling ends that, and multiplies C by up to "
        f"{default['isomorphic graphs'].figures['greatest']:.1f}. Keep a given order only if it "
        "means something.",
        whole(*helped) and not any(all(outcome.shuffled) for outcome in helped),
    )


def growth(authors: Outcomes, default: Outcomes, structural: Outcomes) -> Line:
    figures = authors["order of growth"].figures
    return Line(
        "**Only with a helpful node order.** Under the authors' setting, peeling follows a graph's "
        "growth ({listed:.2f}), but also a random graph's numbering ({random:.2f}), and not once "
        "shuffled ({shuffled:z.2f}). Read no history from it.".format(**figures),
        figures["random"] >= figures["listed"] > 0.5 > figures["shuffled"],
    )


def time_order(authors: Outcomes, default: Outcomes, structural: Outcomes) -> Line:
    return Line(
        "**Does not hold.** The values of an automaton's rows do not give their order in time "
        "({found:.2f}; counting ones {ones:.2f}). Use the default method of `reconstruct`, which "
        "seeks the rule.".format(**default["rank"].figures),
        not any(each[key].held for each in (authors, default) for key in ("rank", "peel")),
    )


def attractors(authors: Outcomes, default: Outcomes, structural: Outcomes) -> Line:
    found = authors["attractors by edges"]
    return Line(
        f"**Does not hold.** Under the authors' setting, deleting negative edges adds attractors "
        f"in {found.held} of {len(found.holds)} cases and removes some in "
        f"{found.figures['fewer']}. Simulate the network instead, with `aid attractors`.",
        found.held <= found.figures["fewer"],
    )


def thinning(authors: Outcomes, default: Outcomes, structural: Outcomes) -> Line:
    keys = [
        f"MILS and {it}" for it in ("clustering", "the degree distribution", "edge betweenness")
    ]
    wins = [sum(each[key].held for key in keys) for each in (authors, default, structural)]
    return Line(
        "**Does not hold.** MILS is not the best way to thin a network: of 9 comparisons with "
        "simple methods it wins {}, {} and {} under the three settings. Try those methods beside "
        "it.".format(*wins),
        max(wins) < 6,
    )


def genes(authors: Outcomes, default: Outcomes, structural: Outcomes) -> Line:
    settings = (authors, default, structural)
    listed, *others = (each["enrichment"].figures["found"] for each in settings)
    by_degree = default["enrichment"].figures["degree"]
    return Line(
        "**Only with a helpful node order.** Genes of like value share many processes in their "
        f"file's order ({listed} tests pass) and few otherwise (at most {max(others)}). Degree "
        f"alone finds {by_degree}, so report it beside the values.",
        max(others) < min(listed, by_degree) / 2,
    )


ADVICE: Sequence[Callable[[Outcomes, Outcomes, Outcomes], Line]] = (
    *(published, strings, odd_edges, automata),
    *(numbering, growth, genes),
    *(time_order, attractors, thinning),
)

SETTINGS = [
    (
        AUTHORS.name,
        f"`{AUTHORS.estimator}`, which [agrees with their code](pybdm.md). For strings `bdm`, as "
        "their code keeps the remainder",
        "An edge list's nodes as they first appear; otherwise as declared or generated",
    ),
    (
        DEFAULT.name,
        f"`{DEFAULT.estimator}`; `{DEFAULT.whole}` in section 1.5 and figure 3c",
        "An edge list's labels sorted; otherwise as declared or generated",
    ),
    (
        f"{STRUCTURAL.name}, for networks",
        f"`{STRUCTURAL.estimator}`; `{STRUCTURAL.whole}` in the same two",
        f'Shuffled, then `order="structural"`: {STRUCTURAL.relabelings} orders, or {FEW_ORDERS} '
        "where a test takes many graphs or steps. Figure 5a's beam and data S7 get 2",
    ),
]

GUIDE = """\
## How to read the tests

The claims are those of Zenil, Kiani et al., *An Algorithmic Information Calculus for Causal
Discovery and Reprogramming Systems* (arXiv 1709.05429). Each is tested under these settings:

{settings}

The paper gives few thresholds, so each test is our reading of the claim. A test has a part
between each pair of semicolons, and for each case that it lists. The verdict is computed, and
counts the parts that hold. It adds how many are left with the nodes shuffled, if that is fewer.
It also names each control that does as well, by passing a part too or by scoring no worse: there
the method has shown nothing of its own. The Th17 time course is not tested, since we lack its
networks.

{totals}

`make replication DATA=FOLDER` writes this page from fixed seeds, and logs each test as it
starts. `python examples/replicate.py --data FOLDER --sections strings boolean` prints only those
sections. The folder holds `networks/` (any network files), the `ecoli/` and `celltypes/` of
[Gene networks](biology.md#data), and `digraphs5.txt`. That is the output of nauty's `geng -c 5 |
directg -T`. Tests whose data are missing are left out."""


def totals(settings: dict[str, Outcomes]) -> str:
    def unrivalled(outcome: Outcome) -> bool:
        return not any(map(any, outcome.rivals.values()))

    rows = []
    for name, outcomes in settings.items():
        in_full = [it for it in outcomes.values() if whole(it)]
        none = sum(not it.held for it in outcomes.values())
        some = len(outcomes) - len(in_full) - none
        rows.append([name, len(outcomes), len(in_full), sum(map(unrivalled, in_full)), some, none])
    headings = ["Every part holds", "Of those, no control does as well", "Some parts", "No part"]
    return table(["Setting", "Claims", *headings], rows)


def opening(claims: Sequence[Claim]) -> str:
    settings = {
        name: {claim.key: claim.outcomes[name] for claim in claims if name in claim.outcomes}
        for name in (setting.name for setting in FOR_NETWORKS)
    }
    lines = []
    for advice in ADVICE:
        try:
            text, borne_out = advice(*settings.values())
        except KeyError:  # A claim that it rests on was left out for lack of data.
            continue
        warning = "" if borne_out else " **This run does not bear that out.**"
        lines.append(f"{len(lines) + 1}. {text}{warning}")
    described = table(["Setting", "Estimator", "Node order"], SETTINGS)
    guide = GUIDE.format(settings=described, totals=totals(settings))
    return "\n\n".join(["# Replication: what holds of the paper", "\n".join(lines), guide])
