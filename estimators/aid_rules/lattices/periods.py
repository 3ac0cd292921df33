"""The period of a string, or of the rows of a matrix, however long it is."""

import numpy as np

from aid_rules.lengths import entropy
from aidcore.extend import Array

MOST_CELLS = 2**21
"""Only these first cells are looked at."""

_LEAST_SAVING = 8.0


def likeliest_period(rows: Array, symbols: int) -> int | None:
    """The lag at which copying an earlier row saves most bits, or None if none saves any.

    Write each binary digit of a cell as +1 or -1. The sum of the products at some lag is then
    matches less mismatches, and the Fourier transform gives that sum for all lags at once.
    """
    rows = rows[: max(MOST_CELLS // rows.shape[1], 2)]
    count, width = rows.shape
    lags, size = np.arange(1, count), 2 << (count - 1).bit_length()
    compared = (count - lags) * width
    saved = -2 * np.log2(lags + 1.0)  # naming the lag
    for place in range((symbols - 1).bit_length()):
        digits = rows >> place & 1
        spectrum = np.fft.rfft(1 - 2.0 * digits, size, axis=0)
        power = (spectrum.real**2 + spectrum.imag**2).sum(axis=1)
        products = np.rint(np.fft.irfft(power, size)[1:count])
        # Half a mismatch is added, so that a short overlap does not count as certain.
        share = np.minimum(((compared - products) / 2 + 0.5) / (compared + 1), 0.5)
        marking = -share * np.log2(share) - (1 - share) * np.log2(1 - share)
        saved += compared * (entropy(float(digits.mean())) - marking)
    if not len(lags) or saved.max() < _LEAST_SAVING:
        return None
    return int(lags[saved.round(3).argmax()])
