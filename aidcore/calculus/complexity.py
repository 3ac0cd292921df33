"""Figures for a whole object."""

from typing import Any

import numpy as np

from aidcore.errors import InputError, OptionError
from aidcore.estimation.calling import (
    LARGE_ARRAY,
    array_complexity_of,
    complexity_of,
    finite,
    reporting_estimator_errors,
)
from aidcore.estimation.estimator import Estimator
from aidcore.objects import Object, Stack, as_object
from aidcore.objects.base import Alphabet
from aidcore.objects.dense import Dense
from aidcore.objects.stack import shared_alphabet
from aidcore.objects.symbols import recode
from aidcore.ordering.choosing import OrderLike, reorder
from aidcore.registry.lookup import (
    DEFAULT_ESTIMATOR,
    EstimatorLike,
    as_estimator,
    check_kind,
    shared_estimator,
)
from aidcore.runtime.parallel import honours_jobs
from aidcore.support.arrays import Floats
from aidcore.support.statistics import TIE


@honours_jobs
def complexity(
    x: Any,
    estimator: EstimatorLike | None = DEFAULT_ESTIMATOR,
    *,
    normalized: bool = False,
    given: Any = None,
    order: OrderLike = "given",
    relabelings: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
) -> float:
    """Estimate the algorithmic complexity C of one object.

    A list of words is one String of those words. For a value of each, use `complexities`.

    Parameters
    ----------
    x : object
        An Object, or a text, array or networkx graph.
    estimator : str, Estimator or callable, optional
        The estimator of C. The default, ``"bdm"``, gives the figure that the literature reports.
    normalized : bool, optional
        Place C between 0 and 1, the estimator's least and greatest values for an object of that
        shape and alphabet.
    given : object, optional
        Estimate C(x | given) instead.
    order : str or NodeOrder, optional
        How a graph's nodes are numbered; see `orders`. Use ``"structural"`` unless the given order
        means something.
    relabelings : int, optional
        How many numberings to draw, by default 32 where `order` is random. The least C counts.
    seed : int, optional
        The source of every random choice.
    jobs : int, optional
        Threads for a large object, by default one per core. The result does not depend on it.

    Returns
    -------
    float
        Bits, unless `normalized`.

    References
    ----------
    Zenil, Kiani et al. (2017). An algorithmic information calculus for causal discovery and
    reprogramming systems. arXiv:1709.05429, sections 1.1 to 1.4.

    Examples
    --------
    >>> round(complexity("0110"), 3)
    8.407
    >>> complexity("0" * 48, normalized=True)
    0.0
    >>> complexity("0110", given="0110")
    0.0
    """
    estimator = shared_estimator(estimator)
    if order != "given" or relabelings is not None:
        numbering: dict[str, Any] = {
            "estimator": estimator,
            "seed": seed,
            "relabelings": relabelings,
        }
        x = reorder(x, order, **numbering)
        given = None if given is None else reorder(given, order, **numbering)
    is_large = isinstance(x, np.ndarray) and x.size > LARGE_ARRAY
    is_plain = is_large and given is None and not normalized
    if is_plain and (bits := array_complexity_of(estimator, x)) is not None:
        return bits
    obj = as_object(x, estimator.kinds, borrow=True)
    check_kind(estimator, obj)
    if given is not None:
        if normalized:
            raise OptionError("Conditional complexity has no normalised form. Ask for one of them.")
        pair = _on_one_alphabet(obj, as_object(given, (type(obj),)))
        with reporting_estimator_errors(estimator):
            return finite(estimator.conditional(*pair))
    bits = complexity_of(estimator, obj)
    return normalize(estimator, obj, bits) if normalized else bits


def normalize(estimator: Estimator, obj: Object, bits: float) -> float:
    """Place a complexity between the estimator's bounds for an object.

    Parameters
    ----------
    estimator : Estimator
        The estimator that gave it.
    obj : Object
        The object, whose shape and alphabet set the bounds.
    bits : float
        The complexity.

    Returns
    -------
    float
        From 0 to 1.
    """
    return float(placed_between(bits, *bounds_of(estimator, obj)))


def bounds_of(estimator: Estimator, obj: Object) -> tuple[float, float]:
    with reporting_estimator_errors(estimator):
        lowest, highest = map(finite, estimator.bounds(obj))
    return lowest, highest


def placed_between(bits: float | Floats, lowest: float, highest: float) -> Floats:
    """Each complexity's place between the bounds, from 0 to 1."""
    span = highest - lowest if highest - lowest > TIE else np.inf
    return np.where(bits - lowest > TIE, np.minimum((bits - lowest) / span, 1.0), 0.0)


def causal_content(x: Any, estimator: EstimatorLike | None = DEFAULT_ESTIMATOR) -> float:
    """Estimate what a generating mechanism saves: the size of `x` in bits, minus its complexity.

    It is negative where the estimate exceeds the size, as BDM's does for short or random objects.

    Parameters
    ----------
    x : object
        An Object, or a text, array or networkx graph.
    estimator : str, Estimator or callable, optional
        The estimator of the complexity C.

    Returns
    -------
    float
        Bits.

    References
    ----------
    Zenil, Kiani et al. (2017). An algorithmic information calculus for causal discovery and
    reprogramming systems. arXiv:1709.05429, supplement 1.

    Examples
    --------
    >>> round(causal_content("01" * 600))
    1166
    """
    obj = as_object(x, as_estimator(estimator).kinds, borrow=True)
    return obj.bits - complexity(obj, estimator)


def _on_one_alphabet(obj: Object, given: Object) -> tuple[Object, Object]:
    if type(obj) is not type(given):
        raise InputError(
            f"Cannot condition a {type(obj).__name__} on a {type(given).__name__}. "
            "Pass two objects of one kind."
        )
    if obj.alphabet == given.alphabet:
        return obj, given
    if isinstance(obj, Stack):
        alphabet = shared_alphabet([obj, given])
        return Stack(obj, alphabet=alphabet), Stack(given, alphabet=alphabet)
    if not isinstance(obj, Dense):
        raise InputError("The graphs have different weight levels. Quantize both alike.")
    used = {each.alphabet[code] for each in (obj, given) for code in np.unique(each.cells())}
    symbols: list[Any] = list(used or obj.alphabet)
    if any(isinstance(symbol, str) for symbol in symbols):
        symbols = list({str(symbol) for symbol in symbols})
    both: Alphabet = tuple(sorted(symbols))
    # Each copy keeps whatever a subclass holds.
    pair: list[Any] = [obj, given]
    first, second = (it._holding(recode(it.cells(), it.alphabet, both), both) for it in pair)
    return first, second
