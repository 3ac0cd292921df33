"""What a family of programs supplies."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any

from aidcore.mechanisms.description import Description
from aidcore.objects import Object
from aidcore.objects.base import checked_kinds


class Mechanism(ABC):
    """A family of programs that can be searched. A subclass needs `name` and `search`.

    Register it with the hook ``aid_mechanisms``. It then competes in `explain` and in the
    estimator ``mechanism``.

    Attributes
    ----------
    name : str
        What ``mechanism=`` and ``--mechanism`` call it.
    kinds : tuple of type
        The classes of objects that it can describe. Frames and runs come as a `Stack`.
    """

    name: str = ""
    kinds: tuple[type[Object], ...] = (Object,)

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        cls.kinds = checked_kinds(cls.__name__, cls.kinds)

    @abstractmethod
    def search(self, obj: Object, bits_to_beat: float) -> Description | None:
        """Find the program of this family that describes an object in the fewest bits.

        Parameters
        ----------
        obj : Object
            An object of one of the family's `kinds`, with at least one cell.
        bits_to_beat : float
            The length of the best description so far. The search may give up on anything longer.

        Returns
        -------
        Description or None
            The program with the object's cells, or None if the search found nothing.

        Raises
        ------
        UnsupportedError
            If the family cannot describe such an object. The message should name a remedy.
        LimitError
            If the object is too large to search.
        """

    def __str__(self) -> str:
        return self.name or type(self).__name__

    def __repr__(self) -> str:
        return f"<Mechanism {self}>"
