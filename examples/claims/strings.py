"""Tables 1 and 2, and figure 2j."""

import numpy as np

import aidcore as aid
from bdm_versus_entropy import all_strings, balanced_range, distinct_values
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
from claims.settings import FOR_STRINGS, Options, Setting


def steering(options: Options) -> list[Part]:
    """table 1, steering a string"""
    printed = {"randomness": "1100100011", "simplicity": "1111111111"}

    def as_printed(towards: str, estimator: str) -> str:
        found = aid.steer("11111111110101100011", towards, 10, estimator=estimator).final
        return "yes" if str(found) == printed[towards] else "no"

    def test(setting: Setting) -> list[Check]:
        return [
            check(
                wording,
                as_printed(towards, setting.estimator),
                equal_to("yes"),
                controls={"entropy": as_printed(towards, "entropy")},
            )
            for towards, wording in (
                ("randomness", "Ten deletions towards randomness give the paper's string"),
                ("simplicity", "The same towards simplicity"),
            )
        ]

    return [
        Claim(
            key="steering a string",
            source="table 1",
            claim="Steering extracts a string's random or simple half",
            checks=under(FOR_STRINGS, test),
        )
    ]


def neutral_deletion(options: Options) -> list[Part]:
    """table 2, MILS on a string"""
    start, printed = aid.String("1110101100011101111011111010"), "1101011000111011110"
    generator = np.random.default_rng(0)
    at_random = [
        start.take(np.sort(generator.permutation(len(start))[: len(printed)]))
        for _ in range(options.size(1000, 20))
    ]

    def test(setting: Setting) -> list[Check]:
        final = aid.mils(start, len(printed), ties="first", estimator=setting.estimator).final
        whole, ours, *others = aid.complexities([start, final, *at_random], setting.estimator)
        beaten = np.mean(np.abs(np.array(others) - whole) > abs(ours - whole))
        same = "yes" if str(final) == printed else "no"
        return [
            check("MILS gives the paper's string", same, equal_to("yes")),
            check(
                "It changes C less than 95% of random deletions do", beaten, at_least(0.95), SHARE
            ),
        ]

    return [
        Claim(
            key="MILS on a string",
            source="table 2",
            claim="Deleting neutral symbols preserves information",
            checks=under(FOR_STRINGS, test),
        )
    ]


def finer_than_entropy(options: Options) -> list[Part]:
    """figure 2j, all strings of 12 bits"""
    found = all_strings(options.size(1, 15))
    bdm, *others = distinct_values(found).values()
    (_, lowest), _ = balanced_range(found)
    lowest_tenth = np.quantile(found.values[:, 0], 0.1)
    # Twelve bits are one block, whose BDM is its CTM under either setting.
    checks = [
        check(
            "It takes the most distinct values",
            bdm,
            lambda count: count > max(others),
            controls=dict(zip(("entropy", "lz76", "zlib"), others, strict=True)),
        ),
        check(
            "Some string of maximal entropy is among its simplest tenth",
            lowest,
            lambda bits: bits <= lowest_tenth,
            BITS,
        ),
    ]
    return [
        Claim(
            key="short strings",
            source="2j",
            claim="BDM tells more 12-bit strings apart",
            checks=under(FOR_STRINGS, lambda _: checks),
        )
    ]


SECTION = Section("Strings", [steering, neutral_deletion, finer_than_entropy])
