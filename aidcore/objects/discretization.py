"""The rules that turn real values into symbols: cuts, differences and ordinal patterns."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from aidcore.errors import InputError, LimitError, OptionError
from aidcore.objects.symbols import cell_type
from aidcore.support.arrays import Array
from aidcore.support.checks import check_choice, check_count
from aidcore.support.text import counted

CUTS = ("median", "mean", "threshold", "quantiles", "uniform")
METHODS = (*CUTS, "difference", "ordinal", "classes")
DEFAULT_LEVELS = 4
DEFAULT_ORDER = 3
MOST_LEVELS = 2**24
HIGHEST_ORDER = 10
"""The highest order with at most `MOST_LEVELS` patterns."""

Classes = Sequence[Iterable[Any]] | Mapping[str, Iterable[Any]]

_METHODS_OF_OPTION = {
    "threshold": ("threshold",),
    "levels": ("quantiles", "uniform"),
    "order": ("ordinal",),
    "delay": ("ordinal",),
    "classes": ("classes",),
}


@dataclass(frozen=True)
class Symbolizer:
    """A method of `aidcore.symbolize` with its options, checked."""

    method: str
    threshold: float | None = None
    levels: int | None = None
    order: int | None = None
    delay: int | None = None
    classes: Classes | None = None
    scale: int = 1

    @classmethod
    def parse(cls, text: str, **options: Any) -> Symbolizer:
        """Read a method as the command line spells it. `options` of None are left out.

        >>> Symbolizer.parse("ordinal=4,delay=2").symbols
        24
        """
        method, _, value = (part.strip() for part in str(text).partition("="))
        check_choice("symbolizing method", method, METHODS)
        given = {name: option for name, option in options.items() if option is not None}
        try:
            spelled = _spelled_options(method, value) if value else {}
        except ValueError:
            raise OptionError(
                f"Cannot symbolize by {text!r}. Use median, mean, threshold=X, quantiles=N or "
                "uniform=N (2 to 65536), difference, ordinal=ORDER or ordinal=ORDER,delay=N, or "
                "two or more classes of letters, as in classes=AG,CT."
            ) from None
        if twice := sorted(spelled.keys() & given.keys()):
            raise OptionError(f"{text!r} already sets {twice[0]}. Give it once.")
        return cls(method, **spelled, **given)

    def __post_init__(self) -> None:
        for name, methods in _METHODS_OF_OPTION.items():
            if getattr(self, name) is not None and self.method not in methods:
                raise OptionError(
                    f"The option {name} and the method {self.method!r} do not go together. "
                    f"Leave it out, or use {' or '.join(map(repr, methods))}."
                )
        if self.method in ("threshold", "classes") and getattr(self, self.method) is None:
            raise OptionError(
                f"The method {self.method!r} and the option {self.method} go together. "
                "Give its value, as in threshold=0.5 or classes=AG,CT."
            )
        if self.threshold is not None and not (
            isinstance(self.threshold, int | float | np.number) and np.isfinite(self.threshold)
        ):
            raise OptionError(f"threshold must be a finite number, not {self.threshold!r}.")
        for name, most in (("levels", MOST_LEVELS), ("order", HIGHEST_ORDER)):
            value = getattr(self, name)
            if value is not None and check_count(name, value, least=2) > most:
                raise LimitError(f"{name} can be at most {most:,}, not {value:,}.")
        if self.delay is not None:
            check_count("delay", self.delay, least=1)
        if check_count("scale", self.scale, least=1) > 1 and self.method == "classes":
            raise OptionError("scale takes means, which letters do not have. Leave it out.")

    @property
    def symbols(self) -> int:
        """How many symbols a method for real values can give."""
        if self.method == "ordinal":
            return math.factorial(self.order or DEFAULT_ORDER)
        return int(self.levels or DEFAULT_LEVELS) if self.method in ("quantiles", "uniform") else 2

    @property
    def span(self) -> int:
        """How many values in a row it takes to make the first symbol."""
        if self.method == "ordinal":
            return self.scale * (((self.order or DEFAULT_ORDER) - 1) * (self.delay or 1) + 1)
        return self.scale * (2 if self.method == "difference" else 1)

    def check_length(self, length: int) -> None:
        """Refuse a series that is too short to give one symbol."""
        if length < self.span:
            raise InputError(
                f"A series of {counted(length, 'value')} is too short, since one symbol takes "
                f"{self.span:,}. Pass a longer one, or lower the scale, order or delay."
            )

    def labels(self, names: Sequence[Hashable]) -> Sequence[Hashable]:
        """Each symbol's label: that of the last value that went into it."""
        return names[self.span - 1 :: self.scale]

    def cells(self, series: Array, *, shared_cuts: bool = False) -> Array:
        """The symbols of each finite series along the last axis, by its own cuts unless shared."""
        series = coarse_grained(series, self.scale)
        if self.method == "difference":
            return (series[..., 1:] > series[..., :-1]).astype(np.uint8)
        if self.method == "ordinal":
            return ordinal_patterns(series, self.order or DEFAULT_ORDER, self.delay or 1)
        rows = series.reshape(-1, series.size if shared_cuts else series.shape[-1])
        return _levels(rows, self._cuts(rows)).reshape(series.shape)

    def _cuts(self, rows: Array) -> Array:
        """For each row, its cuts in rising order."""
        if self.method == "median":
            # The values above the lower of two middle ones are those above the median.
            middle = (rows.shape[1] - 1) // 2
            return np.partition(rows, middle, axis=1)[:, middle, None]
        if self.method == "mean":
            return np.asarray(rows.mean(axis=1, dtype=np.float64, keepdims=True))
        if self.method == "threshold":
            return np.full((len(rows), 1), self.threshold)
        # Halved floats, so that the distance between two values can neither wrap nor overflow.
        halves, count = rows.astype(np.float64, copy=False) / 2, self.symbols
        if self.method == "uniform":
            cuts = np.linspace(halves.min(axis=1), halves.max(axis=1), count + 1)[1:-1]
        else:
            cuts = np.quantile(halves, np.arange(1, count) / count, axis=1)
        return np.asarray(2 * cuts.T)


