"""Real values to symbols, and many symbols to a few classes."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import compress
from typing import Any

import numpy as np

from aidcore.errors import InputError, LimitError, OptionError
from aidcore.objects.base import Object
from aidcore.objects.dense import Dense, Matrix, String, labels_of
from aidcore.objects.positions import check_axis
from aidcore.objects.symbols import as_array, check_finite, is_instance
from aidcore.support.arrays import Array
from aidcore.support.checks import check_choice, check_count
from aidcore.support.text import counted, notice

METHODS = ("median", "threshold", "quantiles", "uniform", "difference", "classes")
DEFAULT_LEVELS = 4
MOST_LEVELS = 2**24

Classes = Sequence[Iterable[Any]] | Mapping[str, Iterable[Any]]
AxisLabels = list[Sequence[Hashable] | None]


def symbolize(
    x: Any,
    method: str = "median",
    *,
    threshold: float | None = None,
    levels: int | None = None,
    axis: int | None = None,
    classes: Classes | None = None,
    drop_missing: bool = False,
    quiet: bool = False,
) -> String | Matrix:
    """Turn a series into a String, or a table, image or weight matrix into a Matrix.

    A value that lies exactly on a cut takes the lower symbol. A notice on standard error says when
    the cuts leave a series or a column constant, as it then carries no information.

    Parameters
    ----------
    x : array_like
        Real values in one or two dimensions, or symbols if there are `classes`. The labels of a
        pandas object, such as its dates, are kept.
    method : {"median", "threshold", "quantiles", "uniform", "difference", "classes"}, optional
        "median" and "threshold" give 1 above the cut. "quantiles" gives symbols of about equal
        frequency, and "uniform" symbols of equal width from the least value to the greatest.
        "difference" gives 1 where a value exceeds the one before it (in a matrix, the one above
        it), so the result is one shorter. "classes" need not be named when `classes` is given.
    threshold : float, optional
        The cut of the method "threshold".
    levels : int, optional
        How many symbols "quantiles" and "uniform" give: 4 by default.
    axis : int, optional
        0 treats each column as a series with cuts of its own, and 1 each row. By default all the
        values share their cuts, which suits an image but not channels on different scales.
    classes : sequence or dict, optional
        Groups of symbols that each become one symbol: their number in a list, or their key in a
        dict. Every symbol of `x` must be in one group.
    drop_missing : bool, optional
        Whether to leave out the rows that lack a value, and count them in a notice. By default
        they are refused. The other rows keep their labels or numbers.
    quiet : bool, optional
        Whether to withhold the notices.

    Returns
    -------
    String or Matrix
        Its alphabet holds every level or class, also those that do not occur.

    Examples
    --------
    >>> symbolize([0.2, 1.5, 0.9, 3.1])
    String('0101')
    >>> symbolize([0.2, 1.5, 0.9, 3.1], "quantiles", levels=4)
    String('0213')
    >>> symbolize([0.2, 1.5, 0.9, 3.1], "uniform", levels=4)
    String('0103')
    >>> print(symbolize([[0.1, 900], [0.7, 200]], axis=0))
    01
    10
    >>> symbolize("GATTACA", classes={"R": "AG", "Y": "CT"})
    String('RRYYRYR')
    """
    if classes is not None and method == "median":
        method = "classes"
    _check_options(method, threshold, levels, classes)
    x, labels, dropped = _complete_rows(x, drop_missing)
    if dropped and not quiet:
        notice(f"Dropped {counted(dropped, 'row')} with a missing value.")
    along = None if axis is None else check_axis(axis, x.ndim)
    if classes is not None:
        return _labelled(*_classified(x, classes), labels)
    values = check_finite(x)
    values = values.astype(np.float64) if values.dtype.kind in "bf" else values
    if method == "difference":
        return _rises(values, along or 0, labels)
    cuts = _cuts(values, method, threshold, levels, along)
    result = _labelled(_levels(values, cuts, along), range(len(cuts) + 1), labels)
    if not quiet and (message := describe_constant(result, along)):
        notice(message)
    return result


def _check_options(method: str, threshold: Any, levels: Any, classes: Any) -> None:
    check_choice("symbolizing method", method, METHODS)
    for name, value in (("threshold", threshold), ("classes", classes)):
        if (value is not None) != (method == name):
            raise OptionError(f"The method {name!r} and the option {name} go together.")
    if levels is not None and method not in ("quantiles", "uniform"):
        raise OptionError("The option levels belongs to the methods 'quantiles' and 'uniform'.")


def _complete_rows(x: Any, drop_missing: bool) -> tuple[Array, AxisLabels, int]:
    """The rows that lack no value, their labels along each axis, and how many others there were."""
    values, missing = _values_and_gaps(x)
    if values.ndim > 2 or not values.size:
        raise InputError(f"Cannot symbolize shape {values.shape}. Pass a series or a matrix.")
    labels: AxisLabels = list(labels_of(x, values.ndim))
    lacking = np.asarray(missing.reshape(len(values), -1).any(axis=1))
    if lacking.any():
        rows = labels[0] or range(len(values))
        if lacking.all():
            raise InputError("Every row lacks a value. Fill the gaps, or choose other columns.")
        if not drop_missing:
            first = int(np.argmax(lacking))
            name = f" ({rows[first]})" if labels[0] else ""
            raise InputError(
                f"A value is missing in the row at position {first}{name}. Fill it, or leave such "
                "rows out with drop_missing=True."
            )
        values, labels[0] = values[~lacking], list(compress(rows, ~lacking))
    return as_array(values), labels, int(lacking.sum())


def _values_and_gaps(x: Any) -> tuple[Array, Array]:
    """`x` as an array, and a mask of its NaN, None, NA and masked cells."""
    if isinstance(x, Object):
        x = np.array(x.alphabet)[x.cells()] if isinstance(x, Dense) else x.to_numpy()
    if is_instance(x, "pandas", "DataFrame", "Series"):
        return x.to_numpy(), x.isna().to_numpy()
    masked = np.ma.getmaskarray(x) if isinstance(x, np.ma.MaskedArray) else False
    x = x.data if isinstance(x, np.ma.MaskedArray) else x
    try:
        values = as_array(x)
    except InputError:
        values = np.array(x, dtype=object)
        gaps = [item is None or (isinstance(item, float) and item != item) for item in values.flat]
        if not values.ndim or not any(gaps):
            raise
        return values, np.reshape(gaps, values.shape)
    return values, (values != values) | masked


def _labelled(cells: Array, alphabet: Iterable[Any], labels: AxisLabels) -> String | Matrix:
    if cells.ndim == 1:
        return String(cells, alphabet=alphabet, labels=labels[0])
    return Matrix(cells, alphabet=alphabet, row_labels=labels[0], column_labels=labels[1])


def _rises(values: Array, axis: int, labels: AxisLabels) -> String | Matrix:
    """1 where a value exceeds the one before it, under the label of the later one."""
    steps = np.moveaxis(values, axis, 0)
    labels[axis] = names[1:] if (names := labels[axis]) else None
    return _labelled(np.moveaxis(steps[1:] > steps[:-1], 0, axis), range(2), labels)


def _cuts(
    values: Array, method: str, threshold: float | None, levels: int | None, axis: int | None
) -> Array:
    """The cuts in rising order. Where each line of a matrix has its own, they fill a column."""
    if method == "threshold":
        if not isinstance(threshold, int | float | np.number) or not np.isfinite(threshold):
            raise OptionError(f"threshold must be a finite number, not {threshold!r}.")
        return np.array([threshold])
    default = 2 if method == "median" else DEFAULT_LEVELS
    count = default if levels is None else check_count("levels", levels, least=2)
    if count > MOST_LEVELS:
        raise LimitError(f"levels allows at most {MOST_LEVELS:,} symbols, not {count:,}.")
    # Halved floats, so that the distance between two values can neither wrap nor overflow.
    halves = values.astype(np.float64, copy=False) / 2
    if method == "uniform":
        return np.asarray(2 * np.linspace(halves.min(axis), halves.max(axis), count + 1)[1:-1])
    return np.asarray(2 * np.quantile(halves, np.arange(1, count) / count, axis=axis))


def _levels(values: Array, cuts: Array, axis: int | None) -> Array:
    """How many cuts lie below each value."""
    if cuts.ndim == 1:
        return np.asarray(np.searchsorted(cuts, values))
    lines = values.T if axis == 0 else values
    found = np.array([np.searchsorted(own, line) for own, line in zip(cuts.T, lines, strict=True)])
    return found.T if axis == 0 else found


def describe_constant(result: Dense, axis: int | None, option: str = "axis=0") -> str | None:
    """The notice for cuts that left lines constant, where `option` asks for cuts per column."""
    cells, along = result.cells(), axis or 0
    if cells.shape[along] < 2:
        return None
    constant = np.flatnonzero(cells.min(along) == cells.max(along))
    if not len(constant):
        return None
    remedy = "Try another method or more levels."
    if cells.ndim == 1:
        return f"The cut leaves the series constant. {remedy}"
    labels = result.labels(1 - along)
    names = ", ".join(str(labels[at]) for at in constant[:5]) + ", ..." * (len(constant) > 5)
    if axis is None:
        remedy = f"If the columns have different scales, cut each by itself with {option}."
    lines = counted(len(labels), "row" if along else "column")
    return f"The cut leaves {len(constant):,} of {lines} constant ({names}). {remedy}"


def _classified(values: Array, classes: Classes) -> tuple[Array, list[Any]]:
    """The name of each value's class, and the names of all the classes."""
    named = _named_classes(classes)
    class_of: dict[str, int] = {}
    for number, group in enumerate(named.values()):
        for symbol in map(str, group):
            if class_of.setdefault(symbol, number) != number:
                raise OptionError(f"{symbol!r} is in two classes. List each symbol in one only.")
    text = String(values.ravel())
    symbols = [str(symbol) for symbol in text.alphabet]
    used = np.flatnonzero(np.bincount(text.cells()))
    if unknown := [symbols[code] for code in used if symbols[code] not in class_of]:
        raise InputError(
            f"No class holds {', '.join(map(repr, unknown[:10]))}. Add every symbol to one of the "
            "classes, in the case in which it is written."
        )
    names = np.array(list(named))[[class_of.get(symbol, 0) for symbol in symbols]]
    return names[text.cells()].reshape(values.shape), list(named)


def _named_classes(classes: Classes) -> dict[Any, Iterable[Any]]:
    is_list = isinstance(classes, Iterable) and not isinstance(classes, str | Mapping)
    named: Any = dict(enumerate(classes)) if is_list else classes
    if (
        not isinstance(named, Mapping)
        or len(named) < 2
        or not all(isinstance(group, Iterable) for group in named.values())
    ):
        raise OptionError(
            "classes must be two or more groups of symbols, as in ['AG', 'CT'] or "
            f"{{'R': 'AG', 'Y': 'CT'}}, not {classes!r}."
        )
    return dict(named)
