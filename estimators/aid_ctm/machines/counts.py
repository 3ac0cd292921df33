"""What an enumeration found."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict
from functools import cached_property
from types import MappingProxyType
from typing import Any

from aid_ctm.machines._symmetry import images
from aid_ctm.machines.space import Space
from aid_ctm.table import CtmTable, longest_side
from aidcore import InputError, OptionError
from aidcore.extend import Columns, Result

_COMPLEMENT = str.maketrans("01", "10")


def check_tabulable(symbols: int, dimensions: int) -> None:
    if dimensions == 2 and symbols > 2:
        raise OptionError(
            "A two-dimensional table is binary, since BDM splits other matrices into bit planes. "
            "Use 2 symbols, or do without the table."
        )


class OutputCounts(Result):
    """How many runs halt with each output, every symbol having served as the blank.

    An output is written as digits, and in the plane as rows of digits joined by ``/``.
    `enumerate_machines` makes this result.

    Parameters
    ----------
    space : object
        The size of the machines and their step limit.
    weights : mapping of str to int
        The halting machines on one blank, by class of output. Unlisted outputs come under "".

    Attributes
    ----------
    machines : int
        The number of machines.
    halting : int
        How many of them halt within the step limit, on any one blank.

    Examples
    --------
    >>> from aid_ctm.machines import enumerate_machines
    >>> result = enumerate_machines(2, dimensions=2)
    >>> result.count("01"), result.count("0/1"), result.counts["001/100"]
    (1484, 1484, 4)
    """

    def __init__(self, space: Space, weights: Mapping[str, int]) -> None:
        self._space = space
        self._weights = {output: weight for output, weight in weights.items() if output}
        self.machines = space.machines
        self.halting = sum(weights.values())

    @property
    def counts(self) -> Mapping[str, int]:
        """Each output with its count, the smallest first.

        With more than two symbols, only the outputs whose symbols first appear in the order
        0, 1, 2, ... are listed. Each of their many renamings has the same count.
        """
        return MappingProxyType(self._listed)

    def count(self, output: str) -> int:
        """Count the runs that halt with an output.

        Parameters
        ----------
        output : str
            Digits, with ``/`` between rows.

        Returns
        -------
        int
            The runs on all blanks together, or 0 if no machine writes it.
        """
        self._check(output)
        orientations = images(output, self._space.dimensions)
        return self._count_per_output(min(orientations), len(orientations))

    def ctm(self, output: str) -> float:
        """Give an output's CTM, which is -log2(count / all halting runs).

        Parameters
        ----------
        output : str
            Digits, with ``/`` between rows.

        Returns
        -------
        float
            Bits, or infinity if no machine writes it.
        """
        count = self.count(output)
        return self._bits(count) if count else math.inf

    def to_table(self) -> CtmTable:
        """Make a table of the outputs that BDM can use as blocks.

        Returns
        -------
        CtmTable
            What ``table=`` and `save_table` take.
        """
        space = self._space
        check_tabulable(space.symbols, space.dimensions)
        most_cells = longest_side(space.dimensions, space.symbols) ** space.dimensions
        small = (output for output in self._weights if _cells_and_rows(output)[0] <= most_cells)
        values = {output: self._bits(count) for output, count in self._counts_up_to_renaming(small)}
        return CtmTable.from_blocks(
            values, symbols=space.symbols, dimensions=space.dimensions, parameters=self.summary()
        )

    def summary(self) -> dict[str, Any]:
        return {**asdict(self._space), "machines": self.machines, "halting": self.halting}

    def columns(self) -> Columns:
        counts = list(self._listed.values())
        return {"string": list(self._listed), "count": counts, "ctm": list(map(self._bits, counts))}

    @cached_property
    def _listed(self) -> dict[str, int]:
        counts = dict(self._counts_up_to_renaming(self._weights))
        if self._space.symbols == 2:
            counts |= {output.translate(_COMPLEMENT): count for output, count in counts.items()}
        return {output: counts[output] for output in sorted(sorted(counts), key=_cells_and_rows)}

    def _counts_up_to_renaming(self, classes: Iterable[str]) -> Iterator[tuple[str, int]]:
        for representative in classes:
            orientations = images(representative, self._space.dimensions)
            count = self._count_per_output(representative, len(orientations))
            for orientation in orientations:
                yield orientation, count

    def _count_per_output(self, representative: str, orientations: int) -> int:
        """The runs of a class, on all blanks, fall evenly on its shapes and their renamings."""
        symbols = self._space.symbols
        renamings = math.perm(symbols, int(max(representative)) + 1)
        return self._weights.get(representative, 0) * symbols // (orientations * renamings)

    def _bits(self, count: int) -> float:
        return math.log2(self.halting * self._space.symbols / count)

    def _check(self, output: str) -> None:
        space = self._space
        rows = output.split("/") if isinstance(output, str) else [""]
        row = re.compile(f"[0-{space.symbols - 1}]{{{max(len(rows[0]), 1)}}}")
        if not all(map(row.fullmatch, rows)) or (len(rows) > 1 and space.dimensions == 1):
            form = (
                "rows of equal length, joined by '/', of" if space.dimensions == 2 else "a str of"
            )
            raise InputError(
                f"{output!r} is no output of these machines. "
                f"Give {form} the digits 0 to {space.symbols - 1}."
            )
        if space.max_size is not None and max(len(rows), len(rows[0])) > space.max_size:
            raise OptionError(
                f"{output!r} is larger than max_size={space.max_size}, so it was not counted. "
                "Run the machines again with a larger max_size."
            )


def _cells_and_rows(output: str) -> tuple[int, int]:
    breaks = output.count("/")
    return len(output) - breaks, breaks + 1
