"""Real values to symbols, and many symbols to a few classes."""

from collections.abc import Iterable, Mapping
from itertools import compress
from typing import Any

import numpy as np

from aidcore.errors import InputError, OptionError
from aidcore.objects.array_input import as_array, check_finite, is_instance
from aidcore.objects.base import Object
from aidcore.objects.dense import Dense, Labels, Matrix, String, from_cells, labels_of
from aidcore.objects.discretization import Classes, Symbolizer
from aidcore.objects.positions import check_axis
from aidcore.objects.symbols import encode
from aidcore.support.arrays import Array
from aidcore.support.text import counted, listed, notice

CUT_REMEDY = "Try another method or more levels."
FLAT_REMEDY = "Check the recording, or leave flat channels out."


class Signal(String):
    """A String that keeps the real values it was made from, so that surrogates can rearrange them.

    A command that lists it among its `kinds` gets one for each series that it symbolizes.
    """

    def __init__(self, symbols: String, values: Array, symbolizer: Symbolizer) -> None:
        super().__init__(symbols)
        self.values, self.symbolizer = values, symbolizer


def symbolize(
    x: Any,
    method: str = "median",
    *,
    threshold: float | None = None,
    levels: int | None = None,
    axis: int | None = None,
    classes: Classes | None = None,
    order: int | None = None,
    delay: int | None = None,
    scale: int = 1,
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
    method : str, optional
        - "median", "mean" and "threshold" give 1 above the cut.
        - "quantiles" gives symbols of about equal frequency.
        - "uniform" gives symbols of equal width, from the least value to the greatest.
        - "difference" gives 1 where a value exceeds the one before it.
        - "ordinal" numbers the pattern of ranks in every few values [1]_. Of two equal values the
          earlier has the lower rank.
        - "classes" need not be named when `classes` is given.

        The command line's spellings work too, such as ``"quantiles=4"`` or ``"ordinal=3,delay=2"``.
    threshold : float, optional
        The cut of the method "threshold".
    levels : int, optional
        How many symbols "quantiles" and "uniform" give: 4 by default.
    axis : int, optional
        0 treats each column as a series with cuts of its own, and 1 each row. By default all the
        values share their cuts, which suits an image but not channels on different scales.
        Differences, patterns and means then run down the columns.
    classes : sequence or dict, optional
        Groups of symbols that each become one symbol: their number in a list, or their key in a
        dict. Every symbol of `x` must be in one group.
    order : int, optional
        How many values an ordinal pattern has: 3 by default.
    delay : int, optional
        How far apart they lie: 1 by default.
    scale : int, optional
        First replace every so many values in a row by their mean [2]_. A shorter rest is dropped.
    drop_missing : bool, optional
        Whether to leave out the rows that lack a value, and count them in a notice. By default
        they are refused. The other rows keep their labels or numbers.
    quiet : bool, optional
        Whether to withhold the notices.

    Returns
    -------
    String or Matrix
        Its alphabet holds every level or class, also those that do not occur. A symbol that is made
        from several values has the label of the last of them.

    References
    ----------
    .. [1] Bandt and Pompe (2002), Permutation entropy: a natural complexity measure for time
       series, Physical Review Letters 88, 174102.
    .. [2] Costa, Goldberger and Peng (2002), Multiscale entropy analysis of complex physiologic
       time series, Physical Review Letters 89, 068102.

    Examples
    --------
    >>> symbolize([0.2, 1.5, 0.9, 3.1])
    String('0101')
    >>> symbolize([0.2, 1.5, 0.9, 3.1], "quantiles", levels=4)
    String('0213')
    >>> symbolize([0.2, 1.5, 0.9, 3.1], "uniform", levels=4)
    String('0103')
    >>> symbolize([0.2, 1.5, 0.9, 3.1], "ordinal", order=3)
    String('12')
    >>> print(symbolize([[0.1, 900], [0.7, 200]], axis=0))
    01
    10
    >>> symbolize("GATTACA", classes={"R": "AG", "Y": "CT"})
    String('RRYYRYR')
    """
    if classes is not None and method == "median":
        method = "classes"
    options = {"threshold": threshold, "levels": levels, "order": order, "delay": delay}
    symbolizer = Symbolizer.parse(method, **options, classes=classes, scale=scale)
    values, labels, dropped = _complete_rows(x, drop_missing)
    if dropped and not quiet:
        notice(f"Dropped {counted(dropped, 'row')} with a missing value.")
    along = None if axis is None else check_axis(axis, values.ndim)
    if symbolizer.classes is not None:
        return from_cells(*encode(*_classified(values, symbolizer.classes)), tuple(labels))
    time = along or 0
    if symbolizer.span > 2 or symbolizer.method != "difference":  # one value has no differences
        symbolizer.check_length(values.shape[time])
    series = check_finite(values).swapaxes(time, -1)
    cells = symbolizer.cells(series, shared_cuts=along is None).swapaxes(time, -1)
    if names := labels[time]:
        labels[time] = tuple(symbolizer.labels(names))
    alphabet = tuple(range(symbolizer.symbols))
    result = from_cells(np.ascontiguousarray(cells), alphabet, tuple(labels))
    if not quiet and (message := describe_constant(values, result, along)):
        notice(message)
    return result


def _complete_rows(x: Any, drop_missing: bool) -> tuple[Array, list[Labels], int]:
    """The rows that lack no value, their labels along each axis, and how many others there were."""
    values, missing = _values_and_gaps(x)
    if values.ndim > 2 or not values.size:
        raise InputError(f"Cannot symbolize shape {values.shape}. Pass a series or a matrix.")
    labels = list(labels_of(x, values.ndim))
    lacking = np.asarray(missing.reshape(len(values), -1).any(axis=1))
    if lacking.any():
        rows = labels[0] or range(len(values))
        if lacking.all():
            raise InputError("Every row lacks a value. Fill the gaps, or choose other columns.")
        if not drop_missing:
            first = int(np.argmax(lacking))
            name = f" ({rows[first]})" if labels[0] else ""
            if values.ndim == 2:
                column = int(np.argmax(missing[first]))
                name += f", in the column {labels[1][column] if labels[1] else column}"
            raise InputError(
                f"A value is missing in the row at position {first}{name}. Fill it, or leave such "
                "rows out with drop_missing=True."
            )
        values, labels[0] = values[~lacking], tuple(compress(rows, ~lacking))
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


def describe_constant(
    values: Array, result: Dense, axis: int | None, remedies: tuple[str, str] = ("axis=0", "axis=1")
) -> str | None:
    """The notice for series that have one symbol throughout, if there are any.

    `remedies` are the options that cut each column, and each row, by itself.
    """
    cells = result.cells()
    if cells.ndim == 1:
        if not is_constant(cells, 0):
            return None
        if is_constant(values, 0):
            return f"Every value is the same, which leaves the series constant. {FLAT_REMEDY}"
        return f"The cut leaves the series constant. {CUT_REMEDY}"
    # Under one cut for all, either the columns or the rows may be the user's channels.
    for along in (0, 1) if axis is None else (axis,):
        constant = np.flatnonzero(is_constant(cells, along))
        if not len(constant):
            continue
        labels, line = result.labels(1 - along), "row" if along else "column"
        if axis is None:
            remedy = f"If the {line}s have different scales, cut each with {remedies[along]}."
        else:
            remedy = FLAT_REMEDY if is_constant(values, along)[constant].all() else CUT_REMEDY
        names, lines = listed([labels[at] for at in constant.tolist()]), counted(len(labels), line)
        return f"The cut leaves {len(constant):,} of {lines} constant ({names}). {remedy}"
    return None


def is_constant(values: Array, axis: int) -> Array:
    """Whether each series along an axis has several values, and all of them equal."""
    if values.shape[axis] < 2:
        return np.zeros(np.delete(values.shape, axis), dtype=bool)
    return np.asarray(values.min(axis) == values.max(axis))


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
