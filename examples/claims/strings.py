"""Tables 1 and 2, and figure 2j."""

import numpy as np

import aidcore as aid
from aidcore.extend import spearman
from bdm_versus_entropy import all_strings, balanced_range, distinct_values
from claims.page import Claim, Outcome, Part, Section, under
from claims.settings import FOR_STRINGS, Options, Setting


def steering(options: Options) -> list[Part]:
    """table 1, steering a string"""
    printed = {"randomness": "1100100011", "simplicity": "1111111111"}

    def ends(estimator: str) -> list[str]:
        runs = (aid.steer("11111111110101100011", it, 10, estimator=estimator) for it in printed)
        return [str(run.final) for run in runs]

    def test(setting: Setting) -> Outcome:
        found, entropy = ends(setting.estimator), ends("entropy")
        return Outcome(
            result="`{}` and `{}`".format(*found),
            holds=np.equal(found, [*printed.values()]),
            control="With `entropy`: `{}` and `{}`".format(*entropy),
            rivals={"entropy": np.equal(entropy, [*printed.values()])},
        )

    return [
        Claim(
            key="steering a string",
            source="table 1",
            claim="Steering a string extracts its random half or its simple half",
            test="Ten deletions end in `{randomness}` towards randomness; in "
            "`{simplicity}` towards "
            "simplicity".format(**printed),
            outcomes=under(FOR_STRINGS, test),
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

    def test(setting: Setting) -> Outcome:
        final = aid.mils(start, len(printed), ties="first", estimator=setting.estimator).final
        whole, ours, *others = aid.complexities([start, final, *at_random], setting.estimator)
        beaten = np.mean(np.abs(np.array(others) - whole) > abs(ours - whole))
        return Outcome(
            result=f"`{final}`, and C goes from {whole:.1f} to {ours:.1f}",
            holds=[str(final) == printed, beaten >= 0.95],
            control=f"Random deletions leave {np.mean(others):.1f}, and {beaten:.0%} do worse",
            rivals={"chance": [False, beaten <= 0.5]},
        )

    return [
        Claim(
            key="MILS on a string",
            source="table 2",
            claim="Deleting neutral symbols preserves a string's information",
            test=f"MILS to {len(printed)} symbols gives the printed `{printed}`; it changes C less "
            "than 95% of random deletions do",
            outcomes=under(FOR_STRINGS, test),
        )
    ]


def finer_than_entropy(options: Options) -> list[Part]:
    """figure 2j, all strings of 12 bits"""
    found = all_strings(options.size(1, 15))
    bdm, entropy, lz76, zlib = distinct_values(found).values()
    (simplest, lowest), (_, highest) = balanced_range(found)
    # Twelve bits are one block, whose BDM is its CTM under either setting.
    outcome = Outcome(
        result=f"{bdm} values. At maximal entropy it runs from {lowest:.1f} (`{simplest}`) to "
        f"{highest:.1f} bits",
        holds=[bdm > max(entropy, lz76, zlib), lowest <= np.quantile(found.values[:, 0], 0.1)],
        control=f"Entropy has {entropy} values (rank correlation with BDM "
        f"{spearman(*found.values.T[:2]):.2f}), `lz76` {lz76} and `zlib` {zlib}",
    )
    return [
        Claim(
            key="short strings",
            source="figure 2j",
            claim="BDM tells apart 12-bit strings that entropy and compression take as alike",
            test="It has more distinct values; some string of maximal entropy is in its "
            "lowest tenth",
            outcomes=under(FOR_STRINGS, lambda _: outcome),
        )
    ]


SECTION = Section("Strings", [steering, neutral_deletion, finer_than_entropy])
