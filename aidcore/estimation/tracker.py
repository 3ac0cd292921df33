"""What an estimator may offer so that perturbed objects need not be valued from scratch."""

from abc import ABC, abstractmethod
from collections.abc import Callable

from aidcore.perturbations.edits import Edits
from aidcore.support.arrays import Floats, Integers


class Tracker(ABC):
    """The complexity of one object under cell edits, without starting afresh each time.

    Edits never change the object's shape, and those on an undirected graph write both mirror cells.
    """

    @property
    @abstractmethod
    def complexity(self) -> float:
        """The complexity with every kept edit made."""

    @abstractmethod
    def probe(self, edits: Edits) -> Floats:
        """Value each group of edits alone, and undo it.

        Parameters
        ----------
        edits : Edits
            The groups to try.

        Returns
        -------
        numpy.ndarray
            The complexity after each group.
        """

    @abstractmethod
    def apply(self, edits: Edits) -> Floats:
        """Make each group of edits in turn, and keep it.

        Parameters
        ----------
        edits : Edits
            The groups to make.

        Returns
        -------
        numpy.ndarray
            The complexity after each group.
        """

    def watch(self, edits: Edits) -> Callable[[Integers], Floats]:
        """Prepare to probe the same groups many times, with other edits applied in between.

        Greedy loops do that after every step, so a tracker may override this to remember work.

        Parameters
        ----------
        edits : Edits
            The groups that will be probed.

        Returns
        -------
        callable
            Takes positions among the groups, and probes those in the tracker's state at that time.
        """
        return lambda groups: self.probe(edits.take(groups))
