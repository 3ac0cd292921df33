"""From the user's values to cells and an alphabet."""

import sys
from collections.abc import Iterable, Iterator
from numbers import Real
from typing import Any

import numpy as np

from aidcore.errors import InputError
from aidcore.objects.base import Alphabet, check_dense
from aidcore.runtime.threads import run_threads
from aidcore.support.arrays import Array, frozen

SYMBOLIZE = "Turn real values into symbols with symbolize (--symbolize)."
FILL = "Remove or fill the missing values first."
_DIGITS = frozenset("0123456789")
_SAMPLE = 4096
_CACHED = 2**16
"""So many numbers of 64 bits stay in a core's cache."""


def is_instance(x: object, module: str, *classes: str) -> bool:
    """An isinstance that never imports: a module that is not loaded has made no objects."""
    loaded = sys.modules.get(module)
    return loaded is not None and isinstance(x, tuple(getattr(loaded, name) for name in classes))


def is_sparse(x: object) -> bool:
    return is_instance(x, "scipy.sparse", "sparray", "spmatrix")


def as_array(x: Any) -> Array:
    """`x` as an array of numbers or of texts, without a copy where it is one already."""
    if type(x) is np.ndarray and x.ndim and x.dtype.kind not in "OT":
        return x
    if isinstance(x, bytes | bytearray | memoryview):
        raw = bytes(x)
        is_text = raw.isascii() and raw.decode().isprintable()
        return as_array(raw.decode()) if is_text else np.frombuffer(raw, dtype=np.uint8)
    if isinstance(x, str):
        return np.frombuffer(x.encode("utf-32-le", "surrogatepass"), dtype="<U1")
    if is_sparse(x):
        check_dense(x.shape, "If it is an adjacency matrix, wrap it in Graph, which stays sparse.")
        return np.asarray(x.toarray())
    if is_instance(x, "numpy.ma", "MaskedArray") and np.ma.is_masked(x):
        raise InputError(f"The array has masked cells. {FILL}")
    if isinstance(x, range):  # which takes no memory, and can be too long even for len()
        check_dense(((x.stop - x.start) // x.step,), "Pass a shorter range.")
    if isinstance(x, Iterator):
        x = list(x)
    try:
        array = np.asarray(x)
    except ValueError:
        raise InputError(_describe_ragged(x)) from None
    if array.ndim == 0:
        remedy = "here, its .final" if hasattr(x, "final") else "for a file, use read"
        raise InputError(
            f"Cannot make an object from {type(x).__name__}. Pass text, a list, an array or a "
            f"networkx graph; {remedy}."
        )
    if array.dtype.kind == "U" and not isinstance(x, np.ndarray):
        # NumPy has turned any number or NaN among the texts into text.
        array = np.asarray(x, dtype=object)
    return _unboxed(array) if array.dtype.kind in "OT" else array


def _describe_ragged(rows: Iterable[Any]) -> str:
    lengths = [len(row) if hasattr(row, "__len__") else 1 for row in rows]
    odd = next((index for index, length in enumerate(lengths) if length != lengths[0]), None)
    if odd is None:
        return "The input is ragged. Give every row the same number of single values."
    return (
        f"The rows are ragged: row 0 has {lengths[0]} values and row {odd} has {lengths[odd]}. "
        "Give every row the same length."
    )


def _unboxed(array: Array) -> Array:
    items = array.ravel().tolist()
    expected = str if any(isinstance(item, str) for item in items) else (Real, np.bool_)
    for position, item in enumerate(items):
        if not isinstance(item, expected):
            raise InputError(
                f"{item!r} at {_place(position, array.shape)} is no symbol here. "
                "Use whole numbers throughout, or texts throughout, with no value missing."
            )
    return np.array(items).reshape(array.shape)


def _place(position: int, shape: tuple[int, ...]) -> str:
    index = tuple(int(axis) for axis in np.unravel_index(position, shape))
    return f"position {index[0] if len(index) == 1 else index}"


def check_finite(array: Array) -> Array:
    """Return `array` if it holds real numbers only."""
    if array.dtype.kind not in "biuf":
        raise InputError(f"Expected numbers, not values of type {array.dtype}. Convert them first.")
    if array.dtype.kind == "f" and not np.isfinite(array).all():
        position = int(np.argmin(np.isfinite(array)))
        place = _place(position, array.shape)
        raise InputError(f"{array.flat[position]} at {place} is not a finite number. {FILL}")
    return array


def _whole_numbers(array: Array) -> Array:
    check_finite(array)
    if array.dtype.kind != "f":
        return array
    with np.errstate(invalid="ignore"):
        whole = array.astype(np.int64)
    if (wrong := whole != array).any():
        position = int(np.argmax(wrong))
        place = _place(position, array.shape)
        raise InputError(f"{array.flat[position]} at {place} is no symbol. {SYMBOLIZE}")
    return whole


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
    cells, found = _encode_texts(array) if array.dtype.kind == "U" else _encode_numbers(array)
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
    array = _whole_numbers(array)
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
