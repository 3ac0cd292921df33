"""Counters: numbers of a fixed width that rise or fall by a constant step.

With the highest digit first, a digit depends on all the lower digits of the number before it. So
no small table gives a counter, and it has a search of its own.
"""

import math
import statistics
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np

from aid_rules.lattices.models import Counter
from aid_rules.lattices.wiring import Lattice
from aidcore.extend import Array, Integers, Program, integer_bits

LARGEST_NUMBER = 2**62
LARGEST_STEP = 2**32
"""With these, 64 bits hold every number of a lattice."""

_LEAST_NUMBERS = 4
_COMPARED_NUMBERS = 24
_MOST_GUESSES = 6


class CounterProgram(Program):
    """Its code has the width, the digits skipped, their order, the first number and the step."""

    def __init__(self, counter: Counter, step_shape: tuple[int, ...], choice_bits: float) -> None:
        self._counter, self._step_shape = counter, step_shape
        width, base = counter.width, len(counter.alphabet)
        self.bits = choice_bits + integer_bits(width) + math.log2(width) + 1
        self.bits += width * math.log2(base) + 1 + integer_bits(abs(counter.step))

    def expected(self, cells: Array) -> Array:
        return self._counter.digits(cells.size).astype(np.int16).reshape(cells.shape)

    def predict(self, cells: Array, steps: int) -> np.ma.MaskedArray[Any, Any]:
        return self._counter._continued(cells.reshape(-1, *self._step_shape), steps)

    def rules(self) -> list[tuple[str, str | None]]:
        return [(self._counter.text, None)]

    @property
    def model(self) -> Counter:
        return self._counter

    def save(self, path: str) -> None:
        self._counter.write(path)


def counters(lattice: Lattice, cells: Array) -> Iterator[Counter]:
    """The counters that the first cells suggest. In a matrix, each row is a number."""
    base = lattice.symbols
    widest = min(int(math.log(LARGEST_NUMBER, base)), len(cells) // (_LEAST_NUMBERS + 1))
    if lattice.layout == "string":
        guesses = _lowest_digits(cells, base, widest)
    else:
        width = lattice.step_size
        guesses = [(width, 0), (width, width - 1)] if 1 < width <= widest else []
    for width, lowest in guesses:
        for lowest_first in (True, False):
            start = lowest if lowest_first else (lowest + 1) % width
            if (lattice.layout == "string" or not start) and (
                counter := _fitted(lattice, cells, width, start, lowest_first)
            ):
                yield counter


def _lowest_digits(cells: Array, base: int, widest: int) -> list[tuple[int, int]]:
    """Widths and positions at which a digit keeps changing by one amount, as the lowest does."""
    if widest < 2:
        return []
    widths, firsts, places = _digit_places(widest)
    is_inside = places[:, 1:] < len(cells)
    changes = np.mod(np.diff(cells.take(places, mode="clip").astype(np.int16)), base)
    agreeing = (changes[:, 1:] == changes[:, :-1]) & (changes[:, 1:] > 0) & is_inside[:, 1:]
    # Each agreement is evidence, and a failure may be a misread digit.
    evidence = 3 * agreeing.sum(axis=1) - 2 * is_inside[:, 1:].sum(axis=1)
    best = np.argsort(-evidence, kind="stable")[:_MOST_GUESSES]
    return [(int(widths[at]), int(firsts[at])) for at in best if evidence[at] > 0]


@lru_cache(maxsize=8)
def _digit_places(widest: int) -> tuple[Integers, Integers, Integers]:
    """Each width from 2 with each digit in it, and where that digit stands in the first numbers."""
    widths, firsts = (each[1:] for each in np.tril_indices(widest))
    widths = widths + 1
    return widths, firsts, firsts[:, None] + widths[:, None] * np.arange(_COMPARED_NUMBERS)


def _fitted(
    lattice: Lattice, cells: Array, width: int, start: int, lowest_first: bool
) -> Counter | None:
    """The counter that most numbers agree with, where the first whole one begins at `start`."""
    base, count = lattice.symbols, min((len(cells) - start) // width, _COMPARED_NUMBERS)
    modulus, places = base**width, base ** np.arange(width, dtype=np.int64)
    digits = cells[start : start + count * width].reshape(count, width)
    numbers = (digits @ (places if lowest_first else places[::-1])).tolist()
    steps = [(later - earlier) % modulus for earlier, later in pairwise(numbers)]
    step = statistics.mode(steps)
    if 2 * steps.count(step) <= len(steps):
        return None
    step = min(step, step - modulus, key=abs)
    if not 0 < abs(step) <= LARGEST_STEP:
        return None
    firsts = ((number - step * (at + (start > 0))) % modulus for at, number in enumerate(numbers))
    skipped, first = -start % width, statistics.mode(firsts)
    counter = Counter(
        "", lattice.layout, lattice.alphabet, width, skipped, lowest_first, first, step
    )
    return replace(counter, text=_text(counter))


def _text(counter: Counter) -> str:
    base = len(counter.alphabet)
    numbers = ((counter.first + at * counter.step) % base**counter.width for at in range(3))
    text = (
        f"counter: {', '.join(map(str, numbers))}, ... in {counter.width} digits of base {base}, "
        f"{'lowest' if counter.lowest_first else 'highest'} digit first"
    )
    if counter.alphabet != tuple(range(base)):
        text += f", with the digits {' '.join(map(str, counter.alphabet))}"
    return text + (f", from digit {counter.skipped + 1} on" if counter.skipped else "")
