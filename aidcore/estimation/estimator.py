"""What an estimator supplies, and what it may add for speed."""

from __future__ import annotations

import inspect
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

import numpy as np

from aidcore.errors import UnsupportedError
from aidcore.estimation.edits import Edits
from aidcore.objects import Graph, Object
from aidcore.objects.base import checked_kinds
from aidcore.support.arrays import Floats, Integers


class Tracker(ABC):
    """The complexity of one object under cell edits, without starting afresh each time."""

    @property
    @abstractmethod
    def complexity(self) -> float:
        """The complexity with every kept edit made."""

    @abstractmethod
    def probe(self, edits: Edits) -> Floats:
        """The complexity after each group alone. Every group is undone."""

    @abstractmethod
    def apply(self, edits: Edits) -> Floats:
        """The complexity after each group in turn. Every group is kept."""

    def watch(self, edits: Edits) -> Callable[[Integers], Floats]:
        """A function that probes the groups at the given positions, in the state of the moment.

        Greedy loops call it after every step, so a tracker may override this to remember work.
        """
        return lambda groups: self.probe(edits.take(groups))


class Estimator(ABC):
    """An estimate of algorithmic complexity. A subclass needs only `name` and `complexity`.

    Options are keyword arguments of ``__init__``, each kept in an attribute of the same name.
    """

    name: str = ""
    kinds: tuple[type[Object], ...] = (Object,)
    """The objects that it applies to."""
    invariances: tuple[str, ...] = ()
    """The changes that never alter its value, which `aidcore.testing` verifies."""

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        cls.kinds = checked_kinds(cls.__name__, cls.kinds)
        if "complexity" not in vars(cls):
            return
        # A shortcut that was written for another `complexity` would give that one's values.
        for name in ("tracker", "bounds", "conditional"):
            owner = next(base for base in cls.__mro__ if name in vars(base))
            theirs = getattr(owner, "complexity", Estimator.complexity)
            if owner is not cls and theirs is not Estimator.complexity:
                setattr(cls, name, getattr(Estimator, name))

    @abstractmethod
    def complexity(self, obj: Object) -> float:
        """The complexity of the whole object, in bits."""

    def tracker(self, obj: Object) -> Tracker | None:
        """A tracker that starts at `obj`, or None to have perturbed objects recomputed."""
        return None

    def bounds(self, obj: Object) -> tuple[float, float]:
        """The complexities that normalise to 0 and 1 for an object of this shape and alphabet.

        By default those of a constant object, and of the most complex of four random ones.
        """
        blank = np.zeros_like(obj.cells())
        generator = np.random.default_rng(0)
        highest = 0.0
        for _ in range(4):
            noise = generator.integers(len(obj.alphabet), size=blank.shape, dtype=blank.dtype)
            if isinstance(obj, Graph) and not obj.directed:
                noise = np.triu(noise) + np.triu(noise, 1).T
            highest = max(highest, self.complexity(obj.with_cells(noise)))
        return self.complexity(obj.with_cells(blank)), highest

    def conditional(self, obj: Object, given: Object) -> float:
        """C(obj | given), for two objects of one kind and alphabet.

        By default what `obj` adds when it follows `given` (for graphs, when it lies beside it).
        """
        first, second = given.cells(), obj.cells()
        if isinstance(obj, Graph):
            joint = np.pad(first, (0, obj.size)) + np.pad(second, (given.size, 0))
        elif first.shape[1:] == second.shape[1:]:
            joint = np.concatenate([first, second])
        else:
            raise UnsupportedError(
                f"{self.name} conditions by stacking rows, but the widths are {second.shape[1]} "
                f"and {first.shape[1]}. Pass objects of one width."
            )
        return max(0.0, self.complexity(given.with_cells(joint)) - self.complexity(given))

    @property
    def options(self) -> dict[str, Any]:
        """The options that differ from their defaults."""
        parameters = inspect.signature(type(self)).parameters.values()
        values = ((each, getattr(self, each.name, each.default)) for each in parameters)
        return {each.name: value for each, value in values if not _same(value, each.default)}

    def __str__(self) -> str:
        """The estimator as the command line spells it."""
        options = ",".join(f"{key}={value}" for key, value in self.options.items())
        return (self.name or type(self).__name__) + (f":{options}" if options else "")

    def __repr__(self) -> str:
        return f"<Estimator {self}>"


def _same(value: object, default: object) -> bool:
    return value is default or (isinstance(value, str | int | float) and value == default)


class FunctionEstimator(Estimator):
    """A plain function from an Object to bits."""

    def __init__(self, function: Callable[[Object], float]) -> None:
        self._function = function
        named = getattr(function, "func", function)  # a partial has no name of its own
        self.name = getattr(named, "__name__", type(named).__name__)

    def complexity(self, obj: Object) -> float:
        return self._function(obj)

    @property
    def options(self) -> dict[str, Any]:
        return dict(getattr(self._function, "keywords", {}))
