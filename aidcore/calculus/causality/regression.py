"""The code for real values: a least-squares fit, and its residuals as Gaussian noise.

A set of k terms that leaves n residuals of variance v costs (n / 2) log2 v bits, up to a constant,
and (k / 2) log2 n for the coefficients, besides naming the terms. There are three kinds of term:

- A shape of an input: itself, its square, or a soft cut at a quarter, half or three quarters of
  its range. One hard cut would waste most of the data, and would leave so much of a given source
  unaccounted for that the source's own causes would seem to act directly. With several lags, its
  change from the next older lag is a shape too: of a random walk, neither lag tells that alone.
- A stretch of time in which something outside the table pushed the target up or down. Without
  these, whichever variable happened to move at that time would get the credit.
- The product of two shapes, for inputs that act only together.

References
----------
Rissanen (1978), Modeling by shortest data description, Automatica 14, 465-471.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from aidcore.calculus.causality.search import Code, PairFinder, Terms
from aidcore.calculus.causality.significance import Features
from aidcore.calculus.causality.transitions import Transitions
from aidcore.support.arrays import Floats, Integers, offsets_of

SHARPNESS = 10.0
"""A soft cut rises from 0.12 to 0.88 over two fifths of the range."""
_LINE, _MIDDLE_CUT = 0, 1
WINDOWS = (1, 4, 16)
"""The numbers of steps over which a target's earlier history is averaged."""
PARTS = 10
"""A stretch is one or more adjacent tenths of a run."""
PRECISION = 1e-5
"""Residuals below this share of the range are rounding, and fitting them gains nothing."""
MOST_TABULATED = 6000
"""Up to so many shapes, all their inner products are kept: 288 MB."""
_BATCH = 8
ROWS_PER_CONTROL = 10
"""A series that is fitted only as a precaution needs this many rows."""


