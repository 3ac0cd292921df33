"""Cellular automata: figures 3b and 4, and extended figure 7."""

from collections.abc import Callable
from functools import cache, partial

import numpy as np

import aidcore as aid
from aidcore.extend import Array, spearman
from claims.page import Claim, Outcome, Part, Section, at_least, listing, under
from claims.settings import FOR_AUTOMATA, Options, Setting
from reconstruction_accuracy import QUICK_SETTINGS, SAMPLE_RULES, SETTINGS, evolve
from reconstruction_accuracy import Setting as Size

Method = Callable[[Array], Array]
"""From shuffled rows to their order."""


def sizes(options: Options) -> list[Size]:
    """Few rows from one cell, more rows from one cell, and as many from a random row."""
    return options.size(SETTINGS, QUICK_SETTINGS)


def all_rules(options: Options) -> list[int]:
    return options.size(list(range(256)), SAMPLE_RULES[::2])


def from_one_cell(rules: list[int], size: Size) -> list[tuple[int, Array, int]]:
    """The evolutions that differ even in a mirror, each with its first rule and their number."""
    found: dict[bytes, list] = {}
    for rule in rules:
        rows = evolve(aid.Rule(rule), size, None)
        found.setdefault(min(rows.tobytes(), rows[:, ::-1].tobytes()), [rule, rows, 0])[2] += 1
    return [tuple(each) for each in found.values()]


def by_ones(rows: Array) -> Array:
    return np.argsort(rows.sum(axis=1), kind="stable")


def by_method(method: str, setting: Setting, **options: int) -> Method:
    return lambda rows: aid.reconstruct(rows, method, estimator=setting.estimator, **options).order


def accuracy(order: Method, rules: list[int], size: Size) -> tuple[float, int]:
    """The mean size of the rank correlation with time, and how many diagrams come out exactly."""
    total, exact = 0.0, 0
    for rule, truth, copies in from_one_cell(rules, size):
        times = np.random.default_rng([0, rule]).permutation(size.rows)
        found = times[order(truth[times])]
        total += copies * abs(spearman(found, np.arange(size.rows)))
        exact += copies * np.array_equal(truth[found], truth)
    return total / len(rules), exact


def ordering(method: str, rules: list[int], size: Size, **claim: str) -> list[Part]:
    ones, _ = accuracy(by_ones, rules, size)
    chance, _ = accuracy(lambda rows: np.arange(len(rows)), rules, size)

    def test(setting: Setting) -> Outcome:
        ours, exact = accuracy(by_method(method, setting), rules, size)
        return Outcome(
            result=f"{ours:.2f}, with {exact} exact diagrams",
            holds=[ours >= 0.8, ours > ones],
            control=f"Count of ones: {ones:.2f}. A random order: {chance:.2f}",
            rivals={"the count of ones": [ones >= ours] * 2},
            figures={"found": ours, "ones": ones},
        )

    wording = (
        f"On {size.rows} rows from one cell, the mean accuracy of `{method}` over {len(rules)} "
        "rules is at least 0.8; it exceeds that of sorting by the count of ones"
    )
    return [Claim(key=method, test=wording, outcomes=under(FOR_AUTOMATA, test), **claim)]


def least_complexity(options: Options) -> list[Part]:
    """figure 4a, the order of least complexity"""
    claim = {"source": "figure 4a", "claim": "The order of least C is the true one"}
    note = (
        "Accuracy is the size of the rank correlation between the found and the true times. "
        "Nothing tells equal rows apart, so an exact diagram can score below 1. Rules "
        "that make the "
        "same diagram, or its mirror image, share one trial. "
        "[Reconstruction](reconstruction.md#accuracy) sets these "
        "methods beside aidcore's own."
    )
    return [note, *ordering("complexity", all_rules(options), sizes(options)[0], **claim)]


def ranking(options: Options) -> list[Part]:
    """figure 4b, ranking rows"""
    claim = {"source": "figure 4b", "claim": "A row's value gives its time"}
    return ordering("rank", all_rules(options), sizes(options)[1], **claim)


def peeling(options: Options) -> list[Part]:
    """supplement 1, peeling rows"""
    claim = {"source": "supplement 1", "claim": "Peeling neutral rows reverses time"}
    return ordering("peel", all_rules(options), sizes(options)[1], **claim)


def single_rules(order: Method, rules: list[int], steps: int) -> list[float]:
    return [accuracy(order, [it], Size(steps + 1, 2 * steps + 1, "one cell"))[0] for it in rules]


