"""The objects that checks run on: the user's own, or ones made to suit the declared kinds."""

import inspect
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
from hypothesis import strategies as st

from aidcore.errors import OptionError
from aidcore.objects import Graph, Matrix, Object, SpaceTime, String, as_object
from aidcore.objects.coercion import Kinds, name_kinds
from aidcore.objects.stack import Stack
from aidcore.testing import strategies

Objects = st.SearchStrategy[Object]
Samples = Objects | Iterable[Any] | Object | None

USUAL: Mapping[type[Object], Objects] = {
    String: strategies.strings(),
    Matrix: strategies.matrices(),
    SpaceTime: strategies.spacetimes(),
    Graph: strategies.graphs(),
}
BUILT_IN: Mapping[type[Object], Objects] = {**USUAL, Stack: strategies.stacks()}


def objects_for(kinds: Kinds, given: Samples, usual: Mapping[type[Object], Objects]) -> Objects:
    """`given` as a strategy. Without it, those of `usual` that suit, and the other `kinds`."""
    if isinstance(given, st.SearchStrategy):
        return given.map(lambda x: as_object(x, kinds))
    if given is not None:
        is_single = isinstance(given, Object | str | np.ndarray) or not isinstance(given, Iterable)
        listed: Any = [given] if is_single else given
        samples = [as_object(x, kinds) for x in listed]
        if not samples or not all(isinstance(sample, kinds) for sample in samples):
            raise OptionError(f"objects must hold at least one {name_kinds(kinds)}, and no other.")
        return st.sampled_from(samples)
    found = [objects for kind, objects in usual.items() if issubclass(kind, kinds)]
    others = (kind for kind in kinds if kind not in usual and not inspect.isabstract(kind))
    found += [_constructed(kind) for kind in others]
    if not found:
        raise _cannot_make(kinds)
    return st.one_of(found)


def _constructed(kind: type[Object]) -> Objects:
    """Objects from a class's constructor, given the built-in object it extends or a 0/1 array."""
    make: Callable[..., Object] = kind
    if kind in BUILT_IN:
        return BUILT_IN[kind]
    for parent, objects in BUILT_IN.items():
        if issubclass(kind, parent):
            if _takes(kind, np.eye(2, dtype=int)[0 if parent is String else ...]):
                return objects.map(make)
            raise _cannot_make((kind,))
    # Three dimensions come first, since fewer seldom call for a new kind.
    for dimensions in (3, 2, 1, 4):
        if _takes(kind, np.zeros((2,) * dimensions, dtype=int)):
            shapes = st.tuples(*[st.integers(1, 4)] * dimensions)
            return shapes.flatmap(lambda shape: strategies.cell_arrays(shape, 2)).map(make)
    raise _cannot_make((kind,))


def _takes(kind: Any, x: Any) -> bool:
    try:
        kind(x)
    except Exception:  # a plugin's constructor may raise anything
        return False
    return True


def _cannot_make(kinds: Kinds) -> OptionError:
    return OptionError(
        f"The checks cannot make a {name_kinds(kinds)} from an array alone. Pass objects=, a list "
        "of them or a hypothesis strategy."
    )
