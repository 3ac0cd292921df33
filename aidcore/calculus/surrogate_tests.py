"""Whether a series is simpler than its surrogates."""

from __future__ import annotations

import zlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from aidcore.calculus import surrogate_series
from aidcore.calculus.batches import estimate_groups
from aidcore.calculus.collection import Collection
from aidcore.calculus.grouping import Group, on_one_alphabet
from aidcore.calculus.signals import symbolized_groups, symbolizer_for
from aidcore.errors import AidError, InputError, OptionError, UnsupportedError
from aidcore.estimation.estimator import Estimator
from aidcore.objects import Object, String
from aidcore.objects.array_input import as_array
from aidcore.objects.symbolizing import Signal
from aidcore.registry.lookup import DEFAULT_ESTIMATOR, EstimatorLike, as_estimator
from aidcore.results.tables import Columns, Result
from aidcore.runtime.parallel import honours_jobs, run_parallel
from aidcore.runtime.progress import progress_task
from aidcore.support.arrays import Array, Floats, frozen
from aidcore.support.checks import check_choice, check_count
from aidcore.support.statistics import TIE

KINDS = ("shuffle", "markov", "phase")
DEFAULT_COUNT = 99
VALUES_AT_ONCE = 2**17
"""Surrogates are drawn in batches of about this many values, which bounds their memory."""


@dataclass(frozen=True, eq=False, repr=False)
class SurrogateTest(Result):
    """The complexity of a series, and that of its surrogates.

    With `axis`, each figure is an array, or a pandas Series, with one value for each series.

    Attributes
    ----------
    estimator : Estimator
        The estimator of complexity.
    complexity : float
        That of the series, in bits.
    z : float
        How many standard deviations it lies above the surrogates' mean. It is NaN if they all
        score alike.
    p : float
        The share of the series and its surrogates that are at least as simple as the series. It is
        small where the series is simpler than its surrogates.
    surrogate_complexities : numpy.ndarray
        That of each surrogate, along the last axis.
    options : mapping
        The other options that made it.
    """

    estimator: Estimator
    complexity: Any
    z: Any
    p: Any
    surrogate_complexities: Floats
    options: Mapping[str, Any]
    _names: list[Any] | None = None

    def summary(self) -> dict[str, Any]:
        return {"estimator": str(self.estimator), **self.options}

    def columns(self) -> Columns:
        bits = np.ravel(self.complexity)
        drawn = self.surrogate_complexities.reshape(len(bits), self.options["count"])
        names: Columns = {} if self._names is None else {"series": self._names}
        return names | {"complexity": bits} | statistics(bits, drawn)


