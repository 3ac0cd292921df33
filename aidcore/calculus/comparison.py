"""Several estimators side by side."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from itertools import combinations
from typing import Any

import numpy as np

from aidcore.calculus.batches import estimate_groups
from aidcore.calculus.collection import Collection
from aidcore.calculus.grouping import Group, checked_alphabet, on_one_alphabet, on_own_alphabets
from aidcore.calculus.signals import symbolized_groups, symbolizer_for
from aidcore.calculus.spectra import spectrum
from aidcore.errors import (
    AidError,
    EstimatorError,
    InputError,
    LimitError,
    OptionError,
    UnsupportedError,
)
from aidcore.estimation.estimator import Estimator
from aidcore.objects import Matrix, Object
from aidcore.objects.array_input import is_instance
from aidcore.objects.coercion import Kinds, admits_usual_kind
from aidcore.ordering.choosing import Numberings, OrderLike
from aidcore.registry import lookup
from aidcore.registry.lookup import EstimatorLike, PerturbationLike, as_estimator, resolve
from aidcore.results.tables import Columns, Result, Table, element_columns
from aidcore.runtime.parallel import honours_jobs
from aidcore.support.arrays import Floats, frozen
from aidcore.support.statistics import spearman
from aidcore.support.text import notice, unique_names

Estimators = Iterable[EstimatorLike] | EstimatorLike | None

_REASONS = (UnsupportedError, LimitError, EstimatorError)
"""The errors that leave an empty cell, and do not stop the comparison."""


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Result):
    """One figure for each item (an object, or an element of one) under each estimator.

    Attributes
    ----------
    items : list
        The objects' names, or the elements.
    estimators : list of str
        The estimators, as the command line spells them.
    values : numpy.ndarray
        A row per item and a column per estimator, with NaN where it does not apply.
    reasons : list of list
        In the same layout: why a value is missing, or None.
    quantity : {"complexity", "normalized", "value"}
        What the values are.
    """

    items: list[Any]
    estimators: list[str]
    values: Floats
    reasons: list[list[str | None]]
    quantity: str
    _headings: tuple[str, ...]
    _options: Mapping[str, Any]

    def correlations(self) -> Table:
        """Correlate each pair of estimators, over the items that both apply to.

        Returns
        -------
        Table
            A row per pair, with Spearman's rank correlation and the number of items.
        """
        pairs = list(combinations(range(len(self.estimators)), 2))
        known = ~np.isnan(self.values)
        both = [self.values[known[:, a] & known[:, b]][:, [a, b]] for a, b in pairs]
        columns: Columns = {
            "first": [self.estimators[a] for a, _ in pairs],
            "second": [self.estimators[b] for _, b in pairs],
            "spearman": [spearman(*rows.T) for rows in both],
            "items": [len(rows) for rows in both],
        }
        return Table(columns, self.summary())

    def summary(self) -> dict[str, Any]:
        return {**self._options, "estimators": " ".join(self.estimators)}

    def columns(self) -> Columns:
        items = [item for item in self.items for _ in self.estimators]
        return element_columns(self._headings, items) | {
            "estimator": self.estimators * len(self.items),
            self.quantity: [
                None if np.isnan(bits) else bits for bits in self.values.ravel().tolist()
            ],
            "reason": [reason for row in self.reasons for reason in row],
        }


@honours_jobs
def compare(
    objects: Any,
    estimators: Estimators = None,
    *,
    normalized: bool = False,
    alphabet: Iterable[Any] | None = None,
    one_alphabet: bool = False,
    axis: int | None = None,
    symbolize: str | None = None,
    scale: int = 1,
    order: OrderLike = "given",
    relabelings: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
) -> Comparison:
    """Estimate the complexity of each object under each estimator.

    Parameters
    ----------
    objects : list, dict or array
        The objects, as `complexities` takes them; a dict's keys name them. One object may also
        come alone. An array of two dimensions could be either, so say which you mean: ``[array]``
        is one matrix, and ``axis=1`` makes a string of each row. Otherwise it is one matrix, with
        a notice.
    estimators : list, optional
        Names, Estimators or functions. By default all that are registered.
    normalized : bool, optional
        Give each complexity from 0 to 1.
    alphabet : iterable, optional
        Put every object on these symbols. By default each keeps its own, as in `complexity`.
    one_alphabet : bool, optional
        Without `alphabet`, put every object on the symbols of them all, as `complexities` does.
    axis : int, optional
        The axis of an array along which each series runs.
    symbolize : str, optional
        Turn real values into symbols first, each series by its own cuts, as `complexities` does.
    scale : int, optional
        Before `symbolize`, replace every so many values in a row by their mean.
    order : str or NodeOrder, optional
        How a graph's nodes are numbered; see `orders`. Use ``"structural"`` unless the given order
        means something.
    relabelings : int, optional
        How many numberings to draw of each graph. The least C counts.
    seed : int, optional
        The source of every random choice.
    jobs : int, optional
        Parallel workers, or -1 for all cores. The result does not depend on it.

    Returns
    -------
    Comparison
        An estimator that does not apply leaves an empty cell, with the reason.

    Examples
    --------
    >>> compare({"zeros": "0" * 24, "mixed": "01" * 12}, ["entropy"]).values.tolist()
    [[0.0], [24.0]]
    """
    chosen = _chosen(estimators)
    numberings = Numberings.of(order, relabelings, seed, least=1)
    symbolizer = symbolizer_for(symbolize, scale, alphabet)
    symbols = None if alphabet is None else checked_alphabet(alphabet)
    is_single = axis is None and symbolizer is None and _is_single(objects, chosen.values())
    collection = Collection.of([objects] if is_single else objects, axis)
    names = [collection.name(at) for at in range(len(collection))]
    if len(set(names)) < len(names):  # as a pandas index may repeat itself
        names = list(range(len(names)))
    if numberings.options:
        collection = Collection([numberings.graph(x) for x in collection.items], names)

    @cache
    def grouped(kinds: Kinds) -> list[Group]:
        if symbolizer is not None:
            return symbolized_groups(collection, symbolizer)
        if symbols is None and not one_alphabet:
            return on_own_alphabets(collection, kinds)
        return on_one_alphabet(collection, kinds, symbols)

    values = np.empty((len(names), len(chosen)))
    reasons: list[list[str | None]] = [[None] * len(chosen) for _ in names]
    for column, estimator in enumerate(chosen.values()):
        groups = _groups_for(estimator, grouped)
        found = estimate_groups(
            groups, len(names), estimator, jobs, normalized=normalized, options=numberings.keywords
        )
        values[:, column] = found.normalized if normalized else found.bits
        for row, error in sorted(found.errors.items()):
            if not isinstance(error, _REASONS):
                raise collection.named(row, error)
            reasons[row][column] = str(error)
    return Comparison(
        names,
        list(chosen),
        frozen(values),
        reasons,
        "normalized" if normalized else "complexity",
        ("object",),
        numberings.options,
    )


@honours_jobs
def compare_spectra(
    x: Any,
    perturbation: PerturbationLike | None = None,
    estimators: Estimators = None,
    *,
    order: OrderLike = "given",
    relabelings: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
) -> Comparison:
    """Value each element of one object under each estimator.

    Every estimator sees the same numberings of a graph.

    Parameters
    ----------
    x : object
        An Object, or a text, array or networkx graph.
    perturbation : str or Perturbation, optional
        What to change. By default the object's own, such as ``"delete-node"`` for a graph.
    estimators : list, optional
        Names, Estimators or functions. By default all that are registered.
    order : str or NodeOrder, optional
        How a graph's nodes are numbered; see `orders`. Use ``"structural"`` unless the given order
        means something.
    relabelings : int, optional
        How many numberings of a graph to average over. A random `order` draws 32 by default.
        Without an `order`, the numberings are uniformly random.
    seed : int, optional
        The source of every random choice.
    jobs : int, optional
        Parallel workers, or -1 for all cores. The result does not depend on it.

    Returns
    -------
    Comparison
        A row per element.

    Examples
    --------
    >>> compare_spectra("0010111", "flip", ["bdm", "entropy"]).values.shape
    (7, 2)
    """
    numberings = Numberings.of(order, relabelings, seed)
    obj, perturbation, _ = resolve(numberings.graph(x), perturbation, None)
    elements, chosen = list(perturbation.elements(obj)), _chosen(estimators)
    values = np.full((len(elements), len(chosen)), np.nan)
    reasons: list[str | None] = [None] * len(chosen)
    for column, estimator in enumerate(chosen.values()):
        try:
            found = spectrum(obj, perturbation, estimator, **numberings.keywords, jobs=jobs)
            values[:, column] = found.values
        except _REASONS as error:
            reasons[column] = str(error)
    return Comparison(
        elements,
        list(chosen),
        frozen(values),
        [reasons] * len(elements),
        "value",
        perturbation.columns(obj),
        {"perturbation": str(perturbation), **numberings.options},
    )


def _is_single(x: Any, estimators: Iterable[Estimator]) -> bool:
    """Whether `x` is one object, where `compare` expects several."""
    if isinstance(x, Object | str | bytes) or is_instance(x, "networkx", "Graph"):
        return True
    if not hasattr(x, "shape"):
        if not isinstance(x, Iterable):
            raise InputError(f"Pass a list or a dict of objects to compare, not {x!r}.")
        return False
    if len(x.shape) == 1:  # a column of long texts holds strings, and is no string of words
        return x.dtype.kind not in "OUT" or not any(isinstance(it, str) and it[1:] for it in x)
    if len(x.shape) == 2:
        notice(
            "compare takes this array as one matrix, while complexities takes each row as a "
            "string. Pass [array] if you mean one matrix, or axis=1 if you mean its rows."
        )
        return True
    # Only a plugin's kind of object can have more dimensions.
    return not any(issubclass(Matrix, estimator.kinds) for estimator in estimators)


def _chosen(estimators: Estimators) -> dict[str, Estimator]:
    """The estimators, each under a name of its own."""
    if estimators is None:
        return {name: _installed(name) for name in lookup.estimators()}
    if isinstance(estimators, str) or not isinstance(estimators, Iterable):
        estimators = [estimators]
    chosen = [as_estimator(each) for each in estimators]
    if not chosen:
        raise OptionError("There is no estimator to compare. Name some, or pass None for all.")
    return dict(zip(unique_names(map(str, chosen)), chosen, strict=True))


def _groups_for(estimator: Estimator, grouped: Callable[[Kinds], list[Group]]) -> list[Group]:
    """All estimators see the same objects, but one for a plugin's kind wraps input as that."""
    if not any(map(admits_usual_kind, estimator.kinds)):
        with suppress(AidError):  # it then does not apply, which its cells will say
            return grouped(estimator.kinds)
    return grouped((Object,))


def _installed(name: str) -> Estimator:
    """One that cannot be made without options still gets its empty cells, with the reason."""
    try:
        return lookup.estimator(name)
    except AidError as error:
        return as_estimator(partial(_refuse, str(error)))


def _refuse(reason: str, obj: Object) -> float:
    raise UnsupportedError(reason)
