"""gzip, bzip2, xz and zstd around a file."""

import io
import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from aidcore.errors import InputError, LimitError

SUFFIXES = {".gz": "gzip", ".bz2": "bzip2", ".xz": "xz", ".zst": "zstd"}

MOST_BYTES = 2**31 - 1
"""The largest input, compressed or not."""
MOST_EXPANSION = 100
"""How many times its own size a file may expand to, once it is past `FREE_BYTES`."""
FREE_BYTES = 2**27
MOST_LAYERS = 3

_MAGIC = {
    "gzip": rb"\x1f\x8b",
    "bzip2": rb"BZh[1-9](1AY&SY|\x17rE8P\x90)",
    "xz": rb"\xfd7zXZ\x00",
    "zstd": rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18",
}
_NOT_PADDING = re.compile(rb"[^\0]")
_CHUNK = 2**20
_PIECE = 2**16
# zstd cannot be told when to stop, but this much input gives at most 32 MiB.
_ZSTD_CHUNK = 2**10


def expansion_limit(packed: int) -> int:
    """The most bytes that `packed` compressed bytes may become."""
    return min(MOST_BYTES, max(FREE_BYTES, MOST_EXPANSION * packed))


def decompressed(name: str, data: bytes, limit: int | None = None) -> bytes:
    """`data` without its layers of compression, which are known by content and not by name."""
    limit = expansion_limit(len(data)) if limit is None else limit
    for _ in range(MOST_LAYERS):
        if not (method := _method_of(data)):
            return data
        data = _expanded(name, data, method, limit)
    if _method_of(data):
        raise LimitError(
            f"{name}: compressed more than the limit of {MOST_LAYERS} times over. "
            "Decompress it first."
        )
    return data


def compressed(data: bytes, method: str) -> bytes:
    if method == "gzip":  # without a time stamp, so that equal objects give equal files
        return bytes(_module(method).compress(data, mtime=0))
    return bytes(_module(method).compress(data))


def _module(method: str) -> Any:
    from importlib import import_module

    return import_module({"bzip2": "bz2", "xz": "lzma", "zstd": "zstandard"}.get(method, method))


def _method_of(data: bytes) -> str | None:
    return next((method for method, magic in _MAGIC.items() if re.match(magic, data)), None)


def _expanded(name: str, data: bytes, method: str, limit: int) -> bytes:
    output = io.BytesIO()
    try:
        for chunk in _CHUNKS[method](data):
            if output.tell() + len(chunk) > limit:
                break
            output.write(chunk)
        else:
            return output.getvalue()
    except MemoryError:
        raise
    except Exception as error:  # each library has errors of its own
        line = output.getvalue().count(b"\n") + 1
        raise InputError(
            f"{name}, line {line} or later: the {method} data are truncated or damaged ({error}). "
            "Copy or download the file again."
        ) from error
    raise expands_too_far(name, limit)


def expands_too_far(name: str, limit: int) -> LimitError:
    return LimitError(
        f"{name}: expands past the limit of {limit // 2**20:,} MiB for a compressed file of its "
        "size. If you trust it, decompress it first."
    )


def _gzip_chunks(data: bytes) -> Iterator[bytes]:
    with _module("gzip").open(io.BytesIO(data)) as stream:
        while chunk := stream.read1(_CHUNK):
            yield chunk


def _stream_chunks(method: str, data: bytes) -> Iterator[bytes]:
    """Python's own bzip2 and xz files stop without a word at padding or a damaged later stream."""
    module, start = _module(method), 0
    while start < len(data):
        stream = (
            module.BZ2Decompressor()
            if method == "bzip2"
            else module.LZMADecompressor(module.FORMAT_XZ)
        )
        while not stream.eof:
            piece = data[start : start + _PIECE] if stream.needs_input else b""
            if stream.needs_input and not piece:
                raise EOFError("the last stream is incomplete")
            start += len(piece)
            yield stream.decompress(piece, _CHUNK)
        following = _NOT_PADDING.search(data, start - len(stream.unused_data))
        start = following.start() if following else len(data)


def _zstd_chunks(data: bytes) -> Iterator[bytes]:
    """zstandard's own stream would take a truncated file for a whole one."""
    decompressor = _module("zstd").ZstdDecompressor()
    frame = decompressor.decompressobj()
    for start in range(0, len(data), _ZSTD_CHUNK):
        pending = data[start : start + _ZSTD_CHUNK]
        while pending:
            frame = decompressor.decompressobj() if frame.eof else frame
            yield frame.decompress(pending)
            pending = frame.unused_data if frame.eof else b""
    if not frame.eof:
        raise EOFError("the last frame is incomplete")


_CHUNKS: dict[str, Callable[[bytes], Iterator[bytes]]] = {
    "gzip": _gzip_chunks,
    "bzip2": partial(_stream_chunks, "bzip2"),
    "xz": partial(_stream_chunks, "xz"),
    "zstd": _zstd_chunks,
}
