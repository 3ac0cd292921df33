"""Minimal Information Loss Sparsification."""

import math
from numbers import Integral, Real
from typing import Any

import numpy as np

from aidcore.calculus.interventions.greedy import (
    Run,
    minimum_positions,
    start_run,
    take_steps,
)
from aidcore.calculus.interventions.trajectory import Trajectory
from aidcore.errors import OptionError, UnsupportedError
from aidcore.objects import Graph, Matrix, Object
from aidcore.ordering.choosing import Numberings, OrderLike
from aidcore.registry.lookup import EstimatorLike, PerturbationLike
from aidcore.runtime.parallel import honours_jobs
from aidcore.support.arrays import Floats, Integers
from aidcore.support.checks import check_choice, check_count
from aidcore.support.statistics import TIE, ascending

TIES = ("all", "first")


@honours_jobs
def mils(
    x: Any,
    keep: float = 0.5,
    *,
    ties: str = "all",
    perturbation: PerturbationLike | None = None,
    estimator: EstimatorLike | None = None,
    subset: int = 1,
    batch: float | None = None,
    order: OrderLike = "given",
    relabelings: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
) -> Trajectory:
    """Sparsify with minimal information loss: remove the elements of least magnitude, and repeat.

    Parameters
    ----------
    x : object
        An Object, or a text, array or networkx graph.
    keep : float or int, optional
        A share of the elements (a float, rounded down) or their number (an int).
    ties : {"all", "first"}, optional
        Remove a whole tied set at once, which is the paper's rule, or only its first member.
    perturbation : str or Perturbation, optional
        The deletion. By default that of edges, symbols or rows.
    estimator : str, Estimator or callable, optional
        The estimator of the complexity C. By default ``"bdm-sliding"``, or under the structural
        order ``"bdm-code-sliding"``.
    subset : int, optional
        Also consider every set of up to this many elements.
    batch : int or float, optional
        Remove this many elements, or this share of those left, per scoring. It is an approximation
        for objects too large for the exact loop.
    order : str or NodeOrder, optional
        How a graph's nodes are numbered, once and for all steps; see `orders`.
    relabelings : int, optional
        How many numberings of a graph to average over. A random `order` draws 32 by default.
        Without an `order`, the numberings are uniformly random.
    seed : int, optional
        The source of every random choice.
    jobs : int, optional
        Parallel workers, or -1 for all cores. The result does not depend on it.

    Returns
    -------
    Trajectory
        The steps, the complexity after each, and the `final` object.

    References
    ----------
    Zenil, Kiani et al. (2017). An algorithmic information calculus for causal discovery and
    reprogramming systems. arXiv:1709.05429, supplement 2, as Minimal Information Loss
    Sparsification (MILS).

    Examples
    --------
    >>> import networkx as nx
    >>> mils(nx.karate_club_graph(), keep=0.5).final
    <Graph of 34 nodes and 39 edges, undirected>
    """
    numberings = Numberings.of(order, relabelings, seed)
    defaults: dict[type[Object], str] = {Graph: "delete-edge", Matrix: "delete-row"}
    obj, perturbation, estimator = numberings.resolve(x, perturbation, estimator, defaults)
    if perturbation.adds or not perturbation.consumes:
        raise UnsupportedError(
            f"MILS needs a deletion, not {perturbation}. Use steer for the others."
        )
    check_choice("tie rule", ties, TIES)
    largest, count = check_count("subset", subset, least=1), len(perturbation.elements(obj))
    target = _amount("keep", keep, count)
    if target > count:
        raise OptionError(f"Cannot keep {target:,} of {count:,} elements. Keep at most {count:,}.")
    if batch is not None:
        _amount("batch", batch, count)
        if not batch or largest > 1:
            raise OptionError("batch must be above 0, and does not go with subset. Change one.")

    def choose(run: Run) -> Integers | None:
        excess = run.count - target
        if not excess:
            return None
        values, listing = run.candidates(min(largest, excess))
        if batch is not None:
            size = max(_amount("batch", batch, run.count), 1)
            return _fewest(np.abs(values), min(size, excess))
        tied = listing(minimum_positions(np.abs(values))[: None if ties == "all" else 1])
        return (tied if largest == 1 else np.array(list(dict.fromkeys(tied))))[:excess]

    options: dict[str, Any] = {
        "method": "mils",
        "keep": keep,
        "ties": ties,
        "batch": batch,
        **numberings.options,
    }
    if largest > 1:
        options["subset"] = subset
    obj, estimator = numberings.fix(obj, estimator, jobs)
    run = start_run(obj, perturbation, estimator, jobs, small_steps=batch is None)
    return take_steps(run, choose, options, count - target)


def _amount(name: str, value: object, whole: int) -> int:
    if isinstance(value, Integral):
        return check_count(name, value)
    if not isinstance(value, Real) or not 0 <= float(value) <= 1:
        raise OptionError(
            f"{name} must be a share from 0.0 to 1.0 or a whole number of elements, not {value!r}."
        )
    return math.floor(round(float(value) * whole, 6))  # 0.29 * 100 is a hair below 29


def _fewest(scores: Floats, count: int) -> Integers:
    """The positions of the `count` least scores, without sorting them all."""
    near = np.flatnonzero(scores <= np.partition(scores, count - 1)[count - 1] + TIE)
    return near[ascending(scores[near])[:count]]
