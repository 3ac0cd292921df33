"""What `explain` takes as data, and how it names their cells."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from aidcore.errors import InputError
from aidcore.objects import Object, SpaceTime, Stack, String, as_object
from aidcore.objects.array_input import is_instance
from aidcore.objects.dense import Dense
from aidcore.objects.observations import as_runs
from aidcore.objects.runs import Runs
from aidcore.objects.stack import are_matrices
from aidcore.support.arrays import Integers


def as_observed(x: Any) -> Object:
    """One string or matrix, or a Stack of frames or runs."""
    x = list(x) if isinstance(x, Iterator) else x
    first = x[0] if isinstance(x, list | tuple) and len(x) else x
    if _has_named_columns(first):
        return _stacked(as_runs(x))
    return _checked(Stack(x)) if are_matrices(x) else as_object(x)


def _checked(stack: Stack) -> Object:
    widths = [member.shape[1] for member in stack.members]
    if odd := next((at for at, width in enumerate(widths) if width != widths[0]), None):
        raise InputError(
            f"Run 0 has {widths[0]} columns, but run {odd} has {widths[odd]}. Runs may differ in "
            "length, but give them all the same variables."
        )
    return stack


def _has_named_columns(x: Any) -> bool:
    """Such tables may hold a clock or a run's name beside the variables."""
    is_groupby = is_instance(x, "pandas.core.groupby", "DataFrameGroupBy")
    return isinstance(x, Runs | Mapping) or is_instance(x, "pandas", "DataFrame") or is_groupby


def _stacked(runs: Runs) -> Object:
    """The runs as evolutions. A single row, or each run of a single variable, is a string."""
    parts = np.split(runs.cells(), np.cumsum(runs.lengths)[:-1])
    row = runs.alphabet[:1] * len(runs.names)
    if 1 in runs.shape:
        like: Dense = String(row, alphabet=runs.alphabet)
        parts = [part.ravel() for part in parts]
    else:
        labels = None if runs.names == tuple(range(len(row))) else runs.names
        like = SpaceTime([row], alphabet=runs.alphabet, column_labels=labels)
    members = [like.with_cells(part) for part in parts]
    return members[0] if len(members) == 1 else Stack(members)


def positions_in(obj: Object, flat: Integers) -> list[Any]:
    """Flat positions among an object's cells, as indices into the data that the user gave."""
    if isinstance(obj, Stack):
        members, rows, columns = obj.locate(flat)
        axes: tuple[Any, ...] = (
            (members, rows, columns) if obj.dimensions == 2 else (members, columns)
        )
    else:
        axes = np.unravel_index(flat, obj.shape)
    lists = [axis.tolist() for axis in axes]
    return list(lists[0] if len(lists) == 1 else zip(*lists, strict=True))
