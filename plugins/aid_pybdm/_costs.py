"""What blocks cost by a published table, and the warning for those that it lacks."""

import sys
import traceback
import warnings
from functools import lru_cache
from itertools import takewhile

import numpy as np

import aidcore as aid
from aid_ctm import CtmTable
from aid_pybdm.exceptions import BDMRuntimeWarning
from aidcore.extend import Array, Floats

_FEW_BLOCKS = 16
"""Looking up this many one by one is quicker than setting a batch up."""
_ROUNDING = 1e-12
"""More than the kernels round off a value below 16 bits, and less than lies between two such."""


@lru_cache(maxsize=64)
def block_estimator(table: CtmTable | None, side: int, step: int, boundary: str) -> aid.Estimator:
    """BDM by this table, or without one the entropy of the same blocks."""
    if table is None:
        return aid.estimator("block-entropy", block=side, shift=step, boundary=boundary)
    return aid.estimator("bdm", block=side, shift=step, boundary=boundary, table=table)


def check_side(table: CtmTable, side: int) -> None:
    if side not in table.values:
        raise KeyError(
            f"The CTM table has no blocks of side {side}. Use a side of at most "
            f"{max(table.values)}, or a table of your own with aidcore.estimator('bdm', table=...)."
        )


def block_costs(table: CtmTable, blocks: Array) -> Floats:
    """The CTM of each of these equally large blocks, which is its BDM alone."""
    side = blocks.shape[-1]
    check_side(table, side)
    if len(blocks) <= _FEW_BLOCKS:
        return np.array([_cost(table, block.shape, tuple(block.flat)) for block in blocks])
    sums: Floats = aid.complexities(blocks, block_estimator(table, side, side, "ignore"))
    # The kernels sum in fixed point. A CTM is part of a counter's key, so it needs its last bit.
    exact = _distinct_costs(table, side)
    return np.where(np.isin(sums, exact), sums, exact[np.searchsorted(exact, sums - _ROUNDING)])


@lru_cache(maxsize=1024)
def _cost(table: CtmTable, shape: tuple[int, ...], cells: tuple[int, ...]) -> float:
    return table.ctm(np.reshape(cells, shape))


@lru_cache(maxsize=64)
def _distinct_costs(table: CtmTable, side: int) -> Floats:
    return np.unique(table.costs(side))


@lru_cache(maxsize=8)
def imputed_costs(table: CtmTable) -> dict[int, float]:
    """What a missing block costs, for each side at which the table has gaps."""
    return {
        side: float(np.nanmax(values)) + 1
        for side, values in table.values.items()
        if np.isnan(values).any()
    }


def warn_if_missing(table: CtmTable, side: int, costs: Floats) -> bool:
    """Warn if one of these costs is that of a missing block of this side, and say whether."""
    is_missing = bool((np.abs(costs - imputed_costs(table).get(side, np.inf)) < _ROUNDING).any())
    if is_missing:
        warnings.warn(
            "The CTM table lacks a block of X, which therefore costs the highest value of its "
            "length plus 1. To silence this, pass warn_if_missing_ctm=False.",
            BDMRuntimeWarning,
            stacklevel=_depth_of_caller(),
        )
    return is_missing


def _depth_of_caller() -> int:
    """The stack level of the nearest line outside this package."""
    frames = (frame for frame, _ in traceback.walk_stack(sys._getframe(1)))
    return 1 + sum(
        1 for _ in takewhile(lambda it: it.f_globals.get("__package__") == __package__, frames)
    )
