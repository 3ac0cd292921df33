"""Each strategy against random removal."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from scipy import stats

from aidcore.extend import TIE, Array


class Trial(NamedTuple):
    """What those removals do under one dynamics. The arrays have a row per graph."""

    setting: tuple[str, str, str, str]
    """The family of graphs, the perturbation, the function and what sources do."""
    picks: dict[str, Array]
    degrees: Array
    before: Array
    after: Array


class Finding(NamedTuple):
    """One strategy against random removal, over the graphs in which it picks anything."""

    family: str
    perturbation: str
    function: str
    sources: str
    strategy: str
    graphs: int
    change: float
    """The mean change in the number of attractors."""
    random_change: float
    difference: float
    """The mean of log2(attractors left), less the same for a random element of the same graph."""
    effect_size: float
    """Cohen's d for pairs: the difference over its standard deviation."""
    p: float
    """Of a two-sided paired t-test, with Holm's correction over the whole study."""
    matched_effect_size: float
    """The effect size against a random element of the same graph and degree."""
    matched_p: float


def paired_test(differences: Array) -> tuple[float, float]:
    """Cohen's d and the p-value, or NaN where the differences do not vary."""
    if len(differences) < 2 or np.ptp(differences) < TIE:
        return np.nan, np.nan
    size = float(differences.mean() / differences.std(ddof=1))
    return size, 2 * float(stats.t.sf(abs(size) * len(differences) ** 0.5, len(differences) - 1))


def holm(p_values: Array) -> Array:
    """The p-values corrected for their number. A NaN is no test."""
    order = np.argsort(p_values)[: np.count_nonzero(~np.isnan(p_values))]
    corrected = p_values.copy()
    corrected[order] = np.maximum.accumulate(p_values[order] * np.arange(len(order), 0, -1))
    return np.minimum(corrected, 1)


def findings(trials: Iterable[Trial]) -> list[Finding]:
    """Random removal enters as the mean over all elements, so the control adds no noise."""
    by_graph: dict[tuple[str, ...], list[Array]] = defaultdict(list)
    for setting, picks, degrees, before, after in trials:
        change, logarithm = after - before, np.log2(after)
        peers = degrees[:, :, None] == degrees[:, None, :]
        outcomes = np.broadcast_arrays(
            change,
            change.mean(axis=1, keepdims=True),
            logarithm - logarithm.mean(axis=1, keepdims=True),
            logarithm - (peers * logarithm[:, None, :]).sum(axis=2) / peers.sum(axis=2),
        )
        for strategy, picked in picks.items():
            if (some := picked.any(axis=1)).any():
                sums = (np.array(outcomes) * picked).sum(axis=2)
                by_graph[(*setting, strategy)].append((sums[:, some] / picked[some].sum(axis=1)).T)
    tables = {key: np.concatenate(parts) for key, parts in by_graph.items()}
    tests = np.array([[paired_test(t[:, 2]), paired_test(t[:, 3])] for t in tables.values()])
    tests[:, 0, 1], tests[:, 1, 1] = holm(tests[:, 0, 1]), holm(tests[:, 1, 1])
    return [
        Finding._make([*key, len(table), *table.mean(axis=0)[:3].tolist(), *test.ravel().tolist()])
        for (key, table), test in zip(tables.items(), tests, strict=True)
    ]
