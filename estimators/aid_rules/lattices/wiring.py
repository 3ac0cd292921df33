"""A lattice of cells, and the inputs that a rule can read in it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

import numpy as np

from aid_rules.lattices._wiring import Wiring
from aidcore import UnsupportedError
from aidcore.extend import Array, Integers

SHIFT, SCALE, ROW, COLUMN = range(4)
WRAPPED, OPEN = -1, -2
"""The borders other than a fixed symbol. A cell that reads past an open one is a starting cell."""

MOST_SYMBOLS = 256

Layout = Literal["string", "matrix", "evolution", "frames"]


class Term(NamedTuple):
    """One number that the cell at (t, i, j) reads. A string has only j, and an evolution t and j.

    A SHIFT reads the cell (t - back, i - up, j - left), and a SCALE the cell (i // divisor,
    j // divisor). A ROW reads i % divisor, and a COLUMN j % divisor. Where `only` is a symbol, a
    cell counts 1 if it holds that symbol and otherwise 0.
    """

    kind: int
    back: int = 0
    up: int = 0
    left: int = 0
    divisor: int = 0
    only: int = -1
    weight: int = 1


class Input(NamedTuple):
    """A candidate input of a rule: the sum of its terms, which is below `values`.

    The code of a rule names it by its `number` within its `group`, such as the third of the lags.
    """

    group: int
    number: int
    text: str
    values: int
    terms: tuple[Term, ...]


@dataclass(frozen=True, eq=False)
class Lattice:
    """The size of some data, which grow by steps: a symbol, a row or a frame at a time."""

    layout: Layout
    lengths: tuple[int, ...]
    """The steps in each run."""
    step_shape: tuple[int, ...]
    alphabet: tuple[Any, ...]

    def __post_init__(self) -> None:
        if self.symbols < 2:
            raise UnsupportedError(
                "A rule needs two symbols. Name the others with --alphabet (in Python, alphabet=)."
            )
        if self.symbols > MOST_SYMBOLS:
            raise UnsupportedError(
                f"The search for rules takes at most {MOST_SYMBOLS} symbols, not {self.symbols:,}. "
                "Merge them, as with --symbolize quantiles=4."
            )

    @property
    def symbols(self) -> int:
        return len(self.alphabet)

    @property
    def step_size(self) -> int:
        return math.prod(self.step_shape)

    @property
    def size(self) -> int:
        return sum(self.lengths) * self.step_size

    @property
    def shape(self) -> tuple[int, int, int]:
        """Times, rows and columns."""
        steps, (rows, columns) = sum(self.lengths), (1, 1, *self.step_shape)[-2:]
        if self.layout == "string":
            return 1, 1, steps
        return (1, steps, columns) if self.layout == "matrix" else (steps, rows, columns)

    @property
    def ages(self) -> Integers:
        """For each time, how many came before it in its run."""
        if self.layout in ("string", "matrix"):
            return np.zeros(1, np.int64)
        return np.concatenate([np.arange(length, dtype=np.int64) for length in self.lengths])

    def head(self, steps: int) -> Lattice:
        """The lattice of the first steps."""
        ends = np.minimum(np.cumsum(self.lengths), steps)
        return replace(self, lengths=tuple(filter(None, np.diff(ends, prepend=0).tolist())))

    def wiring(self, terms: Sequence[Term], border: int, modulus: int = 0) -> Wiring:
        table = np.array(terms, np.int64).reshape(-1, len(Term._fields))
        return Wiring(self.ages, self.shape[1:], table, border, modulus)


def flat_bytes(cells: Array) -> Array:
    """The cells as the kernels take them."""
    return np.ascontiguousarray(cells, np.uint8).ravel()
