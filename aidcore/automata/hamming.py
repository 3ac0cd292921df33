"""An evolution as the motion of a point among the corners of a hypercube."""

from typing import Any

import numpy as np

from aidcore.automata.lattice import as_evolution
from aidcore.errors import OptionError
from aidcore.support.arrays import Floats
from aidcore.support.checks import check_count


def hamming_trajectory(rows: Any, *, window: int = 1) -> Floats:
    """Count the cells that change at each step of an evolution.

    Parameters
    ----------
    rows : SpaceTime or array_like
        At least two equally long rows, earliest first.
    window : int, optional
        Take the moving average over this many steps.

    Returns
    -------
    numpy.ndarray
        One value per window: ``len(rows) - window`` in all.

    Examples
    --------
    >>> hamming_trajectory(["00100", "01110", "01111"]).tolist()
    [2.0, 1.0]
    """
    cells = as_evolution(rows).cells()
    distances = (cells[1:] != cells[:-1]).sum(axis=1)
    if check_count("window", window, least=1) > len(distances):
        raise OptionError(f"The rows make {len(distances)} step(s). Use a window no longer.")
    return np.convolve(distances, np.ones(window), mode="valid").astype(np.float64) / window
