"""The values of all of an object's elements, and the rows that a page shows of them."""

from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice

import numpy as np

import aidcore as aid
from aid_explore.model.settings import Settings
from aid_explore.scenes.naming import element_names, names_of
from aidcore.extend import Array, Floats, Integers, as_perturbation

CLASSES = ("negative", "neutral", "positive")
MOST_FOUND = 5000
CURVE_POINTS = 300
FEWEST_THREADED_ENTRIES = 10_000
"""In a smaller matrix, threads mostly wait for each other's Python, and double the time."""


@dataclass(frozen=True, eq=False)
class RankedSpectrum:
    """One estimator's spectrum, and its ranks from 1."""

    spectrum: aid.Spectrum
    ranking: Integers
    ranks: Integers

    def extremes(self, count: int) -> Integers:
        """The positions of the `count` greatest values and of the `count` least."""
        return np.union1d(self.ranking[:count], self.ranking[-count:])

    def curve(self) -> Integers:
        """The positions of the extremes, and of elements at evenly spaced ranks between them."""
        ranks = np.arange(len(self.ranking))
        if len(ranks) > CURVE_POINTS:
            each = CURVE_POINTS // 6
            between = ranks[each : -each : -(-len(ranks) // (4 * each))]
            ranks = np.concatenate([ranks[:each], between, ranks[-each:]])
        return self.ranking[ranks]


@dataclass(frozen=True, eq=False)
class Rows:
    """Some elements. `values` and `ranks` hold an array for each estimator."""

    positions: Integers
    names: list[str]
    values: list[Floats]
    ranks: list[Integers]
    classes: Array
    """Positions in CLASSES."""
    stderr: Floats | None


def ranked_spectra(obj: aid.Object, settings: Settings) -> list[RankedSpectrum]:
    """The values under each estimator."""
    return [
        _ranked_spectrum(obj, settings.perturbation, estimator, settings.order, settings.seed)
        for estimator in settings.estimators
    ]


@lru_cache(maxsize=4)  # so that a search, another view or an undo values nothing again
def _ranked_spectrum(
    obj: aid.Object, perturbation: str, estimator: str, order: str, seed: int
) -> RankedSpectrum:
    with _threads_for(obj, estimator, order):
        spectrum = aid.spectrum(obj, perturbation, estimator, order=order, seed=seed)
    ranking = spectrum.ranking()
    ranks = np.empty_like(ranking)
    ranks[ranking] = np.arange(1, len(ranking) + 1)
    return RankedSpectrum(spectrum, ranking, ranks)


def _threads_for(obj: aid.Object, estimator: str, order: str) -> AbstractContextManager[object]:
    """Let an estimator that has trackers share the numberings among threads.

    Other estimators would need processes, which are slow to start and outlive a cancelled worker.
    """
    is_large = isinstance(obj, aid.Graph) and len(obj.entries()[0]) >= FEWEST_THREADED_ENTRIES
    if (
        order == "given"
        or not is_large
        or type(aid.estimator(estimator)).tracker is aid.Estimator.tracker
    ):
        return nullcontext()
    from joblib import parallel_config

    threads: AbstractContextManager[object] = parallel_config("threading", n_jobs=-1)
    return threads


def rows_at(obj: aid.Object, settings: Settings, positions: Integers) -> Rows:
    found = ranked_spectra(obj, settings)
    classes, stderr = found[0].spectrum.classes, found[0].spectrum.stderr
    return Rows(
        positions,
        element_names(obj, as_perturbation(settings.perturbation), positions),
        [each.spectrum.values[positions] for each in found],
        [each.ranks[positions] for each in found],
        np.array([CLASSES.index(classes[at]) for at in positions.tolist()], dtype=np.int8),
        None if stderr is None else stderr[positions],
    )


def matching_rows(obj: aid.Object, settings: Settings, text: str) -> Rows:
    """The first elements whose names hold the text, in any case, whether drawn or not."""
    perturbation, wanted = as_perturbation(settings.perturbation), text.casefold()
    names = names_of(obj, perturbation, enumerate(perturbation.elements(obj)))
    matches = (position for position, name in enumerate(names) if wanted in name.casefold())
    return rows_at(obj, settings, np.fromiter(islice(matches, MOST_FOUND), dtype=np.int64))
