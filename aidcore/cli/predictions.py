"""Predicted cells as text."""

import numpy as np

from aidcore.objects.base import Alphabet
from aidcore.support.arrays import Array


def cell_lines(symbols: Array, alphabet: Alphabet) -> list[str]:
    """A line for each row, with ? for a masked cell and an empty line between frames."""
    separator = "" if all(len(str(symbol)) == 1 for symbol in alphabet) else " "
    texts = np.atleast_2d(np.ma.filled(symbols.astype(str), "?"))
    frames = texts.reshape(-1, *texts.shape[-2:]).tolist()
    return [line for frame in frames for line in ("", *map(separator.join, frame))][1:]
