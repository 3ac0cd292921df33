"""What a perturbation supplies, and what it may add for speed."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from aidcore.errors import LimitError
from aidcore.estimation.edits import Plan
from aidcore.objects import Object
from aidcore.objects.base import checked_kinds
from aidcore.support.arrays import Integers

BATCH = 2**19
"""About how many writes a batch of edits holds, which bounds memory and the wait for Ctrl-C."""

ELEMENT_LIMIT = 2**28


class Perturbation(ABC):
    """A family of small changes to an object, one per element."""

    name: str = ""
    kinds: tuple[type[Object], ...] = (Object,)
    """The objects that it applies to."""
    consumes: bool = False
    """Whether perturbing some elements leaves exactly the others, in the same order."""
    adds: bool = False
    """Whether it makes the object larger."""

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        cls.kinds = checked_kinds(cls.__name__, cls.kinds)

    @abstractmethod
    def elements(self, obj: Any) -> Sequence[Any]:
        """The elements under the user's labels, in position order."""

    @abstractmethod
    def apply(self, obj: Any, chosen: Integers) -> Object:
        """A new object, perturbed at the elements in these positions."""

    def columns(self, obj: Any) -> tuple[str, ...]:
        """Table headings for an element: one, or one per part if elements are tuples."""
        return ("element",)

    def plan(self, obj: Any) -> Plan | None:
        """The elements as cell edits for a tracker, or None to have each one recomputed."""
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
