"""From what a user passes to an Object. Input is converted and checked here, once."""

import inspect
from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np

from aidcore.errors import AidError, InputError
from aidcore.objects.adjacency import check_node_arrays
from aidcore.objects.array_input import as_array, is_instance, is_sparse
from aidcore.objects.base import Object
from aidcore.objects.dense import Dense, Matrix, SpaceTime, String, from_cells
from aidcore.objects.graph import Graph
from aidcore.objects.stack import Stack, are_matrices
from aidcore.objects.symbols import encode

Kinds = tuple[type[Object], ...]

FEW_CELLS = 4096
_BITS = bytes.maketrans(b"01", b"\0\1")
_BYTE, _BOOL = np.dtype(np.uint8), np.dtype(np.bool_)


class PluginObject(Object):
    """In `kinds`, this stands for every kind of object that aidcore does not define."""

    @classmethod
    def __subclasshook__(cls, other: type) -> bool:
        return Object in other.__mro__[1:] and not issubclass(other, (Dense, Graph, Stack))


def as_object(x: Any, kinds: Kinds = (Object,), *, borrow: bool = False) -> Object:
    """Wrap what a user passes as an object.

    One dimension makes a String and two make a Matrix, unless `kinds` needs another. A class that
    aidcore does not pick by itself, such as a plugin's, is called with `x` as its only argument.
    Several matrices make a Stack only if that is the first of `kinds`.

    Parameters
    ----------
    x : object
        Text, a list, an array, a pandas object, a networkx graph or an Object.
    kinds : tuple of type, optional
        The classes that the caller can use. The result may be of another, so check it.
    borrow : bool, optional
        Whether the result may share memory with `x`. If so, it must not outlive the caller.

    Returns
    -------
    Object
        An Object comes back as it is.

    Examples
    --------
    >>> as_object([[0, 1], [1, 0]], (Graph,))
    <Graph of 2 nodes and 1 edge, undirected>
    """
    if Object in kinds and (small := _small_binary(x)) is not None:
        return small
    if isinstance(x, Object):
        return x
    if isinstance(x, Iterator):
        x = list(x)
    if kinds[0] is Stack and are_matrices(x):
        return Stack(x)
    if not any(map(admits_usual_kind, kinds)):
        return _wrapped(x, kinds)
    if is_instance(x, "networkx", "Graph"):
        return Graph(x)
    if is_instance(x, "pandas", "DataFrame") and {"source", "target"} <= set(x.columns):
        raise InputError(
            "The frame has the columns source and target, so it looks like a list of edges. "
            "Pass networkx.from_pandas_edgelist(frame), or Matrix(frame) for its cells."
        )
    if not is_sparse(x) and not is_instance(x, "pandas", "DataFrame", "Series"):
        x = as_array(x)
    if x.ndim > 2:
        if own := [kind for kind in kinds if _is_plugin_kind(kind)]:
            return _wrapped(x, tuple(own))
        raise InputError(
            f"The input has shape {x.shape}. Pass one or two dimensions, or make it a stack of "
            "matrices with Stack(x, axis=...), naming the axis that counts them."
        )
    if x.ndim == 2 and not issubclass(Matrix, kinds):
        if issubclass(SpaceTime, kinds):
            return SpaceTime(x)
        if issubclass(Graph, kinds):
            return Graph(x)
    if not isinstance(x, np.ndarray):  # it has labels to keep, or is sparse
        return String(x) if x.ndim == 1 else Matrix(x)
    cells, alphabet = encode(x)
    is_shared = not borrow and np.may_share_memory(cells, x)
    return from_cells(cells.copy() if is_shared else cells, alphabet)


def _small_binary(x: Any) -> Dense | None:
    """A shortcut for a few zeros and ones, which take longer to encode than to estimate."""
    if type(x) is np.ndarray and x.size <= FEW_CELLS and x.dtype.kind in "biuf" and 0 < x.ndim < 3:
        numbers = x.view(_BYTE) if x.dtype.kind == "b" else x
        flags = numbers.astype(_BOOL, "C")
        # Comparing bytes is several times quicker than any of NumPy's reductions.
        if flags.astype(numbers.dtype).tobytes() != numbers.tobytes():
            return None
        cells = flags.view(_BYTE)
    elif type(x) is str and len(x) <= FEW_CELLS and not x.strip("01"):
        cells = np.frombuffer(x.encode().translate(_BITS), _BYTE)
    elif type(x) is list and len(x) <= FEW_CELLS and set(map(type, x)) == {int} and {*x} <= {0, 1}:
        cells = np.frombuffer(bytes(x), _BYTE)
    else:
        return None
    return from_cells(cells, (0, 1))


@cache
def admits_usual_kind(kind: type[Object]) -> bool:
    """Whether it covers a class that `as_object` picks by itself."""
    return any(issubclass(usual, kind) for usual in (String, Matrix, SpaceTime, Graph))


def _is_plugin_kind(kind: type[Object]) -> bool:
    return issubclass(kind, PluginObject) and not inspect.isabstract(kind)


def _wrapped(x: Any, kinds: Kinds) -> Object:
    """`x` as the first of `kinds` whose constructor takes it."""
    failure = None
    for kind in kinds:
        try:
            return kind(x)  # type: ignore[call-arg]
        except Exception as error:  # a plugin's constructor may raise anything
            failure = error
    if isinstance(failure, AidError):
        raise failure
    raise InputError(
        f"Cannot make a {name_kinds(kinds)} from this {type(x).__name__} "
        f"({type(failure).__name__}: {failure}). Make the object yourself, and pass that."
    ) from failure


def as_graph(x: Any, purpose: str) -> Graph:
    """Wrap what a user passes where only a graph will do.

    Parameters
    ----------
    x : object
        A Graph, a networkx graph or an adjacency matrix.
    purpose : str
        What needs the graph, to begin the error message with.

    Returns
    -------
    Graph
        A Graph comes back as it is.
    """
    obj = as_object(x, (Graph,))
    if not isinstance(obj, Graph):
        raise InputError(
            f"{purpose} needs a Graph, not a {type(obj).__name__}. "
            "Pass a networkx graph or an adjacency matrix (for a file, --as graph)."
        )
    check_node_arrays(obj.size)  # whatever needs a graph as such goes through its nodes
    return obj


def common_kinds(first: Kinds, second: Kinds) -> Kinds:
    """The kinds that suit both, or `first` if there are none."""
    narrower = [kind for kind in first if issubclass(kind, second)]
    return (*narrower, *(kind for kind in second if issubclass(kind, first))) or first


def name_kinds(kinds: Kinds) -> str:
    return " or ".join(kind.__name__ for kind in kinds)
