"""Choosing the reader for a file, and running it."""

import re
import shlex
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import PurePosixPath

from aidcore.errors import AidError, InputError, PluginError
from aidcore.files import archives
from aidcore.files.converting import converted
from aidcore.files.options import ReadOptions, first_names
from aidcore.files.reader import Found, Reader, Reading, collected, with_notes
from aidcore.files.source import Source
from aidcore.objects import Matrix, Stack, String
from aidcore.objects.bipartite import BinaryRectangle
from aidcore.registry.plugins import registry


def read_source(source: Source, options: ReadOptions) -> Found:
    """Every object in a file, or those that `options.record` chooses."""
    if options.kind is None and options.kinds == (Stack,):
        options = replace(options, kind="stack")
    try:
        parsing = _for_readers(options)
        reader = _reader_for(source, parsing)
        if _is_archive(source, reader, parsing):
            reader = _Archive(source)
        return converted(_run(reader, source, parsing), options)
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
        found = read_source(source, replace(options, kind="matrix"))
    except AidError:
        return None
    if not all(isinstance(each.object, BinaryRectangle) for each in found):
        return None
    return with_notes(
        found, "it is not square, so each 1 is an edge between its row and its column"
    )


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


def _run(reader: Reader, source: Source, options: ReadOptions) -> Found:
    """What a reader finds, with notes on the options that it ignores and on a guessed encoding."""
    read = reader.read if options.record is None else reader.read_record
    try:
        found = collected(source, read(source, options))
    except (AidError, MemoryError):
        raise
    except Exception as error:
        raise PluginError(
            f"{source.name}: the reader {reader.name!r} failed ({type(error).__name__}: {error}). "
            "Check the file, or choose another reader with --input-format."
        ) from error
    defaults = ReadOptions()
    notes = [
        f"ignored --{name.replace('_', '-')}, which does not apply to this format"
        for name in reader.ignores
        if getattr(options, name) is not getattr(defaults, name)
    ]
    if page := source.guessed_encoding:
        # No test can tell the code page of a few names, but the user can, on seeing one.
        word = re.search(r"\w{0,20}[^\0-\x7f]\w{0,20}", source.text)
        notes.append(
            f"not UTF-8, so read as {page}, which is a doubtful guess "
            f"(if {word[0] if word else ''!r} is misspelled, use --encoding)"
        )
    return with_notes(found, *notes)


class _Archive(Reader):
    """A zip archive. Each file in it goes to its own reader, and can be chosen as a record."""

    name = "zip"

    def __init__(self, source: Source) -> None:
        self._papers: list[str] = []
        self._files = dict(archives.members(source.name, source.data, self._papers))

    def claims(self, source: Source, options: ReadOptions) -> bool:
        return archives.is_zip(source.data)

    def read(self, source: Source, options: ReadOptions) -> Iterable[Reading]:
        found = self._read_files(source, list(self._files), replace(options, record=None))
        if self._papers:
            return with_notes(found, f"passed over {first_names(self._papers)}")
        return found

    def read_record(self, source: Source, options: ReadOptions) -> Iterable[Reading]:
        paths = list(self._files)
        if named := [path for path in paths if options.record in (path, PurePosixPath(path).name)]:
            return self._read_files(source, named, replace(options, record=None))
        if len(paths) == 1:
            return self._read_files(source, paths, options)
        return super().read_record(source, options)

    def _read_files(self, source: Source, paths: list[str], options: ReadOptions) -> Found:
        if len(paths) == 1:
            return with_notes(self._read_file(source, paths[0], options), f"unzipped {paths[0]}")
        return [each for path in paths for each in self._read_among_others(source, path, options)]

    def _read_file(self, source: Source, path: str, options: ReadOptions) -> Found:
        file = Source(f"{source.name}/{path}", self._files[path], source.encoding)
        return _run(_reader_for(file, options), file, options)

    def _read_among_others(
        self, source: Source, path: str, options: ReadOptions
    ) -> Iterator[Reading]:
        try:
            found = self._read_file(source, path, options)
        except AidError as error:
            # Options that suit this file may not suit the others.
            message = str(error).replace("add `--", f"add `--record {shlex.quote(path)} --")
            choices = ", ".join(list(self._files)[:10])
            raise type(error)(f"{message} Or choose one file with --record: {choices}.") from None
        return (replace(each, name=f"{path} {each.name}".strip()) for each in found)
