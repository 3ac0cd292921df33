"""Cellular automata: figures 3b and 4, and extended figure 7."""

from collections.abc import Callable
from functools import cache, partial

import numpy as np

import aidcore as aid
from aidcore.extend import Array, spearman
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


def accuracy(order: Method, rules: list[int], size: Size) -> float:
    """The mean size of the rank correlation between the found and the true times."""
    total = 0.0
    for rule, truth, copies in from_one_cell(rules, size):
        times = np.random.default_rng([0, rule]).permutation(size.rows)
        found = times[order(truth[times])]
        total += copies * abs(spearman(found, np.arange(size.rows)))
    return total / len(rules)


def ordering(method: str, rules: list[int], size: Size, **claim: str) -> list[Part]:
    ones = accuracy(by_ones, rules, size)
    chance = accuracy(lambda rows: np.arange(len(rows)), rules, size)

    def test(setting: Setting) -> list[Check]:
        ours = accuracy(by_method(method, setting), rules, size)
        wording = f"On {size.rows} rows, `{method}` has an accuracy of 0.8"
        return [
            check(wording, ours, at_least(0.8), NUMBER, controls={"ones": ones, "chance": chance}),
            check('It beats "ones"', "yes" if ours > ones else "no", equal_to("yes")),
        ]

    return [Claim(key=method, checks=under(FOR_AUTOMATA, test), **claim)]


def least_complexity(options: Options) -> list[Part]:
    """figure 4a, the order of least complexity"""
    claim = {"source": "4a", "claim": "The order of least C is the true one"}
    note = (
        f"Unless a test says otherwise, it covers {len(all_rules(options))} elementary rules, each "
        "from one live cell. Accuracy is the mean size of the rank correlation between found and "
        'true times. The control "ones" sorts the rows by their count of ones. '
        "[Reconstruction](reconstruction.md#accuracy) sets these methods beside aidcore's own."
    )
    return [note, *ordering("complexity", all_rules(options), sizes(options)[0], **claim)]


def ranking(options: Options) -> list[Part]:
    """figure 4b, ranking rows"""
    claim = {"source": "4b", "claim": "A row's value gives its time"}
    return ordering("rank", all_rules(options), sizes(options)[1], **claim)


def peeling(options: Options) -> list[Part]:
    """supplement 1, peeling rows"""
    claim = {"source": "supplement 1", "claim": "Peeling neutral rows reverses time"}
    return ordering("peel", all_rules(options), sizes(options)[1], **claim)


def on_one_rule(order: Method, rule: int, steps: int) -> float:
    return accuracy(order, [rule], Size(steps + 1, 2 * steps + 1, "one cell"))


def long_evolutions(options: Options) -> list[Part]:
    """figure 4d-g, long evolutions"""
    long, shorter = options.size((280, 200), (20, 10))

    def single(setting: Setting) -> list[Check]:
        return [
            check(
                wording,
                on_one_rule(by_method("rank", setting), rule, long),
                at_least(0.8),
                NUMBER,
                controls={"ones": on_one_rule(by_ones, rule, long)},
            )
            for rule, wording in (
                (254, f"On {long} steps of rule 254, `rank` has an accuracy of 0.8"),
                (30, "The same for rule 30"),
            )
        ]

    def gain(setting: Setting, rule: int) -> float:
        singles, pairs = (
            on_one_rule(by_method("rank", setting, knockouts=it), rule, shorter) for it in (1, 2)
        )
        return pairs - singles

    def double(setting: Setting) -> list[Check]:
        return [
            check(wording, gain(setting, rule), at_least(0.05), NUMBER)
            for rule, wording in (
                (30, f"On {shorter} steps of rule 30, they add 0.05 to the accuracy"),
                (73, "The same for rule 73"),
            )
        ]

    return [
        Claim(
            key="long evolutions",
            source="4d-e",
            claim="Ranking rows reconstructs long evolutions",
            checks=under(FOR_AUTOMATA, single),
        ),
        Claim(
            key="double knockouts",
            source="4f-g",
            claim="Deleting rows in pairs beats deleting them singly",
            checks=under(FOR_AUTOMATA, double),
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
    def falling(values: Callable[..., Array], estimator: str, shuffle: bool = False) -> float:
        """The share of rules whose values shrink with time."""
        trends = [
            spearman(np.abs(values(rule, rows, estimator)), times) or 0.0
            for rule, rows in (mixed if shuffle else evolutions).items()
        ]
        return np.less(trends, 0).mean()

    def test(values: Callable[..., Array], wording: str, setting: Setting) -> list[Check]:
        controls = {"entropy": falling(values, "entropy")}
        if values is deletion:
            controls["shuffled rows"] = falling(values, setting.estimator, shuffle=True)
        found = falling(values, setting.estimator)
        return [check(wording, found, at_least(0.75), SHARE, controls=controls)]

    of_rows = f"On {size.rows} rows, values shrink with time for 75% of rules"
    of_flips = "The same for a flip of the middle cell, with the later rows computed afresh"
    return [
        Claim(
            key="late deletions",
            source="4c, 4h",
            claim="Deleting a later row disrupts less",
            checks=under(FOR_AUTOMATA, partial(test, deletion, of_rows)),
        ),
        Claim(
            key="late flips",
            source="4c",
            claim="A later flip disrupts less",
            checks=under(FOR_AUTOMATA, partial(test, flip, of_flips)),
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
        return np.reshape(hits, (2, -1, trials)).mean(axis=2)

    wordings = (
        f"They are the two most positive in 90% of {trials} trials, for rules "
        + ", ".join(map(str, SAMPLE_RULES)),
        "The same from a random first row",
    )

    def test(setting: Setting) -> list[Check]:
        by_start = zip(wordings, found(setting.estimator), found("entropy"), strict=True)
        return [
            check(wording, ours, at_least(0.9), controls={"entropy": entropy})
            for wording, ours, entropy in by_start
        ]

    return [
        Claim(
            key="planted rows",
            source="3b",
            claim="Two planted random rows stand out",
            checks=under(FOR_AUTOMATA, test),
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

    def test(setting: Setting) -> list[Check]:
        return [
            check(
                "The numbers of cells that change per step have a rank correlation of 0.8 with the "
                "true ones, for rules 30, 54, 90 and 110 from a random row",
                likeness(by_method("rank", setting)),
                at_least(0.8),
                controls={"ones": ones, "chance": mixed},
            )
        ]

    return [
        Claim(
            key="phase space",
            source="extended 7",
            claim="The reconstruction retraces phase space",
            checks=under(FOR_AUTOMATA, test),
        )
    ]


def rule_from_order(options: Options) -> list[Part]:
    """section 3.1, inferring the rule"""
    size, rules, generator = sizes(options)[2], all_rules(options), np.random.default_rng(0)
    right = sum(
        aid.infer_rule(evolve(it, size, generator)).rule == it for it in map(aid.Rule, rules)
    )
    noise = (generator.integers(2, size=(size.rows, size.cells)) for _ in rules)
    named = check(
        "`infer_rule` names every rule, from a random row",
        right,
        equal_to(len(rules)),
        controls={"noise": sum(aid.infer_rule(rows).confident for rows in noise)},
    )
    return [
        Claim(
            key="inferring the rule",
            source="section 3.1",
            claim="Ordered rows give the rule",
            checks=under(FOR_AUTOMATA, lambda _: [named]),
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
