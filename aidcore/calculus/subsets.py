"""The information value of sets of elements."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, combinations
from typing import Any

import numpy as np

from aidcore.calculus.spectra import Spectrum
from aidcore.errors import LimitError, OptionError
from aidcore.estimation.calling import complexity_of
from aidcore.estimation.classes import classify, threshold_of
from aidcore.estimation.perturbed import set_complexities
from aidcore.objects import Graph, Object
from aidcore.ordering.choosing import Numberings, OrderLike
from aidcore.perturbations import Perturbation
from aidcore.registry.lookup import EstimatorLike, PerturbationLike
from aidcore.runtime.parallel import honours_jobs
from aidcore.support.arrays import Integers, frozen
from aidcore.support.checks import check_count

SET_LIMIT = 5_000_000


def subsets(count: int, largest: int) -> list[Integers]:
    """The sets of up to `largest` positions: an array per size, one set a row, in order."""
    sizes = range(1, min(largest, count) + 1)
    total = 0
    for size in sizes:
        total += math.comb(count, size)
        if total > 10**18:
            break
    if total > SET_LIMIT:
        number = f"{total:,}" if total <= 10**18 else "over 10^18"
        raise LimitError(
            f"{count:,} elements make {number} sets of up to {largest}, past the limit of "
            f"{SET_LIMIT:,}. Choose a smaller set size."
        )
    members = (chain.from_iterable(combinations(range(count), size)) for size in sizes)
    return [
        np.fromiter(flat, np.int64).reshape(-1, size)
        for size, flat in zip(sizes, members, strict=True)
    ]


def element_sets(obj: Object, perturbation: Perturbation, largest: int) -> list[Integers]:
    """As `subsets`, for the sets of elements that can be perturbed together."""
    by_size = subsets(len(perturbation.elements(obj)), largest)
    return [sets[perturbation.compatible(obj, sets)] for sets in by_size]


@dataclass(frozen=True, repr=False)
class _Sets(Perturbation):
    """A perturbation whose elements are sets of another's."""

    single: Perturbation
    by_size: list[Integers]
    element_kind = "other"

    def elements(self, obj: Object) -> Sequence[Any]:
        labels = list(self.single.elements(obj))
        return [tuple(labels[at] for at in row) for sets in self.by_size for row in sets.tolist()]

    def apply(self, obj: Object, chosen: Integers) -> Object:
        return self.single.apply(obj, np.unique(members(self.by_size, chosen)))

    def __str__(self) -> str:
        return f"{self.single} in sets of up to {len(self.by_size)}"


def members(by_size: list[Integers], chosen: Integers) -> Integers:
    """The members of the chosen sets, which are numbered on through all the sizes."""
    found, first = [], 0
    for sets in by_size:
        found.append(sets[chosen[(first <= chosen) & (chosen < first + len(sets))] - first].ravel())
        first += len(sets)
    return np.concatenate(found)


@honours_jobs
def powerset_spectrum(
    x: Any,
    perturbation: PerturbationLike | None = None,
    estimator: EstimatorLike | None = None,
    *,
    size: int = 2,
    order: OrderLike = "given",
    relabelings: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
) -> Spectrum:
    """Value every small set of elements.

    Sets that cannot be perturbed together, such as two new symbols for one cell, are left out.

    Parameters
    ----------
    x : object
        An Object, or a text, array or networkx graph.
    perturbation : str or Perturbation, optional
        What to change. By default the object's own, such as ``"delete-node"`` for a graph.
    estimator : str, Estimator or callable, optional
        The estimator of the complexity C. By default ``"bdm-sliding"``, or under the structural
        order ``"bdm-code-sliding"``.
    size : int, optional
        The most elements in a set.
    order : str or NodeOrder, optional
        How a graph's nodes are numbered; see `orders`.
    relabelings : int, optional
        How many numberings of a graph to average over. A random `order` draws 32 by default.
        Without an `order`, the numberings are uniformly random.
    seed : int, optional
        The source of every random choice.
    jobs : int, optional
        Parallel workers, or -1 for all cores. The result does not depend on it.

    Returns
    -------
    Spectrum
        Its elements are tuples, the smaller sets first.

    References
    ----------
    Zenil, Kiani et al. (2017). An algorithmic information calculus for causal discovery and
    reprogramming systems. arXiv:1709.05429, supplement 1.

    Examples
    --------
    >>> powerset_spectrum("011", size=2).elements
    [(0,), (1,), (2,), (0, 1), (0, 2), (1, 2)]
    """
    numberings = Numberings.of(order, relabelings, seed)
    obj, perturbation, estimator = numberings.resolve(x, perturbation, estimator)
    by_size = element_sets(obj, perturbation, check_count("size", size, least=1))
    mean = numberings.mean(obj, estimator, jobs)
    baseline = complexity_of(mean, obj)
    parts = [set_complexities(obj, perturbation, mean, sets, jobs) for sets in by_size]
    values = frozen(baseline - np.concatenate([np.empty(0), *parts]))
    of_sets = _Sets(perturbation, by_size)
    return Spectrum(obj, of_sets, estimator, baseline, values, numberings.options)


