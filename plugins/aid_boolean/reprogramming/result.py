"""The table of sets to hold."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

from aid_boolean.assignments import as_text
from aid_boolean.network import BooleanNetwork
from aidcore.extend import Array, Columns, Floats, Result


@dataclass(frozen=True, eq=False, repr=False)
class Reprogramming(Result):
    """Sets of nodes to hold, from the greatest share to the least, and smaller sets first.

    Attributes
    ----------
    network : BooleanNetwork
        The network that was searched.
    target, given : dict
        The value that each of these nodes should come to have, and that each is held at anyway.
    holds : list of dict
        Each set's nodes, with the values at which to hold them. The empty set holds none.
    shares : numpy.ndarray
        The share of starts that reach the target under each set. It is 1 only if that is certain.
    certain : numpy.ndarray
        Whether each set is proved to bring every start to the target.
    stderr : numpy.ndarray
        The standard error of each share; 0 where it was proved, or every start was followed.
    unresolved : numpy.ndarray
        The share of starts whose fate was still open when their runs ended.
    baseline, baseline_stderr : float
        The share with only the given nodes held, and its standard error.
    stopped : str or None
        What cut the search short, if anything did.
    notes : tuple of str
        What else a reader should know, such as that no set reaches the target.
    """

    network: BooleanNetwork
    target: dict[Hashable, int]
    given: dict[Hashable, int]
    holds: list[dict[Hashable, int]]
    shares: Floats
    certain: Array
    stderr: Floats
    unresolved: Floats
    baseline: float
    baseline_stderr: float
    stopped: str | None
    notes: tuple[str, ...]
    _method: dict[str, Any]

    @property
    def partial(self) -> bool:
        """Whether the search was cut short. The rows then hold, but better ones may be missing."""
        return self.stopped is not None

    def __len__(self) -> int:
        return len(self.holds)

    def __repr__(self) -> str:
        return "\n".join([super().__repr__(), *self.notes])

    def summary(self) -> dict[str, Any]:
        return {
            "target": as_text(self.target),
            "given": as_text(self.given) or None,
            "baseline": self.baseline,
            **self._method,
            "partial": self.partial,
        }

    def columns(self) -> Columns:
        return {
            "hold": list(map(as_text, self.holds)),
            "size": list(map(len, self.holds)),
            "share": self.shares,
            "certain": self.certain,
            "stderr": self.stderr,
            "unresolved": self.unresolved,
        }
