"""From a file's contents to objects, through whichever reader claims it."""

import shlex
from collections.abc import Iterable
from dataclasses import replace
from pathlib import PurePosixPath

from aidcore.errors import AidError, InputError, OptionError, PluginError
from aidcore.files import archives
from aidcore.files.converting import converted
from aidcore.files.options import ReadOptions
from aidcore.files.reader import Batch, Reader, Reading
from aidcore.files.reporting import SHOWN_NAMES, Found, first_names
from aidcore.files.source import Source
from aidcore.objects import Graph, Matrix, Stack, String
from aidcore.objects.bipartite import BinaryRectangle
from aidcore.registry.plugins import registry
from aidcore.support.text import unique_names


def load(source: Source, options: ReadOptions) -> Found:
    """Every object in a file, or the one that `options.record` chooses."""
    if options.kind is None and options.kinds == (Stack,):
        options = replace(options, kind="stack")
    try:
        found, record = _found(source, options)
        return converted(_chosen(source, found, record), options)
    except AidError as error:
        if rectangles := _rectangles(source, options):
            return rectangles
        if str(error).startswith(source.name):
            raise
        raise type(error)(f"{source.name}: {error}") from error


def _rectangles(source: Source, options: ReadOptions) -> Found | None:
    """A file that is no graph as a bipartite network, if it is one and the command takes it."""
    asks_for_graph = options.directed is not None or options.weights
    if options.kind or asks_for_graph or BinaryRectangle not in options.kinds:
        return None
    try:
        found = load(source, replace(options, kind="matrix"))
    except AidError:
        return None
    if not all(isinstance(each.object, BinaryRectangle) for each in found):
        return None
    return _with_notes(
        found, ["it is not square, so each 1 is an edge between its row and its column"]
    )


def only(source: Source, found: Found) -> Reading:
    """The object of a file that has to hold just one."""
    if len(found) > 1:
        how = "; ".join([found[0].format, *found[0].notes])
        together = "" if isinstance(found[0].object, Graph) else " Or take them all --as stack."
        raise source.error(
            f"holds {len(found):,} objects ({how}), and one is needed. Choose it with --record "
            f"NAME or NUMBER (in Python record=, or read_all): {first_names(found)}.{together}"
        )
    return found[0]


def _found(source: Source, options: ReadOptions) -> tuple[Found, str | int | None]:
    """What a file or an archive holds, and the record that is still to be chosen from it."""
    record, options = options.record, _for_readers(options)
    reader = _reader_for(source, options)
    if not _is_archive(source, reader, options):
        return _read(source, reader, options), record
    members = dict(archives.members(source.name, source.data))
    named = [path for path in members if record in (path, PurePosixPath(path).name)]
    found: list[Reading] = []
    for path in named or members:
        member = Source(f"{source.name}/{path}", members[path], source.encoding)
        try:
            own = _read(member, _reader_for(member, options), options)
        except AidError as error:
            if len(named or members) == 1:
                raise
            choices = ", ".join([*members][: 2 * SHOWN_NAMES])
            # Options that suit this file may not suit the others.
            message = str(error).replace("add `--", f"add `--record {shlex.quote(path)} --")
            raise type(error)(f"{message} Or choose one file with --record: {choices}.") from None
        if len(named or members) == 1:
            return _with_notes(own, [f"unzipped {path}"]), None if named else record
        found += [replace(each, name=f"{path} {each.name}".strip()) for each in own]
    return found, record


def _for_readers(options: ReadOptions) -> ReadOptions:
    """The options less those that readers would mistake: stacks and classes are made afterwards."""
    if options.kind == "stack":
        options = replace(options, kind=None, kinds=(String, Matrix, Stack))
    return replace(options, symbolize=None, per_column=False) if options.has_classes else options


def _is_archive(source: Source, reader: Reader, options: ReadOptions) -> bool:
    """Whether this is a zip around files, and not a format that is itself one, as xlsx is."""
    if not archives.is_zip(source.data) or not reader.unzips:
        return False
    if options.input_format is None:
        return reader.priority < 0
    return _reader_for(source, replace(options, input_format=None)).priority < 0


def _read(source: Source, reader: Reader, options: ReadOptions) -> Found:
    try:
        readings = reader.read(source, options)
        found = readings if isinstance(readings, Batch) else list(readings)
    except (AidError, MemoryError):
        raise
    except Exception as error:
        raise PluginError(
            f"{source.name}: the reader {reader.name!r} failed ({type(error).__name__}: {error}). "
            "Check the file, or choose another reader with --input-format."
        ) from error
    unsaid = ReadOptions()
    notes = [
        f"ignored --{name.replace('_', '-')}, which does not apply to this format"
        for name in reader.ignores
        if getattr(options, name) is not getattr(unsaid, name)
    ]
    if page := source.guessed_encoding:
        notes.append(f"not UTF-8, so read as {page} (if names look wrong, use --encoding)")
    return _with_notes(found, notes)


def _with_notes(found: Found, notes: list[str]) -> Found:
    if isinstance(found, Batch):
        return replace(found, notes=(*found.notes, *notes))
    return [replace(reading, notes=(*reading.notes, *notes)) for reading in found]


def _reader_for(source: Source, options: ReadOptions) -> Reader:
    if options.input_format is not None:
        chosen: type[Reader] = registry().find("reader", options.input_format)
        return chosen()
    factories: Iterable[type[Reader]] = registry().named("reader").values()
    for factory in sorted(factories, key=lambda factory: -factory.priority):
        try:
            reader = factory()
            if reader.claims(source, options):
                return reader
        except InputError:  # it asked for the text of a binary file, which another may know
            continue
        except Exception as error:
            raise PluginError(
                f"{source.name}: the reader {factory.name!r} failed ({type(error).__name__}: "
                f"{error}). Mend or uninstall it, or name another with --input-format."
            ) from error
    raise source.error("no reader knows its format. `aid plugins` lists the readers.")


def _chosen(source: Source, found: Found, record: str | int | None) -> Found:
    if not found:
        raise source.error("the file holds no data. Check what wrote it.", 1)
    if isinstance(found, Batch):
        if len(set(found.names)) < len(found):
            found = replace(found, names=unique_names(found.names))
    elif len(found) > 1:
        names = unique_names(each.name or str(number) for number, each in enumerate(found, 1))
        found = [replace(each, name=name) for each, name in zip(found, names, strict=True)]
    if record is None:
        return found
    numbered = {str(index + 1): index for index in range(len(found))}
    titles = found.names if isinstance(found, Batch) else [each.name for each in found]
    named = {title: index for index, title in enumerate(titles)}
    choices = numbered if isinstance(record, int) else numbered | named
    if (index := choices.get(str(record))) is None:
        # An array that is read as several objects gives each a name that starts with its own.
        if parts := [
            found[at] for title, at in named.items() if title.startswith(f"{record} row ")
        ]:
            return parts
        raise OptionError(
            f"there is no record {record!r}. "
            f"Give --record a number from 1 to {len(found):,}, or a name: {first_names(found)}."
        )
    reading = found[index]
    note = f"record {reading.name or record} of {len(found):,}"
    return [replace(reading, notes=(note, *reading.notes))]
