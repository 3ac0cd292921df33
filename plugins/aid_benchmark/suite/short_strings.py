"""Tasks on strings of 12 bits: how rarely do small programs output them?

By the coding theorem, any reasonable kind of program outputs simple strings most often. The CTM
tables count Turing machines, so these tasks count other kinds.
"""

from abc import abstractmethod
from collections.abc import Iterable
from functools import cache
from itertools import product

import numpy as np

import aidcore as aid
from aid_benchmark.suite.strings import RankStrings
from aid_benchmark.suite.usual_tools import MarkovEntropy
from aidcore.extend import Array, Integers

LENGTH = 12


class RareOutputs(RankStrings):
    """Rank 64 of the strings that some programs output, from the commonest to the rarest."""

    usual_tool = "Markov fit"

    @abstractmethod
    def counts(self) -> Integers:
        """How many programs output each string, read as a binary number."""

    def draw(self, trial: int, rng: np.random.Generator) -> tuple[list[aid.String], Array]:
        # Adding each string's complement gives both blank symbols their turn, as in CTM.
        counts = self.counts() + self.counts()[::-1]
        chosen = rng.choice(np.flatnonzero(counts), 64, replace=False)
        return [aid.String(f"{number:0{LENGTH}b}") for number in chosen], -counts[chosen]

    def usual_answer(self, question: list[aid.String]) -> list[float]:
        return self.answer(question, MarkovEntropy(1))


class AutomatonOutputs(RareOutputs):
    """Rank strings of 12 bits by how rarely cellular automata output them."""

    name = "short-by-automata"

    def counts(self) -> Integers:
        return automaton_counts()


class TagOutputs(RareOutputs):
    """Rank strings of 12 bits by how rarely tag systems output them."""

    name = "short-by-tag-systems"

    def counts(self) -> Integers:
        return tag_counts()


@cache
def automaton_counts() -> Integers:
    """The next 12 states of a single 1 among zeros, under all 65,536 rules of four neighbours."""
    rules = np.arange(2**16, dtype=np.uint16)
    # A cell sees two to its left and one to its right, so each step narrows the row by three.
    rows: Array = np.zeros((3 * LENGTH + 1, len(rules)), dtype=np.uint16)
    rows[2 * LENGTH] = 1
    outputs: Array = np.zeros_like(rules)
    for steps_left in reversed(range(LENGTH)):
        rows = rules >> (8 * rows[:-3] + 4 * rows[1:-2] + 2 * rows[2:-1] + rows[3:]) & 1
        outputs = 2 * outputs + rows[2 * steps_left]
    return np.bincount(outputs, minlength=2**LENGTH)


@cache
def tag_counts(start_sizes: tuple[int, ...] = (2, 3, 4)) -> Integers:
    """The first 12 symbols that tag systems append, among those that get so far within 48 steps.

    A step reads the first symbol of a queue, removes two, and appends the word for that symbol.
    Both words have up to 4 symbols, and the queue starts as any word of the `start_sizes`.
    """
    counts = np.zeros(2**LENGTH, dtype=np.int64)
    for for_zero, for_one, start in product(
        _words(range(5)), _words(range(5)), _words(start_sizes)
    ):
        tape = start
        for head in range(0, 2 * 48, 2):
            if head + 2 > len(tape):
                break
            tape += for_one if tape[head] == "1" else for_zero
            if len(tape) >= len(start) + LENGTH:
                counts[int(tape[len(start) :][:LENGTH], 2)] += 1
                break
    return counts


def _words(sizes: Iterable[int]) -> list[str]:
    return ["".join(word) for size in sizes for word in product("01", repeat=size)]
