"""The length of the object after lossless compression, without the container."""

import bz2
import lzma
import zlib
from abc import abstractmethod
from typing import Protocol

import numpy as np

from aidcore import Estimator, Object, OptionError
from aidcore.extend import check_count

PIECE = 2**18
"""The bytes that a compressor takes at a time. Ctrl-C is heard between pieces."""


class _Stream(Protocol):
    def compress(self, data: bytes, /) -> bytes: ...
    def flush(self) -> bytes: ...


def _compressed(stream: _Stream, data: bytes) -> bytes:
    pieces = [stream.compress(data[at : at + PIECE]) for at in range(0, len(data), PIECE)]
    return b"".join([*pieces, stream.flush()])


class _Compressor(Estimator):
    """An estimator that compresses the cells, row by row."""

    levels: range

    def __init__(self, *, level: int | None = None, packed: bool = True) -> None:
        if level is not None and check_count("level", level) not in self.levels:
            raise OptionError(
                f"{self.name} takes a level from {self.levels[0]} to {self.levels[-1]}."
            )
        if not isinstance(packed, bool):
            raise OptionError(f"packed must be true or false, not {packed!r}.")
        self.level, self.packed = level, packed

    def complexity(self, obj: Object) -> float:
        cells = obj.cells().ravel()
        if not cells.size:
            return 0.0
        if self.packed and len(obj.alphabet) <= 2:
            cells = np.packbits(cells)
        else:  # a plugin's object may keep its cells in wider integers than they need
            cells = cells.astype(np.min_scalar_type(len(obj.alphabet) - 1), copy=False)
        level = self.levels[-1] if self.level is None else self.level
        return 8.0 * self._length(cells.tobytes(), level)

    @abstractmethod
    def _length(self, data: bytes, level: int) -> int: ...


class Zstd(_Compressor):
    """Length after Zstandard, without the frame's header.

    Parameters
    ----------
    level : int, optional
        The effort, from 1 to 19. By default the highest.
    packed : bool, optional
        Whether eight binary cells share a byte. Otherwise each cell takes whole bytes.

    References
    ----------
    .. [1] Y. Collet and M. Kucherawy, "Zstandard Compression and the 'application/zstd' Media
       Type", RFC 8878, 2021.
    """

    name = "zstd"
    levels = range(1, 20)

    def _length(self, data: bytes, level: int) -> int:
        import zstandard

        frame = zstandard.ZstdCompressor(level=level, write_checksum=False).compress(data)
        return len(frame) - zstandard.frame_header_size(frame)


class Zlib(_Compressor):
    """Length of the raw DEFLATE stream.

    Parameters
    ----------
    level : int, optional
        The effort, from 1 to 9. By default the highest.
    packed : bool, optional
        Whether eight binary cells share a byte. Otherwise each cell takes whole bytes.

    References
    ----------
    .. [1] P. Deutsch, "DEFLATE Compressed Data Format Specification version 1.3", RFC 1951, 1996.
    """

    name = "zlib"
    levels = range(1, 10)

    def _length(self, data: bytes, level: int) -> int:
        return len(_compressed(zlib.compressobj(level, wbits=-zlib.MAX_WBITS), data))


class Bz2(_Compressor):
    """Length after bzip2, less that of an empty stream.

    Parameters
    ----------
    level : int, optional
        The effort, from 1 to 9. By default the highest.
    packed : bool, optional
        Whether eight binary cells share a byte. Otherwise each cell takes whole bytes.

    References
    ----------
    .. [1] M. Burrows and D. J. Wheeler, "A block-sorting lossless data compression algorithm",
       Digital Systems Research Center, report 124, 1994.
    """

    name = "bz2"
    levels = range(1, 10)
    _EMPTY = len(bz2.compress(b"", 1))

    def _length(self, data: bytes, level: int) -> int:
        return len(_compressed(bz2.BZ2Compressor(level), data)) - self._EMPTY


class Lzma(_Compressor):
    """Length of the raw LZMA2 stream.

    Parameters
    ----------
    level : int, optional
        The effort, from 0 to 9. By default the highest.
    packed : bool, optional
        Whether eight binary cells share a byte. Otherwise each cell takes whole bytes.

    References
    ----------
    .. [1] I. Pavlov, "LZMA specification", in the LZMA SDK.
    """

    name = "lzma"
    levels = range(10)

    def _length(self, data: bytes, level: int) -> int:
        # The preset's own dictionary would take up to 64 MB to set up, however short the data.
        window = min(max(len(data), 4096), 2**26)
        filters = [{"id": lzma.FILTER_LZMA2, "preset": level, "dict_size": window}]
        return len(_compressed(lzma.LZMACompressor(lzma.FORMAT_RAW, filters=filters), data))
