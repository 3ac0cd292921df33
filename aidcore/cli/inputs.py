"""The options that say how to read a file."""

import os
import re
import shlex
import sys
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, fields
from typing import Annotated, Any, TypeVar

import typer

from aidcore.errors import AidError
from aidcore.files.api import read_one
from aidcore.files.dispatch import read_source
from aidcore.files.options import FileOptions, ReadOptions, documents_options
from aidcore.files.reader import Batch, Found
from aidcore.files.reporting import report
from aidcore.files.runs import read_runs
from aidcore.files.source import STANDARD_INPUT, Source
from aidcore.objects import Object
from aidcore.objects.runs import Runs
from aidcore.registry.plugins import registry
from aidcore.runtime.parallel import run_parallel
from aidcore.support.text import notice, unique_names

T = TypeVar("T")

FileArgument = Annotated[
    str, typer.Argument(metavar="FILE", help="The input; - for standard input.")
]
FilesArgument = Annotated[
    list[str], typer.Argument(metavar="FILE...", help="The inputs; - for standard input.")
]


def _with_flags(group: type[T]) -> type[T]:
    """Annotate each option with its flag, which is where typer looks for it."""
    for option in fields(FileOptions):
        flag, metavar, purpose = (option.metadata[key] for key in ("flag", "metavar", "help"))
        # An option that takes several types in Python is a text on the command line.
        is_simple = option.type in (bool, bool | None, int | None)
        shown = typer.Option(
            flag, metavar=metavar or None, help=purpose, rich_help_panel="Options for reading"
        )
        group.__annotations__[option.name] = Annotated[
            option.type if is_simple else str | None, shown
        ]
    return group


@_with_flags
@documents_options
@dataclass(frozen=True)
class Inputs(FileOptions):
    """The options that say how to read files.

    Parameters
    ----------
    {options}
    """

    def read(self, path: str, kinds: tuple[type[Object], ...] = (Object,)) -> Object:
        """Read the one object in a file, and say how on standard error.

        Parameters
        ----------
        path : str
            The file, or ``-`` for standard input.
        kinds : tuple of type, optional
            The objects that the command can use. Unless --as is given, they settle any doubt.

        Returns
        -------
        Object
            The file's object.
        """
        try:
            return read_one(path, self._options(kinds))
        except AidError as error:
            error.args = (_with_commands(str(error), path),)
            raise

    def read_runs(self, path: str) -> Runs:
        """Read a file as observations over time, and say how on standard error.

        Parameters
        ----------
        path : str
            The file, or ``-`` for standard input.

        Returns
        -------
        Runs
            A row for each time, and a column for each variable.
        """
        return read_runs(path, self._options((Runs,)))

    def read_many(
        self,
        paths: Sequence[str],
        kinds: tuple[type[Object], ...] = (Object,),
        *,
        jobs: int | None = None,
    ) -> tuple[dict[str, Object], int]:
        """Read every object in some files. A bad file is reported, and the others are read.

        Parameters
        ----------
        paths : sequence of str
            The files.
        kinds : tuple of type, optional
            As for `read`.
        jobs : int, optional
            How many files to read at once.

        Returns
        -------
        objects : dict
            Each object under its file's name, followed by its own if the file has several.
        failures : int
            How many files were reported as unreadable.
        """
        batch, failures = self.read_batch(paths, kinds, jobs=jobs)
        return {reading.name: reading.object for reading in batch}, failures

    def read_batch(
        self,
        paths: Sequence[str],
        kinds: tuple[type[Object], ...] = (Object,),
        *,
        jobs: int | None = None,
    ) -> tuple[Batch, int]:
        """Read as `read_many` does, but keep the user's other columns and leave texts as they are.

        Parameters
        ----------
        paths, kinds, jobs
            As for `read_many`.

        Returns
        -------
        batch : Batch
            The objects of all the files. A column that a file lacks has None in its rows.
        failures : int
            How many files were reported as unreadable.
        """
        options = self._options(kinds)
        files = list(_readable(paths, options, jobs))
        objects: list[Object | str] = []
        names: list[str] = []
        columns: dict[str, list[Any]] = {}
        for path, found in files:
            batch = _as_batch(found, options)
            for heading, cells in batch.columns.items():
                column = columns.setdefault(heading, [])
                column += [*[None] * (len(objects) - len(column)), *cells]
            objects += batch.objects
            prefix = f"{path}:"
            names += [prefix + name if name else path for name in batch.names]
        for column in columns.values():
            column += [None] * (len(objects) - len(column))
        names = unique_names(names) if len(files) > 1 else names
        return Batch(objects, names, columns, alphabet=options.symbols), len(paths) - len(files)

    def _options(self, kinds: tuple[type[Object], ...]) -> ReadOptions:
        if self.input_format is not None:
            registry().find("reader", self.input_format)  # a mistake is then reported only once
        return ReadOptions(**asdict(self), kinds=tuple(kinds))


def _readable(
    paths: Sequence[str], options: ReadOptions, jobs: int | None
) -> Iterator[tuple[str, Found]]:
    """Each readable file's path and contents. Every file gets its line on standard error."""
    # Files are opened here: a worker may have neither this disk nor this standard input.
    tasks = ((_opened(path, options), options) for path in paths)
    outcomes = run_parallel(_loaded, tasks, jobs=jobs if len(paths) > 1 else 1)
    for path, found in zip(map(os.fspath, paths), outcomes, strict=True):
        if isinstance(found, AidError):
            notice(f"Error: {_with_commands(str(found), path) if len(paths) == 1 else found}")
        else:
            notice(report("standard input" if path == STANDARD_INPUT else path, found))
            yield path, found


def _as_batch(found: Found, options: ReadOptions) -> Batch:
    """One file's readings as columns, in which any text is on the alphabet of `options`."""
    if isinstance(found, Batch) and found.alphabet == options.symbols:
        return found
    found = list(found)
    headings = dict.fromkeys(heading for each in found for heading in each.columns)
    columns = {heading: [each.columns.get(heading) for each in found] for heading in headings}
    return Batch([each.object for each in found], [each.name for each in found], columns)


def _with_commands(message: str, path: str) -> str:
    """The message with each "add `--option`" spelled out as the user's whole command."""
    if path not in sys.argv[1:]:
        return message
    command = shlex.join(["aid", *sys.argv[1:]])
    return re.sub("add `(?=--)", lambda _: f"run `{command} ", message)


# Errors travel as values, so that one bad file does not cost the others' results.


def _opened(path: str, options: ReadOptions) -> Source | AidError:
    try:
        return Source.open(path, encoding=options.encoding)
    except AidError as error:
        return error


def _loaded(source: Source | AidError, options: ReadOptions) -> Found | AidError:
    try:
        return source if isinstance(source, AidError) else read_source(source, options)
    except AidError as error:
        return error
