"""Saving an object in the format that a file's name asks for."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

from aidcore.errors import OptionError
from aidcore.files import compression, dense_formats, graph_formats
from aidcore.files.atomic import atomic_write, check_destination
from aidcore.files.source import format_suffix
from aidcore.objects import Graph, Object, String, as_object
from aidcore.objects.dense import Grid
from aidcore.support.text import notice

Format = Callable[[Any, list[str]], bytes]
"""Gives a file's contents, and adds to the list whatever they lose."""

_TABLE_SUFFIXES = {".csv", ".tsv", ".txt", ".json"}
OBJECT_SUFFIXES = frozenset(
    {*graph_formats.FORMATS, *dense_formats.STRING_FORMATS, *dense_formats.GRID_FORMATS}
    - _TABLE_SUFFIXES
)
"""The suffixes that can only mean an object's file, never a table of results."""


def object_suffixes() -> frozenset[str]:
    """The suffixes that can only mean an object's file, never a table of results."""
    return OBJECT_SUFFIXES


def check_writable(obj: Object, path: str | os.PathLike[str]) -> None:
    """Refuse a path or a format that cannot hold the object, before long work on it starts."""
    name = os.fspath(path)
    check_destination(name)
    formats = _formats_for(obj)
    suffix = format_suffix(name)
    if suffix not in formats:
        raise OptionError(
            f"Cannot save a {type(obj).__name__} as {name}. "
            f"End the name with one of: {', '.join(formats)}."
        )
    check = graph_formats.obstacle if isinstance(obj, Graph) else dense_formats.obstacle
    if obstacle := check(obj, suffix):  # type: ignore[arg-type]
        raise OptionError(f"Cannot save this {type(obj).__name__} as {name}: {obstacle}.")


def write_object(obj: Object, path: str | os.PathLike[str], *, quiet: bool = False) -> None:
    """Save an object, whole or not at all, in the format that the path's suffix names.

    A further .gz, .bz2, .xz or .zst compresses it. Unless `quiet`, a line on standard error says
    what the format loses. GraphML keeps the most of a graph.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write_object(String("GATTACA"), path := pathlib.Path(folder, "gene.txt"))
    ...     path.read_text()
    'GATTACA\\n'
    """
    obj = as_object(obj)
    check_writable(obj, path)
    name = os.fspath(path)
    losses: list[str] = []
    data = _formats_for(obj)[format_suffix(name)](obj, losses)
    if isinstance(obj, Graph) and len(obj.alphabet) > 2:
        losses.append("that weights count (read it with --weights)")
    if method := compression.SUFFIXES.get(Path(name).suffix.lower()):
        data = compression.compressed(data, method)
    with atomic_write(name) as stream:
        stream.write(data)
    if losses and not quiet:
        notice(f"{name}: this format does not keep {'; '.join(dict.fromkeys(losses))}.")


def _formats_for(obj: Object) -> dict[str, Format]:
    if isinstance(obj, Graph):
        return graph_formats.FORMATS
    if isinstance(obj, String):
        return dense_formats.STRING_FORMATS
    if isinstance(obj, Grid):
        return dense_formats.GRID_FORMATS
    raise OptionError(f"No file format holds a {type(obj).__name__}. Save its to_numpy() instead.")
