"""The Block Decomposition Method, and the entropy of the same blocks."""

from aid_bdm.estimators import Bdm, BdmCode, BlockEntropy, SlidingBdm, SlidingBdmCode
from aid_bdm.inspection import counted_costs
from aidcore import Estimator, hookimpl

__all__ = ["counted_costs"]


@hookimpl
def aid_estimators() -> list[type[Estimator]]:
    return [Bdm, SlidingBdm, BdmCode, SlidingBdmCode, BlockEntropy]
