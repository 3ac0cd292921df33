"""What a reader plugin supplies."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from aidcore.files.options import ReadOptions
from aidcore.files.source import Source
from aidcore.objects import Object, String
from aidcore.support.text import unique_names

__all__ = ["Batch", "ReadOptions", "Reader", "Reading"]


@dataclass(frozen=True)
class Reading:
    """One object found in a file.

    Attributes
    ----------
    object : Object
        What was found.
    format : str
        What the file was taken for, such as "a tab-separated edge list".
    notes : tuple of str
        What was merged or ignored, and signs of a wrong guess.
    name : str
        Which object this is, in a file that holds several.
    columns : mapping
        The user's other cells that belong to the object, such as a participant's identifier and
        age, by their headings.
    """

    object: Object
    format: str
    notes: tuple[str, ...] = ()
    name: str = ""
    columns: Mapping[str, Any] = field(default_factory=dict, hash=False)


@dataclass(frozen=True, eq=False, repr=False)
class Batch:
    """Many readings, held as columns so that a million rows of text need no million objects.

    Indexing and iterating give each as a `Reading`. A reader may return a batch from `read`.

    Attributes
    ----------
    objects : sequence of Object or str
        What was found. A text stands for ``String(text, alphabet=alphabet)``.
    names : sequence of str
        Which object each is.
    columns : mapping
        The user's other columns by their headings, with one cell for each object.
    format : str
        What the file was taken for.
    notes : tuple of str
        What the user should hear about all of them.
    alphabet : tuple or None
        The symbols of every text, or None if each has its own.

    Examples
    --------
    >>> batch = Batch(["HTTH", "HHHT"], ["line 2", "line 3"], {"age": ["23", "41"]})
    >>> batch[1].object, batch[1].columns
    (String('HHHT'), {'age': '41'})
    """

    objects: Sequence[Object | str]
    names: Sequence[str]
    columns: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    format: str = ""
    notes: tuple[str, ...] = ()
    alphabet: tuple[Any, ...] | None = None

    def __len__(self) -> int:
        return len(self.objects)

    def __getitem__(self, index: int) -> Reading:
        item = self.objects[index]
        obj = String(item, alphabet=self.alphabet) if isinstance(item, str) else item
        cells = {heading: column[index] for heading, column in self.columns.items()}
        return Reading(obj, self.format, self.notes, self.names[index], cells)

    def __iter__(self) -> Iterator[Reading]:
        return map(self.__getitem__, range(len(self)))

    def __repr__(self) -> str:
        return f"<Batch of {len(self):,} objects>"


Found = list[Reading] | Batch
"""All the objects of one file."""


def names_of(found: Found) -> Sequence[str]:
    return found.names if isinstance(found, Batch) else [reading.name for reading in found]


def collected(source: Source, readings: Iterable[Reading]) -> Found:
    """What a reader yields, with a different name for each object if there are several."""
    found = readings if isinstance(readings, Batch) else list(readings)
    if not found:
        raise source.error("the file holds no data. Check what wrote it.", 1)
    if isinstance(found, Batch):
        are_distinct = len(set(found.names)) == len(found)
        return found if are_distinct else replace(found, names=unique_names(found.names))
    if len(found) == 1:
        return found
    names = unique_names(each.name or str(number) for number, each in enumerate(found, 1))
    return [replace(each, name=name) for each, name in zip(found, names, strict=True)]


def with_notes(found: Found, *notes: str) -> Found:
    if isinstance(found, Batch):
        return replace(found, notes=(*found.notes, *notes))
    return [replace(reading, notes=(*reading.notes, *notes)) for reading in found]


class Reader(ABC):
    """One file format.

    The options `kind`, `directed`, `weights` and `alphabet`, and classes of symbols, are applied
    to whatever a reader returns. It needs to look only at those that help it to parse.

    Attributes
    ----------
    name : str
        What --input-format calls this reader.
    priority : int
        Readers with a higher priority are asked first. Any table or text is claimed below 0.
    ignores : tuple of str
        The fields of `ReadOptions` that mean nothing to this format. A user who gives one is told.
    unzips : bool
        Whether a zip archive that the reader does not claim is opened for it, when
        --input-format names the reader.
    """

    name: str = ""
    priority: int = 0
    ignores: tuple[str, ...] = ()
    unzips: bool = True

    @abstractmethod
    def claims(self, source: Source, options: ReadOptions) -> bool:
        """Tell whether a file is in this format.

        Parameters
        ----------
        source : Source
            The file, decompressed.
        options : ReadOptions
            What the user has said about it.

        Returns
        -------
        bool
            True if `read` should get the file.
        """

    @abstractmethod
    def read(self, source: Source, options: ReadOptions) -> Iterable[Reading]:
        """Find the objects in a file.

        Parameters
        ----------
        source : Source
            The file, decompressed. Raise its `error` for bad input.
        options : ReadOptions
            What the user has said about it.

        Returns
        -------
        iterable of Reading
            One for each object, or a `Batch` of them.
        """

    def read_record(self, source: Source, options: ReadOptions) -> Iterable[Reading]:
        """Find the object that the option `record` chooses.

        By default this calls `read`, and keeps the object of that name or number. A reader that
        can pass over the other records does so here, so that a fault in one of them is no obstacle.

        Parameters
        ----------
        source, options
            As for `read`. `ReadOptions.find_record` tells which record is meant.

        Returns
        -------
        iterable of Reading
            What that record holds.
        """
        found = collected(source, self.read(source, options))
        reading = found[options.find_record(names_of(found))]
        note = f"record {reading.name or options.record} of {len(found):,}"
        return [replace(reading, notes=(note, *reading.notes))]
