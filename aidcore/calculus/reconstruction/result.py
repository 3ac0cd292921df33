"""What a reconstruction found."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from aidcore.automata import RuleFit
from aidcore.calculus.reconstruction.frames import FramesFit
from aidcore.errors import UnsupportedError
from aidcore.estimation.estimator import Estimator
from aidcore.objects import SpaceTime, Stack
from aidcore.perturbations.base import pick
from aidcore.results.tables import Columns, Result
from aidcore.support.arrays import Integers


@dataclass(frozen=True, eq=False, repr=False)
class Reconstruction(Result):
    """Disordered rows put in order, with the rule that explains that order if one does.

    Attributes
    ----------
    rows : SpaceTime or Stack
        The rows or frames as they were given.
    order : numpy.ndarray
        Their positions, earliest first.
    fit : RuleFit or None
        The rule with its evidence, or None if none holds.
    ambiguous : bool
        False only if a rule fits, and no other diagram fits about as well.
    method : str
        The method that gave the order: ``"complexity"`` where ``"rule"`` fell back.
    estimator : Estimator or None
        What C is. None for the method ``"rule"``, which needs none.
    options : dict
        The `seed` or `knockouts`, where the method used one.
    note : str or None
        Any reason for doubt, in words.
    """

    rows: SpaceTime | Stack
    order: Integers
    fit: RuleFit | FramesFit | None
    ambiguous: bool
    method: str
    estimator: Estimator | None
    options: dict[str, Any]
    note: str | None

    @property
    def diagram(self) -> SpaceTime | Stack:
        """The rows or frames in order."""
        if isinstance(self.rows, Stack):
            return Stack(pick(self.rows.members, self.order))
        return self.rows.take(self.order)

    @property
    def rule(self) -> Any:
        """The `Rule` that explains the order, for frames an `aid_rules.Model`, or else None."""
        return None if self.fit is None else self.fit.rule

    @property
    def confident(self) -> bool:
        """Whether there is a rule, and chance is no explanation for it."""
        return self.fit is not None and self.fit.confident

    def predict(self, steps: int) -> np.ma.MaskedArray[Any, Any]:
        """Run the rule on from the last row.

        Parameters
        ----------
        steps : int
            How many rows to predict.

        Returns
        -------
        numpy.ma.MaskedArray
            The rows, in the evolution's own symbols. A cell is masked if it depends on an unseen
            neighbourhood or on a cell outside a window.

        Raises
        ------
        UnsupportedError
            If no rule holds.
        """
        if self.fit is None:
            raise UnsupportedError(
                "No rule explains these rows, so nothing can be predicted. "
                "Try more or wider rows, or a larger radius."
            )
        return self.fit.predict(steps)

    def summary(self) -> dict[str, Any]:
        estimator = None if self.estimator is None else str(self.estimator)
        return {
            "method": self.method,
            "estimator": estimator,
            **self.options,
            **({"rule": None, "confident": False} if self.fit is None else self.fit.summary()),
            "ambiguous": self.ambiguous,
        }

    def columns(self) -> Columns:
        explained: list[float | None] = [None] * len(self.order)
        if self.fit is not None:
            explained[1:] = self.fit.explained_by_step().tolist()
        return {
            "time": np.arange(len(self.order)),
            "row": self.order
            if isinstance(self.rows, Stack)
            else pick(self.rows.labels(), self.order),
            "explained": explained,
        }

    def __repr__(self) -> str:
        return super().__repr__() + (f"\n{self.note}" if self.note else "")
