"""Context-tree weighting: a true code, and a strong classical opponent for BDM."""

import math
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

import numpy as np

from aid_baselines._ctw import Coder
from aid_baselines._ctw_tree import ContextTree, TreeFullError
from aidcore import Estimator, InputError, LimitError, Object, Tracker, UnsupportedError
from aidcore.extend import Edits, Floats, Integers, check_count

NODE_LIMIT = 2**25
"""A node takes 40 bytes."""
CELL_LIMIT = 2**32 - 1
"""The counts have 32 bits."""
KEY_BITS = 63
"""What an event has for its decision and its context."""


class Ctw(Estimator):
    """Length of the context-tree weighting code, which mixes all Markov models up to a depth.

    Each cell is predicted from its context [1]_: in a string the symbols before it, and in a
    matrix, evolution or graph the nearest cells above it and to its left. Every context either
    predicts from its own counts [2]_ or hands over to the contexts one cell longer, with even odds.
    Over all objects of one shape and alphabet, 2^-C sums to 1.

    Parameters
    ----------
    depth : int, optional
        The most cells in a context. By default as many as hold 16 bits in a string and 12 bits
        in two dimensions, but at least 2 and 4.

    References
    ----------
    .. [1] F. M. J. Willems, Y. M. Shtarkov and T. J. Tjalkens, "The context-tree weighting method:
       basic properties", IEEE Transactions on Information Theory 41(3), 653-664, 1995.
    .. [2] R. E. Krichevsky and V. K. Trofimov, "The performance of universal encoding", IEEE
       Transactions on Information Theory 27(2), 199-207, 1981.

    Examples
    --------
    >>> import aidcore as aid
    >>> round(aid.complexity("011" * 1000, "ctw"))
    22
    """

    name = "ctw"
    tracker_cost = 30

    def __init__(self, *, depth: int | None = None) -> None:
        self.depth = None if depth is None else check_count("depth", depth)

    def complexity(self, obj: Object) -> float:
        """Code a whole object.

        Parameters
        ----------
        obj : Object
            Any object. A graph is coded as its dense adjacency matrix.

        Returns
        -------
        float
            The length of the code in bits.
        """
        return self._coder(obj).bits

    def tracker(self, obj: Object) -> Tracker | None:
        """Follow an object through edits, counting again only the cells that see an edited one.

        Parameters
        ----------
        obj : Object
            Where the tracker starts.

        Returns
        -------
        Tracker
            Its cost per edit does not grow with the object.
        """
        return _CtwTracker(self._coder(obj), obj)

    def _coder(self, obj: Object) -> Coder:
        if len(obj.shape) not in (1, 2):
            raise UnsupportedError(
                f"ctw codes one or two dimensions, not shape {obj.shape}. Pass a slice."
            )
        if (cells := math.prod(obj.shape)) > CELL_LIMIT:
            raise LimitError(
                f"ctw takes at most {CELL_LIMIT:,} cells, not {cells:,}. Use a smaller object."
            )
        symbols, depth = len(obj.alphabet), self._depth_for(obj)
        tree = ContextTree(depth, symbols.bit_length(), NODE_LIMIT)
        with _reporting_a_full_tree():
            neighbours = _neighbours(len(obj.shape), depth)
            return Coder(tree, np.atleast_2d(obj.cells()), symbols, neighbours)

    def _depth_for(self, obj: Object) -> int:
        symbols = len(obj.alphabet)
        symbol_bits = max((symbols - 1).bit_length(), 1)
        deepest = (KEY_BITS - symbol_bits) // symbols.bit_length()
        if self.depth is None:
            context_bits, least = (16, 2) if len(obj.shape) == 1 else (12, 4)
            return min(max(context_bits // symbol_bits, least), deepest)
        if self.depth > deepest:
            raise LimitError(
                f"With {symbols:,} symbols, ctw reaches a depth of at most {deepest}, not "
                f"{self.depth}. Lower depth."
            )
        return self.depth


@cache
def _neighbours(dimensions: int, depth: int) -> Integers:
    """The nearest cells that come earlier, as rows up and columns right. Upper ones win ties."""
    earlier = [(0, -left) for left in range(1, depth + 1)]
    if dimensions == 2:
        earlier += [(up, right) for up in range(1, depth + 1) for right in range(-depth, depth + 1)]
    earlier.sort(key=lambda cell: (cell[0] ** 2 + cell[1] ** 2, -cell[0], cell[1]))
    return np.array(earlier[:depth], dtype=np.int64).reshape(depth, 2)


@contextmanager
def _reporting_a_full_tree() -> Iterator[None]:
    try:
        yield
    except TreeFullError:
        raise LimitError(
            f"The object has so many contexts that ctw would pass its limit of {NODE_LIMIT:,} "
            "nodes. Lower depth, as in ctw:depth=1, or use fewer symbols."
        ) from None


class _CtwTracker(Tracker):
    def __init__(self, coder: Coder, obj: Object) -> None:
        self._coder, self._shape, self._symbols = coder, obj.shape, len(obj.alphabet)
        # The kernel releases the GIL, and two threads in it would corrupt its memory.
        self._lock = threading.Lock()

    @property
    def complexity(self) -> float:
        with self._lock:
            return self._coder.bits

    def probe(self, edits: Edits) -> Floats:
        return self._edit(edits, keep=False)

    def apply(self, edits: Edits) -> Floats:
        return self._edit(edits, keep=True)

    def _edit(self, edits: Edits, *, keep: bool) -> Floats:
        try:
            with self._lock, _reporting_a_full_tree():
                writes = (edits.rows, edits.columns, edits.values, edits.offsets)
                return self._coder.edit(*writes, keep)
        except IndexError as error:
            raise InputError(
                f"ctw cannot make these edits, because {error}. The object has shape "
                f"{self._shape} and {self._symbols} symbols: check the perturbation's plan."
            ) from None