def long_evolutions(options: Options) -> list[Part]:
    """figure 4d-g, long evolutions"""
    long, shorter = options.size((280, 200), (20, 10))

    def single(setting: Setting) -> Outcome:
        ours, ones = (
            single_rules(it, [254, 30], long) for it in (by_method("rank", setting), by_ones)
        )
        return Outcome(
            result=listing(ours),
            holds=[rho >= 0.8 for rho in ours],
            control=f"Count of ones: {listing(ones)}",
            rivals={"the count of ones": at_least(ones, ours, 0.8)},
        )

    def double(setting: Setting) -> Outcome:
        singles, pairs = (
            single_rules(by_method("rank", setting, knockouts=it), [30, 73], shorter)
            for it in (1, 2)
        )
        return Outcome(
            result=listing(pairs),
            holds=np.subtract(pairs, singles) >= 0.05,
            control=f"Single knockouts: {listing(singles)}",
            rivals={"a single knockout": np.greater_equal(singles, pairs)},
        )

    return [
        Claim(
            key="long evolutions",
            source="figure 4d-e",
            claim="Ranking rows reconstructs long evolutions, simple or chaotic",
            test=f"After {long} steps, `rank` has an accuracy of 0.8 for rule 254; for rule 30",
            outcomes=under(FOR_AUTOMATA, single),
        ),
        Claim(
            key="double knockouts",
            source="figure 4f-g",
            claim="Double knockouts reconstruct better than single ones",
            test=f"After {shorter} steps, they add 0.05 to the accuracy for rule 30; for rule 73",
            outcomes=under(FOR_AUTOMATA, double),
        ),
    ]


