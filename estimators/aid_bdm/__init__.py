"""The Block Decomposition Method (BDM), a true code for the same blocks, and their entropy.

Start with ``definition``, which states all three in plain Python. The rest computes the same
numbers quickly.

==============  ==============================================================================
``definition``  What BDM, the code and block entropy are
``partition``   Where an object's blocks lie
``priors``      What the code expects before it has seen any block
``estimators``  The five estimators and their options
``base``        From the options to an object's ``layout``, and from that to a kernel
``counting/``   From cells to block counts
``scoring/``    From block counts to bits
``updating/``   Block counts under edits, for spectra and greedy loops
==============  ==============================================================================
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import aidcore as aid
from aidcore.extend import lazy_exports

if TYPE_CHECKING:
    from aid_bdm.inspection import counted_costs
else:
    __getattr__, __dir__ = lazy_exports(__name__)


__all__ = ["counted_costs"]


@aid.hookimpl
def aid_estimators() -> list[type[aid.Estimator]]:
    from aid_bdm.estimators import Bdm, BdmCode, BlockEntropy, SlidingBdm, SlidingBdmCode

    return [Bdm, SlidingBdm, BdmCode, SlidingBdmCode, BlockEntropy]
