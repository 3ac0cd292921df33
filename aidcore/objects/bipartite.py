"""A matrix of zeros and ones as a bipartite network, whose ones are the edges."""

from abc import ABCMeta
from typing import Any

import numpy as np

from aidcore.objects.array_input import is_sparse
from aidcore.objects.base import Object
from aidcore.objects.coercion import as_graph, as_object
from aidcore.objects.dense import Matrix
from aidcore.objects.graph import Graph


class _OfBinaryRectangles(ABCMeta):
    def __instancecheck__(cls, obj: object) -> bool:
        return isinstance(obj, Matrix) and obj.alphabet == (0, 1) and obj.shape[0] != obj.shape[1]


class BinaryRectangle(Object, metaclass=_OfBinaryRectangles):
    """In `kinds`, this stands for a Matrix of zeros and ones that is not square.

    Listing Matrix beside Graph would make a Matrix of every array and table. This way a square one
    stays an adjacency matrix.
    """


def as_rectangle(x: Any) -> Object | None:
    """Unwrapped input as a Matrix, if it holds zeros and ones and is not square."""
    try:
        shape: Any = np.shape(x) if isinstance(x, list | tuple) else getattr(x, "shape", ())
    except ValueError:  # ragged rows get their message from the usual way
        return None
    if len(shape) != 2 or shape[0] == shape[1]:
        return None
    obj = as_object(x)
    return obj if isinstance(obj, BinaryRectangle) else None


def as_network(x: Any, purpose: str, two_mode: bool | None) -> Graph:
    """As `as_graph`, but by default a rectangle of zeros and ones is a two-mode network."""
    if two_mode is None:
        # A sparse rectangle is no list of edges, whatever it holds, and must not be made dense.
        is_rectangle = x.shape[0] != x.shape[-1] if is_sparse(x) else as_rectangle(x) is not None
        if not is_rectangle:
            return as_graph(x, purpose)
    return as_graph(Graph(x, two_mode=two_mode is None or two_mode), purpose)
