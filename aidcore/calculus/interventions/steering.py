"""Moving an object through information space: MILS, steering and MARPA."""

import math
from numbers import Integral, Real
from typing import Any

import numpy as np

from aidcore.calculus.interventions.greedy import Course, beam_search, follow, least, start_course
from aidcore.calculus.interventions.trajectory import Trajectory
from aidcore.errors import OptionError, UnsupportedError
from aidcore.estimation.estimator import Estimator
from aidcore.objects import Graph, Matrix, Object, String
from aidcore.perturbations import Perturbation
from aidcore.registry.lookup import PERTURBING_ESTIMATOR, EstimatorLike, PerturbationLike, resolve
from aidcore.support.arrays import Floats, Integers
from aidcore.support.checks import check_choice, check_count
from aidcore.support.statistics import TIE, ascending
from aidcore.support.text import counted, notice

TARGETS = ("randomness", "simplicity")
TIES = ("all", "first")


def mils(
    x: Any,
    keep: float = 0.5,
    *,
    ties: str = "all",
    perturbation: PerturbationLike | None = None,
    estimator: EstimatorLike = PERTURBING_ESTIMATOR,
    subset: int = 1,
    batch: float | None = None,
    jobs: int | None = None,
) -> Trajectory:
    """Minimal Information Loss Sparsification: remove the elements of least |value|, and repeat.

    `keep` is a share of the elements (a float, rounded down) or their number (an int).
    ``ties="all"`` removes a tied set at once and ``"first"`` only its first member. `subset` also
    considers sets of up to that many elements. `batch`, a number or a share of what is left,
    removes that many per scoring: an approximation for objects too large for the exact loop.

    >>> import networkx as nx
    >>> mils(nx.karate_club_graph(), keep=0.5).final
    <Graph of 34 nodes and 39 edges, undirected>
    """
    obj, change, method = resolve(
        x, perturbation, estimator, {Graph: "delete-edge", Matrix: "delete-row"}
    )
    if change.adds or not change.consumes:
        raise UnsupportedError(f"MILS needs a deletion, not {change}. Use steer for the others.")
    check_choice("tie rule", ties, TIES)
    largest, count = check_count("subset", subset, least=1), len(change.elements(obj))
    target = _amount("keep", keep, count)
    if target > count:
        raise OptionError(f"Cannot keep {target:,} of {count:,} elements. Keep at most {count:,}.")
    if batch is not None:
        _amount("batch", batch, count)
        if not batch or largest > 1:
            raise OptionError("batch must be above 0, and does not go with subset. Change one.")

    def choose(course: Course) -> Integers | None:
        excess = course.count - target
        if not excess:
            return None
        values, listing = course.candidates(min(largest, excess))
        if batch is not None:
            size = max(_amount("batch", batch, course.count), 1)
            return _fewest(np.abs(values), min(size, excess))
        tied = listing(least(np.abs(values))[: None if ties == "all" else 1])
        return (tied if largest == 1 else np.array(list(dict.fromkeys(tied))))[:excess]

    options = {"method": "mils", "keep": keep, "ties": ties, "batch": batch}
    course = start_course(obj, change, method, jobs, small_steps=batch is None)
    return follow(course, choose, options | _if_set(subset=subset), count - target)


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


def _if_set(**options: int) -> dict[str, int]:
    return {name: value for name, value in options.items() if value != 1}


def steer(
    x: Any,
    towards: str,
    steps: int | None = None,
    *,
    perturbation: PerturbationLike | None = None,
    estimator: EstimatorLike = PERTURBING_ESTIMATOR,
    subset: int = 1,
    beam: int = 1,
    jobs: int | None = None,
) -> Trajectory:
    """Push `x` towards ``"randomness"`` or ``"simplicity"``, by the best element at each step.

    Without `steps`, it goes on while a step moves C that way. `subset` lets a step take a set of
    up to that many elements; the perturbation ``"isolate-node"`` takes all the edges of a node.
    `beam` follows that many of the best objects at once, and returns the best of them.

    >>> steer("11111111110101100011", "randomness", steps=10).final
    String('1100100011')
    """
    check_choice("direction", towards, TARGETS)
    obj, change, method = resolve(x, perturbation, estimator, {Graph: "delete-edge"})
    options = {"method": "steer", "towards": towards}
    return _steer(obj, change, method, options, steps, subset, beam, jobs)


