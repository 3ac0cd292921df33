"""The Block Decomposition Method, and the entropy of the same blocks."""

from aid_bdm.estimators import Bdm, BdmCode, BlockEntropy, SlidingBdm, SlidingBdmCode
from aidcore import Estimator, hookimpl

__all__: list[str] = []


@hookimpl
def aid_estimators() -> list[type[Estimator]]:
    return [Bdm, SlidingBdm, BdmCode, SlidingBdmCode, BlockEntropy]
