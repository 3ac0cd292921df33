"""From the weights of edges to the few levels that count as symbols."""

import numpy as np

from aidcore.errors import OptionError
from aidcore.support.arrays import Array, Floats
from aidcore.support.checks import check_count

DEFAULT_LEVELS = 7
MOST_LEVELS = 255


def level_count(weights: int | bool) -> int:
    """How many levels the option `weights` asks for."""
    if isinstance(weights, bool):
        return DEFAULT_LEVELS if weights else 1
    if check_count("weights", weights, least=1) > MOST_LEVELS:
        raise OptionError(f"weights allows at most {MOST_LEVELS} levels, not {weights}.")
    return int(weights)


def quantized(weights: Floats, count: int) -> Array:
    """Levels from 1 up: one per distinct weight if `count` allows it, else by quantile."""
    distinct, ranks = np.unique(weights, return_inverse=True)
    if len(distinct) <= count:
        return (ranks + 1).astype(np.uint8)
    cuts = np.quantile(weights, np.arange(1, count) / count)
    if count > 1 and cuts[0] >= distinct[-1]:
        # So many edges have the top weight that every cut falls on it. It gets the top level, and
        # the lighter edges share the others.
        lighter = weights < distinct[-1]
        below = quantized(weights[lighter], count - 1)
        levels = np.full(len(weights), below.max() + 1, dtype=np.uint8)
        levels[lighter] = below
        return levels
    return (np.unique(np.searchsorted(cuts, weights), return_inverse=True)[1] + 1).astype(np.uint8)


def describe_shortfall(weights: Floats, levels: Array, count: int) -> str | None:
    """The notice for levels that tell fewer weights apart than the user asked for."""
    distinct, found = len(np.unique(weights)), int(levels.max(initial=0))
    if distinct == 1 and count > 1:
        return f"All the edges weigh the same, so there is 1 weight level, not {count}."
    if found < min(distinct, count):
        enough = f" Ask for {distinct} to give each weight its own." * (distinct <= MOST_LEVELS)
        return (
            f"Many edges share a weight, so there are {found} weight levels, not {count}.{enough}"
        )
    return None
