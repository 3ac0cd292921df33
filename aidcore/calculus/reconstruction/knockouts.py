"""What the information values of rows say: their order, and which do not belong."""

from typing import Any

import numpy as np

from aidcore.automata.lattice import as_evolution
from aidcore.calculus.interventions.sparsifying import mils
from aidcore.calculus.interventions.steering import steer
from aidcore.calculus.interventions.trajectory import Trajectory
from aidcore.calculus.spectra import spectrum
from aidcore.estimation.estimator import Estimator
from aidcore.objects import Graph, SpaceTime
from aidcore.registry.lookup import EstimatorLike
from aidcore.runtime.progress import progress_task
from aidcore.support.arrays import Integers
from aidcore.support.checks import check_count
from aidcore.support.statistics import ascending


def foreign_rows(
    rows: Any,
    count: int = 1,
    *,
    estimator: EstimatorLike | None = None,
    jobs: int | None = None,
) -> Trajectory:
    """Find the rows that least belong in an evolution, by removing the most positive one.

    The rows are valued afresh after each removal, since one foreign row can mask another.

    Parameters
    ----------
    rows : SpaceTime or array_like
        At least two equally long rows, earliest first.
    count : int, optional
        How many rows to remove. That many are returned even if none is foreign.
    estimator : str, Estimator or callable, optional
        What C is.
    jobs : int, optional
        Parallel workers, or -1 for all cores. The result does not depend on it.

    Returns
    -------
    Trajectory
        Its `elements` are the rows, and its `final` is the evolution without them.

    Examples
    --------
    >>> foreign_rows(["00000000"] * 4 + ["01101001"] + ["00000000"] * 4).elements
    [4]
    """
    return steer(
        as_evolution(rows),
        "simplicity",
        check_count("count", count),
        perturbation="delete-row",
        estimator=estimator,
        jobs=jobs,
    )


def ranked_order(
    rows: SpaceTime, estimator: Estimator, knockouts: int, jobs: int | None
) -> Integers:
    """Rows by rising information value: their own, or the mean of the pairs that they are in."""
    singles = spectrum(rows, "delete-row", estimator, jobs=jobs).values
    if knockouts == 1:
        return ascending(singles)
    # The value of a pair is that of its first row plus that of its second in what is left.
    pairs = singles.copy()
    with progress_task("double knockouts", len(rows)) as advance:
        for row in range(len(rows)):
            rest = rows.take(np.delete(np.arange(len(rows)), row))
            pairs[row] += spectrum(rest, "delete-row", estimator, jobs=jobs).values.mean()
            advance(1)
    return ascending(pairs)


def peeled_order(obj: SpaceTime | Graph, estimator: Estimator, jobs: int | None) -> Integers:
    """The positions of the rows or nodes, with the one that is peeled off first coming last."""
    if isinstance(obj, Graph):
        labels, perturbation = obj.nodes, "delete-node"
    else:
        # Row labels may repeat, and positions do not.
        obj = SpaceTime(obj, row_labels=range(len(obj)))
        labels, perturbation = obj.labels(), "delete-row"
    peeled = mils(
        obj, keep=1, ties="first", perturbation=perturbation, estimator=estimator, jobs=jobs
    )
    left = {label: position for position, label in enumerate(labels)}
    removed = [left.pop(label) for label in peeled.elements]
    return np.array([*left.values(), *reversed(removed)], dtype=np.int64)
