"""`explain`: the rule behind data, and whether to trust it."""

from __future__ import annotations

import os
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from aidcore.errors import InputError, UnsupportedError
from aidcore.mechanisms.description import Description
from aidcore.mechanisms.observed import as_observed, positions_in
from aidcore.mechanisms.searching import (
    DECISIVE_BITS,
    MechanismLike,
    Shortest,
    as_mechanism,
    shortest,
)
from aidcore.objects import Object
from aidcore.objects.coercion import name_kinds
from aidcore.results.tables import Columns, Result
from aidcore.runtime.parallel import honours_jobs
from aidcore.support.arrays import Integers
from aidcore.support.checks import check_count

_MOST_ERRORS = 0.4
"""As a share of the errors that always guessing the commonest symbol would make."""


@dataclass(frozen=True, eq=False, repr=False)
class Explanation(Result):
    """The shortest description that was found for some data. Printing it gives the rule.

    Its table has a row for each rule, with what the data leave open about it.

    Attributes
    ----------
    data : Object
        What was explained. Frames and several runs are a `Stack`.
    mechanism : str or None
        The family of the rule, or None if no rule is shorter than the statistical code.
    bits : float
        The length of the whole description: family, rule, starting cells and exceptions.
    confident : bool
        False where nothing was found that would predict fresh data.
    note : str or None
        Why it is not confident, in words.
    """

    data: Object
    mechanism: str | None
    bits: float
    confident: bool
    note: str | None
    _description: Description | None

    @property
    def exceptions(self) -> list[Any]:
        """The positions of the cells that break the rule, whether they changed or were misread.

        A position is a number in a string, and otherwise a tuple: (row, column) in a matrix, and
        (frame or run, row, column) in a stack.
        """
        return positions_in(self.data, self._exceptions)

    @property
    def misread(self) -> list[Any]:
        """Those of the `exceptions` that later cells take no notice of."""
        return positions_in(self.data, self._description.misread) if self._description else []

    @cached_property
    def _exceptions(self) -> Any:
        found = self._description
        return np.union1d(found.changed, found.misread) if found else np.zeros(0, np.int64)

    @cached_property
    def _rules(self) -> list[tuple[str, str | None]]:
        return self._description.program.rules() if self._description else []

    @property
    def model(self) -> Any:
        """What can be run: a `Rule`, an `aid_rules.Model`, a `BooleanNetwork`, or else None."""
        return self._description.program.model if self._description else None

    def predict(self, steps: int) -> np.ma.MaskedArray[Any, Any]:
        """Run the rule on from the end of the data, or of their last run.

        Parameters
        ----------
        steps : int
            How many symbols, rows or frames to predict.

        Returns
        -------
        numpy.ma.MaskedArray
            The new cells, in the data's own symbols. A cell is masked if it rests on a context that
            never occurred, or on cells past an open border. Its ``data`` has a guess for those.

        Raises
        ------
        UnsupportedError
            If no rule was found.
        """
        found = self._found("predicted")
        cells = found.program.predict(found.mended, check_count("steps", steps))
        symbols = np.array(self.data.alphabet)[np.ma.getdata(cells)]
        return np.ma.masked_array(symbols, np.ma.getmaskarray(cells))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the model to a file.

        Parameters
        ----------
        path : str or path
            A .bnet file for a network, which BoolNet reads too. A .json file for a recurrence or an
            automaton, which `aid_rules.read_model` opens.
        """
        self._found("saved").program.save(os.fspath(path))

    def _found(self, purpose: str) -> Description:
        if self._description is None:
            raise UnsupportedError(
                f"No rule was found, so nothing can be {purpose}. Pass more data, or name a family "
                "with --mechanism (in Python, mechanism=) to get its best rule anyway."
            )
        return self._description

    def summary(self) -> dict[str, Any]:
        return {
            "mechanism": self.mechanism,
            "bits": self.bits,
            "confident": self.confident,
            "exceptions": len(self._exceptions),
            "note": self.note,
        }

    def columns(self) -> Columns:
        return {
            "rule": [text for text, _ in self._rules],
            "open": [doubt for _, doubt in self._rules],
        }

    def __str__(self) -> str:
        lines = [f"{text}  # open: {doubt}" if doubt else text for text, doubt in self._rules]
        return "\n".join([*lines, *filter(None, [self.note])])


@honours_jobs
def explain(
    x: Any, mechanism: MechanismLike | None = None, *, jobs: int | None = None
) -> Explanation:
    """Find the short program behind a sequence, a matrix, frames or the runs of a system.

    Each registered family of rules is searched. The winner has the shortest whole description: the
    rule, the cells that it starts from, and the cells that break it. If context-tree weighting, a
    statistical code, is shorter than all of them, then no rule is found.

    Parameters
    ----------
    x : object
        A string, a matrix, or an evolution with a row for each time. Or several frames or runs: a
        list, a Stack, a 3D array or a pandas groupby. The cells must be symbols; see `symbolize`.
    mechanism : str or Mechanism, optional
        Search only this family, and give its best rule however poor. The built-in ones are
        "recurrence", "automaton" and "network".
    jobs : int, optional
        The most threads to use. The result does not depend on it.

    Returns
    -------
    Explanation
        The rule, its bits and exceptions, and whether to trust it.

    References
    ----------
    Zenil, Kiani et al. (2019), An algorithmic information calculus for causal discovery and
    reprogramming systems, iScience 19, 1160-1172, which poses the problem.

    Rissanen (1978), Modeling by shortest data description, Automatica 14, 465-471.

    Examples
    --------
    >>> found = explain([n.bit_count() % 2 for n in range(256)])
    >>> print(found)
    x[n] = x[n // 2] ^ (n % 2)
    >>> found.confident, found.predict(8).tolist()
    (True, [1, 0, 0, 1, 0, 1, 1, 0])
    """
    only = None if mechanism is None else as_mechanism(mechanism)
    obj = as_observed(x)
    if 0 in obj.shape:
        raise InputError("There are no cells to explain. Pass at least one symbol.")
    if only is not None and not isinstance(obj, only.kinds):
        raise UnsupportedError(
            f"The mechanism {only} applies to a {name_kinds(only.kinds)}, not a "
            f"{type(obj).__name__}. Pass a row for each time, or leave the mechanism out."
        )
    found = shortest(obj, only)
    if only is not None and found.refusals:
        raise found.refusals[0]
    note = _reason_for_doubt(obj, found)
    if note and found.refusals:
        note += f" {found.refusals[-1]}"
    name = None if found.mechanism is None else str(found.mechanism)
    return Explanation(obj, name, found.bits, note is None, note, found.description)


def _reason_for_doubt(obj: Object, found: Shortest) -> str | None:
    description = found.description
    if description is None:
        if obj.cells().min() == obj.cells().max():
            return f"Every cell is {obj.alphabet[obj.cells().max()]!r}, which needs no rule."
        return "No rule was found that is shorter than a statistical code."
    exceptions = len(description.changed) + len(description.misread)
    # A rule without exceptions need only beat chance. One with them must also beat statistics,
    # since a biased coin or a Markov chain follows some rule most of the time.
    ruled_share = 1 - len(description.starts) / description.mended.size
    chance = description.starting_bits + ruled_share * obj.bits
    if found.bits + DECISIVE_BITS > (min(chance, found.fallback_bits) if exceptions else chance):
        return "Not confident: data this few or this plain could fit such a rule by chance."
    if exceptions:
        # A large table seems to make few errors, but each entry had to be guessed when first met.
        errors = exceptions + description.program.bits / 2
        if errors > _MOST_ERRORS * _errors_of_guessing(obj, description.starts):
            return "Not confident: the rule is too long, or broken too often, to predict well."
    return None


def _errors_of_guessing(obj: Object, starts: Integers) -> int:
    """How many cells, the starting ones aside, are not the commonest symbol."""
    cells, symbols = obj.cells().ravel(), len(obj.alphabet)
    # bincount widens its input, which for a large object is quick only piece by piece.
    pieces = np.array_split(cells, cells.size // 2**16 + 1)
    counts = np.sum([np.bincount(each, minlength=symbols) for each in pieces], axis=0)
    counts -= np.bincount(cells[starts], minlength=symbols)
    return int(counts.sum() - counts.max())
