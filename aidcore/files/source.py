"""The contents of an input file."""

import os
import sys
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePath
from typing import BinaryIO, Self

from aidcore.errors import InputError, LimitError
from aidcore.files import archives, compression
from aidcore.files.decoding import Decoded, decode

STANDARD_INPUT = "-"

_HEAD = 2**16


@dataclass(frozen=True)
class Source:
    r"""A file's name and bytes.

    Attributes
    ----------
    name : str
        What messages call the file.
    data : bytes
        Its contents, decompressed.
    encoding : str or None
        The text's encoding, if the user has named it.

    Examples
    --------
    >>> source = Source("net.TSV.gz", "a\tb\r\n".encode("utf-16"))
    >>> source.suffix, source.text
    ('.tsv', 'a\tb\n')
    """

    name: str
    data: bytes = field(repr=False)
    encoding: str | None = None

    @classmethod
    def open(cls, path: str | os.PathLike[str], *, encoding: str | None = None) -> Self:
        """Read a file, and remove any gzip, bzip2, xz or zstd from around it.

        Parameters
        ----------
        path : str or path
            The file, or ``-`` for standard input.
        encoding : str, optional
            The text's encoding. By default it is detected.

        Returns
        -------
        Source
            The file's contents.
        """
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"Expected the path of a file, not {type(path).__name__}.")
        name = os.fspath(path)
        try:
            if name == STANDARD_INPUT:
                name = "standard input"
                if sys.stdin is None:
                    raise OSError("it is closed")
                data = _contents(name, sys.stdin.buffer)
            else:
                with open(os.path.expanduser(name), "rb") as stream:
                    _check_size(name, size := os.fstat(stream.fileno()).st_size)
                    data = _contents(name, stream, size)
        except IsADirectoryError:
            raise InputError(f"Cannot read {name}: it is a folder. Name its files.") from None
        except LimitError:
            raise
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or error
            raise InputError(f"Cannot read {name}: {cause}. Check the path.") from None
        if not (data := compression.decompressed(name, data)):
            raise InputError(f"{name}, line 1: the file is empty. Check what wrote it.")
        return cls(name, data, encoding)

    def unzipped(self) -> Self:
        """Take the file out of a zip archive that holds only one, papers such as a readme aside.

        Returns
        -------
        Source
            That file, or this one if it is no archive.
        """
        if not archives.is_zip(self.data):
            return self
        (path, data), *others = archives.members(self.name, self.data)
        if others:
            raise self.error(f"holds {len(others) + 1:,} files, and one is needed. Unpack it.")
        return type(self)(f"{self.name}/{path}", data, self.encoding)

    @property
    def suffix(self) -> str:
        """The format's file extension in lower case: ``.gml`` for ``karate.GML.gz``."""
        return format_suffix(self.name)

    @property
    def text(self) -> str:
        """The decoded contents, with every line ending as a newline. Binary data are an error."""
        if isinstance(self._decoded, InputError):
            raise self._decoded
        return self._decoded.text

    @property
    def head(self) -> str:
        """The start of the text, by which to recognise a format. Empty for binary data."""
        return "" if isinstance(self._decoded, InputError) else self._decoded.text[:_HEAD]

    @property
    def guessed_encoding(self) -> str | None:
        """The code page that the text was read in, if the file did not settle it."""
        decoded = self.__dict__.get("_decoded")
        return decoded.guess if isinstance(decoded, Decoded) else None

    @property
    def expansion_limit(self) -> int:
        """The most bytes that a reader should unpack from this file, if it is an archive."""
        return compression.expansion_limit(len(self.data))

    def error(self, message: str, line: int | None = None) -> InputError:
        """Make an error that names this file.

        Parameters
        ----------
        message : str
            The cause and the remedy.
        line : int, optional
            The line at fault, from 1.

        Returns
        -------
        InputError
            The error to raise.
        """
        place = self.name if line is None else f"{self.name}, line {line}"
        return InputError(f"{place}: {message}")

    @cached_property
    def _decoded(self) -> Decoded | InputError:
        try:
            return decode(self.name, self.data, self.encoding)
        except InputError as error:
            return error


def format_suffix(name: str) -> str:
    """The extension that names a file's format, in lower case, under any compression."""
    path = PurePath(name.lower())
    return PurePath(path.stem).suffix if path.suffix in compression.SUFFIXES else path.suffix


def _contents(name: str, stream: BinaryIO, expected: int = 0) -> bytes:
    """All the bytes of a stream. A file of the expected size comes in one piece."""
    chunks, size = [], 0
    while chunk := stream.read(max(expected - size, 2**20)):
        chunks.append(chunk)
        size += len(chunk)
        _check_size(name, size)
    return b"".join(chunks)


def _check_size(name: str, size: int) -> None:
    if size > compression.MOST_BYTES:
        raise LimitError(f"{name}: larger than the limit of 2 GiB. Read a part of it.")
