"""A shortcut past `as_object` for a few zeros and ones, whose estimate is quicker than it."""

from typing import Any

import numpy as np

from aidcore.objects.dense import Dense, from_cells

MOST_CELLS = 4096

_BITS = bytes.maketrans(b"01", b"\0\1")
_BYTE, _BOOL = np.dtype(np.uint8), np.dtype(np.bool_)


def small_binary(x: Any) -> Dense | None:
    """What `as_object` makes of a short array, text or list of zeros and ones, or else None.

    >>> small_binary("0110"), small_binary(np.array([0, 2]))
    (String('0110'), None)
    """
    if type(x) is np.ndarray and x.size <= MOST_CELLS and x.dtype.kind in "biuf" and 0 < x.ndim < 3:
        numbers = x.view(_BYTE) if x.dtype.kind == "b" else x
        flags = numbers.astype(_BOOL, "C")
        # Comparing bytes is several times quicker than any of NumPy's reductions.
        if flags.astype(numbers.dtype).tobytes() != numbers.tobytes():
            return None
        cells = flags.view(_BYTE)
    elif type(x) is str and len(x) <= MOST_CELLS and not x.strip("01"):
        cells = np.frombuffer(x.encode().translate(_BITS), _BYTE)
    elif type(x) is list and len(x) <= MOST_CELLS and set(map(type, x)) == {int} and {*x} <= {0, 1}:
        cells = np.frombuffer(bytes(x), _BYTE)
    else:
        return None
    return from_cells(cells, (0, 1))
