"""From an array of symbols to an alphabet, and cells that are positions in it."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from aidcore.errors import InputError
from aidcore.objects.array_input import as_array, whole_numbers
from aidcore.objects.base import Alphabet
from aidcore.runtime.threads import run_threads
from aidcore.support.arrays import Array, frozen

_DIGITS = frozenset("0123456789")
_SAMPLE = 4096
_CACHED = 2**16
"""So many numbers of 64 bits stay in a core's cache."""


def cell_type(symbols: int) -> np.dtype[Any]:
    return np.min_scalar_type(max(symbols - 1, 0))


def checked_cells(cells: Any, dimensions: int, symbols: int) -> Array:
    """A read-only copy of what `with_cells` was given, if it holds positions in the alphabet."""
    array = np.asarray(cells)
    if array.ndim != dimensions or array.dtype.kind not in "biu":
        raise InputError(f"Pass an integer array of {dimensions} dimension(s).")
    if array.size and not 0 <= array.min() <= array.max() < symbols:
        raise InputError(f"Cells are positions in the alphabet: use 0 to {symbols - 1}.")
    return frozen(np.array(array, dtype=cell_type(symbols), order="C"))


def encode(array: Array, alphabet: Iterable[Any] | None = None) -> tuple[Array, Alphabet]:
    """The cells of `array` and their alphabet. The cells may share memory with `array`."""
    if array.dtype.kind == "S":
        array = np.char.decode(array, "latin-1")
    is_text = array.dtype.kind == "U"
    cells, found = _encode_texts(array) if is_text else _encode_numbers(whole_numbers(array))
    if alphabet is None:
        return cells, found
    given = given_alphabet(alphabet)
    return recode(cells, found, given), given


def recode(cells: Array, old: Alphabet, new: Alphabet) -> Array:
    """Positions in one alphabet as positions in another, which must have the symbols in use."""
    # Digits are numbers in one alphabet and texts in another.
    position = {str(symbol): index for index, symbol in enumerate(new)}
    codes = np.array([position.get(str(symbol), -1) for symbol in old])
    if codes.min() < 0 and (is_foreign := (codes < 0)[cells]).any():
        symbol = old[cells.flat[np.argmax(is_foreign)]]
        raise InputError(f"{symbol!r} is not in the given alphabet. Add it to alphabet.")
    return codes.astype(cell_type(len(new))).take(cells)


def given_alphabet(alphabet: Iterable[Any]) -> Alphabet:
    """The user's `alphabet=`, in its own order."""
    cells, symbols = encode(as_array(alphabet))
    given = tuple(symbols[code] for code in cells.ravel())
    if not given or len(set(given)) < len(given):
        raise InputError(f"The alphabet {given} must list each symbol once.")
    return given


def _encode_numbers(array: Array) -> tuple[Array, Alphabet]:
    is_bool = array.dtype.kind == "b"
    # Read as unsigned, a negative number is a huge one, so one pass finds most arrays' range.
    unsigned = array.view(np.uint8 if is_bool else array.dtype.str.replace("i", "u"))
    low_bytes, highest = _narrowed(unsigned)
    if highest <= 1:
        return low_bytes, (0, 1)
    if is_bool:  # raw memory viewed as bool can hold any non-zero byte
        return np.ascontiguousarray(unsigned > 0, dtype=np.uint8), (0, 1)
    has_negatives = array.dtype.kind == "i" and highest > np.iinfo(array.dtype).max
    if has_negatives and array.min() == -1 and array.max() <= 1 and array.all():
        return np.ascontiguousarray(array > 0, dtype=np.uint8), (-1, 1)
    if has_negatives or highest >= 2**16:
        distinct, inverse = np.unique(array, return_inverse=True)
        cells = inverse.astype(cell_type(len(distinct))).reshape(array.shape)
    elif highest < 2**8:
        return _encode_bytes(low_bytes)
    else:
        present = np.bincount(array.ravel().astype(np.intp)) > 0
        distinct = np.flatnonzero(present)
        cells = (np.cumsum(present) - 1).astype(cell_type(len(distinct)))[array]
    return np.ascontiguousarray(cells), tuple(distinct.tolist())


def _narrowed(unsigned: Array) -> tuple[Array, int]:
    """Each number's low byte, and the highest number. A large array leaves memory only once."""
    if unsigned.itemsize == 1 or unsigned.size <= _CACHED or not unsigned.flags.c_contiguous:
        return np.ascontiguousarray(unsigned, dtype=np.uint8), int(unsigned.max(initial=0))
    wide, narrow = unsigned.ravel(), np.empty(unsigned.size, np.uint8)

    def copy(start: int) -> int:
        narrow[start : start + _CACHED] = part = wide[start : start + _CACHED]
        return int(part.max())

    highest = max(run_threads(copy, [(start,) for start in range(0, len(wide), _CACHED)]))
    return narrow.reshape(unsigned.shape), highest


def _encode_bytes(array: Array) -> tuple[Array, Alphabet]:
    """`bytes.translate` recodes several times faster than NumPy, which widens every index."""
    raw = array.tobytes()
    symbols = bytes(sorted(set(raw[:: 1 + len(raw) // _SAMPLE])))
    # The symbols that the sample missed all become 255 here, unless it has 256 already.
    cells = _recoded(raw, symbols)
    if len(symbols) < 256 and 255 in cells:
        rare = np.bincount(np.frombuffer(raw.translate(None, symbols), np.uint8)).nonzero()[0]
        symbols = bytes(sorted([*symbols, *rare.tolist()]))
        cells = _recoded(raw, symbols)
    return np.frombuffer(cells, np.uint8).reshape(array.shape), tuple(symbols)


def _recoded(raw: bytes, symbols: bytes) -> bytes:
    positions = bytearray(b"\xff" * 256)
    for position, symbol in enumerate(symbols):
        positions[symbol] = position
    return raw.translate(positions)


def _encode_texts(array: Array) -> tuple[Array, Alphabet]:
    if array.dtype == "<U1" and array.size and (points := array.view("<u4")).min() > 1:
        cells, numbers = _encode_numbers(points)
        texts = [chr(int(number)) for number in numbers]
    else:
        distinct, inverse = np.unique(array, return_inverse=True)
        cells = inverse.astype(cell_type(len(distinct))).reshape(array.shape)
        texts = distinct.tolist()
    if not _DIGITS.issuperset(texts):
        # NumPy stores the character NUL as an empty text.
        single = array.dtype == "<U1"
        return np.ascontiguousarray(cells), tuple(text or "\0" * single for text in texts)
    return _encode_numbers(np.array([int(text) for text in texts], dtype=np.uint8)[cells])
