"""The code for symbols: split the target by context, and let an estimator value each part.

A context is a combination of the given inputs' symbols. Under ``entropy`` the bits that one more
input saves are its transfer entropy, times the number of transitions.

References
----------
Schreiber (2000), Measuring information transfer, Physical Review Letters 85, 461-464.
"""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from aidcore.calculus.causality.search import Code, PairFinder, Terms
from aidcore.calculus.causality.significance import Features, features_of
from aidcore.calculus.causality.transitions import Transitions
from aidcore.estimation.calling import complexity_of, shortcut_values
from aidcore.estimation.estimator import Estimator
from aidcore.objects import String
from aidcore.support.arrays import Array, Floats, Integers, run_starts

QUANTILES = np.arange(1, 10) / 10
"""Real values are cut at each of these in turn for an estimator, which takes only symbols."""


def contexts_of(columns: Array) -> Integers:
    """A number from 0 for each combination of symbols that occurs down the first axis."""
    contexts = np.zeros(columns.shape[1], dtype=np.int64)
    for column in columns:
        keys = contexts * (int(column.max()) + 1) + column
        contexts = (np.cumsum(np.bincount(keys) > 0) - 1)[keys]
    return contexts


def split_bits(estimator: Estimator, target: String, contexts: Integers, columns: Array) -> Floats:
    """For each column, the bits of all the parts into which it and the contexts split a target."""
    shortcut = estimator.split_complexities
    bits = shortcut_values(estimator, len(columns), shortcut, target, contexts, columns)
    if bits is not None:
        return bits
    splits = (_parts(target, contexts * 256 + column) for column in columns)
    return np.array([math.fsum(complexity_of(estimator, it) for it in parts) for parts in splits])


def _parts(target: String, keys: Integers) -> Iterator[String]:
    """The symbols that have each key, in the order of time."""
    order = np.argsort(keys, kind="stable")
    starts = np.flatnonzero(run_starts(keys[order]))
    return map(target.with_cells, np.split(target.cells()[order], starts[1:]))


def _context_bits(estimator: Estimator, target: String, contexts: Integers) -> float:
    constant = np.zeros((1, len(contexts)), dtype=np.uint8)
    return float(split_bits(estimator, target, contexts, constant)[0])


class Symbols:
    """What the targets of a table of symbols share."""

    def __init__(self, transitions: Transitions, estimator: Estimator) -> None:
        self.transitions, self.estimator = transitions, estimator
        self.features = Features(features_of(transitions.past, int(transitions.past.max()) + 1))
        self.pairs = PairFinder(np.array(list(map(_is_commonest, transitions.past))))

    def code(self, target: int) -> Code:
        return Contexts(self, target)


def _is_commonest(symbols: Array) -> Array:
    return np.asarray(symbols == np.bincount(symbols).argmax())


class Contexts(Code):
    """One target in the contexts of its own past and some inputs. A term is an input."""

    def __init__(self, symbols: Symbols, target: int) -> None:
        super().__init__(symbols.transitions, target)
        self._symbols, self._past = symbols, self.transitions.past
        self._own = list(self.transitions.inputs_of(target))
        self._outcome = next(_as_symbols(self.transitions, target))[0]
        self._naming_bits = math.log2(len(self._past))

    def bits(self, terms: Terms) -> float:
        bits = _context_bits(self._symbols.estimator, self._outcome, self._contexts(terms))
        return bits + len(terms) * self._naming_bits

    def extended(self, terms: Terms) -> Floats:
        bits = split_bits(self._symbols.estimator, self._outcome, self._contexts(terms), self._past)
        bits[[*self._own, *terms]] = np.inf
        return bits + (len(terms) + 1) * self._naming_bits

    def with_pair(self, terms: Terms) -> list[Terms]:
        contexts, hits = self._contexts(terms), _is_commonest(self._outcome.cells())
        residual = hits - (np.bincount(contexts, hits) / np.bincount(contexts))[contexts]
        return [terms.union(self._symbols.pairs.best(residual)).difference(self._own)]

    def inputs(self, terms: Iterable[int]) -> set[int]:
        return set(terms)

    def controls(self, terms: Terms) -> tuple[Integers, Floats]:
        return self._contexts(terms), np.empty((0, self.transitions.count))

    def _contexts(self, terms: Terms) -> Integers:
        return contexts_of(self._past[[*self._own, *sorted(terms)]])


def estimated_values(
    estimator: Estimator, transitions: Transitions, target: int, given: set[int]
) -> tuple[Floats, Integers]:
    """For each source, the bits that it saves by any estimator, and its best lag.

    The contexts are the target's own past and the `given` inputs, less those of the source itself.
    """
    lags, own = transitions.lags, set(transitions.inputs_of(target))
    strong = {each // lags for each in given - own}
    weak = sorted(set(range(transitions.variables)) - strong - {target})
    savings = []
    for outcome, past in _as_symbols(transitions, target):
        saved = np.zeros(len(past))
        for sources in (weak, *([source] for source in strong)):
            inputs = [each for source in sources for each in transitions.inputs_of(source)]
            contexts = contexts_of(past[sorted((given | own).difference(inputs))])
            without = _context_bits(estimator, outcome, contexts)
            saved[inputs] = without - split_bits(estimator, outcome, contexts, past[inputs])
        savings.append(saved)
    by_lag = np.mean(savings, axis=0).reshape(-1, lags)
    return by_lag.max(axis=1), by_lag.argmax(axis=1) + 1


def _as_symbols(transitions: Transitions, target: int) -> Iterator[tuple[String, Array]]:
    """The target and all the inputs as symbols: as they are, or under each cut."""
    present, past = transitions.present[target], transitions.past
    if transitions.levels is not None:
        yield String(present, alphabet=range(transitions.levels[target])), past
        return
    for cuts in np.quantile(past, QUANTILES, axis=1, method="lower"):
        outcome = present > cuts[target * transitions.lags]
        yield String(outcome), (past > cuts[:, None]).astype(np.uint8)
