"""Small statistics that treat values within the tie tolerance as equal."""

import numpy as np

from aidcore.support.arrays import Array, Floats, Integers

TIE = 1e-9
"""Information values this close are equal."""


def tie_groups(values: Array) -> Integers:
    """Each value's place among the distinct values, from 0 for the least."""
    order = np.argsort(values)
    groups = np.empty(len(values), dtype=np.int64)
    groups[order] = np.cumsum(np.diff(values[order], prepend=-np.inf) > TIE) - 1
    return groups


def ascending(values: Floats) -> Integers:
    """Positions from the least value to the greatest; element order breaks ties."""
    return np.argsort(tie_groups(values), kind="stable")


def spearman(first: Array, second: Array) -> float | None:
    """Compute Spearman's rank correlation, with values within `TIE` of each other tied.

    Parameters
    ----------
    first, second : numpy.ndarray
        Two equally long arrays.

    Returns
    -------
    float or None
        None where either side is constant.

    Examples
    --------
    >>> spearman(np.array([1.0, 2.0, 3.0]), np.array([10.0, 30.0, 20.0]))
    0.5
    """
    a, b = _centred_ranks(first), _centred_ranks(second)
    spread = float(np.sqrt((a @ a) * (b @ b)))
    return float(np.clip(a @ b / spread, -1, 1)) if spread else None


def _centred_ranks(values: Array) -> Floats:
    groups = tie_groups(values)
    sizes = np.bincount(groups)
    ranks: Floats = (np.cumsum(sizes) - sizes / 2 - len(values) / 2)[groups]
    return ranks


def kolmogorov_smirnov(first: Floats, second: Floats) -> float:
    """The greatest distance between the two empirical distribution functions."""
    if not len(first) or not len(second):
        return float(len(first) != len(second))
    weights = np.repeat([1 / len(first), -1 / len(second)], [len(first), len(second)])
    steps = np.bincount(tie_groups(np.concatenate([first, second])), weights)
    return min(round(float(np.abs(np.cumsum(steps)).max()), 12), 1.0)
