"""The bits that a target costs with and without each source.

No single set of inputs is trusted. The target is coded by a mixture over sets, each weighted by
2 ** -bits, so two sources that could stand in for each other share the credit. Nearly all the
weight lies with a few sets. A beam search finds them, and the mixture takes each set that it
visited, with and without one more term.

References
----------
Madigan and Raftery (1994), Model selection and accounting for model uncertainty in graphical
models using Occam's window, Journal of the American Statistical Association 89, 1535-1546.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable

import numpy as np

from aidcore.calculus.causality.transitions import Transitions
from aidcore.support.arrays import Array, Floats, Integers

Terms = frozenset[int]

BEAM, NARROW_BEAM = 4, 2
WINDOW = 7.0
"""A set that costs this many bits more than the best has under 1% of its weight, and is dropped."""
MOST_TERMS = 40
_TIE = 1e-5
"""Lengths this close are equal, so that rounding in the data decides nothing."""


class Code(ABC):
    """The bits of one target, given its own past and a set of terms. They include naming the set.

    A term is a number. The first terms are the inputs, each in `shapes` forms in a row. Any further
    ones are the code's own.
    """

    def __init__(self, transitions: Transitions, target: int, shapes: int = 1) -> None:
        self.transitions, self.target, self.shapes = transitions, target, shapes

    @abstractmethod
    def bits(self, terms: Terms) -> float:
        """The length of the description."""

    @abstractmethod
    def extended(self, terms: Terms) -> Floats:
        """The length with each candidate term added in turn. Infinity rules one out."""

    @abstractmethod
    def with_pair(self, terms: Terms) -> list[Terms]:
        """Larger sets with the two inputs that most look as if they act only together."""

    @abstractmethod
    def inputs(self, terms: Iterable[int]) -> set[int]:
        """The inputs that these terms read."""

    @abstractmethod
    def controls(self, terms: Terms) -> tuple[Integers, Floats]:
        """What a test must allow for: each transition's context, and series to regress on."""

    def joint_series(self, terms: Terms) -> Floats:
        """What these terms make of two inputs together, if contexts do not show that."""
        return np.empty((0, self.transitions.count))

    def sources(self, terms: Iterable[int]) -> set[int]:
        """The other variables that these terms read."""
        return {each // self.transitions.lags for each in self.inputs(terms)} - {self.target}

    def without(self, terms: Terms, source: int) -> Terms:
        return frozenset(term for term in terms if source not in self.sources([term]))


class PairFinder:
    """Finds the two inputs whose product best follows a residual.

    Either input of an XOR tells nothing by itself, so a search that adds one at a time misses it.
    One product of matrices tries all the pairs.
    """

    _BLOCK = 128

    def __init__(self, series: Array) -> None:
        self._series = np.array(series.T - series.mean(axis=1), np.float32, order="C")
        squares = self._series**2
        self._scales = np.triu(1 / np.sqrt(squares.T @ squares + np.float32(1e-20)), 1)

    def best(self, residual: Floats) -> tuple[int, int]:
        series, weights = self._series, residual.astype(np.float32)
        if len(self._scales) > 2 * self._BLOCK:
            # The greater half of Gaussian residuals holds 93% of their squares, for half the work.
            rows = np.abs(weights) >= np.median(np.abs(weights))
            series, weights = series[rows], weights[rows]
        found = []
        for start in range(0, len(self._scales), self._BLOCK):  # only above the diagonal
            block = slice(start, start + self._BLOCK)
            scores = np.abs((series[:, block].T * weights) @ series[:, start:])
            scores *= self._scales[block, start:]
            first, second = np.unravel_index(scores.argmax(), scores.shape)
            found.append((scores[first, second], start + int(first), start + int(second)))
        return max(found)[1:]


class Search:
    """The sets of terms that describe one target well.

    Attributes
    ----------
    best : frozenset
        The set with the shortest description. If `pairwise`, that of the sets without a source.
    """

    def __init__(self, code: Code, *, pairwise: bool) -> None:
        self._code, self._pairwise = code, pairwise
        self._variables, self._lags = code.transitions.variables, code.transitions.lags
        # Code lengths can be trusted only with far more rows than terms.
        self._most = min(MOST_TERMS, code.transitions.count // 4)
        self._bits: dict[Terms, float] = {}
        self._visited: dict[Terms, Floats] = {}
        others = set(range(self._variables)) - {code.target}
        self.best = self._grown(frozenset(), BEAM, banned=others if pairwise else set())
        while not pairwise and (better := self._improved()) is not None:
            self.best = self._grown(better, BEAM, banned=set())

    def values(self) -> tuple[Floats, Integers]:
        """For each source, the bits that the mixture loses without it, and its best lag.

        Naming the source is not charged, so that a value does not shrink with more variables.
        """
        # Weights are held as logarithms, since they can differ by thousands of bits. In each array
        # a row stands for a visited set together with its extensions.
        code, sets = self._code, list(self._visited)
        alone, extended = self._weights(sets)
        count = self._variables * self._lags * code.shapes
        having = _log_sum(extended[:, :count].reshape(len(sets), self._variables, self._lags, -1))
        by_source = _log_sum(having)
        sourceless = _log_sum(np.c_[extended[:, count:], alone, by_source[:, code.target]])
        by_source[:, code.target] = -np.inf
        totals = np.logaddexp2(sourceless, _log_sum(by_source))
        others = by_source - np.inf if self._pairwise else _log_sum_of_others(by_source)
        lacking = np.logaddexp2(others, sourceless[:, None])
        for row, terms in enumerate(sets):  # a set's own sources are in all its extensions too
            inputs = [divmod(each, self._lags) for each in code.inputs(terms)]
            for source, _ in inputs:
                having[row, source] = lacking[row, source] = -np.inf
            for source, lag in inputs:
                shared_by = sum(other == source for other, _ in inputs)
                having[row, source, lag] = totals[row] - math.log2(shared_by)
        by_lag = _log_sum(np.moveaxis(having, 0, -1))
        with np.errstate(invalid="ignore"):  # the target is no source of its own
            values = _log_sum(by_lag) - _log_sum(lacking.T) + math.log2(self._variables)
        return values, np.round(by_lag, 6).argmax(axis=1) + 1

    def _weights(self, sets: list[Terms]) -> tuple[Floats, Floats]:
        """The log weights of the visited sets and of their extensions. None is counted twice."""
        alone = -np.array([self._bits_of(terms) for terms in sets])
        extended = -np.array([self._visited[terms] for terms in sets])
        candidates = extended.shape[1]
        for row, terms in enumerate(sets):
            if any(terms - {term} in self._visited for term in terms if term < candidates):
                alone[row] = -np.inf
            for earlier in sets[:row]:
                # Two sets that differ by an exchange of candidates both extend to their union.
                odd = earlier ^ terms
                if len(odd) == 2 and len(earlier) == len(terms) and max(odd) < candidates:
                    extended[row, min(earlier - terms)] = -np.inf
        return alone, extended

    def _improved(self) -> Terms | None:
        """A set that beats the best by doing without a source or a term, or by gaining a pair."""
        code, to_beat = self._code, self._bits_of(self.best) - _TIE
        # These searches also supply the mixture with the sets that lack a strong source.
        rivals = [
            self._grown(code.without(self.best, source), NARROW_BEAM, banned={source})
            for source in sorted(code.sources(self.best))
        ]
        rivals += [self.best - {term} for term in sorted(self.best)]
        if min(map(self._bits_of, rivals), default=np.inf) >= to_beat:
            rivals = code.with_pair(self.best) if len(self.best) < self._most else []
        rival = min(rivals, key=self._rounded_bits, default=self.best)
        return rival if self._bits_of(rival) < to_beat else None

    def _grown(self, start: Terms, width: int, banned: set[int]) -> Terms:
        """The best set that a beam search reaches from `start`, without the banned variables."""
        span = self._lags * self._code.shapes
        ruled_out = [variable * span + form for variable in banned for form in range(span)]
        best, beam = start, [start]
        while beam:
            reached: list[Terms] = []
            for terms in beam:
                if terms not in self._visited:
                    self._visited[terms] = self._code.extended(terms)
                bits = self._visited[terms].copy()
                bits[ruled_out] = np.inf
                for _ in range(width if len(terms) < self._most else 0):
                    term = int((bits <= bits.min() + _TIE).argmax())
                    if bits[term] >= self._bits_of(best) + WINDOW:
                        break
                    reached.append(terms | {term})
                    self._bits.setdefault(reached[-1], float(bits[term]))
                    bits[term] = np.inf
            reached = sorted(dict.fromkeys(reached), key=self._rounded_bits)[:width]
            best = min([best, *reached], key=self._rounded_bits)
            beam = [terms for terms in reached if self._bits[terms] < self._bits_of(best) + WINDOW]
        return best

    def _bits_of(self, terms: Terms) -> float:
        if terms not in self._bits:
            self._bits[terms] = self._code.bits(terms)
        return self._bits[terms]

    def _rounded_bits(self, terms: Terms) -> int:
        return round(self._bits_of(terms) / _TIE)


def _log_sum(logs: Floats) -> Floats:
    """log2 of the sum of 2 ** logs along the last axis."""
    if logs.shape[-1] == 1:
        return logs[..., 0].copy()
    top = np.maximum(logs.max(axis=-1), -1e300)
    with np.errstate(divide="ignore"):
        return np.asarray(top + np.log2(np.exp2(logs - top[..., None]).sum(axis=-1)))


def _log_sum_of_others(logs: Floats) -> Floats:
    """For each entry of each row, `_log_sum` of the row's other entries."""
    rows, tops = np.arange(len(logs)), logs.argmax(axis=1)
    totals, lesser = np.maximum(_log_sum(logs), -1e300)[:, None], logs.copy()
    # Taking the greatest entry from the total would leave only rounding, so it is done apart.
    lesser[rows, tops] = -np.inf
    others = totals + np.log2(1 - np.exp2(lesser - totals))
    others[rows, tops] = _log_sum(lesser)
    return np.asarray(others)
