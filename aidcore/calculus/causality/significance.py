"""A p-value and a sign for each source of a target, given the other strong sources.

If a source adds nothing, then what the given inputs leave unexplained of it is uncorrelated with
what they leave of the target. The test sums the products of those two residuals. Three things keep
it honest for series that remember their past or have outliers:

- Each feature of the source is first made less persistent, by subtracting its recent mean. Two
  independent random walks would otherwise pass for related far too often.
- The sum's variance is widened by the autocorrelation that both sides still have (Bartlett),
  and by the bias of fitting a persistent target to its own past.
- That variance is at least the sum of the squared products, so a few outliers prove nothing.

Contexts of symbols are tested one by one, and their chi-squares add up. A source's p-value is the
least of its features and lags, times their number (Bonferroni).

References
----------
Shah and Peters (2020), The hardness of conditional independence testing and the generalised
covariance measure, Annals of Statistics 48, 1514-1538.
Kostakis, Magdalinos and Stamatogiannis (2015), Robust econometric inference for stock return
predictability, Review of Financial Studies 28, 1506-1553.
Stambaugh (1999), Predictive regressions, Journal of Financial Economics 54, 375-421.
"""

from typing import NamedTuple

import numpy as np

from aidcore.calculus.causality.search import Code, Terms
from aidcore.calculus.causality.transitions import Transitions
from aidcore.support.arrays import Array, Floats, Integers, offsets_of

MOST_DELAYS = 32
"""The recent mean and the autocorrelations reach at most this far back."""
WALK_BIAS = 2.0
"""For a random walk, the squared t-statistic of its own past has a mean of about 3, and not 1."""
LEAST_TREND = 0.1
"""A link has no sign if a steady rise or fall has less than this share of its chi-square."""
_NOTHING = 1e-12
"""A residual whose mean square is below this is rounding."""


def features_of(symbols: Array, levels: int) -> Floats:
    """Symbols as numbers to correlate: their order, and beyond two symbols a marker for each."""
    markers = [symbols == level for level in range(levels if levels > 2 else 0)]
    features = np.stack([symbols, *markers], axis=-2).astype(np.float64)
    return np.asarray(features - features.mean(axis=-1, keepdims=True))


class Features(NamedTuple):
    """What the inputs are tested by."""

    series: Floats
    """Inputs by features by transitions, each with the mean 0."""
    steady: int = 1
    """How many of each input's first features rise with it, and so can give its sign."""


class _Prepared(NamedTuple):
    """Series to test, each less its recent mean."""

    series: Floats
    autocorrelations: Floats


