"""What a reader plugin supplies."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from aidcore.files.options import ReadOptions
from aidcore.files.source import Source
from aidcore.objects import Object, String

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


class Reader(ABC):
    """One file format.

    The options `kind`, `directed`, `weights`, `record` and `alphabet`, and classes of symbols, are
    applied to whatever a reader returns. It needs to look only at those that help it to parse.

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
