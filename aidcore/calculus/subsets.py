"""The information value of sets of elements."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, combinations, pairwise
from typing import Any

import numpy as np

from aidcore.calculus.spectra import Spectrum
from aidcore.errors import LimitError, OptionError
from aidcore.estimation.edits import Edits
from aidcore.estimation.estimator import Estimator
from aidcore.objects import Graph, Object
from aidcore.perturbations import Perturbation
from aidcore.perturbations.base import pick, spans
from aidcore.registry.lookup import PERTURBING_ESTIMATOR, EstimatorLike, PerturbationLike, resolve
from aidcore.runtime.progress import progress_task
from aidcore.support.arrays import Floats, Integers, frozen
from aidcore.support.checks import check_count
from aidcore.valuation.classes import classify, threshold_of
from aidcore.valuation.perturbed import (
    checked,
    measure,
    perturbed_complexities,
    recomputed,
    reporting_estimator_errors,
    tracker_of,
)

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


def set_complexities(
    obj: Object, perturbation: Perturbation, estimator: Estimator, sets: Integers, jobs: int | None
) -> Floats:
    """The complexity of `obj` perturbed at each row of ascending element positions."""
    plan = perturbation.plan(obj)
    tracker = None if plan is None else tracker_of(estimator, plan.start)
    if plan is None or tracker is None or len(sets) == 1:
        return recomputed(obj, perturbation, estimator, sets, jobs)
    if sets.shape[1] == 1:
        return perturbed_complexities(obj, perturbation, estimator)[sets[:, 0]]
    if plan.walk and perturbation.consumes:
        return _by_last_member(obj, perturbation, estimator, sets)
    edits = Edits.concatenate(list(plan.batches))
    if plan.walk or plan.start is not obj or _conflict(edits):
        return recomputed(obj, perturbation, estimator, sets, jobs)
    parts = []
    with progress_task("sets", len(sets)) as advance, reporting_estimator_errors(estimator):
        for rows in spans(len(sets), 2 * sets.shape[1]):
            parts.append(tracker.probe(edits.take(sets[rows])))
            advance(len(rows))
    elements = perturbation.elements(obj)
    return checked(estimator, np.concatenate(parts), len(sets), lambda at: pick(elements, sets[at]))


def _by_last_member(
    obj: Object, perturbation: Perturbation, estimator: Estimator, sets: Integers
) -> Floats:
    """Sets that differ only in their last member share one spectrum."""
    changes = np.flatnonzero((sets[1:, :-1] != sets[:-1, :-1]).any(axis=1)) + 1
    parts = []
    with progress_task("sets", len(sets)) as advance:
        for start, stop in pairwise([0, *changes, len(sets)]):
            shared = sets[start, :-1]
            rest = perturbed_complexities(perturbation.apply(obj, shared), perturbation, estimator)
            parts.append(rest[sets[start:stop, -1] - len(shared)])
            advance(stop - start)
    return np.concatenate(parts)


def _conflict(edits: Edits) -> bool:
    """Whether two writes give one cell different values, so that their order would matter."""
    order = np.lexsort((edits.rows, edits.columns))
    rows, columns, values = (
        np.diff(each[order]) for each in (edits.rows, edits.columns, edits.values)
    )
    return bool(((rows == 0) & (columns == 0) & (values != 0)).any())


@dataclass(frozen=True, repr=False)
class _Sets(Perturbation):
    """A perturbation whose elements are sets of another's."""

    single: Perturbation
    by_size: list[Integers]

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


def powerset_spectrum(
    x: Any,
    perturbation: PerturbationLike | None = None,
    estimator: EstimatorLike = PERTURBING_ESTIMATOR,
    *,
    size: int = 2,
    jobs: int | None = None,
) -> Spectrum:
    """The information value of every set of up to `size` elements, smaller sets first.

    >>> powerset_spectrum("011", size=2).elements
    [(0,), (1,), (2,), (0, 1), (0, 2), (1, 2)]
    """
    obj, change, method = resolve(x, perturbation, estimator)
    by_size = subsets(len(change.elements(obj)), check_count("size", size, least=1))
    baseline = measure(method, obj)
    parts = [set_complexities(obj, change, method, sets, jobs) for sets in by_size]
    values = baseline - np.concatenate([np.empty(0), *parts])
    return Spectrum(obj, _Sets(change, by_size), method, baseline, frozen(values))


def set_value(
    x: Any,
    elements: Iterable[Any],
    perturbation: PerturbationLike | None = None,
    estimator: EstimatorLike = PERTURBING_ESTIMATOR,
) -> float:
    """C(x) - C(x perturbed at all these elements at once), which are named as in a spectrum.

    >>> round(set_value("0110", [0, 3]), 3)
    5.079
    """
    obj, change, method = resolve(x, perturbation, estimator)
    chosen = _locate(obj, change, elements)
    return measure(method, obj) - measure(method, change.apply(obj, chosen))


def is_coherent(
    x: Any,
    elements: Iterable[Any],
    perturbation: PerturbationLike | None = None,
    estimator: EstimatorLike = PERTURBING_ESTIMATOR,
    *,
    size: int | None = None,
    tolerance: float | None = None,
) -> bool:
    """Whether every subset of `elements` falls in the same class as the whole set.

    `size` looks only at subsets up to that size. With a `tolerance`, their values must instead
    lie within that many bits of the whole set's.

    >>> import networkx as nx
    >>> is_coherent(nx.complete_graph(10), [(0, 1), (2, 3)], "delete-edge")
    True
    """
    obj, change, method = resolve(x, perturbation, estimator)
    chosen = _locate(obj, change, elements)
    largest = len(chosen) if size is None else check_count("size", size, least=1)
    baseline, threshold = measure(method, obj), threshold_of(obj)
    whole = np.array([baseline - measure(method, change.apply(obj, chosen))])

    def agree(sets: Integers) -> bool:
        values = baseline - set_complexities(obj, change, method, chosen[sets], None)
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