def _spelled_options(method: str, value: str) -> dict[str, Any]:
    """What the text after a method's equals sign stands for. Raises ValueError if it is wrong."""
    parts = [part.strip() for part in value.split(",")]
    if method == "threshold" and math.isfinite(float(value)):
        return {"threshold": float(value)}
    if method in ("quantiles", "uniform") and 2 <= int(value) <= 2**16:
        return {"levels": int(value)}
    if method == "ordinal" and len(parts) <= 2:
        numbers = [parts[0], *(part.removeprefix("delay=") for part in parts[1:])]
        return dict(zip(("order", "delay"), map(int, numbers), strict=False))
    if method == "classes" and len(parts) > 1 and all(parts):
        return {"classes": parts}
    raise ValueError(value)


def _levels(rows: Array, cuts: Array) -> Array:
    """How many of its row's cuts lie below each value."""
    if cuts.shape[1] == 1:
        return np.asarray(rows > cuts).view(np.uint8)
    levels = np.empty(rows.shape, cell_type(cuts.shape[1] + 1))
    for at, row in enumerate(rows):
        levels[at] = np.searchsorted(cuts[at], row)
    return levels


def coarse_grained(series: Array, scale: int) -> Array:
    """The mean of every `scale` values in a row, along the last axis. A shorter rest is dropped.

    References
    ----------
    Costa, Goldberger and Peng (2002), Multiscale entropy analysis of complex physiologic time
    series, Physical Review Letters 89, 068102.
    """
    if scale == 1:
        return series
    count = series.shape[-1] // scale
    # NumPy sums in another order where values are not adjacent, which could round differently.
    runs = np.ascontiguousarray(series[..., : count * scale], dtype=np.float64)
    return np.asarray(runs.reshape(*series.shape[:-1], count, scale).mean(axis=-1))


def ordinal_patterns(series: Array, order: int, delay: int) -> Array:
    """Number the pattern of ranks in every `order` values that lie `delay` apart.

    Patterns are numbered in lexicographic order: 0 rises all the way, and ``order! - 1`` falls. Of
    two equal values the earlier has the lower rank.

    References
    ----------
    Bandt and Pompe (2002), Permutation entropy: a natural complexity measure for time series,
    Physical Review Letters 88, 174102.

    Examples
    --------
    >>> ordinal_patterns(np.array([1, 2, 3, 2, 1]), 3, 1).tolist()
    [0, 1, 5]
    """
    # A pattern's number is its Lehmer code: each value adds k! times the number of smaller values
    # among the k that follow it in the pattern. Overlapping patterns share those counts, so the
    # series is compared with itself once for each k, and nothing is sorted.
    length = series.shape[-1] - (order - 1) * delay
    dtype = cell_type(math.factorial(order))
    numbers = np.zeros((*series.shape[:-1], length), dtype)
    smaller = np.zeros(series.shape, dtype)
    for k in range(1, order):
        smaller = smaller[..., :-delay]
        smaller += (series[..., k * delay :] < series[..., : -k * delay]).view(np.uint8)
        numbers += smaller[..., -length:] * dtype.type(math.factorial(k))
    return numbers