class Regressors:
    """The candidate terms, which all the targets share. Every series here has the mean 0."""

    def __init__(self, transitions: Transitions) -> None:
        self.transitions, rows = transitions, transitions.count
        shapes = _shapes(transitions)
        self.shapes, self.shapes_each = shapes.reshape(-1, rows), shapes.shape[1]
        # Testing the outer cuts too would add little but a heavier correction.
        self.features = Features(shapes[:, :-2], steady=self.shapes_each - 3)
        self.starts, self.stops = _stretches(transitions.lengths)
        spans = self.stops - self.starts
        self.squares = np.append(
            np.einsum("ij,ij->i", self.shapes, self.shapes), spans - spans**2 / rows
        )
        counts = [len(self.shapes), len(spans)]
        self.naming_bits = np.repeat(np.log2(np.maximum(counts, 1)), counts)
        self._batches: dict[int, tuple[Floats, Floats]] = {}
        self.pairs = PairFinder(transitions.past)
        self._inner = self.shapes @ self.shapes.T if len(self.shapes) <= MOST_TABULATED else None

    def __len__(self) -> int:
        return len(self.squares)

    def code(self, target: int) -> Code:
        return Regression(self, target)

    def own(self, target: int) -> tuple[Floats, Floats]:
        """A target and its earlier history, and their inner products with every term."""
        series, inner = self._own_of_batch(target // _BATCH)
        return series[target % _BATCH], inner[target % _BATCH]

    def _own_of_batch(self, batch: int) -> tuple[Floats, Floats]:
        """Reading all the shapes takes longer than multiplying, so targets share one reading."""
        if (found := self._batches.get(batch)) is None:
            targets = range(self.transitions.variables)[batch * _BATCH :][:_BATCH]
            series = np.array([_with_history(self.transitions, target) for target in targets])
            inner = self.inner_products(series.reshape(-1, self.transitions.count))
            found = series, inner.reshape(*series.shape[:2], -1)
            self._batches = {batch: found}
        return found

    def series(self, term: int) -> Floats:
        if term < len(self.shapes):
            return np.asarray(self.shapes[term])
        span, rows = self._span(term), self.transitions.count
        series = np.full(rows, (span.start - span.stop) / rows)
        series[span] += 1
        return series

    def inner_products(self, series: Floats, term: int | None = None) -> Floats:
        """Those of some series with every term. They come sooner for a `term`'s own series."""
        if term is not None and term >= len(self.shapes):
            with_shapes = self.shapes[:, self._span(term)].sum(axis=1)
        elif term is not None and self._inner is not None:
            with_shapes = self._inner[term]
        else:
            with_shapes = (self.shapes @ series.T).T
        sums = np.zeros((*series.shape[:-1], series.shape[-1] + 1))
        np.cumsum(series, axis=-1, out=sums[..., 1:])
        return np.concatenate([with_shapes, sums[..., self.stops] - sums[..., self.starts]], -1)

    def _span(self, term: int) -> slice:
        stretch = term - len(self.shapes)
        return slice(self.starts[stretch], self.stops[stretch])


def _shapes(transitions: Transitions) -> Floats:
    """Inputs by shapes by transitions. Negating an input only reorders and negates its shapes."""
    past, lags = transitions.past, transitions.lags

    def cut(place: float) -> Floats:
        return np.asarray(1 / (1 + np.exp(SHARPNESS * (place - past))))

    changes = []
    if lags > 1:
        by_lag = past.reshape(-1, lags, transitions.count)
        changes = [-np.diff(by_lag, axis=1, append=by_lag[:, -1:]).reshape(past.shape)]
    shapes = np.stack([past, cut(0.5), *changes, 4 * (past - 0.5) ** 2, cut(0.25), cut(0.75)], 1)
    shapes -= shapes.mean(axis=2, keepdims=True)
    return shapes


def _stretches(lengths: Integers) -> tuple[Integers, Integers]:
    """Where each stretch starts and stops. One has at least two transitions."""
    found = [np.empty((2, 0), dtype=np.int64)]
    offsets = offsets_of(lengths)[:-1]
    for length in np.unique(lengths[lengths > 1]).tolist():
        edges = np.linspace(0, length, min(PARTS, length // 2) + 1).round().astype(np.int64)
        ends = edges[np.array(np.triu_indices(len(edges), 1))]
        found.append((ends[:, None] + offsets[lengths == length, None]).reshape(2, -1))
    starts, stops = np.concatenate(found, axis=1)
    return starts, stops


def _with_history(transitions: Transitions, target: int) -> list[Floats]:
    """The target, then how it stood before its last lag, on average over ever longer windows.

    A smooth or noisily measured series is predicted by more of its past than the lags. Without
    that, any other slow series would seem to help.
    """
    oldest = transitions.past[transitions.inputs_of(target)[-1]]
    history = [transitions.present[target] - transitions.present[target].mean()]
    for window in WINDOWS[: transitions.count // ROWS_PER_CONTROL]:
        sizes = np.minimum(transitions.steps, window)
        means = (transitions.window_sums(oldest, window) - sizes * oldest) / np.maximum(sizes, 1)
        history.append(means - means.mean())
    return history


class _Fit(NamedTuple):
    """A least-squares fit."""

    terms: list[int]
    whitener: Floats
    """The matrix that turns the terms' series into an orthonormal basis."""
    fitted: Floats
    """The target's coordinates in that basis."""
    residual: Floats


class Regression(Code):
    """One target as a sum of terms. Its own past always enters as it is."""

    def __init__(self, regressors: Regressors, target: int) -> None:
        super().__init__(regressors.transitions, target, regressors.shapes_each)
        self._regressors, self._rows = regressors, self.transitions.count
        (self._outcome, *history), (self._with_outcome, *inner) = regressors.own(target)
        # The target's earlier history always enters too, as the terms below 0.
        self._series = dict(enumerate(history, -len(history)))
        self._inner: dict[int, Floats] = dict(enumerate(inner, -len(history)))
        lines = [each * self.shapes + _LINE for each in self.transitions.inputs_of(target)]
        self._own = [*self._series, *lines]
        self._products: list[tuple[int, int]] = []  # their terms follow the candidates
        # This ridge only keeps terms that repeat each other from making a matrix singular.
        self._ridge = self._rows * PRECISION**2

    def bits(self, terms: Terms) -> float:
        residual = self._fit(terms).residual
        return float(self._noise_bits(residual @ residual)) + self._term_bits(terms)

    def extended(self, terms: Terms) -> Floats:
        used, whitener, fitted, residual = self._fit(terms)
        regressors, squares = self._regressors, float(residual @ residual)
        # Each candidate's coordinates in an orthonormal basis of the terms in use. What is left of
        # it beside them, z, lowers the sum of squares by (z . residual)^2 / (z . z).
        coordinates = whitener @ np.array([self._inner_products(term) for term in used])
        left = np.maximum(regressors.squares - np.einsum("ij,ij->j", coordinates, coordinates), 0)
        drops = (self._with_outcome - fitted @ coordinates) ** 2 / (left + self._ridge)
        bits: Floats = self._noise_bits(np.maximum(squares - drops, 0)) + regressors.naming_bits
        bits += self._term_bits(terms) + math.log2(self._rows) / 2
        bits[[term for term in used if 0 <= term < len(bits)]] = np.inf
        return bits

    def with_pair(self, terms: Terms) -> list[Terms]:
        first, second = self._regressors.pairs.best(self._fit(terms).residual)
        found = []
        for shape in (_LINE, _MIDDLE_CUT):
            product = first * self.shapes + shape, second * self.shapes + shape
            if product not in self._products:
                self._products.append(product)
            found.append(terms | {len(self._regressors) + self._products.index(product)})
        return found

    def inputs(self, terms: Iterable[int]) -> set[int]:
        factors = (factor for term in terms for factor in self._factors(term))
        return {each // self.shapes for each in factors if 0 <= each < len(self._regressors.shapes)}

    def controls(self, terms: Terms) -> tuple[Integers, Floats]:
        # Where the rows allow it, take every shape of a given input, and not just the chosen ones.
        used = terms.union(self._own)
        ample = used | {
            each * self.shapes + shape for each in self.inputs(used) for shape in range(self.shapes)
        }
        used = ample if ROWS_PER_CONTROL * len(ample) <= self._rows else used
        return np.zeros(self._rows, dtype=np.int64), self._design(sorted(used))

    def joint_series(self, terms: Terms) -> Floats:
        return self._design([term for term in sorted(terms) if term >= len(self._regressors)])

    def _fit(self, terms: Terms) -> _Fit:
        used = [*self._own, *sorted(terms)]
        design = self._design(used)
        inner = design @ design.T
        inner.flat[:: len(used) + 1] += self._ridge
        whitener = np.linalg.inv(np.linalg.cholesky(inner))
        fitted = whitener @ (design @ self._outcome)
        return _Fit(used, whitener, fitted, self._outcome - fitted @ whitener @ design)

    def _noise_bits(self, squares: Floats) -> Floats:
        return np.asarray(self._rows / 2 * np.log2(squares / self._rows + PRECISION**2))

    def _term_bits(self, terms: Terms) -> float:
        factors = [factor for term in sorted(terms) for factor in self._factors(term)]
        naming = float(self._regressors.naming_bits[factors].sum())
        return naming + len(terms) * math.log2(self._rows) / 2

    def _factors(self, term: int) -> tuple[int, ...]:
        candidates = len(self._regressors)
        return (term,) if term < candidates else self._products[term - candidates]

    def _design(self, terms: list[int]) -> Floats:
        for term in terms:
            if term not in self._series:
                self._series[term] = self._made(term)
        return np.array([self._series[term] for term in terms], float).reshape(-1, self._rows)

    def _made(self, term: int) -> Floats:
        first, *second = map(self._regressors.series, self._factors(term))
        return np.asarray(first * second[0] - first @ second[0] / self._rows) if second else first

    def _inner_products(self, term: int) -> Floats:
        if term not in self._inner:
            known = term if term < len(self._regressors) else None
            self._inner[term] = self._regressors.inner_products(self._series[term], known)
        return self._inner[term]