def _steer(
    obj: Object,
    perturbation: Perturbation,
    estimator: Estimator,
    options: dict[str, Any],
    steps: int | None,
    subset: int,
    beam: int,
    jobs: int | None,
) -> Trajectory:
    largest, width = check_count("subset", subset, least=1), check_count("beam", beam, least=1)
    _check_steps(obj, perturbation, steps, width)
    options = options | _if_set(subset=subset, beam=beam)
    sign = 1 if options["towards"] == "simplicity" else -1

    def choose(course: Course) -> Integers | None:
        if len(course.history) == steps:
            return None
        values, listing = course.candidates(largest)
        best = least(-sign * values)[:1]
        return None if steps is None and sign * values[best[0]] <= TIE else listing(best)

    if steps is not None and width > 1:
        first = Course(obj, perturbation, estimator, jobs)
        trajectory = beam_search(first, sign, steps, width, largest, options)
    else:
        course = start_course(obj, perturbation, estimator, jobs)
        trajectory = follow(course, choose, options, steps, work=lambda _: 1)
    if steps is not None and len(trajectory) < steps:
        notice(f"No element was left after {len(trajectory):,} of {steps:,} steps.")
    return trajectory


def _check_steps(obj: Object, perturbation: Perturbation, steps: int | None, beam: int) -> None:
    if steps is None:
        if beam > 1:
            raise OptionError("A beam compares objects after equally many steps. Give steps.")
        if perturbation.adds and not perturbation.consumes:
            raise OptionError(f"{perturbation} can go on for ever. Give a number of steps.")
        return
    count = len(perturbation.elements(obj))
    if check_count("steps", steps) > count and (perturbation.consumes or not count):
        raise OptionError(
            f"Cannot take {counted(steps, 'step')}: {perturbation} has "
            f"{counted(count, 'element')} here. Take fewer, or choose another perturbation."
        )


def marpa(
    x: Any,
    steps: int | None = None,
    *,
    perturbation: PerturbationLike | None = None,
    estimator: EstimatorLike = PERTURBING_ESTIMATOR,
    jobs: int | None = None,
) -> Trajectory:
    """Maximal Algorithmic Randomness Preferential Attachment: steer to randomness by additions.

    It adds edges to a graph (or nodes, with ``"add-node"``) and symbols to a string. Without
    `steps`, it adds edges until none raises C.

    >>> len(marpa("0000", steps=6).final)
    10
    """
    defaults: dict[type[Object], str] = {Graph: "add-edge", String: "insert-symbol"}
    obj, change, method = resolve(x, perturbation, estimator, defaults, (Graph, String))
    if not change.adds:
        raise UnsupportedError(
            f"MARPA adds to a graph or a string, which {change} does not. Use steer instead."
        )
    options = {"method": "marpa", "towards": "randomness"}
    return _steer(obj, change, method, options, steps, 1, 1, jobs)


def mar_graph(
    nodes: int,
    edges: int | None = None,
    *,
    directed: bool = False,
    estimator: EstimatorLike = PERTURBING_ESTIMATOR,
    jobs: int | None = None,
) -> Graph:
    """A maximally algorithmically random graph: MARPA from isolated nodes.

    >>> mar_graph(10, 12)
    <Graph of 10 nodes and 12 edges, undirected>
    """
    empty = Graph.from_edges(check_count("nodes", nodes), [], [], directed=directed)
    return Graph(marpa(empty, edges, estimator=estimator, jobs=jobs).final)
