"""The top of the page: the main verdicts with advice, and how to read the rest."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from claims.checks import FAILS, HOLDS, IN_PART, Check, Claim, cases, passing_controls, verdict
from claims.page import table
from claims.settings import AUTHORS, DEFAULT, FOR_NETWORKS, STRUCTURAL
from claims.sparsification import PROPERTIES

Checks = dict[str, Sequence[Check]]
"""Those of one setting, by the claim's key."""

NEEDS_ORDER = "Needs a helpful node order"


class Summary(NamedTuple):
    claim: str
    verdict: str
    advice: str
    borne_out: bool
    """The wording is not measured, so each run checks it against the figures."""


def hold(checks: Checks, *keys: str) -> bool:
    return all(passed for key in keys for passed in cases(checks[key]))


def published(authors: Checks, default: Checks, structural: Checks) -> Summary:
    return Summary(
        "The published values can be reproduced",
        HOLDS,
        "Use the authors' setting for that, not our default",
        hold(authors, "published values") and not any(cases(default["published values"])),
    )


def strings(authors: Checks, default: Checks, structural: Checks) -> Summary:
    return Summary(
        "BDM tells apart short strings of equal entropy",
        HOLDS,
        "Use it on short sequences",
        hold(default, "short strings", "steering a string", "MILS on a string"),
    )


def odd_edges(authors: Checks, default: Checks, structural: Checks) -> Summary:
    return Summary(
        "Bridges and rewired edges stand out",
        HOLDS,
        "Use the structural order, as `audit` does",
        hold(structural, "rewired edges", "bridges"),
    )


def automata(authors: Checks, default: Checks, structural: Checks) -> Summary:
    planted = cases(default["planted rows"])
    return Summary(
        "An automaton's rule, and rows that break it, can be found",
        HOLDS,
        f"Our default finds such rows in {sum(planted)} of {len(planted)} cases",
        hold(default, "inferring the rule") and 2 * sum(planted) > len(planted),
    )


def numbering(authors: Checks, default: Checks, structural: Checks) -> Summary:
    keys = ("cycle", "preferential attachment", "ZK graph")
    return Summary(
        "Regular and grown graphs look simple",
        NEEDS_ORDER,
        "Keep a given order only if it means something",
        hold(default, *keys) and not any(all(default[key][-1].shuffled.passes) for key in keys),
    )


def growth(authors: Checks, default: Checks, structural: Checks) -> Summary:
    (peeled,) = authors["order of growth"]
    listed, random = peeled.found.value, peeled.controls["a random graph"].value
    return Summary(
        "Deleting neutral nodes in turn retraces a graph's growth",
        NEEDS_ORDER,
        "It retraces the numbering, even of a random graph",
        random >= listed > 0.5 > peeled.shuffled.value,
    )


def genes(authors: Checks, default: Checks, structural: Checks) -> Summary:
    listed, *others = (each["enrichment"][0].found.value for each in (authors, default, structural))
    by_degree = default["enrichment"][0].controls["degree"].value
    return Summary(
        "Genes of similar value share a function",
        NEEDS_ORDER,
        "Report degree too, which finds nearly as many",
        max(others) < listed / 2 < by_degree,
    )


def time_order(authors: Checks, default: Checks, structural: Checks) -> Summary:
    return Summary(
        "The values of an automaton's rows give their order in time",
        FAILS,
        "Use `reconstruct`'s default, which seeks the rule",
        not any(hold(each, key) for each in (authors, default) for key in ("rank", "peel")),
    )


def attractors(authors: Checks, default: Checks, structural: Checks) -> Summary:
    more, fewer = authors["attractors by edges"]
    return Summary(
        "Deleting negative edges adds attractors",
        FAILS,
        "Simulate the network, with `aid attractors`",
        sum(more.found.passes) <= fewer.found.value,
    )