class Tests:
    """The tests of all the links in a table."""

    def __init__(self, transitions: Transitions, features: Features) -> None:
        self._transitions, rows = transitions, transitions.count
        self._window = min(rows // 12 + 2, MOST_DELAYS)
        self._delays = range(1, min(MOST_DELAYS + 1, int(transitions.lengths.max()), rows // 4))
        self._features = self._prepared(features.series.reshape(-1, rows))
        self._steady = features.steady
        self._each = len(self._features.series) // transitions.variables

    def of_target(self, code: Code, best: Terms) -> tuple[Floats, Integers]:
        """Each source's p-value, and its sign at each lag."""
        variables, each = self._transitions.variables, self._each
        ps, trends = (
            found.reshape(variables, each) for found in self._tested(code, best, self._features)
        )
        p = ps.min(axis=1) * each
        for source in code.sources(best):  # these are tested given only the others
            rest, rows = code.without(best, source), slice(source * each, (source + 1) * each)
            features = _Prepared(*(part[rows] for part in self._features))
            ps[source], trends[source] = self._tested(code, rest, features, best)
            p[source] = ps[source].min() * each
            if len(joint := code.joint_series(best - rest)):
                # A product was the best of two for each partner, and counts as that many tests.
                least = self._tested(code, rest, self._prepared(joint), best)[0].min()
                p[source] = 2 * min(p[source], 2 * len(self._transitions.past) * least)
        p = np.minimum(p, 1)
        steady = trends.reshape(variables, self._transitions.lags, -1)[..., : self._steady]
        return p, _clear_signs(steady, p)

    def _tested(
        self, code: Code, given: Terms, features: _Prepared, full: Terms | None = None
    ) -> tuple[Floats, Floats]:
        """Each feature's p-value, and the z-score of its trend with the target.

        `full` has the terms of the features' source too, if the best description uses it.
        """
        from scipy.special import chdtrc, stdtr

        contexts, controls = code.controls(given)
        outcomes = self._outcomes(code.target)
        noises = np.zeros_like(outcomes)
        scores, variances, chi_squares, freedom = np.zeros((4, len(features.series), len(outcomes)))
        for rows in _varied(contexts, outcomes[0]):
            basis = _orthonormal(controls[:, rows])
            residuals = noises[:, rows] = outcomes[:, rows] - outcomes[:, rows] @ basis.T @ basis
            if full is not None and len(controls):
                # These residuals hold the source's whole effect, which would pass for noise.
                noises = _left_out_residuals(outcomes, residuals, code.controls(full)[1])
            score, variance, explained = _scores(
                features.series[:, rows], basis, residuals, noises[:, rows]
            )
            scores += score
            variances += variance
            chi_squares += score**2 / np.maximum(variance, 1e-300)
            freedom += variance > 0
        memory = features.autocorrelations @ self._autocorrelations(noises, contexts).T
        inflation = np.maximum(1 + 2 * memory, 1)
        if len(controls):  # one context, whose variance may come from few rows
            inflation *= 1 + self._persistence(code.target) * explained[:, None]
            spare_rows = max(len(contexts) - len(controls) - 2, 1)
            ps = 2 * stdtr(spare_rows, -np.sqrt(chi_squares / inflation))
        else:
            ps = chdtrc(np.maximum(freedom, 1), chi_squares / inflation)
        trends = scores / np.sqrt(np.maximum(variances * inflation, 1e-300))
        return ps.min(axis=1) * len(outcomes), trends[:, 0]

    def _persistence(self, target: int) -> float:
        """How far a fit to the target's own past is biased, from 0 to `WALK_BIAS`.

        A feature inherits that bias in the share that the fit explains of it (Stambaugh).
        """
        before = self._transitions.past[self._transitions.inputs_of(target)[0]]
        now = self._transitions.present[target]
        spread = np.var(before) + np.var(now) + _NOTHING
        return float(WALK_BIAS * max(1 - np.var(now - before) / spread, 0) ** 8)

    def _outcomes(self, target: int) -> Floats:
        present, levels = self._transitions.present[target], self._transitions.levels
        return present[None] if levels is None else features_of(present, levels[target])

    def _prepared(self, features: Floats) -> _Prepared:
        series = np.array(features, order="C")
        for values in series:  # before its run, a feature counts as 0
            values -= self._transitions.window_sums(values, self._window) / self._window
        return _Prepared(series, self._autocorrelations(series))

    def _autocorrelations(self, series: Floats, contexts: Integers | None = None) -> Floats:
        """Those of each series at each delay, among the pairs that share a run and a context."""
        sums = np.empty((len(series), len(self._delays)))
        for index, delay in enumerate(self._delays):
            together = self._transitions.steps[delay:] >= delay
            if contexts is not None:
                together &= contexts[delay:] == contexts[:-delay]
            sums[:, index] = np.vecdot(series[:, delay:] * together, series[:, :-delay])
        return np.asarray(sums / (np.einsum("ij,ij->i", series, series)[:, None] + 1e-300))


def _varied(contexts: Integers, outcome: Floats) -> list[Integers | slice]:
    """The rows of each context in which the outcome varies. The others can show no link."""
    if not contexts.any():
        return [slice(None)]
    order = np.argsort(contexts, kind="stable")
    groups = np.split(order, offsets_of(np.bincount(contexts))[1:-1])
    return [rows for rows in groups if np.ptp(outcome[rows]) > 0]


def _orthonormal(controls: Floats) -> Floats:
    """An orthonormal basis of these series and a constant."""
    design = np.vstack([np.ones(controls.shape[1]), controls])
    design /= np.sqrt((design**2).mean(axis=1, keepdims=True) + _NOTHING)
    sizes, directions = np.linalg.eigh(design @ design.T)
    kept = sizes > 1e-10 * sizes[-1]  # the others belong to series that repeat each other
    return np.asarray((directions[:, kept] / np.sqrt(sizes[kept])).T @ design)


def _left_out_residuals(outcomes: Floats, otherwise: Floats, controls: Floats) -> Floats:
    """Each row's error under a fit to the other rows, so that an outlier cannot explain itself.

    Where the other rows say too little about a row, its residual is taken from `otherwise`.
    """
    basis = _orthonormal(controls)
    leverages = (basis**2).sum(axis=0)
    errors = (outcomes - outcomes @ basis.T @ basis) / (1 - np.minimum(leverages, 0.5))
    return np.where(leverages < 0.5, errors, otherwise)


def _scores(
    features: Floats, basis: Floats, residuals: Floats, noises: Floats
) -> tuple[Floats, Floats, Floats]:
    """For each feature and residual, the sum of their products and its variance.

    The third result is the share of each feature that the basis explains.
    """
    rank, rows = basis.shape
    coordinates, scores = np.split(features @ np.vstack([basis, residuals]).T, [rank], axis=1)
    whole = np.vecdot(features, features)
    left = whole - np.einsum("ij,ij->i", coordinates, coordinates)
    is_left = np.outer(left > 1e-9 * whole + _NOTHING, (residuals**2).mean(axis=1) > _NOTHING)
    noise = np.maximum((noises**2).sum(axis=1) / max(rows - rank, 1), _NOTHING)
    variances = np.outer(left, noise)
    # Only a score with a p-value below 0.1 is worth the check for outliers.
    notable = (scores**2 > 2.7 * variances).any(axis=1)
    unexplained = features[notable] - coordinates[notable] @ basis
    variances[notable] = np.maximum(variances[notable], unexplained**2 @ noises.T**2)
    return scores * is_left, variances * is_left, 1 - left / np.maximum(whole, _NOTHING)


def _clear_signs(trends: Floats, ps: Floats) -> Integers:
    """The sign of the greatest z-score at each lag, or 0 if it is weak beside the link's p."""
    evidence = -2 * np.log(np.maximum(ps, 1e-300))  # about the chi-square that gives this p
    is_clear = (trends**2).max(axis=2) > LEAST_TREND * evidence[:, None]
    return np.asarray(np.sign(trends.max(axis=2) + trends.min(axis=2)) * is_clear, dtype=np.int64)


def false_discovery_rates(ps: Floats) -> Floats:
    """The q-values of Benjamini and Hochberg (1995): the least rate at which each test passes."""
    order = np.argsort(ps)
    rates = ps[order] * len(ps) / np.arange(1, len(ps) + 1)
    qs = np.empty(len(ps))
    qs[order] = np.minimum.accumulate(rates[::-1])[::-1]
    return qs
