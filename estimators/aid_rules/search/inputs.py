"""Which few of many candidate inputs determine an outcome: a beam search by code length."""

import math
from collections.abc import Callable, Iterable
from typing import TypeAlias

import numpy as np

from aid_rules.search._contexts import Contexts
from aidcore.extend import Floats

Inputs: TypeAlias = tuple[int, ...]
"""Positions among the candidates, in ascending order."""


def best_inputs(
    contexts: Contexts, costs: Floats, *, width: int, most: int, starts: Iterable[Inputs] = ()
) -> dict[Inputs, float]:
    """Grow sets of inputs one at a time, and keep the `width` best of each size.

    Parameters
    ----------
    contexts : Contexts
        The counts of the outcome.
    costs : numpy.ndarray
        The bits that it takes to name each candidate.
    width : int
        How many sets of each size are grown further.
    most : int
        The size past which no set is grown.
    starts : iterable of tuple
        Sets that growth alone may not reach. They are pruned, and then compete with the others.

    Returns
    -------
    dict
        The sets that were kept, shortest first, with the bits of their names and of the outcomes.
    """
    cost_of = costs.tolist().__getitem__

    def bits_of(inputs: Inputs) -> float:
        return contexts.bits(inputs) + float(sum(map(cost_of, inputs)))

    found: dict[Inputs, float] = {(): contexts.bits(())}
    for start in starts:
        _prune(start, bits_of, found)
    for size in range(most):
        beam = sorted((bits, each) for each, bits in found.items() if len(each) == size)[:width]
        # One useless input may be needed before the next one pays, but two in a row seldom are.
        if size > len(min(found, key=found.__getitem__)) + 1:
            break
        for _, inputs in beam:
            bits = contexts.with_each(inputs) + costs + sum(map(cost_of, inputs))
            bits[list(inputs)] = math.inf
            for candidate in np.argsort(bits, kind="stable")[:width].tolist():
                found[tuple(sorted((*inputs, candidate)))] = float(bits[candidate])
    _prune(min(found, key=found.__getitem__), bits_of, found)
    ranked = sorted((bits, inputs) for inputs, bits in found.items() if bits < math.inf)
    return {inputs: bits for bits, inputs in ranked}


def best_pairs(contexts: Contexts, costs: Floats, count: int) -> list[Inputs]:
    """The best of all pairs. Neither input of an exclusive or tells anything by itself."""
    partners, bits = contexts.partners(costs)
    firsts = np.argsort(bits, kind="stable")[:count].tolist()
    return [(first, int(partners[first])) for first in firsts if bits[first] < math.inf]


def _prune(inputs: Inputs, bits_of: Callable[[Inputs], float], found: dict[Inputs, float]) -> None:
    """Add a set to `found`, and each smaller one on the way while dropping an input saves bits."""
    found[inputs] = bits_of(inputs)
    while inputs:
        smaller = [inputs[:at] + inputs[at + 1 :] for at in range(len(inputs))]
        bits, best = min(zip(map(bits_of, smaller), smaller, strict=True))
        if bits >= found[inputs] or best in found:
            break
        found[inputs := best] = bits