def thinning(authors: Checks, default: Checks, structural: Checks) -> Summary:
    wins = [
        [won for name in PROPERTIES for won in cases(each[f"MILS and {name}"])]
        for each in (authors, default, structural)
    ]
    most, comparisons = max(map(sum, wins)), len(wins[0])
    return Summary(
        "MILS is the best way to thin a network",
        FAILS,
        f"It wins at most {most} of {comparisons} comparisons with simple methods",
        2 * most < comparisons,
    )


SUMMARIES: Sequence[Callable[[Checks, Checks, Checks], Summary]] = (
    *(published, strings, odd_edges, automata),
    *(numbering, growth, genes),
    *(time_order, attractors, thinning),
)

SETTINGS = [
    (
        "Authors'",
        f"`{AUTHORS.estimator}`, [as in their code](pybdm.md); `bdm` for strings",
        "As given. In an edge list, by first appearance",
    ),
    (
        "Default",
        f"`{DEFAULT.estimator}`; `{DEFAULT.whole}` for the claims of section 1.5 and figure 3c",
        "As given. In an edge list, by name",
    ),
    (
        "Structural",
        f"`{STRUCTURAL.estimator}`; `{STRUCTURAL.whole}` for those two claims",
        f"Shuffled, then 2 to {STRUCTURAL.relabelings} [structural orders](networks.md)",
    ),
]

TEXT = """\
# Which of the paper's claims hold?

This page tests the claims of Zenil, Kiani et al. (arXiv 1709.05429) about the Block Decomposition
Method (BDM). Two algorithms build on it: [MILS](glossary.md#mils) removes elements, and
[MARPA](glossary.md#marpa) adds them. A claim "needs a helpful node order" if its effect mostly goes
when a network's nodes are renumbered.

{summaries}

## How to read the tests

Each claim is tested under up to three settings.

{settings}

The paper gives few thresholds, so the tests are our reading of each claim.

- A bold row has a claim and its verdict under each setting. In brackets is the paper's
  figure or section.
- Each row below it states a test, and then what we measured. ✓ marks a pass, and "2 of 5" counts
  the cases that pass.
- A control is a simpler method in the same test. Where it passes, BDM has shown nothing of its own.
- *Shuffled* repeats the row above, with the nodes renumbered at random.
- C is the complexity. [The method](method.md) explains positive, neutral and negative values.

{totals}

We lack the networks of the paper's time course of immune cells, so that is not tested.

`make replication DATA=FOLDER` writes this page from fixed seeds, by the code in `examples/claims`.
The folder holds `networks/`, the `ecoli/` and `celltypes/` of [gene networks](biology.md#data), and
`digraphs5.txt` from nauty's `geng -c 5 | directg -T`. Tests without their data are left out."""


def totals(settings: dict[str, Checks]) -> str:
    def count(checks: Checks, wanted: str, rivalled: bool | None) -> int:
        return sum(
            verdict(each) == wanted and rivalled in (None, bool(passing_controls(each)))
            for each in checks.values()
        )

    kinds = {
        "Holds, and no control passes a test": (HOLDS, False),
        "Holds, but a control passes a test too": (HOLDS, True),
        "Holds in part": (IN_PART, None),
        "Fails": (FAILS, None),
    }
    rows = [[name, *(count(it, *kind) for it in settings.values())] for name, kind in kinds.items()]
    return table(["Number of claims", *map(str.capitalize, settings)], rows)


def opening(claims: Sequence[Claim]) -> str:
    settings = {
        name: {claim.key: claim.checks[name] for claim in claims if name in claim.checks}
        for name in (setting.name for setting in FOR_NETWORKS)
    }
    rows = []
    for summarize in SUMMARIES:
        try:
            found = summarize(*settings.values())
        except KeyError:  # A claim that it rests on was left out for lack of data.
            continue
        warning = "" if found.borne_out else ", but not in this run"
        rows.append([found.claim, f"**{found.verdict}{warning}**", found.advice])
    return TEXT.format(
        summaries=table(["Claim", "Verdict", "Advice"], rows),
        settings=table(["Setting", "Estimator", "Node order"], SETTINGS),
        totals=totals(settings),
    )
