"""Real values to symbols."""

from typing import Any

import numpy as np

from aidcore.errors import InputError, OptionError
from aidcore.objects.dense import Matrix, String
from aidcore.objects.symbols import as_array, check_finite, is_instance
from aidcore.support.arrays import Array
from aidcore.support.checks import check_choice, check_count

METHODS = ("median", "threshold", "quantiles", "difference")


def symbolize(
    x: Any, method: str = "median", *, threshold: float | None = None, levels: int | None = None
) -> String | Matrix:
    """Turn a real-valued series into a String, or an image or weight matrix into a Matrix.

    ``"median"`` and ``"threshold"`` give 1 above the cut and 0 at or below it. ``"quantiles"``
    gives `levels` symbols (4 by default) of about equal frequency. ``"difference"`` gives 1 where
    a value exceeds the one before it (in a matrix, the one above it), so it is one shorter.

    >>> symbolize([0.2, 1.5, 0.9, 3.1])
    String('0101')
    >>> symbolize([0.2, 1.5, 0.9, 3.1], "quantiles", levels=4)
    String('0213')
    """
    check_choice("symbolizing method", method, METHODS)
    if (threshold is not None) != (method == "threshold"):
        raise OptionError("The method 'threshold' and the option threshold go together.")
    if levels is not None and method != "quantiles":
        raise OptionError("The option levels belongs to the method 'quantiles'.")
    values = check_finite(as_array(x))
    if values.ndim > 2 or not values.size:
        raise InputError(f"Cannot symbolize shape {values.shape}. Pass a series or a matrix.")
    values = values.astype(np.float64) if values.dtype.kind in "bf" else values
    cells: Array
    if method == "difference":
        cells, symbols = values[1:] > values[:-1], 2
    else:
        cuts = _cuts(values, method, threshold, levels)
        cells, symbols = np.searchsorted(cuts, values), len(cuts) + 1
    if cells.ndim == 1:
        return String(cells, alphabet=range(symbols))
    if not is_instance(x, "pandas", "DataFrame"):
        return Matrix(cells, alphabet=range(symbols))
    rows = x.index[len(x) - len(cells) :]
    return Matrix(cells, alphabet=range(symbols), row_labels=rows, column_labels=x.columns)


def _cuts(values: Array, method: str, threshold: float | None, levels: int | None) -> Array:
    if method == "threshold":
        if not isinstance(threshold, int | float | np.number) or not np.isfinite(threshold):
            raise OptionError(f"threshold must be a finite number, not {threshold!r}.")
        return np.array([threshold])
    if method == "median":
        levels = 2
    count = 4 if levels is None else check_count("levels", levels, least=2)
    return np.asarray(np.quantile(values, np.arange(1, count) / count))
