"""What a perturbation supplies, and what it may add for speed."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from aidcore.errors import LimitError
from aidcore.objects import Object
from aidcore.objects.base import checked_kinds
from aidcore.perturbations.edits import Plan
from aidcore.support.arrays import Array, Integers
from aidcore.support.checks import check_choice

BATCH = 2**19
"""About how many writes a batch of edits holds, which bounds memory and the wait for Ctrl-C."""

ELEMENT_LIMIT = 2**28
ELEMENT_KINDS = ("node", "node-pair", "other")


class Perturbation(ABC):
    """A family of small changes to an object, one per element.

    A subclass needs `name`, `elements` and `apply`.

    Attributes
    ----------
    name : str
        What ``perturbation=`` and ``--perturbation`` call it.
    kinds : tuple of type
        The classes of objects that it applies to.
    consumes : bool
        Whether perturbing some elements leaves just the others, in the same order. MILS needs it.
    adds : bool
        Whether it makes the object larger. MARPA needs it.
    element_kind : {"node", "node-pair", "other"} or None
        What the elements are on a graph: node labels, pairs of them, or anything else. Declaring
        nodes or pairs keeps the perturbation quick under a node order, and lets it be drawn.

    Examples
    --------
    >>> import aidcore as aid
    >>> class Blank(Perturbation):
    ...     name, kinds = "blank", (aid.String,)
    ...     def elements(self, obj):
    ...         return range(len(obj))
    ...     def apply(self, obj, chosen):
    ...         cells = obj.cells().copy()
    ...         cells[chosen] = 0
    ...         return obj.with_cells(cells)
    >>> aid.spectrum("0101", Blank(), "entropy").values.round(2).tolist()
    [0.0, 0.75, 0.0, 0.75]
    """

    name: str = ""
    kinds: tuple[type[Object], ...] = (Object,)
    consumes: bool = False
    adds: bool = False
    element_kind: str | None = None

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        cls.kinds = checked_kinds(cls.__name__, cls.kinds)
        if cls.element_kind is not None:
            check_choice(f"element_kind of {cls.__name__}", cls.element_kind, ELEMENT_KINDS)

    @abstractmethod
    def elements(self, obj: Any) -> Sequence[Any]:
        """List what can be perturbed.

        Parameters
        ----------
        obj : Object
            An object of one of the perturbation's `kinds`.

        Returns
        -------
        sequence
            The elements under the user's labels, in position order.
        """

    @abstractmethod
    def apply(self, obj: Any, chosen: Integers) -> Object:
        """Perturb some elements at once.

        Parameters
        ----------
        obj : Object
            The object, which stays as it is.
        chosen : numpy.ndarray
            Positions among its `elements`.

        Returns
        -------
        Object
            A new object.
        """

    def columns(self, obj: Any) -> tuple[str, ...]:
        """Name the columns that an element takes in a table.

        Parameters
        ----------
        obj : Object
            The unperturbed object.

        Returns
        -------
        tuple of str
            One heading, or one per part if elements are tuples.
        """
        return ("source", "target") if self.element_kind == "node-pair" else ("element",)

    def compatible(self, obj: Any, sets: Integers) -> Array:
        """Tell which sets of elements can be perturbed together. By default all can.

        Parameters
        ----------
        obj : Object
            The unperturbed object.
        sets : numpy.ndarray
            A row of ascending element positions for each set.

        Returns
        -------
        numpy.ndarray
            True for each set that `apply` accepts.
        """
        return np.ones(len(sets), dtype=bool)

    def plan(self, obj: Any) -> Plan | None:
        """Offer the elements as cell edits, so that a tracker can value them.

        Parameters
        ----------
        obj : Object
            The unperturbed object.

        Returns
        -------
        Plan or None
            None, the default, has each perturbed object recomputed.
        """
        return None

    def __str__(self) -> str:
        return self.name or type(self).__name__

    def __repr__(self) -> str:
        return f"<Perturbation {self}>"


class Elements(Sequence[Any]):
    """Elements that are labelled on demand, since a large object has millions."""

    def __init__(self, count: int, label: Callable[[Integers], list[Any]]) -> None:
        if count > ELEMENT_LIMIT:
            raise LimitError(
                f"This perturbation has {count:,} elements, past the limit of {ELEMENT_LIMIT:,}. "
                "Choose another perturbation or a smaller object."
            )
        self._count = count
        self.label = label

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, index: Any) -> Any:
        positions = range(self._count)[index]
        if isinstance(positions, range):
            return self.label(np.array(positions, dtype=np.int64))
        return self.label(np.array([positions]))[0]

    def __iter__(self) -> Iterator[Any]:
        for positions in spans(self._count):
            yield from self.label(positions)


def pick(labels: Sequence[Any], positions: Integers) -> list[Any]:
    """The labels at these positions."""
    if isinstance(labels, Elements):
        return labels.label(positions)
    return list(map(labels.__getitem__, positions.tolist()))


def spans(count: int, writes_each: int = 1) -> Iterator[Integers]:
    """The positions up to `count`, in runs that make about one batch of edits."""
    step = max(1, BATCH // max(writes_each, 1))
    for start in range(0, count, step):
        yield np.arange(start, min(start + step, count))
