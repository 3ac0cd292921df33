"""The options that say how to read a file."""

import os
import re
import shlex
import sys
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Annotated, Any

import typer

from aidcore.errors import AidError
from aidcore.files.loading import load
from aidcore.files.options import ReadOptions
from aidcore.files.reader import Batch
from aidcore.files.reading import read_one
from aidcore.files.reporting import Found, report
from aidcore.files.source import STANDARD_INPUT, Source
from aidcore.objects import Object
from aidcore.registry.plugins import registry
from aidcore.runtime.parallel import run_parallel
from aidcore.support.text import notice, unique_names

FileArgument = Annotated[
    str, typer.Argument(metavar="FILE", help="The input; - for standard input.")
]
FilesArgument = Annotated[
    list[str], typer.Argument(metavar="FILE...", help="The inputs; - for standard input.")
]


def _option(flag: str, metavar: str | None, purpose: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=purpose, rich_help_panel="Options for reading")


@dataclass(frozen=True)
class Inputs:
    """The options that say how to read files.

    Parameters
    ----------
    kind, directed, columns, weights, symbolize, fold_case, header, row_labels, skip, delimiter
        The values of --as and of the flags of these names, which `aidcore.read` describes.
    encoding, sheet, record, input_format, alphabet, group, per_column, drop_missing, axis
        Likewise.
    node_order, dates
        Likewise.
    """

    kind: Annotated[
        str | None, _option("--as", "string|matrix|graph|spacetime|stack", "What the file holds.")
    ] = None
    directed: Annotated[
        bool | None, _option("--directed/--undirected", None, "Whether edges have a direction.")
    ] = None
    columns: Annotated[
        str | None,
        _option(
            "--columns",
            "SOURCE,TARGET",
            "Names, or numbers from 1. A third is the weight; one alone is read as a string.",
        ),
    ] = None
    weights: Annotated[
        int | None, _option("--weights", "N", "Make edge weights count, in N levels.")
    ] = None
    symbolize: Annotated[
        str | None,
        _option(
            "--symbolize",
            "METHOD",
            "Turn real values into symbols: median, threshold=X, quantiles=N, uniform=N or "
            "difference. Or letters into classes, as in classes=AG,CT.",
        ),
    ] = None
    fold_case: Annotated[
        bool, _option("--fold-case", None, "Merge names and letters that differ only in case.")
    ] = False
    header: Annotated[
        bool | None, _option("--header/--no-header", None, "Whether the first row holds names.")
    ] = None
    row_labels: Annotated[
        bool | None,
        _option("--row-labels/--no-row-labels", None, "Whether a matrix's rows start with names."),
    ] = None
    skip: Annotated[int | None, _option("--skip", "N", "Pass over N lines above a table.")] = None
    delimiter: Annotated[
        str | None, _option("--delimiter", "MARK", "tab, space, comma, semicolon or a character.")
    ] = None
    encoding: Annotated[
        str | None, _option("--encoding", "NAME", "The text's encoding, such as cp1250.")
    ] = None
    sheet: Annotated[
        str | None, _option("--sheet", "NAME", "A workbook's sheet, by name or number.")
    ] = None
    record: Annotated[
        str | None, _option("--record", "NAME", "One of a file's objects, by name or number.")
    ] = None
    input_format: Annotated[
        str | None, _option("--input-format", "NAME", "The reader to use; see `aid plugins`.")
    ] = None
    alphabet: Annotated[
        str | None,
        _option("--alphabet", "SYMBOLS", "The symbols that may occur, as ACGT or left,right."),
    ] = None
    group: Annotated[
        str | None,
        _option("--group", "COLUMN", "Read a string for each value in this column of a table."),
    ] = None
    per_column: Annotated[
        bool, _option("--per-column", None, "Symbolize each column by its own cuts.")
    ] = False
    drop_missing: Annotated[
        bool, _option("--drop-missing", None, "Leave out and count the rows that lack a value.")
    ] = False
    axis: Annotated[
        int | None, _option("--axis", "N", "The axis, from 0, that counts an array's matrices.")
    ] = None
    node_order: Annotated[
        str | None,
        _option("--node-order", "natural|appearance", "The order of an edge list's nodes."),
    ] = None
    dates: Annotated[
        bool, _option("--dates", None, "Name a series' values by their dates, as a profile does.")
    ] = False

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
        return source if isinstance(source, AidError) else load(source, options)
    except AidError as error:
        return error
