"""The complexity of each of many objects."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from aidcore.calculus.batches import estimate_groups
from aidcore.calculus.collection import Collection
from aidcore.calculus.grouping import on_one_alphabet
from aidcore.calculus.signals import symbolized_groups, symbolizer_for
from aidcore.estimation.calling import shortcut_values
from aidcore.objects import Graph
from aidcore.ordering.choosing import Numberings, OrderLike
from aidcore.registry.lookup import DEFAULT_ESTIMATOR, EstimatorLike, as_estimator
from aidcore.runtime.parallel import honours_jobs


@honours_jobs
def complexities(
    objects: Any,
    estimator: EstimatorLike | None = DEFAULT_ESTIMATOR,
    *,
    alphabet: Iterable[Any] | None = None,
    normalized: bool = False,
    axis: int | None = None,
    symbolize: str | None = None,
    scale: int = 1,
    order: OrderLike = "given",
    relabelings: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
) -> Any:
    """Estimate the complexity of each of many objects, on one alphabet so that the values compare.

    Alone, throws of a die that happen to show only four faces would be looked up in the table of
    four symbols. Here every object gets the same table.

    Parameters
    ----------
    objects : list, dict, array, pandas.Series or pandas.DataFrame
        Texts, arrays, graphs or any Objects, which may differ in size. Without
        `axis`, the first axis of an array counts them, so each row of a table is a string. A long
        table goes in as ``frame.groupby("id")["response"]``.
    estimator : str, Estimator or callable, optional
        The estimator of complexity.
    alphabet : iterable, optional
        The symbols that may occur. By default they are those of all the objects together. A graph
        keeps its own weight levels.
    normalized : bool, optional
        Give each complexity from 0 to 1, as `complexity` does. That is not the normalised
        Lempel-Ziv complexity of the literature, which is ``"lz76"`` over the length.
    axis : int, optional
        The axis of an array along which each series runs: -1 for epochs by channels by times, and
        0 for a table with a column for each channel.
    symbolize : str, optional
        Turn real values into symbols first, each series by its own cuts. It is a method of
        `symbolize`, such as ``"median"``, ``"quantiles=4"`` or ``"ordinal=3,delay=2"``.
    scale : int, optional
        Before `symbolize`, replace every so many values in a row by their mean.
    order : str or NodeOrder, optional
        How a graph's nodes are numbered; see `orders`.
    relabelings : int, optional
        How many numberings to draw of each graph. The least complexity counts.
    seed : int, optional
        The source of every random choice.
    jobs : int, optional
        Parallel workers, or -1 for all cores. The result does not depend on it.

    Returns
    -------
    numpy.ndarray or pandas.Series
        One value per object, in their order. With `axis`, it has the shape of `objects` without
        that axis. With `axis` or `symbolize`, a DataFrame gives a Series under its names. An error
        names the object that caused it, by its key, its pandas label or its index from 0.

    Examples
    --------
    >>> complexities(["1525511252", "3146253641", "6611661166"]).round(2).tolist()
    [35.86, 39.13, 32.17]
    >>> epochs = np.random.default_rng(0).normal(size=(20, 4, 256))
    >>> complexities(epochs, "lz76", axis=-1, symbolize="median").shape
    (20, 4)
    """
    estimator, collection = as_estimator(estimator), Collection.of(objects, axis)
    options = Numberings.of(order, relabelings, seed, least=1).keywords
    symbolizer, items = symbolizer_for(symbolize, scale, alphabet), collection.items
    is_plain = alphabet is None and not (symbolizer or normalized or options)
    if is_plain and type(items) is list and items and type(items[0]) is np.ndarray:
        found = shortcut_values(estimator, len(items), estimator.list_complexities, items)
        if found is not None:
            return found
    if symbolizer:
        groups = symbolized_groups(collection, symbolizer)
    else:
        groups = on_one_alphabet(collection, (Graph,) if options else estimator.kinds, alphabet)
    bits, placed, errors = estimate_groups(
        groups,
        len(collection),
        estimator,
        jobs,
        normalized=normalized,
        options=options,
        stop_early=True,
    )
    if errors:
        raise collection.named(*min(errors.items()))
    values = placed if normalized else bits
    return values if axis is None and symbolize is None else collection.arranged(values)
