"""How a format is recognised."""

import re
from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import ClassVar

import aidcore as aid
from aid_io.common.wording import listed, quoted
from aidcore.extend import Reader, Reading, ReadOptions, Source, unique_names

_TABLE_OPTIONS = ("columns", "header", "row_labels", "skip", "delimiter", "sheet", "group")
_OTHER_OPTIONS = ("drop_missing", "axis", "node_order", "each_column")


def all_but(*used: str) -> tuple[str, ...]:
    """The options that only some formats have a use for, less those that this one uses."""
    return tuple(name for name in (*_TABLE_OPTIONS, *_OTHER_OPTIONS) if name not in used)


class Format(Reader):
    """A format that is known by how a file starts, or else by its suffix."""

    priority = 20
    ignores = all_but()
    magic: ClassVar[bytes] = b""
    """A pattern for the first bytes."""
    opening: ClassVar[str] = ""
    """A pattern for the first text."""
    suffixes: ClassVar[tuple[str, ...]] = ()
    built_in: ClassVar[list[type["Format"]]] = []
    """All the formats, which catalog.py lists."""

    def recognises(self, source: Source) -> bool:
        if self.magic:
            return bool(re.match(self.magic, source.data))
        return bool(self.opening and re.match(self.opening, source.head, re.DOTALL | re.IGNORECASE))

    def claims(self, source: Source, options: ReadOptions) -> bool:
        if self.recognises(source):
            return True
        # Contents outweigh a name.
        return source.suffix in self.suffixes and not any(
            other().recognises(source) for other in self.built_in
        )


Records = dict[str, Callable[[], Iterable[Reading]]]
"""For each record's name, a function that reads it."""


def record_names(names: Sequence[str]) -> list[str]:
    """Distinct names for a file's records. One among several that has none gets its number."""
    numbered = (name or str(number) for number, name in enumerate(names, 1))
    return unique_names(numbered if len(names) > 1 else names)


def in_record(error: aid.InputError, name: str, names: Sequence[str]) -> aid.InputError:
    """The error with the name of the record at fault, and the way to read the others."""
    if len(names) == 1:
        return error
    place = "" if quoted(name) in str(error) else f"{quoted(name)}: "
    return aid.InputError(f"{place}{error} Or choose another with --record: {listed(names, 12)}.")


class Container(Format):
    """A format of named records. The one that --record names is read without the others."""

    numbers_objects: ClassVar[bool] = False
    """Whether a record may hold several objects, so that --record with a number counts those."""

    @abstractmethod
    def records(self, source: Source, options: ReadOptions) -> Records:
        """List the file's records, without reading them."""

    def read(self, source: Source, options: ReadOptions) -> Iterable[Reading]:
        records = self.records(source, options)
        for name, read in records.items():
            try:
                yield from read()
            except aid.InputError as error:
                raise in_record(error, name, list(records)) from None

    def read_record(self, source: Source, options: ReadOptions) -> Iterable[Reading]:
        records = self.records(source, options)
        names = list(records)
        is_named = isinstance(options.record, str) and options.record in records
        if not is_named and self.numbers_objects:
            return super().read_record(source, options)
        name = names[options.find_record(names)]
        note = f"record {name} of {len(names):,}"
        return [replace(each, notes=(note, *each.notes)) for each in records[name]()]


@contextmanager
def parsing(source: Source, format: str) -> Iterator[None]:
    """Report whatever a library raises on a damaged file as bad input."""
    try:
        yield
    except (aid.AidError, MemoryError):
        raise
    except Exception as error:
        raise source.error(
            f"not a whole {format} file ({str(error)[:200] or type(error).__name__}). "
            "It is truncated or damaged: copy it again."
        ) from error
