"""A look at the blocks that a tracker has counted."""

import numpy as np

from aid_bdm.updating.tracker import BlockTracker
from aidcore import Tracker, UnsupportedError
from aidcore.extend import Floats


def counted_costs(tracker: Tracker) -> Floats:
    """List the CTM of each distinct block that a tracker of BDM holds.

    Parameters
    ----------
    tracker : Tracker
        What ``tracker`` of the estimator ``bdm`` or ``bdm-sliding`` returned.

    Returns
    -------
    numpy.ndarray
        One value per distinct block and bit plane, in no particular order.

    Examples
    --------
    >>> import aidcore as aid
    >>> tracker = aid.estimator("bdm", block=2).tracker(aid.String("010101"))
    >>> counted_costs(tracker).round(3).tolist()
    [3.327]
    """
    if not isinstance(tracker, BlockTracker) or tracker.layout.table is None:
        raise UnsupportedError("This tracker has no CTM values. Pass one of bdm or bdm-sliding.")
    return np.concatenate([weights for _, _, weights in tracker.blocks()])
