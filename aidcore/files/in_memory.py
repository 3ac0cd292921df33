"""Reading a file whose contents are already in memory."""

from aidcore.errors import InputError
from aidcore.files.compression import decompressed
from aidcore.files.loading import load, only
from aidcore.files.options import ReadOptions
from aidcore.files.reporting import report
from aidcore.files.source import Source
from aidcore.objects import Object


def read_bytes(name: str, data: bytes, options: ReadOptions) -> tuple[Object, str]:
    r"""Read the one object in a file's contents, as `aidcore.read` would, without opening a file.

    Parameters
    ----------
    name : str
        What messages call the file. Its suffix is a hint at the format.
    data : bytes
        The contents, which may be compressed.
    options : ReadOptions
        What the user has said about them.

    Returns
    -------
    tuple of Object and str
        The object, and the line that says how it was read.

    Examples
    --------
    >>> read_bytes("genes.csv", b"lexA,recA\nlexA,uvrB\n", ReadOptions(directed=True))[0]
    <Graph of 3 nodes and 2 edges, directed>
    """
    if not (data := decompressed(name, data)):
        raise InputError(f"{name}, line 1: the file is empty. Check what wrote it.")
    source = Source(name, data, options.encoding)
    reading = only(source, found := load(source, options))
    return reading.object, report(name, found)
