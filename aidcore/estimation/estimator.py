"""What an estimator supplies, and what it may add for speed."""

from __future__ import annotations

import inspect
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

import numpy as np

from aidcore.errors import UnsupportedError
from aidcore.estimation.tracker import Tracker
from aidcore.objects import Graph, Object, Stack
from aidcore.objects.base import checked_kinds
from aidcore.perturbations import Perturbation
from aidcore.support.arrays import Array, Floats

_SHORTCUTS = (
    "array_complexity",
    "tracker",
    "closed_form",
    "batch_complexities",
    "list_complexities",
    "window_complexities",
    "split_complexities",
    "bounds",
    "conditional",
    "invariances",
)
"""What holds only for the `complexity` that it was written with."""


class Estimator(ABC):
    """An estimate of algorithmic complexity. A subclass needs only `name` and `complexity`.

    Options are keyword arguments of ``__init__``, each kept in an attribute of the same name. A
    class that replaces an inherited `complexity`, itself or through a mixin, inherits none of the
    shortcuts and invariances that were written for the old one.

    Attributes
    ----------
    name : str
        What ``estimator=`` and ``--estimator`` call it.
    kinds : tuple of type
        The classes of objects that it applies to.
    invariances : tuple of str
        The changes that never alter its value, which `aidcore.testing` verifies: "complement",
        "reverse", "transpose" or "relabel". With "relabel" it is not averaged over node orders.
    tracker_cost : float
        About how many times longer than BDM's its tracker takes over an edit. The report leaves a
        slow baseline out sooner.

    Examples
    --------
    >>> import aidcore as aid
    >>> class Ones(Estimator):
    ...     name = "ones"
    ...     def complexity(self, obj):
    ...         return float(obj.cells().sum())
    >>> aid.spectrum("0110", estimator=Ones).values.tolist()
    [0.0, 1.0, 1.0, 0.0]
    """

    name: str = ""
    kinds: tuple[type[Object], ...] = (Object,)
    invariances: tuple[str, ...] = ()
    tracker_cost: float = 1

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        cls.kinds = checked_kinds(cls.__name__, cls.kinds)
        for name in _SHORTCUTS:
            owner = next(base for base in cls.__mro__ if name in vars(base))
            written_for = getattr(owner, "complexity", Estimator.complexity)
            if written_for not in (cls.complexity, Estimator.complexity):
                setattr(cls, name, getattr(Estimator, name))

    @abstractmethod
    def complexity(self, obj: Object) -> float:
        """Estimate the complexity of a whole object.

        Parameters
        ----------
        obj : Object
            An object of one of the estimator's `kinds`.

        Returns
        -------
        float
            A finite number of bits.
        """

    def array_complexity(self, array: Array) -> float | None:
        """Offer to value a large array as it lies, before a pass over it has found its alphabet.

        Parameters
        ----------
        array : numpy.ndarray
            Integers or booleans in one or two dimensions, as the user gave them to `complexity`.
            They may hold any values and lie in memory in any way.

        Returns
        -------
        float or None
            The `complexity` of the array as a String or Matrix, or None, the default, to decline.
        """
        return None

    def tracker(self, obj: Object) -> Tracker | None:
        """Offer to follow an object through cell edits.

        Parameters
        ----------
        obj : Object
            Where the tracker starts.

        Returns
        -------
        Tracker or None
            None, the default, has perturbed objects recomputed.
        """
        return None

    def closed_form(self, obj: Object, perturbation: Perturbation) -> Floats | None:
        """Offer to value all the elements of a perturbation at once. It comes before a tracker.

        Parameters
        ----------
        obj : Object
            The unperturbed object.
        perturbation : Perturbation
            The perturbation. Recognise it by its `name`.

        Returns
        -------
        numpy.ndarray or None
            The complexity of `obj` perturbed at each element in turn, or None, the default, to
            decline.
        """
        return None

    def batch_complexities(self, like: Object, cells: Array) -> Floats | None:
        """Offer to value many objects of one kind, shape and alphabet at once.

        Parameters
        ----------
        like : Object
            One of them: a String, Matrix or SpaceTime.
        cells : numpy.ndarray
            The `cells` of each, along a first axis that counts them.

        Returns
        -------
        numpy.ndarray or None
            The complexity of each, or None, the default, to have them valued one by one.
        """
        return None

    def list_complexities(self, arrays: list[Any]) -> Floats | None:
        """Offer to value a long list of arrays as they lie, before each has been looked at.

        Parameters
        ----------
        arrays : list
            What the user gave to `complexities`. Only its first item is known to be an array.

        Returns
        -------
        numpy.ndarray or None
            What `complexities` would give, or None, the default, to decline.
        """
        return None

    def window_complexities(self, obj: Object, window: int, step: int) -> Floats | None:
        """Offer to value all the positions of a moving window at once.

        Parameters
        ----------
        obj : Object
            A String, Matrix or SpaceTime that is at least as long as the window.
        window : int
            How many symbols or rows a window holds.
        step : int
            How far apart the windows start. The first starts at 0, and none passes the end.

        Returns
        -------
        numpy.ndarray or None
            The complexity of each window, or None, the default, to decline.
        """
        return None

    def split_complexities(self, obj: Object, contexts: Array, columns: Array) -> Floats | None:
        """Offer to value a string in parts, for many ways of splitting it. `causes` asks for this.

        Parameters
        ----------
        obj : Object
            A String.
        contexts : numpy.ndarray
            A whole number for each of its positions.
        columns : numpy.ndarray
            For each way of splitting, a byte for each position. A part is the symbols, in their
            order and on the whole alphabet, whose positions share a context and a byte.

        Returns
        -------
        numpy.ndarray or None
            For each way, the sum of the parts' complexities. Or None, the default, to decline.
        """
        return None

    def bounds(self, obj: Object) -> tuple[float, float]:
        """Give the complexities that normalise to 0 and 1.

        By default they are those of a constant object, and of the most complex of four random ones.

        Parameters
        ----------
        obj : Object
            An object of the shape and alphabet in question.

        Returns
        -------
        tuple of float
            The least and the greatest complexity.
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
        """Estimate C(obj | given).

        By default it is what `obj` adds when it follows `given`, or for graphs lies beside it.

        Parameters
        ----------
        obj, given : Object
            Two objects of one kind and alphabet.

        Returns
        -------
        float
            Bits.
        """
        if isinstance(obj, Stack) and isinstance(given, Stack):
            both = Stack([*given.members, *obj.members])
            return max(0.0, self.complexity(both) - self.complexity(given))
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
