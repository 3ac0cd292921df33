"""How a format is recognised."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import ClassVar

import aidcore as aid
from aidcore.extend import Reader, ReadOptions, Source

_TABLE_OPTIONS = ("columns", "header", "row_labels", "skip", "delimiter", "sheet", "group")
_OTHER_OPTIONS = ("drop_missing", "axis", "node_order")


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

    def recognises(self, source: Source) -> bool:
        if self.magic:
            return bool(re.match(self.magic, source.data))
        return bool(self.opening and re.match(self.opening, source.head, re.DOTALL | re.IGNORECASE))

    def claims(self, source: Source, options: ReadOptions) -> bool:
        if self.recognises(source):
            return True
        if source.suffix not in self.suffixes:
            return False
        # Contents outweigh a name.
        return not any(other().recognises(source) for other in Format.__subclasses__())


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
