"""Valuing perturbed objects from scratch, which works for any estimator and perturbation."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from aidcore.errors import PluginError
from aidcore.estimation.estimator import Estimator
from aidcore.objects import Object
from aidcore.perturbations.base import Perturbation, pick
from aidcore.runtime.parallel import run_parallel
from aidcore.runtime.progress import progress_task
from aidcore.support.arrays import Floats, Integers
from aidcore.valuation.calling import finite, reporting_estimator_errors

_TASKS = 128
"""The work is cut into about this many tasks, for even shares and a smooth progress bar."""


def recomputed(
    obj: Object,
    perturbation: Perturbation,
    estimator: Estimator,
    sets: Integers,
    jobs: int | None = None,
) -> Floats:
    """The complexity of `obj` perturbed at each row of element positions."""
    step = max(1, min(len(sets) // _TASKS, 256))
    tasks = (
        (obj, perturbation, estimator, sets[start : start + step])
        for start in range(0, len(sets), step)
    )
    parts = []
    with progress_task(f"{perturbation} spectrum under {estimator}", len(sets)) as advance:
        for part in run_parallel(_recompute, tasks, jobs=jobs):
            parts.append(part)
            advance(len(part))
    return np.fromiter(chain.from_iterable(parts), np.float64, len(sets))


def _recompute(
    obj: Object, perturbation: Perturbation, estimator: Estimator, sets: Sequence[Integers]
) -> list[float]:
    complexities = []
    for chosen in sets:
        perturbed = perturbation.apply(obj, chosen)
        if not isinstance(perturbed, Object):
            raise PluginError(
                f"The perturbation {perturbation} gave {type(perturbed).__name__}. Its apply must "
                "return an Object, as obj.with_cells(cells) does."
            )
        try:
            complexities.append(finite(estimator.complexity(perturbed)))
        except Exception:
            labels = ", ".join(map(repr, pick(perturbation.elements(obj), chosen)))
            with reporting_estimator_errors(estimator, f" at the element {labels}"):
                raise
    return complexities