@honours_jobs
def set_value(
    x: Any,
    elements: Iterable[Any],
    perturbation: PerturbationLike | None = None,
    estimator: EstimatorLike | None = None,
    *,
    order: OrderLike = "given",
    relabelings: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
) -> float:
    """Value one set of elements: C(x) - C(x perturbed at all of them at once).

    Parameters
    ----------
    x : object
        An Object, or a text, array or networkx graph.
    elements : iterable
        The elements, named as a spectrum names them.
    perturbation : str or Perturbation, optional
        What to change. By default the object's own, such as ``"delete-node"`` for a graph.
    estimator : str, Estimator or callable, optional
        The estimator of the complexity C. By default ``"bdm-sliding"``, or under the structural
        order ``"bdm-code-sliding"``.
    order : str or NodeOrder, optional
        How a graph's nodes are numbered; see `orders`.
    relabelings : int, optional
        How many numberings of a graph to average over. A random `order` draws 32 by default.
        Without an `order`, the numberings are uniformly random.
    seed : int, optional
        The source of every random choice.
    jobs : int, optional
        Parallel workers, or -1 for all cores. The result does not depend on it.

    Returns
    -------
    float
        Bits.

    Examples
    --------
    >>> round(set_value("0110", [0, 3]), 3)
    5.079
    """
    numberings = Numberings.of(order, relabelings, seed)
    obj, perturbation, estimator = numberings.resolve(x, perturbation, estimator)
    chosen, estimator = _locate(obj, perturbation, elements), numberings.mean(obj, estimator, jobs)
    return complexity_of(estimator, obj) - complexity_of(estimator, perturbation.apply(obj, chosen))


@honours_jobs
def is_coherent(
    x: Any,
    elements: Iterable[Any],
    perturbation: PerturbationLike | None = None,
    estimator: EstimatorLike | None = None,
    *,
    size: int | None = None,
    tolerance: float | None = None,
    order: OrderLike = "given",
    relabelings: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
) -> bool:
    """Tell whether every subset of some elements falls in the same class as the whole set.

    Parameters
    ----------
    x : object
        An Object, or a text, array or networkx graph.
    elements : iterable
        The elements, named as a spectrum names them.
    perturbation : str or Perturbation, optional
        What to change. By default the object's own, such as ``"delete-node"`` for a graph.
    estimator : str, Estimator or callable, optional
        The estimator of the complexity C. By default ``"bdm-sliding"``, or under the structural
        order ``"bdm-code-sliding"``.
    size : int, optional
        Look only at the subsets up to this size.
    tolerance : float, optional
        Ask instead that their values lie within this many bits of the whole set's.
    order : str or NodeOrder, optional
        How a graph's nodes are numbered; see `orders`.
    relabelings : int, optional
        How many numberings of a graph to average over. A random `order` draws 32 by default.
        Without an `order`, the numberings are uniformly random.
    seed : int, optional
        The source of every random choice.
    jobs : int, optional
        Parallel workers, or -1 for all cores. The result does not depend on it.

    Returns
    -------
    bool
        True if the set is coherent.

    References
    ----------
    Zenil, Kiani et al. (2017). An algorithmic information calculus for causal discovery and
    reprogramming systems. arXiv:1709.05429, supplement 1.

    Examples
    --------
    >>> import networkx as nx
    >>> is_coherent(nx.complete_graph(10), [(0, 1), (2, 3)], "delete-edge")
    True
    """
    numberings = Numberings.of(order, relabelings, seed)
    obj, perturbation, estimator = numberings.resolve(x, perturbation, estimator)
    chosen, estimator = _locate(obj, perturbation, elements), numberings.mean(obj, estimator, jobs)
    largest = len(chosen) if size is None else check_count("size", size, least=1)
    baseline, threshold = complexity_of(estimator, obj), threshold_of(obj)
    whole = np.array([baseline - complexity_of(estimator, perturbation.apply(obj, chosen))])

    def agree(sets: Integers) -> bool:
        values = baseline - set_complexities(obj, perturbation, estimator, chosen[sets], jobs)
        if tolerance is not None:
            return bool((np.abs(values - whole) <= tolerance).all())
        return bool((classify(values, threshold) == classify(whole, threshold)).all())

    # Most incoherent sets show it in their members, which spares them the power set.
    return all(map(agree, subsets(len(chosen), 1))) and all(
        map(agree, subsets(len(chosen), largest)[1:])
    )


def _locate(obj: Object, perturbation: Perturbation, elements: Iterable[Any]) -> Integers:
    if isinstance(elements, str) or not isinstance(elements, Iterable):
        raise OptionError(f"Pass the elements as a list, such as [{elements!r}].")
    positions = {label: at for at, label in enumerate(perturbation.elements(obj))}
    either_way = isinstance(obj, Graph) and not obj.directed and len(perturbation.columns(obj)) == 2
    found = []
    for element in elements:
        label = tuple(element) if isinstance(element, list | np.ndarray) else element
        if label not in positions and either_way and isinstance(label, tuple):
            label = label[::-1]
        if label not in positions:
            raise OptionError(
                f"{element!r} is no element of {perturbation} here. "
                f"Name them as the spectrum does, such as {next(iter(positions), None)!r}."
            )
        found.append(positions[label])
    return np.unique(np.array(found, dtype=np.int64))
