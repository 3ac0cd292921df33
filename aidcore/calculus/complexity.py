"""Figures for a whole object."""

from typing import Any

import numpy as np

from aidcore.errors import InputError, OptionError
from aidcore.estimation.estimator import Estimator
from aidcore.objects import Object, as_object
from aidcore.objects.dense import Dense
from aidcore.orders.choosing import reorder
from aidcore.registry.lookup import DEFAULT_ESTIMATOR, EstimatorLike, as_estimator, check_kind
from aidcore.support.statistics import TIE
from aidcore.valuation.perturbed import finite, measure, reporting_estimator_errors


def complexity(
    x: Any,
    estimator: EstimatorLike = DEFAULT_ESTIMATOR,
    *,
    normalized: bool = False,
    given: Any = None,
    order: str = "given",
    seed: int = 0,
) -> float:
    """The estimated algorithmic complexity C of `x`, in bits.

    `normalized` places C between 0 and 1, the estimator's least and greatest values for an object
    of that shape and alphabet. With `given`, the result is C(x | given). `order` and `seed`
    renumber the nodes of a graph first (see `reorder`).

    >>> round(complexity("0110"), 3)
    8.407
    >>> complexity("0" * 48, normalized=True)
    0.0
    >>> complexity("0110", given="0110")
    0.0
    """
    method = as_estimator(estimator)
    if order != "given":
        x = reorder(x, order, estimator=method, seed=seed)
        given = None if given is None else reorder(given, order, estimator=method, seed=seed)
    obj = as_object(x, method.kinds, borrow=True)
    check_kind(method, obj)
    if given is not None:
        if normalized:
            raise OptionError("Conditional complexity has no normalised form. Ask for one of them.")
        pair = _on_one_alphabet(obj, as_object(given, (type(obj),)))
        with reporting_estimator_errors(method):
            return finite(method.conditional(*pair))
    bits = measure(method, obj)
    return normalize(method, obj, bits) if normalized else bits


def normalize(estimator: Estimator, obj: Object, bits: float) -> float:
    """Where `bits` lies between the estimator's bounds for `obj`."""
    with reporting_estimator_errors(estimator):
        lowest, highest = map(finite, estimator.bounds(obj))
    if highest - lowest <= TIE or bits - lowest <= TIE:
        return 0.0
    return min((bits - lowest) / (highest - lowest), 1.0)


def causal_content(x: Any, estimator: EstimatorLike = DEFAULT_ESTIMATOR) -> float:
    """The size of `x` in bits minus its complexity: what a generating mechanism saves.

    It is negative where the estimate exceeds the size, as BDM's does for short or random objects.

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
    if not isinstance(obj, Dense):
        raise InputError("The graphs have different weight levels. Quantize both alike.")
    used = {each.alphabet[code] for each in (obj, given) for code in np.unique(each.cells())}
    symbols: list[Any] = list(used or obj.alphabet)
    if any(isinstance(symbol, str) for symbol in symbols):
        symbols = list({str(symbol) for symbol in symbols})
    kind: Any = type(obj)
    return kind(obj, alphabet=sorted(symbols)), kind(given, alphabet=sorted(symbols))
