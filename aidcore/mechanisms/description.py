"""The length of a whole description: a program, its starting cells and its exceptions.

This is a two-part code in the sense of Rissanen (1978), Modeling by shortest data description,
Automatica 14, 465-471. A reader who knows the shape and the alphabet gets, in this order:

1. the program;
2. the changes: the cells that really differ from what the program makes of the cells before them;
3. the starting cells, of which the program says nothing. The true cells follow from 1 to 3;
4. the misreadings: the cells that were recorded wrongly, which no later cell depends on.
"""

import math

import numpy as np

from aidcore.mechanisms.program import Program
from aidcore.support.arrays import Array


class Description:
    """A program together with all else that it takes to rebuild an object.

    Parameters
    ----------
    program : Program
        The rule.
    cells : numpy.ndarray
        The object's cells, as they were observed.
    symbols : int
        The size of the alphabet.
    mended : numpy.ndarray, optional
        The cells as they really were, if the search takes some to be misread.

    Attributes
    ----------
    bits : float
        The length of it all.
    starting_bits : float
        The part of that which the starting cells take.
    starts, changed, misread : numpy.ndarray
        The flat positions of the starting cells, of the cells that really broke the rule, and of
        those that were misread.
    """

    def __init__(
        self, program: Program, cells: Array, symbols: int, mended: Array | None = None
    ) -> None:
        self.program, self.mended = program, cells if mended is None else mended
        true, expected = self.mended.ravel(), program.expected(self.mended).ravel()
        # No cell holds -1, so the starting cells are among those that differ.
        differing = np.flatnonzero(true != expected)
        is_start = expected[differing] < 0
        self.starts, self.changed = differing[is_start], differing[~is_start]
        self.misread = differing[:0] if mended is None else np.flatnonzero(true != cells.ravel())

        variables = program.variables
        changes = np.bincount(self.changed % variables, minlength=variables)
        ruled = true.size // variables - np.bincount(self.starts % variables, minlength=variables)
        self.starting_bits = _starting_bits(np.bincount(true[self.starts]).tolist(), symbols)
        self.bits: float = (
            program.bits
            + sum(
                _exception_bits(count, among, symbols)
                for count, among in zip(changes.tolist(), ruled.tolist(), strict=True)
            )
            + self.starting_bits
            + _exception_bits(len(self.misread), true.size, symbols)
        )


def integer_bits(number: int) -> float:
    """Give the length of a code for the whole numbers from 1, in which small ones are short.

    The number k has the probability 1 / (k (k + 1)). That is 1/k - 1/(k + 1), so they sum to 1.

    Parameters
    ----------
    number : int
        At least 1.

    Returns
    -------
    float
        Bits.

    Examples
    --------
    >>> integer_bits(1)
    1.0
    """
    return math.log2(number * (number + 1))


def _exception_bits(count: int, among: int, symbols: int) -> float:
    """How many exceptions there are, which cells they are, and which other symbol each holds."""
    places = _log_gamma(among + 1) - _log_gamma(count + 1) - _log_gamma(among - count + 1)
    return integer_bits(count + 1) + places + count * math.log2(max(symbols - 1, 1))


def _starting_bits(counts: list[int], symbols: int) -> float:
    """An even mixture of writing the cells out and of the Krichevsky-Trofimov code.

    The first suits a random start, and the second a nearly blank one.
    """
    total = sum(counts)
    plain = total * math.log2(symbols)
    adaptive = _log_gamma(total + symbols / 2) - _log_gamma(symbols / 2)
    adaptive -= sum(_log_gamma(count + 0.5) - _log_gamma(0.5) for count in counts)
    return min(plain, adaptive) + 1 - math.log2(1 + 2 ** -abs(plain - adaptive))


def _log_gamma(number: float) -> float:
    return math.lgamma(number) / math.log(2)
