"""Moving an object towards randomness or simplicity: steering and MARPA."""

from typing import Any

from aidcore.calculus.interventions.greedy import (
    Run,
    beam_search,
    minimum_positions,
    start_run,
    take_steps,
)
from aidcore.calculus.interventions.trajectory import Trajectory
from aidcore.errors import OptionError, UnsupportedError
from aidcore.estimation.estimator import Estimator
from aidcore.objects import Graph, Object, String
from aidcore.ordering.choosing import Numberings, OrderLike
from aidcore.perturbations import Perturbation
from aidcore.registry.lookup import EstimatorLike, PerturbationLike
from aidcore.runtime.parallel import honours_jobs
from aidcore.support.arrays import Integers
from aidcore.support.checks import check_choice, check_count
from aidcore.support.statistics import TIE
from aidcore.support.text import counted, notice

TARGETS = ("randomness", "simplicity")


@honours_jobs
def steer(
    x: Any,
    towards: str,
    steps: int | None = None,
    *,
    perturbation: PerturbationLike | None = None,
    estimator: EstimatorLike | None = None,
    subset: int = 1,
    beam: int = 1,
    order: OrderLike = "given",
    relabelings: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
) -> Trajectory:
    """Push an object towards randomness or simplicity, by the best element at each step.

    Parameters
    ----------
    x : object
        An Object, or a text, array or networkx graph.
    towards : {"randomness", "simplicity"}
        Which way to move C.
    steps : int, optional
        How many steps to take. By default it goes on while a step moves C that way.
    perturbation : str or Perturbation, optional
        What to change. By default the object's own, and for a graph ``"delete-edge"``.
    estimator : str, Estimator or callable, optional
        The estimator of the complexity C. By default ``"bdm-sliding"``, or under the structural
        order ``"bdm-code-sliding"``.
    subset : int, optional
        Let a step take a set of up to this many elements.
    beam : int, optional
        Follow this many of the best objects at once, and return the best of them.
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
    reprogramming systems. arXiv:1709.05429, section 2.2.

    Examples
    --------
    >>> steer("11111111110101100011", "randomness", steps=10).final
    String('1100100011')
    """
    check_choice("direction", towards, TARGETS)
    numberings = Numberings.of(order, relabelings, seed)
    obj, perturbation, estimator = numberings.resolve(
        x, perturbation, estimator, {Graph: "delete-edge"}
    )
    options = {"method": "steer", "towards": towards, **numberings.options}
    obj, estimator = numberings.fix(obj, estimator, jobs)
    return _steer(obj, perturbation, estimator, options, steps, subset, beam, jobs)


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
    options = options | {name: it for name, it in (("subset", subset), ("beam", beam)) if it != 1}
    sign = 1 if options["towards"] == "simplicity" else -1

    def choose(run: Run) -> Integers | None:
        if len(run.history) == steps:
            return None
        values, listing = run.candidates(largest)
        best = minimum_positions(-sign * values)[:1]
        return None if steps is None and sign * values[best[0]] <= TIE else listing(best)

    if steps is not None and width > 1:
        first = Run(obj, perturbation, estimator, jobs)
        trajectory = beam_search(first, sign, steps, width, largest, options)
    else:
        run = start_run(obj, perturbation, estimator, jobs)
        trajectory = take_steps(run, choose, options, steps, work=lambda _: 1)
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


@honours_jobs
def marpa(
    x: Any,
    steps: int | None = None,
    *,
    perturbation: PerturbationLike | None = None,
    estimator: EstimatorLike | None = None,
    order: OrderLike = "given",
    relabelings: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
) -> Trajectory:
    """Steer towards randomness by additions.

    This is the paper's Maximal Algorithmic Randomness Preferential Attachment.

    Parameters
    ----------
    x : object
        A Graph or String, or a networkx graph or text.
    steps : int, optional
        How many elements to add. By default it adds edges until none raises C.
    perturbation : str or Perturbation, optional
        The addition: by default ``"add-edge"`` or ``"insert-symbol"``; or else ``"add-node"``.
    estimator : str, Estimator or callable, optional
        The estimator of the complexity C. By default ``"bdm-sliding"``, or under the structural
        order ``"bdm-code-sliding"``.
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
    reprogramming systems. arXiv:1709.05429, supplement 2.

    Examples
    --------
    >>> len(marpa("0000", steps=6).final)
    10
    """
    defaults: dict[type[Object], str] = {Graph: "add-edge", String: "insert-symbol"}
    numberings = Numberings.of(order, relabelings, seed)
    obj, perturbation, estimator = numberings.resolve(
        x, perturbation, estimator, defaults, (Graph, String)
    )
    if not perturbation.adds:
        raise UnsupportedError(
            f"MARPA adds to a graph or a string, which {perturbation} does not. Use steer instead."
        )
    options = {"method": "marpa", "towards": "randomness", **numberings.options}
    obj, estimator = numberings.fix(obj, estimator, jobs)
    return _steer(obj, perturbation, estimator, options, steps, 1, 1, jobs)


@honours_jobs
def mar_graph(
    nodes: int,
    edges: int | None = None,
    *,
    directed: bool = False,
    estimator: EstimatorLike | None = None,
    jobs: int | None = None,
) -> Graph:
    """Grow a maximally algorithmically random graph, by `marpa` from isolated nodes.

    Parameters
    ----------
    nodes : int
        How many nodes it has.
    edges : int, optional
        How many edges it has. By default, as many as raise C.
    directed : bool, optional
        Whether they have a direction.
    estimator : str, Estimator or callable, optional
        The estimator of the complexity C.
    jobs : int, optional
        Parallel workers, or -1 for all cores. The result does not depend on it.

    Returns
    -------
    Graph
        A greedy optimum of the estimator, not a proven maximum.

    References
    ----------
    Zenil, Kiani et al. (2017). An algorithmic information calculus for causal discovery and
    reprogramming systems. arXiv:1709.05429, supplement 2.

    Examples
    --------
    >>> mar_graph(10, 12)
    <Graph of 10 nodes and 12 edges, undirected>
    """
    empty = Graph.from_edges(check_count("nodes", nodes), [], [], directed=directed)
    return Graph(marpa(empty, edges, estimator=estimator, jobs=jobs).final)
