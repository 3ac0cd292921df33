"""Tasks that ask how a sequence goes on, which takes its rule and not only its statistics."""

from abc import abstractmethod

import numpy as np

import aidcore as aid
from aid_benchmark.suite import sources
from aid_benchmark.suite.usual_tools import MarkovEntropy
from aid_benchmark.task import Task
from aidcore.extend import Array

SHOWN, HIDDEN, CANDIDATES = 512, 32, 8


class Continuation(Task):
    """The true continuation stands among stretches from elsewhere in the same sequence.

    So every candidate has the right statistics. The estimator values each after the shown part.
    """

    usual_tool = "Markov fit"

    @abstractmethod
    def sequence(self, trial: int, length: int, rng: np.random.Generator) -> Array:
        """The binary sequence of one trial."""

    def draw(self, trial: int, rng: np.random.Generator) -> tuple[list[aid.String], Array]:
        while True:
            whole = self.sequence(trial, 4 * SHOWN, rng)
            shown = SHOWN + int(rng.integers(SHOWN // 4))
            starts = rng.integers(shown + HIDDEN, len(whole) - HIDDEN, CANDIDATES)
            starts[true := rng.integers(CANDIDATES)] = shown
            endings = whole[starts[:, None] + np.arange(HIDDEN)]
            is_wrong = (endings != endings[true]).any(axis=1)
            if is_wrong.sum() == CANDIDATES - 1:
                return [aid.String(np.append(whole[:shown], it)) for it in endings], is_wrong

    def answer(self, question: list[aid.String], estimator: aid.Estimator) -> list[float]:
        return [aid.complexity(string, estimator) for string in question]

    def usual_answer(self, question: list[aid.String]) -> list[float]:
        return self.answer(question, MarkovEntropy(6))


class ContinueRule(Continuation):
    """Tell how a random substitution, shift register, counter or period goes on, of 8 ways."""

    name = "continue-rule"

    def sequence(self, trial: int, length: int, rng: np.random.Generator) -> Array:
        kind = (_substitution, _shift_register, _counter, _period)[trial % 4]
        return kind(length, rng)[:length]


class ContinueOther(Continuation):
    """The same for sequences that no built-in mechanism describes, such as the Fibonacci word."""

    name = "continue-other"

    def sequence(self, trial: int, length: int, rng: np.random.Generator) -> Array:
        places = rng.integers(1000) + np.arange(length)
        if trial % 4 == 3:
            return sources.MarkovChain(3, rng).sample(length, rng)
        return (sources.fibonacci_word, sources.binary_counting, odd_primes)[trial % 4](places)


def _substitution(length: int, rng: np.random.Generator) -> Array:
    images = rng.integers(2, size=(2, rng.integers(3, 7)))
    images[0, :2], word = (0, 1), np.zeros(1, np.int64)
    while len(word) < length:
        word = images[word].ravel()
    return word


def _shift_register(length: int, rng: np.random.Generator) -> Array:
    order = int(rng.integers(12, 49))
    lags = [order, *(1 + rng.choice(order - 1, 3, replace=False)).tolist()]
    cells = rng.integers(2, size=order).tolist()
    while len(cells) < length:
        cells.append(sum(cells[-lag] for lag in lags) % 2)
    return np.array(cells)


def _counter(length: int, rng: np.random.Generator) -> Array:
    width = int(rng.integers(8, 13))
    numbers = rng.integers(2**width) + np.arange(length // width + 1)
    return np.array(numbers[:, None] >> np.arange(width)[::-1] & 1).ravel()


def _period(length: int, rng: np.random.Generator) -> Array:
    return np.resize(rng.integers(2, size=rng.integers(40, 200)), length)


def odd_primes(places: Array) -> Array:
    """Which odd numbers are prime."""
    numbers = 2 * places + 3
    divisors = np.arange(3, int(numbers.max() ** 0.5) + 1, 2)
    is_proper = (numbers[:, None] % divisors == 0) & (numbers[:, None] > divisors)
    return np.array(~is_proper.any(axis=1), np.uint8)
