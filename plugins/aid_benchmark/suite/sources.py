"""Binary sequences whose origin is known."""

from collections import defaultdict

import numpy as np

from aidcore.extend import Array, Floats, Integers


def thue_morse(places: Integers) -> Array:
    """The parity of the ones in each number."""
    return np.array(np.bitwise_count(places) % 2)


def fibonacci_word(places: Integers) -> Array:
    """The limit of replacing 0 by 01 and 1 by 0."""
    word, before = [0, 1], [0]
    while len(word) <= places.max():
        word, before = word + before, word
    return np.array(word)[places]


def binary_counting(places: Integers) -> Array:
    """1, 10, 11, 100 and so on, written one after another."""
    digits = "".join(f"{number:b}" for number in range(1, places.max() + 2))
    return np.array([int(digits[place]) for place in places])


def period_doubling(places: Integers) -> Array:
    """The parity of the zeros that end each number from 1."""
    return np.array(np.bitwise_count(places & ~(places + 1)) % 2)


def rudin_shapiro(places: Integers) -> Array:
    """The parity of the adjacent pairs of ones in each number."""
    return thue_morse(places & places >> 1)


def paper_folding(places: Integers) -> Array:
    """The creases of a strip that is folded in half again and again."""
    numbers = places + 1
    return np.array(numbers & 2 * (numbers & -numbers) == 0, dtype=np.uint8)


COMPUTABLE = (
    thue_morse,
    fibonacci_word,
    binary_counting,
    period_doubling,
    rudin_shapiro,
    paper_folding,
)


def computable(family: int, length: int, rng: np.random.Generator) -> Array:
    """A stretch of one of the computable sequences, from a random place among its first 1,000."""
    return COMPUTABLE[family % len(COMPUTABLE)](rng.integers(1000) + np.arange(length))


def block_shuffle(symbols: Array, block: int, rng: np.random.Generator) -> Array:
    """A uniformly random sequence with the same start and the same counts of overlapping blocks.

    Such a sequence uses up the successors of every context. Orders of the successors that reach a
    dead end first are drawn again.
    """
    original = symbols.tolist()
    successors = defaultdict(list)
    for at in range(block - 1, len(original)):
        successors[tuple(original[at - block + 1 : at])].append(original[at])
    while True:
        left = {context: rng.permutation(each).tolist() for context, each in successors.items()}
        shuffled = original[: block - 1]
        while choices := left.get(tuple(shuffled[len(shuffled) - block + 1 :])):
            shuffled.append(choices.pop())
        if len(shuffled) == len(original):
            return np.array(shuffled)


class MarkovChain:
    """A random binary source whose next symbol depends on the last `order`."""

    def __init__(self, order: int, rng: np.random.Generator) -> None:
        self._states = 2**order
        self._chances = rng.uniform(0.02, 0.98, self._states)
        states = np.arange(self._states)
        moves = np.zeros((self._states, self._states))
        moves[states, 2 * states % self._states] = 1 - self._chances
        moves[states, (2 * states + 1) % self._states] = self._chances
        self._stationary: Floats = np.linalg.matrix_power(moves, 2**16)[0]

    @property
    def entropy_rate(self) -> float:
        """In bits per symbol."""
        both = np.stack([self._chances, 1 - self._chances])
        return float(self._stationary @ -(both * np.log2(both)).sum(axis=0))

    def sample(self, length: int, rng: np.random.Generator) -> Array:
        """So many symbols, from a start in the stationary distribution."""
        state = int(rng.choice(self._states, p=self._stationary))
        chances, symbols = self._chances.tolist(), []
        for draw in rng.random(length).tolist():
            state = (2 * state + (draw < chances[state])) % self._states
            symbols.append(state % 2)
        return np.array(symbols)
