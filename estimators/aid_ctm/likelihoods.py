"""How likely a short string is to come from a program, or from chance.

These are the measures of the R package acss. `likelihood` cites their source.
"""

import math
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

import numpy as np

from aid_ctm.catalog import TableLike, load_table, table_for
from aid_ctm.patterns import MOST_SYMBOLS, blocks_per_index
from aid_ctm.table import CtmTable
from aidcore import OptionError, String, UnsupportedError
from aidcore.extend import check_count

AlphabetLike = Iterable[Any] | int | None


def likelihood(x: Any, *, alphabet: AlphabetLike = None, table: TableLike | None = None) -> float:
    """Give the probability of a string among those of its length, if a random program made it.

    It is 2^-CTM of the string, over the sum of that for all strings of its length and alphabet.
    An alphabet of 3, 7 or 8 symbols takes its values from the next larger published table.

    Parameters
    ----------
    x : str, array_like or String
        A string of a length that the table has: up to 12 symbols in the published ones.
    alphabet : iterable or int, optional
        The symbols that could have occurred, or how many they are. By default they are those of
        `x`, which is wrong for a response that happens to lack one.
    table : CtmTable or path, optional
        A table of your own.

    Returns
    -------
    float
        What acss calls ``likelihood_d``.

    References
    ----------
    .. [1] N. Gauvrit, H. Singmann, F. Soler-Toscano and H. Zenil, "Algorithmic complexity for
       psychology: a user-friendly implementation of the coding theorem method", Behavior Research
       Methods 48(1), 314-329, 2016.

    Examples
    --------
    >>> round(likelihood("0101010101"), 5)
    0.0071
    """
    return _probabilities(x, alphabet, table)[0]


def likelihood_ratio(
    x: Any, *, alphabet: AlphabetLike = None, table: TableLike | None = None
) -> float:
    """Give the probability of a string under fair chance, over its `likelihood`.

    Parameters
    ----------
    x : str, array_like or String
        A string of a length that the table has: up to 12 symbols in the published ones.
    alphabet : iterable or int, optional
        The symbols that could have occurred, or how many they are. By default they are those of
        `x`, which is wrong for a response that happens to lack one.
    table : CtmTable or path, optional
        A table of your own.

    Returns
    -------
    float
        Above 1 if the string speaks for chance, and below 1 if it speaks for a program.

    See Also
    --------
    likelihood : Its denominator, with the source of both.

    Examples
    --------
    >>> round(likelihood_ratio("0110100110"), 3)
    2.316
    """
    by_program, by_chance = _probabilities(x, alphabet, table)
    return by_chance / by_program


def probability_random(
    x: Any, *, alphabet: AlphabetLike = None, table: TableLike | None = None, prior: float = 0.5
) -> float:
    """Give the probability that chance, and not a program, made a string.

    Parameters
    ----------
    x : str, array_like or String
        A string of a length that the table has: up to 12 symbols in the published ones.
    alphabet : iterable or int, optional
        The symbols that could have occurred, or how many they are. By default they are those of
        `x`, which is wrong for a response that happens to lack one.
    table : CtmTable or path, optional
        A table of your own.
    prior : float, optional
        That probability before the string is seen. With the default, even odds, the result is
        ratio / (1 + ratio) for the `likelihood_ratio`.

    Returns
    -------
    float
        What acss calls ``prob_random``.

    See Also
    --------
    likelihood : What it rests on, with the source of both.

    Examples
    --------
    >>> round(probability_random("0000000000"), 3)
    0.058
    """
    if not isinstance(prior, int | float | np.floating) or not 0 <= prior <= 1:
        raise OptionError(f"prior must be a probability from 0 to 1, not {prior!r}.")
    by_program, by_chance = _probabilities(x, alphabet, table)
    return float(prior * by_chance / (prior * by_chance + (1 - prior) * by_program))


def _probabilities(x: Any, alphabet: AlphabetLike, own: TableLike | None) -> tuple[float, float]:
    """The string's probability if a program made it, and if chance did."""
    string = _as_string(x, alphabet)
    symbols, length = max(len(string.alphabet), 2), len(string)
    table = table_for(string, None if own is None else load_table(own))
    if symbols > table.symbols:
        raise UnsupportedError(
            f"No table holds strings of {symbols} symbols. Group them with symbolize(classes=...)."
        )
    if length not in table.values:
        raise UnsupportedError(
            f"The table has no strings of {length} symbols, and its longest have "
            f"{max(table.values)}. Pass a string of a length that it has, such as one window."
        )
    weight = 2 ** -table.ctm(string.cells())
    return weight / _total_weight(table, length, symbols), float(symbols) ** -length


def _as_string(x: Any, alphabet: AlphabetLike) -> String:
    if alphabet is None or isinstance(alphabet, Iterable):
        return String(x, alphabet=alphabet)
    symbols = check_count("alphabet", alphabet, least=2)
    used, cells = np.unique(String(x).cells(), return_inverse=True)
    if not len(used) <= symbols <= MOST_SYMBOLS:
        raise OptionError(
            f"The string has {len(used)} distinct symbols, and alphabet is {symbols}. It must "
            f"hold them all, and be at most {MOST_SYMBOLS}."
        )
    return String(cells, alphabet=range(symbols))


@lru_cache(maxsize=64)
def _total_weight(table: CtmTable, length: int, symbols: int) -> float:
    """The sum of 2^-CTM over all strings of a length that use only this many symbols."""
    strings = blocks_per_index(table.symbols, length, among=symbols)
    return math.fsum(strings * np.exp2(-table.costs(length)))
