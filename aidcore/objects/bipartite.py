"""A matrix of zeros and ones as a bipartite network, whose ones are the edges."""

from abc import ABCMeta
from typing import Any

import numpy as np

from aidcore.objects.base import Object
from aidcore.objects.coercion import as_object
from aidcore.objects.dense import Matrix


class _OfBinaryMatrices(ABCMeta):
    def __instancecheck__(cls, instance: object) -> bool:
        return isinstance(instance, Matrix) and instance.alphabet == (0, 1)


class BinaryMatrix(Object, metaclass=_OfBinaryMatrices):
    """In `kinds`, beside Graph, this admits a Matrix of zeros and ones.

    Listing Matrix itself would make a Matrix of all unwrapped input. This way a square array or
    table stays an adjacency matrix, and only one that is not square becomes a Matrix.
    """


def is_rectangle(obj: Object) -> bool:
    """Whether this is a matrix of zeros and ones that cannot be an adjacency matrix."""
    return isinstance(obj, BinaryMatrix) and obj.shape[0] != obj.shape[1]


def as_rectangle(x: Any) -> Object | None:
    """Unwrapped input as a Matrix, if it holds zeros and ones and is not square."""
    try:
        shape: Any = np.shape(x) if isinstance(x, list | tuple) else getattr(x, "shape", ())
    except ValueError:  # ragged rows get their message from the usual way
        return None
    if len(shape) != 2 or shape[0] == shape[1]:
        return None
    obj = as_object(x)
    return obj if is_rectangle(obj) else None