@dataclass(frozen=True)
class Surrogates:
    """Which surrogates a call asks for, checked."""

    kind: str
    order: int
    """For "markov": the counts of the blocks of one more symbol than this are kept."""
    count: int
    seed: int

    @classmethod
    def of(cls, text: str, count: int, seed: int) -> Surrogates:
        kind, equals, order = str(text).partition("=")
        check_choice("kind of surrogates", kind, KINDS)
        if equals and not (kind == "markov" and order.isdecimal() and int(order) > 0):
            raise OptionError(f"Cannot draw {text!r}. Use shuffle, phase, markov or markov=ORDER.")
        count = check_count("The count of surrogates", count, least=2)
        return cls(kind, int(order or 1), count, check_count("seed", seed))

    def complexities(self, obj: Object, estimator: Estimator) -> Floats:
        """The complexity of each surrogate of a String, or of the values that a Signal keeps."""
        if not isinstance(obj, String):
            raise UnsupportedError(
                f"Surrogates are drawn of one series, not a {type(obj).__name__}. For a table of "
                "series, use axis= (--each-column); for a graph, rewiring_test (aid measures)."
            )
        if len(obj) < self.order + 3:
            raise InputError(
                f"A series of {len(obj)} is too short for surrogates. Pass at least "
                f"{self.order + 3} symbols."
            )
        found = estimate_groups(self._groups(obj), self.count, estimator, 1, stop_early=True)
        for error in found.errors.values():
            raise error
        return found.bits

    def _groups(self, obj: String) -> Iterator[Group]:
        # A series gets the same surrogates alone as among others, and other ones than they do.
        generator = np.random.default_rng([self.seed, zlib.crc32(obj.cells().tobytes())])
        step = max(VALUES_AT_ONCE // len(obj.values if isinstance(obj, Signal) else obj), 1)
        like = String(obj)
        for first in range(0, self.count, step):
            cells = self._cells(obj, min(step, self.count - first), generator)
            yield Group(first + np.arange(len(cells)), like, frozen(cells))

    def _cells(self, obj: String, count: int, generator: np.random.Generator) -> Array:
        if self.kind == "markov":
            return obj.cells()[surrogate_series.markov(obj.cells(), self.order, count, generator)]
        values = obj.values if isinstance(obj, Signal) else obj.to_numpy()
        if self.kind == "shuffle":
            positions = surrogate_series.shuffled(len(values), count, generator)
        elif isinstance(obj.alphabet[0], str):
            raise UnsupportedError("Letters have no power spectrum. Use shuffle or markov.")
        else:
            positions = surrogate_series.phase_randomized(values, count, generator)
        if isinstance(obj, Signal):
            return obj.symbolizer.cells(values[positions])
        return obj.cells()[positions]


def statistics(bits: Floats, drawn: Floats) -> Columns:
    """How each complexity compares with its row of surrogates' complexities."""
    mean, spread = drawn.mean(axis=1), drawn.std(axis=1, ddof=1)
    # The series counts as one of the draws, which makes p exact where they are exchangeable.
    as_simple = 1 + np.count_nonzero(drawn <= bits[:, None] + TIE, axis=1)
    return {
        "surrogate_mean": mean,
        "surrogate_sd": spread,
        "z": (bits - mean) / np.where(spread > TIE, spread, np.nan),
        "p": as_simple / (drawn.shape[1] + 1),
    }


def draw_for_each(
    objects: list[Object], surrogates: Surrogates, estimator: Estimator, jobs: int | None
) -> tuple[Floats, dict[int, AidError]]:
    """A row of surrogates' complexities for each object, and the errors by position."""
    drawn, errors = np.full((len(objects), surrogates.count), np.nan), {}
    tasks = ((surrogates, obj, estimator) for obj in objects)
    with progress_task("surrogates", len(objects)) as advance:
        for position, found in enumerate(run_parallel(_attempt, tasks, jobs=jobs)):
            if isinstance(found, AidError):
                errors[position] = found
            else:
                drawn[position] = found
            advance(1)
    return drawn, errors


def _attempt(surrogates: Surrogates, obj: Object, estimator: Estimator) -> Floats | AidError:
    try:
        return surrogates.complexities(obj, estimator)
    except AidError as error:
        return error


@honours_jobs
def surrogate_test(
    x: Any,
    estimator: EstimatorLike | None = DEFAULT_ESTIMATOR,
    *,
    surrogates: str = "shuffle",
    count: int = DEFAULT_COUNT,
    axis: int | None = None,
    symbolize: str | None = None,
    scale: int = 1,
    seed: int = 0,
    jobs: int | None = None,
) -> SurrogateTest:
    """Test whether a series is simpler than rearrangements that keep some of its properties [1]_.

    Parameters
    ----------
    x : str or array_like
        One series of symbols, or with `symbolize` of real values. With `axis`, many of them.
    estimator : str, Estimator or callable, optional
        The estimator of complexity.
    surrogates : {"shuffle", "markov", "markov=ORDER", "phase"}, optional
        What the surrogates keep, and so what a small `p` rules out.

        - "shuffle" keeps the values. It rules out that they are independent.
        - "markov" keeps the count of every pair of symbols, or of every block of ORDER + 1. It
          rules out a Markov chain of that order.
        - "phase" keeps the values and nearly the power spectrum [2]_. It rules out a stationary
          linear Gaussian process, also one seen through a monotonic function.
    count : int, optional
        How many surrogates to draw. `p` is at least ``1 / (count + 1)``.
    axis : int, optional
        The axis of an array along which each series runs, as in `complexities`.
    symbolize : str, optional
        A method of `symbolize`. "shuffle" and "phase" rearrange the values before it, and "markov"
        rearranges the symbols after it.
    scale : int, optional
        Before `symbolize`, replace every so many values in a row by their mean.
    seed : int, optional
        The source of every random choice.
    jobs : int, optional
        Parallel workers for many series, or -1 for all cores. The result does not depend on it.

    Returns
    -------
    SurrogateTest
        The series' `complexity`, its `z` and its one-sided `p`.

    References
    ----------
    .. [1] Theiler, Eubank, Longtin, Galdrikian and Farmer (1992), Testing for nonlinearity in time
       series: the method of surrogate data, Physica D 58, 77-94.
    .. [2] Schreiber and Schmitz (2000), Surrogate time series, Physica D 142, 346-382.

    Examples
    --------
    >>> surrogate_test("0011" * 60, "lz76").p
    0.01
    """
    estimator, asked = as_estimator(estimator), Surrogates.of(surrogates, count, seed)
    collection = Collection([x], shape=()) if axis is None else Collection.of(x, axis)
    if symbolizer := symbolizer_for(symbolize, scale):
        groups = symbolized_groups(collection, symbolizer)
    else:
        groups = on_one_alphabet(collection, (Object,))
    placed = {at: obj for it in groups for at, obj in zip(it.positions, it.members(), strict=True)}
    objects = [placed[at] for at in range(len(collection))]
    if symbolizer is not None and symbolizer.classes is None:
        objects = [
            Signal(obj, as_array(values), symbolizer) if isinstance(obj, String) else obj
            for obj, values in zip(objects, collection.items, strict=True)
        ]
    drawn, errors = draw_for_each(objects, asked, estimator, jobs)
    own = estimate_groups(groups, len(objects), estimator, jobs)
    if errors := errors | own.errors:
        raise collection.named(*min(errors.items()))
    found = statistics(own.bits, drawn)
    figures = [collection.arranged(np.asarray(it)) for it in (own.bits, found["z"], found["p"])]
    bits, z, p = map(float, figures) if collection.shape == () else figures
    drawn = frozen(drawn.reshape(*np.shape(bits), asked.count))
    options: dict[str, Any] = {"symbolize": symbolize, "scale": scale} if symbolizer else {}
    options |= {"surrogates": surrogates, "count": asked.count, "seed": seed}
    names = None if axis is None else [collection.name(at) for at in range(len(objects))]
    return SurrogateTest(estimator, bits, z, p, drawn, options, names)
