"""Every installed estimator on the object of a report, as far as each is quick enough."""

from __future__ import annotations

import math
import time
from dataclasses import dataclass

import numpy as np

import aidcore as aid
from aidcore.extend import Floats, as_estimator, spearman

MOST_DENSE_CELLS = 2**23
"""The largest object for an estimator that has no quick tracker."""
MOST_SLOW_EDITS = 2**22
"""Edits times their cost, for an estimator whose tracker is slower than BDM's."""
MOST_RECOMPUTED_CELLS = 2**22
"""Elements times cells, for a spectrum by recomputation."""
MOST_RECOMPUTING_SECONDS = 3.0
"""The size alone does not tell the time of an estimator that searches, such as `mechanism`."""


@dataclass(frozen=True)
class Baseline:
    """One estimator's complexity and values, or a note on why they are left out."""

    estimator: str
    bits: float | None = None
    values: Floats | None = None
    """Its information values, in the object's own order."""
    note: str = ""

    def correlation(self, other: aid.Spectrum) -> float | None:
        return None if self.values is None else spearman(self.values, other.values)


def baselines(like: aid.Spectrum, jobs: int | None) -> list[Baseline]:
    """Repeat a spectrum under each estimator."""
    found = []
    for name in aid.estimators():
        try:
            found.append(_baseline(name, like, jobs))
        except aid.AidError as error:
            found.append(Baseline(name, note=str(error)))
    return found


def _baseline(name: str, like: aid.Spectrum, jobs: int | None) -> Baseline:
    obj, estimator = like.object, as_estimator(name)
    is_quick = _tracks_quickly(estimator, like)
    if not is_quick and math.prod(obj.shape) > MOST_DENSE_CELLS:
        return Baseline(name, note="Left out at this size; aid compare computes it.")
    bits = aid.complexity(obj, estimator)
    if not is_quick and not _recomputes_quickly(estimator, like):
        return Baseline(name, bits, note="For its values, use aid compare --spectra.")
    values = aid.spectrum(obj, like.perturbation, estimator, jobs=jobs).values
    are_equal = spearman(values, values) is None
    return Baseline(name, bits, values, "All its values are equal." if are_equal else "")


def _tracks_quickly(estimator: aid.Estimator, like: aid.Spectrum) -> bool:
    obj = like.object
    cells = math.prod(obj.shape)
    edits = len(like) + (2 * len(obj.entries()[0]) if isinstance(obj, aid.Graph) else cells)
    is_large = edits * estimator.tracker_cost > MOST_SLOW_EDITS or cells > MOST_DENSE_CELLS
    if (estimator.tracker_cost > 1 and is_large) or not isinstance(obj, estimator.kinds):
        return False
    return estimator.tracker(obj) is not None


def _recomputes_quickly(estimator: aid.Estimator, like: aid.Spectrum) -> bool:
    """Judge by the size, and then by the processor time that one element takes."""
    if len(like) * max(math.prod(like.object.shape), 2**12) > MOST_RECOMPUTED_CELLS:
        return False
    if not len(like):
        return True
    perturbed, start = like.perturbation.apply(like.object, np.array([0])), time.process_time()
    aid.complexity(perturbed, estimator)
    return (time.process_time() - start) * len(like) <= MOST_RECOMPUTING_SECONDS
