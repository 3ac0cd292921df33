"""Table files: three lines of text, then the values compressed. docs/ctm.md has the format."""

import hashlib
import json
import os

import numpy as np

from aid_ctm import patterns
from aid_ctm.table import CtmTable, longest_side
from aidcore import InputError
from aidcore.extend import atomic_write

MAGIC = b"aidcore-ctm-table"
VERSION = 1


def _index_type(distinct: int) -> str:
    return "<u2" if distinct <= 2**16 else "<u4"


def save_table(table: CtmTable, path: str | os.PathLike[str]) -> None:
    """Write a table file, which ``table=`` and `load_table` open.

    Parameters
    ----------
    table : CtmTable
        The table.
    path : path
        The file, by custom ending in ``.ctm``. It is replaced whole or not at all.
    """
    import zstandard

    sides, chunks = [], []
    for side, values in table.values.items():
        distinct, indices = np.unique(values, return_inverse=True)
        sides.append({"side": side, "distinct": len(distinct)})
        chunks += [distinct.astype("<f8"), indices.astype(_index_type(len(distinct)))]
    header = {
        "dimensions": table.dimensions,
        "symbols": table.symbols,
        "block": table.block,
        "sides": sides,
        "parameters": dict(table.parameters),
    }
    payload = zstandard.compress(b"".join(chunk.tobytes() for chunk in chunks), 19)
    body = json.dumps(header).encode() + b"\n" + payload
    with atomic_write(path) as stream:
        stream.write(b"%s %d\n%s\n" % (MAGIC, VERSION, hashlib.sha256(body).hexdigest().encode()))
        stream.write(body)


def parse_table(data: bytes, name: str) -> CtmTable:
    import zstandard

    damaged = InputError(f"The table file {name} is damaged. Copy it or compute it again.")
    first, checksum, body = [*data.split(b"\n", 2), b"", b""][:3]
    version = first.removeprefix(MAGIC).strip()
    if version.isdigit() and len(version) < 10 and int(version) > VERSION:
        raise InputError(
            f"The table file {name} has format version {int(version)}, and this release reads up "
            f"to {VERSION}. Upgrade aidcore."
        )
    if version != b"%d" % VERSION or hashlib.sha256(body).hexdigest().encode() != checksum:
        raise damaged
    try:
        line, _, payload = body.partition(b"\n")
        header = json.loads(line)
        dimensions, symbols = header["dimensions"], header["symbols"]
        stream = zstandard.ZstdDecompressor().stream_reader(payload)
        values = {}
        for entry in header["sides"]:
            side, distinct = entry["side"], entry["distinct"]
            if side > longest_side(dimensions, symbols) or symbols > patterns.MOST_SYMBOLS:
                raise damaged
            count = patterns.index_count(symbols, side**dimensions)
            index_type = np.dtype(_index_type(distinct))
            levels = np.frombuffer(stream.read(8 * min(distinct, count)), "<f8")
            values[side] = levels[
                np.frombuffer(stream.read(count * index_type.itemsize), index_type)
            ]
        if stream.read(1):
            raise damaged
        return CtmTable(dimensions, symbols, header["block"], values, header["parameters"])
    except (ValueError, LookupError, TypeError, zstandard.ZstdError):
        raise damaged from None
