"""Saving an object in the format that a file's name asks for."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from aidcore.errors import AidError, OptionError, PluginError
from aidcore.files import compression
from aidcore.files.atomic import atomic_write, check_destination
from aidcore.files.source import format_suffix
from aidcore.files.writer import Writer
from aidcore.objects import Graph, Object, as_object
from aidcore.registry.plugins import registry
from aidcore.support.text import notice

_TABLE_SUFFIXES = {".csv", ".tsv", ".txt", ".json"}


def object_suffixes() -> frozenset[str]:
    """The suffixes that can only mean an object's file, never a table of results."""
    return frozenset(suffix for each in _writers() for suffix in each.suffixes) - _TABLE_SUFFIXES


def check_writable(obj: Object, path: str | os.PathLike[str]) -> None:
    """Refuse a path or a format that cannot hold the object, before long work on it starts."""
    _writer_for(obj, os.fspath(path))


def write_object(obj: Object, path: str | os.PathLike[str], *, quiet: bool = False) -> None:
    """Save an object, whole or not at all, in the format that the path's suffix names.

    Parameters
    ----------
    obj : Object
        What to save, or anything that becomes an object. GraphML keeps the most of a graph.
    path : str or path
        The file. A further .gz, .bz2, .xz or .zst compresses it.
    quiet : bool, optional
        Withhold the line on standard error that says what the format loses.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write_object("GATTACA", path := pathlib.Path(folder, "gene.txt"))
    ...     path.read_text()
    'GATTACA\\n'
    """
    obj, name = as_object(obj), os.fspath(path)
    writer = _writer_for(obj, name)
    losses: list[str] = []
    with _reporting_errors(type(writer), name):
        data = bytes(writer.write(obj, format_suffix(name), losses))
    if isinstance(obj, Graph) and len(obj.alphabet) > 2:
        losses.append("that weights count (read it with --weights)")
    if method := compression.SUFFIXES.get(Path(name).suffix.lower()):
        data = compression.compressed(data, method)
    with atomic_write(name) as stream:
        stream.write(data)
    if losses and not quiet:
        notice(f"{name}: this format does not keep {'; '.join(dict.fromkeys(losses))}.")


def _writers() -> list[type[Writer]]:
    return sorted(registry().named("writer").values(), key=lambda each: -each.priority)


def _writer_for(obj: Object, name: str) -> Writer:
    check_destination(name)
    kind, suffix = type(obj).__name__, format_suffix(name)
    able = [each for each in _writers() if isinstance(obj, each.kinds)]
    if not able:
        raise OptionError(f"No file format holds a {kind}. Save its to_numpy() instead.")
    if not (chosen := next((each for each in able if suffix in each.suffixes), None)):
        endings = dict.fromkeys(ending for each in able for ending in each.suffixes)
        raise OptionError(
            f"Cannot save a {kind} as {name}. End the name with one of: {', '.join(endings)}."
        )
    with _reporting_errors(chosen, name):
        writer = chosen()
        obstacle = writer.obstacle(obj, suffix)
    if obstacle:
        raise OptionError(f"Cannot save this {kind} as {name}: {obstacle}.")
    return writer


@contextmanager
def _reporting_errors(writer: type[Writer], name: str) -> Iterator[None]:
    try:
        yield
    except (AidError, MemoryError):
        raise
    except Exception as error:
        raise PluginError(
            f"Cannot save {name}: the writer {writer.name!r} failed ({type(error).__name__}: "
            f"{error}). Choose another format, or mend its plugin."
        ) from error