def later_is_milder(options: Options) -> list[Part]:
    """figure 4c, early and late perturbations"""
    size, rules = sizes(options)[1], all_rules(options)
    times, generator = np.arange(size.rows), np.random.default_rng(0)
    evolutions = {rule: evolve(aid.Rule(rule), size, None) for rule in rules}
    mixed = {rule: generator.permutation(rows) for rule, rows in evolutions.items()}

    def deletion(rule: int, rows: Array, estimator: str) -> Array:
        return aid.spectrum(aid.SpaceTime(rows), "delete-row", estimator).values

    def flip(rule: int, rows: Array, estimator: str) -> Array:
        flips = aid.FlipAndRerun(rule, columns=[size.cells // 2])
        return aid.spectrum(aid.SpaceTime(rows), flips, estimator).values

    @cache
    def falling(
        values: Callable[..., Array], estimator: str, shuffle: bool = False
    ) -> tuple[float, float]:
        """The share of rules whose values shrink with time, and the mean rank correlation."""
        trends = [
            spearman(np.abs(values(rule, rows, estimator)), times) or 0.0
            for rule, rows in (mixed if shuffle else evolutions).items()
        ]
        return np.less(trends, 0).mean(), np.mean(trends)

    def test(values: Callable[..., Array], setting: Setting) -> Outcome:
        ours, rivals = falling(values, setting.estimator), {"entropy": falling(values, "entropy")}
        control = "Under `entropy`: {:.0%} and {:z.2f}".format(*rivals["entropy"])
        if values is deletion:
            rivals["chance"] = falling(values, setting.estimator, shuffle=True)
            control += ". With the rows shuffled: {:.0%} and {:z.2f}".format(*rivals["chance"])
        return Outcome(
            result="For {:.0%}. Mean rank correlation {:z.2f}".format(*ours),
            holds=[ours[0] >= 0.75],
            control=control,
            rivals={name: at_least(it[:1], ours[:1], 0.75) for name, it in rivals.items()},
            figures={"found": ours[0], "entropy": rivals["entropy"][0]},
        )

    wording = (
        f"On {size.rows} rows from one cell, the size of {{}} falls with time for 75% of the rules"
    )
    return [
        Claim(
            key="late deletions",
            source="figure 4c and h, read as deleting a row",
            claim="The later a row, the less its deletion disrupts",
            test=wording.format("a row's value"),
            outcomes=under(FOR_AUTOMATA, partial(test, deletion)),
        ),
        Claim(
            key="late flips",
            source="figure 4c, read as flipping a cell and running on",
            claim="The later a flip, the less it disrupts",
            test=wording.format("the middle cell's value under `FlipAndRerun`"),
            outcomes=under(FOR_AUTOMATA, partial(test, flip)),
        ),
    ]


def foreign_rows(options: Options) -> list[Part]:
    """figure 3b, planted rows"""
    trials, cases = options.size(100, 2), []
    for size in sizes(options)[1:]:
        for rule in SAMPLE_RULES:
            generator = np.random.default_rng([0, rule])
            for _ in range(trials):
                planted = generator.choice(size.rows + 2, size=2, replace=False)
                cells = generator.integers(2, size=(size.rows + 2, size.cells))
                native = np.delete(np.arange(len(cells)), planted)
                cells[native] = evolve(aid.Rule(rule), size, generator)
                cases.append((aid.SpaceTime(cells), set(planted)))

    @cache
    def found(estimator: str) -> Array:
        hits = [set(aid.spectrum(rows, None, estimator).ranking()[:2]) == it for rows, it in cases]
        return np.reshape(hits, (-1, trials)).sum(axis=1)

    def spelled(counts: Array) -> str:
        return "; ".join(listing(half, "d") for half in counts.reshape(2, -1))

    def test(setting: Setting) -> Outcome:
        ours, entropy = found(setting.estimator), found("entropy")
        return Outcome(
            result=spelled(ours),
            holds=ours >= 0.9 * trials,
            control=f"Under `entropy`: {spelled(entropy)}",
            rivals={"entropy": at_least(entropy, ours, 0.9 * trials)},
        )

    return [
        Claim(
            key="planted rows",
            source="figure 3b",
            claim="Two random rows planted in an evolution stand out",
            test=f"They are the two most positive rows in 90% of {trials} trials, for "
            "each of rules "
            f"{listing(SAMPLE_RULES, 'd')} from one cell; and from a random row",
            outcomes=under(FOR_AUTOMATA, test),
        )
    ]


def hamming(options: Options) -> list[Part]:
    """extended figure 7, paths through phase space"""

    def likeness(order: Method) -> list[float]:
        generator, found = np.random.default_rng(0), []
        for rule in (30, 54, 90, 110):
            truth = evolve(aid.Rule(rule), sizes(options)[1], generator)
            rows = generator.permutation(truth)
            paths = (aid.hamming_trajectory(each, window=5) for each in (truth, rows[order(rows)]))
            found.append(spearman(*paths) or 0.0)
        return found

    mixed, ones = likeness(lambda rows: np.arange(len(rows))), likeness(by_ones)

    def test(setting: Setting) -> Outcome:
        ours = likeness(by_method("rank", setting))
        return Outcome(
            result=listing(ours),
            holds=[rho >= 0.8 for rho in ours],
            control=f"The shuffled rows: {listing(mixed)}. Count of ones: {listing(ones)}",
            rivals={
                "chance": at_least(mixed, ours, 0.8),
                "the count of ones": at_least(ones, ours, 0.8),
            },
        )

    return [
        Claim(
            key="phase space",
            source="extended figure 7",
            claim="The reconstruction moves through phase space as the original does",
            test="The Hamming trajectories of the original and of `rank`, averaged over 5 steps, "
            "have a rank correlation of 0.8 for each of the rules 30, 54, 90 and 110",
            outcomes=under(FOR_AUTOMATA, test),
        )
    ]


def rule_from_order(options: Options) -> list[Part]:
    """section 3.1, inferring the rule"""
    size, rules, generator = sizes(options)[2], all_rules(options), np.random.default_rng(0)
    right = sum(
        aid.infer_rule(evolve(it, size, generator)).rule == it for it in map(aid.Rule, rules)
    )
    noise = (generator.integers(2, size=(size.rows, size.cells)) for _ in rules)
    outcome = Outcome(
        result=f"{right}",
        holds=[right == len(rules)],
        control="Confident rules for as many random diagrams: "
        f"{sum(aid.infer_rule(rows).confident for rows in noise)}",
    )
    return [
        Claim(
            key="inferring the rule",
            source="section 3.1",
            claim="Rows in the right order give the rule",
            test=f"`infer_rule`, which needs no estimator, names each of the {len(rules)} rules "
            "from a random first row",
            outcomes=under(FOR_AUTOMATA, lambda _: outcome),
        )
    ]


SECTION = Section(
    "Cellular automata",
    [
        foreign_rows,
        least_complexity,
        ranking,
        peeling,
        later_is_milder,
        long_evolutions,
        hamming,
        rule_from_order,
    ],
)
