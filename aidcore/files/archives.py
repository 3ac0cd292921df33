"""A zip archive around one file or several."""

import io
import re
from collections.abc import Iterator
from pathlib import PurePosixPath

from aidcore.errors import AidError, InputError, LimitError
from aidcore.files import compression

MOST_MEMBERS = 10_000

_CLUTTER = re.compile(r"(^|/)(__MACOSX/|\.[^/.][^/]*$|Thumbs\.db$)|/$")
_PAPERS = re.compile(
    r"(read_?me|licen[cs]e)([-_. ][^.]*)?(\.(txt|md|rst|html?|pdf|rtf|docx?))?"
    r"|(copying|citation|changelog)(\.(txt|md|rst|cff|bib))?",
    re.IGNORECASE,
)
_METHODS = {9: "Deflate64", 12: "bzip2", 14: "LZMA", 93: "zstd", 95: "xz", 98: "PPMd"}


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def members(name: str, data: bytes, papers: list[str] | None = None) -> list[tuple[str, bytes]]:
    """The path and contents of each file of data. `papers` gets the paths of the others."""
    limit = compression.expansion_limit(len(data))
    unpacker = _Unpacker(name, limit)
    try:
        found = list(unpacker.members(data, "", 1))
    except (AidError, MemoryError):
        raise
    except Exception as error:  # zipfile passes on the errors of each kind of compression
        raise InputError(
            f"{name}: the zip archive is truncated, damaged or locked ({str(error)[:200]}). "
            "Copy it again, or unpack it first."
        ) from error
    if not found:
        raise InputError(f"{name}: the zip archive holds no file of data. Check what wrote it.")
    if papers is not None:
        papers += unpacker.papers
    return found


class _Unpacker:
    """Unpacks an archive and those within it, which all share one limit."""

    def __init__(self, name: str, limit: int) -> None:
        self._name, self._limit, self._left, self._count = name, limit, limit, 0
        self.papers: list[str] = []

    def members(self, data: bytes, prefix: str, depth: int) -> Iterator[tuple[str, bytes]]:
        import zipfile

        if depth > compression.MOST_LAYERS:
            raise LimitError(
                f"{self._name}: zipped more than the limit of {compression.MOST_LAYERS} times "
                "over. Unpack it first."
            )
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            self._count += len(archive.infolist())
            if self._count > MOST_MEMBERS:
                raise LimitError(
                    f"{self._name}: holds more than the limit of {MOST_MEMBERS:,} files. "
                    "Unpack it first."
                )
            files = [name for name in archive.namelist() if not _CLUTTER.search(name)]
            wanted = _data_files(files)
            self.papers += [prefix + name for name in files if name not in wanted]
            for member in (each for each in archive.infolist() if each.filename in wanted):
                path = prefix + member.filename
                self._spend(member.file_size)
                if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    # zipfile expands the other kinds without a bound, whatever size they declare.
                    method = _METHODS.get(member.compress_type, "an unusual method")
                    raise InputError(
                        f"{self._name}: {path} is compressed with {method}, and in a zip archive "
                        "only the usual Deflate is read. Unpack it first."
                    )
                with archive.open(member) as stream:
                    packed = stream.read(member.file_size + 1)
                place = f"{self._name}/{path}"
                contents = compression.decompressed(place, packed, self._left + len(packed))
                self._spend(len(contents) - len(packed))
                if path.lower().endswith(".zip") and is_zip(contents):
                    yield from self.members(contents, f"{path}/", depth + 1)
                elif contents:
                    yield path, contents

    def _spend(self, size: int) -> None:
        self._left -= size
        if self._left < 0:
            raise compression.expands_too_far(self._name, self._limit)


def _data_files(names: list[str]) -> set[str]:
    """The files other than a licence, a readme, or the .txt that describes a namesake .gml."""
    paths = {name: PurePosixPath(name) for name in names}
    described = {path.with_suffix(".txt") for path in paths.values() if path.suffix == ".gml"}
    kept = {
        name
        for name, path in paths.items()
        if not _PAPERS.fullmatch(path.name) and path not in described
    }
    return kept or set(paths)
