"""What the options --symbolize and --scale do to the values that a reader finds."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from aidcore.objects import Matrix, String, symbolize
from aidcore.objects.dense import from_cells
from aidcore.objects.discretization import Symbolizer
from aidcore.objects.symbolizing import Signal, describe_constant

Names = Sequence[Hashable] | None


def symbolized(
    values: Any,
    symbolizer: Symbolizer,
    notes: list[str],
    labels: tuple[Names, Names],
    *,
    per_column: bool,
    keep_values: bool,
) -> String | Matrix:
    """See `ReadOptions.symbolized`. With `keep_values`, a series becomes a `Signal`."""
    axis = 0 if per_column else None
    result = symbolize(values, **vars(symbolizer), axis=axis, quiet=True)
    rows, columns = labels
    if rows is not None or columns is not None:
        axes = (rows and symbolizer.labels(rows), columns)[: len(result.shape)]
        names = tuple(tuple(each) if each else None for each in axes)
        result = from_cells(result.cells(), result.alphabet, names)
    if symbolizer.classes is not None:
        return result
    if symbolizer.scale > 1:
        notes.append(f"took the mean of every {symbolizer.scale:,} values first")
    remedies = ("--per-column or --each-column", "--as string")
    if said := describe_constant(np.asarray(values), result, axis, remedies):
        notes.append(said[0].lower() + said[1:].removesuffix("."))
    if keep_values and isinstance(result, String):
        return Signal(result, np.asarray(values), symbolizer)
    return result
