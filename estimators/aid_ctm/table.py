"""A table of CTM values."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from aid_ctm import patterns
from aidcore import InputError, UnsupportedError
from aidcore.extend import TIE, Array, Floats

_BLOCK = re.compile(r"[0-8]+(/[0-8]+)*")


def longest_side(dimensions: int, symbols: int) -> int:
    """Give the side of the largest block that any table can hold.

    Parameters
    ----------
    dimensions : {1, 2}
        1 for strings, 2 for squares.
    symbols : int
        The size of the table's alphabet.

    Returns
    -------
    int
        16 for binary strings, 12 for other strings and 4 for squares.
    """
    if dimensions == 2:
        return math.isqrt(patterns.MOST_BITS)
    return patterns.MOST_BITS if symbols == 2 else patterns.LONGEST


@dataclass(frozen=True, eq=False, repr=False)
class CtmTable:
    """The complexity, in bits, of short strings or of small binary squares.

    Get one from `published_table`, `load_table` or `from_blocks`.

    Attributes
    ----------
    dimensions : int
        1 for strings, 2 for squares.
    symbols : int
        The size of the alphabet.
    block : int
        The side of the blocks that BDM uses unless told otherwise.
    values : mapping of int to numpy.ndarray
        For each side, the values in index order, with NaN for a block that the table lacks. Cell i
        of a binary block, row by row, is bit i of its index. For more symbols see `completions`.
    parameters : mapping
        How the table was made.
    """

    dimensions: int
    symbols: int
    block: int
    values: Mapping[int, Floats]
    parameters: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        # Kernels index these arrays without bounds checks.
        most_symbols = patterns.MOST_SYMBOLS if self.dimensions == 1 else 2
        if self.dimensions not in (1, 2) or not 2 <= self.symbols <= most_symbols:
            raise InputError(
                f"A table holds strings of 2 to {patterns.MOST_SYMBOLS} symbols or binary squares, "
                f"not {self.symbols} symbols in {self.dimensions} dimensions."
            )
        if self.block not in self.values:
            raise InputError(f"The table has no block of its own default side, {self.block}.")
        for side, values in self.values.items():
            if not 1 <= side <= longest_side(self.dimensions, self.symbols) or values.shape != (
                patterns.index_count(self.symbols, side**self.dimensions),
            ):
                raise InputError(f"The table's values do not fit blocks of side {side}.")
            if not 0 <= np.fmin.reduce(values) <= np.fmax.reduce(values) < 2**20:
                raise InputError(f"Give blocks of side {side} values from 0 to a million bits.")

    @classmethod
    def from_blocks(
        cls,
        blocks: Mapping[str, float],
        *,
        symbols: int | None = None,
        dimensions: int | None = None,
        parameters: Mapping[str, Any] | None = None,
    ) -> CtmTable:
        """Make a table from blocks and their values.

        A block that is not listed takes the value of a listed renaming of it. Blocks that BDM
        cannot use, being too long or not square, are left out. The default side is the largest
        of which at least half the blocks have a value.

        Parameters
        ----------
        blocks : mapping of str to float
            Bits for each block, written in digits, with ``/`` between the rows of a matrix.
        symbols : int, optional
            The size of the alphabet. By default the highest digit decides.
        dimensions : {1, 2}, optional
            By default 2 if any block has several rows.
        parameters : mapping, optional
            How the values were made, to be saved with them.

        Returns
        -------
        CtmTable
            The table.

        Examples
        --------
        >>> CtmTable.from_blocks({"0": 1.0, "00": 2.5, "01": 3.0}).ctm(np.array([1, 0]))
        3.0
        """
        for block, value in blocks.items():
            if not _BLOCK.fullmatch(block) or len(set(map(len, block.split("/")))) > 1:
                raise InputError(f"{block!r} is no block. Use digits 0 to 8, and / between rows.")
            if not math.isfinite(value):
                raise InputError(f"The block {block} has the value {value}. Give it a number.")
        highest = max((int(max(block)) for block in blocks), default=0)
        symbols = symbols or max(highest + 1, 2)
        if highest >= symbols:
            raise InputError(f"A block holds {highest}, but there are only {symbols} symbols.")
        dimensions = dimensions or 1 + any("/" in block for block in blocks)
        by_side: dict[int, dict[str, float]] = defaultdict(dict)
        for block, value in blocks.items():
            side, cells = len(block.partition("/")[0]), block.replace("/", "")
            if len(cells) == side**dimensions and side <= longest_side(dimensions, symbols):
                by_side[side][cells] = value
        if not by_side:
            raise InputError(
                "The table has no block that BDM can use. List strings, or squares, "
                f"with a side of at most {longest_side(dimensions, symbols)}."
            )
        values = {side: _indexed(by_side[side], symbols) for side in sorted(by_side)}
        covered = [side for side in values if np.isnan(values[side]).mean() <= 0.5]
        return cls(dimensions, symbols, max(covered or values), values, dict(parameters or {}))

    def listed(self, side: int) -> Floats:
        """Give the values that the table lists for blocks of one side.

        Parameters
        ----------
        side : int
            The length of the strings, or the side of the squares.

        Returns
        -------
        numpy.ndarray
            Bits in index order, with NaN for the blocks that the table lacks.
        """
        if side not in self.values:
            raise UnsupportedError(
                f"The CTM table has no blocks of side {side}, only of "
                f"{', '.join(map(str, self.values))}. Choose another block size or table, or "
                "leave the remainder out with boundary=ignore."
            )
        return self.values[side]

    def costs(self, side: int) -> Floats:
        """Give what BDM charges for each block of one side.

        Parameters
        ----------
        side : int
            The length of the strings, or the side of the squares.

        Returns
        -------
        numpy.ndarray
            Bits in index order. A block that the table lacks costs the highest plus 1.
        """
        values = self.listed(side)
        return np.where(np.isnan(values), np.fmax.reduce(values) + 1, values)

    def ctm(self, block: Array) -> float:
        """Look one block up.

        Parameters
        ----------
        block : numpy.ndarray
            A string or a square, of symbols counted from 0.

        Returns
        -------
        float
            Its bits, as in `costs`.
        """
        if block.shape != block.shape[:1] * self.dimensions or not (
            np.isin(block, range(self.symbols)).all()
        ):
            raise InputError(f"{self!r} cannot hold this block. Check its shape and symbols.")
        values = self.listed(len(block))
        value = values[patterns.indices_of(block.reshape(1, -1), self.symbols)[0]]
        return float(np.fmax.reduce(values) + 1 if np.isnan(value) else value)

    def __repr__(self) -> str:
        what = "strings" if self.dimensions == 1 else "squares"
        return f"<CtmTable of {what} up to {max(self.values)}, {self.symbols} symbols>"


def _indexed(blocks: Mapping[str, float], symbols: int) -> Floats:
    """The values of equally long blocks, in index order."""
    digits = np.frombuffer("".join(blocks).encode(), np.uint8).reshape(len(blocks), -1) - ord("0")
    given = np.fromiter(blocks.values(), np.float64, len(blocks))
    indices = patterns.indices_of(digits, symbols)
    values = np.full(patterns.index_count(symbols, digits.shape[1]), np.nan)
    if symbols == 2:
        values[len(values) - 1 - indices] = given
    values[indices] = given
    if (differs := np.abs(values[indices] - given) > TIE).any():
        raise InputError(
            f"The block {list(blocks)[np.argmax(differs)]} differs in value from a renaming of it. "
            "Beyond two symbols, give all renamings of a block one value."
        )
    return values
